// The crate's front page is the README, which `build.rs` prepares for rustdoc.
#![cfg_attr(all(doc, not(doctest)), doc = include_str!(concat!(env!("OUT_DIR"), "/README.md")))]
#![cfg_attr(any(not(doc), doctest), doc = env!("CARGO_PKG_DESCRIPTION"))]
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

/// The manual, with one module for each page. These modules exist only in the documentation.
#[cfg(all(doc, not(doctest)))]
#[doc = include_str!(concat!(env!("OUT_DIR"), "/contents.md"))]
pub mod manual {
    include!(concat!(env!("OUT_DIR"), "/manual.rs"));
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
