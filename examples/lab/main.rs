//! The lab: a camera's picture, the same camera seen from outside, and every matrix live.
//!
//! With no display, or with `--headless`, it prints the matrices and writes the view as SVG.

#[path = "../common/mod.rs"]
mod common;
mod headless;
mod layout;
mod lessons;
mod player;
mod steering;

use bevy::prelude::*;
use bevy_viewing::prelude::*;

/// The camera under study.
#[derive(Component)]
struct Studied;

/// The camera that looks at the one under study.
#[derive(Component)]
struct Outside;

fn main() -> AppExit {
    if std::env::args().any(|argument| argument == "--headless") || !headless::has_display() {
        return headless::run();
    }
    common::app("lab")
        .add_plugins((layout::plugin, lessons::plugin, player::plugin, steering::plugin))
        .add_systems(Startup, spawn_cameras)
        .run()
}

fn first_camera() -> (LookAtCamera, FrustumProjection) {
    (
        LookAtCamera::new(vec3(6.5, 5.0, 9.0), vec3(0.0, 1.2, 0.0)),
        FrustumProjection::from_fov_y(42_f32.to_radians(), 4.0, 18.0),
    )
}

fn spawn_cameras(mut commands: Commands, mut inspector: ResMut<ViewingInspector>) {
    let studied =
        commands.spawn((Name::new("Lab camera"), Studied, Camera3d::default(), first_camera()));
    inspector.camera = Some(studied.id());
    inspector.visible = true;
    commands.spawn((
        Name::new("Outside view"),
        Outside,
        Camera3d::default(),
        Camera { order: 1, ..default() },
        LookAtCamera::new(vec3(31.0, 17.0, -5.0), vec3(0.5, 1.0, 1.8)),
        FrustumProjection::from_fov_y(42_f32.to_radians(), 0.5, 500.0).with_fit(Fit::Contain),
    ));
}
