//! What the outside view draws: meshes, the game's gizmos, the volume and the traced point.

use super::{super::View, line_batch::LineBatch};
use crate::{
    gizmos::palette,
    inspector::{
        InspectorTab,
        model::{CullResult, DrawnVolume, SceneMesh},
        widgets::theme,
    },
    math::{Pipeline, ProjectionKind, Verdict, box_corners, box_edges, polygon_edges},
};
use bevy::{color::Alpha, math::DVec3};
use bevy_egui::egui::{Color32, Rect};

/// The label and the colour of each [`CullResult`].
pub(super) const CULL_RESULTS: [(&str, Color32); 3] = [
    ("drawn", theme::GOOD),
    ("clipped", Color32::from_rgb(120, 170, 240)),
    ("culled", Color32::from_rgb(190, 110, 110)),
];

/// Beyond so many lines, outlines give way to boxes, and then boxes to dots.
const MAX_LINES: [usize; 2] = [6000, 1800];
/// A box that is smaller than this is a dot, in points.
const MIN_BOX_SIZE: f32 = 4.0;
/// How close the pointer must be to a line, in points.
const PICK_RADIUS: f32 = 6.0;

/// From this step on, only what is inside the view volume is drawn.
const CLIPPING: f32 = 1.0;

/// Returns the mesh under the pointer.
pub(super) fn draw<'a>(
    batch: &mut LineBatch,
    view: &View<'a>,
    (pipeline, drawn): (&Pipeline, &DrawnVolume),
    step: f32,
) -> Option<&'a SceneMesh> {
    let clipper = (step > CLIPPING).then_some(pipeline);
    let mut lines_left = MAX_LINES;
    let (mut pointed_at, mut nearest) = (None, f32::INFINITY);
    for mesh in view
        .snapshot
        .scene_meshes
        .largest
        .iter()
        .filter(|mesh| clipper.is_none() || mesh.cull_result != CullResult::Culled)
    {
        let is_chosen = view.settings.entity == Some(mesh.entity);
        let (_, color) = CULL_RESULTS[mesh.cull_result as usize];
        let color = if is_chosen { theme::TEXT } else { color.gamma_multiply(0.75) };
        let pointer_distance = draw_mesh(batch, mesh, clipper, color, &mut lines_left);
        if pointer_distance < nearest {
            (pointed_at, nearest) = (Some(mesh), pointer_distance);
        }
    }
    let is_live = view.state.orbit.frozen.is_none();
    for (ends, color) in view.snapshot.gizmo_lines.iter().filter(|_| is_live) {
        let color = theme::color(*color).gamma_multiply(if color.alpha() > 0.0 {
            color.alpha().min(1.0)
        } else {
            0.0
        });
        draw_lines(batch, [ends.map(|end| end.as_dvec3())].into_iter(), clipper, (1.6, color));
    }
    draw_volume(batch, pipeline, drawn, step);
    if view.settings.entity.is_some() || view.settings.tab == InspectorTab::Trace {
        draw_projector(batch, pipeline, view.trace().in_world.truncate(), step);
    }
    pointed_at
}

/// Returns how far the pointer is from it, or infinity if it is not on it.
fn draw_mesh(
    batch: &mut LineBatch,
    mesh: &SceneMesh,
    clipper: Option<&Pipeline>,
    color: Color32,
    [for_outlines, for_boxes]: &mut [usize; 2],
) -> f32 {
    let center = batch.place(mesh.world_from_box.translation.as_dvec3());
    let dot = |batch: &mut LineBatch, side: f32| {
        let is_shown = batch.canvas.contains(center)
            && (clipper.is_none() || mesh.cull_result == CullResult::Drawn);
        is_shown.then(|| batch.square(center, side, color));
        let pointer_distance =
            batch.pointer.filter(|_| is_shown).map(|pointer| pointer.distance(center));
        pointer_distance.filter(|distance| *distance < PICK_RADIUS).unwrap_or(f32::INFINITY)
    };
    let outline = mesh.outline.as_ref().filter(|(lines, _)| lines.len() <= *for_outlines);
    let width = if clipper.is_none() { 2.0 * mesh.size * batch.scale } else { f32::INFINITY };
    if width < MIN_BOX_SIZE || outline.is_none() && *for_boxes < 12 {
        return dot(batch, width.clamp(1.5, 2.5));
    }
    let corners = box_corners(DVec3::NEG_ONE, DVec3::ONE)
        .map(|corner| mesh.world_from_box.transform_point3(corner.as_vec3()).as_dvec3());
    let area = Rect::from_points(&corners.map(|corner| batch.place(corner)));
    let pointer_distance = match outline {
        Some((lines, transform)) => {
            *for_outlines -= lines.len();
            let placed =
                lines.iter().map(|line| line.map(|end| transform.transform_point3(end).as_dvec3()));
            draw_lines(batch, placed, clipper, (1.0, color))
        }
        None if clipper.is_none() && !area.intersects(batch.canvas) => f32::INFINITY,
        None => {
            *for_boxes -= 12;
            draw_lines(
                batch,
                box_edges().map(|edge| edge.map(|end| corners[end])),
                clipper,
                (1.0, color),
            )
        }
    };
    // Away from all lines, the smallest box around the pointer counts.
    let is_inside =
        clipper.is_none() && batch.pointer.is_some_and(|pointer| area.contains(pointer));
    match pointer_distance < PICK_RADIUS {
        true => pointer_distance,
        false if is_inside => PICK_RADIUS + area.size().length(),
        false => f32::INFINITY,
    }
}

fn draw_lines(
    batch: &mut LineBatch,
    lines: impl Iterator<Item = [DVec3; 2]>,
    clipper: Option<&Pipeline>,
    (width, color): (f32, Color32),
) -> f32 {
    let draw = |nearest: f32, ends: [DVec3; 2]| {
        nearest.min(batch.stroke(ends.map(|end| batch.place(end)), width, [color; 2]))
    };
    match clipper {
        Some(pipeline) => pipeline.clip_segments(lines).fold(f32::INFINITY, draw),
        None => lines.fold(f32::INFINITY, draw),
    }
}

fn draw_volume(batch: &mut LineBatch, pipeline: &Pipeline, drawn: &DrawnVolume, step: f32) {
    let [near, side, far] =
        [palette::VIEWPORT, palette::PROJECTION, palette::NORMALIZATION].map(theme::color);
    // Where far is not drawn, the sides fade out.
    let [side_end, far] =
        [side, far].map(|color| color.gamma_multiply(if drawn.is_closed { 1.0 } else { 0.3 }));
    let frame = pipeline.frame();
    for (corner, next) in polygon_edges(&[0, 1, 2, 3]) {
        batch.line([drawn.near[corner], drawn.near[next]], 1.6, near);
        batch.line([drawn.end[corner], drawn.end[next]], 1.6, far);
        batch.stroke(
            [drawn.near[corner], drawn.end[corner]].map(|corner| batch.place(corner)),
            1.6,
            [side, side_end],
        );
        if pipeline.kind() == ProjectionKind::Perspective && step <= CLIPPING {
            batch.line([frame.origin(), drawn.near[corner]], 1.0, side.gamma_multiply(0.4));
        }
    }
    let length = 0.12 * drawn.near[0].distance(drawn.end[2]);
    for (axis, color) in [frame.u(), frame.v(), frame.w()].into_iter().zip(palette::AXES) {
        if step <= CLIPPING {
            batch.line(
                [frame.origin(), frame.origin() + axis.normalize() * length],
                1.8,
                theme::color(color),
            );
        }
    }
}

fn draw_projector(batch: &mut LineBatch, pipeline: &Pipeline, point: DVec3, step: f32) {
    let (trace, color) = (pipeline.trace(point), theme::color(palette::TRACE));
    let start = match pipeline.kind() {
        ProjectionKind::Perspective => pipeline.frame().origin(),
        ProjectionKind::Parallel => point - pipeline.frame().w() * trace.in_view.z,
    };
    draw_lines(
        batch,
        [[start, point]].into_iter(),
        (step > CLIPPING).then_some(pipeline),
        (1.6, color),
    );
    if step <= CLIPPING || trace.verdict == Verdict::Visible {
        batch.square(batch.place(point), 5.0, color);
    }
}
