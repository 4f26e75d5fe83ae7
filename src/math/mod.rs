//! The mathematics of the viewing pipeline, as plain `f64` values and functions with no ECS.
//!
//! A [`Pipeline`] consists of a pose ([`Frame3`]), a [`ViewVolume`] and a viewport ([`PixelGrid`]).
//! Every matrix, plane and ray in the crate is derived from those three. Matrices act on column
//! vectors and are named `destination_from_source`.
//!
//! The notation is that of graphics lectures based on the chapter "Viewing" in Marschner and
//! Shirley, *Fundamentals of Computer Graphics*. Note that **M_cam is the view matrix** and
//! **M_view is the viewport matrix**. The projection matrix is M_orth · P.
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

// Each group of modules uses only the groups above it.
mod approx_eq;
mod geometry;

mod convention;

mod error;

mod frames;

mod volumes;

mod lenses;

mod pipeline;

mod lines;
mod pixels;

pub use convention::{Convention, ProjectionKind};
pub use error::ViewingError;
pub use frames::frame::{Frame2, Frame3};
pub use frames::pixel_grid::PixelGrid;
pub use frames::windowing::{Windowing2, Windowing3};
pub use lenses::distortion::Distortion;
pub use lenses::intrinsics::Intrinsics;
pub use lenses::thin_lens::ThinLens;
pub use lines::{ViewLine, fraction_in_space, interpolate_in_perspective};
pub use pipeline::Pipeline;
pub use pixels::depth::DepthFormat;
pub use pixels::trace::{Trace, Verdict};
pub use volumes::clip_planes::ClipPlane;
pub use volumes::framing::Subject;
pub use volumes::reading::MatrixReading;
pub use volumes::simple_projections::{flat_orthographic, flat_perspective, pseudodepth};
pub use volumes::volume::ViewVolume;
pub use volumes::window::{Fit, ViewWindow};

pub(crate) use approx_eq::impl_nearly_equal;
pub(crate) use error::check;
pub(crate) use geometry::bounds::{bounds_of, box_corners, box_edges, try_bounds_of};
#[allow(unused_imports, reason = "only portals and the inspector use all of them")]
pub(crate) use geometry::polygon::{clip_polygon, polygon_edges, zero_crossings};
pub(crate) use lenses::distortion_map::{DistortionMap, MAX_SLOPE, PinholeImage};
pub(crate) use pixels::projector::Projector;
pub(crate) use volumes::clip_planes::{TriangleClipper, clip_segment};
pub(crate) use volumes::dolly_zoom::DollyZoom;
pub(crate) use volumes::framing::Framing;
pub(crate) use volumes::oblique::along_projectors;
pub(crate) use volumes::off_axis::view_through_screen;

use geometry::matrix::from_rows;
