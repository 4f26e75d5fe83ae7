use crate::{
    camera::{
        components::*,
        state::{CameraState, Faults, Input, record},
    },
    math::{Flattening, check},
};
use bevy::prelude::*;

pub(in crate::camera) type PoseChanged = (
    With<CameraState>,
    Or<(Changed<LookAtCamera>, Changed<ParallelBlend>, Changed<Transform>, Changed<CameraState>)>,
);

pub(in crate::camera) type UnscaledBlend = (With<ParallelBlend>, With<UnscaledView>);

pub(in crate::camera) fn apply_poses(
    mut cameras: Query<
        (
            Option<&LookAtCamera>,
            Option<&ParallelBlend>,
            (Has<FrustumProjection>, Has<UnscaledView>),
            &mut Transform,
            &mut CameraState,
            &mut Faults,
        ),
        PoseChanged,
    >,
) {
    for (pose, blend, (has_frustum, is_unscaled), mut transform, mut state, mut faults) in
        &mut cameras
    {
        let Some(frame) =
            record(&mut faults, Input::Pose, pose.map(LookAtCamera::frame).transpose())
        else {
            continue;
        };
        // The volume is in view units, which the camera's own scale stretches.
        let view_unit = if is_unscaled {
            state.unscaled_unit.unwrap_or(1.0)
        } else {
            f64::from(transform.scale.z)
        };
        let flattening = pose.zip(blend).filter(|_| has_frustum).map(|(pose, blend)| {
            let flattening =
                Flattening::new(blend.amount.into(), pose.exact_distance() / view_unit)?;
            let farthest = pose.eye.abs().max_element() + (flattening.retreat() * view_unit) as f32;
            check::finite("the blended eye", farthest.into()).map(|_| flattening)
        });
        let Some(flattening) = record(&mut faults, Input::Blend, flattening.transpose()) else {
            continue;
        };
        if state.flattening != flattening {
            state.flattening = flattening;
        }
        if let Some(frame) = frame {
            let retreat = flattening.map_or(0.0, |flattening| flattening.retreat() * view_unit);
            let translation = (frame.origin() + frame.w() * retreat).as_vec3();
            let rotation = frame.orientation().as_quat();
            if (transform.translation, transform.rotation) != (translation, rotation) {
                (transform.translation, transform.rotation) = (translation, rotation);
            }
        }
    }
}

/// A parent's scale stretches the way to the target, but not an unscaled camera's volume.
pub(in crate::camera) fn measure_unscaled_units(
    mut cameras: Query<(&LookAtCamera, Option<&ChildOf>, &mut CameraState), UnscaledBlend>,
    transforms: TransformHelper,
) {
    for (pose, parent, mut state) in &mut cameras {
        let Ok(frame) = pose.frame() else { continue };
        let linear = world_from_parent(parent, &transforms).affine().matrix3.as_dmat3();
        let unit = (linear * frame.w()).length_recip();
        if unit.is_normal() && state.unscaled_unit != Some(unit) {
            state.unscaled_unit = Some(unit);
        }
    }
}

/// `GlobalTransform` is still last frame's.
fn world_from_parent(parent: Option<&ChildOf>, transforms: &TransformHelper) -> GlobalTransform {
    parent
        .and_then(|parent| transforms.compute_global_transform(parent.parent()).ok())
        .unwrap_or_default()
}

pub(in crate::camera) fn look_through_screens(
    mut cameras: Query<
        (&ScreenWindow, &mut LookAtCamera, &mut FrustumProjection, &mut Faults),
        Or<(Changed<ScreenWindow>, Changed<LookAtCamera>, Changed<FrustumProjection>)>,
    >,
) {
    for (screen, mut pose, mut frustum, mut faults) in &mut cameras {
        if let Some(camera) = record(&mut faults, Input::Screen, screen.camera()) {
            pose.set_if_neq(camera.0);
            frustum.set_if_neq(camera.1);
        }
    }
}

pub(in crate::camera) fn follow_entities(
    mut cameras: Query<(&LookAtEntity, Option<&ChildOf>, &mut LookAtCamera)>,
    transforms: TransformHelper,
) {
    for (followed, parent, mut pose) in &mut cameras {
        let Ok(world_from_followed) = transforms.compute_global_transform(followed.entity) else {
            continue;
        };
        let parent_from_world = world_from_parent(parent, &transforms).affine().inverse();
        let in_world = world_from_followed.transform_point(followed.offset);
        let target = parent_from_world.transform_point3(in_world);
        // Bits, so that a NaN which stays is not written again.
        if pose.target.to_array().map(f32::to_bits) != target.to_array().map(f32::to_bits) {
            pose.target = target;
        }
    }
}
