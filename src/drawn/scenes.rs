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
    assets: (Option<Res<'w, Assets<WorldAsset>>>, Option<Res<'w, Assets<DynamicWorld>>>),
}

impl Scenes<'_, '_> {
    /// The roots whose entities are not in the world yet.
    pub(super) fn unspawned(&self) -> impl Iterator<Item = (Entity, NotDrawn)> {
        fn lack<A: Asset>(scene: &Handle<A>, assets: &Option<Res<Assets<A>>>) -> NotDrawn {
            let is_loaded = assets.as_ref().is_some_and(|assets| assets.contains(scene));
            (if is_loaded { NotDrawn::Spawning } else { NotDrawn::Asset })(scene.id().untyped())
        }
        self.roots.iter().filter_map(|(root, (fixed, dynamic), instance)| {
            let spawner = self.spawner.as_ref()?;
            let fixed = fixed.map(|scene| lack(scene, &self.assets.0));
            let lack = fixed.or(dynamic.map(|scene| lack(scene, &self.assets.1)))?;
            instance.is_none_or(|it| !spawner.instance_is_ready(**it)).then_some((root, lack))
        })
    }
}
