//! The lectures' drawing algorithm on the CPU: multiply, clip, divide, draw.
//!
//! ```
//! use bevy::{math::DMat4, prelude::*};
//! use bevy_viewing::{math::Pipeline, wireframe::*};
//!
//! let cube = WireMesh::new(&Cuboid::default().into())?;
//! let world_from_model = DMat4::from_translation([1.0, -1.0, -5.0].into());
//! // In a system, pass the camera's `&ViewingPipeline`.
//! let drawing = Wireframe::new()
//!     .add_mesh(&cube, world_from_model)
//!     .draw(&Pipeline::default(), WireframeMode::HiddenLinesRemoved);
//! assert_eq!(drawing.lines().len(), 9);
//! assert!(drawing.to_svg("A cube").starts_with("<svg"));
//! # Ok::<(), WireMeshError>(())
//! ```

pub(crate) mod capture;
mod drawing;
mod edges;
mod facets;
mod mesh;
mod paper;
mod scene;
mod sketch;
mod stretches;
mod strokes;
mod tree;
mod weld;

pub use crate::drawn::WireMeshError;
pub use drawing::{Drawing, Line};
pub use mesh::WireMesh;
pub use paper::{Paper, PaperError};
pub use scene::{Wireframe, WireframeMode};
