//! The simpler projections that courses introduce before P. They are for comparison, not rendering.

use crate::math::{ViewingError, check, from_rows};
use bevy::math::DMat4;

/// Returns the orthographic projection of view space onto the plane z = −`distance`. It discards
/// depth.
///
/// # Errors
/// Returns an error if `distance` is not finite.
pub fn flat_orthographic(distance: f64) -> Result<DMat4, ViewingError> {
    Ok(from_rows([
        [1.0, 0.0, 0.0, 0.0],
        [0.0, 1.0, 0.0, 0.0],
        [0.0, 0.0, 0.0, -check::finite("distance", distance)?],
        [0.0, 0.0, 0.0, 1.0],
    ]))
}

/// Returns the pinhole projection of view space onto the plane z = −`distance`.
///
/// It discards depth and has no inverse. It is undefined at z = 0, and flips points behind the eye.
///
/// # Errors
/// Returns an error if `distance` is not a positive number.
#[doc(alias = "pinhole")]
pub fn flat_perspective(distance: f64) -> Result<DMat4, ViewingError> {
    Ok(from_rows([
        [1.0, 0.0, 0.0, 0.0],
        [0.0, 1.0, 0.0, 0.0],
        [0.0, 0.0, 1.0, 0.0],
        [0.0, 0.0, -1.0 / check::positive("distance", distance)?, 0.0],
    ]))
}

/// Returns the perspective matrix of courses in which the camera looks down +z.
///
/// It projects onto z = `near`. Pseudodepth is −1 there and +1 at z = `far`, which may be infinite.
///
/// # Errors
/// Returns an error if `near` is not a positive number, or `far` is not beyond it.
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
