//! Code to copy, and the view as SVG.

use super::View;
use crate::{
    inspector::{
        model::{Inputs, MatrixId::*, ProjectionInput, Request, code},
        widgets::theme,
    },
    wireframe::WireframeMode,
};
use bevy_egui::egui::{ComboBox, Label, RichText, TextEdit, Ui};

const MODES: [(WireframeMode, &str); 4] = [
    (WireframeMode::HiddenLinesRemoved, "Hidden lines removed"),
    (WireframeMode::HiddenLinesDashed, "Hidden lines dashed"),
    (WireframeMode::BackFacesRemoved, "Back faces removed"),
    (WireframeMode::AllEdges, "All edges"),
];

pub(in crate::inspector) fn show(ui: &mut Ui, view: &mut View, inputs: &Inputs) {
    let matrices = view.matrices();
    let name_of = |id: crate::inspector::model::MatrixId| match id {
        InConvention => format!("Projection for {}", matrices.convention),
        _ => id.names().0.into(),
    };
    let scratch = &mut *view.scratch;
    let matrix = code::matrix(
        matrices.value(scratch.exported),
        scratch.exported.names().1,
        scratch.language,
    );
    ui.horizontal(|ui| {
        let title = |id| theme::with_subscripts(&name_of(id), 12.5, theme::TEXT);
        ComboBox::from_id_salt("exported")
            .selected_text(title(scratch.exported))
            .width(150.0)
            .height(320.0)
            .show_ui(ui, |ui| {
                for id in [
                    Model,
                    Camera,
                    Projection,
                    Normalization,
                    Viewport,
                    ModelView,
                    Perspective,
                    Whole,
                    InConvention,
                ] {
                    ui.selectable_value(&mut scratch.exported, id, title(id));
                }
            });
        for (language, label) in code::Language::ALL {
            ui.selectable_value(&mut scratch.language, language, label);
        }
    });
    listing(ui, "Copy the matrix", matrix);

    // Bevy's orthographic projection has too many modes to write out; the same box is exact.
    let mut inputs = *inputs;
    if let (ProjectionInput::BevyOrthographic { .. } | ProjectionInput::Other, Some(_)) =
        (inputs.projection, matrices.pipeline.volume())
    {
        inputs.convert(matrices.pipeline.kind(), matrices.pipeline);
    }
    ui.add_space(4.0);
    listing(ui, "Copy the camera", code::camera(&inputs, &view.snapshot.camera_name));

    theme::heading(ui, "The view as a line drawing");
    ui.horizontal(|ui| {
        let shown =
            MODES.iter().find(|(mode, _)| *mode == scratch.svg_mode).map_or("", |(_, label)| label);
        ComboBox::from_id_salt("mode").selected_text(shown).width(150.0).show_ui(ui, |ui| {
            for (mode, label) in MODES {
                ui.selectable_value(&mut scratch.svg_mode, mode, label);
            }
        });
        ui.add(TextEdit::singleline(&mut scratch.svg_path).desired_width(180.0));
        if ui.button("Save SVG").clicked() {
            view.requests.push(Request::SaveSvg);
        }
    });
    match &scratch.svg_outcome {
        Some(Ok(message)) => _ = ui.colored_label(theme::GOOD, message),
        Some(Err(message)) => _ = ui.colored_label(theme::BAD, message),
        None => {}
    }
}

fn listing(ui: &mut Ui, action: &str, code: String) {
    theme::card(ui, |ui| {
        ui.add(Label::new(RichText::new(&code).monospace().size(10.5)).selectable(true))
    });
    ui.horizontal(|ui| {
        let button = ui.button(action);
        let now = ui.input(|input| input.time);
        if button.clicked() {
            ui.copy_text(code);
            ui.data_mut(|data| data.insert_temp(button.id, now));
        }
        if ui
            .data(|data| data.get_temp::<f64>(button.id))
            .is_some_and(|copied_at| now - copied_at < 2.0)
        {
            ui.colored_label(theme::GOOD, "Copied");
        }
    });
}
