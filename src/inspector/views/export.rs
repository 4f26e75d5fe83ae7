//! Code to copy, and the view as SVG.

use super::View;
use crate::{
    inspector::{
        model::{Inputs, MatrixId, ProjectionInput, Request, code},
        widgets::{controls, theme},
    },
    wireframe::WireframeMode,
};
use bevy_egui::egui::{Label, RichText, ScrollArea, TextEdit, Ui};

const MODES: [(WireframeMode, &str); 4] = [
    (WireframeMode::HiddenLinesRemoved, "Hidden lines removed"),
    (WireframeMode::HiddenLinesDashed, "Hidden lines dashed"),
    (WireframeMode::BackFacesRemoved, "Back faces removed"),
    (WireframeMode::AllEdges, "All edges"),
];

pub(in crate::inspector) fn show(ui: &mut Ui, view: &mut View, inputs: &Inputs) {
    let matrices = view.matrices();
    let in_convention = format!("Projection for {}", matrices.convention);
    let mut options = Vec::from(MatrixId::MAIN.map(|id| (id, id.title())));
    options.push((MatrixId::InConvention, in_convention));
    let state = &mut *view.state;
    let matrix =
        code::matrix(matrices.shown(state.exported), state.exported.identifier(), state.language);
    ui.horizontal(|ui| {
        controls::choice(ui, &mut state.exported, &options, 210.0);
        for (language, label) in code::Language::ALL {
            if controls::toggle(ui, label, state.language == language).clicked() {
                state.language = language;
            }
        }
    });
    listing(ui, "Copy the matrix", matrix);

    // Bevy's orthographic projection has too many modes to write out; an `OrthoVolume` is equivalent.
    let mut inputs = *inputs;
    if let (ProjectionInput::BevyOrthographic { .. } | ProjectionInput::Other, Some(_)) =
        (inputs.projection, matrices.pipeline.volume())
    {
        inputs.convert(matrices.pipeline.kind(), matrices.pipeline);
    }
    ui.add_space(4.0);
    listing(
        ui,
        "Copy the camera",
        code::camera(&inputs, &view.snapshot.camera_name, view.snapshot.is_2d),
    );

    ui.add_space(8.0);
    controls::menu(ui, "Save the view as SVG", 170.0, |ui| {
        for (mode, label) in MODES {
            ui.radio_value(&mut state.svg_mode, mode, label);
        }
        ui.add(TextEdit::singleline(&mut state.svg_path).background_color(theme::BACKGROUND));
        if controls::button(ui, "Write the file").clicked() {
            view.requests.push(Request::SaveSvg);
            ui.close();
        }
    });
    match &state.svg_outcome {
        Some(Ok(message)) => _ = ui.colored_label(theme::GOOD, message),
        Some(Err(message)) => _ = ui.colored_label(theme::BAD, message),
        None => {}
    }
}

fn listing(ui: &mut Ui, action: &str, code: String) {
    // A line that is still too long scrolls, so that it is never broken inside a call.
    let text = Label::new(RichText::new(&code).monospace().size(10.5)).extend();
    theme::card(ui, |ui| ScrollArea::horizontal().id_salt(action).show(ui, |ui| ui.add(text)));
    let (id, now) = (ui.id().with(action), ui.input(|input| input.time));
    let is_fresh = ui.data(|data| data.get_temp::<f64>(id)).is_some_and(|at| now - at < 2.0);
    if is_fresh {
        ui.ctx().request_repaint();
    }
    if controls::toggle(ui, if is_fresh { "Copied" } else { action }, is_fresh).clicked() {
        ui.copy_text(code);
        ui.data_mut(|data| data.insert_temp(id, now));
    }
}
