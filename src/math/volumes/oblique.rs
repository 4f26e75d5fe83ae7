//! Oblique projections, built as a view along the projection lines followed by a stretch.
//!
//! The usual shear gives the same image, but Bevy's light clusters and view vector assume that the
//! projection lines run along the z axis of view space.

use bevy::math::{DMat4, DQuat, DVec2, DVec3};

/// Returns the matrix that scales x and y by `factor` in the direction in which the image plane
/// tilts.
pub(in crate::math) fn stretch(plane_normal: DVec3, factor: f64) -> DMat4 {
    let tilt = plane_normal.truncate().normalize_or_zero();
    let column = |axis: DVec2| {
        let stretched = axis + (factor - 1.0) * tilt * tilt.dot(axis);
        stretched.extend(0.0).extend(0.0)
    };
    DMat4 { x_axis: column(DVec2::X), y_axis: column(DVec2::Y), ..DMat4::IDENTITY }
}

/// Builds the oblique projection that draws a unit of depth `ratio` long in the direction `angle`.
///
/// Returns the rotation from facing the image plane to looking along the projection lines, and the
/// image plane's normal in the rotated view space.
pub(crate) fn along_projectors(angle: f64, ratio: f64) -> (DQuat, DVec3) {
    let projector = (ratio * DVec2::from_angle(angle)).extend(1.0).normalize();
    // The shortest rotation keeps the stretch symmetric, so that the image is not rotated.
    let rotation = DQuat::from_xyzw(-projector.y, projector.x, 0.0, 1.0 + projector.z).normalize();
    (rotation, DVec3::new(-projector.x, -projector.y, projector.z))
}
