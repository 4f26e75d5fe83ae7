use super::{sets::*, *};
use bevy::post_process::dof::{DepthOfField, DepthOfFieldMode};

#[test]
#[ignore = "needs a Vulkan driver"]
fn depth_of_field_matches_bevy_s_own_on_and_off_axis() {
    let mut studio = Studio::new();
    yard(&mut studio);
    let blur = |sensor_height| DepthOfField {
        focal_distance: 10.0,
        sensor_height,
        aperture_f_stops: 1.0,
        ..default()
    };
    let oracle = studio.snap(SIZE, (bevy_s_frustum(1.0), blur(0.6)));
    assert!(
        oracle.difference(&studio.snap(SIZE, bevy_s_frustum(1.0))) > 0.1,
        "the oracle is sharp"
    );
    studio.snap(SIZE, (POSE, SYMMETRIC, blur(0.6))).assert_matches(&oracle, 0.001, "blur on axis");

    // The same lens on a sensor three times as large. Blur cannot come in from beyond a border.
    let (border, inner) = (UVec2::splat(15), SIZE - 30);
    let whole = studio.snap(3 * SIZE, (bevy_s_frustum(3.0), blur(1.8)));
    let ours = studio.snap(SIZE, (POSE, OFF_AXIS, LensFocus::new(1.0, 1.0, 10.0)));
    ours.crop(border, inner).assert_matches(
        &whole.crop(UVec2::new(300, 135) + border, inner),
        0.002,
        "blur off axis",
    );
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn an_edge_blurs_as_widely_as_the_thin_lens_says() {
    let mut studio = Studio::new();
    studio.place(
        Rectangle::new(40.0, 40.0),
        unlit(Srgba::BLACK),
        Transform::from_xyz(-20.0, 0.0, -12.0),
    );
    studio.place(
        Rectangle::new(40.0, 40.0),
        unlit(Srgba::WHITE),
        Transform::from_xyz(20.0, 0.0, -12.0),
    );
    for (f_number, focus_distance) in [(1.0, 4.0), (2.0, 4.0), (1.0, 12.0), (f32::INFINITY, 4.0)] {
        let focus = LensFocus::new(0.5, f_number, focus_distance);
        // In the lower half of its target.
        let viewport = Some(bevy::camera::Viewport {
            physical_position: SIZE.with_x(0),
            physical_size: SIZE,
            ..default()
        });
        let effect = DepthOfField { mode: DepthOfFieldMode::Gaussian, ..default() };
        let picture = studio.snap(
            SIZE * UVec2::new(1, 2),
            (Camera { viewport, ..default() }, SYMMETRIC, focus, effect),
        );
        let grey = (0..SIZE.x)
            .filter(|x| (0.02..0.98).contains(&picture.at(UVec2::new(*x, 90)).x))
            .count();
        // The sensor is 0.3 high. Bevy's Gaussian has a quarter of the disc's width as its sigma.
        let expected = focus.lens().unwrap().blur_diameter(12.0) / 0.3 * f64::from(SIZE.y);
        assert!(
            (grey as f64 - expected).abs() <= 0.35 * expected + 0.5,
            "f/{f_number}: {grey} pixels, not {expected}"
        );
    }
}
