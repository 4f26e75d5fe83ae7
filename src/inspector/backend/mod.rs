//! The panel's egui back end: a context of its own, painted over the finished window.
//!
//! bevy_egui ties a context to a camera, and so to that camera's viewport, order and lifetime. A
//! camera of ours would break a game's `Single<&Camera>`, and bevy_ui would draw on it.

mod app_egui;
mod images;
mod layer;
mod paint;
mod pass;
mod schedules;

pub(super) use app_egui::{add_egui_if_missing, finish_egui};
pub use pass::{InspectorContext, InspectorSystems};

use super::{
    input::{Router, restore_cursor_position, route_input},
    redraw::{SceneWatch, redraw_if_outdated},
    window::{PanelWindow, choose_window},
};
use bevy::prelude::*;
use schedules::PanelSchedule;

pub(super) fn plugin(app: &mut App) {
    schedules::plugin(app);
    let finish = (restore_cursor_position, redraw_if_outdated, app_egui::queue_host_layer);
    app.init_resource::<PanelWindow>()
        .init_resource::<Router>()
        .init_resource::<SceneWatch>()
        .add_systems(PanelSchedule::RouteInput, (choose_window, route_input).chain())
        .add_systems(PanelSchedule::Finish, finish.chain());
    pass::plugin(app);
    paint::plugin(app);
    app_egui::plugin(app);
}
