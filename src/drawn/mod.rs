//! What a camera draws of an entity: the one answer that framing, `sight` and `wireframe` share.
//!
//! `snapshot` copies what decides it out of the world, and `part` answers for one camera.

mod depths;
mod material;
mod part;
mod reasons;
#[cfg(feature = "gltf")]
mod scenes;
mod shape;
mod snapshot;
mod surroundings;

pub use reasons::Sight;
pub use shape::WireMeshError;

pub(crate) use depths::DrawnDepths;
pub(crate) use material::Opacity;
pub(crate) use part::{Drawn, DrawnWorld, Part, Posed, VisibilitySettings};
pub(crate) use shape::Shape;
#[allow(unused_imports, reason = "with some sets of features, no plugin uses it")]
pub(crate) use snapshot::DrawnWithoutMaterial;
pub(crate) use snapshot::{SceneSnapshot, SnapshotReader, Subscription, plugin};
pub(crate) use surroundings::Output;
