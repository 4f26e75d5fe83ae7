//! The cameras of mirrors and portals, which ordinary queries do not find at this time of the frame.

use crate::inspector::model::{Line, Passage};
use crate::portals::HelperCamera;
use bevy::{
    ecs::{entity_disabling::Disabled, resource::IsResource, system::SystemParam},
    prelude::*,
};

#[derive(SystemParam)]
pub(in crate::inspector) struct HelperCameras<'w, 's>(
    Query<'w, 's, EntityRef<'static>, (With<HelperCamera>, Allow<Disabled>, Without<IsResource>)>,
);

type Namer<'a> = &'a dyn Fn(Entity) -> String;

impl HelperCameras<'_, '_> {
    pub(in crate::inspector) fn get(&self, camera: Entity) -> Option<EntityRef<'_>> {
        self.0.get(camera).ok()
    }

    fn marker(&self, camera: Entity) -> Option<&HelperCamera> {
        self.get(camera)?.get()
    }

    /// As in "in Pool, for Player 1".
    fn seen_by(&self, helper: &HelperCamera, name_of: Namer) -> String {
        let outer = |it: &&HelperCamera| self.marker(it.link.seen_by);
        let surfaces = core::iter::successors(outer(&helper), outer).take(self.0.count());
        let way: String = surfaces.map(|it| format!("in {}, ", name_of(it.surface()))).collect();
        format!("{way}for {}", name_of(helper.viewer()))
    }

    pub(in crate::inspector) fn passage(&self, camera: Entity, name_of: Namer) -> Option<Passage> {
        let helper = self.marker(camera)?;
        Some(Passage {
            name: format!("{}, {}", name_of(helper.surface()), self.seen_by(helper, name_of)),
            is_mirror: helper.link.is_mirror,
            image_from_world: helper.link.image_from_world,
        })
    }

    /// Each surface as a heading over its helpers.
    pub(in crate::inspector) fn lines(&self, filter: &str, name_of: Namer) -> Vec<Line> {
        let all = self.0.iter().filter_map(|it| Some((it.id(), it.get::<HelperCamera>()?)));
        let mut found: Vec<_> = all
            .map(|(id, it)| (name_of(it.surface()), it.surface(), self.seen_by(it, name_of), id))
            .filter(|it| it.0.to_lowercase().contains(&filter.to_lowercase()))
            .collect();
        found.sort();
        let groups = found.chunk_by(|a, b| a.1 == b.1).flat_map(|group| {
            let helpers = group.iter().map(|it| (Some(it.3), format!("    {}", it.2)));
            [(None, group[0].0.clone())].into_iter().chain(helpers)
        });
        groups.collect()
    }
}
