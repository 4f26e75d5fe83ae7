//! Compares a mirror in a room with a mirrored copy of that room, seen through a hole in the wall.

use super::{sets::*, *};
use bevy::{
    camera::{Exposure, Hdr, Viewport},
    core_pipeline::tonemapping::Tonemapping,
    light::NotShadowCaster,
};
use bevy_viewing::portals::*;

const EYE: Vec3 = vec3(1.5, 1.7, 5.0);
const GLASS: Vec2 = vec2(4.0, 2.5);
const RED_BALL: Vec3 = vec3(-1.3, 2.0, 1.5);

fn portals_studio() -> Studio {
    let mut studio = Studio::with(&[], |app| _ = app.add_plugins(PortalsPlugin));
    studio.insert_resource(ClearColor(Color::srgb(0.0, 0.3, 0.5)));
    studio
}

fn clear(studio: &mut Studio) {
    let world = studio.world_mut();
    let mut roots = world.query_filtered::<Entity, (With<Transform>, Without<ChildOf>)>();
    roots.iter(world).collect::<Vec<_>>().into_iter().for_each(|root| _ = world.try_despawn(root));
}

fn looking(eye: Vec3, target: Vec3) -> Transform {
    Transform::from_translation(eye).looking_at(target, Vec3::Y)
}

/// Furnishes the side of z = 0 that has the sign of `side`. The sun's rays are parallel to that plane,
/// so one sun lights both sides alike.
fn furnish(studio: &mut Studio, side: f32) {
    let at = |x, y, z: f32| Transform::from_xyz(x, y, z * side);
    let paint = |hue| StandardMaterial { base_color: Color::hsl(hue, 0.8, 0.5), ..matte() };
    studio.place(Plane3d::new(Vec3::Y, vec2(9.0, 4.0)), paint(170.0), at(0.0, 0.0, 4.0));
    for (index, [x, z]) in
        [[-2.0, 2.0], [0.2, 1.0], [-1.0, 3.5], [4.0, 3.0]].into_iter().enumerate()
    {
        studio.place(Cuboid::new(0.7, 1.0, 0.9), paint(120.0 + 35.0 * index as f32), at(x, 0.5, z));
    }
    studio.place(Sphere::new(0.15), unlit(Srgba::RED), at(RED_BALL.x, RED_BALL.y, RED_BALL.z));
}

/// Spawns a two-sided wall that lies exactly in the mirror's plane.
fn wall(studio: &mut Studio, center: Vec2, size: Vec2) {
    let paint = StandardMaterial { cull_mode: None, ..unlit(Srgba::rgb(0.0, 0.2, 0.1)) };
    let wall = studio.place(
        Rectangle::from_size(size),
        paint,
        Transform::from_translation(center.extend(0.0)),
    );
    studio.world_mut().entity_mut(wall).insert(NotShadowCaster);
}

fn room_and_mirrored_copy(studio: &mut Studio) {
    clear(studio);
    sun(studio, vec3(1.0, 2.0, 0.0));
    [1.0, -1.0].into_iter().for_each(|side| furnish(studio, side));
    wall(studio, vec2(0.0, 2.0 + GLASS.y / 2.0), vec2(GLASS.x, 4.0 - GLASS.y));
    for side in [1.0, -1.0] {
        wall(studio, vec2(side * (4.5 + GLASS.x / 4.0), 2.0), vec2(9.0 - GLASS.x / 2.0, 4.0));
    }
}

/// A scaled square under a scaled parent, on a whole wall, with things behind it.
fn room_with(studio: &mut Studio, surface: impl Bundle) -> Entity {
    clear(studio);
    sun(studio, vec3(1.0, 2.0, 0.0));
    furnish(studio, 1.0);
    wall(studio, vec2(0.0, 2.0), vec2(18.0, 4.0));
    let hidden = studio.place(
        Cuboid::new(3.0, 2.0, 1.0),
        unlit(Srgba::RED),
        Transform::from_xyz(0.0, 1.0, -0.501),
    );
    let world = studio.world_mut();
    world.entity_mut(hidden).insert(NotShadowCaster);
    let parent = Transform::from_xyz(0.0, GLASS.y / 2.0, 0.0).with_scale(vec3(-2.0, 0.5, 3.0));
    let parent = ChildOf(world.spawn((parent, Visibility::Visible)).id());
    let square = Mesh3d(world.add_asset(Rectangle::default()));
    world
        .spawn((
            square,
            Transform::from_scale(vec3(GLASS.x / 2.0, GLASS.y * 2.0, 1.0)),
            parent,
            surface,
        ))
        .id()
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_mirror_matches_a_mirrored_copy_of_the_room_from_any_pose_and_with_any_tonemapping() {
    let mut studio = portals_studio();
    let middle = Vec3::Y * 1.2;
    type SetUp = Box<dyn Fn(&mut EntityWorldMut)>;
    let posed =
        |eye, target| -> SetUp { Box::new(move |camera| _ = camera.insert(looking(eye, target))) };
    let (pose, tonemapping) =
        (looking(EYE, middle), (Tonemapping::TonyMcMapface, Exposure { ev100: 8.0 }));
    let lens = bevy_viewing::CalibratedLens(Distortion::opencv(&[-0.3, 0.1, 0.0, 0.0]).unwrap());
    let oblique = SlantedNearPlane::new(vec3(0.0, 0.0, 2.0), vec3(0.3, 0.0, -1.0));
    let cases: [(&str, SetUp); 8] = [
        ("plain", posed(EYE, middle)),
        ("grazing", posed(vec3(3.5, 1.3, 0.3), middle)),
        ("within near", posed(vec3(0.5, 1.5, 0.02), vec3(-0.5, 1.0, -2.0))),
        ("touching, sideways", posed(vec3(0.5, 1.5, 1e-4), vec3(-2.0, 1.0, -1.2))),
        (
            "tonemapping in materials",
            Box::new(move |camera| _ = camera.insert((pose, tonemapping))),
        ),
        (
            "tonemapping as a pass",
            Box::new(move |camera| _ = camera.insert((pose, tonemapping, Hdr))),
        ),
        (
            "a lens",
            Box::new(move |camera| _ = camera.insert((pose, FrustumProjection::default(), lens))),
        ),
        (
            "an oblique near plane",
            Box::new(move |camera| {
                _ = camera.insert((pose, FrustumProjection::default(), oblique))
            }),
        ),
    ];
    let shoot_all = |studio: &mut Studio| {
        cases.each_ref().map(|(_, set_up)| {
            let camera = studio.camera(SIZE, ());
            set_up(&mut studio.world_mut().entity_mut(camera));
            studio.shoot(camera)
        })
    };
    room_and_mirrored_copy(&mut studio);
    let expected = shoot_all(&mut studio);
    room_with(&mut studio, Mirror::default());
    let pictures = shoot_all(&mut studio);
    for (index, (name, _)) in cases.iter().enumerate() {
        pictures[index].assert_matches(&expected[index], 0.01, &format!("mirror, {name}"));
    }
}

/// Where Bevy's own camera puts a point, as a `Picture` counts pixels.
fn pixel_of(studio: &Studio, camera: Entity, point: Vec3) -> DVec2 {
    let (camera, pose) = studio.world().entity(camera).components::<(&Camera, &GlobalTransform)>();
    let pixel = camera.world_to_viewport(pose, point).unwrap().as_dvec2();
    dvec2(pixel.x - 0.5, f64::from(camera.physical_target_size().unwrap().y) - pixel.y - 0.5)
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn split_screen_reflections_are_correct_in_the_same_frame_as_a_change() {
    let mut studio = portals_studio();
    let mirror = room_with(&mut studio, ());
    let film = studio.film(SIZE);
    let players = [0, 1].map(|order| {
        let camera = Camera { order, ..default() };
        studio.world_mut().spawn((Camera3d::default(), camera, film.clone())).id()
    });
    studio.frames(3);
    studio.world_mut().entity_mut(mirror).insert(Mirror::default());
    for step in 0..4 {
        let (world, shift) = (studio.world_mut(), step as f32 * 0.15);
        world.get_mut::<Transform>(mirror).unwrap().translation.z = shift / 3.0;
        let image = RED_BALL.with_z(2.0 * shift - RED_BALL.z);
        let split = 100 + 13 * step;
        for (player, [start, end]) in players.into_iter().zip([[0, split], [split, SIZE.x]]) {
            let (physical_position, physical_size) = (uvec2(start, 0), uvec2(end - start, SIZE.y));
            world.get_mut::<Camera>(player).unwrap().viewport =
                Some(Viewport { physical_position, physical_size, ..default() });
            let eye = EYE + vec3(start as f32 / 100.0, shift, -shift);
            world.entity_mut(player).insert(looking(eye, image + Vec3::splat(0.3 - shift)));
        }
        let exposure = studio.expose(players[0]);
        let picture = studio.develop(&exposure);
        for player in players {
            let expected = pixel_of(&studio, player, image);
            let miss = picture.red_centroid(expected).distance(expected);
            println!("step {step}: off by {miss:.3} pixels");
            assert!(
                miss < 0.5,
                "step {step}: {miss}; see {}",
                picture.save_beside(&picture, "players")
            );
        }
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_mirror_is_blended_with_its_own_material_and_an_invalid_one_does_not_reflect() {
    let mut studio = portals_studio();
    studio.insert_resource(ClearColor(LinearRgba::rgb(0.8, 0.8, 0.0).into()));
    let blue = unlit(Srgba::BLUE);
    let translucent =
        StandardMaterial { alpha_mode: AlphaMode::Blend, ..unlit(Srgba::BLUE.with_alpha(0.5)) };
    let masked = StandardMaterial { alpha_mode: AlphaMode::Mask(0.5), ..blue.clone() };
    let glass = StandardMaterial { specular_transmission: 1.0, ..default() };
    let weak = Mirror::default().with_tint(LinearRgba::rgb(1.0, 0.5, 1.0)).with_strength(0.25);
    let (flat, solid) = (Mesh::from(Circle::new(1.0)), Mesh::from(Sphere::new(0.3)));
    let cases = [
        (&flat, Some(blue.clone()), weak, vec3(0.2, 0.1, 0.75)),
        (&flat, Some(masked), weak, vec3(0.2, 0.1, 0.75)),
        (&flat, Some(translucent), weak, vec3(0.2, 0.1 + 0.375, 0.375)),
        (&flat, Some(glass), default(), vec3(0.8, 0.8, 0.0)),
        (&flat, None, weak, vec3(0.2, 0.1, 0.0) + 0.75 * 0.05),
        (&flat, Some(blue.clone()), weak.with_strength(f32::NAN), Vec3::Z),
        (&solid, Some(blue), default(), Vec3::Z),
        (&solid, None, default(), Vec3::splat(0.05)),
    ];
    for (index, (mesh, material, mirror, expected)) in cases.into_iter().enumerate() {
        clear(&mut studio);
        studio.place(
            Rectangle::new(9.0, 9.0),
            unlit(Srgba::GREEN),
            Transform::from_xyz(0.0, 0.0, -1.0),
        );
        let has_material = material.is_some();
        let surface = studio.place(mesh.clone(), material.unwrap_or_default(), Transform::IDENTITY);
        let mut surface = studio.world_mut().entity_mut(surface);
        surface.insert(mirror);
        if !has_material {
            surface.remove::<MeshMaterial3d<StandardMaterial>>();
        }
        let found = studio.snap(SIZE, looking(EYE, Vec3::ZERO)).at(SIZE / 2);
        assert!(found.abs_diff_eq(expected, 0.012), "case {index}: {found}, not {expected}");
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn facing_mirrors_show_as_many_images_as_the_depth_allows() {
    let mut studio = portals_studio();
    let (ball, rectangle) = (vec3(0.0, 0.0, 1.0), Rectangle::new(9.0, 2.0));
    studio.place(Sphere::new(0.12), unlit(Srgba::RED), Transform::from_translation(ball));
    for at in [Transform::IDENTITY, Transform::from_xyz(0.0, 0.0, 3.0).looking_to(Vec3::Z, Vec3::Y)]
    {
        let mirror = studio.place(rectangle, unlit(Srgba::BLUE), at);
        studio.world_mut().entity_mut(mirror).insert(Mirror::default());
    }
    for depth in 0..4 {
        studio.insert_resource(PortalLimits::new(depth, 16));
        let camera = studio.camera(SIZE, looking(vec3(2.0, 0.1, 2.5), vec3(0.0, 0.0, -2.0)));
        studio.frames(1);
        // Each of these takes one more reflection than the one before.
        let images = [-1.0, -5.0, -7.0].map(|z| pixel_of(&studio, camera, Vec3::Z * z));
        let picture = studio.shoot(camera);
        let is_shown = images.map(|pixel| picture.at(pixel.round().as_uvec2()).x > 0.9);
        assert_eq!(
            is_shown,
            [depth > 0, depth > 1, depth > 2],
            "{}",
            picture.save_beside(&picture, "facing")
        );
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_pool_that_shows_a_mirror_looks_the_same_whatever_it_is_made_of() {
    let mut studio = portals_studio();
    let translucent = StandardMaterial { alpha_mode: AlphaMode::Blend, ..default() };
    let glass = StandardMaterial { specular_transmission: 1.0, ..default() };
    let [expected, blended, transmissive] = [default(), translucent, glass].map(|material| {
        room_with(&mut studio, Mirror::default());
        let pool = studio.place(
            Plane3d::new(Vec3::Y, Vec2::splat(1.5)),
            material,
            Transform::from_xyz(0.0, 0.02, 2.0),
        );
        studio.world_mut().entity_mut(pool).insert((Mirror::default(), NotShadowCaster));
        studio.snap(SIZE, looking(EYE, Vec3::Y * 0.3))
    });
    blended.assert_matches(&expected, 0.01, "a blended pool");
    transmissive.assert_matches(&expected, 0.01, "a pool of glass");
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_portal_shows_what_a_carried_camera_sees_at_any_scale() {
    let mut studio = portals_studio();
    yard(&mut studio);
    sun(&mut studio, vec3(1.0, 2.0, 0.5));
    let entrance = Transform::from_xyz(200.0, 50.0, 0.0).looking_to(vec3(1.0, 0.2, 0.0), Vec3::Y);
    let world = studio.world_mut();
    let exit = world.spawn(Transform::IDENTITY).id();
    let rectangle = Mesh3d(world.add_asset(Rectangle::new(9.0, 9.0)));
    world.spawn((rectangle, entrance, Portal::to(exit)));
    for scale in [1.0, 3.0, 0.25] {
        let pose = bevy_s_pose(POSE).with_scale(Vec3::splat(scale));
        studio.world_mut().entity_mut(exit).insert(pose);
        let step_back =
            Transform::from_xyz(0.1, 0.0, 1.0).with_rotation(Quat::from_rotation_y(0.2));
        let expected = studio.snap(SIZE, (pose * step_back).with_scale(Vec3::ONE));
        studio.snap(SIZE, entrance * step_back).assert_matches(
            &expected,
            0.01,
            &format!("a portal of scale {scale}"),
        );
    }
}
