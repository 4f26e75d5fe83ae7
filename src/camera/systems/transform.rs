//! Corrections to `GlobalTransform`. They run as the end of propagation, so that all else sees them.

use crate::{
    camera::{
        components::*,
        engine::frame_of,
        state::{CameraState, Faults, Input, record},
    },
    math::{Frame3, ViewingError},
};
use bevy::prelude::*;

pub(super) fn without_scale(frame: Frame3) -> Result<Frame3, ViewingError> {
    Frame3::from_gaze(frame.origin(), -frame.w(), frame.v())
}

pub(in crate::camera) fn remove_scale(
    mut cameras: Query<&mut GlobalTransform, (With<UnscaledView>, Changed<GlobalTransform>)>,
) {
    for mut transform in &mut cameras {
        if let Ok(rigid) = frame_of(&transform).and_then(without_scale) {
            *transform = rigid.world_from_frame().as_mat4().into();
        }
    }
}

fn needs_checking(transform: &GlobalTransform, is_changed: bool, faults: &Faults) -> bool {
    faults.present[Input::Transform as usize].is_some()
        || is_changed && frame_of(transform).is_err()
}

pub(in crate::camera) fn has_bad_transform(
    cameras: Query<(Ref<GlobalTransform>, &Faults)>,
) -> bool {
    cameras
        .iter()
        .any(|(transform, faults)| needs_checking(&transform, transform.is_changed(), faults))
}

/// A zero scale or a NaN, in the camera or in a parent, must not become the GPU's view matrix.
pub(in crate::camera) fn hold_last_good_transform(
    mut cameras: Query<(Entity, &mut GlobalTransform, &mut Faults, &ViewingPipeline)>,
    driven: Query<
        (),
        (With<CameraState>, Or<(With<LookAtCamera>, With<FrustumProjection>, With<OrthoVolume>)>),
    >,
    hierarchy: TransformHelper,
) {
    for (camera, mut transform, mut faults, pipeline) in &mut cameras {
        if !needs_checking(&transform, true, &faults) {
            continue;
        }
        // What is there may be the held one, which says nothing of the inputs.
        let given = hierarchy.compute_global_transform(camera).unwrap_or(*transform);
        if record(&mut faults, Input::Transform, frame_of(&given)).is_none()
            && driven.contains(camera)
        {
            transform.set_if_neq(pipeline.world_from_view().as_mat4().into());
        }
    }
}
