use super::*;
use core::f32::consts::FRAC_PI_4;

/// Returns the images of the x, y and z axes, in world units with y up.
fn drawn_axes(view: ParallelView) -> [Vec2; 3] {
    let (mut app, center) = (minimal_app(), vec3(1.0, -2.0, 3.0));
    let camera = app.start((view.camera(center, 10.0, 4.8), VGA));
    assert_abs_diff_eq!(app.projected(camera, center), vec3(320.0, 240.0, 10.0), epsilon = 1e-3);
    Vec3::AXES.map(|axis| {
        (app.in_viewport(camera, center + axis) - vec2(320.0, 240.0)) * vec2(0.01, -0.01)
    })
}

#[test]
fn multiview_and_oblique_views_draw_the_axes_as_defined() {
    let (x, y, none) = (Vec2::X, Vec2::Y, Vec2::ZERO);
    let diagonal = Vec2::splat(core::f32::consts::FRAC_1_SQRT_2);
    let mut cases = vec![
        (ParallelView::Front, [x, y, none]),
        (ParallelView::Back, [-x, y, none]),
        (ParallelView::Right, [none, y, -x]),
        (ParallelView::Left, [none, y, x]),
        (ParallelView::Top, [x, none, -y]),
        (ParallelView::Bottom, [x, none, y]),
        (ParallelView::Cavalier { angle: FRAC_PI_4 }, [x, y, -diagonal]),
        (ParallelView::Cabinet { angle: FRAC_PI_4 }, [x, y, Vec2::splat(-0.353553)]),
        (ParallelView::Military { angle: FRAC_PI_4 }, [diagonal * vec2(1.0, -1.0), y, -diagonal]),
        (ParallelView::TopDown, [x, y, -y]),
    ];
    for angle in (0..24).map(|step| (step as f32 * 15.0).to_radians()) {
        cases.push((ParallelView::Cabinet { angle }, [x, y, -0.5 * Vec2::from_angle(angle)]));
        cases.push((
            ParallelView::Oblique { angle, ratio: 1.7 },
            [x, y, -1.7 * Vec2::from_angle(angle)],
        ));
    }
    for (view, expected) in cases {
        let drawn = drawn_axes(view);
        assert!(
            approx::abs_diff_eq!(drawn[..], expected[..], epsilon = 2e-5),
            "{view:?}: {drawn:?}"
        );
    }
}

#[test]
fn axonometric_views_have_one_two_or_three_scales() {
    let scales = |view| Vec3::from(drawn_axes(view).map(Vec2::length));
    assert_abs_diff_eq!(scales(ParallelView::Isometric), Vec3::splat(0.816497), epsilon = 1e-5);
    let (pose, _) = ParallelView::Isometric.camera(Vec3::ZERO, 1.0, 1.0);
    assert_abs_diff_eq!(pose.eye.y.asin().to_degrees(), 35.26439, epsilon = 1e-4);

    let [x, _, z] = drawn_axes(ParallelView::Dimetric { pitch: 30_f32.to_radians() });
    assert_abs_diff_eq!(vec2(x.x / x.y, z.x / z.y), vec2(-2.0, 2.0), epsilon = 1e-4);
    // An axis is scaled by the sine of its angle to the optical axis, here (0.48, 0.6, 0.64).
    let trimetric = ParallelView::Trimetric { yaw: 0.6_f32.asin(), pitch: 0.6_f32.asin() };
    assert_abs_diff_eq!(scales(trimetric), vec3(0.877268, 0.8, 0.768375), epsilon = 1e-5);
}

#[test]
fn perspective_views_have_their_vanishing_points_and_centre_the_target() {
    let (mut app, yaw, pitch) = (minimal_app(), 0.5, 0.3);
    let views = [
        PerspectiveView::OnePoint { yaw, pitch },
        PerspectiveView::TwoPoint { yaw, pitch },
        PerspectiveView::ThreePoint { yaw, pitch },
    ];
    for (count, view) in (1..).zip(views) {
        let camera = app.start((view.camera(Vec3::ONE, 9.0, 0.8), VGA));
        assert_eq!(app.pipeline(camera).vanishing_axes(), count);
        assert_abs_diff_eq!(app.in_viewport(camera, Vec3::ONE), vec2(320.0, 240.0), epsilon = 1e-2);
        assert_abs_diff_eq!(
            app.pipeline(camera).frame().origin().distance(DVec3::ONE),
            9.0,
            epsilon = 1e-5
        );
    }
}
