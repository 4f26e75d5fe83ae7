//! What the inspector draws over the camera's image.

use super::View;
use crate::{
    gizmos::palette,
    inspector::{InspectorTab, model::Request, widgets::theme},
    math::Verdict,
};
use bevy::math::{DVec2, Vec2};
use bevy_egui::egui::{
    self, Color32, Context, CursorIcon, Id, LayerId, Order, Pos2, Rect, Sense, Stroke, StrokeKind,
};

pub(in crate::inspector) fn show(context: &Context, view: &mut View) {
    let grid = view.snapshot.pipeline.grid();
    let points_per_logical = grid.scale_factor() as f32 / context.pixels_per_point();
    let to_screen =
        |pixel| Pos2::from((grid.viewport_from_pixel(pixel) * points_per_logical).to_array());
    let image =
        Rect::from_two_pos(to_screen(DVec2::splat(-0.5)), to_screen(grid.size().as_dvec2() - 0.5))
            .intersect(context.content_rect());
    let painter = context
        .layer_painter(LayerId::new(Order::Background, Id::new("bevy_viewing marker")))
        .with_clip_rect(image);
    let color = theme::color(palette::TRACE);

    let trace = view.trace();
    let is_in_outside = view.settings.shows_outside() && view.settings.entity.is_some();
    if (view.settings.tab == InspectorTab::Trace || is_in_outside)
        && trace.verdict == Verdict::Visible
        && let Some(pixel) = trace.through_lens
    {
        let center = to_screen(pixel);
        for stroke in [Stroke::new(3.5, Color32::from_black_alpha(170)), Stroke::new(1.5, color)] {
            painter.circle_stroke(center, 7.0, stroke);
            for spoke in [egui::Vec2::RIGHT, egui::Vec2::LEFT, egui::Vec2::UP, egui::Vec2::DOWN] {
                painter.line_segment([center + 7.0 * spoke, center + 14.0 * spoke], stroke);
            }
        }
    }

    view.state.is_picking &=
        image.is_positive() && !context.input(|input| input.key_pressed(egui::Key::Escape));
    if view.state.is_picking {
        painter.rect_stroke(image, 0.0, Stroke::new(2.0, color), StrokeKind::Inside);
        let under_panel = egui::Area::new(Id::new("bevy_viewing pick")).order(Order::Background);
        under_panel.fixed_pos(image.min).show(context, |ui| {
            let response = ui
                .allocate_response(image.size(), Sense::click())
                .on_hover_cursor(CursorIcon::Crosshair);
            if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.clicked()) {
                let pixel =
                    grid.pixel_from_viewport(Vec2::new(pointer.x, pointer.y) / points_per_logical);
                view.requests.push(Request::PickAt(pixel));
                view.state.is_picking = false;
            }
        });
    }
}
