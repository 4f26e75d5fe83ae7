//! In place of a helper camera's inputs: the matrix that leads through its surface.

use crate::{
    gizmos::palette,
    inspector::{
        model::{Passage, numbers},
        widgets::{NumberSize, matrix, theme},
    },
};
use bevy_egui::egui::Ui;

pub(in crate::inspector) fn show(ui: &mut Ui, passage: &Passage) {
    let (name, formula) = match passage.is_mirror {
        true => ("M_reflect", "= I - 2 n p', for the mirror's plane p with the normal n"),
        false => ("M_portal", "= the portal's M_model · the inverse of the exit's"),
    };
    let value = passage.image_from_world;
    let value = numbers::denoised_matrix(value, numbers::F32_NOISE, value.w_axis.length());
    let color = theme::color(palette::CAMERA);
    theme::card(ui, |ui| {
        ui.label(&passage.name);
        ui.horizontal(|ui| {
            ui.label(theme::with_subscripts(name, 17.0, color));
            theme::note(ui, formula);
        });
        let explain = |row: usize, column: usize| numbers::short(value.row(row)[column]);
        matrix(ui, name, value, color, NumberSize::LARGE, explain);
        theme::note(
            ui,
            &format!(
                "It moves the world to where it seems to be. This camera's M_cam is that of the one which sees the surface, times {name}. It follows that one, and has no inputs."
            ),
        );
    });
}
