//! Tiles, viewports, odd targets, hierarchies and saved scenes.

use super::{sets::*, *};
use bevy::camera::{ImageRenderTarget, RenderTarget, SubCameraView, Viewport};

fn in_viewport(x: u32, y: u32, physical_size: UVec2, order: isize) -> Camera {
    Camera {
        viewport: Some(Viewport {
            physical_position: UVec2::new(x, y),
            physical_size,
            ..default()
        }),
        order,
        ..default()
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn sub_view_tiles_join_into_the_whole_image() {
    let mut studio = Studio::new();
    yard(&mut studio);
    for specimen in all().iter().filter(|specimen| {
        ["two-point", "infinite", "mirrored", "off-centre box", "cabinet", "slanted"]
            .contains(&specimen.name)
    }) {
        let whole = studio.specimen(specimen, ());
        let origin = studio.pipeline(whole).trace(default()).divided.truncate();
        let oracle = studio.shoot(whole);

        // Of unequal shapes, so that fitting to a tile would show.
        let film = studio.film(SIZE);
        let tiles =
            [(0, 0, 80, 180), (80, 0, 160, 60), (80, 60, 160, 120)].map(|(x, y, width, height)| {
                let size = UVec2::new(width, height);
                let sub_camera_view = Some(SubCameraView {
                    full_size: SIZE,
                    offset: UVec2::new(x, y).as_vec2(),
                    size,
                });
                specimen.spawn(
                    studio.world_mut(),
                    (
                        film.clone(),
                        Camera { sub_camera_view, ..in_viewport(x, y, size, (x + y) as isize) },
                    ),
                )
            });
        studio.frames(1);
        let in_last_tile = studio.pipeline(tiles[2]).trace(default()).divided.truncate();
        assert!(in_last_tile.distance(origin - dvec2(80.0, 0.0)) < 1e-3, "{}", specimen.name);
        studio.shoot(tiles[0]).assert_matches(&oracle, 0.002, &format!("tiles {}", specimen.name));
        tiles[1..].iter().for_each(|tile| _ = studio.world_mut().despawn(*tile));
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_split_screen_at_scale_factor_two_shows_each_camera_s_own_image() {
    let mut studio = Studio::new();
    yard(&mut studio);
    let (frustum, volume) =
        (OFF_AXIS.with_fit(Fit::KeepHeight), OFF_CENTRE_BOX.with_fit(Fit::KeepHeight));
    let oracles = [studio.snap(SIZE, (POSE, frustum)), studio.snap(SIZE, (POSE, volume))];

    let mut film = studio.film(SIZE * UVec2::new(2, 1));
    film.0 = RenderTarget::Image(ImageRenderTarget {
        handle: film.0.as_image().unwrap().clone(),
        scale_factor: 2.0,
    });
    let world = studio.world_mut();
    world.spawn((Camera3d::default(), film.clone(), in_viewport(0, 0, SIZE, 0), POSE, frustum));
    let right = world
        .spawn((Camera3d::default(), film, in_viewport(SIZE.x, 0, SIZE, 1), POSE, volume))
        .id();
    let picture = studio.shoot(right);
    for (x, oracle) in [0, SIZE.x].into_iter().zip(&oracles) {
        picture.crop(UVec2::new(x, 0), SIZE).assert_matches(
            oracle,
            0.001,
            &format!("split at {x}"),
        );
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_parented_and_scaled_camera_matches_bevy_s_own() {
    let mut studio = Studio::new();
    yard(&mut studio);
    let rig = Transform::from_xyz(1.0, 0.0, -1.0)
        .with_rotation(Quat::from_rotation_y(0.7))
        .with_scale(vec3(0.8, 1.3, 0.8));
    let rig = studio.world_mut().spawn((rig, Visibility::default())).id();
    let oracle = studio.snap(SIZE, (ChildOf(rig), bevy_s_frustum(1.0)));
    studio.snap(SIZE, (ChildOf(rig), POSE, SYMMETRIC)).assert_matches(
        &oracle,
        0.001,
        "scaled parent",
    );
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn camera_2d_draws_sprites_where_the_pipeline_says() {
    let mut studio = Studio::new();
    let flat = OrthoVolume::new(1.0, 5.0, -1.0, 2.0, -100.0, 100.0);
    let boxes = [
        flat,
        flat.with_picture_normal(vec3(0.2, 0.3, 1.0)),
        OrthoVolume::new(5.0, 1.0, -1.0, 2.0, -100.0, 100.0),
    ];
    for volume in boxes.map(Some).into_iter().chain([None]) {
        let film = studio.film(SIZE);
        let mut camera = studio.world_mut().spawn((Camera2d, film, LookAtCamera::default()));
        match volume {
            Some(volume) => camera.insert(volume),
            None => camera.insert((
                OFF_AXIS.with_depth_range(0.1, 9.0),
                SlantedNearPlane::new(Vec3::Z, vec3(0.1, 0.0, -1.0)),
            )),
        };
        let camera = camera.id();
        studio.frames(1);
        let pipeline = studio.pipeline(camera);
        for mark in MARKS {
            let at = pipeline
                .point_at_pixel(mark, pipeline.trace(default()).divided.z)
                .unwrap()
                .as_vec3();
            studio.world_mut().spawn((
                Sprite::from_color(Srgba::RED, Vec2::splat(0.1)),
                Transform::from_translation(at),
            ));
        }
        assert_marks(&studio.shoot(camera), "sprites");
        let sprites: Vec<_> = studio
            .world_mut()
            .query_filtered::<Entity, With<Sprite>>()
            .iter(studio.world())
            .collect();
        sprites.into_iter().for_each(|sprite| _ = studio.world_mut().despawn(sprite));
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn targets_one_pixel_thin_match_bevy_s_own_and_an_empty_viewport_recovers() {
    let mut studio = Studio::new();
    yard(&mut studio);
    let frustum = SYMMETRIC.with_fit(Fit::KeepHeight);
    let thin_and_wide = Projection::from(PerspectiveProjection {
        fov: 2.0 * (0.4_f32 / 1280.0).atan(),
        near: 1.0,
        ..default()
    });
    let (row, column) = (UVec2::new(1280, 1), UVec2::new(1, 720));
    let oracle = studio.snap(row, (bevy_s_pose(POSE), thin_and_wide));
    studio.snap(row, (POSE, frustum.with_fit(Fit::KeepWidth))).assert_matches(
        &oracle,
        0.005,
        "1280 by 1",
    );
    let oracle = studio.snap(column, bevy_s_frustum(1.0));
    studio.snap(column, (POSE, frustum)).assert_matches(&oracle, 0.005, "1 by 720");

    let oracle = studio.snap(SIZE, bevy_s_frustum(1.0));
    let camera = studio.camera(SIZE, (POSE, frustum, in_viewport(0, 0, UVec2::ZERO, 0)));
    studio.frames(3);
    studio.world_mut().get_mut::<Camera>(camera).unwrap().viewport = None;
    studio.shoot(camera).assert_matches(&oracle, 0.001, "after 0 by 0");

    let mut studio = Studio::without(&["empty_viewport"]);
    yard(&mut studio);
    studio.camera(SIZE, (POSE, frustum, in_viewport(0, 0, UVec2::ZERO, 0)));
    studio.frames(3);
    assert!(studio.should_exit().is_some(), "Bevy survives an empty viewport by itself");
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_saved_camera_renders_the_same_view() {
    let mut studio = Studio::new();
    yard(&mut studio);
    for specimen in all().iter().filter(|specimen| {
        ["infinite", "mirrored", "cavalier", "screen", "slanted"].contains(&specimen.name)
    }) {
        let camera = studio.specimen(specimen, ());
        let text = common::save_scene(studio.world(), &[camera]);
        let oracle = studio.shoot(camera);
        let loaded = common::load_scene(studio.world_mut(), &text)[0];
        let film = studio.film(SIZE);
        studio.world_mut().entity_mut(loaded).insert(film);
        studio.shoot(loaded).assert_matches(&oracle, 0.0, &format!("saved {}", specimen.name));
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn each_family_is_the_same_in_a_viewport_under_a_scaled_parent_and_one_pixel_thin() {
    let mut studio = Studio::new();
    let shapes = [
        (Mesh::from(Cuboid::new(9.0, 1.0, 5.0)), Srgba::RED),
        (Cone::new(2.0, 5.0).into(), Srgba::GREEN),
    ];
    let things = shapes.map(|(mesh, color)| studio.place(mesh, unlit(color), Transform::IDENTITY));
    let moved = Transform::from_xyz(1.0, 0.0, -1.0)
        .with_rotation(Quat::from_rotation_y(0.7))
        .with_scale(vec3(0.8, 1.3, 0.8));
    let rig = studio.world_mut().spawn((moved, Visibility::default())).id();
    for specimen in all().iter().filter(|specimen| {
        ["mirrored", "off-centre box", "cabinet", "slanted"].contains(&specimen.name)
    }) {
        things
            .into_iter()
            .for_each(|thing| _ = studio.world_mut().entity_mut(thing).insert(Transform::IDENTITY));
        let alone = studio.specimen(specimen, Msaa::Off);
        let oracle = studio.shoot(alone);
        let thin = studio.film(uvec2(SIZE.x, 1));
        let row =
            SubCameraView { full_size: SIZE, offset: vec2(0.0, 89.0), size: uvec2(SIZE.x, 1) };
        let thin = specimen.spawn(
            studio.world_mut(),
            (thin, Msaa::Off, Camera { sub_camera_view: Some(row), ..default() }),
        );
        studio.shoot(thin).assert_matches(
            &oracle.crop(uvec2(0, 90), row.size),
            0.01,
            specimen.name,
        );

        things.into_iter().for_each(|thing| _ = studio.world_mut().entity_mut(thing).insert(moved));
        let mut film = studio.film(SIZE * uvec2(2, 1));
        film.0 = RenderTarget::Image(ImageRenderTarget {
            handle: film.0.as_image().unwrap().clone(),
            scale_factor: 2.0,
        });
        let camera = specimen.spawn(
            studio.world_mut(),
            (film, Msaa::Off, in_viewport(SIZE.x, 0, SIZE, 0), ChildOf(rig)),
        );
        // The plane is in world space.
        if let Some(mut plane) = studio.world_mut().get_mut::<SlantedNearPlane>(camera) {
            (plane.point, plane.normal) =
                (moved * plane.point, moved.rotation * (plane.normal / moved.scale));
        }
        studio.shoot(camera).crop(SIZE.with_y(0), SIZE).assert_matches(
            &oracle,
            0.002,
            specimen.name,
        );
    }
}
