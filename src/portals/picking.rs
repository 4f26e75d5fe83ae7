//! A pointer's ray goes on beyond each surface that it meets. The further legs are cast by whatever
//! back ends the game has, under pointers that do not exist, and their hits are then handed over.

use super::{
    helpers::Showings,
    panes::{Pane, Panes},
    passage::carried,
};
use crate::compat::picking::{bend_rays, drop_clipped_hits, further_leg};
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

/// A weaker mirror is mostly its own material, and is picked itself.
const LEAST_STRENGTH: f32 = 0.5;

/// What is within this share of a distance from a surface counts as lying in it.
const TOUCHING: f32 = 2e-5;

/// Only of rays that meet a surface. Each ray's come in a row.
#[derive(Resource, Default)]
struct Legs(Vec<Leg>);

struct Leg {
    /// As the back ends know it.
    id: RayId,
    pointer: RayId,
    /// How long the earlier legs are.
    start: f32,
    /// The mesh that ends it, and how far along that is.
    end: Option<(Entity, f32)>,
}

pub(super) fn plugin(app: &mut App) {
    let has_work = resource_exists::<RayMap>
        .and_then(|panes: Res<Panes>, legs: Res<Legs>| !panes.0.is_empty() || !legs.0.is_empty());
    let has_hits =
        resource_exists::<Messages<PointerHits>>.and_then(|legs: Res<Legs>| !legs.0.is_empty());
    app.init_resource::<Legs>().add_systems(
        PreUpdate,
        (
            add_legs
                .run_if(has_work)
                .after(PickingSystems::ProcessInput)
                .after(bend_rays)
                .before(PickingSystems::Backend),
            hand_hits_over
                .run_if(has_hits)
                .after(PickingSystems::Backend)
                .after(drop_clipped_hits)
                .before(PickingSystems::Hover),
        )
            .chain(),
    );
}

fn add_legs(
    (mut rays, mut legs): (ResMut<RayMap>, ResMut<Legs>),
    (panes, showings): (Res<Panes>, Res<Showings>),
) {
    legs.0.clear();
    let mut further = Vec::new();
    for (&pointer, &ray) in rays.iter() {
        let (mut ray, mut leg) = (ray, Leg { id: pointer, pointer, start: 0.0, end: None });
        let mut camera = pointer.camera;
        loop {
            let shown = showings.0.iter().filter(|it| it.camera.camera == camera);
            let met = shown.filter_map(|it| {
                let pane = panes.0.get(it.pane)?;
                Some((pane, distance_to(pane, ray)?, it.helper))
            });
            let Some((pane, distance, Some(helper))) = met.min_by(|a, b| a.1.total_cmp(&b.1))
            else {
                break;
            };
            let Some(opening) = pane.opening.filter(|it| it.strength >= LEAST_STRENGTH) else {
                break;
            };
            let met = Ray3d { origin: ray.get_point(distance), ..ray };
            let Ok(next) = carried(met, opening.passage) else { break };
            // Clear of the wall and the frame in the exit's plane.
            let clearance = TOUCHING * (distance + next.origin.length() / 10.0);
            ray = Ray3d { origin: next.get_point(clearance), ..next };
            camera = helper.camera;

            let id = RayId::new(pointer.camera, further_leg(further.len()));
            further.push((id, ray));
            let start = leg.start + distance + clearance;
            leg.end = Some((pane.mesh, distance));
            legs.0.push(core::mem::replace(&mut leg, Leg { id, pointer, start, end: None }));
        }
        legs.0.extend((leg.id != pointer).then_some(leg));
    }
    rays.map.extend(further);
}

/// To the pane's front.
fn distance_to(pane: &Pane, ray: Ray3d) -> Option<f32> {
    let (plane, origin, direction) = (pane.plane?, ray.origin.as_dvec3(), ray.direction.as_dvec3());
    let (height, descent) = (plane.dot(origin.extend(1.0)), -plane.truncate().dot(direction));
    let distance = Some(height / descent).filter(|_| height > 0.0 && descent > 0.0)?;
    let point = origin + direction * distance;
    let holds_point = |triangle: &[Vec3; 3]| {
        let [a, b, c] =
            triangle.map(|it| pane.world_from_model.transform_point3(it.as_dvec3()) - point);
        let sides = [a.cross(b), b.cross(c), c.cross(a)].map(|it| it.dot(plane.truncate()));
        sides.iter().all(|it| *it >= 0.0) || sides.iter().all(|it| *it <= 0.0)
    };
    pane.outline.triangles.iter().any(holds_point).then_some(distance as f32)
}

/// The surface itself is picked only where nothing is seen in it.
fn hand_hits_over(mut messages: MessageMutator<PointerHits>, legs: Res<Legs>) {
    let mut messages: Vec<_> = messages.read().collect();
    let mut picked_beyond = None;
    for leg in legs.0.iter().rev() {
        let is_seen_through = picked_beyond == Some(leg.pointer);
        for hits in messages.iter_mut().filter(|hits| hits.pointer == leg.id.pointer) {
            hits.picks.retain_mut(|(entity, hit)| {
                if hit.camera != leg.id.camera {
                    return true;
                }
                let is_kept = leg.end.is_none_or(|(mesh, distance)| match *entity == mesh {
                    true => !is_seen_through,
                    false => hit.depth < distance * (1.0 - TOUCHING),
                });
                picked_beyond = is_kept.then_some(leg.pointer).or(picked_beyond);
                hit.depth += leg.start;
                is_kept
            });
        }
    }
    for hits in messages {
        if let Some(leg) = legs.0.iter().find(|leg| leg.id.pointer == hits.pointer) {
            hits.pointer = leg.pointer.pointer;
        }
    }
}
