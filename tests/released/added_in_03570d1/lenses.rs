use super::*;
use bevy_viewing::{
    CalibratedLens,
    math::{Distortion, Trace},
};

fn signatures(lens: Distortion, trace: Trace) {
    is::<(bool, f64)>((lens.is_fisheye, lens.skew));
    is::<([f64; 4], [f64; 3], [f64; 4])>((lens.radial, lens.divisor, lens.prism));
    is::<([f64; 2], [f64; 2])>((lens.tangential, lens.tilt));
    let _: fn(&[f64]) -> Result<Distortion, ViewingError> = Distortion::opencv;
    let _: fn([f64; 4]) -> Distortion = Distortion::fisheye;
    const fn with_skew(lens: Distortion, skew: f64) -> Distortion {
        lens.with_skew(skew)
    }
    let _: fn(&Distortion, DVec3) -> Option<DVec2> = Distortion::project;
    let _: fn(&Distortion, DVec2) -> Option<DVec3> = Distortion::unproject;
    implements!(Distortion: Copy, Debug, Default, FromReflect, PartialEq, Reflect, TypePath);

    let CalibratedLens(inner) = CalibratedLens(lens);
    is::<Distortion>(inner);
    implements!(CalibratedLens: Component, Copy, Debug, Default, Deref<Target = Distortion>, DerefMut);
    implements!(CalibratedLens: FromReflect, PartialEq, Reflect, TypePath);

    let _: fn(&Pipeline) -> Option<Distortion> = Pipeline::lens;
    is::<Option<DVec2>>(trace.through_lens);
}

#[test]
fn opencv_s_coefficients_keep_their_order() {
    let coefficients: Vec<_> = (1..=14).map(f64::from).collect();
    let lens = Distortion::opencv(&coefficients).unwrap();
    assert_eq!((lens.radial, lens.tangential), ([1.0, 2.0, 5.0, 0.0], [3.0, 4.0]));
    assert_eq!((lens.divisor, lens.prism), ([6.0, 7.0, 8.0], [9.0, 10.0, 11.0, 12.0]));
    assert_eq!((lens.tilt, lens.is_fisheye), ([13.0, 14.0], false));
    let error = Distortion::opencv(&coefficients[..3]).unwrap_err();
    assert!(matches!(error, ViewingError::CoefficientCount { count: 3, .. }), "{error:?}");
}

#[test]
fn each_lens_model_projects_and_unprojects() {
    let barrel = Distortion::opencv(&[-0.25, 0.0, 0.0, 0.0]).unwrap();
    for (lens, point, image) in [
        (barrel, dvec3(0.4, 0.0, 1.0), dvec2(0.384, 0.0)),
        (Distortion::fisheye([0.0; 4]), dvec3(0.0, 1.0, 1.0), dvec2(0.0, 45_f64.to_radians())),
        (Distortion::default().with_skew(0.1), dvec3(0.2, 0.5, 1.0), dvec2(0.25, 0.5)),
    ] {
        assert_abs_diff_eq!(lens.project(point).unwrap(), image, epsilon = 1e-12);
        assert_abs_diff_eq!(lens.unproject(image).unwrap(), point.normalize(), epsilon = 1e-9);
    }
}

#[test]
fn the_pipeline_projects_through_a_calibrated_lens() {
    let barrel = Distortion::opencv(&[-0.25, 0.0, 0.0, 0.0]).unwrap();
    let intrinsics = Intrinsics::colmap(500.0, 500.0, 320.0, 240.0, VGA);
    let frustum = FrustumProjection::from_intrinsics(intrinsics, 0.1, 100.0);
    let mut app = app();
    let camera =
        spawn_camera(&mut app, (frustum, CalibratedLens(barrel), RenderTarget::None { size: VGA }));
    app.update();
    assert_eq!(pipeline(&app, camera).lens(), Some(barrel));
    let project = |app: &App| {
        let mut projected = [Vec3::ZERO];
        pipeline(app, camera).project_points(&[vec3(0.4, 0.0, -1.0)], &mut projected);
        projected[0].xy()
    };
    assert_abs_diff_eq!(project(&app), vec2(512.0, 240.0), epsilon = 0.01);

    app.world_mut().entity_mut(camera).remove::<CalibratedLens>();
    app.update();
    assert_eq!(pipeline(&app, camera).lens(), None);
    assert_abs_diff_eq!(project(&app), vec2(520.0, 240.0), epsilon = 0.01);
}
