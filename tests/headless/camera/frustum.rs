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
