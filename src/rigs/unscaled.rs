use crate::{
    camera::*,
    math::{Frame3, ViewingError},
};
use bevy::{
    ecs::{lifecycle::HookContext, system::SystemParam, world::DeferredWorld},
    prelude::*,
};

/// Takes the scale out of a camera's [`GlobalTransform`], so that a scaled parent moves the camera
/// without changing its view volume. glTF asks this of its cameras.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::{UnscaledView, prelude::*};
/// fn spawn(mut commands: Commands) {
///     let camera = (Camera3d::default(), FrustumProjection::default(), UnscaledView);
///     commands.spawn((Transform::from_scale(Vec3::splat(0.01)), children![camera]));
/// }
/// ```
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

/// Limits an [`UnscaledView`] to the scales below this ancestor, which is the root of its file.
#[derive(Component, Clone, Reflect)]
#[reflect(Component, Clone)]
#[type_path = "bevy_viewing"]
pub(crate) struct UnscaledBelow(#[entities] pub(crate) Entity);

pub(super) fn plugin(app: &mut App) {
    app.register_type::<UnscaledView>().register_type::<UnscaledBelow>().add_step(
        Step::CorrectGlobalTransform,
        remove_scale.run_if(any_with_component::<UnscaledView>),
    );
}

#[derive(SystemParam)]
pub(super) struct Unscaler<'w, 's> {
    cameras: Query<'w, 's, Option<&'static UnscaledBelow>, With<UnscaledView>>,
    parents: Query<'w, 's, &'static ChildOf>,
}

impl Unscaler<'_, '_> {
    /// The pose that `camera` renders from when the hierarchy gives it `scaled`.
    pub(super) fn rendered(
        &self,
        camera: Entity,
        scaled: Frame3,
        world_from: impl Fn(Entity) -> Option<GlobalTransform>,
    ) -> Result<Frame3, ViewingError> {
        let Ok(limit) = self.cameras.get(camera) else { return Ok(scaled) };
        let root = limit.and_then(|limit| {
            self.parents.iter_ancestors(camera).find(|&ancestor| ancestor == limit.0)
        });
        let root = frame_of(&root.and_then(world_from).unwrap_or_default())?;
        let [gaze, up] =
            [-scaled.w(), scaled.v()].map(|axis| root.rotation_factor().transform_vector3(axis));
        let rigid = Frame3::from_gaze(default(), gaze, up)?;
        let [u, v, w] = [rigid.u(), rigid.v(), rigid.w()]
            .map(|axis| root.world_from_frame().transform_vector3(axis));
        Frame3::new(scaled.origin(), u, v, w)
    }
}

fn remove_scale(
    mut cameras: Query<
        (Entity, &mut GlobalTransform),
        (With<UnscaledView>, Changed<GlobalTransform>),
    >,
    unscaler: Unscaler,
    hierarchy: TransformHelper,
) {
    let world_from = |entity| hierarchy.compute_global_transform(entity).ok();
    for (camera, mut transform) in &mut cameras {
        if let Ok(rigid) =
            frame_of(&transform).and_then(|scaled| unscaler.rendered(camera, scaled, world_from))
        {
            *transform = rigid.world_from_frame().as_mat4().into();
        }
    }
}
