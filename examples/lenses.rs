//! Cameras as a photographer sets them: focal length, lens shift, and a thin lens's blur.

mod common;

use bevy::prelude::*;
use bevy_viewing::prelude::*;
use common::{panes::*, stage::CENTER};

const FULL_FRAME: Vec2 = Vec2::new(36.0, 24.0);

fn main() {
    let mut app = common::app("lenses");
    Sheet { columns: 2, help: "Up and Down: move the focus." }
        .show(&mut app)
        .add_systems(Startup, spawn_cameras)
        .add_systems(Update, pull_focus)
        .run();
}

fn spawn_cameras(mut commands: Commands) -> Result {
    let low = LookAtCamera::new(vec3(2.6, 0.4, 5.2), vec3(-0.3, 2.1, 0.5));
    let wide = FrustumProjection::from_lens(18.0, FULL_FRAME, 0.1, 100.0);
    commands.spawn((pane(0, "18 mm, tilted up: the walls lean"), low, wide));
    commands
        .spawn((pane(1, "18 mm, shifted: the walls stand upright"), wide.upright_verticals(low)?));

    commands.spawn((
        pane(2, "12° wide, from far away"),
        LookAtCamera::new(vec3(24.0, 10.0, 45.0), CENTER),
        FrustumProjection::from_fov_x(12_f32.to_radians(), 1.0, 100.0),
    ));
    // The house is taken as a model at 1:10, which makes a 35 mm lens 0.35 units long.
    commands
        .spawn((
            pane(3, "35 mm at f/1.4, focused on the fence"),
            LookAtCamera::new(vec3(5.0, 1.0, 6.6), vec3(1.5, 1.0, 0.0)),
            FrustumProjection::from_lens(35.0, FULL_FRAME, 0.1, 100.0),
            LensFocus::new(0.35, 1.4, 3.2),
        ))
        // First, so that the other panes cannot spill into its blur.
        .insert(Camera { order: -1, ..default() });
    Ok(())
}

fn pull_focus(keys: Res<ButtonInput<KeyCode>>, time: Res<Time>, mut lens: Single<&mut LensFocus>) {
    let pull =
        f32::from(keys.pressed(KeyCode::ArrowUp)) - f32::from(keys.pressed(KeyCode::ArrowDown));
    if pull != 0.0 {
        lens.focus_distance =
            (lens.focus_distance + 3.0 * pull * time.delta_secs()).clamp(1.5, 15.0);
    }
}
