//! Changes to a pose and a frustum that several rigs share.

use super::{FrustumProjection, LookAtCamera};
use crate::math::{Frame3, check};
use bevy::math::DVec3;

impl LookAtCamera {
    /// Returns this pose with both the eye and the target translated by `offset`.
    pub(crate) fn moved_by(self, offset: DVec3) -> Self {
        Self::from_exact(self.exact().map(|point| point + offset), self.up)
    }
}

impl FrustumProjection {
    /// Turns the camera to look along the unit vector `direction`, and applies the lens shift that
    /// keeps the old target at the same place in the image.
    pub(crate) fn shifted_to_target(
        self,
        pose: LookAtCamera,
        direction: DVec3,
    ) -> (LookAtCamera, Self) {
        let turn_and_shift = || {
            pose.frame()?;
            let frame = Frame3::from_gaze(pose.eye.as_dvec3(), direction, pose.up.as_dvec3())?;
            let target = frame.frame_from_world().transform_point3(pose.target.as_dvec3());
            let depth = check::positive("the target's distance along the gaze", -target.z)?;
            let shift = target.truncate() * f64::from(self.near) / depth;
            let turned = LookAtCamera::from_frame(frame, depth).with_up(pose.up);
            Ok((turned, self.with_window(self.window().shifted(shift))))
        };
        turn_and_shift().unwrap_or_else(|error| (LookAtCamera::rejected(error), self))
    }
}
