//! Compares the formulas for lines and the simple projections with points that are projected one at
//! a time.

use super::{properties::point, *};
use crate::support::seeded;
use approx::{assert_abs_diff_eq, assert_relative_eq};
use bevy::math::{DVec2, dvec2};
use proptest::prelude::*;

pub fn through_pinhole(point: DVec3) -> DVec2 {
    point.truncate() * -2.0 / point.z
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn projected_points_lie_on_the_line_image_and_approach_the_vanishing_point(p in point(), v in point(), s in 0.0..3.0) {
        let line = ViewLine::new(p.with_z(-1.0 - p.z.abs()), v.with_z(-1.0 - v.z.abs()));
        let image_at = |s: f64| through_pinhole(line.point + line.direction * s);
        assert_abs_diff_eq!(line.image(2.0).normalize().dot(image_at(s).extend(1.0)), 0.0, epsilon = 1e-9);
        assert_relative_eq!(line.image_velocity(2.0, s).unwrap(), (image_at(s + 1e-6) - image_at(s - 1e-6)) / 2e-6, epsilon = 1e-5, max_relative = 1e-5);
        assert_abs_diff_eq!(line.vanishing_point(2.0).unwrap(), image_at(1e12), epsilon = 1e-6);
    }

    #[test]
    fn interpolation_is_perspective_correct(a in point(), b in point(), fraction in 0.0..1.0) {
        let ends = [a, b].map(|end| end.with_z(-1.0 - end.z.abs()));
        let (w, on_screen) = (ends.map(|end| -end.z), through_pinhole(ends[0]).lerp(through_pinhole(ends[1]), fraction));
        assert_abs_diff_eq!(through_pinhole(ends[0].lerp(ends[1], fraction_in_space(fraction, w))), on_screen, epsilon = 1e-9);
        assert_abs_diff_eq!(through_pinhole(interpolate_in_perspective(ends, w, fraction)), on_screen, epsilon = 1e-9);
    }
}

#[test]
fn a_line_parallel_to_the_image_plane_has_no_vanishing_point() {
    assert_eq!(ViewLine::new(DVec3::NEG_Z, DVec3::X).vanishing_point(1.0), None);
    assert_eq!(ViewLine::new(DVec3::ONE, DVec3::NEG_Z).image_velocity(1.0, 1.0), None);
}

#[test]
fn horizontal_lines_vanish_on_the_horizon() {
    // Pitched down by atan(1/4): the horizon is 0.5 above the middle of a window 0.75 high.
    let camera = vga_pipeline(
        Frame3::from_gaze(EYE, dvec3(0.0, -1.0, -4.0), DVec3::Y).unwrap(),
        example_volume(),
    );
    let [first, second] = camera.horizon(DVec3::Y).unwrap();
    assert_abs_diff_eq!(dvec2(first.y, second.y), DVec2::splat(399.5), epsilon = 1e-6);
    assert_abs_diff_eq!((first.x - second.x).abs(), 640.0, epsilon = 1e-6);
    assert_abs_diff_eq!(
        camera.vanishing_point(DVec3::Z).unwrap(),
        dvec2(319.5, 399.5),
        epsilon = 1e-6
    );
    assert_eq!((camera.vanishing_point(DVec3::X), camera.vanishing_axes()), (None, 2));

    assert_eq!(example_camera().horizon(DVec3::Y), None);
    let parallel = vga_pipeline(
        Frame3::default(),
        ViewVolume::orthographic(example_volume().window(), 0.0, 9.0).unwrap(),
    );
    assert_eq!((parallel.horizon(DVec3::Y), parallel.vanishing_axes()), (None, 0));
}

#[test]
fn the_flat_projections_land_on_their_plane() {
    let point = dvec3(3.0, -6.0, -12.0);
    assert_eq!(flat_orthographic(4.0).unwrap().project_point3(point), dvec3(3.0, -6.0, -4.0));
    let pinhole = flat_perspective(4.0).unwrap();
    assert_abs_diff_eq!(pinhole.project_point3(point), dvec3(1.0, -2.0, -4.0), epsilon = 1e-12);
    assert_abs_diff_eq!(
        pinhole.project_point3(point.with_z(12.0)),
        dvec3(-1.0, 2.0, -4.0),
        epsilon = 1e-12
    );
    assert_eq!(pinhole.determinant(), 0.0);
}

#[test]
fn depth_resolution_is_the_step_to_the_next_stored_value() {
    let (near, far, distance) = (2.0, 20.0, 11.3);
    let camera = example_camera();
    // The textbook's estimate for a fixed-point buffer.
    let classic =
        |bits: i32| distance * distance * (far - near) / (far * near * (2_f64.powi(bits) - 1.0));
    for convention in Convention::ALL {
        assert_relative_eq!(
            camera.depth_resolution(distance, *convention, DepthFormat::Unorm24),
            classic(24),
            max_relative = 1e-9
        );
        assert_relative_eq!(
            camera.depth_resolution(distance, *convention, DepthFormat::Unorm16),
            classic(16),
            max_relative = 1e-9
        );
    }
    let reversed = (near * (far - distance) / (distance * (far - near))) as f32;
    for (convention, stored) in
        [(Convention::Bevy, reversed), (Convention::Direct3d, 1.0 - reversed)]
    {
        let [here, next] = [stored, stored.next_up()]
            .map(|depth| camera.distance_from_depth(depth.into(), convention));
        assert_relative_eq!(
            camera.depth_resolution(distance, convention, DepthFormat::Float32),
            (here - next).abs(),
            max_relative = 1e-4
        );
    }
}

#[test]
fn a_horizon_on_the_edge_of_the_image_is_found() {
    let grid = PixelGrid::new(UVec2::new(640, 480)).unwrap();
    for yaw in [0.0, 0.7, 2.0] {
        let rotation = bevy::math::Mat3::from_rotation_y(yaw).as_dmat3();
        let level = Frame3::new(DVec3::Y, rotation.x_axis, rotation.y_axis + 1e-8, rotation.z_axis)
            .unwrap();
        for (bottom, top, height) in
            [(-2.0, 0.0, Some(479.5)), (0.0, 2.0, Some(-0.5)), (-2.0, -0.01, None)]
        {
            let volume = ViewVolume::frustum(ViewWindow::new(-1.0, 1.0, bottom, top), 1.0, 9.0);
            let ends = Pipeline::new(level, volume.unwrap(), grid).horizon(DVec3::Y);
            let found = ends.map(|[a, b]| [a.y, b.y, (a.x - b.x).abs()]);
            assert_eq!(found, height.map(|height| [height, height, 640.0]));
        }
    }
}
