//! Imports another tool's projection matrix, in each convention that fits it.

use super::View;
use crate::{
    inspector::{
        model::{Inputs, Request, pasted},
        widgets::{controls, theme},
    },
    math::{Convention, MatrixReading},
};
use bevy_egui::egui::{FontId, RichText, TextEdit, Ui};

pub(in crate::inspector) fn show(ui: &mut Ui, view: &mut View, mut inputs: Inputs) {
    let field = TextEdit::multiline(&mut view.state.pasted)
        .hint_text("Paste a projection matrix, as a debugger, NumPy, glam or JSON prints it.")
        .font(FontId::monospace(11.0))
        .char_limit(10_000)
        .desired_width(f32::INFINITY)
        .background_color(theme::CONTROL);
    ui.add(field);
    if view.state.pasted.trim().is_empty() {
        theme::note(ui, "Each convention that fits it is listed here, with what it means.");
        return;
    }
    let matrix = match pasted::matrix_in(&view.state.pasted) {
        Ok(matrix) => matrix,
        Err(message) => {
            ui.colored_label(theme::BAD, message);
            return;
        }
    };
    let mut readings = MatrixReading::all(matrix);
    if readings.is_empty() {
        let volume = view.snapshot.pipeline.volume().unwrap_or_default();
        let near = volume.near().max(0.01);
        readings = MatrixReading::all_with_depth_range(
            matrix,
            Some([near, volume.far().clamp(10.0 * near, 1e6 * near)]),
        );
        match MatrixReading::new(matrix, Convention::OpenGl) {
            Err(error) if readings.is_empty() => {
                _ = ui
                    .colored_label(theme::BAD, format!("This is not a projection matrix: {error}."))
            }
            _ => {
                _ = theme::note(
                    ui,
                    "Its third row gives no depth, so near and far are this camera's.",
                )
            }
        }
    }

    for (index, reading) in readings.iter().enumerate() {
        // Conventions under which it is the same camera share a row.
        let is_same =
            |other: &&MatrixReading| (other.volume, other.turn) == (reading.volume, reading.turn);
        if readings[..index].iter().any(|other| is_same(&other)) {
            continue;
        }
        let alike = readings
            .iter()
            .filter(is_same)
            .filter(|other| other.is_transposed == reading.is_transposed);
        let names: Vec<_> = alike.map(|other| other.convention.to_string()).collect();
        let order = if reading.is_transposed { "by columns" } else { "by rows" };
        ui.horizontal_top(|ui| {
            if ui.push_id(index, |ui| controls::button(ui, "Apply")).inner.clicked() {
                inputs.apply(reading, &view.snapshot.pipeline);
                view.requests.push(Request::Replace(Box::new(inputs)));
            }
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                ui.label(
                    RichText::new(format!("{}, {order}", names.join(", "))).color(theme::TEXT),
                );
                theme::note(ui, &pasted::meaning(reading));
            });
        });
    }
}
