use super::*;
use core::f32::consts::{FRAC_PI_2, TAU};

#[test]
fn orbit_pan_and_zoom_move_the_pose_and_ignore_invalid_arguments() {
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
fn interpolated_poses_orbit_the_target_with_a_level_horizon() {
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
fn volumes_interpolate_even_to_an_infinite_far_plane() {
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
fn many_small_steps_add_up_at_a_pole_and_far_from_the_origin() {
    for degrees in [0.25_f32, 0.05, 0.001] {
        let mut pose = LookAtCamera::new(vec3(500.0, 10.0, 500.0), vec3(500.0, 0.0, 500.0));
        let mut right = pose.frame().unwrap().u();
        for _ in 0..(90.0 / degrees).round() as usize {
            pose.orbit(degrees.to_radians(), 0.0);
            let before = core::mem::replace(&mut right, pose.frame().unwrap().u());
            assert_relative_eq!(
                before.cross(right).y.to_degrees(),
                degrees.into(),
                max_relative = 0.01
            );
        }
        assert_abs_diff_eq!(right, DVec3::NEG_Z, epsilon = 1e-5);
    }
    let mut pose = LookAtCamera::new(vec3(5000.0, 0.0, 5010.0), vec3(5000.0, 0.0, 5000.0));
    for _ in 0..10_000 {
        pose.pan(Vec2::X * 1e-4);
        pose.zoom(1.0 + 2.0_f32.powi(-17));
    }
    let distance = 10.0 * (-10_000.0 * 2.0_f32.powi(-17)).exp();
    assert_abs_diff_eq!(pose.eye, vec3(5001.0, 0.0, 5000.0 + distance), epsilon = 1e-3);
}
