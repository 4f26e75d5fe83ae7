//! The camera from outside, among the game's meshes, and their way through the pipeline.

mod handles;
mod orbit;
mod pen;
mod scene;
mod slider;

pub(in crate::inspector) use orbit::Orbit;

use super::View;
use crate::{
    inspector::{
        InspectorTab,
        model::{Inputs, Matrices, MatrixId, Request, Stage, numbers::short},
        widgets::{NumberSize, controls, named_matrix, theme},
    },
    math::ProjectionKind,
};
use bevy_egui::egui::{
    Align, Align2, FontId, Layout, RichText, Sense, Ui, WidgetInfo, WidgetType, vec2,
};

/// What the rows under the drawing take.
const BELOW: f32 = 156.0;
const LEAST_HEIGHT: f32 = 180.0;

pub(in crate::inspector) fn show(ui: &mut Ui, view: &mut View, inputs: &mut Inputs) {
    let is_in_tab = view.settings.tab == InspectorTab::Outside;
    ui.horizontal(|ui| toolbar(ui, view, is_in_tab));
    let pipeline = view.scratch.orbit.frozen.unwrap_or(view.snapshot.pipeline);
    let room = ui.clip_rect().bottom() - ui.cursor().top() - BELOW;
    let size = vec2(ui.available_width(), room.max(LEAST_HEIGHT));
    let (canvas, response) = ui.allocate_exact_size(size, Sense::CLICK | Sense::DRAG);
    response
        .widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, "The camera from outside"));
    ui.painter().rect_filled(canvas, 0.0, theme::CANVAS);

    let wanted = slider::sane(view.settings.outside_step);
    let step = ui.ctx().animate_value_with_time(ui.id().with("step"), wanted, 0.2);
    let (hull, morph) =
        view.scratch.orbit.look(ui, &response, (&pipeline, view.snapshot.scenery), step);
    let mut pen = pen::Pen::new(canvas, &morph, response.hover_pos());
    let pointed_at = scene::draw(&mut pen, view, (&pipeline, &hull), step);
    let painter = ui.painter_at(canvas);
    painter.add(pen.finish());

    let is_editable =
        step == 0.0 && view.scratch.orbit.frozen.is_none() && view.snapshot.passage.is_none();
    if is_editable && handles::show(ui, canvas, (view.snapshot, &hull, &morph), inputs) {
        view.scratch.orbit.hold();
        view.requests.push(Request::ApplyInputs);
    }
    let corner = |align: Align2, text: &str| {
        let at = align.pos_in_rect(&canvas.shrink(6.0));
        painter.text(at, align, text, FontId::proportional(12.0), theme::MUTED);
    };
    if let Some(thing) = pointed_at.filter(|_| !response.dragged()) {
        corner(Align2::LEFT_TOP, &(view.snapshot.name_of)(thing.entity));
        if response.clicked() {
            (view.settings.entity, view.settings.point) = (Some(thing.entity), thing.middle);
            if !is_in_tab && view.settings.tab != InspectorTab::Trace {
                view.settings.tab = InspectorTab::Why;
            }
        }
    }
    let scenery = view.snapshot.scenery;
    if morph.squeeze > 1.05 {
        corner(
            Align2::RIGHT_BOTTOM,
            &format!("depth at 1 : {}", short((morph.squeeze * 10.0).round() / 10.0)),
        );
    } else if scenery.things.len() < scenery.counts.iter().sum() {
        corner(Align2::RIGHT_BOTTOM, &format!("the {} that look largest", scenery.things.len()));
    }

    slider::show(ui, view);
    let stage = Stage::at(slider::sane(view.settings.outside_step));
    ui.horizontal_top(|ui| {
        let (id, caption) = match stage {
            Some(stage) if stage.factor.is_none() => (stage.matrix(), "its last row gives w"),
            Some(stage) => (stage.matrix(), ""),
            None => (MatrixId::Whole, "= M_view · M_orth · P · M_cam"),
        };
        named_matrix(ui, id, caption, &Matrices { pipeline: &pipeline, ..view.matrices() }, NumberSize::SMALL);
        let answer = view.snapshot.entity.as_ref().and_then(|it| Some((&it.name, it.answer.as_ref()?)));
        ui.vertical(|ui| match (stage, answer.filter(|_| is_in_tab)) {
            (Some(stage), None) => {
                theme::note(ui, stage.captions[usize::from(pipeline.kind() == ProjectionKind::Parallel)]);
            }
            (_, Some((name, (sight, [finding, remedy])))) => {
                let finding = RichText::new(format!("{name}: {finding}")).color(super::why::color_of(sight));
                theme::hint(ui.label(finding.size(12.5)), remedy);
            }
            (None, None) => _ = theme::note(ui, "Drag to orbit, right-drag to pan, scroll to zoom. Drag a dot to edit. Click a mesh to ask about it."),
        });
    });
    view.entity_chooser(ui);
}

fn toolbar(ui: &mut Ui, view: &mut View, is_in_tab: bool) {
    for ((word, color), count) in scene::FATES.into_iter().zip(view.snapshot.scenery.counts) {
        ui.label(RichText::new(format!("{count} {word}")).color(color).size(12.5));
    }
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        let (label, hint) = match is_in_tab {
            true => ("Pin", "Keeps this view beside the panel, with any other tab"),
            false => ("Close", "The tab Outside has it too"),
        };
        if theme::hint(controls::button(ui, label), hint).clicked() {
            view.settings.is_outside_pinned = is_in_tab;
            view.settings.tab = if is_in_tab { InspectorTab::Pipeline } else { view.settings.tab };
        }
        let orbit = &mut view.scratch.orbit;
        if theme::hint(controls::button(ui, "Fit"), "Shows the whole volume again").clicked() {
            orbit.reset();
        }
        let freeze = controls::toggle(ui, "Freeze", orbit.frozen.is_some());
        if theme::hint(freeze, "Keeps this frame while the game goes on").clicked() {
            orbit.frozen = orbit.frozen.xor(Some(view.snapshot.pipeline));
        }
    });
}
