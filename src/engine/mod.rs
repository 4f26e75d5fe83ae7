//! One file for each thing that Bevy assumes about a projection: its remedy, or its warning.
//! `docs/compatibility.md` lists the outcome.

#[cfg(feature = "effects")]
mod ambient_occlusion;
#[cfg(feature = "effects")]
mod decals;
mod distant_eye;
mod distant_lights;
#[cfg(feature = "effects")]
mod distant_measures;
mod empty_viewport;
#[cfg(feature = "effects")]
mod jitter;
#[cfg(feature = "effects")]
mod lens;
#[cfg(feature = "effects")]
mod lights_behind;
#[cfg(feature = "effects")]
mod limits;
mod mirrored;
#[cfg(feature = "effects")]
mod occlusion_culling;
#[cfg(feature = "picking")]
pub(crate) mod picking;
#[cfg(feature = "effects")]
pub(crate) mod renderer;
#[cfg(feature = "effects")]
mod skybox;
#[cfg(feature = "effects")]
mod slanted_box;
mod stand_in;
#[cfg(feature = "effects")]
mod stand_in_depth;
#[cfg(feature = "effects")]
mod thickness;
#[cfg(feature = "effects")]
mod unmirrored;

pub use stand_in::BuiltinStandIn;
#[cfg(feature = "portals")]
pub(crate) use {lens::canvas_size, unmirrored::flip_of};

use crate::plugin::add_once;
use bevy::prelude::*;

pub(crate) fn plugin(app: &mut App) {
    #[cfg(feature = "effects")]
    add_once(app, ambient_occlusion::plugin);
    #[cfg(feature = "effects")]
    add_once(app, decals::plugin);
    add_once(app, distant_eye::plugin);
    add_once(app, distant_lights::plugin);
    #[cfg(feature = "effects")]
    add_once(app, distant_measures::plugin);
    add_once(app, empty_viewport::plugin);
    #[cfg(feature = "effects")]
    add_once(app, jitter::plugin);
    #[cfg(feature = "effects")]
    add_once(app, lens::plugin);
    #[cfg(feature = "effects")]
    add_once(app, lights_behind::plugin);
    #[cfg(feature = "effects")]
    add_once(app, limits::plugin);
    add_once(app, mirrored::plugin);
    #[cfg(feature = "effects")]
    add_once(app, occlusion_culling::plugin);
    #[cfg(feature = "picking")]
    add_once(app, picking::plugin);
    #[cfg(feature = "effects")]
    add_once(app, skybox::plugin);
    #[cfg(feature = "effects")]
    add_once(app, slanted_box::plugin);
    add_once(app, stand_in::plugin);
    #[cfg(feature = "effects")]
    add_once(app, stand_in_depth::plugin);
    #[cfg(feature = "effects")]
    add_once(app, thickness::plugin);
    #[cfg(feature = "effects")]
    add_once(app, unmirrored::plugin);
}
