use super::{InspectorTab, ViewingInspector};
use crate::gizmos::ViewingGizmos;
use bevy::prelude::*;

/// Shows the traced point in the camera's gizmos while the Trace tab is open.
pub(super) fn sync_traced_point(
    inspector: Res<ViewingInspector>,
    mut gizmos: Query<&mut ViewingGizmos>,
    transforms: Query<&GlobalTransform>,
    mut previous_camera: Local<Option<Entity>>,
) {
    let camera =
        inspector.camera.filter(|_| inspector.visible && inspector.tab == InspectorTab::Trace);
    let world_from_model = inspector.entity.and_then(|entity| transforms.get(entity).ok());
    let point = world_from_model.copied().unwrap_or_default().transform_point(inspector.point);
    let former =
        core::mem::replace(&mut *previous_camera, camera).filter(|former| Some(*former) != camera);
    for (camera, point) in [(former, None), (camera, Some(point))] {
        if let Some(mut gizmos) = camera.and_then(|camera| gizmos.get_mut(camera).ok())
            && gizmos.traced_point != point
        {
            gizmos.traced_point = point;
        }
    }
}
