//! View volumes: P and M_orth, what bends them, and the way back from a matrix.

pub(super) mod clip_planes;
pub(super) mod convention;
pub(super) mod depth_span;
pub(super) mod factoring;
pub(super) mod flattening;
pub(super) mod framing;
pub(super) mod oblique;
pub(super) mod reading;
mod slant;
pub(super) mod teaching;
pub(super) mod volume;
pub(super) mod window;
