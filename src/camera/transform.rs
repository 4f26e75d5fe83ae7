//! The pose as Bevy holds it: `GlobalTransform`, which must stay invertible to serve as the view matrix.

use super::{AddStep, Draft, ErrorLog, FrustumProjection, LookAtCamera, OrthoVolume, Record, Step};
use crate::math::{Frame3, ViewingError, check};
use bevy::prelude::*;

/// The pose that Bevy renders from, scale included.
pub(crate) fn frame_of(transform: &GlobalTransform) -> Result<Frame3, ViewingError> {
    let affine = transform.affine();
    let axes = affine.matrix3;
    Frame3::new(
        check::point("translation", affine.translation.as_dvec3())?,
        axes.x_axis.as_dvec3(),
        axes.y_axis.as_dvec3(),
        axes.z_axis.as_dvec3(),
    )
}

pub(super) fn plugin(app: &mut App) {
    app.add_step(Step::CorrectGlobalTransform, hold_last_good_transform.run_if(has_bad_transform));
}

fn needs_checking(transform: &GlobalTransform, is_changed: bool, error_log: &ErrorLog) -> bool {
    error_log.of::<GlobalTransform>().is_some() || is_changed && frame_of(transform).is_err()
}

fn has_bad_transform(cameras: Query<(Ref<GlobalTransform>, &ErrorLog)>) -> bool {
    cameras
        .iter()
        .any(|(transform, error_log)| needs_checking(&transform, transform.is_changed(), error_log))
}

/// A zero scale or a NaN, in the camera or in a parent, must not become the GPU's view matrix.
fn hold_last_good_transform(
    mut cameras: Query<(Entity, &mut GlobalTransform, &mut ErrorLog, &Draft)>,
    driven: Query<
        (),
        (With<Draft>, Or<(With<LookAtCamera>, With<FrustumProjection>, With<OrthoVolume>)>),
    >,
    hierarchy: TransformHelper,
) {
    for (camera, mut transform, mut error_log, draft) in &mut cameras {
        if !needs_checking(&transform, true, &error_log) {
            continue;
        }
        // What is there may be the held one, which says nothing of the inputs.
        let given = hierarchy.compute_global_transform(camera).unwrap_or(*transform);
        if error_log.record::<GlobalTransform, _>(frame_of(&given)).is_none()
            && driven.contains(camera)
        {
            transform.set_if_neq(draft.frame.world_from_frame().as_mat4().into());
        }
    }
}
