//! The window: two views, the pipeline's slider under them, and the lessons at the bottom.

use crate::{
    Outside, Studied,
    common::panes::{INK, PAPER, caption, free_area, place},
    lessons::{LESSONS, OpenLesson},
    player::{Player, STAGES},
};
use bevy::{color::ColorToPacked, prelude::*};
use bevy_viewing::{
    inspector::bevy_egui::{EguiContexts, EguiPrimaryContextPass, egui},
    prelude::*,
};
use egui::{Color32, RichText};

const DESK_HEIGHT: f32 = 226.0;
const MUTED: Color32 = Color32::from_rgb(152, 161, 177);
const CONTROL: Color32 = Color32::from_rgb(44, 50, 62);

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, lay_out);
}

fn lay_out(
    mut contexts: EguiContexts,
    inspector: Res<ViewingInspector>,
    mut player: ResMut<Player>,
    mut open: ResMut<OpenLesson>,
    mut studied: Single<&mut Camera, With<Studied>>,
    mut outside: Single<&mut Camera, (With<Outside>, Without<Studied>)>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let painter = context.layer_painter(egui::LayerId::background());
    let free = free_area(context, &inspector);
    let (views, desk) =
        free.split_top_bottom_at_y((free.bottom() - DESK_HEIGHT).max(free.center().y));
    let (left, right) = views.split_left_right_at_fraction(0.5);

    let mut picture = left;
    if let Some(aspect) = LESSONS[open.0].aspect {
        picture = egui::Rect::from_center_size(
            left.center(),
            left.size().min(egui::vec2(left.height() * aspect, left.width() / aspect)),
        );
        painter.with_clip_rect(left).rect_stroke(
            picture,
            0.0,
            (left.size().max_elem(), PAPER),
            egui::StrokeKind::Outside,
        );
    }
    place(&mut studied, picture, context.pixels_per_point());
    place(&mut outside, right, context.pixels_per_point());
    caption(&painter, left, "The camera's picture");
    caption(&painter, right, player.caption());

    painter.rect_filled(desk, 0.0, PAPER);
    let builder = egui::UiBuilder::new()
        .layer_id(egui::LayerId::background())
        .max_rect(desk.shrink2([16.0, 8.0].into()));
    let mut ui = egui::Ui::new(context.clone(), "desk".into(), builder);
    ui.set_clip_rect(desk);
    *ui.visuals_mut() = egui::Visuals::dark();
    ui.visuals_mut().override_text_color = Some(INK);
    ui.visuals_mut().selection.bg_fill = Color32::from_rgb(48, 86, 138);
    ui.visuals_mut().widgets.inactive.weak_bg_fill = CONTROL;
    ui.label(
        RichText::new(
            "In either view: drag to orbit, right-drag to pan, scroll to zoom.  F2: inspector.",
        )
        .color(MUTED),
    );
    ui.add_space(6.0);
    slider(&mut ui, &mut player);
    ui.add_space(4.0);
    lessons(&mut ui, &mut open);
    Ok(())
}

fn slider(ui: &mut egui::Ui, player: &mut Player) {
    ui.horizontal(|ui| {
        let label = if player.is_playing { "Pause" } else { "Play the pipeline" };
        if ui.add_sized([118.0, 28.0], egui::Button::new(label)).clicked() {
            player.toggle();
        }
        let (rect, response) = ui.allocate_exact_size(
            [ui.available_width(), 54.0].into(),
            egui::Sense::click_and_drag(),
        );
        let (start, length) = (rect.left() + 34.0, (rect.width() - 60.0).max(1.0));
        let at = |position: f32| egui::pos2(start + length * position / 4.0, rect.top() + 25.0);
        if let Some(pointer) =
            response.on_hover_cursor(egui::CursorIcon::PointingHand).interact_pointer_pos()
        {
            let position = (4.0 * (pointer.x - start) / length).clamp(0.0, 4.0);
            player.position = if (position - position.round()).abs() < 0.05 {
                position.round()
            } else {
                position
            };
            player.is_playing = false;
        }
        let font = egui::FontId::proportional;
        for (index, stage) in STAGES.iter().enumerate() {
            let [red, green, blue] = stage.color.to_u8_array_no_alpha();
            let strength = if player.stage() == Some(index) { 1.0 } else { 0.55 };
            let color = Color32::from_rgb(red, green, blue).gamma_multiply(strength);
            let from = index as f32;
            ui.painter().line_segment([at(from), at(from + 1.0)], (4.0, color));
            let (symbol, subscript) = stage.matrix.split_once('_').unwrap_or((stage.matrix, ""));
            let corner = at(from + 0.5) - egui::vec2(2.0 * subscript.len() as f32 - 4.0, 6.0);
            ui.painter().text(corner, egui::Align2::RIGHT_BOTTOM, symbol, font(15.0), color);
            ui.painter().text(corner, egui::Align2::LEFT_BOTTOM, subscript, font(11.5), color);
        }
        for (index, space) in ["world", "view", "box", "canonical", "pixel"].into_iter().enumerate()
        {
            ui.painter().circle_filled(at(index as f32), 4.0, MUTED);
            ui.painter().text(
                at(index as f32) + egui::vec2(0.0, 11.0),
                egui::Align2::CENTER_TOP,
                space,
                font(13.0),
                MUTED,
            );
        }
        ui.painter().circle(at(player.position), 8.0, INK, (2.0, PAPER));
    });
}

fn lessons(ui: &mut egui::Ui, open: &mut ResMut<OpenLesson>) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = egui::vec2(4.0, 4.0);
        ui.label(RichText::new("Lessons ").color(MUTED));
        for (index, lesson) in LESSONS.iter().enumerate() {
            if ui.add(egui::Button::new(lesson.button).selected(index == open.0)).clicked() {
                open.0 = index;
            }
        }
    });
    ui.add_space(6.0);
    ui.set_max_width(ui.available_width().min(900.0));
    ui.label(RichText::new(LESSONS[open.0].title).size(17.0));
    ui.label(
        RichText::new(LESSONS[open.0].text).size(14.0).color(Color32::from_rgb(196, 203, 216)),
    );
}
