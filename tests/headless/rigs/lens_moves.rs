use super::*;

#[test]
fn a_dolly_zoom_moves_the_eye_to_the_worked_distance() {
    let (lens, pose) = (
        FrustumProjection::from_fov_y(60_f32.to_radians(), 0.1, 15.0),
        LookAtCamera::new(Vec3::Z * 10.0, Vec3::ZERO),
    );
    let (pose, frustum) = lens.dolly_zoom(pose, 30_f32.to_radians()).unwrap();
    assert_abs_diff_eq!(pose.eye, Vec3::Z * 21.547005, epsilon = 1e-5);
    assert_abs_diff_eq!(
        frustum,
        FrustumProjection::from_fov_y(30_f32.to_radians(), 0.1, 26.547005),
        epsilon = 1e-5
    );
    assert!(lens.dolly_zoom(pose, 4.0).is_err());
}

#[test]
fn a_dolly_zoom_keeps_a_framed_sphere_between_near_and_far() {
    let sphere = Subject::Sphere { center: Vec3::ZERO, radius: 1.0 };
    let (pose, lens) =
        FrustumProjection::from_fov_y(0.5, 0.1, 99.0).framing(POSE, sphere, 1.0).unwrap();
    for fov in [0.1, 1.0] {
        let (pose, frustum) = lens.dolly_zoom(pose, fov).unwrap();
        assert_abs_diff_eq!(frustum.near, pose.distance() - 1.0, epsilon = 0.01);
        assert_abs_diff_eq!(frustum.far, pose.distance() + 1.0, epsilon = 0.01);
        assert_abs_diff_eq!(frustum.volume().unwrap().fov().y, fov.into(), epsilon = 1e-5);
    }
}

#[test]
fn a_lens_shift_keeps_vertical_lines_vertical() {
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
