//! Every matrix at once.

use super::{View, pipeline::basis};
use crate::inspector::{
    model::MatrixId::*,
    widgets::{NumberSize, named_matrix},
};
use bevy_egui::egui::Ui;

pub(in crate::inspector) fn show(ui: &mut Ui, view: &mut View) {
    let matrices = view.matrices();
    let whole = match matrices.has_oblique_near_plane() {
        true => "= viewport M_view · S · M_per · M_cam",
        false => "= viewport M_view · M_per · M_cam",
    };
    let projection = if matrices.pipeline.volume().is_some() { "" } else { "(unfactored)" };
    let shown = [
        (Rotation, "rotation, with rows u, v, w"),
        (Translation, "translation by -eye"),
        (Camera, "= R · T"),
        (Projection, projection),
        (Normalization, ""),
        (Perspective, "= M_orth · P"),
        (Viewport, ""),
        (Whole, whole),
        (Rendered, ""),
        (ModelView, "= M_cam · M_model"),
        (ObliqueClip, "oblique near plane"),
    ];
    let count = shown.len() - usize::from(!matrices.has_oblique_near_plane());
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
