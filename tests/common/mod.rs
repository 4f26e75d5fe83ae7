//! What both test programs use.
#![allow(dead_code, reason = "each program uses a part")]

pub mod deformation;
pub mod log;
pub mod screen;
pub mod specimens;
pub mod version;

use bevy::{ecs::entity::EntityHashMap, prelude::*, world_serialization::serde::WorldDeserializer};
use serde::de::DeserializeSeed;

pub fn sample(name: &str) -> std::path::PathBuf {
    let folder = std::env::var_os("BEVY_VIEWING_SAMPLES")
        .expect("BEVY_VIEWING_SAMPLES names the folder of samples");
    std::path::Path::new(&folder).join(name)
}

/// An empty plugin with the name of a workaround in `src/compat`, which is then left out.
pub struct WithoutWorkaround(String);

pub fn without_workaround(workaround: &str) -> WithoutWorkaround {
    WithoutWorkaround(format!("bevy_viewing::compat::{workaround}::plugin"))
}

impl Plugin for WithoutWorkaround {
    fn build(&self, _: &mut App) {}

    fn name(&self) -> &str {
        &self.0
    }

    fn is_unique(&self) -> bool {
        false
    }
}

/// Bevy's scene text for these entities, less the components that Bevy itself cannot write.
pub fn save_scene(world: &World, entities: &[Entity]) -> String {
    let registry = world.resource::<AppTypeRegistry>().read();
    let scene = DynamicWorldBuilder::from_world(world, &registry)
        .deny_component::<bevy::camera::RenderTarget>()
        .deny_component::<bevy::camera::Exposure>()
        .deny_component::<bevy::render::view::ColorGrading>()
        .deny_component::<bevy::camera::CameraMainTextureUsages>()
        .deny_component::<bevy::render::camera::CameraRenderGraph>()
        .extract_entities(entities.iter().copied())
        .build();
    scene.serialize(&registry).unwrap()
}

/// Spawns a scene, and returns its entities.
pub fn load_scene(world: &mut World, text: &str) -> Vec<Entity> {
    load_scene_onto(world, text, &[])
}

/// The same, but the saved entities among `existing` are written over, as in a quick-load.
pub fn load_scene_onto(world: &mut World, text: &str, existing: &[Entity]) -> Vec<Entity> {
    let registry = world.resource::<AppTypeRegistry>().clone();
    let mut assets = world.resource::<AssetServer>().clone();
    let reader = WorldDeserializer { type_registry: &registry.read(), load_from_path: &mut assets };
    let scene = reader.deserialize(&mut ron::Deserializer::from_str(text).unwrap()).unwrap();
    let mut entities: EntityHashMap<_> = existing.iter().map(|&entity| (entity, entity)).collect();
    scene.write_to_world(world, &mut entities).unwrap();
    scene.entities.iter().map(|saved| entities[&saved.entity]).collect()
}
