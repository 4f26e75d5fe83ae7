//! View volumes, their projection matrix M_orth · P, and the way back from a matrix to its volume.

pub(super) mod clip_planes;
mod depth_range;
pub(super) mod dolly_zoom;
mod factoring;
pub(super) mod framing;
pub(super) mod oblique;
pub(super) mod off_axis;
pub(super) mod reading;
pub(super) mod simple_projections;
pub(super) mod volume;
pub(super) mod window;
