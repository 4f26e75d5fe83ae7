//! Chooses the entities that the inspector's list of unseen things asks about.

use super::{culling::FrustumPlanes, query::SightQuery};
use crate::{drawn::Sight, math::Pipeline};
use bevy::prelude::*;

impl SightQuery<'_, '_> {
    pub(crate) fn population(&self) -> usize {
        self.world.snapshot.entity_count()
    }

    /// Returns the entities that are certainly unseen and those that may be seen, without testing
    /// triangles. Each list starts nearest to the view, and is cut to its length in `limits`.
    pub(crate) fn sort_out(
        &self,
        camera: Entity,
        pipeline: &Pipeline,
        limits: [usize; 2],
    ) -> (Vec<(Entity, Sight)>, Vec<Entity>) {
        let transform_of = |entity| self.world.transform_of(entity);
        let (drawn, planes) =
            (self.world.drawn_by(camera, &transform_of), FrustumPlanes::new(pipeline));
        let (mut unseen, mut maybe_seen) = (Vec::new(), Vec::new());
        for entity in drawn.snapshot.entities() {
            let Some((part, transform)) = drawn.part(entity).zip(transform_of(entity)) else {
                continue;
            };
            let origin = transform.translation().as_dvec3();
            let corners = drawn
                .geometry(entity)
                .and_then(Result::ok)
                .map_or([origin; 8], |geometry| geometry.corners());
            let outside = planes.outside(&corners);
            let outside_by = match outside {
                Some(Sight::Outside { distance, .. } | Sight::BehindEye { distance, .. }) => {
                    distance
                }
                _ => 0.0,
            };
            // The distance from one plane understates how far something beside a corner is, so
            // the distance from the eye counts too.
            let distance = outside_by + 0.1 * origin.distance(pipeline.frame().origin());
            match part.and_then(|part| outside.map_or(part.material, Err)) {
                Ok(_) => maybe_seen.push((distance, entity, Sight::InView)),
                Err(sight) => unseen.push((distance, entity, sight)),
            }
        }
        let nearest = |mut all: Vec<(f64, Entity, Sight)>, limit| {
            all.sort_unstable_by(|(a_distance, a, _), (b_distance, b, _)| {
                a_distance.total_cmp(b_distance).then(a.cmp(b))
            });
            all.into_iter().take(limit).map(|(_, entity, sight)| (entity, sight))
        };
        (
            nearest(unseen, limits[0]).collect(),
            nearest(maybe_seen, limits[1]).map(|(entity, _)| entity).collect(),
        )
    }
}
