//! A slider over the stages of the pipeline.

use super::super::View;
use crate::{
    gizmos::palette,
    inspector::{
        model::{Factor, STAGES, Stage},
        widgets::{controls, theme},
    },
};
use bevy_egui::egui::{Align2, CursorIcon, FontId, Sense, Ui, WidgetInfo, pos2, vec2};

const END: f32 = STAGES.len() as f32;
const STAGES_PER_SECOND: f32 = 0.4;

pub(super) fn clamp_step(step: f32) -> f32 {
    if step.is_nan() { 0.0 } else { step.clamp(0.0, END) }
}

pub(super) fn show(ui: &mut Ui, view: &mut View) {
    let (before, is_playing) =
        (clamp_step(view.settings.outside_step), &mut view.state.orbit.is_playing);
    let mut step = before;
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 62.0), Sense::hover());
    let (button, track) = rect.split_left_right_at_x(rect.left() + 50.0);
    let mut left = ui.new_child(
        bevy_egui::egui::UiBuilder::new().max_rect(button.with_min_y(rect.top() + 26.0)),
    );
    if controls::toggle(&mut left, if *is_playing { "Pause" } else { "Play" }, *is_playing)
        .clicked()
    {
        (*is_playing, step) = (!*is_playing, step % END);
    }
    if *is_playing {
        step = (step + STAGES_PER_SECOND * ui.input(|input| input.stable_dt.min(0.25))).min(END);
        *is_playing = step < END;
        ui.ctx().request_repaint();
    }

    let (start, length) = (track.left() + 18.0, (track.width() - 36.0).max(1.0));
    let at = |step: f32| pos2(start + length * step / END, rect.top() + 36.0);
    let response = ui.interact(track, ui.id().with("track"), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::slider(true, step.into(), "Step of the pipeline"));
    if let Some(pointer) = response.interact_pointer_pos() {
        let pointed = clamp_step(END * (pointer.x - start) / length);
        step = match pointed.round() {
            _ if response.clicked() && pointer.y < at(0.0).y - 6.0 => pointed.ceil(),
            whole if (pointed - whole).abs() < 0.12 => whole,
            _ => pointed,
        };
        *is_playing = false;
    }
    response.on_hover_cursor(CursorIcon::PointingHand);

    let painter = ui.painter();
    for (from, stage) in (0_u8..).map(f32::from).zip(&STAGES) {
        let matrix = stage.matrix();
        let (name, common_name, color) = match stage.factor {
            Some(_) => (matrix.symbol(), matrix.common_name().unwrap_or_default(), matrix.color()),
            None => ("÷ w", "divide", palette::TRACE),
        };
        let color =
            theme::color(color).gamma_multiply(if step.ceil() == from + 1.0 { 1.0 } else { 0.6 });
        painter.line_segment([at(from), at(from + 1.0)], (4.0, color));
        let name = painter.layout_job(theme::with_subscripts(name, 14.0, color));
        painter.galley(at(from + 0.5) - vec2(name.size().x / 2.0, 23.0), name, color);
        theme::small_caption(ui, at(from + 0.5) - vec2(0.0, 23.0), common_name, color);
    }
    for (stop, space) in
        (0_u8..).map(f32::from).zip(["world"].into_iter().chain(STAGES.map(|stage| stage.space)))
    {
        painter.circle_filled(at(stop), 3.5, theme::MUTED);
        painter.text(
            at(stop) + vec2(0.0, 9.0),
            Align2::CENTER_TOP,
            space,
            FontId::proportional(12.0),
            theme::MUTED,
        );
    }
    painter.circle(at(step), 7.0, theme::TEXT, (2.0, theme::BACKGROUND));

    if step != before {
        view.settings.outside_step = step;
        view.settings.factor = Stage::at(step)
            .map_or(view.settings.factor, |stage| stage.factor.unwrap_or(Factor::BoxFromView));
    }
}
