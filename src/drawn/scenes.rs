//! Finds the scenes that are still loading or have not been spawned yet.

use super::material::NotDrawn;
use bevy::{ecs::system::SystemParam, prelude::*, world_serialization::WorldInstance};

#[derive(SystemParam)]
pub(super) struct Scenes<'w, 's> {
    roots: Query<
        'w,
        's,
        (
            Entity,
            AnyOf<(&'static WorldAssetRoot, &'static DynamicWorldRoot)>,
            Option<&'static WorldInstance>,
        ),
    >,
    spawner: Option<Res<'w, WorldInstanceSpawner>>,
    worlds: Option<Res<'w, Assets<WorldAsset>>>,
    dynamic_worlds: Option<Res<'w, Assets<DynamicWorld>>>,
}

impl Scenes<'_, '_> {
    /// Returns the roots whose entities are not in the world yet.
    pub(super) fn pending(&self) -> impl Iterator<Item = (Entity, NotDrawn)> {
        fn reason<A: Asset>(scene: &Handle<A>, assets: &Option<Res<Assets<A>>>) -> NotDrawn {
            let is_loaded = assets.as_ref().is_some_and(|assets| assets.contains(scene));
            (if is_loaded { NotDrawn::Spawning } else { NotDrawn::MissingAsset })(
                scene.id().untyped(),
            )
        }
        self.roots.iter().filter_map(|(root, (fixed, dynamic), instance)| {
            let spawner = self.spawner.as_ref()?;
            if instance.is_some_and(|instance| spawner.instance_is_ready(**instance)) {
                return None;
            }
            let fixed = fixed.map(|scene| reason(scene, &self.worlds));
            Some((root, fixed.or(dynamic.map(|scene| reason(scene, &self.dynamic_worlds)))?))
        })
    }
}
