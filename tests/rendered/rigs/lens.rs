//! Images rendered through a lens. The headless tests compare `Distortion` itself with OpenCV.

use crate::{sets::*, *};
use bevy::{camera::Viewport, math::DVec3};
use bevy_viewing::{CalibratedLens, Letterbox};

fn through(lens: Distortion, focal_length: Vec2) -> impl Bundle {
    let intrinsics = Intrinsics::colmap(focal_length.x, focal_length.y, 120.0, 90.0, SIZE);
    (FrustumProjection::from_intrinsics(intrinsics, 0.1, 99.0), CalibratedLens(lens))
}

fn ideal_fisheye() -> Distortion {
    Distortion::fisheye([0.0; 4])
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn markers_land_out_to_the_corners_and_no_corner_is_black() {
    let mut studio = Studio::new();
    studio.insert_resource(ClearColor(Srgba::BLUE.into()));
    let all = [
        -0.31, 0.12, 0.002, -0.003, -0.02, 0.11, 0.03, 0.004, 0.005, -0.001, 0.003, 0.002, 0.04,
        -0.03,
    ];
    let barrel = Distortion::opencv(&[-0.362, 0.1105, 0.001, 0.0005]).unwrap();
    for (name, lens, focal_length) in [
        ("barrel", barrel, vec2(165.0, 164.0)),
        ("mirrored", barrel.with_skew(0.05), vec2(175.0, -170.0)),
        ("pincushion", Distortion::opencv(&[0.3, 0.0, 0.0, 0.0]).unwrap(), Vec2::splat(150.0)),
        ("tilted", Distortion::opencv(&all).unwrap(), Vec2::splat(230.0)),
        ("150 degrees", ideal_fisheye(), Vec2::splat(114.6)),
    ] {
        let places = [5.3, 61.0, 118.6, 233.7]
            .into_iter()
            .flat_map(|x| [5.6, 93.2, 173.4].map(|y| dvec2(x, y)));
        let markers: Vec<_> = (places.clone().map(|pixel| {
            let ray = |step| {
                lens.unproject(
                    (pixel + step - dvec2(119.5, 89.5)) * dvec2(1.0, -1.0)
                        / focal_length.as_dvec2(),
                )
                .unwrap()
            };
            let [middle, right, up] = [DVec2::ZERO, DVec2::X, DVec2::Y]
                .map(|step| 9.0 * ray(step) * DVec3::new(1.0, -1.0, -1.0));
            // The marker is four pixels square after distortion.
            let corner = |x: f64, y: f64| {
                (middle + 2.0 * (x * (right - middle) + y * (up - middle))).as_vec3()
            };
            let mut square = Mesh::from(Triangle3d::new(
                corner(-1.0, -1.0),
                corner(1.0, -1.0),
                corner(1.0, 1.0),
            ));
            square
                .merge(
                    &Triangle3d::new(corner(1.0, 1.0), corner(-1.0, 1.0), corner(-1.0, -1.0))
                        .into(),
                )
                .unwrap();
            studio.place(
                square,
                StandardMaterial { cull_mode: None, ..unlit(Srgba::RED) },
                Transform::IDENTITY,
            )
        }))
        .collect();
        let picture = studio.snap(SIZE, through(lens, focal_length));
        // A marker that is missing gives NaN, whose sign must not sort it below the others.
        let worst_error = |picture: &Picture| {
            let error = |pixel| picture.red_centroid(pixel).distance(pixel).abs();
            places.clone().map(error).max_by(f64::total_cmp).unwrap()
        };
        let worst = worst_error(&picture);
        println!("{name}: markers are within {worst:.3} pixels");
        assert!(worst < 0.25, "{name}: {worst}; see {}", picture.save_beside(&picture, name));
        assert_eq!(picture.share(|pixel| picture.at(pixel).element_sum() < 0.9), 0.0, "{name}");
        let with_no_lens = worst_error(&studio.snap(SIZE, through(default(), focal_length)));
        assert!(with_no_lens.is_nan() || with_no_lens > 0.25, "{name} passes with no lens");
        markers.into_iter().for_each(|marker| _ = studio.world_mut().despawn(marker));
    }

    let wider = studio.snap(SIZE, through(ideal_fisheye(), Vec2::splat(70.0)));
    for pixel in wider.pixels() {
        let degrees = (pixel.as_vec2().distance(vec2(119.5, 89.5)) / 70.0).to_degrees();
        assert!(
            (wider.at(pixel).z > 0.5) == (degrees < 75.0) || (degrees - 75.0).abs() < 0.3,
            "{pixel}"
        );
    }
}

/// Applies an ideal fisheye, on the CPU, to a wide pinhole image of four times the resolution.
fn distorted_on_cpu(wide: &Picture, focal_length: f32) -> Picture {
    let sample = |at: Vec2| {
        let (along, pixels) = (at - SIZE.as_vec2() / 2.0).normalize_and_length();
        wide.at((wide.size.as_vec2() / 2.0
            + along * (pixels / focal_length).tan() * 4.0 * focal_length)
            .as_uvec2())
    };
    let within = |index: u32| (uvec2(index % 4, index / 4).as_vec2() + 0.5) / 4.0;
    Picture::from_fn(SIZE, |pixel| {
        (0..16).map(|index| sample(pixel.as_vec2() + within(index))).sum::<Vec3>() / 16.0
    })
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn lights_and_shadows_are_right_and_fine_detail_is_kept() {
    let mut studio = Studio::new();
    yard(&mut studio);
    sun(&mut studio, vec3(-2.0, 5.0, 1.0));
    let builtin =
        Projection::from(PerspectiveProjection { fov: 2.0 * 0.75_f32.atan(), ..default() });
    let oracle =
        distorted_on_cpu(&studio.snap(uvec2(1440, 1080), (POSE, builtin, Msaa::Off)), 180.0);
    let picture = studio.snap(SIZE, (POSE, through(ideal_fisheye(), Vec2::splat(180.0))));
    picture.assert_matches(&oracle, 0.05, "the yard through a fisheye");
    let pinhole = studio.snap(SIZE, (POSE, through(default(), Vec2::splat(180.0))));
    pinhole.assert_differs(&oracle, 0.05, "the yard with no lens");

    // The bars are two pixels wide and in the middle, where a fisheye needs the most pixels.
    let mut studio = Studio::new();
    for bar in -4..4 {
        let at = Transform::from_xyz((4 * bar + 1) as f32 / 114.6, 0.0, -1.0);
        studio.place(Rectangle::new(2.0 / 114.6, 0.2), unlit(Srgba::WHITE), at);
    }
    let picture = studio.snap(SIZE, through(ideal_fisheye(), Vec2::splat(114.6)));
    for x in 112..128 {
        let brightness = picture.at(uvec2(x, 90)).x;
        assert!(if x % 4 < 2 { brightness > 0.75 } else { brightness < 0.25 }, "{x}: {brightness}");
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn ui_bars_and_other_cameras_on_the_target_are_not_distorted() {
    let mut studio = Studio::new();
    yard(&mut studio);
    let lens = || (POSE, through(ideal_fisheye(), Vec2::splat(130.0)));
    let (distorted, plain) = (studio.snap(SIZE, lens()), studio.snap(SIZE, (POSE, SYMMETRIC)));

    studio.insert_resource(ClearColor(Color::BLACK));
    let film = studio.film(uvec2(520, 180));
    let viewport = |left, width| {
        Some(Viewport {
            physical_position: uvec2(left, 0),
            physical_size: uvec2(width, 180),
            ..default()
        })
    };
    let mut bars = Letterbox::default();
    bars.color = Srgba::BLUE.into();
    let world = studio.world_mut();
    let camera = world
        .spawn((
            Camera3d::default(),
            Camera { viewport: viewport(0, 280), ..default() },
            film.clone(),
            lens(),
            bars,
        ))
        .id();
    world.spawn((
        Camera3d::default(),
        Camera { order: 1, viewport: viewport(280, 240), ..default() },
        film,
        POSE,
        SYMMETRIC,
    ));
    let node = Node { width: px(200), height: px(4), margin: UiRect::all(px(6)), ..default() };
    world.spawn((node, BackgroundColor(Srgba::RED.into()), UiTargetCamera(camera)));
    let picture = studio.shoot(camera);

    let is_ui = |pixel: UVec2| (6..206).contains(&pixel.x) && (170..174).contains(&pixel.y);
    let expected =
        Picture::from_fn(SIZE, |pixel| if is_ui(pixel) { Vec3::X } else { distorted.at(pixel) });
    picture.crop(uvec2(20, 0), SIZE).assert_matches(&expected, 0.005, "a lens under UI");
    picture.crop(uvec2(280, 0), SIZE).assert_matches(&plain, 0.005, "a camera beside a lens");
    distorted.assert_differs(&expected, 0.005, "a lens with no UI");
    distorted.assert_differs(&plain, 0.005, "a lens and a plain camera");
    assert_eq!([19, 260].map(|x| picture.at(uvec2(x, 90))), [Vec3::Z; 2]);
}
