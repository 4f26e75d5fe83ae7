use super::{ViewingGizmoGroup, ViewingGizmos, palette};
use crate::{
    camera::{LookAtCamera, ViewingPipeline},
    math::{Pipeline, ProjectionKind, Verdict},
};
use bevy::{
    math::{DVec2, DVec3},
    prelude::*,
};

type Pen<'w, 's> = Gizmos<'w, 's, ViewingGizmoGroup>;

/// With no far plane, the sides fade out this many axis lengths beyond near.
const OPEN_END: f64 = 20.0;

pub(super) fn draw_cameras(
    cameras: Query<(&ViewingGizmos, &ViewingPipeline, Option<&LookAtCamera>, Option<&ChildOf>)>,
    parents: Query<&GlobalTransform>,
    mut pen: Pen,
) {
    for (shown, pipeline, pose, parent) in &cameras {
        let size = if shown.size.is_finite() { shown.size } else { 1.0 };
        let frame = pipeline.frame();
        let eye = frame.origin().as_vec3();
        if shown.volume {
            draw_volume(&mut pen, pipeline, size.into());
        }
        // A little behind the eye, to stay out of the picture of a box whose near is 0.
        let eye = eye + frame.w().as_vec3() * 0.01 * size;
        if shown.axes {
            for (axis, color) in [frame.u(), frame.v(), frame.w()].into_iter().zip(palette::AXES) {
                arrow(&mut pen, eye, axis.as_vec3() * size, frame.w().as_vec3(), color);
            }
        }
        if shown.pose {
            let behind = eye + frame.w().as_vec3() * 0.08 * size;
            pen.sphere(behind, 0.08 * size, palette::CAMERA).resolution(12);
        }
        if let Some(pose) = pose.filter(|pose| shown.pose && pose.frame().is_ok()) {
            let parent = parent
                .and_then(|parent| parents.get(parent.parent()).ok())
                .copied()
                .unwrap_or_default();
            let target = parent.transform_point(pose.target);
            let up = parent.affine().transform_vector3(pose.up).normalize_or_zero();
            pen.line(eye, target, palette::CAMERA.with_alpha(0.6));
            pen.cross(target, 0.15 * size, palette::CAMERA);
            arrow(&mut pen, eye, up * 1.4 * size, frame.w().as_vec3(), palette::CAMERA);
        }
        if shown.vanishing_points {
            draw_vanishing_points(&mut pen, pipeline);
        }
        if let Some(point) = shown.traced_point.filter(|point| point.is_finite()) {
            draw_projector(&mut pen, pipeline, point, size);
        }
    }
}

/// Its barbs point across and toward `backward`; one of Bevy's would reach into the picture.
fn arrow(pen: &mut Pen, tail: Vec3, along: Vec3, backward: Vec3, color: Srgba) {
    let across = along
        .cross(backward)
        .try_normalize()
        .unwrap_or(along.any_orthogonal_vector().normalize_or_zero());
    let (tip, barb) = (tail + along, across * 0.09 * along.length());
    pen.line(tail, tip, color);
    for barb in [barb, -barb, along.cross(barb).normalize_or_zero() * -barb.length()] {
        pen.line(tip, tip - 0.2 * along + barb, color);
    }
}

/// The picture's corners, a little outside it so that the camera does not see its own volume.
fn picture_corners(pipeline: &Pipeline) -> [DVec2; 4] {
    let (low, high) = (DVec2::splat(-3.0), pipeline.grid().size().as_dvec2() + 2.0);
    [low, low.with_x(high.x), high, low.with_y(high.y)]
}

fn draw_volume(pen: &mut Pen, pipeline: &Pipeline, size: f64) {
    let eye = pipeline.frame().origin();
    let is_perspective = pipeline.kind() == ProjectionKind::Perspective;
    // Under a slanted plane a corner may come back from beyond infinity, behind the eye.
    let corner_at = |pixel, depth| {
        let point = pipeline.point_at_pixel(pixel, depth)?;
        (!is_perspective || pipeline.trace(point).in_view.z < 0.0).then_some(point)
    };
    let has_far = pipeline.volume().is_none_or(|volume| volume.far().is_finite());
    let pixels = picture_corners(pipeline);
    let near = pixels.map(|pixel| corner_at(pixel, 1.0));
    let far = pixels.map(|pixel| corner_at(pixel, -1.0).filter(|_| has_far));
    let mut line = |from: Option<DVec3>, to: Option<DVec3>, colors: [Srgba; 2]| {
        if let Some((from, to)) = from.zip(to) {
            pen.line_gradient(from.as_vec3(), to.as_vec3(), colors[0], colors[1]);
        }
    };
    for corner in 0..4 {
        let next = (corner + 1) % 4;
        line(near[corner], near[next], [palette::VIEWPORT; 2]);
        line(far[corner], far[next], [palette::NORMALIZATION; 2]);
        line(near[corner], far[corner], [palette::PROJECTION; 2]);
        if is_perspective {
            line(Some(eye), near[corner], [palette::PROJECTION.with_alpha(0.35); 2]);
        }
        if far[corner].is_none() {
            let open_end =
                near[corner].map(|near| near + (near - eye).normalize_or_zero() * OPEN_END * size);
            line(
                near[corner],
                open_end,
                [palette::PROJECTION, palette::PROJECTION.with_alpha(0.0)],
            );
        }
    }
}

/// Just inside the near plane, in front of everything that the camera sees.
fn on_picture(pipeline: &Pipeline, pixel: DVec2) -> Option<Vec3> {
    pipeline.point_at_pixel(pixel, 0.98).map(|point| point.as_vec3())
}

fn ring(pen: &mut Pen, pipeline: &Pipeline, center: DVec2, color: Srgba) {
    let radius = 7.0 * pipeline.grid().scale_factor();
    let around =
        (0..=16).map(|step| DVec2::from_angle(f64::from(step) * core::f64::consts::TAU / 16.0));
    pen.linestrip(around.filter_map(|spoke| on_picture(pipeline, center + spoke * radius)), color);
}

fn draw_vanishing_points(pen: &mut Pen, pipeline: &Pipeline) {
    if let Some(ends) = pipeline.horizon(DVec3::Y) {
        pen.linestrip(
            ends.into_iter().filter_map(|end| on_picture(pipeline, end)),
            palette::NEUTRAL,
        );
    }
    for (axis, color) in DVec3::AXES.into_iter().zip(palette::AXES) {
        if let Some(pixel) = pipeline.vanishing_point(axis) {
            ring(pen, pipeline, pixel, color);
        }
    }
}

fn draw_projector(pen: &mut Pen, pipeline: &Pipeline, point: Vec3, size: f32) {
    let trace = pipeline.trace(point.as_dvec3());
    let start = match pipeline.kind() {
        ProjectionKind::Perspective => pipeline.frame().origin(),
        ProjectionKind::Parallel => point.as_dvec3() - pipeline.frame().w() * trace.in_view.z,
    };
    pen.line(start.as_vec3(), point, palette::TRACE);
    pen.cross(point, 0.1 * size, palette::TRACE);
    if trace.verdict == Verdict::Visible {
        ring(pen, pipeline, trace.divided.truncate(), palette::TRACE);
    }
}
