use super::*;
use std::path::Path;

/// Loads a glTF file, and returns its cameras in node order, each on a target of this size.
fn load_cameras(path: &Path, width: u32, height: u32) -> (App, Vec<Entity>) {
    let assets =
        AssetPlugin { file_path: path.parent().unwrap().display().to_string(), ..default() };
    let mut app = engine_app_with(assets, |app| _ = app.add_plugins(ViewingGltfPlugin));
    let scene = app.world().load_asset(format!("{}#Scene0", path.file_name().unwrap().display()));
    let root = app.start(WorldAssetRoot(scene.clone()));
    while !app.world().resource::<AssetServer>().load_state(&scene).is_failed() {
        let cameras = move |children: Query<&Children>, cameras: Query<(), With<Camera>>| {
            children
                .iter_descendants(root)
                .filter(|node| cameras.contains(*node))
                .collect::<Vec<_>>()
        };
        let cameras = app.world_mut().run_system_once(cameras).unwrap();
        if !cameras.is_empty() {
            cameras.iter().for_each(|camera| app.set(*camera, target(width, height)));
            return (app, cameras);
        }
        std::thread::yield_now();
        app.update();
    }
    panic!("{} did not load", path.display());
}

fn in_ndc(app: &App, camera: Entity, point: Vec3) -> Vec3 {
    app.read::<Camera>(camera).world_to_ndc(app.read(camera), point).unwrap()
}

#[test]
fn gltf_cameras_follow_the_specification() {
    let (mut app, cameras) = load_cameras(
        &Path::new(crate::common::version::ROOT).join("tests/fixtures/cameras.gltf"),
        200,
        100,
    );
    // The point is 4 in front of each camera, and the viewport is twice as wide as high.
    let expected = [
        vec3(0.125, 0.25, 0.125),
        vec3(0.0625, 0.125, 0.073529),
        vec3(0.125, 0.25, 0.555556),
        vec3(0.125, 0.25, 0.555556),
    ];
    let scene = app
        .world_mut()
        .query_filtered::<Entity, With<WorldAssetRoot>>()
        .single(app.world())
        .unwrap();
    // Scaling the whole scene changes nothing that its cameras see.
    for scale in [Vec3::ONE, Vec3::splat(0.1), vec3(-2.0, 3.0, 0.5)] {
        let placed = Transform::from_xyz(1.0, 2.0, 3.0)
            .with_scale(scale)
            .with_rotation(Quat::from_rotation_x(1.0));
        app.set(scene, placed);
        let point = placed * vec3(1.0, 1.0, 0.0);
        let found: Vec<_> = cameras.iter().map(|camera| in_ndc(&app, *camera, point)).collect();
        assert_abs_diff_eq!(found[..], expected[..], epsilon = 1e-5);
    }
}

#[test]
#[ignore = "needs the samples in BEVY_VIEWING_SAMPLES"]
fn samples_khronos_cameras_have_their_published_values() {
    let (app, cameras) = load_cameras(&sample("Cameras.gltf"), 500, 500);
    assert_eq!(cameras.len(), 2);
    for (camera, x) in cameras.into_iter().zip([-0.456585, -0.5]) {
        assert_abs_diff_eq!(in_ndc(&app, camera, Vec3::ZERO).x, x, epsilon = 1e-6);
        assert!(
            in_ndc(&app, camera, Vec3::Z * -96.9).z > 0.0
                && in_ndc(&app, camera, Vec3::Z * -97.1).z < 0.0
        );
    }
}
