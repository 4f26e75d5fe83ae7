use crate::{
    CalibratedLens, FrustumProjection, LookAtCamera,
    math::{Distortion, Frame3, Intrinsics, ViewingError},
};
use bevy::{
    math::{DMat3, DVec2, DVec3, dvec2},
    prelude::*,
};

/// One camera of a [`Calibration`](super::Calibration).
///
/// Points are in the file's own world. If the file has no pose, that is the camera's space: x right,
/// y down, z forward. Pixels are from the picture's top-left corner, so OpenCV's are ½ less.
#[derive(Clone, Debug, PartialEq)]
pub struct CalibratedCamera {
    pub(super) name: String,
    pub(super) optics: Optics,
    pub(super) frame: Frame3,
    pub(super) observations: Vec<(u32, Vec2)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Optics {
    pub(super) focal_length: DVec2,
    /// From the top-left corner.
    pub(super) center: DVec2,
    pub(super) size: UVec2,
    pub(super) lens: Distortion,
}

impl Optics {
    fn intrinsics(&self) -> Intrinsics {
        let [[fx, fy], [cx, cy]] =
            [self.focal_length, self.center].map(|it| it.as_vec2().to_array());
        Intrinsics::colmap(fx, fy, cx, cy, self.size)
    }

    pub(super) fn checked(self) -> Result<Self, ViewingError> {
        self.intrinsics().window(1.0).and(self.lens.checked()).map(|_| self)
    }
}

impl CalibratedCamera {
    pub(super) fn new(name: &str, optics: Optics, frame: Option<Frame3>) -> Self {
        let unposed = || Frame3::from_extrinsics(DMat3::IDENTITY, DVec3::ZERO).unwrap_or_default();
        Self {
            name: name.into(),
            optics,
            frame: frame.unwrap_or_else(unposed),
            observations: Vec::new(),
        }
    }

    /// Its own name in the file, or its picture's. It may be empty.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The focal lengths, the principal point and the picture's size.
    pub fn intrinsics(&self) -> Intrinsics {
        self.optics.intrinsics()
    }

    /// The lens, with K's skew.
    pub fn distortion(&self) -> Distortion {
        self.optics.lens
    }

    /// The pose. Its [`extrinsics`](Frame3::extrinsics) are OpenCV's R and t.
    pub fn frame(&self) -> Frame3 {
        self.frame
    }

    /// For each of a COLMAP model's points that was found in this picture: its index in
    /// [`points`](super::Calibration::points), and the pixel where.
    pub fn observations(&self) -> &[(u32, Vec2)] {
        &self.observations
    }

    /// The pixel at which a point lands, with distortion, be it in the picture or not. `None` if it
    /// is behind a camera that is no fisheye, or is not finite.
    pub fn project(&self, point: DVec3) -> Option<DVec2> {
        let ((rotation, _), optics) = (self.frame.extrinsics(), &self.optics);
        Some(
            optics.lens.project(rotation * (point - self.frame.origin()))? * optics.focal_length
                + optics.center,
        )
    }

    /// The unit direction from the eye in which a pixel looks. `None` as for [`Distortion::unproject`].
    pub fn unproject(&self, pixel: DVec2) -> Option<DVec3> {
        let ray =
            self.optics.lens.unproject((pixel - self.optics.center) / self.optics.focal_length)?;
        Some(self.frame.extrinsics().0.transpose() * ray)
    }

    /// The pose, the frustum and the lens, to spawn beside a `Camera3d`. The picture is stretched over
    /// the viewport; add a [`Letterbox`](crate::Letterbox) to keep its shape.
    ///
    /// # Errors
    /// `near` and `far` make no frustum.
    pub fn components(
        &self,
        near: f32,
        far: f32,
    ) -> Result<(LookAtCamera, FrustumProjection, CalibratedLens), ViewingError> {
        let frustum = FrustumProjection::from_intrinsics(self.intrinsics(), near, far);
        frustum.volume()?;
        Ok((LookAtCamera::from_outcome(Ok(self.frame)), frustum, CalibratedLens(self.optics.lens)))
    }
}

/// From OpenCV's pixels, whose first has its centre at zero.
pub(super) fn from_opencv(cx: f64, cy: f64) -> DVec2 {
    dvec2(cx, cy) + 0.5
}
