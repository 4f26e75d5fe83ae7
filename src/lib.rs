//! Cameras for Bevy, built from the matrices of the graphics lectures: M_view · M_orth · P · M_cam.
//!
//! Add [`ViewingPlugin`]. [`LookAtCamera`] then drives a camera's `Transform`, and
//! [`FrustumProjection`] or [`OrthoVolume`] replaces its `Projection`. [`ViewingPipeline`] holds
//! every matrix that it renders with. Each of them works without the others.
//!
//! ```no_run
//! use bevy::prelude::*;
//! use bevy_viewing::prelude::*;
//!
//! App::new()
//!     .add_plugins((DefaultPlugins, ViewingPlugin))
//!     .add_systems(Startup, |mut commands: Commands| {
//!         commands.spawn((
//!             Camera3d::default(),
//!             LookAtCamera::new(Vec3::new(6.0, 7.5, 8.0), Vec3::ZERO),
//!             FrustumProjection::from_fov_y(45_f32.to_radians(), 0.1, 100.0),
//!         ));
//!     })
//!     .run();
//! ```
//!
//! Angles are radians, and `near` and `far` are distances. Bad values never panic: the camera keeps
//! its last good view and carries an [`InvalidCamera`].
//!
//! # Features
//!
//! All but `calibration` are on by default. Without them the crate needs no renderer, window or egui.
//!
//! | Feature | Adds |
//! |---|---|
//! | `calibration` | `Calibration`: the files of OpenCV, ROS, Kalibr, COLMAP, NeRF and splatting |
//! | `effects` | `LensFocus`, rendering through a `CalibratedLens`, and the remedies and warnings for Bevy's render effects under mirrored and parallel projections |
//! | `gizmos` | `ViewingGizmos`: the volume, axes and vanishing points, drawn in the world |
//! | `gltf` | `ViewingGltfPlugin`: glTF cameras as the specification describes them |
//! | `inspector` | `ViewingInspectorPlugin`: the egui panel |
//! | `picking` | Mesh picking ignores what the far plane clips |
//! | `portals` | `PortalsPlugin`: mirrors and portals; it brings `effects` |
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "calibration")]
pub mod calibration;
mod camera;
mod compat;
mod drawn;
#[cfg(feature = "gizmos")]
pub mod gizmos;
#[cfg(feature = "gltf")]
mod gltf;
#[cfg(feature = "inspector")]
pub mod inspector;
mod lens;
pub mod math;
mod plugin;
#[cfg(feature = "portals")]
pub mod portals;
#[cfg(feature = "effects")]
mod render;
mod rigs;
mod sight;
mod version;
pub mod wireframe;

pub use camera::*;
pub use compat::BuiltinStandIn;
pub use drawn::Sight;
#[cfg(feature = "gltf")]
pub use gltf::ViewingGltfPlugin;
pub use lens::CalibratedLens;
pub use plugin::ViewingPlugin;
pub use rigs::*;
pub use sight::SightCheck;
pub use wireframe::capture::{Capture, WireframeCapture};

/// The plugins, the components, and the values that their constructors take.
pub mod prelude {
    #[cfg(feature = "effects")]
    pub use crate::LensFocus;
    #[cfg(feature = "gizmos")]
    pub use crate::gizmos::{ViewingGizmos, ViewingGizmosPlugin};
    #[cfg(feature = "gltf")]
    pub use crate::gltf::ViewingGltfPlugin;
    #[cfg(feature = "inspector")]
    pub use crate::inspector::{ViewingInspector, ViewingInspectorPlugin};
    pub use crate::math::{Convention, Fit, Intrinsics, Subject, Verdict, ViewingError};
    pub use crate::{
        BuiltinStandIn, FrameEntity, FrustumProjection, InvalidCamera, LookAtCamera, LookAtEntity,
        OrthoVolume, ParallelBlend, ParallelView, PerspectiveView, ScreenWindow, Sight, SightCheck,
        SlantedNearPlane, StereoPair, UnscaledView, ViewingPipeline, ViewingPlugin, ViewingSystems,
        WireframeCapture,
    };
}

/// Runs the code in the README and the manual, where the features that a page uses are enabled.
#[cfg(doctest)]
mod manual_tests {
    #[cfg(feature = "inspector")]
    #[doc = include_str!("../README.md")]
    mod readme {}
    #[doc = include_str!("../docs/getting-started.md")]
    mod getting_started {}
    #[cfg(feature = "effects")]
    #[doc = include_str!("../docs/projections.md")]
    mod projections {}
    #[doc = include_str!("../docs/motion.md")]
    mod motion {}
    #[cfg(feature = "portals")]
    #[doc = include_str!("../docs/mirrors.md")]
    mod mirrors {}
    #[cfg(feature = "calibration")]
    #[doc = include_str!("../docs/other-tools.md")]
    mod other_tools {}
    #[doc = include_str!("../docs/line-drawings.md")]
    mod line_drawings {}
    #[cfg(feature = "inspector")]
    #[doc = include_str!("../docs/inspector.md")]
    mod inspector {}
    #[doc = include_str!("../docs/troubleshooting.md")]
    mod troubleshooting {}
    #[doc = include_str!("../docs/extending.md")]
    mod extending {}
    #[doc = include_str!("../docs/pipeline.md")]
    mod pipeline {}
    #[doc = include_str!("../docs/compatibility.md")]
    mod compatibility {}
    #[doc = include_str!("../docs/architecture.md")]
    mod architecture {}
}
