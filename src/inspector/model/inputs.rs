use crate::{
    CalibratedLens,
    camera::*,
    gizmos::ViewingGizmos,
    math::{Fit, Pipeline, ProjectionKind, ViewVolume},
    rigs::*,
};
use bevy::prelude::*;

/// How far ahead a camera with no target is taken to look.
const ASSUMED_DISTANCE: f32 = 10.0;

/// An editable copy of one camera's components.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::inspector) struct Inputs {
    pub(in crate::inspector) pose: PoseInput,
    pub(in crate::inspector) projection: ProjectionInput,
    pub(in crate::inspector) screen: Option<ScreenWindow>,
    pub(in crate::inspector) oblique_plane: Option<SlantedNearPlane>,
    pub(in crate::inspector) lens: Option<CalibratedLens>,
    pub(in crate::inspector) letterbox: Option<Letterbox>,
    pub(in crate::inspector) blend: Option<ParallelBlend>,
    #[cfg(feature = "effects")]
    pub(in crate::inspector) focus: Option<LensFocus>,
    pub(in crate::inspector) gizmos: Option<ViewingGizmos>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::inspector) enum PoseInput {
    LookAt(LookAtCamera),
    Transform(Transform),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::inspector) enum ProjectionInput {
    Frustum(FrustumProjection),
    Orthographic(OrthoVolume),
    BevyPerspective {
        fov: f32,
        near: f32,
        far: f32,
    },
    BevyOrthographic {
        scale: f32,
        near: f32,
        far: f32,
    },
    /// Another crate's, or whatever the camera had before ours.
    Other,
}

impl PoseInput {
    pub(in crate::inspector) fn look_at(self) -> LookAtCamera {
        match self {
            Self::LookAt(pose) => pose,
            Self::Transform(transform) => {
                let view_direction = transform.rotation * Vec3::NEG_Z * ASSUMED_DISTANCE;
                LookAtCamera::from_gaze(
                    transform.translation,
                    view_direction,
                    transform.rotation * Vec3::Y,
                )
            }
        }
    }

    /// A camera that has no `LookAtCamera` is not given one, because that would fight its controller.
    pub(in crate::inspector) fn set(&mut self, pose: LookAtCamera) {
        match (self, pose.frame()) {
            (Self::LookAt(own), _) => *own = pose,
            (Self::Transform(transform), Ok(frame)) => {
                transform.translation = pose.eye;
                transform.rotation = frame.orientation().as_quat();
            }
            (Self::Transform(_), Err(_)) => {}
        }
    }
}

impl Inputs {
    /// The view volume as seen from `pose`. In a `ParallelBlend`, the rendered one has another eye.
    pub(super) fn fitted_volume(&self, pipeline: &Pipeline) -> ViewVolume {
        let own = match self.projection {
            ProjectionInput::Frustum(frustum) => frustum
                .volume()
                .and_then(|volume| volume.fitted(frustum.fit, pipeline.grid().aspect()))
                .ok(),
            _ => None,
        };
        own.or(pipeline.volume()).unwrap_or_default()
    }

    /// Converts to a perspective or an orthographic projection in which objects at the target keep
    /// their size.
    pub(in crate::inspector) fn convert(&mut self, kind: ProjectionKind, pipeline: &Pipeline) {
        let volume = self.fitted_volume(pipeline);
        let distance =
            Some(self.pose.look_at().exact_distance()).filter(|distance| distance.is_normal());
        let distance = distance.unwrap_or(ASSUMED_DISTANCE.into());
        let at_target = volume.window_at(distance);
        let fit = match self.projection {
            ProjectionInput::Frustum(FrustumProjection { fit, .. })
            | ProjectionInput::Orthographic(OrthoVolume { fit, .. }) => fit,
            _ => Fit::KeepHeight,
        };
        let (near, far) = (volume.near(), volume.far());
        let converted = match kind {
            ProjectionKind::Perspective => {
                let near = if near > 0.0 { near } else { distance / 100.0 };
                ViewVolume::frustum(at_target.scaled(near / distance), near, far).map(|volume| {
                    ProjectionInput::Frustum(FrustumProjection::from_volume(volume).with_fit(fit))
                })
            }
            ProjectionKind::Parallel => {
                let far = if far.is_finite() { far } else { 100.0 * distance };
                ViewVolume::orthographic(at_target, near, far).map(|volume| {
                    ProjectionInput::Orthographic(OrthoVolume::from_volume(volume).with_fit(fit))
                })
            }
        };
        self.projection = converted.unwrap_or(self.projection);
    }
}
