use crate::camera::*;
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

pub(super) fn plugin(app: &mut App) {
    app.register_type::<LookAtEntity>()
        .add_step(Step::Follow, follow_entities.run_if(any_with_component::<LookAtEntity>));
}

fn follow_entities(
    mut cameras: Query<(Entity, &LookAtEntity, Option<&ChildOf>, &mut LookAtCamera, &mut Faults)>,
    mut transforms: ParamSet<(TransformHelper, Query<&mut Transform>)>,
) {
    for (camera, followed, parent, mut pose, mut faults) in &mut cameras {
        // `GlobalTransform` is still last frame's.
        let current = transforms.p0();
        let Ok(world_from_followed) = current.compute_global_transform(followed.entity) else {
            continue;
        };
        let parent = parent.and_then(|it| current.compute_global_transform(it.parent()).ok());
        let in_world = world_from_followed.transform_point(followed.offset);
        let target = parent.unwrap_or_default().affine().inverse().transform_point3(in_world);
        // Bits, so that a NaN which stays is not written again.
        if pose.target.to_array().map(f32::to_bits) != target.to_array().map(f32::to_bits)
            && let Ok(mut transform) = transforms.p1().get_mut(camera)
        {
            pose.target = target;
            pose.drive(&mut transform, &mut faults);
        }
    }
}
