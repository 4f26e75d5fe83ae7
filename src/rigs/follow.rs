use crate::camera::*;
use crate::version::OnInsert;
use bevy::{
    ecs::{lifecycle::HookContext, template::EntityTemplate, world::DeferredWorld},
    prelude::*,
};

/// Keeps [`LookAtCamera::target`] on an entity, with no frame of lag, also behind a physics engine
/// or a floating origin. If that entity is despawned, the camera goes on looking where it last was.
///
/// A camera with no [`LookAtCamera`] is given one for as long as it follows. Such a camera is still
/// moved by writing to its `Transform`.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// fn spawn(mut commands: Commands) {
///     let player = commands.spawn(Transform::default()).id();
///     let at_head = LookAtEntity::new(player).with_offset(Vec3::new(0.0, 1.7, 0.0));
///     commands.spawn((Camera3d::default(), Transform::from_xyz(0.0, 3.0, 8.0), at_head));
/// }
/// ```
#[doc(alias("LookAtConstraint", "lookAt", "track"))]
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

/// Marks a `LookAtCamera` as ours, and holds it as it was last seen. Inserting any other one makes
/// it the user's, while a clone or a scene inserts this very one.
#[derive(Component, Clone, PartialEq, Reflect)]
#[reflect(Component, Clone)]
#[type_path = "bevy_viewing"]
struct LentPose(LookAtCamera);

fn lend_pose(mut world: DeferredWorld, context: HookContext) {
    world.commands().entity(context.entity).queue_silenced(|mut camera: EntityWorldMut| {
        if !camera.contains::<LookAtCamera>() {
            let transform: Transform = camera.get().copied().unwrap_or_default();
            let forward = transform.rotation * Vec3::NEG_Z;
            let pose = LookAtCamera::from_gaze(transform.translation, forward, Vec3::Y);
            camera.insert(pose).insert(LentPose(pose));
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
    cameras: Query<(&LookAtCamera, &LentPose)>,
    mut commands: Commands,
) {
    if cameras.get(inserted.entity).is_ok_and(|(pose, lent)| *pose != lent.0) {
        commands.entity(inserted.entity).try_remove::<LentPose>();
    }
}

pub(super) fn plugin(app: &mut App) {
    let is_any_lent = any_with_component::<LentPose>;
    let is_any_following = any_with_component::<LookAtEntity>;
    app.register_type::<LookAtEntity>()
        .register_type::<LentPose>()
        .add_observer(keep_users_pose)
        .add_step(Step::WriteInputs, take_eye_from_transform.run_if(is_any_lent))
        .add_step(Step::FollowEntities, follow_entities::<false>.run_if(is_any_following))
        .add_step(Repeated(Step::FollowEntities), follow_entities::<true>.run_if(is_any_following))
        .add_step(Step::SyncComponents, remember_lent_poses.run_if(is_any_lent));
}

fn take_eye_from_transform(mut cameras: Query<(&Transform, &mut LookAtCamera, &LentPose)>) {
    for (transform, mut pose, lent) in &mut cameras {
        if transform.translation != lent.0.eye && transform.translation != pose.eye {
            pose.eye = transform.translation;
        }
    }
}

fn remember_lent_poses(mut cameras: Query<(&LookAtCamera, &mut LentPose), Changed<LookAtCamera>>) {
    for (pose, mut lent) in &mut cameras {
        lent.set_if_neq(LentPose(*pose));
    }
}

fn follow_entities<const IS_PROPAGATED: bool>(
    mut cameras: Query<(Entity, &LookAtEntity, &mut LookAtCamera, &mut ErrorLog)>,
    mut hierarchy: Hierarchy<IS_PROPAGATED>,
) {
    for (camera, followed, mut pose, mut error_log) in &mut cameras {
        let Some((world_from_followed, world_from_parent)) =
            hierarchy.world_from(followed.entity).zip(hierarchy.world_from_parent(camera))
        else {
            continue;
        };
        let in_world = world_from_followed.transform_point(followed.offset);
        let target = world_from_parent.inverse().transform_point3(in_world);
        // Under a floating origin the camera's own turn rounds the target anew.
        let rounding = 4.0 * f32::EPSILON * (pose.eye.length() + target.length());
        // Bits are compared, so that a NaN which stays is not written again.
        let is_same = pose.target.to_array().map(f32::to_bits)
            == target.to_array().map(f32::to_bits)
            || IS_PROPAGATED && pose.target.distance(target) < rounding;
        if !is_same {
            pose.target = target;
            hierarchy.move_camera(camera, |transform| pose.drive(transform, &mut error_log));
        }
    }
}
