//! Framing a sphere or a bounding box, as plain functions.

use crate::{
    camera::{FrustumProjection, LookAtCamera, OrthoVolume},
    math::{Fit, Framing, Subject, ViewVolume, ViewingError, check},
};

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

    /// As [`framing`](Self::framing), but near and far only widen, and leave room to orbit and zoom.
    ///
    /// # Errors
    /// As `framing`.
    pub fn framing_with_room(
        self,
        pose: LookAtCamera,
        subject: Subject,
        aspect: f32,
    ) -> Result<(LookAtCamera, Self), ViewingError> {
        let (pose, tight) = self.framing(pose, subject, aspect)?;
        let [near, far] = self.volume()?.padded_depth_range([tight.near, tight.far].map(f64::from));
        Ok((pose, self.with_depth_range(near as f32, far as f32)))
    }
}

impl OrthoVolume {
    /// Moves the camera, without turning it, and scales the bounds until `subject` just fills a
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

    /// As [`framing`](Self::framing), but near and far only widen, and leave room to orbit.
    ///
    /// # Errors
    /// As `framing`.
    pub fn framing_with_room(
        self,
        pose: LookAtCamera,
        subject: Subject,
        aspect: f32,
    ) -> Result<(LookAtCamera, Self), ViewingError> {
        let (pose, tight) = self.framing(pose, subject, aspect)?;
        let [near, far] = self.volume()?.padded_depth_range([tight.near, tight.far].map(f64::from));
        Ok((pose, tight.with_depth_range(near as f32, far as f32)))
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
