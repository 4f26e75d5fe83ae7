//! What a camera really draws of an entity. Framing, `sight` and `wireframe` share this answer.
//!
//! [`SceneSnapshot`] copies the facts that decide it out of the world, and [`Drawn`] combines them
//! for one camera.

mod asset_cache;
mod changes;
mod depths;
mod geometry;
mod lights_and_cameras;
mod material;
mod part;
mod reasons;
mod renderable;
#[cfg(feature = "gltf")]
mod scenes;
mod shape;
mod snapshot;
#[cfg(feature = "effects")]
mod standard_material;
mod visibility;

pub use reasons::Sight;
pub use shape::WireMeshError;

pub(crate) use depths::DrawnDepths;
pub(crate) use geometry::PosedMesh;
pub(crate) use lights_and_cameras::CameraOutput;
pub(crate) use material::{MaterialProperties, Opacity};
pub(crate) use part::{Drawn, DrawnWorld, Part};
#[allow(unused_imports, reason = "with some sets of features, no plugin uses it")]
pub(crate) use renderable::DrawnWithoutMaterial;
pub(crate) use shape::Shape;
pub(crate) use snapshot::{SceneSnapshot, SnapshotReader, Subscription, plugin};
pub(crate) use visibility::VisibilitySettings;
