//! The system that draws the gizmos.

use super::{ViewingGizmoGroup, ViewingGizmos, palette};
use crate::{
    camera::{LookAtCamera, ViewingPipeline},
    math::{Pipeline, ProjectionKind, Verdict},
};
use bevy::{
    math::{DVec2, DVec3},
    prelude::*,
};

type CameraGizmos<'w, 's> = Gizmos<'w, 's, ViewingGizmoGroup>;

/// If there is no far plane, the edges fade out this many axis lengths beyond the near plane.
const FADE_LENGTH: f64 = 20.0;

pub(super) fn draw_cameras(
    cameras: Query<(&ViewingGizmos, &ViewingPipeline, Option<&LookAtCamera>, Option<&ChildOf>)>,
    parents: Query<&GlobalTransform>,
    mut gizmos: CameraGizmos,
) {
    for (settings, pipeline, pose, parent) in &cameras {
        let size = if settings.size.is_finite() { settings.size } else { 1.0 };
        let frame = pipeline.frame();
        let eye = frame.origin().as_vec3();
        if settings.volume {
            draw_volume(&mut gizmos, pipeline, size.into());
        }
        // Start slightly behind the eye, to stay out of an orthographic view whose near is 0.
        let eye = eye + frame.w().as_vec3() * 0.01 * size;
        if settings.axes {
            for (axis, color) in [frame.u(), frame.v(), frame.w()].into_iter().zip(palette::AXES) {
                draw_arrow(&mut gizmos, eye, axis.as_vec3() * size, frame.w().as_vec3(), color);
            }
        }
        if settings.pose {
            let behind = eye + frame.w().as_vec3() * 0.08 * size;
            gizmos.sphere(behind, 0.08 * size, palette::CAMERA).resolution(12);
        }
        if let Some(pose) = pose.filter(|pose| settings.pose && pose.frame().is_ok()) {
            let parent = parent
                .and_then(|parent| parents.get(parent.parent()).ok())
                .copied()
                .unwrap_or_default();
            let target = parent.transform_point(pose.target);
            let up = parent.affine().transform_vector3(pose.up).normalize_or_zero();
            gizmos.line(eye, target, palette::CAMERA.with_alpha(0.6));
            gizmos.cross(target, 0.15 * size, palette::CAMERA);
            draw_arrow(&mut gizmos, eye, up * 1.4 * size, frame.w().as_vec3(), palette::CAMERA);
        }
        if settings.vanishing_points {
            draw_vanishing_points(&mut gizmos, pipeline);
        }
        if let Some(point) = settings.traced_point.filter(|point| point.is_finite()) {
            draw_projection_line(&mut gizmos, pipeline, point, size);
        }
    }
}

/// Draws an arrow whose head has no barb opposite to `backward`. The head of Bevy's own arrow would
/// reach into the camera's view.
fn draw_arrow(gizmos: &mut CameraGizmos, tail: Vec3, shaft: Vec3, backward: Vec3, color: Srgba) {
    let sideways = shaft
        .cross(backward)
        .try_normalize()
        .unwrap_or(shaft.any_orthogonal_vector().normalize_or_zero());
    let (tip, barb) = (tail + shaft, sideways * 0.09 * shaft.length());
    gizmos.line(tail, tip, color);
    for barb in [barb, -barb, shaft.cross(barb).normalize_or_zero() * -barb.length()] {
        gizmos.line(tip, tip - 0.2 * shaft + barb, color);
    }
}

/// Returns pixels just outside the image's corners, so that the camera does not see its own volume.
fn image_corners(pipeline: &Pipeline) -> [DVec2; 4] {
    let (low, high) = (DVec2::splat(-3.0), pipeline.grid().size().as_dvec2() + 2.0);
    [low, low.with_x(high.x), high, low.with_y(high.y)]
}

fn draw_volume(gizmos: &mut CameraGizmos, pipeline: &Pipeline, size: f64) {
    let eye = pipeline.frame().origin();
    let is_perspective = pipeline.kind() == ProjectionKind::Perspective;
    // With an oblique near plane, a far corner may pass through infinity and land behind the eye.
    let corner_at = |pixel, depth| {
        let point = pipeline.point_at_pixel(pixel, depth)?;
        (!is_perspective || pipeline.trace(point).in_view.z < 0.0).then_some(point)
    };
    let has_far = pipeline.volume().is_none_or(|volume| volume.far().is_finite());
    let pixels = image_corners(pipeline);
    let near = pixels.map(|pixel| corner_at(pixel, 1.0));
    let far = pixels.map(|pixel| corner_at(pixel, -1.0).filter(|_| has_far));
    let mut line = |from: Option<DVec3>, to: Option<DVec3>, colors: [Srgba; 2]| {
        if let Some((from, to)) = from.zip(to) {
            gizmos.line_gradient(from.as_vec3(), to.as_vec3(), colors[0], colors[1]);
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
            let faded_end = near[corner]
                .map(|near| near + (near - eye).normalize_or_zero() * FADE_LENGTH * size);
            line(
                near[corner],
                faded_end,
                [palette::PROJECTION, palette::PROJECTION.with_alpha(0.0)],
            );
        }
    }
}

/// Returns the point at `pixel` just beyond the near plane, in front of all that the camera sees.
fn on_near_plane(pipeline: &Pipeline, pixel: DVec2) -> Option<Vec3> {
    pipeline.point_at_pixel(pixel, 0.98).map(|point| point.as_vec3())
}

fn draw_ring(gizmos: &mut CameraGizmos, pipeline: &Pipeline, center: DVec2, color: Srgba) {
    let radius = 7.0 * pipeline.grid().scale_factor();
    let around =
        (0..=16).map(|step| DVec2::from_angle(f64::from(step) * core::f64::consts::TAU / 16.0));
    gizmos.linestrip(
        around.filter_map(|spoke| on_near_plane(pipeline, center + spoke * radius)),
        color,
    );
}

fn draw_vanishing_points(gizmos: &mut CameraGizmos, pipeline: &Pipeline) {
    if let Some(ends) = pipeline.horizon(DVec3::Y) {
        gizmos.linestrip(
            ends.into_iter().filter_map(|end| on_near_plane(pipeline, end)),
            palette::NEUTRAL,
        );
    }
    for (axis, color) in DVec3::AXES.into_iter().zip(palette::AXES) {
        if let Some(pixel) = pipeline.vanishing_point(axis) {
            draw_ring(gizmos, pipeline, pixel, color);
        }
    }
}

fn draw_projection_line(gizmos: &mut CameraGizmos, pipeline: &Pipeline, point: Vec3, size: f32) {
    let trace = pipeline.trace(point.as_dvec3());
    let start = match pipeline.kind() {
        ProjectionKind::Perspective => pipeline.frame().origin(),
        ProjectionKind::Parallel => point.as_dvec3() - pipeline.frame().w() * trace.in_view.z,
    };
    gizmos.line(start.as_vec3(), point, palette::TRACE);
    gizmos.cross(point, 0.1 * size, palette::TRACE);
    if trace.verdict == Verdict::Visible {
        draw_ring(gizmos, pipeline, trace.divided.truncate(), palette::TRACE);
    }
}
