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
    // By then a box has its stand-in, whose scale a controller zooms by.
    app.add_systems(First, hand_over.run_if(any_with_component::<Handover>));
}

fn hand_over(world: &mut World, framed: &mut QueryState<Entity, With<Handover>>) {
    for entity in framed.iter(world).collect::<Vec<_>>() {
        let mut camera = world.entity_mut(entity);
        let Some(Handover { target, distance }) = camera.take() else { continue };
        anchor_own_controller(&mut camera, distance.into());
        let radius = match camera.get() {
            Some(Projection::Orthographic(ortho)) => ortho.scale,
            _ => distance,
        };
        let fields: [(_, _, &dyn PartialReflect); 5] = [
            (PAN_ORBIT_CAMERA, "focus", &target),
            (PAN_ORBIT_CAMERA, "target_focus", &target),
            (PAN_ORBIT_CAMERA, "radius", &Some(radius)),
            (PAN_ORBIT_CAMERA, "target_radius", &radius),
            (EDITOR_CAM, "last_anchor_depth", &-f64::from(distance)),
        ];
        for (controller, field, value) in fields {
            set_field(world, entity, controller, field, value);
        }
    }
}

fn set_field(
    world: &mut World,
    camera: Entity,
    controller: &str,
    field: &str,
    value: &dyn PartialReflect,
) -> Option<()> {
    let id = world.resource::<AppTypeRegistry>().read().get_with_type_path(controller)?.type_id();
    let mut controller = world.get_reflect_mut(camera, id).ok()?;
    controller.reflect_mut().as_struct().ok()?.field_mut(field)?.try_apply(value).ok()
}
