//! The table's scenes in a mirror and in a portal. The oracle sees the scene itself through a hole in a
//! wall. Our camera and its wall are carried to the other side, with the surface in that hole.

use super::{cameras::Reference, *};
use bevy::{camera::visibility::RenderLayers, light::NotShadowCaster};
use bevy_viewing::portals::*;

const OTHER_SIDE: RenderLayers = RenderLayers::layer(1);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Through {
    Hole,
    Mirror,
    Portal,
}

/// Helpers see the scene, and the camera itself only its wall.
fn show_scene_to_helpers(added: common::version::OnAdd<HelperCamera>, mut commands: Commands) {
    commands.entity(added.entity).insert(RenderLayers::default());
}

/// With no `kind`, it is Bevy's own camera.
fn look(studio: &mut Studio, scene: &Scene, kind: Option<&Kind>, through: Through) -> Picture {
    let camera = studio.camera(SMALL, Msaa::Off);
    let mut it = studio.world_mut().entity_mut(camera);
    match kind {
        Some(kind) => (kind.set_up)(&mut it),
        None => _ = CAMERAS[0].set_up_oracle(it, Reference::OwnBox),
    }
    let is_wide = kind.is_some_and(|it| matches!(it.view, cameras::View::Parallel(_)));
    let radius = if is_wide { 5.0 } else { 2.0 };
    let hole =
        Transform::from_translation(0.6 * POSE.eye).looking_to(vec3(-0.3, -1.0, -0.5), Vec3::Y);
    let black = StandardMaterial { cull_mode: None, ..unlit(Srgba::BLACK) };
    let wall = studio.place(Annulus::new(radius, 40.0).mesh().resolution(12), black, hole);

    let carriage = match through {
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
    let carriage = world.spawn((carriage, Visibility::Visible)).add_children(&[camera, wall]).id();
    world.entity_mut(wall).insert(NotShadowCaster);
    let disc = (Mesh3d(world.add_asset(Circle::new(radius).mesh().resolution(12))), OTHER_SIDE);
    let exit = world.spawn(hole).id();
    // The camera is made right-handed again, unless that would show another part of the scene.
    let is_flipped =
        through == Through::Mirror && kind.is_none_or(|it| it.view != cameras::View::OffAxis);
    match through {
        Through::Hole => {}
        Through::Mirror => {
            world.spawn((disc, hole.with_scale(vec3(1.0, 1.0, -1.0)), Mirror::default()));
            world.get_mut::<Transform>(camera).unwrap().scale.x *=
                if is_flipped { -1.0 } else { 1.0 };
        }
        Through::Portal => _ = world.spawn((disc, hole, Portal::to(exit), ChildOf(carriage))),
    }
    if through != Through::Hole {
        [camera, wall].iter().for_each(|it| _ = world.entity_mut(*it).insert(OTHER_SIDE));
    }

    let picture = shoot(studio, scene, camera, Some(Lens::default()));
    let world = studio.world_mut();
    let mirrors: Vec<_> = world.query_filtered::<Entity, With<Mirror>>().iter(world).collect();
    mirrors.into_iter().chain([carriage, exit]).for_each(|it| _ = world.despawn(it));
    let is_flipped = BVec2::new(is_flipped, false);
    Picture::from_fn(SMALL, |at| picture.at(UVec2::select(is_flipped, SMALL - 1 - at, at)))
}

fn open_with_surfaces() -> Studio {
    let mut studio = open(&[]);
    studio.add_observer(show_scene_to_helpers);
    studio
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn every_camera_sees_lights_and_shadows_through_a_mirror_and_a_portal() {
    let (mut studio, scene, mut faults) = (open_with_surfaces(), &SCENES[0], Vec::new());
    build(&mut studio, scene);
    studio.insert_resource(bevy::light::DirectionalLightShadowMap { size: 1024 });
    // A slanted plane is in world space, so it would stay behind.
    let kinds = CAMERAS.iter().filter(|kind| kind.name != "slanted");
    for kind in kinds.map(Some).chain([None]) {
        let oracle = look(&mut studio, scene, kind, Through::Hole);
        assert!(oracle.share(|it| oracle.at(it).max_element() > 0.01) > 0.2);
        for through in [Through::Mirror, Through::Portal] {
            let picture = look(&mut studio, scene, kind, through);
            let what = format!("{through:?} under {}", kind.map_or("Bevy's own", |it| it.name));
            let off = picture.difference(&oracle);
            println!("{what:<32} {:.2}%", 100.0 * off);
            faults.extend((off >= 0.01).then(|| picture.save_beside(&oracle, &what)));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn every_row_shows_in_a_mirror_or_warns() {
    const LIMITED: [&str; 6] =
        ["Decals", "Volumetric", "Reflections", "Contact", "Motion", "Depth"];
    const LIMITED_IN_A_BOX: [&str; 2] = ["Distance fog", "SSAO"];
    let (mut studio, mut faults) = (open_with_surfaces(), Vec::new());
    for scene in &SCENES[1..] {
        let is_among = |names: &[&str]| names.iter().any(|name| scene.name.starts_with(name));
        // A mirror flips the pattern of samples, and a tile moves the noise.
        let through = if is_among(&["TAA"]) { Through::Portal } else { Through::Mirror };
        let tolerance = if is_among(&["SSAO"]) { TOLERANCE } else { 0.01 };
        build(&mut studio, scene);
        let names = if is_among(&LIMITED) { &["frustum"][..] } else { &["frustum", "box"] };
        for kind in CAMERAS.iter().filter(|kind| names.contains(&kind.name)) {
            let mut picture = None;
            let warned = warnings(|| picture = Some(look(&mut studio, scene, Some(kind), through)));
            let (picture, what) =
                (picture.unwrap(), format!("{} in a mirror under {}", scene.name, kind.name));
            let is_limited =
                is_among(&LIMITED) || kind.name == "box" && is_among(&LIMITED_IN_A_BOX);
            assert_eq!(
                warned.iter().any(|it| it.contains("Surface ")),
                is_limited,
                "{what}: {warned:?}"
            );
            if !is_limited || is_among(&["Distance fog"]) {
                let oracle = look(&mut studio, scene, Some(kind), Through::Hole);
                let off = picture.difference(&oracle);
                println!("{what:<56} {:5.2}%", 100.0 * off);
                faults.extend((off >= tolerance).then(|| picture.save_beside(&oracle, &what)));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
