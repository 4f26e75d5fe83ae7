//! Explains why a camera does or does not show an entity, by culling and rasterising it on the CPU.

#[cfg(feature = "inspector")]
mod candidates;
mod culling;
mod lighting;
mod occlusion;
mod query;
mod triangles;
mod view;

pub use query::SightCheck;
#[cfg(feature = "inspector")]
pub(crate) use query::SightQuery;
