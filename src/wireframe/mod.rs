//! Line drawings with hidden-line removal, computed on the CPU and exported as SVG.
//!
//! Each edge is transformed, clipped and divided by w, as in the lectures' wireframe algorithm.
//! [`Wireframe`] draws meshes that you give it, and [`WireframeCapture`](crate::WireframeCapture)
//! draws those of the world.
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

mod adjacency;
mod bvh;
pub(crate) mod capture;
mod drawing;
mod faces;
mod intervals;
mod line;
mod mesh;
mod paper;
mod projection;
mod scene;
mod strokes;
mod weld;

pub use crate::drawn::WireMeshError;
pub use drawing::Drawing;
pub use line::Line;
pub use mesh::WireMesh;
pub use paper::{Paper, PaperError};
pub use scene::{Wireframe, WireframeMode};
