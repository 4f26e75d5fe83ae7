//! Real cameras: the thin lens, and calibrations.

pub(super) mod calibration;
pub(super) mod distortion;
pub(super) mod distortion_map;
pub(super) mod lens;
