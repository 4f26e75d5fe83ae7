//! The simpler projections that courses meet before P. They are for comparison, not rendering.

use crate::math::{ViewingError, check, from_rows};
use bevy::math::DMat4;

/// The orthographic projection of view space onto the plane z = −`distance`. It keeps no depth.
///
/// # Errors
/// `distance` is not finite.
pub fn flat_orthographic(distance: f64) -> Result<DMat4, ViewingError> {
    Ok(from_rows([
        [1.0, 0.0, 0.0, 0.0],
        [0.0, 1.0, 0.0, 0.0],
        [0.0, 0.0, 0.0, -check::finite("distance", distance)?],
        [0.0, 0.0, 0.0, 1.0],
    ]))
}

/// The pinhole: the perspective projection of view space onto the plane z = −`distance`.
///
/// It has no depth and no inverse, is undefined at z = 0, and flips points behind the eye.
///
/// # Errors
/// `distance` is not a positive number.
pub fn flat_perspective(distance: f64) -> Result<DMat4, ViewingError> {
    Ok(from_rows([
        [1.0, 0.0, 0.0, 0.0],
        [0.0, 1.0, 0.0, 0.0],
        [0.0, 0.0, 1.0, 0.0],
        [0.0, 0.0, -1.0 / check::positive("distance", distance)?, 0.0],
    ]))
}

/// The perspective of courses whose z runs *along* the gaze. It projects onto z = `near`, and gives
/// pseudodepth −1 there and +1 at z = `far`, which may be infinite.
///
/// # Errors
/// `near` is not a positive number, or `far` is not beyond it.
pub fn pseudodepth(near: f64, far: f64) -> Result<DMat4, ViewingError> {
    let d = check::positive("near", near)?;
    if far.is_nan() || far <= near {
        return Err(ViewingError::FarNotBeyondNear { near, far });
    }
    // a = −(d + F)/(d(d − F)) and b = 2F/(d − F), divided through by F so that it may be infinite.
    let ratio = d / far;
    Ok(from_rows([
        [1.0, 0.0, 0.0, 0.0],
        [0.0, 1.0, 0.0, 0.0],
        [0.0, 0.0, (1.0 + ratio) / (d * (1.0 - ratio)), 2.0 / (ratio - 1.0)],
        [0.0, 0.0, 1.0 / d, 0.0],
    ]))
}
