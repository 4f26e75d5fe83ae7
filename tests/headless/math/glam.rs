//! Compares the crate's view and projection matrices with glam's.

use super::*;
use crate::support::seeded;
use approx::assert_relative_eq;
use bevy::math::DMat4;
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_view_matrix_matches_look_at_rh([eye, target, up] in [properties::point(), properties::point(), properties::point()]) {
        let frame = Frame3::look_at(eye, target, up).unwrap();
        assert_relative_eq!(frame.frame_from_world(), DMat4::look_at_rh(eye, target, up), epsilon = 1e-9);
    }

    #[test]
    fn perspective_matrices_match_glam(fov in 0.05..3.0, aspect in 0.2..5.0, near in 0.01..5.0_f64, depth in 0.1..1e4) {
        let (window, far) = (ViewWindow::from_fov_y(fov, aspect, near).unwrap(), near + depth);
        for (far, convention, glam) in [
            (far, Convention::OpenGl, DMat4::perspective_rh_gl(fov, aspect, near, far)),
            (far, Convention::Direct3d, DMat4::perspective_rh(fov, aspect, near, far)),
            (far, Convention::Bevy, DMat4::perspective_rh(fov, aspect, far, near)),
            (f64::INFINITY, Convention::Direct3d, DMat4::perspective_infinite_rh(fov, aspect, near)),
            (f64::INFINITY, Convention::Bevy, DMat4::perspective_infinite_reverse_rh(fov, aspect, near)),
        ] {
            let ours = ViewVolume::frustum(window, near, far).unwrap().clip_from_view_in(convention);
            assert_relative_eq!(ours, glam, epsilon = 1e-12, max_relative = 1e-9);
        }
    }

    #[test]
    fn orthographic_and_off_axis_matrices_match_glam(window in properties::window(), near in 0.1..5.0_f64, depth in 0.1..1e3) {
        let (ViewWindow { left, right, bottom, top }, far) = (window, near + depth);
        let [frustum, orthographic] = [ViewVolume::frustum, ViewVolume::orthographic].map(|volume| volume(window, near, far).unwrap());
        for (ours, glam) in [
            (frustum.clip_from_view_in(Convention::OpenGl), DMat4::frustum_rh_gl(left, right, bottom, top, near, far)),
            (orthographic.clip_from_view_in(Convention::OpenGl), DMat4::orthographic_rh_gl(left, right, bottom, top, near, far)),
            (orthographic.clip_from_view_in(Convention::Direct3d), DMat4::orthographic_rh(left, right, bottom, top, near, far)),
            (orthographic.clip_from_view_in(Convention::Bevy), DMat4::orthographic_rh(left, right, bottom, top, far, near)),
        ] {
            assert_relative_eq!(ours, glam, epsilon = 1e-10, max_relative = 1e-9);
        }
    }
}
