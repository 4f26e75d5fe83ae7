//! Off-axis projections for three monitors around a tracked head and for a stereo pair, and a cutaway
//! made with an oblique near plane.

mod common;

use bevy::prelude::*;
use bevy_viewing::prelude::*;
use common::{panes::*, stage::CENTER};

const HEAD: Vec3 = Vec3::new(0.0, 2.0, 8.2);

fn main() {
    let mut app = common::app("windows");
    PaneGrid { columns: 3, help: "The pointer moves the head in front of the three monitors." }
        .show(&mut app)
        .add_systems(Startup, spawn_cameras)
        .add_systems(Update, track_head)
        .run();
}

fn spawn_cameras(mut commands: Commands) -> Result {
    // The outer monitors are turned toward the viewer. Their images still join at the edges.
    let edges =
        [vec3(-3.7, 1.0, 5.5), vec3(-1.25, 1.0, 5.0), vec3(1.25, 1.0, 5.0), vec3(3.7, 1.0, 5.5)];
    for (index, caption) in
        ["Left monitor", "Middle monitor", "Right monitor"].into_iter().enumerate()
    {
        let corners = [edges[index], edges[index + 1], edges[index] + 2.05 * Vec3::Y];
        commands.spawn((pane(index, caption), ScreenWindow::new(corners, HEAD, 0.1, 100.0)));
    }

    let pose = LookAtCamera::new(vec3(7.0, 4.5, 9.0), CENTER);
    let frustum = FrustumProjection::from_fov_y(0.65, 0.1, 100.0);
    let [left, right] = StereoPair::new(0.6, pose.distance()).eyes(pose, frustum)?;
    commands.spawn((pane(3, "Left eye"), left));
    commands.spawn((pane(4, "Right eye"), right));

    let plane = SlantedNearPlane::new(vec3(0.0, 2.2, 0.0), vec3(-0.25, -1.0, -0.1));
    commands.spawn((pane(5, "Oblique near plane"), pose, frustum, plane));
    Ok(())
}

fn track_head(window: Single<&Window>, mut screens: Query<&mut ScreenWindow>) {
    let Some(cursor) = window.cursor_position() else {
        return;
    };
    let offset = (cursor / window.size() - 0.5) * vec2(2.0, -1.5);
    for mut screen in &mut screens {
        screen.eye = HEAD + offset.extend(0.0);
    }
}
