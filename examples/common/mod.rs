//! What the examples share: a scene to look at, and a window divided into captioned panes.
#![allow(dead_code, unused_imports, reason = "each example uses only some of these items")]

pub mod panes;
pub mod stage;

use bevy::prelude::*;
use bevy_viewing::prelude::*;

#[cfg(bevy_0_20)]
pub use bevy::prelude::PointerClick;
#[cfg(not(bevy_0_20))]
pub type PointerClick = Pointer<Click>;

/// An app that shows the shared scene in a window. F2 opens the inspector.
pub fn app(title: &str) -> App {
    let mut app = empty_app(title);
    app.add_systems(Startup, stage::spawn);
    app
}

/// The same app without the scene.
pub fn empty_app(title: &str) -> App {
    let window = Window { title: format!("bevy_viewing: {title}"), ..default() };
    let mut app = App::new();
    app.add_plugins((
        DefaultPlugins.set(WindowPlugin { primary_window: Some(window), ..default() }),
        ViewingPlugin,
        ViewingInspectorPlugin::default().hidden(),
    ))
    .insert_resource(ClearColor(stage::SKY))
    .insert_resource(GlobalAmbientLight { brightness: 500.0, ..default() });
    app
}
