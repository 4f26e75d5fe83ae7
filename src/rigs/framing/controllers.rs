//! Orbit controllers remember where they orbit, and would take a framed camera back there.

use crate::version::{EDITOR_CAM, PAN_ORBIT_CAMERA, anchor_own_controller};
use bevy::prelude::*;

/// On a camera from the frame in which it is framed to the next. In its parent's space.
#[derive(Component)]
#[component(storage = "SparseSet")]
pub(super) struct Handover {
    pub(super) target: Vec3,
    pub(super) distance: f32,
}

pub(super) fn plugin(app: &mut App) {
    // By then an orthographic camera has its stand-in, whose scale a controller zooms by.
    app.add_systems(First, hand_over.run_if(any_with_component::<Handover>));
}

fn hand_over(framed: Query<Entity, With<Handover>>, mut commands: Commands) {
    for camera in &framed {
        commands.entity(camera).queue_silenced(update_controllers);
    }
}

fn update_controllers(mut camera: EntityWorldMut) {
    let Some(Handover { target, distance }) = camera.take() else { return };
    anchor_own_controller(&mut camera, distance.into());
    let radius = match camera.get() {
        Some(Projection::Orthographic(ortho)) => ortho.scale,
        _ => distance,
    };
    let pan_orbit: [(_, &dyn PartialReflect); 4] = [
        ("focus", &target),
        ("target_focus", &target),
        ("radius", &Some(radius)),
        ("target_radius", &radius),
    ];
    let editor_cam: [(_, &dyn PartialReflect); 1] = [("last_anchor_depth", &-f64::from(distance))];
    let (entity, world) = (camera.id(), camera.into_world_mut());
    set_fields(world, entity, PAN_ORBIT_CAMERA, &pan_orbit);
    set_fields(world, entity, EDITOR_CAM, &editor_cam);
}

/// Sets fields by name in a component of another crate, if the entity has that component.
fn set_fields(
    world: &mut World,
    entity: Entity,
    type_path: &str,
    fields: &[(&str, &dyn PartialReflect)],
) {
    let registry = world.resource::<AppTypeRegistry>().clone();
    let type_id = registry.read().get_with_type_path(type_path).map(|found| found.type_id());
    let Some(mut controller) = type_id.and_then(|id| world.get_reflect_mut(entity, id).ok()) else {
        return;
    };
    for &(name, value) in fields {
        let field = controller.reflect_path_mut(name).ok();
        if field.is_none_or(|field| field.try_apply(value).is_err()) {
            warn!(
                "Camera {entity} was framed, but its {type_path} may move it back: this version \
                 has no field `{name}` of the expected type."
            );
        }
    }
}
