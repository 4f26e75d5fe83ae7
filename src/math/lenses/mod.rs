//! Real cameras: the thin lens, and calibrations.

pub(super) mod bending;
pub(super) mod calibration;
pub(super) mod distortion;
pub(super) mod lens;
