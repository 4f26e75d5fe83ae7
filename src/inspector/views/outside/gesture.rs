//! Reads the mouse, the trackpad and fingers on the outside view's canvas.

use crate::inspector::model::Gesture;
use bevy::math::{DVec2, dvec2};
use bevy_egui::egui::{PointerButton, Response, Ui, Vec2};

/// Scrolling by this many points zooms by a factor of e.
const POINTS_PER_ZOOM: f32 = 200.0;

pub(super) fn read(ui: &Ui, canvas: &Response) -> Gesture {
    let fingers = ui.input(|input| input.multi_touch()).filter(|_| canvas.hovered());
    let (orbit, pan) = match fingers {
        Some(fingers) => (Vec2::ZERO, fingers.translation_delta),
        None if canvas.dragged_by(PointerButton::Primary) => (canvas.drag_delta(), Vec2::ZERO),
        None => (Vec2::ZERO, canvas.drag_delta()),
    };
    let pointer = fingers.map(|fingers| fingers.center_pos).or(canvas.hover_pos());
    let zoom = pointer.map_or(1.0, |_| {
        ui.input_mut(|input| {
            // Taking the scroll keeps the panel from scrolling too.
            let scroll = core::mem::take(&mut input.smooth_scroll_delta).y;
            input.zoom_delta() * (scroll / POINTS_PER_ZOOM).exp()
        })
    });
    let zoom_center = pointer.map_or(Vec2::ZERO, |pointer| pointer - canvas.rect.center());
    let [orbit, pan, zoom_center] = [orbit, pan, zoom_center].map(to_dvec2);
    Gesture { orbit, pan, zoom: zoom.into(), zoom_center }
}

pub(super) fn to_dvec2(vector: Vec2) -> DVec2 {
    dvec2(vector.x.into(), vector.y.into())
}
