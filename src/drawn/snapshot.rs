//! A copy of the facts that decide how entities are drawn, kept for as long as a system may ask.
//!
//! `SightCheck` and `WireframeCapture` are parameters of the game's systems. If they borrowed
//! materials, meshes or lights themselves, Bevy would reject every system that also edits one.
//! Nothing tells in advance whether such a system will run, so the copy is updated in every frame,
//! but only where the world has changed.

#[cfg(feature = "effects")]
use super::standard_material::{StandardMaterialReader, StandardMaterials};
use super::{
    asset_cache::{AssetCache, AssetSource},
    changes::{ArchetypeMembers, RenderableChanges},
    lights_and_cameras::{CameraOutput, Light, LightsAndCameras},
    material::{MaterialProperties, NotDrawn},
    renderable::{Renderable, RenderableReader},
    shape::{Shape, WireMeshError},
};
use crate::camera::{AddStep, Step};
use bevy::{
    ecs::{
        entity::{EntityHashMap, EntityHashSet},
        system::{RunSystemOnce, SystemParam},
    },
    mesh::skinning::SkinnedMeshInverseBindposes,
    platform::sync::Arc,
    prelude::*,
};

#[derive(Resource, Default)]
pub(crate) struct SceneSnapshot {
    pub(super) renderables: EntityHashMap<Renderable>,
    /// The roots of scenes whose entities are not in the world yet.
    pub(super) pending_scenes: EntityHashMap<NotDrawn>,
    pub(super) shapes: AssetCache<Mesh, Result<Shape, WireMeshError>>,
    pub(super) inverse_bind_poses: AssetCache<SkinnedMeshInverseBindposes, Vec<Mat4>>,
    #[cfg(feature = "effects")]
    standard_materials: StandardMaterials,
    pub(super) server: Option<AssetServer>,
    pub(crate) lights: Vec<Light>,
    pub(crate) outputs: Vec<CameraOutput>,
    members: ArchetypeMembers,
    /// `None` while there has been no [`Subscription`] since the snapshot was last emptied.
    subscribers: Option<Arc<()>>,
}

impl SceneSnapshot {
    pub(crate) fn entities(&self) -> impl Iterator<Item = Entity> {
        let roots = self.pending_scenes.keys().filter(|root| !self.renderables.contains_key(*root));
        self.renderables.keys().chain(roots).copied()
    }

    #[cfg(feature = "inspector")]
    pub(crate) fn entity_count(&self) -> usize {
        self.renderables.len() + self.pending_scenes.len()
    }

    pub(crate) fn output_of(&self, camera: Entity) -> Option<&CameraOutput> {
        self.outputs.iter().find(|output| output.camera == camera)
    }

    pub(super) fn material_of(
        &self,
        renderable: &Renderable,
    ) -> Result<MaterialProperties, NotDrawn> {
        #[cfg(feature = "effects")]
        if let Some(material) = renderable.standard_material {
            let shape = renderable.mesh.and_then(|mesh| self.shapes.get(mesh).ok()?.as_ref().ok());
            let vertex_alpha = shape.map_or([1.0; 2], |shape| shape.alpha);
            return self.standard_materials.properties(material, vertex_alpha);
        }
        renderable.other_material
    }
}

/// Keeps the [`SceneSnapshot`] up to date for as long as it lives.
pub(crate) struct Subscription(#[allow(dead_code, reason = "it is counted")] Arc<()>);

impl FromWorld for Subscription {
    /// Reads the whole world again, so that a system that is run once sees even this frame's edits.
    fn from_world(world: &mut World) -> Self {
        let mut snapshot = world.get_resource_or_init::<SceneSnapshot>();
        let subscribers = snapshot.subscribers.take().unwrap_or_default();
        *snapshot = SceneSnapshot { subscribers: Some(subscribers.clone()), ..default() };
        // None of its parameters can be missing.
        _ = world.run_system_once(update_snapshot);
        Self(subscribers)
    }
}

pub(crate) fn plugin(app: &mut App) {
    let is_in_use = |snapshot: Res<SceneSnapshot>| snapshot.subscribers.is_some();
    app.init_resource::<SceneSnapshot>()
        .add_step(Step::SyncComponents, update_snapshot.run_if(is_in_use));
}

fn update_snapshot(
    mut snapshot: ResMut<SceneSnapshot>,
    (mut reader, changes): (SnapshotReader, RenderableChanges),
    mut changed: Local<EntityHashSet>,
) {
    if snapshot.subscribers.as_ref().is_none_or(|subscribers| Arc::strong_count(subscribers) == 1) {
        *snapshot = default();
        return;
    }
    changes.find(&mut snapshot.members, &mut changed);
    reader.read(&mut snapshot, changed.drain());
}

#[derive(SystemParam)]
pub(crate) struct SnapshotReader<'w, 's> {
    renderables: RenderableReader<'w, 's>,
    meshes: AssetSource<'w, 's, Mesh>,
    bind_poses: AssetSource<'w, 's, SkinnedMeshInverseBindposes>,
    #[cfg(feature = "effects")]
    materials: StandardMaterialReader<'w, 's>,
    #[cfg(feature = "gltf")]
    scenes: super::scenes::Scenes<'w, 's>,
    lights_and_cameras: LightsAndCameras<'w, 's>,
    server: Option<Res<'w, AssetServer>>,
}

impl SnapshotReader<'_, '_> {
    /// Makes a snapshot of the caller's own hold the entities that are wanted, as they are now.
    pub(crate) fn update(
        &mut self,
        snapshot: &mut SceneSnapshot,
        is_wanted: impl Fn(Entity) -> bool,
    ) {
        snapshot.renderables.clear();
        #[cfg(feature = "effects")]
        snapshot.standard_materials.forget_materials();
        let wanted: Vec<_> =
            self.renderables.entities().filter(|entity| is_wanted(*entity)).collect();
        self.read(snapshot, wanted.into_iter());
    }

    /// Reads `entities`, the assets that have changed, and all lights and cameras.
    fn read(&mut self, snapshot: &mut SceneSnapshot, entities: impl Iterator<Item = Entity>) {
        snapshot.shapes.refresh(&self.meshes.new_events(), &self.meshes, Shape::read);
        let events = self.bind_poses.new_events();
        snapshot.inverse_bind_poses.refresh(&events, &self.bind_poses, |poses| poses.to_vec());
        #[cfg(feature = "effects")]
        self.materials.refresh(&mut snapshot.standard_materials);

        for entity in entities {
            match self.read_entity(entity, snapshot) {
                Some(renderable) => snapshot.renderables.insert(entity, renderable),
                None => snapshot.renderables.remove(&entity),
            };
        }
        #[cfg(feature = "gltf")]
        {
            snapshot.pending_scenes.clear();
            snapshot.pending_scenes.extend(self.scenes.pending());
        }
        self.lights_and_cameras.read_lights(&mut snapshot.lights);
        self.lights_and_cameras.read_outputs(&mut snapshot.outputs);
        snapshot.server = self.server.as_deref().cloned();
    }

    /// Also tracks the assets that the entity uses.
    fn read_entity(&mut self, entity: Entity, snapshot: &mut SceneSnapshot) -> Option<Renderable> {
        let mut renderable = self.renderables.read(entity)?;
        renderable.mesh.take_if(|_| !self.meshes.exists());
        if let Some(mesh) = renderable.mesh {
            snapshot.shapes.track(mesh, &self.meshes, Shape::read);
        }
        renderable.inverse_bind_poses.take_if(|_| !self.bind_poses.exists());
        if let Some(poses) = renderable.inverse_bind_poses {
            snapshot.inverse_bind_poses.track(poses, &self.bind_poses, |poses| poses.to_vec());
        }
        #[cfg(feature = "effects")]
        {
            renderable.standard_material =
                self.materials.track(entity, &mut snapshot.standard_materials);
        }
        Some(renderable)
    }
}
