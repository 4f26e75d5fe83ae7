//! A helper camera has no inputs, so the panel shows its reflection or portal matrix instead.

use crate::{
    gizmos::palette,
    inspector::{
        model::{SurfaceView, numbers},
        widgets::{NumberSize, matrix, theme},
    },
};
use bevy_egui::egui::Ui;

pub(in crate::inspector) fn show(ui: &mut Ui, surface_view: &SurfaceView) {
    let (name, formula) = match surface_view.is_mirror {
        true => ("M_reflect", "= I - 2 n p', for the mirror's plane p with the normal n"),
        false => ("M_portal", "= the portal's M_model · the inverse of the exit's"),
    };
    let value = surface_view.image_from_world;
    let value = numbers::denoised_matrix(value, numbers::F32_NOISE, value.w_axis.length());
    let color = theme::color(palette::CAMERA);
    theme::card(ui, |ui| {
        ui.label(&surface_view.name);
        ui.horizontal(|ui| {
            ui.label(theme::with_subscripts(name, 17.0, color));
            theme::note(ui, formula);
        });
        let explain = |row: usize, column: usize| numbers::short(value.row(row)[column]);
        matrix(ui, name, value, color, NumberSize::LARGE, explain);
        theme::note(
            ui,
            &format!(
                "It maps the world to where it appears to be. This camera's view matrix is its viewer's times {name}, so it has no inputs of its own."
            ),
        );
    });
}
