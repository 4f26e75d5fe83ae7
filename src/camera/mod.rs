//! The components, and the systems that turn them into Bevy's camera.
//!
//! `components` holds what users write, `systems` derives from it, and `engine` holds the remedies
//! for what Bevy assumes about a projection.

mod capture;
mod components;
mod engine;
mod plugin;
mod sight;
mod state;
mod systems;

pub use capture::{Capture, WireframeCapture};
pub use components::*;
pub use engine::BuiltinStandIn;
#[cfg(feature = "effects")]
pub use engine::LensFocus;
pub use plugin::{ViewingPlugin, ViewingSystems};
pub use sight::{Sight, SightCheck};
#[cfg(feature = "inspector")]
pub(crate) use systems::read_camera;
