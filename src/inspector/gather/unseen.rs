//! The answer to "why is it unseen?", and the list of what there is to ask about. Both are spread
//! over frames.

use super::frames_between_looks;
use crate::{
    Sight,
    inspector::model::{Answer, Unseen},
    math::Pipeline,
    sight::SightQuery,
};
use bevy::{ecs::system::SystemParam, platform::collections::HashSet, prelude::*};

const MOST_LISTED: usize = 12;
/// Of the meshes inside the volume, so many of the nearest are drawn on the CPU, to find those that
/// give no pixel.
const MOST_EXAMINED: usize = 40;

type Namer<'a> = &'a dyn Fn(Entity) -> String;

#[derive(Default)]
pub(in crate::inspector) struct LastAnswer {
    question: Option<(Entity, Entity)>,
    answer: Option<Answer>,
    frames_left: usize,
}

impl LastAnswer {
    /// The question is a camera and an entity.
    pub(in crate::inspector) fn to(
        &mut self,
        question: Option<(Entity, Entity)>,
        pipeline: &Pipeline,
        (judge, name_of): (&SightQuery, Namer),
    ) -> Option<Answer> {
        if self.question != question || self.frames_left == 0 {
            let sight =
                question.and_then(|(camera, entity)| judge.explain(camera, pipeline, entity));
            let answer = sight.map(|sight| (sight, sight.in_words(name_of)));
            *self =
                Self { question, answer, frames_left: frames_between_looks(judge.population()) };
        }
        self.frames_left -= 1;
        self.answer.clone()
    }
}

#[derive(SystemParam)]
pub(in crate::inspector) struct Family<'w, 's> {
    parents: Query<'w, 's, &'static ChildOf>,
    #[cfg(feature = "gltf")]
    models: Query<'w, 's, (), With<WorldAssetRoot>>,
}

impl Family<'_, '_> {
    /// The entity that the game spawned, which has the name that its author knows.
    #[allow(unused_variables, reason = "without glTF there are no models")]
    fn model_of(&self, part: Entity) -> Option<Entity> {
        cfg_select! {
            feature = "gltf" => { self.parents.iter_ancestors(part).find(|it| self.models.contains(*it)) }
            _ => { None }
        }
    }
}

#[derive(Default)]
pub(in crate::inspector) struct UnseenList {
    camera: Option<Entity>,
    /// The nearest last.
    to_examine: Vec<Entity>,
    found: Vec<(Entity, Sight)>,
    /// Whether `lines` is from a whole round, and stays until the next has ended.
    pub(in crate::inspector) is_complete: bool,
    pub(in crate::inspector) lines: Vec<Unseen>,
    frames_left: usize,
}

impl UnseenList {
    pub(in crate::inspector) fn update(
        &mut self,
        camera: Option<Entity>,
        pipeline: &Pipeline,
        (judge, name_of): (&SightQuery, Namer),
        family: &Family,
    ) {
        if self.camera != camera {
            *self = Self { camera, ..default() };
        }
        self.frames_left = self.frames_left.saturating_sub(1);
        let Some(camera) = camera.filter(|_| self.frames_left == 0) else { return };
        self.frames_left = frames_between_looks(judge.population());
        match self.to_examine.pop() {
            Some(entity) => {
                let is_unseen = |it: &Sight| !matches!(it, Sight::InView | Sight::Unknown { .. });
                let sight = judge.explain(camera, pipeline, entity).filter(is_unseen);
                // What is inside the volume comes before what is outside.
                let is_outside = |it: &(_, Sight)| {
                    matches!(it.1, Sight::Outside { .. } | Sight::BehindEye { .. })
                };
                let place = self.found.iter().position(is_outside).unwrap_or(self.found.len());
                sight.into_iter().for_each(|sight| self.found.insert(place, (entity, sight)));
            }
            None => {
                (self.found, self.to_examine) =
                    judge.sort_out(camera, pipeline, [5 * MOST_LISTED, MOST_EXAMINED]);
                self.to_examine.reverse();
            }
        }
        if self.to_examine.is_empty() || !self.is_complete {
            let line = |&(entity, sight): &(Entity, Sight)| {
                let [finding, _] = sight.in_words(name_of);
                let model = family.model_of(entity).map(|it| name_of(it) + ": ");
                Unseen { entity, name: model.unwrap_or_default() + &name_of(entity), finding }
            };
            // One line for the primitives of a model's node that fare alike.
            let mut listed = HashSet::new();
            let is_new = |(entity, sight): &&(Entity, Sight)| {
                let node = family.model_of(*entity).and(family.parents.get(*entity).ok());
                listed
                    .insert((node.map_or(*entity, ChildOf::parent), core::mem::discriminant(sight)))
            };
            self.lines = self.found.iter().filter(is_new).take(MOST_LISTED).map(line).collect();
            self.is_complete = self.to_examine.is_empty();
        }
    }
}
