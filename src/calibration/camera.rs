//! One camera of a calibration file.

use crate::{
    CalibratedLens, FrustumProjection, LookAtCamera,
    math::{Distortion, Frame3, Intrinsics, ViewingError},
};
use bevy::{
    math::{DMat3, DVec2, DVec3, dvec2},
    prelude::*,
};

/// One camera of a [`Calibration`](super::Calibration), with its intrinsics, distortion and pose.
///
/// Points are in the file's own world space. If the file has no pose, that is the camera's space,
/// with x right, y down and z forward. Pixels are measured from the image's top-left corner, so
/// they are ½ greater than OpenCV's.
#[derive(Clone, Debug, PartialEq)]
pub struct CalibratedCamera {
    name: String,
    model: CameraModel,
    frame: Frame3,
    pub(super) observations: Vec<(u32, Vec2)>,
}

/// The intrinsics and the distortion of a camera, in `f64`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct CameraModel {
    pub(super) focal_length: DVec2,
    /// Measured from the image's top-left corner.
    pub(super) principal_point: DVec2,
    pub(super) size: UVec2,
    pub(super) distortion: Distortion,
}

impl CameraModel {
    fn intrinsics(&self) -> Intrinsics {
        let [[fx, fy], [cx, cy]] =
            [self.focal_length, self.principal_point].map(|pair| pair.as_vec2().to_array());
        Intrinsics::colmap(fx, fy, cx, cy, self.size)
    }

    pub(super) fn checked(self) -> Result<Self, ViewingError> {
        self.intrinsics().window(1.0).and(self.distortion.checked()).map(|_| self)
    }
}

impl CalibratedCamera {
    pub(super) fn new(name: &str, model: CameraModel, frame: Option<Frame3>) -> Self {
        let camera_space =
            || Frame3::from_extrinsics(DMat3::IDENTITY, DVec3::ZERO).unwrap_or_default();
        Self {
            name: name.into(),
            model,
            frame: frame.unwrap_or_else(camera_space),
            observations: Vec::new(),
        }
    }

    /// Returns the camera's name in the file, or the name of its image. It may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns the focal lengths, the principal point and the size of the image.
    #[doc(alias = "cameraMatrix")]
    pub fn intrinsics(&self) -> Intrinsics {
        self.model.intrinsics()
    }

    /// Returns the lens distortion, which includes the camera matrix's skew.
    #[doc(alias = "distCoeffs")]
    pub fn distortion(&self) -> Distortion {
        self.model.distortion
    }

    /// Returns the pose. Its [`extrinsics`](Frame3::extrinsics) are OpenCV's R and t.
    #[doc(alias("pose", "extrinsics"))]
    pub fn frame(&self) -> Frame3 {
        self.frame
    }

    /// Returns the points of a COLMAP model that were observed in this image. Each is an index into
    /// [`points`](super::Calibration::points), with the pixel at which it was observed.
    pub fn observations(&self) -> &[(u32, Vec2)] {
        &self.observations
    }

    /// Projects a world-space point to a pixel, with distortion. The pixel may lie outside the
    /// image.
    ///
    /// Returns `None` if the point is not finite, or is behind a camera that is not a fisheye.
    #[doc(alias = "projectPoints")]
    pub fn project(&self, point: DVec3) -> Option<DVec2> {
        let (rotation, _) = self.frame.extrinsics();
        let normalized = self.model.distortion.project(rotation * (point - self.frame.origin()))?;
        Some(normalized * self.model.focal_length + self.model.principal_point)
    }

    /// Returns the world-space unit direction of the ray through a pixel, or `None` where
    /// [`Distortion::unproject`] finds no ray.
    #[doc(alias = "undistortPoints")]
    pub fn unproject(&self, pixel: DVec2) -> Option<DVec3> {
        let (rotation, _) = self.frame.extrinsics();
        let normalized = (pixel - self.model.principal_point) / self.model.focal_length;
        Some(rotation.transpose() * self.model.distortion.unproject(normalized)?)
    }

    /// Returns the pose, the frustum and the lens as components to spawn with a `Camera3d`.
    ///
    /// The image is stretched over the viewport. To keep its aspect ratio, add a
    /// [`Letterbox::new`](crate::Letterbox::new) with the image's width over its height. The default
    /// `Letterbox` has the frustum's aspect ratio, which differs unless the pixels are square.
    ///
    /// # Errors
    /// Returns an error if `near` and `far` are not valid for a frustum.
    pub fn components(
        &self,
        near: f32,
        far: f32,
    ) -> Result<(LookAtCamera, FrustumProjection, CalibratedLens), ViewingError> {
        let frustum = FrustumProjection::from_intrinsics(self.intrinsics(), near, far);
        frustum.volume()?;
        Ok((
            LookAtCamera::from_outcome(Ok(self.frame)),
            frustum,
            CalibratedLens(self.model.distortion),
        ))
    }
}

/// Converts from OpenCV's pixel coordinates, in which the centre of the first pixel is (0, 0).
pub(super) fn principal_point_from_opencv(cx: f64, cy: f64) -> DVec2 {
    dvec2(cx, cy) + 0.5
}
