use super::*;

#[test]
fn a_screen_s_corners_stay_in_the_image_s_corners() {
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
