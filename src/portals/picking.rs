//! Picking through mirrors and portals.
//!
//! A pointer's ray is split into segments at each surface that it hits. The game's picking back ends
//! cast the later segments under synthetic pointer ids, and those hits are then given to the real
//! pointer.

use super::{
    helper_cameras::SurfaceViews,
    surfaces::{Surface, Surfaces},
    transforms::transform_ray,
};
use crate::compat::picking::{drop_clipped_hits, segment_pointer, undistort_rays};
use bevy::{
    picking::{
        PickingSystems,
        backend::{
            PointerHits,
            ray::{RayId, RayMap},
        },
    },
    prelude::*,
};

/// A weaker mirror shows mostly its own material, so rays stop at it.
const MIN_STRENGTH: f32 = 0.5;

/// A hit counts as lying in a surface if their distances differ by less than this fraction.
const COPLANAR_TOLERANCE: f32 = 2e-5;

/// The segments of the rays that hit a surface. Those of one ray are consecutive, nearest first.
#[derive(Resource, Default)]
struct RaySegments(Vec<RaySegment>);

struct RaySegment {
    /// The id under which the back ends cast this segment.
    id: RayId,
    /// The id of the real pointer's ray.
    pointer: RayId,
    /// The total length of the earlier segments.
    start: f32,
    /// The mesh entity at which the segment ends, and the segment's length.
    end: Option<(Entity, f32)>,
}

pub(super) fn plugin(app: &mut App) {
    let has_work = resource_exists::<RayMap>.and_then(
        |surfaces: Res<Surfaces>, segments: Res<RaySegments>| {
            !surfaces.0.is_empty() || !segments.0.is_empty()
        },
    );
    let has_hits = resource_exists::<Messages<PointerHits>>
        .and_then(|segments: Res<RaySegments>| !segments.0.is_empty());
    app.init_resource::<RaySegments>().add_systems(
        PreUpdate,
        (
            add_ray_segments
                .run_if(has_work)
                .after(PickingSystems::ProcessInput)
                .after(undistort_rays)
                .before(PickingSystems::Backend),
            merge_segment_hits
                .run_if(has_hits)
                .after(PickingSystems::Backend)
                .after(drop_clipped_hits)
                .before(PickingSystems::Hover),
        )
            .chain(),
    );
}

fn add_ray_segments(
    (mut rays, mut segments): (ResMut<RayMap>, ResMut<RaySegments>),
    (surfaces, surface_views): (Res<Surfaces>, Res<SurfaceViews>),
) {
    segments.0.clear();
    let mut added_rays = Vec::new();
    for (&pointer, &ray) in rays.iter() {
        let (mut ray, mut segment) =
            (ray, RaySegment { id: pointer, pointer, start: 0.0, end: None });
        let mut camera = pointer.camera;
        loop {
            let shown = surface_views.0.iter().filter(|view| view.seen_by.camera == camera);
            let hits = shown.filter_map(|view| {
                let surface = surfaces.0.get(view.surface)?;
                Some((surface, distance_to(surface, ray)?, view.helper))
            });
            let Some((surface, distance, Some(helper))) =
                hits.min_by(|(_, a, _), (_, b, _)| a.total_cmp(b))
            else {
                break;
            };
            let Some(opening) = surface.opening.filter(|opening| opening.strength >= MIN_STRENGTH)
            else {
                break;
            };
            let at_surface = Ray3d { origin: ray.get_point(distance), ..ray };
            let Ok(next) = transform_ray(at_surface, opening.world_from_image) else { break };
            // Start just beyond any wall or frame that lies in the exit's plane.
            let clearance = COPLANAR_TOLERANCE * (distance + next.origin.length() / 10.0);
            ray = Ray3d { origin: next.get_point(clearance), ..next };
            camera = helper.camera;

            let id = RayId::new(pointer.camera, segment_pointer(added_rays.len()));
            added_rays.push((id, ray));
            let start = segment.start + distance + clearance;
            segment.end = Some((surface.entity, distance));
            segments.0.push(core::mem::replace(
                &mut segment,
                RaySegment { id, pointer, start, end: None },
            ));
        }
        segments.0.extend((segment.id != pointer).then_some(segment));
    }
    rays.map.extend(added_rays);
}

/// Returns the distance at which `ray` hits the front of the surface.
fn distance_to(surface: &Surface, ray: Ray3d) -> Option<f32> {
    let (plane, origin, direction) =
        (surface.plane?, ray.origin.as_dvec3(), ray.direction.as_dvec3());
    let (height, descent) = (plane.dot(origin.extend(1.0)), -plane.truncate().dot(direction));
    let distance = Some(height / descent).filter(|_| height > 0.0 && descent > 0.0)?;
    let point = origin + direction * distance;
    let contains_point = |triangle: &[Vec3; 3]| {
        let [a, b, c] = triangle
            .map(|corner| surface.world_from_model.transform_point3(corner.as_dvec3()) - point);
        let sides = [a.cross(b), b.cross(c), c.cross(a)].map(|side| side.dot(plane.truncate()));
        sides.iter().all(|side| *side >= 0.0) || sides.iter().all(|side| *side <= 0.0)
    };
    surface.mesh.triangles.iter().any(contains_point).then_some(distance as f32)
}

/// Gives the hits of all segments to the real pointer. A surface itself is picked only where
/// nothing is hit beyond it.
fn merge_segment_hits(mut messages: MessageMutator<PointerHits>, segments: Res<RaySegments>) {
    let mut messages: Vec<_> = messages.read().collect();
    let mut picked_beyond = None;
    for segment in segments.0.iter().rev() {
        let is_seen_through = picked_beyond == Some(segment.pointer);
        for hits in messages.iter_mut().filter(|hits| hits.pointer == segment.id.pointer) {
            hits.picks.retain_mut(|(entity, hit)| {
                if hit.camera != segment.id.camera {
                    return true;
                }
                let is_kept = segment.end.is_none_or(|(mesh, distance)| match *entity == mesh {
                    true => !is_seen_through,
                    false => hit.depth < distance * (1.0 - COPLANAR_TOLERANCE),
                });
                picked_beyond = is_kept.then_some(segment.pointer).or(picked_beyond);
                hit.depth += segment.start;
                is_kept
            });
        }
    }
    for hits in messages {
        if let Some(segment) = segments.0.iter().find(|segment| segment.id.pointer == hits.pointer)
        {
            hits.pointer = segment.pointer.pointer;
        }
    }
}
