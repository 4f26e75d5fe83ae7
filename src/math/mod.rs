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

mod error;
mod frames;
mod geometry;
mod lenses;
mod lines;
mod nearly_equal;
mod pipeline;
mod pixels;
mod volumes;

pub use error::ViewingError;
pub use frames::frame::{Frame2, Frame3};
pub use frames::windowing::{Windowing2, Windowing3};
pub use lenses::calibration::Intrinsics;
pub use lenses::distortion::Distortion;
pub use lenses::lens::ThinLens;
pub use lines::{ViewLine, fraction_in_space, interpolate_in_perspective};
pub use pipeline::Pipeline;
pub use pixels::depth::DepthFormat;
pub use pixels::pixel_grid::PixelGrid;
pub use pixels::trace::{Trace, Verdict};
pub use volumes::clip_planes::ClipPlane;
pub use volumes::convention::Convention;
pub use volumes::framing::Subject;
pub use volumes::reading::MatrixReading;
pub use volumes::teaching::{flat_orthographic, flat_perspective, pseudodepth};
pub use volumes::volume::{ProjectionKind, ViewVolume};
pub use volumes::window::{Fit, ViewWindow};

pub(crate) use error::check;
pub(crate) use frames::screen::view_through_screen;
pub(crate) use geometry::bounds::{bounds_of, box_corners, box_edges, try_bounds_of};
#[allow(unused_imports, reason = "only portals use all of them")]
pub(crate) use geometry::polygon::{clip_polygon, polygon_edges, zero_crossings};
#[cfg(feature = "effects")]
pub(crate) use lenses::distortion_map::MAX_SLOPE;
pub(crate) use lenses::distortion_map::{DistortionMap, PinholeImage};
pub(crate) use nearly_equal::impl_nearly_equal;
pub(crate) use pixels::projector::Projector;
pub(crate) use volumes::clip_planes::{TriangleClipper, clip_segment};
pub(crate) use volumes::flattening::Flattening;
pub(crate) use volumes::framing::Framing;
pub(crate) use volumes::oblique::along_projectors;

use bevy::math::DMat4;

/// A matrix as a textbook writes it. glam stores columns.
fn from_rows(rows: [[f64; 4]; 4]) -> DMat4 {
    DMat4::from_cols_array_2d(&rows).transpose()
}
