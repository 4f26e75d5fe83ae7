//! The table's scenes in a mirror and in a portal. The oracle sees the scene directly, through a hole
//! in a wall. For our image, the camera and the wall move to the other side, and the surface fills the hole.

use super::{cameras::Reference, *};
use bevy::{camera::visibility::RenderLayers, light::NotShadowCaster};
use bevy_viewing::portals::*;

const OTHER_SIDE: RenderLayers = RenderLayers::layer(1);

/// The fraction of pixels that may differ. It is low because the surface fills only part of the image.
const SURFACE_TOLERANCE: f32 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Through {
    Hole,
    Mirror,
    Portal,
}

/// Helper cameras see the scene, while the main camera sees only its wall.
fn show_scene_to_helpers(added: common::version::OnAdd<HelperCamera>, mut commands: Commands) {
    commands.entity(added.entity).insert(RenderLayers::default());
}

/// Renders the scene through a hole or a surface. With no `kind`, the camera is Bevy's own.
fn look(
    studio: &mut Studio,
    scene: &Scene,
    kind: Option<&CameraKind>,
    through: Through,
) -> Picture {
    let camera = studio.camera(SMALL, Msaa::Off);
    let mut entity = studio.world_mut().entity_mut(camera);
    match kind {
        Some(kind) => (kind.set_up)(&mut entity),
        None => _ = CAMERAS[0].set_up_oracle(entity, Reference::Orthographic),
    }
    let is_wide = kind.is_some_and(|kind| matches!(kind.view, cameras::View::Parallel(_)));
    let radius = if is_wide { 5.0 } else { 2.0 };
    let hole =
        Transform::from_translation(0.6 * POSE.eye).looking_to(vec3(-0.3, -1.0, -0.5), Vec3::Y);
    let black = StandardMaterial { cull_mode: None, ..unlit(Srgba::BLACK) };
    let wall = studio.place(Annulus::new(radius, 40.0).mesh().resolution(12), black, hole);

    let parent = match through {
        Through::Hole => Transform::IDENTITY,
        Through::Mirror => {
            let flip = Mat4::from_scale(vec3(1.0, 1.0, -1.0));
            Transform::from_matrix(hole.to_matrix() * flip * hole.to_matrix().inverse())
        }
        Through::Portal => {
            Transform::from_xyz(30.0, -9.0, 4.0).looking_to(vec3(1.0, 0.3, 0.2), Vec3::Z)
        }
    };
    let world = studio.world_mut();
    let parent = world.spawn((parent, Visibility::Visible)).add_children(&[camera, wall]).id();
    world.entity_mut(wall).insert(NotShadowCaster);
    let disc = (Mesh3d(world.add_asset(Circle::new(radius).mesh().resolution(12))), OTHER_SIDE);
    let exit = world.spawn(hole).id();
    // The camera is made right-handed again, unless that would show another part of the scene.
    let is_flipped =
        through == Through::Mirror && kind.is_none_or(|kind| kind.view != cameras::View::OffAxis);
    match through {
        Through::Hole => {}
        Through::Mirror => {
            world.spawn((disc, hole.with_scale(vec3(1.0, 1.0, -1.0)), Mirror::default()));
            world.get_mut::<Transform>(camera).unwrap().scale.x *=
                if is_flipped { -1.0 } else { 1.0 };
        }
        Through::Portal => _ = world.spawn((disc, hole, Portal::to(exit), ChildOf(parent))),
    }
    if through != Through::Hole {
        world.insert_batch([(camera, OTHER_SIDE), (wall, OTHER_SIDE)]);
    }

    let picture = render(studio, scene, camera, default());
    let world = studio.world_mut();
    props::remove_all::<Mirror>(world);
    world.despawn(parent);
    world.despawn(exit);
    let is_flipped = BVec2::new(is_flipped, false);
    Picture::from_fn(SMALL, |at| picture.at(UVec2::select(is_flipped, SMALL - 1 - at, at)))
}

fn open_with_surfaces() -> Studio {
    let mut studio = open(&[]);
    studio.add_observer(show_scene_to_helpers);
    studio
}

/// Returns what is wrong if the image differs from the oracle by `tolerance` or more.
fn mismatch(picture: &Picture, oracle: &Picture, tolerance: f32, what: &str) -> Option<String> {
    let difference = picture.difference(oracle);
    println!("{what:<64} {:5.2}%", 100.0 * difference);
    (difference >= tolerance).then(|| format!("see {}", picture.save_beside(oracle, what)))
}

/// Returns what is wrong if a control image passes the same comparison.
fn false_match(control: &Picture, oracle: &Picture, tolerance: f32, what: &str) -> Option<String> {
    let difference = control.difference(oracle);
    println!("{:<64} {:5.2}%", format!("{what}, switched off"), 100.0 * difference);
    (difference < tolerance).then(|| format!("{what} passes when switched off"))
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn every_camera_sees_lights_and_shadows_through_a_mirror_and_a_portal() {
    let (mut studio, scene, mut failures) = (open_with_surfaces(), &SCENES[0], Vec::new());
    build(&mut studio, scene);
    studio.insert_resource(bevy::light::DirectionalLightShadowMap { size: 1024 });
    // An oblique near plane is given in world space, so it would not move with the camera.
    let kinds = CAMERAS.iter().filter(|kind| kind.name != "oblique near plane");
    let mut oracles = Vec::new();
    for kind in kinds.map(Some).chain([None]) {
        let name = kind.map_or("Bevy's own", |kind| kind.name);
        let oracle = look(&mut studio, scene, kind, Through::Hole);
        for through in [Through::Mirror, Through::Portal] {
            let picture = look(&mut studio, scene, kind, through);
            let what = format!("{through:?} under {name}");
            failures.extend(mismatch(&picture, &oracle, SURFACE_TOLERANCE, &what));
        }
        oracles.push((kind, name, oracle));
    }
    let control = switched_off(&mut studio, scene);
    for (kind, name, oracle) in oracles {
        let picture = look(&mut studio, &control, kind, Through::Mirror);
        failures.extend(false_match(&picture, &oracle, SURFACE_TOLERANCE, name));
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn every_row_shows_in_a_mirror_or_warns() {
    const LIMITED: [&str; 6] =
        ["Decals", "Volumetric", "Reflections", "Contact", "Motion", "Depth"];
    const LIMITED_IF_ORTHOGRAPHIC: [&str; 2] = ["Distance fog", "SSAO"];
    let (mut studio, mut failures) = (open_with_surfaces(), Vec::new());
    // The test above covers the first row.
    for scene in selected_scenes().into_iter().filter(|scene| scene.name != SCENES[0].name) {
        let is_among = |names: &[&str]| names.iter().any(|name| scene.name.starts_with(name));
        // A mirror flips TAA's pattern of samples, and a sub-view moves SSAO's noise.
        let through = if is_among(&["TAA"]) { Through::Portal } else { Through::Mirror };
        let tolerance = if is_among(&["SSAO"]) { TOLERANCE } else { SURFACE_TOLERANCE };
        build(&mut studio, scene);
        let names =
            if is_among(&LIMITED) { &["frustum"][..] } else { &["frustum", "orthographic"] };
        let mut oracles = Vec::new();
        for kind in CAMERAS.iter().filter(|kind| names.contains(&kind.name)) {
            let what = format!("{} in a mirror under {}", scene.name, kind.name);
            let mut picture = None;
            let warned = warnings(|| picture = Some(look(&mut studio, scene, Some(kind), through)));
            let is_limited = is_among(&LIMITED)
                || kind.name == "orthographic" && is_among(&LIMITED_IF_ORTHOGRAPHIC);
            let has_warned = warned.iter().any(|warning| warning.contains("Surface "));
            assert_eq!(has_warned, is_limited, "{what}: {warned:?}");
            if !is_limited || is_among(&["Distance fog"]) {
                let oracle = look(&mut studio, scene, Some(kind), Through::Hole);
                failures.extend(mismatch(&picture.unwrap(), &oracle, tolerance, &what));
                oracles.push((kind, what, oracle));
            }
        }
        let control = switched_off(&mut studio, scene);
        for (kind, what, oracle) in oracles {
            let picture = look(&mut studio, &control, Some(kind), through);
            failures.extend(false_match(&picture, &oracle, tolerance, &what));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}
