//! What a camera draws of an entity: the one answer that framing, `sight` and `wireframe` share.
//!
//! `survey` copies what decides it out of the world, and `part` answers for one camera.

mod depths;
mod finish;
mod part;
mod reasons;
#[cfg(feature = "gltf")]
mod scenes;
mod shape;
mod surroundings;
mod survey;

pub use reasons::Sight;
pub use shape::WireMeshError;

pub(crate) use depths::DrawnDepths;
pub(crate) use finish::Cover;
pub(crate) use part::{Drawn, DrawnWorld, Part, Posed, Switches};
pub(crate) use shape::Shape;
pub(crate) use surroundings::Output;
#[cfg(feature = "portals")]
pub(crate) use survey::DrawsSurfaces;
pub(crate) use survey::{Subscription, Survey, Surveyor, plugin};
