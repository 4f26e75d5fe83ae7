//! One projection at a time, and the former one back when the last is removed.

use super::{FrustumProjection, OrthoVolume, ScreenWindow};
use crate::camera::state::{CameraState, derive_again};
use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};

pub(super) fn take_over<Inserted: Component, Other: Component>(
    mut world: DeferredWorld,
    context: HookContext,
) {
    world.commands().entity(context.entity).queue_silenced(|mut camera: EntityWorldMut| {
        // With both in one bundle, the two hooks must not remove each other.
        if camera.contains::<Inserted>() {
            // `Projection` is not a required component, or it could displace `Camera2d`'s.
            camera.remove::<Other>().insert_if_new(Projection::default());
        }
    });
    derive_again(world, context);
}

pub(super) fn hand_back(mut world: DeferredWorld, context: HookContext) {
    world.commands().entity(context.entity).queue_silenced(|mut camera: EntityWorldMut| {
        if camera.contains::<FrustumProjection>() {
            return;
        }
        // It would be left with no frustum to drive.
        if camera.remove::<ScreenWindow>().contains::<OrthoVolume>() {
            return;
        }
        let Some(mut state) = camera.get_mut::<CameraState>() else { return };
        let state = core::mem::take(&mut *state);
        if state.volume.is_some() {
            // A loaded or cloned camera has never had another one.
            let usual = if camera.contains::<Camera2d>() {
                OrthographicProjection::default_2d().into()
            } else {
                Projection::default()
            };
            camera.insert(state.former_projection.unwrap_or(usual));
        }
        if let Some(mut settings) = camera.get_mut::<Camera>().filter(|_| state.sets_culling) {
            settings.invert_culling = false;
        }
    });
}
