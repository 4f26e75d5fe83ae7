//! Editable numbers in a fixed grid, with errors under the row that they are about.

use super::theme;
use crate::{gizmos::palette, inspector::model::numbers, math::ViewingError};
use bevy::math::Vec3;
use bevy_egui::egui::{
    Align2, DragValue, FontId, Label, Rect, Response, RichText, Sense, Stroke, StrokeKind, Ui,
    UiBuilder, Vec2, WidgetInfo, vec2,
};

const FIELD: Vec2 = vec2(76.0, theme::ROW_HEIGHT);

/// One pass over a set of fields.
pub(in crate::inspector) struct Form<'a> {
    /// The errors that no row has shown yet.
    errors: Vec<&'a ViewingError>,
    /// The errors about the row that is being laid out.
    in_row: Vec<&'a ViewingError>,
    pub(in crate::inspector) is_edited: bool,
}

impl<'a> Form<'a> {
    pub(in crate::inspector) fn new(errors: &'a [ViewingError]) -> Self {
        Self { errors: errors.iter().collect(), in_row: Vec::new(), is_edited: false }
    }

    pub(in crate::inspector) fn row(
        &mut self,
        ui: &mut Ui,
        fields: impl FnOnce(&mut Self, &mut Ui),
    ) {
        ui.horizontal(|ui| fields(self, ui));
        show_errors(ui, &self.in_row);
        self.in_row.clear();
    }

    /// Shows the errors that belong to no field, such as an empty viewport.
    pub(in crate::inspector) fn finish(self, ui: &mut Ui) -> bool {
        show_errors(ui, &self.errors);
        self.is_edited
    }

    /// `step` is the change for each point dragged.
    pub(in crate::inspector) fn number(
        &mut self,
        ui: &mut Ui,
        name: &str,
        value: &mut f32,
        step: f32,
    ) -> bool {
        let is_bad = self.label(ui, name);
        self.field(ui, [name, ""], value, step, "", is_bad).1
    }

    /// Edits radians as degrees.
    pub(in crate::inspector) fn angle(
        &mut self,
        ui: &mut Ui,
        name: &str,
        radians: &mut f32,
    ) -> bool {
        let (is_bad, mut degrees) = (self.label(ui, name), radians.to_degrees());
        let is_changed = self.field(ui, [name, ""], &mut degrees, 0.2, "°", is_bad).1;
        if is_changed {
            *radians = degrees.to_radians();
        }
        is_changed
    }

    pub(in crate::inspector) fn vector(
        &mut self,
        ui: &mut Ui,
        name: &str,
        vector: &mut Vec3,
        step: f32,
    ) {
        let is_bad = self.label(ui, name);
        for (axis, letter) in [" x", " y", " z"].into_iter().enumerate() {
            let rect = self.field(ui, [name, letter], &mut vector[axis], step, "", is_bad).0;
            ui.painter().rect_filled(
                rect.with_max_x(rect.left() + 2.0),
                0.0,
                theme::color(palette::AXES[axis]),
            );
        }
    }

    /// Returns whether there is an error about `name`.
    fn label(&mut self, ui: &mut Ui, name: &str) -> bool {
        let is_about =
            |error: &&ViewingError| error.input().split([' ', '_', '\'']).any(|word| word == name);
        self.in_row.extend(self.errors.extract_if(.., |error| is_about(error)));
        theme::field_label(ui, name);
        self.in_row.iter().any(is_about)
    }

    /// Returns its place, and whether it was edited.
    fn field(
        &mut self,
        ui: &mut Ui,
        name: [&str; 2],
        value: &mut f32,
        step: f32,
        unit: &str,
        is_bad: bool,
    ) -> (Rect, bool) {
        // A copy, because the widget would round the value and clamp an infinity by being shown.
        let mut shown = *value;
        let response =
            drag_value(ui, &mut shown, if step.is_normal() { step.abs() } else { 0.01 }, unit);
        response.widget_info(|| WidgetInfo {
            label: Some(name.concat()),
            ..WidgetInfo::drag_value(true, shown.into())
        });
        let is_changed = response.changed() && shown.to_bits() != value.to_bits();
        if is_changed {
            (*value, self.is_edited) = (shown, true);
        }
        if is_bad {
            ui.painter().rect_stroke(
                response.rect,
                theme::ROUNDING,
                Stroke::new(1.0, theme::BAD),
                StrokeKind::Inside,
            );
        }
        (response.rect, is_changed)
    }
}

/// Shows egui's `DragValue` while it has the pointer or the keyboard, and otherwise a cheaper
/// imitation with the same id.
fn drag_value(ui: &mut Ui, value: &mut f32, step: f32, unit: &str) -> Response {
    let (most_decimals, noise) = if unit.is_empty() { (3, 1e-6) } else { (1, 1e-4) };
    let text = move |value: f64| {
        let decimals = numbers::decimals_for([value].into_iter(), 8, most_decimals);
        if value.abs() < noise {
            format!("{:.decimals$}", 0.0)
        } else {
            numbers::aligned(value, 8, decimals).trim().into()
        }
    };
    let (id, layer) = (ui.next_auto_id(), ui.layer_id());
    let has_focus = ui.memory_mut(|memory| {
        memory.interested_in_focus(id, layer);
        memory.has_focus(id) || memory.had_focus_last_frame(id)
    });
    let place = Rect::from_min_size(ui.cursor().min, FIELD);
    if has_focus
        || ui.ctx().is_being_dragged(id)
        || ui.ctx().pointer_latest_pos().is_some_and(|pointer| place.contains(pointer))
    {
        ui.spacing_mut().interact_size = FIELD;
        // Entering a field and leaving it must not round its value to the digits on show.
        let before = text((*value).into());
        let parse = move |typed: &str| typed.trim().parse().ok().filter(|_| typed != before);
        let drag = DragValue::new(value)
            .custom_parser(parse)
            .speed(step)
            .suffix(unit)
            .clamp_existing_to_range(false);
        return ui.add(drag.custom_formatter(move |value, _| text(value)));
    }
    let response = ui.allocate_response(FIELD, Sense::click_and_drag());
    ui.painter().rect_filled(response.rect, theme::ROUNDING, theme::CONTROL);
    ui.painter().text(
        response.rect.center(),
        Align2::CENTER_CENTER,
        text((*value).into()) + unit,
        FontId::monospace(11.5),
        theme::TEXT,
    );
    response
}

/// Uses up one automatic id even if there are no errors. Otherwise the ids of later fields would
/// change in the middle of a drag.
fn show_errors(ui: &mut Ui, errors: &[&ViewingError]) {
    if errors.is_empty() {
        return ui.skip_ahead_auto_ids(1);
    }
    ui.scope_builder(UiBuilder::new(), |ui| {
        for error in errors {
            let is_negative_near = matches!(error, ViewingError::NotPositive { input: "near", .. });
            let aside =
                if is_negative_near { " It is a distance: the formulas' n is -near." } else { "" };
            let message = RichText::new(format!("{error}.{aside}"));
            ui.add(Label::new(message.color(theme::BAD).size(12.0)).wrap());
        }
    });
}
