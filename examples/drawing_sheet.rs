//! Orthographic, isometric, oblique and perspective views of one scene, four at a time.
//! Press Space for the next four.

mod common;

use bevy::{input::common_conditions::input_just_pressed, prelude::*};
use bevy_viewing::prelude::*;
use common::{panes::*, stage::CENTER};
use core::f32::consts::{FRAC_PI_4, FRAC_PI_6};

#[derive(Clone, Copy)]
enum View {
    Parallel(ParallelView),
    Perspective(PerspectiveView),
}

use View::*;

const SHEETS: [[(&str, View); 4]; 4] = [
    [
        ("Top", Parallel(ParallelView::Top)),
        ("Isometric", Parallel(ParallelView::Isometric)),
        ("Front", Parallel(ParallelView::Front)),
        ("Right side", Parallel(ParallelView::Right)),
    ],
    [
        ("Cavalier, 45°", Parallel(ParallelView::Cavalier { angle: FRAC_PI_4 })),
        ("Cabinet, 30°", Parallel(ParallelView::Cabinet { angle: FRAC_PI_6 })),
        ("Military", Parallel(ParallelView::Military { angle: FRAC_PI_4 })),
        ("Top-down", Parallel(ParallelView::TopDown)),
    ],
    [
        ("One-point", Perspective(PerspectiveView::OnePoint { yaw: 0.3, pitch: 0.3 })),
        ("Two-point", Perspective(PerspectiveView::TwoPoint { yaw: 0.7, pitch: 0.3 })),
        ("Three-point", Perspective(PerspectiveView::ThreePoint { yaw: 0.7, pitch: 0.7 })),
        ("Trimetric", Parallel(ParallelView::Trimetric { yaw: 0.4, pitch: 0.4 })),
    ],
    [
        ("Dimetric", Parallel(ParallelView::Dimetric { pitch: FRAC_PI_6 })),
        ("Bottom", Parallel(ParallelView::Bottom)),
        ("Left side", Parallel(ParallelView::Left)),
        ("Back", Parallel(ParallelView::Back)),
    ],
];

fn main() {
    let mut app = common::app("drawing sheet");
    PaneGrid { columns: 2, help: "Space: the next four projections." }
        .show(&mut app)
        .add_systems(
            Update,
            show_next_sheet.run_if(run_once.or_eager(input_just_pressed(KeyCode::Space))),
        )
        .run();
}

fn show_next_sheet(
    mut commands: Commands,
    panes: Query<Entity, With<Pane>>,
    mut sheet: Local<usize>,
) {
    for pane in &panes {
        commands.entity(pane).despawn();
    }
    for (index, (caption, view)) in SHEETS[*sheet % SHEETS.len()].into_iter().enumerate() {
        let mut camera = commands.spawn(pane(index, caption));
        match view {
            Parallel(view) => camera.insert(view.camera(CENTER - 0.5 * Vec3::Y, 14.0, 10.0)),
            Perspective(view) => camera.insert(view.camera(CENTER - 0.5 * Vec3::Y, 11.0, 0.8)),
        };
    }
    *sheet += 1;
}
