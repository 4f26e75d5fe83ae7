//! M_view, and points on their way to a pixel and back.

pub(super) mod batch;
pub(super) mod depth;
pub(super) mod pixel_grid;
pub(super) mod projector;
pub(super) mod trace;
