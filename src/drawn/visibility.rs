//! Whether `Visibility` or `RenderLayers` keep a camera from drawing an entity.

use super::reasons::Sight;
use bevy::{
    camera::{primitives::Aabb, visibility::RenderLayers},
    ecs::system::SystemParam,
    prelude::*,
};

/// The components that are read from the world and not from the snapshot. The game's systems hold
/// this parameter, so borrowing anything more would make Bevy reject some of them.
#[derive(SystemParam)]
pub(crate) struct VisibilitySettings<'w, 's> {
    layers: Query<'w, 's, &'static RenderLayers>,
    visibility: Query<'w, 's, &'static Visibility>,
    parents: Query<'w, 's, &'static ChildOf>,
    children: Query<'w, 's, &'static Children>,
    pub(super) aabbs: Query<'w, 's, &'static Aabb>,
}

impl VisibilitySettings<'_, '_> {
    /// Returns `root` and all its descendants.
    pub(crate) fn family(&self, root: Entity) -> impl Iterator<Item = Entity> {
        core::iter::once(root).chain(self.children.iter_descendants(root))
    }

    pub(crate) fn is_below(&self, entity: Entity, root: Entity) -> bool {
        self.parents.iter_ancestors(entity).any(|ancestor| ancestor == root)
    }

    /// Returns why `camera` skips `entity`, whatever its shape and position.
    pub(crate) fn why_hidden(&self, camera: Entity, entity: Entity) -> Option<Sight> {
        let nearest_setting = core::iter::once(entity)
            .chain(self.parents.iter_ancestors(entity))
            .map_while(|entity| Some((entity, *self.visibility.get(entity).ok()?)))
            .find(|(_, visibility)| *visibility != Visibility::Inherited);
        if let Some((by, Visibility::Hidden)) = nearest_setting {
            return Some(Sight::Hidden { by });
        }
        self.on_other_layer(camera, entity)
    }

    pub(crate) fn on_other_layer(&self, camera: Entity, entity: Entity) -> Option<Sight> {
        let layers_of = |entity| self.layers.get(entity).ok().unwrap_or_default();
        (!layers_of(camera).intersects(layers_of(entity)))
            .then(|| Sight::OnOtherLayer { part: None, layer: layers_of(entity).iter().next() })
    }
}
