//! What a camera draws.

mod bounds;
mod depths;

pub(crate) use bounds::MeshBounds;
pub(crate) use depths::DrawnDepths;
