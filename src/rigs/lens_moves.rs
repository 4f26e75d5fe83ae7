//! Moves of a real lens, which change the pose and the frustum together.

use crate::camera::{FrustumProjection, LookAtCamera};
use crate::math::{Frame3, ViewingError, check};
use bevy::math::DVec3;

impl FrustumProjection {
    /// Changes the window's height to `fov` radians and moves the eye along the gaze, so that
    /// things at the target keep their size. `far` stays where it is in the world, and so does a
    /// `near` that is more than a tenth of the way to the target. One closer to the eye goes with it.
    ///
    /// # Errors
    /// The camera is bad, or `fov` is outside (0, π).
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

    /// Levels the gaze and shifts the window to hold the target where it was in the picture, as an
    /// architectural lens does. Lines along `up` are then drawn parallel.
    ///
    /// # Errors
    /// The camera is bad, or looks straight along `up`.
    pub fn upright_verticals(
        self,
        pose: LookAtCamera,
    ) -> Result<(LookAtCamera, Self), ViewingError> {
        let gaze = -pose.frame()?.w();
        let level = gaze.reject_from(pose.up.as_dvec3());
        self.volume()?;
        check::within("the cosine of the pitch", level.length(), 1e-3, 2.0)?;
        Ok(self.shifted_to_target(pose, level.normalize()))
    }

    /// Turns the gaze to the unit vector `gaze`, and moves the window by what the target moved.
    pub(super) fn shifted_to_target(self, pose: LookAtCamera, gaze: DVec3) -> (LookAtCamera, Self) {
        let turned = || {
            pose.frame()?;
            let frame = Frame3::from_gaze(pose.eye.as_dvec3(), gaze, pose.up.as_dvec3())?;
            let target = frame.frame_from_world().transform_point3(pose.target.as_dvec3());
            let depth = check::positive("the target's distance along the gaze", -target.z)?;
            let shift = target.truncate() * f64::from(self.near) / depth;
            let turned = LookAtCamera::from_frame(frame, depth).with_up(pose.up);
            Ok((turned, self.with_window(self.window().shifted(shift))))
        };
        turned().unwrap_or_else(|error| (LookAtCamera::rejected(error), self))
    }
}
