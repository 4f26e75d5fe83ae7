use super::{InspectorTab, ViewingInspector};
use crate::gizmos::ViewingGizmos;
use bevy::prelude::*;

/// Lends the traced point to the camera's gizmos for as long as the Trace tab is on show.
pub(super) fn show_projector(
    inspector: Res<ViewingInspector>,
    mut gizmos: Query<&mut ViewingGizmos>,
    transforms: Query<&GlobalTransform>,
    mut lent_to: Local<Option<Entity>>,
) {
    let camera =
        inspector.camera.filter(|_| inspector.visible && inspector.tab == InspectorTab::Trace);
    let world_from_model = inspector.entity.and_then(|entity| transforms.get(entity).ok());
    let point = world_from_model.copied().unwrap_or_default().transform_point(inspector.point);
    let former = core::mem::replace(&mut *lent_to, camera).filter(|former| Some(*former) != camera);
    for (camera, point) in [(former, None), (camera, Some(point))] {
        if let Some(mut gizmos) = camera.and_then(|camera| gizmos.get_mut(camera).ok())
            && gizmos.traced_point != point
        {
            gizmos.traced_point = point;
        }
    }
}
