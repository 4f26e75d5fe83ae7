//! The panel's look.

use bevy::color::{ColorToPacked, Srgba};
use bevy_egui::egui::{
    self, Align, Color32, FontId, Response, RichText, TextFormat, TextStyle, Ui, text::LayoutJob,
    vec2,
};

pub(in crate::inspector) const BACKGROUND: Color32 = Color32::from_rgb(22, 25, 31);
pub(in crate::inspector) const CANVAS: Color32 = Color32::from_rgb(13, 15, 20);
pub(in crate::inspector) const CARD: Color32 = Color32::from_rgb(31, 35, 44);
pub(in crate::inspector) const CONTROL: Color32 = Color32::from_rgb(44, 50, 62);
pub(in crate::inspector) const HOVERED: Color32 = Color32::from_rgb(64, 72, 88);
pub(in crate::inspector) const SELECTED: Color32 = Color32::from_rgb(48, 86, 138);
pub(in crate::inspector) const TEXT: Color32 = Color32::from_rgb(226, 230, 238);
pub(in crate::inspector) const MUTED: Color32 = Color32::from_rgb(152, 161, 177);
pub(in crate::inspector) const FAINT: Color32 = Color32::from_rgb(104, 113, 130);
pub(in crate::inspector) const GOOD: Color32 = Color32::from_rgb(128, 214, 140);
pub(in crate::inspector) const BAD: Color32 = Color32::from_rgb(255, 138, 128);

pub(in crate::inspector) const ROW_HEIGHT: f32 = 19.0;
/// Round corners take several times as long to tessellate.
pub(in crate::inspector) const ROUNDING: f32 = 0.0;

pub(in crate::inspector) fn color(color: Srgba) -> Color32 {
    let [red, green, blue] = color.to_u8_array_no_alpha();
    Color32::from_rgb(red, green, blue)
}

pub(in crate::inspector) fn apply(ui: &mut Ui) {
    let style = ui.style_mut();
    style.visuals = egui::Visuals::dark();
    style.visuals.selection.bg_fill = SELECTED;
    style.visuals.selection.stroke.color = Color32::WHITE;
    style.visuals.extreme_bg_color = CARD;
    // Blinking would keep an app that redraws on demand awake.
    style.visuals.text_cursor.blink = false;
    let widgets = &mut style.visuals.widgets;
    widgets.noninteractive.fg_stroke.color = TEXT;
    widgets.noninteractive.bg_stroke.color = CONTROL;
    widgets.inactive.fg_stroke.color = TEXT;
    (widgets.inactive.bg_fill, widgets.inactive.weak_bg_fill) = (CONTROL, CONTROL);
    (widgets.hovered.bg_fill, widgets.hovered.weak_bg_fill) = (HOVERED, HOVERED);
    style.spacing.item_spacing = vec2(6.0, 4.0);
    style.spacing.interact_size.y = ROW_HEIGHT;
    style.interaction.selectable_labels = false;
    style.drag_value_text_style = TextStyle::Monospace;
    style.text_styles.insert(TextStyle::Monospace, FontId::monospace(11.5));
}

/// Text in which `_` starts a subscript, as in `M_cam`.
pub(in crate::inspector) fn with_subscripts(text: &str, size: f32, color: Color32) -> LayoutJob {
    let mut job = LayoutJob::default();
    append_with_subscripts(&mut job, text, size, color);
    job
}

pub(in crate::inspector) fn append_with_subscripts(
    job: &mut LayoutJob,
    text: &str,
    size: f32,
    color: Color32,
) {
    let normal = TextFormat::simple(FontId::proportional(size), color);
    let lowered = TextFormat {
        valign: Align::BOTTOM,
        ..TextFormat::simple(FontId::proportional(0.76 * size), color)
    };
    for (index, part) in text.split('_').enumerate() {
        let subscript = if index == 0 {
            0
        } else {
            part.find(|c: char| !c.is_alphabetic()).unwrap_or(part.len())
        };
        job.append(&part[..subscript], 0.0, lowered.clone());
        job.append(&part[subscript..], 0.0, normal.clone());
    }
}

pub(in crate::inspector) fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(6.0);
    ui.label(with_subscripts(text, 14.0, TEXT));
}

pub(in crate::inspector) fn note(ui: &mut Ui, text: &str) -> Response {
    ui.label(with_subscripts(text, 12.5, MUTED))
}

/// Paints a small text above `bottom_center`.
pub(in crate::inspector) fn small_caption(
    ui: &Ui,
    bottom_center: egui::Pos2,
    text: &str,
    color: Color32,
) {
    let font = FontId::proportional(11.0);
    ui.painter().text(bottom_center, egui::Align2::CENTER_BOTTOM, text, font, color);
}

/// A field's name in a fixed width, so that the fields line up from row to row.
pub(in crate::inspector) fn field_label(ui: &mut Ui, name: &str) {
    let (_, place) = ui.allocate_space(vec2(58.0, ROW_HEIGHT));
    ui.painter().text(
        place.right_center(),
        egui::Align2::RIGHT_CENTER,
        name,
        FontId::proportional(13.0),
        MUTED,
    );
}

pub(in crate::inspector) fn muted(text: &str) -> RichText {
    RichText::new(text).color(MUTED)
}

pub(in crate::inspector) fn card<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let frame = egui::Frame::new().fill(CARD).corner_radius(5).inner_margin(8);
    let filling = |ui: &mut Ui| {
        ui.set_width(ui.available_width());
        contents(ui)
    };
    frame.show(ui, filling).inner
}

/// A tooltip that costs nothing until it is hovered.
pub(in crate::inspector) fn hint(response: Response, text: &str) -> Response {
    if response.hovered() { response.on_hover_text(text) } else { response }
}
