use super::{InspectorContext, ViewingInspector, backend, window::PanelWindow};
use crate::{ViewingPlugin, gizmos::ViewingGizmosPlugin};
use bevy::{prelude::*, render::RenderPlugin};
use bevy_egui::EguiGlobalSettings;

/// Adds the inspector: a panel that shows and edits any camera. F2 shows and hides it.
///
/// It can be added before or after any other plugin, and it spawns no camera. It also adds
/// [`ViewingPlugin`] and [`ViewingGizmosPlugin`]. If the app has no `EguiPlugin` once all plugins
/// are built, it adds one, so that the app can draw in `EguiPrimaryContextPass`.
///
/// ```no_run
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// App::new().add_plugins((DefaultPlugins, ViewingInspectorPlugin::default())).run();
/// ```
#[derive(Clone, Debug, Default)]
pub struct ViewingInspectorPlugin(ViewingInspector);

impl ViewingInspectorPlugin {
    /// Starts with the panel hidden.
    #[must_use]
    pub fn hidden(mut self) -> Self {
        self.0.visible = false;
        self
    }

    /// Shows and hides the panel with another key, or with none.
    #[must_use]
    pub fn with_toggle_key(mut self, key: Option<KeyCode>) -> Self {
        self.0.toggle_key = key;
        self
    }
}

impl Plugin for ViewingInspectorPlugin {
    fn build(&self, app: &mut App) {
        app.add_plugins((ViewingPlugin, ViewingGizmosPlugin))
            .insert_resource(self.0.clone())
            .init_resource::<InspectorContext>()
            .init_resource::<EguiGlobalSettings>();
        add_backend_once(app);
    }

    fn finish(&self, app: &mut App) {
        if add_backend_once(app) {
            backend::add_egui_if_missing(app);
        } else {
            warn!("The camera inspector has no renderer to draw with; add DefaultPlugins.");
        }
    }

    fn cleanup(&self, app: &mut App) {
        backend::finish_egui(app);
    }
}

/// Returns whether there is a renderer yet.
fn add_backend_once(app: &mut App) -> bool {
    let has_renderer = app.is_plugin_added::<RenderPlugin>();
    if has_renderer && !app.world().contains_resource::<PanelWindow>() {
        backend::plugin(app);
    }
    has_renderer
}
