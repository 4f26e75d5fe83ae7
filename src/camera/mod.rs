//! The core: three components become `Transform`, `Projection` and the four matrices.
//!
//! | File | Makes |
//! |---|---|
//! | `look_at` | the pose, and so the view matrix M_cam |
//! | `frustum`, `ortho` | the view volume, and so the projection matrices P and M_orth |
//! | `viewport` | the pixel grid, and so the viewport matrix M_view |
//! | `pipeline` | their product, for Bevy and for the app |
//!
//! It names no capability. Those join in through `steps`, and refine the values in a `Draft`.

mod errors;
mod foreign;
mod frustum;
mod hierarchy;
mod look_at;
mod moves;
mod ordering;
mod ortho;
mod ownership;
mod pipeline;
mod projection;
mod steps;
mod transform;
mod viewport;

pub use errors::InvalidCamera;
pub use frustum::FrustumProjection;
pub use look_at::LookAtCamera;
pub use ortho::OrthoVolume;
pub use pipeline::ViewingPipeline;
pub use steps::ViewingSystems;

#[cfg(feature = "portals")]
pub(crate) use errors::Role;
pub(crate) use errors::{ErrorLog, Record, forget_error};
#[cfg(feature = "inspector")]
pub(crate) use foreign::read_camera;
#[cfg(feature = "portals")]
pub(crate) use foreign::read_foreign;
pub(crate) use hierarchy::Hierarchy;
#[cfg(feature = "effects")]
pub(crate) use ordering::OrderRules;
pub(crate) use ordering::OrderSets;
pub(crate) use ownership::{FormerProjection, VolumeInput};
#[cfg(feature = "portals")]
pub(crate) use projection::half_space;
#[cfg(feature = "effects")]
pub(crate) use projection::tile_of;
pub(crate) use steps::{AddStep, Draft, Refined, Repeated, Step};
pub(crate) use transform::frame_of;
pub(crate) use viewport::TargetSizes;

use bevy::prelude::*;

pub(crate) fn plugin(app: &mut App) {
    app.register_type::<LookAtCamera>()
        .register_type::<FrustumProjection>()
        .register_type::<OrthoVolume>()
        .register_type::<ViewingPipeline>()
        .register_type::<FormerProjection>()
        .add_plugins((steps::plugin, look_at::plugin, transform::plugin, pipeline::plugin))
        .add_plugins(errors::plugin)
        .add_observer(ownership::keep_inserted_projection);
}

/// Bevy knows a plugin by its name. A test leaves a workaround out by adding an empty one of that name.
pub(crate) fn add_once<P: Plugin>(app: &mut App, plugin: P) {
    if !app.is_plugin_added::<P>() {
        app.add_plugins(plugin);
    }
}
