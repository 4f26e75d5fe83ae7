use crate::camera::{FrustumProjection, LookAtCamera};
use crate::math::{ViewingError, check};
use bevy::math::DVec2;

/// Two eyes with parallel gazes and shifted windows, which gives no vertical parallax.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// let head = LookAtCamera::new(vec3(0.0, 1.7, 3.0), vec3(0.0, 1.7, 0.0));
/// let [left, right] = StereoPair::new(0.064, 3.0).eyes(head, FrustumProjection::default())?;
/// assert_eq!((left.0.eye.x, right.0.eye.x), (-0.032, 0.032));
/// # Ok::<(), ViewingError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct StereoPair {
    /// The distance between the eyes.
    pub separation: f32,
    /// The distance along the gaze at which both pictures agree: zero parallax.
    pub convergence: f32,
}

impl StereoPair {
    /// Eyes `separation` apart, whose pictures agree at the distance `convergence`.
    pub const fn new(separation: f32, convergence: f32) -> Self {
        Self { separation, convergence }
    }

    /// The left and the right eye's cameras, for a camera midway between them.
    ///
    /// # Errors
    /// The camera is bad, the separation is not finite, or the convergence is not positive.
    pub fn eyes(
        &self,
        pose: LookAtCamera,
        frustum: FrustumProjection,
    ) -> Result<[(LookAtCamera, FrustumProjection); 2], ViewingError> {
        let (right, volume) = (pose.frame()?.u(), frustum.volume()?);
        let half = check::finite("separation", self.separation.into())? / 2.0;
        let convergence = check::positive("convergence", self.convergence.into())?;
        Ok([-half, half].map(|offset| {
            let shift = DVec2::new(-offset * volume.near() / convergence, 0.0);
            (pose.moved_by(right * offset), frustum.with_window(volume.window().shifted(shift)))
        }))
    }
}
