//! Editable numbers in a fixed grid, with errors under the row that they are about.

use super::theme;
use crate::{gizmos::palette, inspector::model::numbers, math::ViewingError};
use bevy::math::Vec3;
use bevy_egui::egui::{DragValue, Response, RichText, Stroke, StrokeKind, Ui};

const FIELD_WIDTH: f32 = 76.0;

/// One pass over a set of fields.
pub(in crate::inspector) struct Form<'a> {
    /// Those that no row has shown yet.
    errors: Vec<&'a ViewingError>,
    /// Those about the row being laid out.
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
        // Present even when empty: egui numbers widgets in order, and a drag would lose its field.
        ui.scope(|ui| self.in_row.drain(..).for_each(|error| show_error(ui, error)));
        ui.add_space(-ui.spacing().item_spacing.y);
    }

    /// Shows the errors that belong to no field, such as an empty viewport.
    pub(in crate::inspector) fn finish(self, ui: &mut Ui) -> bool {
        ui.scope(|ui| self.errors.into_iter().for_each(|error| show_error(ui, error)));
        ui.add_space(-ui.spacing().item_spacing.y);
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
        let (label, is_bad) = self.label(ui, name);
        self.field(ui, value, step, "", is_bad).labelled_by(label.id).changed()
    }

    /// Edits radians as degrees.
    pub(in crate::inspector) fn angle(
        &mut self,
        ui: &mut Ui,
        name: &str,
        radians: &mut f32,
    ) -> bool {
        let (label, is_bad) = self.label(ui, name);
        let mut degrees = radians.to_degrees();
        let is_changed =
            self.field(ui, &mut degrees, 0.2, "°", is_bad).labelled_by(label.id).changed();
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
        let (label, is_bad) = self.label(ui, name);
        for (axis, color) in palette::AXES.into_iter().enumerate() {
            let rect =
                self.field(ui, &mut vector[axis], step, "", is_bad).labelled_by(label.id).rect;
            ui.painter().rect_filled(rect.with_max_x(rect.left() + 2.5), 1.0, theme::color(color));
        }
    }

    fn label(&mut self, ui: &mut Ui, name: &str) -> (Response, bool) {
        let is_about =
            |error: &&ViewingError| error.input().split([' ', '_', '\'']).any(|word| word == name);
        self.in_row.extend(self.errors.extract_if(.., |error| is_about(error)));
        (theme::field_label(ui, name), self.in_row.iter().any(is_about))
    }

    fn field(
        &mut self,
        ui: &mut Ui,
        value: &mut f32,
        step: f32,
        suffix: &str,
        is_bad: bool,
    ) -> Response {
        let decimals = if suffix.is_empty() { 3 } else { 1 };
        let text = move |value: f64, _| {
            let [value] = numbers::denoised([value]);
            let decimals = numbers::decimals_for([value].into_iter(), 8, decimals);
            let text = if value.abs() < 1e-6 && decimals > 0 {
                format!("{:.decimals$}", 0.0)
            } else {
                numbers::aligned(value, 8, decimals)
            };
            text.trim().to_owned()
        };
        // A copy, because the widget would round the value and clamp an infinity by being shown.
        let mut shown = *value;
        let step = if step.is_normal() { step.abs() } else { 0.01 };
        let drag = DragValue::new(&mut shown)
            .speed(step)
            .suffix(suffix)
            .custom_formatter(text)
            .clamp_existing_to_range(false);
        let mut response = ui.add_sized([FIELD_WIDTH, ui.spacing().interact_size.y], drag);
        if response.changed() && shown.to_bits() != value.to_bits() {
            (*value, self.is_edited) = (shown, true);
        } else {
            response.flags.remove(bevy_egui::egui::response::Flags::CHANGED);
        }
        if is_bad {
            ui.painter().rect_stroke(
                response.rect,
                2.0,
                Stroke::new(1.0, theme::BAD),
                StrokeKind::Inside,
            );
        }
        response
    }
}

fn show_error(ui: &mut Ui, error: &ViewingError) {
    ui.label(
        RichText::new(format!("{error}. The picture holds meanwhile."))
            .color(theme::BAD)
            .size(12.0),
    );
    ui.add_space(ui.spacing().item_spacing.y);
}
