//! Compares the crate with numbers that were worked out independently of it.

use super::*;
use crate::support::rows;
use approx::{assert_abs_diff_eq, assert_relative_eq};
use bevy::math::{DMat4, DVec2, dvec2, dvec4};

#[test]
fn the_camera_basis_and_view_matrix_have_the_worked_values() {
    let frame = example_camera().frame();
    assert_abs_diff_eq!(frame.u(), dvec3(0.8, 0.0, -0.6), epsilon = 1e-12);
    assert_abs_diff_eq!(frame.v(), dvec3(-0.36, 0.8, -0.48), epsilon = 1e-12);
    assert_abs_diff_eq!(frame.w(), dvec3(0.48, 0.6, 0.64), epsilon = 1e-12);
    assert_abs_diff_eq!(
        frame.frame_from_world().w_axis,
        dvec4(0.0, 0.0, -12.5, 1.0),
        epsilon = 1e-12
    );
    assert_abs_diff_eq!(
        frame.rotation_factor().row(1),
        dvec4(-0.36, 0.8, -0.48, 0.0),
        epsilon = 1e-12
    );
    assert_eq!(frame.translation_factor().w_axis, dvec4(-6.0, -7.5, -8.0, 1.0));
}

#[test]
fn a_traced_point_has_the_worked_coordinates_at_every_stage() {
    let trace = example_camera().trace(dvec3(1.0, 2.0, 3.0));
    assert_abs_diff_eq!(trace.in_view, dvec4(-1.0, -0.2, -8.9, 1.0), epsilon = 1e-6);
    assert_abs_diff_eq!(trace.in_box, dvec4(2.0, 0.4, 155.8, -8.9), epsilon = 1e-6);
    assert_abs_diff_eq!(trace.in_canonical, dvec4(2.0, 0.533333, 6.433333, -8.9), epsilon = 1e-6);
    assert_abs_diff_eq!(trace.in_pixels, dvec4(-2203.55, -2003.55, 6.433333, -8.9), epsilon = 1e-6);
    assert_abs_diff_eq!(trace.divided, dvec3(247.589888, 225.117978, -0.722846), epsilon = 1e-6);
    assert_eq!(trace.verdict, Verdict::Visible);
}

#[test]
fn the_model_view_matrix_applies_the_model_matrix_first() {
    let view_from_model =
        example_camera().view_from_model(DMat4::from_translation(dvec3(1.0, 2.0, 3.0)));
    assert_abs_diff_eq!(view_from_model.w_axis, dvec4(-1.0, -0.2, -8.9, 1.0), epsilon = 1e-12);
}

#[test]
fn a_distant_camera_fits_an_object_between_near_and_far() {
    let frame = Frame3::look_at(dvec3(0.0, 80.0, 120.0), DVec3::ZERO, DVec3::Y).unwrap();
    assert_abs_diff_eq!(frame.v(), dvec3(0.0, 0.832050, -0.554700), epsilon = 1e-6);
    assert_abs_diff_eq!(frame.w(), dvec3(0.0, 0.554700, 0.832050), epsilon = 1e-6);
    assert_abs_diff_eq!(frame.frame_from_world().w_axis.z, -144.222051, epsilon = 1e-6);

    let window = ViewWindow::new(-60.0, 60.0, -60.0, 60.0);
    let pipeline = vga_pipeline(frame, ViewVolume::frustum(window, 94.222, 194.222).unwrap());
    let depths = [50.0, -50.0].map(|reach| pipeline.trace(frame.w() * reach).divided.z);
    assert_abs_diff_eq!(depths[..], [1.0, -1.0][..], epsilon = 1e-5);
}

#[test]
fn a_2d_frame_converts_points_both_ways() {
    let frame = Frame2::new(dvec2(2.0, 2.0), DVec2::X, DVec2::NEG_Y).unwrap();
    assert_eq!(frame.world_from_frame().transform_point2(dvec2(-1.0, -1.0)), dvec2(1.0, 3.0));
    assert_eq!(frame.frame_from_world().transform_point2(dvec2(1.0, 3.0)), dvec2(-1.0, -1.0));
}

#[test]
fn the_windowing_transform_translates_scales_and_translates() {
    let map =
        Windowing2::new([dvec2(1.0, 2.0), dvec2(3.0, 6.0)], [dvec2(10.0, 0.0), dvec2(20.0, 2.0)])
            .unwrap();
    let moved = map.move_to_origin().transform_point2(dvec2(2.0, 6.0));
    let scaled = map.scale().transform_point2(moved);
    assert_eq!(
        [moved, scaled, map.move_to_target().transform_point2(scaled)],
        [dvec2(1.0, 4.0), dvec2(5.0, 2.0), dvec2(15.0, 2.0)]
    );
    assert_abs_diff_eq!(
        map.source_from_target().transform_point2(dvec2(15.0, 2.0)),
        dvec2(2.0, 6.0),
        epsilon = 1e-12
    );

    let map =
        Windowing3::new([DVec3::ZERO, dvec3(1.0, 2.0, 4.0)], [DVec3::ONE, DVec3::NEG_ONE]).unwrap();
    assert_eq!(map.target_from_source().transform_point3(DVec3::ONE), dvec3(-1.0, 0.0, 0.5));
}

#[test]
fn m_orth_maps_the_far_top_right_corner_to_that_of_the_canonical_volume() {
    let corner = example_volume().canonical_from_box().transform_point3(dvec3(1.0, 0.75, -20.0));
    assert_abs_diff_eq!(corner, dvec3(1.0, 1.0, -1.0), epsilon = 1e-12);
}

#[test]
fn projection_matrices_have_the_worked_values_in_four_conventions() {
    let window = ViewWindow::new(15.0, 20.0, 10.0, 12.0);
    let frustum = ViewVolume::frustum(window, 5.0, 15.0).unwrap();
    let with_depth = |a, b| {
        rows([[2.0, 0.0, 7.0, 0.0], [0.0, 5.0, 11.0, 0.0], [0.0, 0.0, a, b], [0.0, 0.0, -1.0, 0.0]])
    };
    for (convention, expected) in [
        (Convention::Lecture, with_depth(2.0, 15.0) * -1.0),
        (Convention::OpenGl, with_depth(-2.0, -15.0)),
        (Convention::Bevy, with_depth(0.5, 7.5)),
        (Convention::Direct3d, with_depth(-1.5, -7.5)),
    ] {
        assert_abs_diff_eq!(frustum.clip_from_view_in(convention), expected, epsilon = 1e-12);
        assert_abs_diff_eq!(
            ViewVolume::from_matrix(expected, convention).unwrap(),
            frustum,
            epsilon = 1e-12
        );
    }
    assert_abs_diff_eq!(
        ViewVolume::orthographic(window, 5.0, 15.0).unwrap().clip_from_view_in(Convention::OpenGl),
        rows([
            [0.4, 0.0, 0.0, -7.0],
            [0.0, 1.0, 0.0, -11.0],
            [0.0, 0.0, -0.2, -2.0],
            [0.0, 0.0, 0.0, 1.0]
        ]),
        epsilon = 1e-12
    );
}

#[test]
fn the_perspective_matrix_and_its_inverse_match_the_lectures() {
    let with_depth = |a, b| {
        rows([[-2.0, 0.0, 0.0, 0.0], [0.0, -2.0, 0.0, 0.0], [0.0, 0.0, a, b], [0.0, 0.0, 1.0, 0.0]])
    };
    assert_eq!(example_volume().box_from_view(), with_depth(-22.0, -40.0));
    let up_to_scale = rows([
        [-20.0, 0.0, 0.0, 0.0],
        [0.0, -20.0, 0.0, 0.0],
        [0.0, 0.0, 0.0, 40.0],
        [0.0, 0.0, -1.0, -22.0],
    ]);
    assert_abs_diff_eq!(example_volume().view_from_box() * 40.0, up_to_scale, epsilon = 1e-12);

    let [infinite, very_deep] = [f64::INFINITY, 1e12]
        .map(|far| ViewVolume::frustum(example_volume().window(), 2.0, far).unwrap());
    assert_eq!(infinite.box_from_view(), with_depth(-4.0, -4.0));
    assert_abs_diff_eq!(
        infinite.canonical_from_view(),
        very_deep.canonical_from_view(),
        epsilon = 1e-9
    );
}

#[test]
fn rounding_once_keeps_a_distant_far_plane() {
    let volume =
        ViewVolume::frustum(ViewWindow::new(-0.01, 0.01, -0.01, 0.01), 0.01, 100_000.0).unwrap();
    let matrix = vga_pipeline(Frame3::default(), volume).clip_from_view();
    assert_relative_eq!(matrix.w_axis.z / matrix.z_axis.z, 100_000.0, max_relative = 1e-6);
}

#[test]
fn depth_and_distance_convert_both_ways_with_a_finite_far_plane() {
    let pipeline = vga_pipeline(
        Frame3::default(),
        ViewVolume::frustum(example_volume().window(), 1.0, 10.0).unwrap(),
    );
    for (distance, depth) in [(1.0, 1.0), (2.0, 0.444444), (10.0, 0.0)] {
        assert_abs_diff_eq!(
            pipeline.depth_from_distance(distance, Convention::Bevy),
            depth,
            epsilon = 1e-6
        );
        assert_abs_diff_eq!(
            pipeline.distance_from_depth(depth, Convention::Bevy),
            distance,
            epsilon = 1e-5
        );
    }
}

#[test]
fn a_point_outside_the_volume_is_reported_with_the_plane_that_clips_it() {
    let pipeline = vga_pipeline(Frame3::default(), example_volume());
    for (point, verdict) in [
        (dvec3(1.0, 0.75, -2.0), Verdict::Visible),
        (dvec3(-10.0, -7.5, -20.0), Verdict::Visible),
        (dvec3(0.0, 0.0, 5.0), Verdict::BehindEye),
        (DVec3::ZERO, Verdict::Outside(ClipPlane::Near)),
        (dvec3(0.0, 0.0, -21.0), Verdict::Outside(ClipPlane::Far)),
        (dvec3(-2.1, 0.0, -4.0), Verdict::Outside(ClipPlane::Left)),
        (dvec3(2.1, 0.0, -4.0), Verdict::Outside(ClipPlane::Right)),
        (dvec3(0.0, -1.6, -4.0), Verdict::Outside(ClipPlane::Bottom)),
        (dvec3(0.0, 1.6, -4.0), Verdict::Outside(ClipPlane::Top)),
        (DVec3::NAN, Verdict::NotFinite),
    ] {
        assert_eq!(pipeline.trace(point).verdict, verdict, "{point}");
    }
    let reaching_behind = vga_pipeline(
        Frame3::default(),
        ViewVolume::orthographic(example_volume().window(), -5.0, 5.0).unwrap(),
    );
    let verdicts = [dvec3(0.0, 0.0, 4.0), dvec3(2.0, 0.0, 4.0), dvec3(0.0, 0.0, 6.0)]
        .map(|point| reaching_behind.trace(point).verdict);
    assert_eq!(
        verdicts,
        [Verdict::Visible, Verdict::Outside(ClipPlane::Right), Verdict::BehindEye]
    );
}

#[test]
fn the_stretch_of_a_cabinet_projection_has_the_worked_values() {
    let volume = ViewVolume::oblique(
        example_volume().window(),
        0.0,
        9.0,
        dvec3(-0.387298, -0.223607, 0.894427),
    )
    .unwrap();
    let expected = rows([
        [1.088525, 0.051110, 0.0, 0.0],
        [0.051110, 1.029508, 0.0, 0.0],
        [0.0, 0.0, 1.0, 0.0],
        [0.0, 0.0, 0.0, 1.0],
    ]);
    assert_abs_diff_eq!(volume.box_from_view(), expected, epsilon = 2e-6);
}

#[test]
fn looking_along_up_keeps_x_to_the_right() {
    for noise in [DVec3::ZERO, dvec3(1e-7, 0.0, 0.0), dvec3(-1e-7, 0.0, 1e-7)] {
        let [down, up] = [DVec3::NEG_Y, DVec3::Y]
            .map(|direction| Frame3::from_gaze(DVec3::ZERO, direction + noise, DVec3::Y).unwrap());
        assert_abs_diff_eq!(
            down,
            Frame3::new(DVec3::ZERO, DVec3::X, DVec3::NEG_Z, DVec3::Y).unwrap(),
            epsilon = 1e-6
        );
        assert_abs_diff_eq!(
            up,
            Frame3::new(DVec3::ZERO, DVec3::X, DVec3::Z, DVec3::NEG_Y).unwrap(),
            epsilon = 1e-6
        );
    }
}

#[test]
fn a_thin_lens_has_the_worked_image_distance_and_blur() {
    // 1/50 = 1/300 + 1/60. A point at 150 focuses at 75, so its blur is 15/75 of the aperture.
    let lens = ThinLens::new(50.0, 25.0, 300.0).unwrap();
    assert_abs_diff_eq!(lens.image_distance(300.0), 60.0, epsilon = 1e-9);
    let blurs = [300.0, 150.0, f64::INFINITY].map(|distance| lens.blur_diameter(distance));
    assert_abs_diff_eq!(blurs[..], [0.0, 5.0, 5.0][..], epsilon = 1e-9);
    assert_eq!(ThinLens::new(50.0, 0.0, 300.0).unwrap().blur_diameter(150.0), 0.0);
}

#[test]
fn constructor_errors_name_the_invalid_value() {
    let window = example_volume().window();
    let message = |result: Result<(), ViewingError>| result.unwrap_err().to_string();
    for (result, start) in [
        (ViewVolume::frustum(window, -0.5, 9.0).map(drop), "near is -0.5;"),
        (ViewVolume::frustum(window, 3.0, 2.0).map(drop), "far (2) is not beyond near (3);"),
        (ViewVolume::orthographic(window, 0.0, f64::INFINITY).map(drop), "far holds inf;"),
        (ViewVolume::oblique(window, 0.0, 1.0, DVec3::X).map(drop), "picture_normal's z is 0;"),
        (ViewWindow::from_fov_y(60.0, 1.0, 1.0).map(drop), "the field of view is 60 radians;"),
        (Frame3::from_w(DVec3::ZERO, DVec3::ZERO).map(drop), "w is the zero vector;"),
        (Frame2::new(DVec2::ZERO, DVec2::X, DVec2::X).map(drop), "the axes have determinant 0;"),
        (
            Windowing2::new([DVec2::ZERO, DVec2::X], [DVec2::ZERO, DVec2::ONE]).map(drop),
            "the source's sides are both 0;",
        ),
        (PixelGrid::new(UVec2::new(0, 7)).map(drop), "the viewport is 0 by 7 pixels;"),
        (ThinLens::new(2.0, 1.0, 1.0).map(drop), "focus_distance minus focal_length is -1;"),
        (pseudodepth(2.0, 2.0).map(drop), "far (2) is not beyond"),
        (flat_perspective(0.0).map(drop), "distance is 0;"),
    ] {
        assert!(message(result).starts_with(start), "{}", message(result));
    }
}

#[test]
fn the_error_for_an_invalid_matrix_names_the_wrong_element() {
    let good = example_volume().clip_from_view_in(Convention::OpenGl);
    let mut skewed = good;
    skewed.y_axis.x = 0.2;
    let shear = rows([
        [1.0, 0.0, -0.35, 0.0],
        [0.0, 1.0, -0.35, 0.0],
        [0.0, 0.0, -0.1, 0.0],
        [0.0, 0.0, 0.0, 1.0],
    ]);
    for (matrix, convention, element) in [
        (skewed, Convention::OpenGl, (1, 2)),
        (shear, Convention::OpenGl, (1, 3)),
        (DMat4::from_rotation_z(0.3), Convention::Bevy, (1, 2)),
        (good, Convention::Bevy, (3, 3)),
        (DMat4::ZERO, Convention::Bevy, (4, 4)),
    ] {
        let error = ViewVolume::from_matrix(matrix, convention).unwrap_err();
        assert!(
            matches!(error, ViewingError::NotAViewVolume { row, column, .. } if (row, column) == element),
            "{error}"
        );
    }
}
