//! Which entities are worth asking about.

use super::{SightQuery, place::Planes};
use crate::{drawn::Sight, math::Pipeline};
use bevy::prelude::*;

impl SightQuery<'_, '_> {
    pub(crate) fn population(&self) -> usize {
        self.world.survey.entities().len()
    }

    /// With no look at triangles: what is surely unseen, and what may be seen. Each list starts with
    /// what is nearest to the view, and is cut to its length in `most`.
    pub(crate) fn sort_out(
        &self,
        camera: Entity,
        pipeline: &Pipeline,
        most: [usize; 2],
    ) -> (Vec<(Entity, Sight)>, Vec<Entity>) {
        let transform_of = |entity| self.world.transform_of(entity);
        let (drawn, planes) = (self.world.drawn_by(camera, &transform_of), Planes::new(pipeline));
        let (mut unseen, mut hopeful) = (Vec::new(), Vec::new());
        for entity in drawn.survey.entities() {
            let Some((part, place)) = drawn.part(entity).zip(transform_of(entity)) else {
                continue;
            };
            let origin = place.translation().as_dvec3();
            let corners =
                drawn.form(entity).and_then(Result::ok).map_or([origin; 8], |it| it.corners());
            let outside = planes.outside(corners.into_iter());
            let miss = match outside {
                Some(Sight::Outside { distance, .. } | Sight::BehindEye { distance, .. }) => {
                    distance
                }
                _ => 0.0,
            };
            // One plane's distance says little of a thing beside a corner, so the eye's counts too.
            let remoteness = miss + 0.1 * origin.distance(pipeline.frame().origin());
            match part.and_then(|part| outside.map_or(part.finish, Err)) {
                Ok(_) => hopeful.push((remoteness, entity, Sight::InView)),
                Err(sight) => unseen.push((remoteness, entity, sight)),
            }
        }
        let nearest = |mut all: Vec<(f64, Entity, Sight)>, most| {
            all.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            all.into_iter().take(most).map(|(_, entity, sight)| (entity, sight))
        };
        (nearest(unseen, most[0]).collect(), nearest(hopeful, most[1]).map(|it| it.0).collect())
    }
}
