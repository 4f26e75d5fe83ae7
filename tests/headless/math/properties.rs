//! Properties that must hold for randomly generated cameras.

use super::*;
use crate::support::seeded;
use approx::{assert_abs_diff_eq, assert_relative_eq};
use bevy::math::{DMat4, DVec2, Vec3};
use proptest::prelude::*;

pub fn point() -> impl Strategy<Value = DVec3> {
    prop::array::uniform3(-20.0..20.0).prop_map(DVec3::from)
}

/// Generates off-centre windows. Each axis is mirrored half of the time.
pub fn window() -> impl Strategy<Value = ViewWindow> {
    let size = || prop_oneof![0.2..4.0, -4.0..-0.2];
    (-3.0..3.0_f64, size(), -3.0..3.0_f64, size()).prop_map(|(left, width, bottom, height)| {
        ViewWindow::new(left, left + width, bottom, bottom + height)
    })
}

fn volume() -> impl Strategy<Value = ViewVolume> {
    (0..4, window(), 0.5..4.0_f64, 0.5..200.0, point()).prop_map(
        |(kind, window, near, depth, tilt)| {
            match kind {
                0 => ViewVolume::frustum(window, near, near + depth),
                1 => ViewVolume::frustum(window, near, f64::INFINITY),
                2 => ViewVolume::orthographic(window, -near, depth),
                _ => ViewVolume::oblique(window, near, near + depth, tilt.with_z(15.0)),
            }
            .unwrap()
        },
    )
}

fn pipeline() -> impl Strategy<Value = Pipeline> {
    (point(), point(), volume())
        .prop_map(|(eye, w, volume)| vga_pipeline(Frame3::from_w(eye, w).unwrap(), volume))
}

fn pixel_and_depth() -> impl Strategy<Value = (DVec2, f64)> {
    ((0.0..639.0, 0.0..479.0).prop_map(DVec2::from), -0.95..0.95)
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_basis_from_one_vector_is_a_rotation(w in point()) {
        let frame = Frame3::from_w(DVec3::ZERO, w).unwrap();
        assert_abs_diff_eq!(frame.w(), w.normalize(), epsilon = 1e-12);
        assert_abs_diff_eq!(frame.rotation_factor(), frame.world_from_frame().transpose(), epsilon = 1e-12);
        assert_abs_diff_eq!(frame.rotation_factor().determinant(), 1.0, epsilon = 1e-12);
    }

    #[test]
    fn closed_form_inverses_undo_their_matrices(pipeline in pipeline()) {
        let volume = pipeline.volume().unwrap();
        assert_abs_diff_eq!(volume.view_from_box() * volume.box_from_view(), DMat4::IDENTITY, epsilon = 1e-10);
        assert_abs_diff_eq!(pipeline.world_from_pixel() * pipeline.pixel_from_world(), DMat4::IDENTITY, epsilon = 1e-7);
    }

    #[test]
    fn projecting_undoes_unprojecting(pipeline in pipeline(), (pixel, depth) in pixel_and_depth()) {
        let point = pipeline.point_at_pixel(pixel, depth).unwrap();
        let trace = pipeline.trace(point);
        prop_assert_eq!(trace.verdict, Verdict::Visible);
        assert_abs_diff_eq!(trace.divided, pixel.extend(depth), epsilon = 1e-7);

        let ray = pipeline.ray_through_pixel(pixel).unwrap();
        let reached = ray.get_point(ray.origin.distance(point.as_vec3()));
        assert_abs_diff_eq!(reached, point.as_vec3(), epsilon = 1e-3);

        let mut projected = [Vec3::ZERO; 37];
        pipeline.project_points(&[point.as_vec3(); 37], &mut projected);
        let expected = Vec3::new(pixel.x as f32 + 0.5, 479.5 - pixel.y as f32, -trace.in_view.z as f32);
        prop_assert!(projected.iter().all(|result| result.abs_diff_eq(expected, 0.1)), "{projected:?} {expected}");
    }

    #[test]
    fn a_volume_is_recovered_from_any_multiple_of_its_matrix(volume in volume(), scale in prop_oneof![0.1..9.0, -9.0..-0.1]) {
        for convention in Convention::ALL {
            let found = ViewVolume::from_matrix(volume.clip_from_view_in(*convention) * scale, *convention).unwrap();
            assert_relative_eq!(found.clip_from_view_in(*convention), volume.clip_from_view_in(*convention), epsilon = 1e-7, max_relative = 1e-7);
            assert_relative_eq!(found.window(), volume.window(), epsilon = 1e-6);
            prop_assert_eq!(found.far().is_finite(), volume.far().is_finite());
        }
    }

    #[test]
    fn an_oblique_near_plane_changes_only_depth_and_clips_nothing_beyond_it(
        plain in pipeline(), tilt in point(), (pixel, depth) in pixel_and_depth(),
    ) {
        let volume = plain.volume().unwrap();
        let plane = tilt.with_z(-25.0).normalize().extend(-2.0);
        let oblique = vga_pipeline(plain.frame(), volume.with_slanted_near_plane(plane).unwrap());
        let point = plain.point_at_pixel(pixel, depth).unwrap();
        let trace = oblique.trace(point);
        assert_abs_diff_eq!(trace.divided.truncate(), pixel, epsilon = 1e-7);
        prop_assert_eq!(trace.verdict == Verdict::Visible, plane.dot(trace.in_view) > 0.0);
        assert_abs_diff_eq!(oblique.point_at_pixel(pixel, trace.divided.z).unwrap(), point, epsilon = 1e-5);
    }

    #[test]
    fn clipped_segments_keep_exactly_their_visible_points(pipeline in pipeline(), (pixel, depth) in pixel_and_depth(), end in point()) {
        let start = pipeline.point_at_pixel(pixel, depth).unwrap();
        let [from, to] = pipeline.clip_segments([[start, end]]).next().unwrap();
        assert_abs_diff_eq!(from, start, epsilon = 1e-9);
        prop_assert_eq!(pipeline.trace(from.lerp(to, 0.999)).verdict, Verdict::Visible);
        prop_assert!(to.distance(end) < 1e-9 || pipeline.trace(to.lerp(end, 0.001)).verdict != Verdict::Visible);
    }
}

#[test]
fn project_points_stops_at_the_end_of_the_shorter_slice() {
    let mut projected = [Vec3::NEG_ONE; 2];
    example_camera().project_points(&[Vec3::ZERO], &mut projected);
    assert_abs_diff_eq!(projected[0], Vec3::new(320.0, 240.0, 12.5), epsilon = 1e-3);
    assert_eq!(projected[1], Vec3::NEG_ONE);
    example_camera().project_points(&[2.0 * EYE.as_vec3(); 3], &mut projected);
    assert_abs_diff_eq!(projected[1].z, -12.5, epsilon = 1e-4);
}
