//! Real cameras: the thin lens, and calibrations.

pub(super) mod calibration;
pub(super) mod lens;
