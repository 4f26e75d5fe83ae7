//! Remedies for what Bevy assumes about a projection. `docs/compatibility.md` lists the outcome.

mod distant_eye;
#[cfg(feature = "effects")]
mod focus;
#[cfg(feature = "effects")]
mod limits;
#[cfg(feature = "picking")]
mod picking;
mod projection;
mod stand_in;

#[cfg(feature = "effects")]
pub use focus::LensFocus;
pub(super) use projection::{DerivedProjection, frame_of, tile_of};
pub use stand_in::BuiltinStandIn;
pub(super) use stand_in::{StandInsPlaced, take_stand_in_out};

use bevy::prelude::*;

pub(super) fn remedies(app: &mut App) {
    app.add_plugins((distant_eye::plugin, stand_in::plugin));
    #[cfg(feature = "effects")]
    app.add_plugins((focus::plugin, limits::plugin));
    #[cfg(feature = "picking")]
    app.add_plugins(picking::plugin);
}
