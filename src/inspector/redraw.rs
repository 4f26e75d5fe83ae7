//! Keeps the panel current in an app that redraws only on demand, as with
//! `WinitSettings::desktop_app()`.
//!
//! The panel is drawn before `PostUpdate`, so it shows the transforms and matrices of the previous
//! frame. If they have changed since, it needs one more frame. Values are compared instead of
//! change ticks, because many games write the same `Transform` in every frame.

use super::settings::ViewingInspector;
use crate::{camera::read_camera, math::Pipeline};
use bevy::{
    camera::{primitives::Aabb, visibility::RenderLayers},
    platform::hash::FixedHasher,
    prelude::*,
    window::{RequestRedraw, WindowEvent},
};
use core::hash::BuildHasher;

/// What the panel's pass and [`redraw_if_outdated`] tell each other.
#[derive(Resource, Default)]
pub(super) struct SceneWatch {
    /// Whether a run condition on `InspectorSystems` was false when it was last evaluated.
    pub(super) is_panel_suppressed: bool,
    pub(super) was_panel_drawn: bool,
    /// Whether the panel shows something about the meshes, and has finished working it out.
    pub(super) watches_meshes: bool,
    /// Whether anything has changed since the panel was last drawn.
    pub(super) has_changed: bool,
}

/// What the panel reads that is only final after `PostUpdate`.
#[derive(Default, PartialEq)]
pub(super) struct Observed {
    is_panel_suppressed: bool,
    /// The camera's pipeline, and how many errors it has.
    camera: Option<(Pipeline, usize)>,
    traced_entity: Option<[u32; 12]>,
    meshes: u64,
}

pub(super) fn redraw_if_outdated(world: &mut World, mut last: Local<Observed>) {
    let (watch, inspector) = (world.resource::<SceneWatch>(), world.resource::<ViewingInspector>());
    if !inspector.visible {
        return;
    }
    let mut now = Observed { is_panel_suppressed: watch.is_panel_suppressed, ..*last };
    let mut has_changed = false;
    if watch.was_panel_drawn {
        let camera = inspector.camera.and_then(|camera| world.get_entity(camera).ok());
        now.camera = camera.map(read_camera).map(|(pipeline, errors)| (pipeline, errors.len()));
        now.traced_entity = inspector.entity.and_then(|entity| world.get(entity)).map(bits_of);
        // Hashing every mesh can wait until nothing else calls for a frame.
        if watch.watches_meshes && now == *last {
            now.meshes = world.run_system_cached(hash_meshes).unwrap_or_default();
        }
        has_changed = world.run_system_cached(may_have_edited_scene).unwrap_or_default();
    }
    if has_changed || now != *last {
        *last = now;
        world.resource_mut::<SceneWatch>().has_changed = true;
        world.write_message(RequestRedraw);
    }
}

fn bits_of(transform: &GlobalTransform) -> [u32; 12] {
    transform.affine().to_cols_array().map(f32::to_bits)
}

fn hash_meshes(
    meshes: Query<
        (Entity, &GlobalTransform, &InheritedVisibility, Option<&Aabb>, Option<&RenderLayers>),
        Or<(With<Aabb>, With<Mesh3d>, With<Mesh2d>)>,
    >,
) -> u64 {
    let hashes = meshes.iter().map(|(entity, transform, visibility, bounds, layers)| {
        let size = bounds.map(|bounds| bounds.half_extents.to_array().map(f32::to_bits));
        let layers = layers.map(RenderLayers::bits);
        FixedHasher.hash_one((entity, bits_of(transform), visibility.get(), size, layers))
    });
    hashes.fold(0, u64::wrapping_add)
}

/// A key, click or touch in the game may change what is not compared here, such as a material.
fn may_have_edited_scene(events: Option<MessageReader<WindowEvent>>) -> bool {
    use WindowEvent::{KeyboardInput, MouseButtonInput, TouchInput};
    let is_action = |event: &&WindowEvent| {
        matches!(event, KeyboardInput(_) | MouseButtonInput(_) | TouchInput(_))
    };
    events.is_some_and(|mut events| events.read().filter(is_action).count() > 0)
}
