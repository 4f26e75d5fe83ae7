use crate::{
    camera::*,
    math::{Frame3, ViewingError},
};
use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};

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

pub(super) fn plugin(app: &mut App) {
    app.register_type::<UnscaledView>()
        .add_step(Step::Correct, remove_scale.run_if(any_with_component::<UnscaledView>));
}

pub(super) fn without_scale(frame: Frame3) -> Result<Frame3, ViewingError> {
    Frame3::from_gaze(frame.origin(), -frame.w(), frame.v())
}

fn remove_scale(
    mut cameras: Query<&mut GlobalTransform, (With<UnscaledView>, Changed<GlobalTransform>)>,
) {
    for mut transform in &mut cameras {
        if let Ok(rigid) = frame_of(&transform).and_then(without_scale) {
            *transform = rigid.world_from_frame().as_mat4().into();
        }
    }
}
