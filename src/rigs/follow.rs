use crate::camera::*;
use crate::version::OnInsert;
use bevy::{
    ecs::{lifecycle::HookContext, template::EntityTemplate, world::DeferredWorld},
    prelude::*,
};

/// Keeps [`LookAtCamera::target`] on an entity, with no frame of lag. If that entity is despawned,
/// the camera goes on looking where it last was. A camera with no [`LookAtCamera`] is lent one
/// for as long as it follows, whose eye goes wherever its `Transform` is put.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect, FromTemplate)]
#[reflect(Component, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(Transform)]
#[component(on_add = lend_pose, on_remove = take_pose_back)]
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

impl LookAtEntityTemplate {
    /// For `bsn!`, where `entity` may be a `#Name`.
    pub fn new(entity: impl Into<EntityTemplate>) -> Self {
        Self { entity: entity.into(), ..default() }
    }
}

/// Marks a `LookAtCamera` as ours, and holds where the camera was last seen to stand.
#[derive(Component, Clone)]
struct LentPose(Vec3);

fn lend_pose(mut world: DeferredWorld, context: HookContext) {
    world.commands().entity(context.entity).queue_silenced(|mut camera: EntityWorldMut| {
        if !camera.contains::<LookAtCamera>() {
            let transform: Transform = camera.get().copied().unwrap_or_default();
            let gaze = transform.rotation * Vec3::NEG_Z;
            camera.insert(LookAtCamera::from_gaze(transform.translation, gaze, Vec3::Y));
            camera.insert(LentPose(transform.translation));
        }
    });
}

fn take_pose_back(mut world: DeferredWorld, context: HookContext) {
    world.commands().entity(context.entity).queue_silenced(|mut camera: EntityWorldMut| {
        if !camera.contains::<LookAtEntity>() && camera.contains::<LentPose>() {
            camera.remove::<(LookAtCamera, LentPose)>();
        }
    });
}

fn keep_users_pose(
    inserted: OnInsert<LookAtCamera>,
    lent: Query<(), With<LentPose>>,
    mut commands: Commands,
) {
    if lent.contains(inserted.entity) {
        commands.entity(inserted.entity).try_remove::<LentPose>();
    }
}

pub(super) fn plugin(app: &mut App) {
    app.register_type::<LookAtEntity>()
        .add_observer(keep_users_pose)
        .add_step(Step::WriteInputs, stand_where_put.run_if(any_with_component::<LentPose>))
        .add_step(Step::FollowEntities, follow_entities.run_if(any_with_component::<LookAtEntity>));
}

fn stand_where_put(mut cameras: Query<(&Transform, &mut LookAtCamera, &mut LentPose)>) {
    for (transform, mut pose, mut lent) in &mut cameras {
        if transform.translation != lent.0 && transform.translation != pose.eye {
            pose.eye = transform.translation;
        }
        lent.0 = pose.eye;
    }
}

fn follow_entities(
    mut cameras: Query<(Entity, &LookAtEntity, Option<&ChildOf>, &mut LookAtCamera, &mut ErrorLog)>,
    mut transforms: ParamSet<(TransformHelper, Query<&mut Transform>)>,
) {
    for (camera, followed, parent, mut pose, mut error_log) in &mut cameras {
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
            pose.drive(&mut transform, &mut error_log);
        }
    }
}
