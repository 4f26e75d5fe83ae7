//! The inspector in an app, driven by the events that a window would send.

mod editing;
mod gestures;
mod guest;
mod input;
mod outside;
mod placement;
mod random;
mod redraw;
mod schedules;
mod text_input;
mod user_input;

use crate::{
    common::{screen::Screen, specimens::*},
    support::*,
};
use approx::assert_abs_diff_eq;
use bevy::{
    camera::{RenderTarget, Viewport},
    ecs::entity_disabling::Disabled,
    input::{keyboard::Key, touch::TouchPhase},
    prelude::*,
    window::{CursorGrabMode, CursorOptions, WindowEvent, WindowRef},
};
use bevy_viewing::{
    inspector::{InspectorContext, InspectorTab, bevy_egui::*},
    math::*,
    prelude::*,
};
use user_input::UserInput;

fn add_inspector(app: &mut App) {
    app.add_plugins((ViewingInspectorPlugin::default(), ViewingPlugin, ViewingGizmosPlugin));
    let screen = Screen::of(app.world().resource::<InspectorContext>());
    app.insert_resource(screen).add_systems(First, |screen: Res<Screen>| screen.wipe());
}

fn inspected_app() -> App {
    engine_app_with(default(), add_inspector)
}

/// With the worked camera, and the panel drawn.
fn worked_app() -> (App, Entity) {
    let mut app = inspected_app();
    let camera = app.start((Camera3d::default(), POSE, SYMMETRIC));
    app.frames(3);
    (app, camera)
}

fn inspector(app: &mut App) -> Mut<'_, ViewingInspector> {
    app.world_mut().resource_mut()
}

fn area(app: &App) -> Rect {
    app.world().resource::<ViewingInspector>().covered_area().expect("the panel is shown")
}

/// A point of the panel with no control on it.
fn on_panel(app: &App) -> Vec2 {
    vec2(area(app).center().x, area(app).max.y - 3.0)
}

/// A point of the game beside the panel in its usual place.
fn on_game(app: &App) -> Vec2 {
    vec2(area(app).min.x, area(app).max.y) / 2.0
}

fn quarter_viewport(order: isize) -> Camera {
    let physical_position = UVec2::new(640, 0) * (order as u32 % 2);
    let viewport = Viewport { physical_position, physical_size: UVec2::new(640, 360), ..default() };
    Camera { order, viewport: Some(viewport), ..default() }
}
