//! What the examples share: a scene to look at, and a window divided into captioned panes.
#![allow(dead_code, reason = "each example uses a part")]

pub mod panes;
pub mod stage;

use bevy::{
    camera::{CameraOutputMode, visibility::RenderLayers},
    prelude::*,
    render::render_resource::BlendState,
};
use bevy_viewing::{
    inspector::bevy_egui::{EguiGlobalSettings, PrimaryEguiContext},
    prelude::*,
};

/// The stage in a window, with the inspector behind F2.
pub fn app(title: &str) -> App {
    let window = Window { title: format!("bevy_viewing: {title}"), ..default() };
    let mut app = App::new();
    app.add_plugins((
        DefaultPlugins.set(WindowPlugin { primary_window: Some(window), ..default() }),
        ViewingPlugin,
        ViewingInspectorPlugin::default().hidden(),
    ))
    .insert_resource(ClearColor(stage::SKY))
    .insert_resource(GlobalAmbientLight { brightness: 500.0, ..default() })
    .insert_resource(EguiGlobalSettings { auto_create_primary_context: false, ..default() })
    .add_systems(Startup, (stage::spawn, spawn_overlay));
    app
}

/// egui is confined to its camera's viewport, so with several viewports it needs its own camera.
fn spawn_overlay(mut commands: Commands) {
    commands.spawn((
        Name::new("Overlay"),
        PrimaryEguiContext,
        Camera2d,
        Msaa::Off,
        RenderLayers::none(),
        Camera {
            order: 100,
            clear_color: Color::NONE.into(),
            output_mode: CameraOutputMode::Write {
                blend_state: Some(BlendState::PREMULTIPLIED_ALPHA_BLENDING),
                clear_color: ClearColorConfig::None,
            },
            ..default()
        },
    ));
}
