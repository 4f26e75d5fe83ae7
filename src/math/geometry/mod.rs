//! Geometry that knows nothing about cameras: bounding boxes, matrices and polygon clipping.

pub(super) mod bounds;
pub(super) mod matrix;
pub(super) mod polygon;
