//! Converts the textbook's projection matrix to a graphics API's clip space, and shows simpler
//! projections for comparison.

use super::View;
use crate::{
    inspector::{
        model::MatrixId::*,
        widgets::{NumberSize, named_matrix, theme},
    },
    math::{Convention, ProjectionKind},
};
use bevy_egui::egui::Ui;

pub(in crate::inspector) fn show(ui: &mut Ui, view: &mut View) {
    view.convention_switch(ui);
    let matrices = view.matrices();
    let [near, far] = matrices.convention.depth_range();
    let sign = if matrices.convention != Convention::Lecture
        && matrices.pipeline.kind() == ProjectionKind::Perspective
    {
        " It also negates everything, because a GPU clips a negative w."
    } else {
        ""
    };
    let top = if matrices.convention.top() < 0.0 { " It flips y." } else { "" };
    let axes = match matrices.convention.view_signs().to_array() {
        [_, 1.0, 1.0] => "",
        [_, 1.0, _] => " This camera looks down +z, so the product's third column is negated.",
        _ => " This camera has y down and z forward, so the product's middle columns are negated.",
    };
    theme::note(ui, &format!("C maps near to depth {near} and far to {far}.{top}{sign}{axes}"));
    ui.horizontal_top(|ui| {
        ui.spacing_mut().item_spacing.x = 10.0;
        named_matrix(
            ui,
            ConventionStep,
            &format!("lecture to {}", matrices.convention),
            &matrices,
            NumberSize::SMALL,
        );
        named_matrix(ui, Perspective, "= M_orth · P", &matrices, NumberSize::SMALL);
    });
    let caption = match (matrices.convention, matrices.has_oblique_near_plane()) {
        (_, true) => "with S between the two",
        (Convention::Bevy, _) => "the reversed-Z matrix that Bevy renders with",
        _ => "",
    };
    theme::card(ui, |ui| named_matrix(ui, InConvention, caption, &matrices, NumberSize::LARGE));

    theme::heading(ui, "For comparison");
    for id in [Pseudodepth, Pinhole, FlatOrthographic] {
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = 10.0;
            named_matrix(ui, id, "", &matrices, NumberSize::SMALL);
            ui.vertical(|ui| {
                ui.add_space(18.0);
                theme::note(ui, matrices.description(id));
            });
        });
    }
}
