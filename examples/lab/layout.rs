//! Lays out the camera's image beside the inspector, with the lessons below it.

use crate::{
    common::panes::{BACKGROUND, TEXT_COLOR, caption, free_area, set_viewport},
    lessons::{LESSONS, OpenLesson},
};
use bevy::prelude::*;
use bevy_viewing::{
    inspector::bevy_egui::{EguiContexts, EguiPrimaryContextPass, egui},
    prelude::*,
};
use egui::{Color32, RichText};

pub fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, lay_out);
}

fn lay_out(
    mut contexts: EguiContexts,
    inspector: Res<ViewingInspector>,
    mut open: ResMut<OpenLesson>,
    mut camera: Single<&mut Camera>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let painter = context.layer_painter(egui::LayerId::background());
    let free = free_area(context, &inspector);
    // The worked example needs an aspect ratio of 4:3.
    let height = (0.75 * free.width()).min(0.7 * free.height());
    let (top, lesson_area) = free.split_top_bottom_at_y(free.top() + height);
    let image = egui::Rect::from_center_size(top.center(), egui::vec2(height / 0.75, height));
    painter.with_clip_rect(free).rect_stroke(
        image,
        0.0,
        (4e3, BACKGROUND),
        egui::StrokeKind::Outside,
    );
    set_viewport(&mut camera, image, context.pixels_per_point());
    caption(&painter, image, "The camera's image");

    let builder = egui::UiBuilder::new().layer_id(egui::LayerId::background());
    let mut ui = egui::Ui::new(
        context.clone(),
        "lessons".into(),
        builder.max_rect(lesson_area.shrink(14.0)),
    );
    ui.set_clip_rect(lesson_area);
    *ui.visuals_mut() = egui::Visuals::dark();
    ui.visuals_mut().override_text_color = Some(TEXT_COLOR);
    ui.visuals_mut().selection.bg_fill = Color32::from_rgb(48, 86, 138);
    ui.visuals_mut().widgets.inactive.weak_bg_fill = Color32::from_rgb(44, 50, 62);
    let help = "Drag to orbit, right-drag to pan, scroll to zoom.  F2: inspector.";
    ui.label(RichText::new(help).size(12.0).color(Color32::from_rgb(152, 161, 177)));
    ui.add_space(8.0);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = egui::vec2(4.0, 4.0);
        for (index, lesson) in LESSONS.iter().enumerate() {
            if ui.add(egui::Button::new(lesson.button).selected(index == open.0)).clicked() {
                open.0 = index;
            }
        }
    });
    ui.add_space(10.0);
    ui.label(RichText::new(LESSONS[open.0].title).size(17.0));
    ui.label(
        RichText::new(LESSONS[open.0].text).size(14.0).color(Color32::from_rgb(196, 203, 216)),
    );
    Ok(())
}
