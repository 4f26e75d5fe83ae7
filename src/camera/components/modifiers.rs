//! Components that add one capability to a camera.

use super::{LookAtCamera, ViewingPipeline};
use crate::camera::state::derive_again;
use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};

/// Keeps [`LookAtCamera::target`] on an entity, with no frame of lag. If that entity is despawned,
/// the camera goes on looking where it last was. A camera with no [`LookAtCamera`] is given one
/// where it stands.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(Transform)]
#[component(on_add = look_from_where_it_stands)]
#[non_exhaustive]
pub struct LookAtEntity {
    /// What to look at.
    #[entities]
    pub entity: Entity,
    /// The point to look at, in that entity's own space. Default: its origin.
    pub offset: Vec3,
}

impl LookAtEntity {
    /// Looks at the origin of `entity`.
    pub const fn new(entity: Entity) -> Self {
        Self { entity, offset: Vec3::ZERO }
    }

    /// Looks at this point of the entity instead.
    #[must_use]
    pub const fn with_offset(self, offset: Vec3) -> Self {
        Self { offset, ..self }
    }
}

fn look_from_where_it_stands(mut world: DeferredWorld, context: HookContext) {
    world.commands().entity(context.entity).queue_silenced(|mut camera: EntityWorldMut| {
        let transform: Transform = camera.get().copied().unwrap_or_default();
        camera.insert_if_new(LookAtCamera::from_gaze(
            transform.translation,
            transform.rotation * Vec3::NEG_Z,
            Vec3::Y,
        ));
    });
}

/// Moves a camera once, without turning it, so that an entity's meshes and its descendants' fill
/// the picture. It works on Bevy's own projections too.
///
/// It waits for the camera's second frame and for the first mesh with bounds, so it can be inserted
/// while a model loads. It then rewrites the pose and the projection, and removes itself.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(ViewingPipeline)]
#[non_exhaustive]
pub struct FrameEntity {
    /// What to frame.
    #[entities]
    pub entity: Entity,
    /// Whether near and far close in on the meshes, or only widen to hold them. Default: `true`.
    pub tight_depth: bool,
}

impl FrameEntity {
    /// Frames `entity`, with tight near and far planes.
    pub const fn new(entity: Entity) -> Self {
        Self { entity, tight_depth: true }
    }

    /// Sets [`tight_depth`](Self::tight_depth).
    #[must_use]
    pub const fn with_tight_depth(self, tight_depth: bool) -> Self {
        Self { tight_depth, ..self }
    }
}

/// Clips at a world-space plane in place of the near plane, for mirrors, portals and water.
///
/// It acts on a camera with one of this crate's two projections, as the step
/// [S](crate::math::Pipeline::slanted_from_canonical).
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[component(on_remove = derive_again)]
#[non_exhaustive]
pub struct SlantedNearPlane {
    /// Any point on the plane, in world space.
    pub point: Vec3,
    /// Points to the side that is kept, away from the eye. In world space, of any length.
    pub normal: Vec3,
}

impl SlantedNearPlane {
    /// The plane through `point` that keeps the side to which `normal` points.
    pub const fn new(point: Vec3, normal: Vec3) -> Self {
        Self { point, normal }
    }
}

/// Flattens the perspective of a camera with a [`LookAtCamera`] and a
/// [`FrustumProjection`](super::FrustumProjection), keeping the size of things at its target.
/// Animate [`amount`](Self::amount) for a smooth change; neither of the two is overwritten.
///
/// Between 0 and 1 the rendered eye backs away, to at most 200 times its distance, while the
/// frustum narrows. So that lights and shadows stay, the camera's `ClusterConfig` and each
/// directional light's `CascadeShadowConfig` are adjusted meanwhile, and put back afterwards.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(bevy::light::cluster::ClusterConfig)]
#[component(on_remove = derive_again)]
#[non_exhaustive]
pub struct ParallelBlend {
    /// From 0, the frustum as it is, to 1, exactly parallel; clamped to that range. Default: 0.
    pub amount: f32,
}

impl ParallelBlend {
    /// A blend that stands at `amount`.
    pub const fn new(amount: f32) -> Self {
        Self { amount }
    }
}

/// Takes the scale out of a camera's [`GlobalTransform`], so that a scaled parent moves the camera
/// without changing its view volume. glTF asks this of its cameras.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(Transform)]
#[component(on_add = propagate_again, on_remove = propagate_again)]
pub struct UnscaledView;

fn propagate_again(mut world: DeferredWorld, context: HookContext) {
    if let Some(mut transform) = world.get_mut::<Transform>(context.entity) {
        transform.set_changed();
    }
}
