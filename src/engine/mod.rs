//! One file for each thing that Bevy assumes about a projection: its remedy, or its warning.
//! `docs/compatibility.md` lists the outcome.

mod distant_eye;
mod distant_lights;
#[cfg(feature = "effects")]
mod distant_measures;
mod empty_viewport;
#[cfg(feature = "effects")]
mod limits;
mod mirrored;
#[cfg(feature = "picking")]
mod picking;
mod stand_in;

pub use stand_in::BuiltinStandIn;

use crate::plugin::add_once;
use bevy::prelude::*;

pub(crate) fn plugin(app: &mut App) {
    add_once(app, distant_eye::plugin);
    add_once(app, distant_lights::plugin);
    #[cfg(feature = "effects")]
    add_once(app, distant_measures::plugin);
    add_once(app, empty_viewport::plugin);
    #[cfg(feature = "effects")]
    add_once(app, limits::plugin);
    add_once(app, mirrored::plugin);
    #[cfg(feature = "picking")]
    add_once(app, picking::plugin);
    add_once(app, stand_in::plugin);
}

/// Sets the render world up once every plugin is in, if there is one.
#[cfg(feature = "effects")]
pub(crate) fn in_renderer(app: &mut App, set_up: fn(&mut SubApp)) {
    struct InRenderer(fn(&mut SubApp));

    impl Plugin for InRenderer {
        fn build(&self, _: &mut App) {}

        fn finish(&self, app: &mut App) {
            app.get_sub_app_mut(bevy::render::RenderApp).map(self.0);
        }

        fn is_unique(&self) -> bool {
            false
        }
    }

    app.add_plugins(InRenderer(set_up));
}
