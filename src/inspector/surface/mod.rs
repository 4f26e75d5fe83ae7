//! Where the panel lives: in an egui context of its own, painted on the finished window.
//!
//! bevy_egui ties a context to a camera, and so to that camera's viewport, order and lifetime. A
//! camera of ours would break `Single<&Camera>` and attract bevy_ui.

mod app_egui;
mod paint;
mod pass;

pub(super) use app_egui::{add_egui_if_missing, finish_egui};
pub use pass::InspectorContext;

use super::input::{Router, give_cursor_back, route_input};
use bevy::{
    app::MainScheduleOrder,
    ecs::schedule::{ScheduleLabel, SingleThreadedExecutor},
    prelude::*,
    window::PrimaryWindow,
};
use bevy_egui::egui;

/// The panel's steps stand between Bevy's schedules, so no order among a game's systems can
/// conflict with them.
#[derive(ScheduleLabel, Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Panel {
    /// Before `First`.
    Listen,
    /// Before `PostUpdate`, so that an edit shows in its own frame.
    Draw,
    /// After `PostUpdate`.
    TidyUp,
}

/// The primary window, or any other once that is closed.
#[derive(Resource, Default, PartialEq)]
pub(super) struct PanelWindow(pub(super) Option<Entity>);

pub(super) fn plugin(app: &mut App) {
    let mut order = app.world_mut().resource_mut::<MainScheduleOrder>();
    order.insert_before(First, Panel::Listen);
    order.insert_before(PostUpdate, Panel::Draw);
    order.insert_after(PostUpdate, Panel::TidyUp);
    for label in [Panel::Listen, Panel::Draw, Panel::TidyUp] {
        app.edit_schedule(label, |it| _ = it.set_executor(SingleThreadedExecutor::new()));
    }
    app.init_resource::<PanelWindow>()
        .init_resource::<Router>()
        .add_systems(Panel::Listen, (choose_window, route_input).chain())
        .add_systems(Panel::TidyUp, give_cursor_back);
    pass::plugin(app);
    paint::plugin(app);
    app_egui::plugin(app);
}

fn choose_window(
    windows: Query<(Entity, Has<PrimaryWindow>), With<Window>>,
    mut chosen: ResMut<PanelWindow>,
) {
    let best = windows.iter().min_by_key(|(window, is_primary)| (!is_primary, window.index_u32()));
    chosen.set_if_neq(PanelWindow(best.map(|best| best.0)));
}

/// Tells a context that it fills `window`, at `scale` logical pixels to the point before its own
/// zoom. Returns the physical pixels to the point.
fn describe_window(
    input: &mut egui::RawInput,
    context: &egui::Context,
    window: &Window,
    scale: f32,
    time: &Time<Real>,
) -> f32 {
    let native = window.scale_factor() * scale;
    let pixels_per_point = native * context.zoom_factor();
    let size = window.physical_size().max(UVec2::ONE).as_vec2() / pixels_per_point;
    input.screen_rect = Some(egui::Rect::from_min_size(default(), size.to_array().into()));
    input.viewports.entry(egui::ViewportId::ROOT).or_default().native_pixels_per_point =
        Some(native);
    (input.focused, input.time) = (window.focused, Some(time.elapsed_secs_f64()));
    pixels_per_point
}
