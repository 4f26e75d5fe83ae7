//! The camera from outside, among the game's meshes, at any stage of the pipeline.

mod gesture;
mod handles;
mod line_batch;
mod scene;
mod slider;

use super::View;
use crate::{
    inspector::{
        InspectorTab,
        model::{Inputs, Matrices, MatrixId, Request, Stage, numbers::short},
        widgets::{NumberSize, controls, named_matrix, theme},
    },
    math::{Pipeline, ProjectionKind},
};
use bevy_egui::egui::{
    Align, Align2, FontId, Layout, RichText, Sense, Ui, WidgetInfo, WidgetType, vec2,
};

/// The height of the rows under the drawing.
const FOOTER_HEIGHT: f32 = 168.0;
const MIN_HEIGHT: f32 = 180.0;

pub(in crate::inspector) fn show(ui: &mut Ui, view: &mut View, inputs: &mut Inputs) {
    let is_in_tab = view.settings.tab == InspectorTab::Outside;
    ui.horizontal(|ui| toolbar(ui, view, is_in_tab));
    let pipeline = view.state.orbit.frozen.unwrap_or(view.snapshot.pipeline);
    let room = ui.clip_rect().bottom() - ui.cursor().top() - FOOTER_HEIGHT;
    let size = vec2(ui.available_width(), room.max(MIN_HEIGHT));
    let (canvas, response) = ui.allocate_exact_size(size, Sense::CLICK | Sense::DRAG);
    response
        .widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, "The camera from outside"));
    ui.painter().rect_filled(canvas, 0.0, theme::CANVAS);

    let wanted = slider::clamp_step(view.settings.outside_step);
    let step = ui.ctx().animate_value_with_time(ui.id().with("step"), wanted, 0.2);
    let (gesture, scene) = (gesture::read(ui, &response), (&pipeline, view.snapshot.scene_meshes));
    let placement = [canvas.center().to_vec2(), canvas.size()].map(gesture::to_dvec2);
    let (drawn, morph) = view.state.orbit.update(&gesture, placement, scene, step);
    let mut batch = line_batch::LineBatch::new(canvas, &morph, response.hover_pos());
    let pointed_at = scene::draw(&mut batch, view, (&pipeline, &drawn), step);
    let painter = ui.painter_at(canvas);
    painter.add(batch.finish());

    let is_editable =
        step == 0.0 && view.state.orbit.frozen.is_none() && view.snapshot.surface_view.is_none();
    if is_editable && handles::show(ui, canvas, (view.snapshot, &drawn, &morph), inputs) {
        view.state.orbit.hold();
        view.requests.push(Request::ApplyInputs);
    }
    let corner = |align: Align2, text: &str| {
        let at = align.pos_in_rect(&canvas.shrink(6.0));
        painter.text(at, align, text, FontId::proportional(12.0), theme::MUTED);
    };
    if let Some(mesh) = pointed_at.filter(|_| !response.dragged()) {
        corner(Align2::LEFT_TOP, &(view.snapshot.name_of)(mesh.entity));
        if response.clicked() {
            (view.settings.entity, view.settings.point) = (Some(mesh.entity), mesh.center);
            if !is_in_tab && view.settings.tab != InspectorTab::Trace {
                view.settings.tab = InspectorTab::Why;
            }
        }
    }
    let scene_meshes = view.snapshot.scene_meshes;
    if morph.depth_compression > 1.05 {
        corner(
            Align2::RIGHT_BOTTOM,
            &format!(
                "depth is drawn at 1 : {}",
                short((morph.depth_compression * 10.0).round() / 10.0)
            ),
        );
    } else if scene_meshes.largest.len() < scene_meshes.counts.iter().sum() {
        corner(
            Align2::RIGHT_BOTTOM,
            &format!("showing the {} meshes that look largest", scene_meshes.largest.len()),
        );
    }

    slider::show(ui, view);
    ui.horizontal_top(|ui| explain_stage(ui, view, &pipeline, is_in_tab));
    view.entity_chooser(ui);
}

/// Shows the current stage's matrix, and beside it a caption or why the chosen entity is unseen.
fn explain_stage(ui: &mut Ui, view: &View, pipeline: &Pipeline, is_in_tab: bool) {
    const HELP: &str = "Drag to orbit, right-drag to pan, and scroll or pinch to zoom. Drag a \
        handle to edit the camera. Click a mesh to ask about it.";
    let stage = Stage::at(slider::clamp_step(view.settings.outside_step));
    let (id, caption) = match stage {
        Some(stage) if stage.factor.is_none() => (stage.matrix(), "row 4 gives w"),
        Some(stage) => (stage.matrix(), ""),
        None => (MatrixId::Whole, "world to pixel"),
    };
    named_matrix(ui, id, caption, &Matrices { pipeline, ..view.matrices() }, NumberSize::SMALL);
    let entity = view.snapshot.entity.as_ref().filter(|_| is_in_tab);
    let answer = entity.and_then(|entity| Some((&entity.name, entity.answer.as_ref()?)));
    let is_parallel = pipeline.kind() == ProjectionKind::Parallel;
    ui.vertical(|ui| match (answer, stage) {
        (Some((name, (sight, [finding, advice]))), _) => {
            let finding = RichText::new(format!("{name}: {finding}")).size(12.5);
            theme::hint(ui.label(finding.color(super::why::color_of(sight))), advice)
        }
        (None, Some(stage)) => theme::note(ui, stage.captions[usize::from(is_parallel)]),
        (None, None) => theme::note(ui, HELP),
    });
}

fn toolbar(ui: &mut Ui, view: &mut View, is_in_tab: bool) {
    for ((word, color), count) in
        scene::CULL_RESULTS.into_iter().zip(view.snapshot.scene_meshes.counts)
    {
        ui.label(RichText::new(format!("{count} {word}")).color(color).size(12.5));
    }
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        let (label, hint) = match is_in_tab {
            true => ("Pin", "Keeps this view beside the panel, with any other tab"),
            false => ("Close", "The Outside tab shows this view too"),
        };
        if theme::hint(controls::button(ui, label), hint).clicked() {
            view.settings.is_outside_pinned = is_in_tab;
            view.settings.tab = if is_in_tab { InspectorTab::Pipeline } else { view.settings.tab };
        }
        let orbit = &mut view.state.orbit;
        if theme::hint(controls::button(ui, "Fit"), "Shows the whole view volume again").clicked() {
            orbit.reset();
        }
        let freeze = controls::toggle(ui, "Freeze", orbit.frozen.is_some());
        if theme::hint(freeze, "Keeps this frame while the game goes on").clicked() {
            orbit.frozen = orbit.frozen.xor(Some(view.snapshot.pipeline));
        }
    });
}
