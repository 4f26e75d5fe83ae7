use super::*;
use bevy::{camera::primitives::Frustum, light::CascadeShadowConfig};

fn is_drawn(app: &App, mesh: Entity) -> bool {
    app.read::<ViewVisibility>(mesh).get()
}

#[test]
fn meshes_beyond_far_are_culled_in_the_first_frame() {
    let mut app = engine_app();
    let cubes = [-5.0, 2.0, 10.0, 11.0].map(|distance| app.cube(0.5, Vec3::NEG_Z * distance));
    let camera = app.start((Camera3d::default(), FrustumProjection::from_fov_y(1.0, 1.0, 10.0)));
    assert_eq!(cubes.map(|cube| is_drawn(&app, cube)), [false, true, true, false]);
    let depths = [1.0, 2.0, 10.0].map(|distance| {
        app.read::<Camera>(camera).clip_from_view().project_point3(Vec3::NEG_Z * distance).z
    });
    assert_abs_diff_eq!(depths[..], [1.0, 0.444444, 0.0][..], epsilon = 1e-6);

    app.set(camera, FrustumProjection::from_fov_y(1.0, 5.0, 10.0));
    assert_eq!(cubes.map(|cube| is_drawn(&app, cube))[2..], [true, false]);
    app.set(camera, OrthoVolume::from_height(2.0, 0.0, 10.0));
    assert_eq!(cubes.map(|cube| is_drawn(&app, cube))[1..], [true, true, false]);
    app.set(camera, FrustumProjection::from_fov_y(1.0, 3.0, f32::INFINITY));
    assert_eq!(cubes.map(|cube| is_drawn(&app, cube)), [false, false, true, true]);
}

#[test]
fn the_culling_planes_agree_with_clip_space() {
    let (mut app, mut random) = (engine_app(), fastrand::Rng::with_seed(3));
    for specimen in all() {
        let mut between = |low: f32, high: f32| low + (high - low) * random.f32();
        let scale = vec3(between(0.5, 2.0), between(0.5, 2.0), between(0.5, 2.0));
        let rig = app.start((
            Transform::from_scale(scale).with_rotation(Quat::from_rotation_z(between(0.0, 6.0))),
            Visibility::default(),
        ));
        let camera = specimen.spawn(app.world_mut(), ChildOf(rig));
        app.update();
        let (settings, transform) =
            (app.read::<Camera>(camera), app.read::<GlobalTransform>(camera));
        for _ in 0..400 {
            let in_ndc = vec3(between(-1.2, 1.2), between(-1.2, 1.2), between(-0.1, 1.1));
            let inside_by =
                (1.0 - in_ndc.xy().abs()).min_element().min(in_ndc.z).min(1.0 - in_ndc.z);
            let ball = bevy::camera::primitives::Sphere {
                center: settings.ndc_to_world(transform, in_ndc).unwrap().into(),
                radius: 0.0,
            };
            let [by_five, by_six] =
                [false, true].map(|all| app.read::<Frustum>(camera).intersects_sphere(&ball, all));
            assert!(
                inside_by.abs() < 1e-3 || by_six == (inside_by > 0.0),
                "{}: {in_ndc}",
                specimen.name
            );
            assert!(by_five || inside_by < 1e-3, "{}: {in_ndc} is culled", specimen.name);
        }
    }
}

#[test]
fn shadow_cascades_hold_the_whole_volume() {
    let (mut app, mut random) = (engine_app(), fastrand::Rng::with_seed(5));
    let sun = app.start(DirectionalLight { shadow_maps_enabled: true, ..default() });
    for specimen in all() {
        let camera = specimen.spawn(app.world_mut(), ());
        for _ in 0..12 {
            app.set(
                sun,
                Transform::from_rotation(Quat::from_euler(
                    EulerRot::XYZ,
                    6.3 * random.f32(),
                    6.3 * random.f32(),
                    6.3 * random.f32(),
                )),
            );
            let (pipeline, config) = (app.pipeline(camera), app.read::<CascadeShadowConfig>(sun));
            let cascade = &app.read::<bevy::light::cascade::Cascades>(sun).cascades[&camera][0];
            // Cascades are measured from the camera, wherever its rendered eye is.
            let eye = app.read::<Transform>(camera).translation.as_dvec3();
            let eye_offset = pipeline.frame().origin().distance(eye);
            for corner in
                [config.minimum_distance, config.bounds[0]].into_iter().flat_map(|distance| {
                    pipeline.volume().unwrap().corners_at(f64::from(distance) + eye_offset)
                })
            {
                let in_map = cascade
                    .clip_from_world
                    .project_point3(pipeline.world_from_view().transform_point3(corner).as_vec3());
                assert!(in_map.xy().abs().max_element() < 1.002, "{}: {in_map}", specimen.name);
            }
        }
        app.world_mut().despawn(camera);
    }
}
