//! Changes that need the pose and the volume together. Each returns both.

use super::{FrustumProjection, LookAtCamera, OrthoVolume};
use crate::math::{Fit, Frame3, Framing, Subject, ViewVolume, ViewingError, check};
use bevy::math::DVec3;

impl FrustumProjection {
    /// Moves the camera, without turning it, until `subject` just fills a viewport `aspect` times
    /// as wide as high, and closes near and far in on it.
    ///
    /// ```
    /// # use bevy::prelude::*;
    /// # use bevy_viewing::prelude::*;
    /// let ball = Subject::Sphere { center: Vec3::ZERO, radius: 1.0 };
    /// let frustum = FrustumProjection::from_fov_y(60_f32.to_radians(), 0.1, 100.0);
    /// let (pose, frustum) = frustum.framing(LookAtCamera::default(), ball, 16.0 / 9.0)?;
    /// assert!((pose.distance() - 2.0).abs() < 1e-5 && (frustum.far - 3.0).abs() < 0.01);
    /// # Ok::<(), ViewingError>(())
    /// ```
    ///
    /// # Errors
    /// The camera is bad, the subject has no size, or `aspect` is not positive.
    pub fn framing(
        self,
        pose: LookAtCamera,
        subject: Subject,
        aspect: f32,
    ) -> Result<(LookAtCamera, Self), ViewingError> {
        let (pose, framing) = frame_subject(pose, self.volume()?, self.fit, subject, aspect)?;
        Ok((pose, self.with_depth_range(framing.near as f32, framing.far as f32)))
    }

    /// Changes the window's height to `fov` radians and moves the eye along the gaze, so that
    /// things at the target keep their size. `near` stays, and `far` stays where it is in the world.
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
        let mut frustum = self.with_window(volume.window().scaled(widening));
        frustum.far += distance - pose.distance();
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

impl OrthoVolume {
    /// Moves the camera, without turning it, and scales the window until `subject` just fills a
    /// viewport `aspect` times as wide as high. Near and far close in on it.
    ///
    /// # Errors
    /// The camera is bad, the subject has no size, or `aspect` is not positive.
    pub fn framing(
        self,
        pose: LookAtCamera,
        subject: Subject,
        aspect: f32,
    ) -> Result<(LookAtCamera, Self), ViewingError> {
        let (pose, framing) = frame_subject(pose, self.volume()?, self.fit, subject, aspect)?;
        let zoomed = self.with_window(self.window().scaled(framing.zoom));
        Ok((pose, zoomed.with_depth_range(framing.near as f32, framing.far as f32)))
    }
}

fn frame_subject(
    pose: LookAtCamera,
    volume: ViewVolume,
    fit: Fit,
    subject: Subject,
    aspect: f32,
) -> Result<(LookAtCamera, Framing), ViewingError> {
    let frame = pose.frame()?;
    let fitted = volume.fitted(fit, check::positive("aspect", aspect.into())?)?;
    let framing = Framing::of_subject(subject, frame.frame_from_world(), &fitted)?;
    let [eye, target] = framing.eye_and_target(frame.world_from_frame());
    Ok((LookAtCamera::new(eye, target).with_up(pose.up), framing))
}
