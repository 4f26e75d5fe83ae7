//! The cameras of mirrors and portals, which are disabled at this point of the frame.

use crate::inspector::model::{MenuEntry, SurfaceView};
use crate::portals::HelperCamera;
use bevy::{
    ecs::{entity_disabling::Disabled, resource::IsResource, system::SystemParam},
    prelude::*,
};
use std::collections::BTreeMap;

#[derive(SystemParam)]
pub(in crate::inspector) struct HelperCameras<'w, 's>(
    Query<'w, 's, EntityRef<'static>, (With<HelperCamera>, Allow<Disabled>, Without<IsResource>)>,
);

type NameOf<'a> = &'a dyn Fn(Entity) -> String;

impl HelperCameras<'_, '_> {
    pub(in crate::inspector) fn get(&self, camera: Entity) -> Option<EntityRef<'_>> {
        self.0.get(camera).ok()
    }

    fn marker(&self, camera: Entity) -> Option<&HelperCamera> {
        self.get(camera)?.get()
    }

    /// Describes who sees the surface, as in "in Pool, for Player 1".
    fn seen_by(&self, helper: &HelperCamera, name_of: NameOf) -> String {
        let outer = |helper: &&HelperCamera| self.marker(helper.link.seen_by);
        let surfaces = core::iter::successors(outer(&helper), outer).take(self.0.count());
        let way: String =
            surfaces.map(|helper| format!("in {}, ", name_of(helper.surface()))).collect();
        format!("{way}for {}", name_of(helper.viewer()))
    }

    pub(in crate::inspector) fn surface_view(
        &self,
        camera: Entity,
        name_of: NameOf,
    ) -> Option<SurfaceView> {
        let helper = self.marker(camera)?;
        Some(SurfaceView {
            name: format!("{}, {}", name_of(helper.surface()), self.seen_by(helper, name_of)),
            is_mirror: helper.link.is_mirror,
            image_from_world: helper.link.image_from_world,
        })
    }

    /// Lists each surface as a heading over its helper cameras.
    pub(in crate::inspector) fn entries(&self, filter: &str, name_of: NameOf) -> Vec<MenuEntry> {
        let mut by_surface = BTreeMap::<_, Vec<_>>::new();
        for camera in &self.0 {
            let Some(helper) = camera.get::<HelperCamera>() else { continue };
            let surface = (name_of(helper.surface()), helper.surface());
            by_surface
                .entry(surface)
                .or_default()
                .push((self.seen_by(helper, name_of), camera.id()));
        }
        by_surface.retain(|(name, _), _| name.to_lowercase().contains(&filter.to_lowercase()));
        let mut entries = Vec::new();
        for ((surface_name, _), mut helpers) in by_surface {
            helpers.sort();
            entries.push((None, surface_name));
            entries.extend(
                helpers.iter().map(|(path, camera)| (Some(*camera), format!("    {path}"))),
            );
        }
        entries
    }
}
