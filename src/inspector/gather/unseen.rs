//! The answer to "why is it unseen?", and the list of what there is to ask about. Both are spread
//! over frames.

use super::frames_between_scans;
use crate::{
    Sight,
    inspector::model::{Answer, Unseen},
    math::Pipeline,
    sight::SightQuery,
};
use bevy::{ecs::system::SystemParam, platform::collections::HashSet, prelude::*};

const MAX_LISTED: usize = 12;
/// This many of the nearest meshes inside the view volume are rasterized on the CPU, to find those
/// that cover no pixel.
const MAX_EXAMINED: usize = 40;

type NameOf<'a> = &'a dyn Fn(Entity) -> String;

#[derive(Default)]
pub(in crate::inspector) struct LastAnswer {
    question: Option<(Entity, Entity)>,
    answer: Option<Answer>,
    frames_left: usize,
    is_outdated: bool,
}

impl LastAnswer {
    pub(in crate::inspector) fn mark_outdated(&mut self) {
        self.is_outdated = true;
    }

    /// Whether a later frame will replace the answer with a current one.
    pub(in crate::inspector) fn is_pending(&self) -> bool {
        self.is_outdated && self.question.is_some()
    }

    /// Returns the answer for a camera and an entity, which may be a few frames old.
    pub(in crate::inspector) fn get(
        &mut self,
        question: Option<(Entity, Entity)>,
        pipeline: &Pipeline,
        (sight_query, name_of): (&SightQuery, NameOf),
    ) -> Option<Answer> {
        if self.question != question || self.frames_left == 0 {
            let sight =
                question.and_then(|(camera, entity)| sight_query.explain(camera, pipeline, entity));
            let answer = sight.map(|sight| (sight, sight.in_words(name_of)));
            let frames_left = frames_between_scans(sight_query.population());
            *self = Self { question, answer, frames_left, is_outdated: false };
        }
        self.frames_left -= 1;
        self.answer.clone()
    }
}

#[derive(SystemParam)]
pub(in crate::inspector) struct ModelRoots<'w, 's> {
    parents: Query<'w, 's, &'static ChildOf>,
    #[cfg(feature = "gltf")]
    models: Query<'w, 's, (), With<WorldAssetRoot>>,
}

impl ModelRoots<'_, '_> {
    /// The entity that the game spawned, which has the name that its author knows.
    #[allow(unused_variables, reason = "without glTF there are no models")]
    fn model_of(&self, part: Entity) -> Option<Entity> {
        cfg_select! {
            feature = "gltf" => { self.parents.iter_ancestors(part).find(|ancestor| self.models.contains(*ancestor)) }
            _ => { None }
        }
    }
}

#[derive(Default)]
pub(in crate::inspector) struct UnseenList {
    camera: Option<Entity>,
    /// Sorted with the nearest last.
    to_examine: Vec<Entity>,
    found: Vec<(Entity, Sight)>,
    /// Whether `lines` is from a whole round, and stays until the next has ended.
    pub(in crate::inspector) is_complete: bool,
    pub(in crate::inspector) lines: Vec<Unseen>,
    frames_left: usize,
    /// How many rounds must still end before `lines` describes the present scene.
    rounds_needed: u8,
}

impl UnseenList {
    pub(in crate::inspector) fn mark_outdated(&mut self) {
        // A round that is under way has already looked at a part of the old scene.
        self.rounds_needed = if self.to_examine.is_empty() { 1 } else { 2 };
    }

    /// Whether later frames will replace the list with a current one.
    pub(in crate::inspector) fn is_pending(&self) -> bool {
        self.camera.is_some() && self.rounds_needed > 0
    }

    pub(in crate::inspector) fn update(
        &mut self,
        camera: Option<Entity>,
        pipeline: &Pipeline,
        (sight_query, name_of): (&SightQuery, NameOf),
        model_roots: &ModelRoots,
    ) {
        if self.camera != camera {
            *self = Self { camera, rounds_needed: 1, ..default() };
        }
        self.frames_left = self.frames_left.saturating_sub(1);
        let Some(camera) = camera.filter(|_| self.frames_left == 0) else { return };
        self.frames_left = frames_between_scans(sight_query.population());
        match self.to_examine.pop() {
            Some(entity) => {
                let is_unseen =
                    |sight: &Sight| !matches!(sight, Sight::InView | Sight::Unknown { .. });
                let sight = sight_query.explain(camera, pipeline, entity).filter(is_unseen);
                // What is inside the volume comes before what is outside.
                let is_outside = |(_, sight): &(_, Sight)| {
                    matches!(sight, Sight::Outside { .. } | Sight::BehindEye { .. })
                };
                let place = self.found.iter().position(is_outside).unwrap_or(self.found.len());
                sight.into_iter().for_each(|sight| self.found.insert(place, (entity, sight)));
            }
            None => {
                (self.found, self.to_examine) =
                    sight_query.sort_out(camera, pipeline, [5 * MAX_LISTED, MAX_EXAMINED]);
                self.to_examine.reverse();
            }
        }
        if self.to_examine.is_empty() {
            self.rounds_needed = self.rounds_needed.saturating_sub(1);
        }
        if self.to_examine.is_empty() || !self.is_complete {
            let line = |&(entity, sight): &(Entity, Sight)| {
                let [finding, _] = sight.in_words(name_of);
                let model = model_roots.model_of(entity).map(|model| name_of(model) + ": ");
                Unseen { entity, name: model.unwrap_or_default() + &name_of(entity), finding }
            };
            // One line for the primitives of a model's node that are unseen for the same reason.
            let mut listed = HashSet::new();
            let is_new = |(entity, sight): &&(Entity, Sight)| {
                let node = model_roots.model_of(*entity).and(model_roots.parents.get(*entity).ok());
                listed
                    .insert((node.map_or(*entity, ChildOf::parent), core::mem::discriminant(sight)))
            };
            self.lines = self.found.iter().filter(is_new).take(MAX_LISTED).map(line).collect();
            self.is_complete = self.to_examine.is_empty();
        }
    }
}
