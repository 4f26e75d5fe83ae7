use super::*;
use core::f32::consts::{FRAC_PI_2, TAU};

#[test]
fn orbit_pan_and_zoom() {
    let mut pose = LookAtCamera::new(Vec3::Z * 4.0, Vec3::ZERO);
    pose.orbit(FRAC_PI_2, 0.6_f32.asin());
    assert_abs_diff_eq!(pose, LookAtCamera::new(vec3(3.2, 2.4, 0.0), Vec3::ZERO), epsilon = 1e-6);
    pose.zoom(2.0);
    pose.pan(vec2(1.0, 5.0));
    assert_abs_diff_eq!(
        pose,
        LookAtCamera::new(vec3(-1.4, 5.2, -1.0), vec3(-3.0, 4.0, -1.0)),
        epsilon = 1e-5
    );

    let before = pose;
    pose.orbit(f32::NAN, 0.0);
    pose.pan(Vec2::INFINITY);
    [0.0, -1.0, f32::INFINITY].into_iter().for_each(|factor| pose.zoom(factor));
    assert_eq!(pose, before);
}

#[test]
fn an_orbit_over_both_poles_never_jumps() {
    let start = LookAtCamera::new(vec3(3.0, 0.0, 4.0), Vec3::ZERO);
    let mut pose = start;
    for _ in 0..360 {
        let before = pose.frame().unwrap();
        pose.orbit(0.0, TAU / 360.0);
        let after = pose.frame().unwrap();
        assert_abs_diff_eq!(after.u(), dvec3(0.8, 0.0, -0.6), epsilon = 1e-3);
        assert_abs_diff_eq!(after.v().angle_between(before.v()).to_degrees(), 1.0, epsilon = 0.1);
    }
    assert_abs_diff_eq!(pose, start, epsilon = 0.02);

    let mut on_pole = LookAtCamera::new(Vec3::Y, Vec3::ZERO);
    on_pole.orbit(FRAC_PI_2, 0.0);
    assert_abs_diff_eq!(on_pole.frame().unwrap().u(), DVec3::NEG_Z, epsilon = 1e-3);
}

#[test]
fn a_sweep_swings_around_the_target_with_a_level_horizon() {
    let (from, to) = (
        LookAtCamera::new(vec3(0.0, 3.0, 4.0), Vec3::ZERO),
        LookAtCamera::new(vec3(4.0, 3.0, 0.0), Vec3::ZERO),
    );
    assert_eq!([0.0, 1.0].map(|t| from.interpolate(&to, t)), [from, to]);
    assert_abs_diff_eq!(
        from.interpolate(&to, 1.0 / 3.0),
        LookAtCamera::new(vec3(2.0, 3.0, 3.4641), Vec3::ZERO),
        epsilon = 1e-4
    );
    let opposite = LookAtCamera::new(vec3(0.0, 3.0, -4.0), Vec3::ZERO);
    assert_abs_diff_eq!(
        from.interpolate(&opposite, 0.5).eye.abs(),
        vec3(4.0, 3.0, 0.0),
        epsilon = 1e-4
    );
}

#[test]
fn volumes_interpolate_even_to_an_infinite_far() {
    let (from, to) = (
        FrustumProjection::new(-1.0, 1.0, -1.0, 1.0, 1.0, 10.0),
        FrustumProjection::new(0.0, 9.0, -3.0, 3.0, 3.0, f32::INFINITY),
    );
    assert_abs_diff_eq!(
        from.interpolate(&to, 0.5),
        FrustumProjection::new(-1.0, 4.0, -2.0, 2.0, 2.0, 40.0),
        epsilon = 1e-5
    );
    let [close, distant] =
        [(1.0, 3.0), (10.0, 30.0)].map(|(near, far)| from.with_depth_range(near, far));
    assert_abs_diff_eq!(close.interpolate(&distant, 0.5).far, 16.5, epsilon = 1e-5);
    assert_eq!(from.interpolate(&to, 1.0), to);
    let halfway = OrthoVolume::from_height(2.0, 0.0, 10.0)
        .interpolate(&OrthoVolume::from_height(6.0, -4.0, 20.0), 0.5);
    assert_abs_diff_eq!(halfway, OrthoVolume::from_height(4.0, -2.0, 15.0));
}

#[test]
fn a_dolly_zoom_has_the_worked_distance() {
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
fn a_blend_to_parallel_is_smooth_and_keeps_the_subject_s_size() {
    let mut app = minimal_app();
    let pose = LookAtCamera::new(Vec3::Z * 10.0, Vec3::ZERO);
    let camera = app.start((pose, OFF_AXIS, VGA));
    let (abreast, behind) = (vec3(2.0, 1.0, 0.0), vec3(2.0, 1.0, -2.0));
    let (fixed, mut last) = (app.in_viewport(camera, abreast), app.in_viewport(camera, behind));
    for step in 1..=200 {
        app.set(camera, ParallelBlend::new(step as f32 / 200.0));
        assert_abs_diff_eq!(app.in_viewport(camera, abreast), fixed, epsilon = 0.02);
        assert_abs_diff_eq!(app.in_viewport(camera, behind), last, epsilon = 0.2);
        last = app.in_viewport(camera, behind);
    }
    assert_eq!(app.pipeline(camera).clip_from_view().row(3), Vec4::W);
    assert_eq!(
        (*app.read::<LookAtCamera>(camera), *app.read::<FrustumProjection>(camera)),
        (pose, OFF_AXIS)
    );

    app.set(camera, ParallelBlend::new(0.5));
    app.world_mut().entity_mut(camera).remove::<ParallelBlend>();
    app.update();
    assert_eq!(app.read::<Transform>(camera).translation, pose.eye);
    assert_eq!(app.pipeline(camera).volume().unwrap().near(), 1.0);
}

#[test]
fn a_blend_keeps_the_subject_s_size_under_a_scaled_parent() {
    for is_unscaled in [false, true] {
        let mut app = minimal_app();
        let rig = app.start(Transform::IDENTITY);
        let pose = LookAtCamera::new(Vec3::Z * 4.0, Vec3::ZERO);
        let [plain, blended] = [(); 2].map(|()| app.start((ChildOf(rig), pose, OFF_AXIS, VGA)));
        if is_unscaled {
            [plain, blended].into_iter().for_each(|camera| app.set(camera, UnscaledView));
        }
        for amount in [0.5, 0.9, 1.0] {
            app.set(blended, ParallelBlend::new(amount));
            for scale in [Vec3::splat(3.0), vec3(1.0, 2.0, 0.5), Vec3::ONE] {
                app.set(rig, Transform::from_scale(scale));
                let abreast = vec3(1.0, 0.5, 0.0);
                assert_abs_diff_eq!(
                    app.in_viewport(blended, abreast),
                    app.in_viewport(plain, abreast),
                    epsilon = 0.02
                );
            }
        }
    }
}

#[test]
fn a_followed_entity_is_centred_in_the_frame_that_it_moves_and_may_despawn() {
    let mut app = minimal_app();
    let [rig, vehicle] =
        [Transform::from_xyz(0.0, 5.0, 0.0).with_scale(Vec3::splat(2.0)), Transform::IDENTITY]
            .map(|transform| app.start(transform));
    let driver = app.start((ChildOf(vehicle), LookAtCamera::new(Vec3::X, Vec3::ZERO)));
    let camera = app.start((
        ChildOf(rig),
        POSE,
        SYMMETRIC,
        VGA,
        LookAtEntity::new(driver).with_offset(Vec3::Y),
    ));

    app.world_mut().entity_mut(driver).insert(LookAtCamera::new(Vec3::X * 2.0, Vec3::ZERO));
    app.set(vehicle, Transform::from_xyz(0.0, 0.0, -7.0));
    assert_abs_diff_eq!(
        app.in_viewport(camera, vec3(2.0, 1.0, -7.0)),
        vec2(320.0, 240.0),
        epsilon = 1e-2
    );

    let before = app.pipeline(camera);
    app.world_mut().despawn(vehicle);
    app.frames(2);
    assert_eq!(app.pipeline(camera), before);
}

#[test]
fn a_plain_camera_follows_from_where_it_stands() {
    let mut app = minimal_app();
    let subject = app.start(Transform::from_xyz(1.0, 0.0, 0.0));
    let camera = app.start((Transform::from_xyz(7.0, 8.0, 9.0), LookAtEntity::new(subject)));
    assert_eq!(*app.read::<LookAtCamera>(camera), LookAtCamera::new(vec3(7.0, 8.0, 9.0), Vec3::X));
}

#[test]
fn the_focus_stays_on_its_subject_in_a_blend() {
    let mut app = minimal_app();
    let camera =
        app.start((POSE, SYMMETRIC, VGA, LensFocus::new(0.05, 2.0, 12.5), ParallelBlend::new(0.5)));
    assert_eq!(app.read::<bevy::post_process::dof::DepthOfField>(camera).focal_distance, 25.0);
}
