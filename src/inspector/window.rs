//! The window that the panel is on.

use bevy::{prelude::*, window::PrimaryWindow};
use bevy_egui::egui;

/// The primary window, or any other window once that is closed.
#[derive(Resource, Default, PartialEq)]
pub(super) struct PanelWindow(pub(super) Option<Entity>);

pub(super) fn choose_window(
    windows: Query<(Entity, Has<PrimaryWindow>), With<Window>>,
    mut chosen: ResMut<PanelWindow>,
) {
    let best = windows.iter().min_by_key(|(window, is_primary)| (!is_primary, window.index_u32()));
    chosen.set_if_neq(PanelWindow(best.map(|(window, _)| window)));
}

/// Tells a context that it fills `window`. Before the context's own zoom is applied, one of its
/// points is `scale` logical pixels.
pub(super) fn describe_window(
    input: &mut egui::RawInput,
    context: &egui::Context,
    window: &Window,
    scale: f32,
    time: &Time<Real>,
) {
    let native = window.scale_factor() * scale;
    let size = window.physical_size().max(UVec2::ONE).as_vec2() / (native * context.zoom_factor());
    input.screen_rect = Some(egui::Rect::from_min_size(default(), size.to_array().into()));
    input.viewports.entry(egui::ViewportId::ROOT).or_default().native_pixels_per_point =
        Some(native);
    (input.focused, input.time) = (window.focused, Some(time.elapsed_secs_f64()));
}
