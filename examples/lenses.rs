//! Physical camera settings: focal length, lens shift and depth of field.

mod common;

use bevy::prelude::*;
use bevy_viewing::prelude::*;
use common::{panes::*, stage::CENTER};

const FULL_FRAME: Vec2 = Vec2::new(36.0, 24.0);

fn main() {
    let mut app = common::app("lenses");
    PaneGrid { columns: 2, help: "Up and Down: move the focus." }
        .show(&mut app)
        .add_systems(Startup, spawn_cameras)
        .add_systems(Update, pull_focus)
        .run();
}

fn spawn_cameras(mut commands: Commands) -> Result {
    let low = LookAtCamera::new(vec3(2.6, 0.4, 5.2), vec3(-0.3, 2.1, 0.5));
    let wide = FrustumProjection::from_lens(18.0, FULL_FRAME, 0.1, 100.0);
    commands.spawn((pane(0, "18 mm, tilted up: the walls lean"), low, wide));
    commands.spawn((
        pane(1, "18 mm with lens shift: the walls stay vertical"),
        wide.upright_verticals(low)?,
    ));

    commands.spawn((
        pane(2, "A 12° field of view, from far away"),
        LookAtCamera::new(vec3(24.0, 10.0, 45.0), CENTER),
        FrustumProjection::from_fov_x(12_f32.to_radians(), 1.0, 100.0),
    ));
    // The house is treated as a 1:10 scale model, so a focal length of 35 mm is 0.35 units.
    commands
        .spawn((
            pane(3, "35 mm at f/1.4, focused on the fence"),
            LookAtCamera::new(vec3(5.0, 1.0, 6.6), vec3(1.5, 1.0, 0.0)),
            FrustumProjection::from_lens(35.0, FULL_FRAME, 0.1, 100.0),
            LensFocus::new(0.35, 1.4, 3.2),
        ))
        // Render this camera first, so that its blur does not pick up the other panes.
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
