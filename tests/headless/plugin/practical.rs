//! Lenses, screens, stereo and framing.

use super::*;

fn fov_in_degrees(frustum: FrustumProjection, width: u32, height: u32) -> bevy::math::DVec2 {
    let mut app = minimal_app();
    let camera = app.start((frustum, target(width, height)));
    app.pipeline(camera).volume().unwrap().fov().map(f64::to_degrees)
}

#[test]
fn fields_of_view_and_focal_lengths() {
    assert_abs_diff_eq!(
        fov_in_degrees(FrustumProjection::from_fov_x(90_f32.to_radians(), 0.1, 9.0), 1600, 900),
        dvec2(90.0, 58.7155),
        epsilon = 1e-4
    );
    // The tables' figures for 50 mm on full frame.
    assert_abs_diff_eq!(
        fov_in_degrees(FrustumProjection::from_lens(50.0, vec2(36.0, 24.0), 0.1, 9.0), 300, 200),
        dvec2(39.6, 27.0),
        epsilon = 0.01
    );
}

#[test]
fn a_shifted_lens_keeps_verticals_vertical() {
    let (mut app, pose) =
        (minimal_app(), LookAtCamera::new(vec3(4.0, 0.5, 6.0), vec3(0.0, 3.0, 0.0)));
    let camera = app.start((SYMMETRIC.upright_verticals(pose).unwrap(), VGA));
    assert_abs_diff_eq!(
        app.in_viewport(camera, vec3(2.0, 0.0, 0.0)).x,
        app.in_viewport(camera, vec3(2.0, 6.0, 0.0)).x,
        epsilon = 1e-3
    );
    assert_abs_diff_eq!(app.in_viewport(camera, pose.target), vec2(320.0, 240.0), epsilon = 1e-3);
    assert!(SYMMETRIC.upright_verticals(LookAtCamera::new(Vec3::Y, Vec3::ZERO)).is_err());
    assert_abs_diff_eq!(SYMMETRIC.with_shift(vec2(0.25, -0.25)), OFF_AXIS);
}

#[test]
fn a_screen_s_corners_stay_in_the_picture_s_corners() {
    let (mut app, corners) =
        (minimal_app(), [vec3(-1.0, -0.5, 0.0), vec3(1.0, -0.5, 0.0), vec3(-1.0, 0.5, 0.0)]);
    let camera = app.start((ScreenWindow::new(corners, vec3(0.5, 0.0, 2.0), 0.1, 99.0), VGA));
    assert_abs_diff_eq!(
        app.pipeline(camera).volume().unwrap().window(),
        ViewWindow::new(-0.075, 0.025, -0.025, 0.025),
        epsilon = 1e-8
    );

    let placed = Transform::from_xyz(3.0, 1.0, -2.0).with_rotation(Quat::from_euler(
        EulerRot::XYZ,
        0.4,
        2.0,
        0.7,
    ));
    let corners = corners.map(|corner| placed * corner);
    for eye in [vec3(3.0, 1.0, 0.5), vec3(-0.2, -2.0, 7.0)] {
        app.set(camera, ScreenWindow::new(corners, placed * eye, 0.1, 99.0));
        let expected = [vec2(0.0, 480.0), vec2(640.0, 480.0), Vec2::ZERO];
        assert_abs_diff_eq!(
            corners.map(|corner| app.in_viewport(camera, corner))[..],
            expected[..],
            epsilon = 0.02
        );
    }
}

#[test]
fn stereo_parallax_is_level_and_zero_at_the_chosen_distance() {
    let mut app = minimal_app();
    let eyes = StereoPair::new(0.5, 10.0)
        .eyes(LookAtCamera::new(Vec3::ZERO, Vec3::NEG_Z), SYMMETRIC)
        .unwrap();
    let [left, right] = eyes.map(|eye| app.start((eye, VGA)));
    // 800 pixels of focal length times 0.5 times (1/10 - 1/distance).
    for (distance, parallax) in [(5.0, -40.0), (10.0, 0.0), (20.0, 20.0)] {
        let point = vec3(1.0, 1.0, -distance);
        assert_abs_diff_eq!(
            app.in_viewport(right, point) - app.in_viewport(left, point),
            vec2(parallax, 0.0),
            epsilon = 1e-3
        );
    }
    assert!(StereoPair::new(0.5, 0.0).eyes(POSE, SYMMETRIC).is_err());
}

#[test]
fn a_slanted_plane_stays_in_the_world_as_the_camera_moves() {
    let mut app = minimal_app();
    let camera = app.start((POSE, SYMMETRIC, SlantedNearPlane::new(Vec3::ZERO, Vec3::NEG_Y), VGA));
    app.set(camera, LookAtCamera::new(vec3(-3.0, 4.0, 9.0), Vec3::ZERO));
    let depth = app.read::<Camera>(camera).world_to_ndc(app.read(camera), Vec3::X).unwrap().z;
    assert_abs_diff_eq!(depth, 1.0, epsilon = 1e-5);
    app.world_mut().entity_mut(camera).remove::<SlantedNearPlane>();
    app.update();
    assert_eq!(app.pipeline(camera).trace(DVec3::Y).verdict, Verdict::Visible);
}

#[test]
fn a_unit_sphere_is_framed_from_the_worked_distances() {
    let (ball, lens) = (
        Subject::Sphere { center: Vec3::ONE, radius: 1.0 },
        FrustumProjection::from_fov_y(60_f32.to_radians(), 0.1, 99.0),
    );
    for (aspect, distance) in [(1.5, 2.0), (0.5, 3.605551)] {
        let (pose, frustum) = lens.framing(POSE, ball, aspect).unwrap();
        assert_abs_diff_eq!(
            pose,
            LookAtCamera::new(Vec3::ONE + POSE.eye.normalize() * distance, Vec3::ONE),
            epsilon = 1e-5
        );
        assert_abs_diff_eq!(
            frustum,
            lens.with_depth_range(distance - 1.0, distance + 1.0),
            epsilon = 0.003
        );
    }
    let (_, volume) = OrthoVolume::default().framing(POSE, ball, 0.5).unwrap();
    assert_abs_diff_eq!(volume.top, 2.0, epsilon = 1e-6);
    assert!(lens.framing(POSE, Subject::Box { min: Vec3::ONE, max: Vec3::ONE }, 1.0).is_err());
}

#[test]
fn a_framed_box_is_inside_and_touches_a_side_near_and_far() {
    let (mut app, min, max) = (minimal_app(), vec3(3.0, -1.0, -9.0), vec3(7.0, 0.5, -2.0));
    let (subject, aspect) = (Subject::Box { min, max }, 640.0 / 480.0);
    let cabinet = ParallelView::Cabinet { angle: 0.5 }.camera(Vec3::ZERO, 9.0, 1.0);
    for camera in [
        app.start((OFF_AXIS.framing(POSE, subject, aspect).unwrap(), VGA)),
        app.start((ONE_SIDED.1.framing(POSE, subject, aspect).unwrap(), VGA)),
        app.start((OFF_CENTRE_BOX.framing(POSE, subject, aspect).unwrap(), VGA)),
        app.start((cabinet.1.framing(cabinet.0, subject, aspect).unwrap(), VGA)),
    ] {
        let corners = (0..8).map(|index| {
            Vec3::select(BVec3::new(index & 1 > 0, index & 2 > 0, index & 4 > 0), min, max)
        });
        let in_ndc = corners.map(|corner| {
            app.read::<Camera>(camera).world_to_ndc(app.read(camera), corner).unwrap()
        });
        let (low, high) = in_ndc
            .fold((Vec3::MAX, Vec3::MIN), |(low, high), point| (low.min(point), high.max(point)));
        assert_abs_diff_eq!((-low).max(high).xy().max_element(), 1.0, epsilon = 1e-4);
        assert!((0.0..0.01).contains(&low.z) && (0.99..1.0).contains(&high.z), "{low} {high}");
    }
}

/// The manual's recipe for water.
#[test]
fn a_reflected_camera_draws_a_point_where_the_real_one_draws_its_reflection() {
    let (mut app, flip, mut mirrored) = (minimal_app(), vec3(1.0, -1.0, 1.0), OFF_AXIS);
    (mirrored.left, mirrored.right) = (-mirrored.left, -mirrored.right);
    let below = LookAtCamera::new(POSE.eye * flip, POSE.target * flip).with_up(POSE.up * flip);
    let reflected = app.start((below, mirrored, SlantedNearPlane::new(Vec3::ZERO, Vec3::Y), VGA));
    let real = app.start((POSE, OFF_AXIS, VGA));
    let point = vec3(1.5, 1.0, -0.5);
    assert_abs_diff_eq!(
        app.in_viewport(reflected, point),
        app.in_viewport(real, point * flip),
        epsilon = 1e-3
    );
    assert_eq!(
        app.pipeline(reflected).trace((point * flip).as_dvec3()).verdict,
        Verdict::Outside(ClipPlane::Near)
    );
}
