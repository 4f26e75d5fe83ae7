//! Buttons, switches and menus, each one rectangle and one text. Each of egui's own costs as much
//! as several labels, and the panel shows forty of them beside a running game.

use super::theme;
use bevy_egui::egui::{
    Color32, FontId, Galley, Popup, PopupCloseBehavior, Rect, Response, ScrollArea, Sense, Shape,
    Stroke, Ui, WidgetInfo, WidgetType,
    text::{LayoutJob, TextWrapping},
    vec2,
};
use std::sync::Arc;

const PADDING: f32 = 6.0;
const TAB_PADDING: f32 = 5.0;

fn lay_out(ui: &Ui, text: &str) -> Arc<Galley> {
    ui.painter().layout_no_wrap(text.into(), FontId::proportional(13.0), Color32::PLACEHOLDER)
}

/// A user's name may be any length, and its underscores are not subscripts.
fn lay_out_within(ui: &Ui, text: &str, width: f32) -> Arc<Galley> {
    let mut job =
        LayoutJob::simple_singleline(text.into(), FontId::proportional(13.0), theme::TEXT);
    job.wrap = TextWrapping::truncate_at_width(width);
    ui.painter().layout_job(job)
}

/// Takes `width` of the row, and writes `text` at `indent` over whatever `backdrop` paints.
fn control(
    ui: &mut Ui,
    text: Arc<Galley>,
    [indent, width]: [f32; 2],
    ink: Color32,
    backdrop: impl FnOnce(&Ui, &Response),
) -> Response {
    let response = ui.allocate_response(vec2(width, theme::ROW_HEIGHT), Sense::click());
    backdrop(ui, &response);
    let corner = response.rect.left_center() + vec2(indent, -text.size().y / 2.0);
    ui.painter().galley(corner, text, ink);
    response
}

fn fill(ui: &Ui, response: &Response, rect: Rect, is_on: bool) {
    let color = match (is_on, response.hovered() || response.has_focus()) {
        (true, _) => theme::SELECTED,
        (false, true) => theme::HOVERED,
        (false, false) => theme::CONTROL,
    };
    ui.painter().rect_filled(rect, theme::ROUNDING, color);
}

pub(in crate::inspector) fn button(ui: &mut Ui, label: &str) -> Response {
    toggle(ui, label, false)
}

pub(in crate::inspector) fn toggle(ui: &mut Ui, label: &str, is_on: bool) -> Response {
    let text = lay_out(ui, label);
    let width = text.size().x + 2.0 * PADDING;
    let response = control(ui, text, [PADDING, width], theme::TEXT, |ui, response| {
        fill(ui, response, response.rect, is_on)
    });
    response
        .widget_info(|| WidgetInfo::selected(WidgetType::Button, ui.is_enabled(), is_on, label));
    response
}

/// A button of a fixed width, with an entity's name on it.
pub(in crate::inspector) fn name(ui: &mut Ui, name: &str, width: f32, is_on: bool) -> Response {
    let text = lay_out_within(ui, name, width - 2.0 * PADDING);
    let response = control(ui, text, [PADDING, width], theme::TEXT, |ui, response| {
        fill(ui, response, response.rect, is_on)
    });
    response.widget_info(|| WidgetInfo::selected(WidgetType::Button, true, is_on, name));
    response
}

pub(in crate::inspector) fn tab(ui: &mut Ui, label: &str, is_open: bool) -> Response {
    let text = lay_out(ui, label);
    let (width, ink) =
        (text.size().x + 2.0 * TAB_PADDING, if is_open { theme::TEXT } else { theme::MUTED });
    let response = control(ui, text, [TAB_PADDING, width], ink, |ui, response| {
        if is_open || response.hovered() || response.has_focus() {
            ui.painter().hline(response.rect.x_range(), response.rect.bottom() + 3.0, (2.0, ink));
        }
    });
    response
        .widget_info(|| WidgetInfo::selected(WidgetType::SelectableLabel, true, is_open, label));
    response
}

/// Returns whether it was clicked.
pub(in crate::inspector) fn checkbox(ui: &mut Ui, label: &str, is_on: &mut bool) -> bool {
    let text = lay_out(ui, label);
    let width = text.size().x + 24.0;
    let response = control(ui, text, [18.0, width], theme::TEXT, |ui, response| {
        *is_on ^= response.clicked();
        let center = response.rect.left_center() + vec2(7.0, 0.0);
        fill(ui, response, Rect::from_center_size(center, vec2(14.0, 14.0)), *is_on);
        if *is_on {
            let tick =
                [vec2(-4.0, 0.0), vec2(-1.0, 3.0), vec2(4.0, -3.5)].map(|point| center + point);
            ui.painter().line(tick.into(), Stroke::new(1.5, theme::TEXT));
        }
    });
    response.widget_info(|| WidgetInfo::selected(WidgetType::Checkbox, true, *is_on, label));
    response.clicked()
}

/// A button that opens `contents`, which closes the menu with `Ui::close`.
pub(in crate::inspector) fn menu(
    ui: &mut Ui,
    shown: &str,
    width: f32,
    contents: impl FnOnce(&mut Ui),
) -> Response {
    let text = lay_out_within(ui, shown, width - 26.0);
    let response = control(ui, text, [PADDING, width], theme::TEXT, |ui, response| {
        fill(ui, response, response.rect, false);
        let center = response.rect.right_center() - vec2(10.0, 0.0);
        let arrow = [vec2(-4.0, -2.0), vec2(4.0, -2.0), vec2(0.0, 3.0)].map(|point| center + point);
        ui.painter().add(Shape::convex_polygon(arrow.into(), theme::MUTED, Stroke::NONE));
    });
    response.widget_info(|| WidgetInfo::labeled(WidgetType::ComboBox, ui.is_enabled(), shown));
    if response.clicked() || Popup::is_id_open(ui.ctx(), Popup::default_response_id(&response)) {
        let frame = bevy_egui::egui::Frame::new()
            .fill(theme::CARD)
            .stroke((1.0, theme::HOVERED))
            .corner_radius(5)
            .inner_margin(8);
        Popup::menu(&response)
            .frame(frame)
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
            .show(|ui| {
                theme::apply(ui);
                ui.set_min_width(width - 16.0);
                ScrollArea::vertical().max_height(340.0).show(ui, contents);
            });
    }
    response
}

/// One line of a menu. Returns whether it was chosen, and then closes the menu.
pub(in crate::inspector) fn menu_item(ui: &mut Ui, label: &str, is_current: bool) -> bool {
    let is_chosen = ui.selectable_label(is_current, label).clicked();
    if is_chosen {
        ui.close();
    }
    is_chosen
}

/// A menu of `options`. Returns whether `value` changed.
pub(in crate::inspector) fn choice<T: Copy + PartialEq>(
    ui: &mut Ui,
    value: &mut T,
    options: &[(T, impl AsRef<str>)],
    width: f32,
) -> bool {
    let before = *value;
    let shown = options
        .iter()
        .find(|(option, _)| *option == before)
        .map_or("", |(_, label)| label.as_ref());
    menu(ui, shown, width, |ui| {
        for (option, label) in options {
            if menu_item(ui, label.as_ref(), *option == before) {
                *value = *option;
            }
        }
    });
    *value != before
}
