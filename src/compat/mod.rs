//! One file for each thing that Bevy assumes about a projection: its workaround, or its warning.
//! `docs/compatibility.md` lists the outcome.

#[cfg(feature = "effects")]
mod ambient_occlusion;
#[cfg(feature = "effects")]
mod decals;
mod empty_viewport;
mod eye_offset;
#[cfg(feature = "effects")]
mod eye_offset_distances;
mod eye_offset_lights;
#[cfg(feature = "effects")]
mod jitter;
#[cfg(feature = "effects")]
mod lights_behind_eye;
#[cfg(feature = "effects")]
mod limits;
mod mirrored_culling;
#[cfg(feature = "effects")]
mod mirrored_image;
mod missing_target;
#[cfg(feature = "effects")]
mod oblique_near_plane;
#[cfg(feature = "effects")]
mod occlusion_culling;
#[cfg(feature = "picking")]
pub(crate) mod picking;
#[cfg(feature = "effects")]
mod skybox;
mod stand_in;
#[cfg(feature = "effects")]
mod stand_in_depth;
#[cfg(feature = "effects")]
mod thickness;

#[cfg(feature = "portals")]
pub(crate) use eye_offset_lights::CascadeShift;
#[cfg(feature = "portals")]
pub(crate) use mirrored_image::flip_of;
pub use stand_in::BuiltinStandIn;

use crate::camera::add_once;
use bevy::prelude::*;

pub(crate) fn plugin(app: &mut App) {
    #[cfg(feature = "effects")]
    add_once(app, ambient_occlusion::plugin);
    #[cfg(feature = "effects")]
    add_once(app, decals::plugin);
    add_once(app, eye_offset::plugin);
    add_once(app, eye_offset_lights::plugin);
    #[cfg(feature = "effects")]
    add_once(app, eye_offset_distances::plugin);
    add_once(app, empty_viewport::plugin);
    #[cfg(feature = "effects")]
    add_once(app, jitter::plugin);
    #[cfg(feature = "effects")]
    add_once(app, lights_behind_eye::plugin);
    #[cfg(feature = "effects")]
    add_once(app, limits::plugin);
    add_once(app, mirrored_culling::plugin);
    add_once(app, missing_target::plugin);
    #[cfg(feature = "effects")]
    add_once(app, occlusion_culling::plugin);
    #[cfg(feature = "picking")]
    add_once(app, picking::plugin);
    #[cfg(feature = "effects")]
    add_once(app, skybox::plugin);
    #[cfg(feature = "effects")]
    add_once(app, oblique_near_plane::plugin);
    add_once(app, stand_in::plugin);
    #[cfg(feature = "effects")]
    add_once(app, stand_in_depth::plugin);
    #[cfg(feature = "effects")]
    add_once(app, thickness::plugin);
    // Last, because it takes the mirrors out of the view that the others have made.
    #[cfg(feature = "effects")]
    add_once(app, mirrored_image::plugin);
}
