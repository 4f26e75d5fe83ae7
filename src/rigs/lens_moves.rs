//! The dolly zoom and perspective correction, which change the pose and the frustum together.

use crate::camera::{FrustumProjection, LookAtCamera};
use crate::math::{ViewingError, check};

impl FrustumProjection {
    /// Changes the vertical field of view to `fov` radians, and moves the eye along the view
    /// direction so that objects at the target keep their size in the image.
    ///
    /// The far plane stays where it is in the world. So does the near plane if it is more than a
    /// tenth of the way to the target. A closer near plane moves with the eye.
    ///
    /// ```
    /// # use bevy::prelude::*;
    /// # use bevy_viewing::prelude::*;
    /// let pose = LookAtCamera::new(Vec3::Z * 10.0, Vec3::ZERO);
    /// let wide = FrustumProjection::from_fov_y(90_f32.to_radians(), 0.1, 100.0);
    /// let (pose, narrow) = wide.dolly_zoom(pose, 60_f32.to_radians())?;
    /// assert!((pose.distance() - 17.32).abs() < 0.01);
    /// # Ok::<(), ViewingError>(())
    /// ```
    ///
    /// # Errors
    /// Returns an error if the pose or the frustum is invalid, or if `fov` is outside (0, π).
    #[doc(alias = "vertigo effect")]
    pub fn dolly_zoom(
        self,
        pose: LookAtCamera,
        fov: f32,
    ) -> Result<(LookAtCamera, Self), ViewingError> {
        let (frame, volume) = (pose.frame()?, self.volume()?);
        let height = 2.0 * volume.near() * check::half_extent_of_fov(fov.into())?;
        let widening = height / volume.window().size().y.abs();
        let distance = (pose.exact_distance() / widening) as f32;
        let eye_offset = distance - pose.distance();
        let near = if self.near > 0.1 * pose.distance() {
            (self.near + eye_offset).max(0.001 * distance)
        } else {
            self.near.min(0.1 * distance)
        };
        let frustum = self.with_window(volume.window().scaled(widening));
        let frustum = frustum.with_depth_range(near, self.far + eye_offset);
        frustum.volume()?;
        Ok((LookAtCamera::facing(pose.target, frame.w(), distance).with_up(pose.up), frustum))
    }

    /// Corrects converging verticals, as an architectural shift lens does.
    ///
    /// The camera is levelled, and a lens shift keeps the target at the same place in the image.
    /// Lines along the pose's `up` are then parallel in the image.
    ///
    /// # Errors
    /// Returns an error if the pose or the frustum is invalid, or if the camera looks straight
    /// along `up`.
    #[doc(alias("perspective correction", "tilt-shift", "keystone"))]
    pub fn upright_verticals(
        self,
        pose: LookAtCamera,
    ) -> Result<(LookAtCamera, Self), ViewingError> {
        let direction = -pose.frame()?.w();
        let level = direction.reject_from(pose.up.as_dvec3());
        self.volume()?;
        check::within("the cosine of the pitch", level.length(), 1e-3, 2.0)?;
        Ok(self.shifted_to_target(pose, level.normalize()))
    }
}
