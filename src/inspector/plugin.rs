use super::{
    ViewingInspector, feed::feed_panel, input_guard::guard_input, projector::show_projector,
};
use crate::{
    camera::{ViewingPlugin, ViewingSystems},
    gizmos::ViewingGizmosPlugin,
};
use bevy::{
    camera::RenderTarget, input::InputSystems, picking::PickingSystems, prelude::*,
    render::RenderPlugin,
};
use bevy_egui::{
    EguiGlobalSettings, EguiPlugin, EguiPostUpdateSet, EguiPreUpdateSet, EguiPrimaryContextPass,
    PrimaryEguiContext,
};

/// Adds the inspector: a panel at the window's right edge, for any camera. F2 shows and hides it.
///
/// Add it after `DefaultPlugins`, and after `EguiPlugin` if the app has that; otherwise it adds
/// `EguiPlugin` itself. It brings [`ViewingPlugin`] and [`ViewingGizmosPlugin`] along.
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

/// Draws the panel, in `EguiPrimaryContextPass`. An app's own egui system that lays itself out by
/// [`ViewingInspector::covered_area`] goes after it.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct InspectorSystems;

impl Plugin for ViewingInspectorPlugin {
    fn build(&self, app: &mut App) {
        app.add_plugins((ViewingPlugin, ViewingGizmosPlugin)).insert_resource(self.0.clone());
        if !app.is_plugin_added::<EguiPlugin>() {
            if !app.is_plugin_added::<RenderPlugin>() {
                warn!(
                    "The camera inspector has no renderer to draw with; add it after DefaultPlugins."
                );
                return;
            }
            app.add_plugins(EguiPlugin::default());
        }
        app.configure_sets(PostUpdate, EguiPostUpdateSet::EndPass.before(ViewingSystems::Pose))
            .add_systems(
                PreUpdate,
                (
                    (
                        forget_claim.run_if(not(any_with_component::<PrimaryEguiContext>)),
                        guard_input,
                    )
                        .chain()
                        .after(InputSystems)
                        .after(EguiPreUpdateSet::ProcessInput)
                        .before(PickingSystems::Last),
                    rehouse_egui.run_if(has_egui_no_camera).before(EguiPreUpdateSet::InitContexts),
                ),
            )
            .add_systems(
                EguiPrimaryContextPass,
                show_projector.run_if(resource_changed::<ViewingInspector>).after(InspectorSystems),
            )
            .add_systems(
                EguiPrimaryContextPass,
                feed_panel
                    .in_set(InspectorSystems)
                    .run_if(|inspector: Res<ViewingInspector>| inspector.visible),
            );
    }
}

/// bevy_egui gets a frame to choose for itself first, or there would be two primary contexts.
fn has_egui_no_camera(
    hosts: Query<(), With<PrimaryEguiContext>>,
    cameras: Query<(), With<Camera>>,
    mut had_its_turn: Local<bool>,
) -> bool {
    core::mem::replace(&mut *had_its_turn, hosts.is_empty() && !cameras.is_empty())
        && hosts.is_empty()
}

/// bevy_egui lives on the first camera that it saw, and dies with it.
fn rehouse_egui(
    settings: Res<EguiGlobalSettings>,
    cameras: Query<(Entity, &Camera, &RenderTarget)>,
    mut commands: Commands,
) {
    let on_window = cameras.iter().filter(|(_, camera, target)| {
        camera.is_active && matches!(target, RenderTarget::Window(_))
    });
    let uppermost =
        on_window.max_by_key(|(_, camera, _)| (camera.viewport.is_none(), camera.order));
    if let Some((camera, ..)) = uppermost.filter(|_| settings.auto_create_primary_context) {
        commands.entity(camera).try_insert(PrimaryEguiContext);
    }
}

/// With nothing to draw on, the panel covers nothing.
fn forget_claim(mut inspector: ResMut<ViewingInspector>) {
    inspector.claim = default();
}
