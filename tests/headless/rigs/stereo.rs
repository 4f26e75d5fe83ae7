use super::*;

#[test]
fn stereo_parallax_is_horizontal_and_zero_at_the_convergence_distance() {
    let mut app = minimal_app();
    let eyes = StereoPair::new(0.5, 10.0)
        .eyes(LookAtCamera::new(Vec3::ZERO, Vec3::NEG_Z), SYMMETRIC)
        .unwrap();
    let [left, right] = eyes.map(|eye| app.start((eye, VGA)));
    // Parallax is the focal length (800 pixels) · separation · (1/convergence − 1/distance).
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
