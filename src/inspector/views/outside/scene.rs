//! What the outside view draws: meshes, the game's gizmos, the volume and the traced point.

use super::{super::View, pen::Pen};
use crate::{
    gizmos::palette,
    inspector::{
        InspectorTab,
        model::{Fate, Hull, Thing},
        widgets::theme,
    },
    math::{Pipeline, ProjectionKind, Verdict, box_corners, box_edges},
};
use bevy::{color::Alpha, math::DVec3};
use bevy_egui::egui::{Color32, Rect};

/// By [`Fate`].
pub(super) const FATES: [(&str, Color32); 3] = [
    ("drawn", theme::GOOD),
    ("clipped", Color32::from_rgb(120, 170, 240)),
    ("culled", Color32::from_rgb(190, 110, 110)),
];

/// Beyond so many lines, outlines give way to boxes, and then boxes to dots.
const MOST_LINES: [usize; 2] = [6000, 1800];
/// A box that is smaller than this is a dot, in points.
const LEAST_BOX: f32 = 4.0;
/// How close the pointer must be to a line, in points.
const REACH: f32 = 6.0;

/// From this step on, only what is inside the volume has a place.
const CLIPPING: f32 = 1.0;

/// Returns the mesh under the pointer.
pub(super) fn draw<'a>(
    pen: &mut Pen,
    view: &View<'a>,
    (pipeline, hull): (&Pipeline, &Hull),
    step: f32,
) -> Option<&'a Thing> {
    let clipper = (step > CLIPPING).then_some(pipeline);
    let mut lines_left = MOST_LINES;
    let (mut pointed_at, mut least) = (None, f32::INFINITY);
    for thing in view
        .snapshot
        .scenery
        .things
        .iter()
        .filter(|it| clipper.is_none() || it.fate != Fate::Culled)
    {
        let is_chosen = view.settings.entity == Some(thing.entity);
        let color =
            if is_chosen { theme::TEXT } else { FATES[thing.fate as usize].1.gamma_multiply(0.75) };
        let miss = draw_thing(pen, thing, clipper, color, &mut lines_left);
        if miss < least {
            (pointed_at, least) = (Some(thing), miss);
        }
    }
    let is_live = view.scratch.orbit.frozen.is_none();
    for (ends, color) in view.snapshot.gizmo_lines.iter().filter(|_| is_live) {
        let color = theme::color(*color).gamma_multiply(if color.alpha() > 0.0 {
            color.alpha().min(1.0)
        } else {
            0.0
        });
        draw_lines(pen, [ends.map(|end| end.as_dvec3())].into_iter(), clipper, (1.6, color));
    }
    draw_volume(pen, pipeline, hull, step);
    if view.settings.entity.is_some() || view.settings.tab == InspectorTab::Trace {
        draw_projector(pen, pipeline, view.trace().in_world.truncate(), step);
    }
    pointed_at
}

/// Returns how far the pointer is from it, or infinity if it is not on it.
fn draw_thing(
    pen: &mut Pen,
    thing: &Thing,
    clipper: Option<&Pipeline>,
    color: Color32,
    [for_outlines, for_boxes]: &mut [usize; 2],
) -> f32 {
    let middle = pen.place(thing.world_from_box.translation.as_dvec3());
    let dot = |pen: &mut Pen, side: f32| {
        let is_shown =
            pen.canvas.contains(middle) && (clipper.is_none() || thing.fate == Fate::Drawn);
        is_shown.then(|| pen.square(middle, side, color));
        let miss = pen.pointer.filter(|_| is_shown).map(|it| it.distance(middle));
        miss.filter(|it| *it < REACH).unwrap_or(f32::INFINITY)
    };
    let outline = thing.outline.as_ref().filter(|it| it.0.len() <= *for_outlines);
    let width = if clipper.is_none() { 2.0 * thing.size * pen.scale } else { f32::INFINITY };
    if width < LEAST_BOX || outline.is_none() && *for_boxes < 12 {
        return dot(pen, width.clamp(1.5, 2.5));
    }
    let corners = box_corners(DVec3::NEG_ONE, DVec3::ONE)
        .map(|it| thing.world_from_box.transform_point3(it.as_vec3()).as_dvec3());
    let area = Rect::from_points(&corners.map(|it| pen.place(it)));
    let miss = match outline {
        Some((lines, transform)) => {
            *for_outlines -= lines.len();
            let placed =
                lines.iter().map(|it| it.map(|end| transform.transform_point3(end).as_dvec3()));
            draw_lines(pen, placed, clipper, (1.0, color))
        }
        None if clipper.is_none() && !area.intersects(pen.canvas) => f32::INFINITY,
        None => {
            *for_boxes -= 12;
            draw_lines(pen, box_edges().map(|it| it.map(|end| corners[end])), clipper, (1.0, color))
        }
    };
    // Away from all lines, the smallest box around the pointer counts.
    let is_inside = clipper.is_none() && pen.pointer.is_some_and(|it| area.contains(it));
    match miss < REACH {
        true => miss,
        false if is_inside => REACH + area.size().length(),
        false => f32::INFINITY,
    }
}

fn draw_lines(
    pen: &mut Pen,
    lines: impl Iterator<Item = [DVec3; 2]>,
    clipper: Option<&Pipeline>,
    (width, color): (f32, Color32),
) -> f32 {
    let draw = |least: f32, ends: [DVec3; 2]| {
        least.min(pen.stroke(ends.map(|it| pen.place(it)), width, [color; 2]))
    };
    match clipper {
        Some(pipeline) => pipeline.clip_segments(lines).fold(f32::INFINITY, draw),
        None => lines.fold(f32::INFINITY, draw),
    }
}

fn draw_volume(pen: &mut Pen, pipeline: &Pipeline, hull: &Hull, step: f32) {
    let [near, side, far] =
        [palette::VIEWPORT, palette::PROJECTION, palette::NORMALIZATION].map(theme::color);
    // Where far is not drawn, the sides fade out.
    let [side_s_end, far] =
        [side, far].map(|it| it.gamma_multiply(if hull.is_closed { 1.0 } else { 0.3 }));
    let frame = pipeline.frame();
    for (corner, next) in (0..4).map(|it| (it, (it + 1) % 4)) {
        pen.line([hull.near[corner], hull.near[next]], 1.6, near);
        pen.line([hull.end[corner], hull.end[next]], 1.6, far);
        pen.stroke(
            [hull.near[corner], hull.end[corner]].map(|it| pen.place(it)),
            1.6,
            [side, side_s_end],
        );
        if pipeline.kind() == ProjectionKind::Perspective && step <= CLIPPING {
            pen.line([frame.origin(), hull.near[corner]], 1.0, side.gamma_multiply(0.4));
        }
    }
    let length = 0.12 * hull.near[0].distance(hull.end[2]);
    for (axis, color) in [frame.u(), frame.v(), frame.w()].into_iter().zip(palette::AXES) {
        if step <= CLIPPING {
            pen.line(
                [frame.origin(), frame.origin() + axis.normalize() * length],
                1.8,
                theme::color(color),
            );
        }
    }
}

fn draw_projector(pen: &mut Pen, pipeline: &Pipeline, point: DVec3, step: f32) {
    let (trace, color) = (pipeline.trace(point), theme::color(palette::TRACE));
    let start = match pipeline.kind() {
        ProjectionKind::Perspective => pipeline.frame().origin(),
        ProjectionKind::Parallel => point - pipeline.frame().w() * trace.in_view.z,
    };
    draw_lines(
        pen,
        [[start, point]].into_iter(),
        (step > CLIPPING).then_some(pipeline),
        (1.6, color),
    );
    if step <= CLIPPING || trace.verdict == Verdict::Visible {
        pen.square(pen.place(point), 5.0, color);
    }
}
