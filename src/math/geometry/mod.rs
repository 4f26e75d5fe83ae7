//! Geometry that knows nothing about cameras: bounding boxes and polygon clipping.

pub(super) mod bounds;
pub(super) mod polygon;
