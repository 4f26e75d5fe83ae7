//! Every matrix at once.

use super::{View, pipeline::basis};
use crate::inspector::{
    model::MatrixId::*,
    widgets::{NumberSize, named_matrix},
};
use bevy_egui::egui::Ui;

pub(in crate::inspector) fn show(ui: &mut Ui, view: &mut View) {
    let matrices = view.matrices();
    let whole = if matrices.is_slanted() {
        "= M_view · S · M_per · M_cam"
    } else {
        "= M_view · M_orth · P · M_cam"
    };
    let projection = if matrices.pipeline.volume().is_some() {
        "view to box"
    } else {
        "unfactored: view to canonical"
    };
    let shown = [
        (Rotation, "rows u, v, w"),
        (Translation, "by -eye"),
        (Camera, "= R · T"),
        (Projection, projection),
        (Normalization, "box to canonical"),
        (Perspective, "= M_orth · P"),
        (Viewport, "canonical to pixel"),
        (Whole, whole),
        (Rendered, ""),
        (ModelView, "= M_cam · M_model"),
        (Slant, "the slanted near plane"),
    ];
    let count = shown.len() - usize::from(!matrices.is_slanted());
    for pair in shown[..count].chunks(2) {
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = 10.0;
            for (id, caption) in pair {
                named_matrix(ui, *id, caption, &matrices, NumberSize::SMALL);
            }
        });
    }
    basis(ui, &matrices);
}
