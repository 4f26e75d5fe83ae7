//! Some lecture slides misprint these formulas. Each test shows that the crate's form has a
//! property which the misprint lacks.

use super::{lines::through_pinhole, *};
use approx::{assert_abs_diff_eq, assert_abs_diff_ne};

#[test]
fn the_last_column_of_the_view_matrix_is_not_the_negated_eye() {
    let right = example_camera().view_from_world();
    let mut wrong = right;
    wrong.w_axis = (-EYE).extend(1.0);
    assert_abs_diff_eq!(right.transform_point3(EYE), DVec3::ZERO, epsilon = 1e-12);
    assert_abs_diff_ne!(wrong.transform_point3(EYE), DVec3::ZERO, epsilon = 1.0);
}

#[test]
fn the_perspective_matrix_acts_after_the_view_matrix() {
    let camera = example_camera();
    let (m_orth, p, m_cam) =
        (camera.canonical_from_box(), camera.box_from_view(), camera.view_from_world());
    let on_axis = EYE / 2.0;
    assert_abs_diff_eq!(
        (m_orth * p * m_cam).project_point3(on_axis).truncate().length(),
        0.0,
        epsilon = 1e-12
    );
    assert!((m_orth * m_cam * p).project_point3(on_axis).truncate().length() > 1.0);
}

#[test]
fn the_pseudodepth_coefficients_cannot_be_swapped() {
    let right = pseudodepth(2.0, 20.0).unwrap();
    let mut wrong = right;
    (wrong.z_axis.z, wrong.w_axis.z) = (right.w_axis.z, right.z_axis.z);
    for (z, depth) in [(2.0, -1.0), (20.0, 1.0)] {
        assert_abs_diff_eq!(right.project_point3(DVec3::Z * z).z, depth, epsilon = 1e-12);
        assert_abs_diff_ne!(wrong.project_point3(DVec3::Z * z).z, depth, epsilon = 1.0);
    }
}

#[test]
fn top_is_near_times_the_tangent_of_half_the_angle() {
    let fov = 60_f64.to_radians();
    let spanned = |top: f64| dvec3(0.0, top, -2.0).angle_between(dvec3(0.0, -top, -2.0));
    assert_abs_diff_eq!(
        spanned(ViewWindow::from_fov_y(fov, 1.0, 2.0).unwrap().top),
        fov,
        epsilon = 1e-12
    );
    assert_abs_diff_ne!(spanned(2.0 * fov.tan()), fov, epsilon = 1.0);
}

#[test]
fn the_equation_of_a_projected_line_subtracts_in_every_term() {
    let (p, v) = (dvec3(1.0, 2.0, -3.0), dvec3(2.0, -1.0, -5.0));
    let right = dvec3(p.z * v.y - v.z * p.y, p.x * v.z - v.x * p.z, 2.0 * (p.x * v.y - p.y * v.x));
    let wrong = dvec3(right.x, p.x * v.z + v.x * p.z, 2.0 * (p.x * v.y + p.y * v.x));
    assert_eq!(ViewLine::new(p, v).image(2.0), right);
    assert_abs_diff_eq!(right.dot(through_pinhole(p + v).extend(1.0)), 0.0, epsilon = 1e-12);
    assert_abs_diff_ne!(wrong.dot(through_pinhole(p + v).extend(1.0)), 0.0, epsilon = 1.0);
}
