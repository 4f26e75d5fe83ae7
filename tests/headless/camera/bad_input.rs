use super::*;

const NAN: f32 = f32::NAN;
const INFINITY: f32 = f32::INFINITY;

/// Checks the whole rule for one bad value: last good state, typed error, one warning, recovery,
/// a sane default, and no effect on other cameras.
#[track_caller]
fn holds<B: Bundle + Clone>(good: B, bad: B, words: &str) {
    let mut app = minimal_app();
    let [camera, bystander] =
        [(); 2].map(|()| app.start((Name::new("Main"), POSE, SYMMETRIC, VGA)));
    app.set(camera, good.clone());
    let state = |app: &App, camera| {
        (
            app.pipeline(camera),
            *app.read::<Transform>(camera),
            app.read::<Camera>(camera).clip_from_view(),
        )
    };
    let before = [camera, bystander].map(|camera| state(&app, camera));

    let warned = warnings(|| (0..3).for_each(|_| app.set(camera, bad.clone())));
    assert_eq!([camera, bystander].map(|camera| state(&app, camera)), before);
    let [error] = app.read::<InvalidCamera>(camera).errors() else { panic!("not one error") };
    assert!(error.to_string().contains(words), "{error}");
    assert_eq!(warned, [format!("Camera Main: {error}.")]);
    assert!(app.world().get::<InvalidCamera>(bystander).is_none());

    app.set(camera, good);
    assert!(app.world().get::<InvalidCamera>(camera).is_none());

    let newborn = app.world_mut().spawn((POSE, SYMMETRIC, VGA)).insert(bad).id();
    app.update();
    assert!(app.world().get::<InvalidCamera>(newborn).is_some());
    assert!(
        app.pipeline(newborn).world_from_pixel().is_finite()
            && app.read::<Transform>(newborn).is_finite()
    );
    assert!(app.read::<Camera>(newborn).clip_from_view().inverse().is_finite());
}

#[test]
fn a_bad_frustum() {
    let intrinsics = |fx, size| Intrinsics::opencv(fx, 1.0, 0.0, 0.0, size);
    for (bad, words) in [
        (FrustumProjection::new(NAN, 1.0, -1.0, 1.0, 1.0, 9.0), "left holds NaN"),
        (FrustumProjection::new(-1.0, 1.0, -1.0, INFINITY, 1.0, 9.0), "top holds inf"),
        (FrustumProjection::new(-1.0, 1.0, -1.0, 1.0, 0.0, 9.0), "near is 0"),
        (FrustumProjection::new(-1.0, 1.0, -1.0, 1.0, INFINITY, INFINITY), "near holds inf"),
        (FrustumProjection::new(-1.0, 1.0, -1.0, 1.0, 1.0, NAN), "far holds NaN"),
        (
            FrustumProjection::new(-1.0, 1.0, -1.0, 1.0, 0.1, 0.1),
            "far (0.1) is not beyond near (0.1)",
        ),
        (FrustumProjection::new(0.3, 0.3, -1.0, 1.0, 1.0, 9.0), "left and right are both 0.3"),
        (FrustumProjection::new(0.0, 1e-30, 0.0, 1e-30, 1.0, 9.0), "f32 cannot invert"),
        (FrustumProjection::from_fov_y(1.0, -0.1, 9.0), "near is -0.1"),
        (FrustumProjection::from_fov_y(0.0, 1.0, 9.0), "field of view is 0 radians"),
        (FrustumProjection::from_fov_y(-1.0, 1.0, 9.0), "field of view is -1 radians"),
        (FrustumProjection::from_fov_y(core::f32::consts::PI, 1.0, 9.0), "field of view is 3.14"),
        (
            FrustumProjection::from_fov_x(45.0, 1.0, 9.0).with_shift(Vec2::ONE),
            "field of view is 45 radians",
        ),
        (FrustumProjection::from_lens(0.0, Vec2::ONE, 1.0, 9.0), "focal_length is 0"),
        (FrustumProjection::from_intrinsics(intrinsics(0.0, UVec2::ONE), 1.0, 9.0), "fx is 0"),
        (FrustumProjection::from_intrinsics(intrinsics(5.0, UVec2::ZERO), 1.0, 9.0), "0 by 0"),
    ] {
        holds(OFF_AXIS, bad, words);
    }
}

#[test]
fn a_bad_orthographic_volume() {
    for (bad, words) in [
        (OrthoVolume::new(-1.0, 1.0, 2.0, 2.0, 0.0, 9.0), "bottom and top are both 2"),
        (OrthoVolume::from_height(1.0, 0.0, INFINITY), "far holds inf"),
        (OrthoVolume::from_height(1.0, 5.0, -5.0), "far (-5) is not beyond"),
        (OrthoVolume::from_height(-2.0, 0.0, 9.0), "height is -2"),
        (
            OrthoVolume::default().with_picture_normal(Vec3::ZERO),
            "picture_normal is the zero vector",
        ),
    ] {
        holds(OFF_CENTRE_BOX, bad, words);
    }
}

#[test]
fn a_bad_pose() {
    for (bad, words) in [
        (LookAtCamera::new(Vec3::ONE, Vec3::ONE), "both at [1, 1, 1]"),
        (LookAtCamera::new(Vec3::NAN, Vec3::ONE), "eye holds NaN"),
        (LookAtCamera::new(Vec3::ONE, Vec3::NEG_INFINITY), "target holds -inf"),
        (POSE.with_up(Vec3::ZERO), "up is the zero vector"),
        (
            LookAtCamera::from_extrinsics(Mat3::from_diagonal(vec3(1.0, 1.0, -1.0)), Vec3::ZERO),
            "determinant -1",
        ),
        (ParallelView::Cabinet { angle: NAN }.camera(Vec3::ZERO, 5.0, 5.0).0, "angle holds NaN"),
        (ParallelView::Front.camera(Vec3::ZERO, -5.0, 5.0).0, "distance is -5"),
        (
            PerspectiveView::OnePoint { yaw: 3.0, pitch: 0.0 }.camera(Vec3::ZERO, 5.0, 1.0).0,
            "distance along the gaze is -4.9",
        ),
    ] {
        holds(POSE, bad, words);
    }
}

#[test]
fn a_bad_viewport() {
    holds(VGA, target(0, 0), "0 by 0");
    holds(VGA, target(640, 0), "640 by 0");
}

#[test]
fn bad_modifiers() {
    let screen = |eye| ScreenWindow::new([Vec3::ZERO, Vec3::X, Vec3::Y], eye, 0.1, 9.0);
    holds(screen(Vec3::Z), screen(Vec3::X), "the eye is 0 in front");
    holds(screen(Vec3::Z), screen(Vec3::NEG_Z), "the eye is -1 in front");
    holds(
        screen(Vec3::Z),
        ScreenWindow::new([Vec3::ZERO, Vec3::X, vec3(1.0, 1.0, 0.0)], Vec3::Z, 0.1, 9.0),
        "meet at 4",
    );
    let plane = |normal| SlantedNearPlane::new(Vec3::ZERO, normal);
    holds(plane(Vec3::NEG_Y), plane(Vec3::Y), "faces the eye");
    holds(plane(Vec3::NEG_Y), plane(Vec3::ZERO), "normal is the zero vector");
    holds(ParallelBlend::new(0.5), ParallelBlend::new(NAN), "amount holds NaN");
    holds(LensFocus::new(0.05, 2.0, 3.0), LensFocus::new(0.05, 0.0, 3.0), "f_number is 0");
}

#[test]
fn a_bad_parent_never_becomes_the_view_matrix() {
    let mut app = minimal_app();
    let rig = app.start(Transform::IDENTITY);
    let camera = app.start((ChildOf(rig), POSE, SYMMETRIC, VGA));
    let state = |app: &App| (app.pipeline(camera), *app.read::<GlobalTransform>(camera));
    let before = state(&app);
    for (bad, input) in [
        (Transform::from_scale(Vec3::ZERO), "scale"),
        (Transform::from_xyz(NAN, 0.0, 0.0), "translation"),
    ] {
        assert_eq!(
            warnings(|| {
                app.set(rig, bad);
                app.frames(2);
            })
            .len(),
            1
        );
        assert_eq!(state(&app), before);
        assert_eq!(app.read::<InvalidCamera>(camera).errors()[0].input(), input);
        app.set(rig, Transform::IDENTITY);
        assert_eq!((state(&app), app.world().get::<InvalidCamera>(camera)), (before, None));
    }
}

#[test]
fn the_angles_outlive_a_bad_near() {
    let good = FrustumProjection::from_fov_y(1.0, 0.1, 9.0);
    for bad in [FrustumProjection::from_fov_y(1.0, 0.0, 9.0), good.with_depth_range(NAN, 9.0)] {
        assert_abs_diff_eq!(bad.with_depth_range(0.1, 9.0), good);
    }
}

#[test]
fn an_orthographic_volume_takes_the_place_of_a_screen_and_its_error() {
    let mut app = minimal_app();
    let camera = app.start(ScreenWindow::new([Vec3::ZERO; 3], Vec3::Z, 1.0, 2.0));
    app.set(camera, OrthoVolume::default());
    assert_eq!(
        (app.world().get::<ScreenWindow>(camera), app.world().get::<InvalidCamera>(camera)),
        (None, None)
    );
}

#[test]
fn an_error_follows_its_value_and_leaves_with_its_component() {
    let mut app = minimal_app();
    let camera = app.start((POSE.with_up(Vec3::ZERO), VGA));
    let warned = warnings(|| {
        for near in [-1.0, 1.0, -3.0, -2.0] {
            app.set(camera, FrustumProjection::new(-1.0, 1.0, -1.0, 1.0, near, 9.0));
        }
    });
    assert_eq!(warned.len(), 1);
    let errors = app.read::<InvalidCamera>(camera).errors();
    assert!(
        matches!(
            errors,
            [ViewingError::ZeroDirection { .. }, ViewingError::NotPositive { value: -2.0, .. }]
        ),
        "{errors:?}"
    );

    app.set(
        camera,
        (
            ScreenWindow::new([Vec3::ZERO; 3], Vec3::Z, 1.0, 2.0),
            SlantedNearPlane::new(Vec3::NAN, Vec3::Y),
            LensFocus::new(0.0, 0.0, 0.0),
        ),
    );
    app.world_mut().entity_mut(camera).remove::<(
        LookAtCamera,
        FrustumProjection,
        ScreenWindow,
        SlantedNearPlane,
        LensFocus,
    )>();
    app.update();
    assert_eq!(app.world().get::<InvalidCamera>(camera), None);
}
