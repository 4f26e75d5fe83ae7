//! Oblique views as a look along the projectors followed by a stretch.
//!
//! The usual shear gives the same picture, but Bevy's light clusters and its view vector assume
//! that the projectors run along view z.

use bevy::math::{DMat4, DQuat, DVec2, DVec3};

/// Scales x and y by `factor` along the direction in which `picture_normal` leans.
pub(in crate::math) fn stretch(picture_normal: DVec3, factor: f64) -> DMat4 {
    let lean = picture_normal.truncate().normalize_or_zero();
    let column = |axis: DVec2| {
        let stretched = axis + (factor - 1.0) * lean * lean.dot(axis);
        stretched.extend(0.0).extend(0.0)
    };
    DMat4 { x_axis: column(DVec2::X), y_axis: column(DVec2::Y), ..DMat4::IDENTITY }
}

/// For a view that draws a unit of depth `ratio` long at `angle`: the turn from facing the picture
/// plane to looking along the projectors, and the plane's normal in the turned view space.
pub(crate) fn along_projectors(angle: f64, ratio: f64) -> (DQuat, DVec3) {
    let projector = (ratio * DVec2::from_angle(angle)).extend(1.0).normalize();
    // The shortest turn keeps the stretch symmetric, so that the picture is not rotated.
    let turn = DQuat::from_xyzw(-projector.y, projector.x, 0.0, 1.0 + projector.z).normalize();
    (turn, DVec3::new(-projector.x, -projector.y, projector.z))
}
