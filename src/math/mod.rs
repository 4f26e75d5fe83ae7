//! The viewing pipeline as plain `f64` values and functions, with no ECS.
//!
//! A [`Pipeline`] is a pose ([`Frame3`]), a [`ViewVolume`] and a [`PixelGrid`]. Every matrix, plane
//! and ray of the crate is derived from those three. Matrices act on column vectors and are named
//! `destination_from_source`.
//!
//! ```
//! use bevy::math::{DVec3, UVec2};
//! use bevy_viewing::math::*;
//!
//! let eye = DVec3::new(6.0, 7.5, 8.0);
//! let pipeline = Pipeline::new(
//!     Frame3::look_at(eye, DVec3::ZERO, DVec3::Y)?,
//!     ViewVolume::frustum(ViewWindow::new(-1.0, 1.0, -0.75, 0.75), 2.0, 20.0)?,
//!     PixelGrid::new(UVec2::new(640, 480))?,
//! );
//! let trace = pipeline.trace(DVec3::new(1.0, 2.0, 3.0));
//! assert_eq!(trace.verdict, Verdict::Visible);
//! assert_eq!(trace.divided.x.round(), 248.0);
//! # Ok::<(), ViewingError>(())
//! ```

mod batch;
mod calibration;
mod clip_planes;
mod convention;
mod depth;
mod error;
mod factoring;
mod flattening;
mod frame;
mod framing;
mod lens;
mod lines;
mod nearly_equal;
mod oblique;
mod pipeline;
mod pixel_grid;
mod screen;
mod slant;
mod teaching;
mod trace;
mod volume;
mod window;
mod windowing;

pub use calibration::Intrinsics;
pub use clip_planes::ClipPlane;
pub use convention::Convention;
pub use depth::DepthFormat;
pub use error::ViewingError;
pub use frame::{Frame2, Frame3};
pub use framing::Subject;
pub use lens::ThinLens;
pub use lines::{ViewLine, fraction_in_space, interpolate_in_perspective};
pub use pipeline::Pipeline;
pub use pixel_grid::PixelGrid;
pub use teaching::{flat_orthographic, flat_perspective, pseudodepth};
pub use trace::{Trace, Verdict};
pub use volume::{ProjectionKind, ViewVolume};
pub use window::{Fit, ViewWindow};
pub use windowing::{Windowing2, Windowing3};

pub(crate) use clip_planes::clip_segment;
pub(crate) use error::check;
pub(crate) use flattening::Flattening;
pub(crate) use framing::{Framing, box_corners};
pub(crate) use nearly_equal::impl_nearly_equal;
pub(crate) use oblique::along_projectors;
pub(crate) use screen::view_through_screen;

use bevy::math::DMat4;

/// A matrix as a textbook writes it. glam stores columns.
fn from_rows(rows: [[f64; 4]; 4]) -> DMat4 {
    DMat4::from_cols_array_2d(&rows).transpose()
}
