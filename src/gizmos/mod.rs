//! Draws a camera's view volume, axes and vanishing points in the world, with Bevy's gizmos.

mod draw;
pub mod palette;
mod settings;

pub use settings::{ViewingGizmoGroup, ViewingGizmos};

use crate::camera::ViewingSystems;
use bevy::{gizmos::GizmoPlugin, prelude::*};

/// Draws the [`ViewingGizmos`] of each camera.
///
/// The inspector adds this plugin, and adding it again is harmless. It does nothing in an app that
/// does not have Bevy's gizmos.
///
/// ```no_run
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// App::new().add_plugins((DefaultPlugins, ViewingPlugin, ViewingGizmosPlugin)).run();
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct ViewingGizmosPlugin;

impl Plugin for ViewingGizmosPlugin {
    fn build(&self, app: &mut App) {
        app.register_type::<ViewingGizmos>();
        self.finish(app);
    }

    /// Tries again, because Bevy's `GizmoPlugin` may have been added after this plugin.
    fn finish(&self, app: &mut App) {
        if app.is_plugin_added::<GizmoPlugin>() && !app.is_plugin_added::<DrawPlugin>() {
            app.add_plugins(DrawPlugin);
        }
    }

    /// An app may add this plugin whether or not the inspector has added it.
    fn is_unique(&self) -> bool {
        false
    }
}

struct DrawPlugin;

impl Plugin for DrawPlugin {
    fn build(&self, app: &mut App) {
        app.init_gizmo_group::<ViewingGizmoGroup>().add_systems(
            PostUpdate,
            draw::draw_cameras
                .run_if(any_with_component::<ViewingGizmos>)
                .after(ViewingSystems::Projection),
        );
    }
}
