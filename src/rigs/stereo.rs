//! Off-axis stereo cameras.

use crate::camera::{FrustumProjection, LookAtCamera};
use crate::math::{ViewingError, check};
use bevy::math::DVec2;

/// The settings of an off-axis stereo pair.
///
/// Both eyes look in the same direction, and their frustums are shifted toward each other. Unlike
/// turning the eyes inward, this causes no vertical parallax.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// let head = LookAtCamera::new(vec3(0.0, 1.7, 3.0), vec3(0.0, 1.7, 0.0));
/// let pair = StereoPair::new(0.064, 3.0);
/// let [(left, _), (right, _)] = pair.eyes(head, FrustumProjection::default())?;
/// assert_eq!((left.eye.x, right.eye.x), (-0.032, 0.032));
/// # Ok::<(), ViewingError>(())
/// ```
#[doc(alias = "StereoCamera")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct StereoPair {
    /// The distance between the eyes, in the same units as the pose.
    #[doc(alias("stereoSeparation", "eyeSep", "IPD", "baseline"))]
    pub separation: f32,
    /// The distance along the view direction at which there is no parallax.
    #[doc(alias("stereoConvergence", "zero parallax"))]
    pub convergence: f32,
}

impl StereoPair {
    /// Creates a pair of eyes that are `separation` apart, with no parallax at the distance
    /// `convergence`.
    pub const fn new(separation: f32, convergence: f32) -> Self {
        Self { separation, convergence }
    }

    /// Returns the cameras of the left eye and the right eye, given a camera midway between them.
    ///
    /// # Errors
    /// Returns an error if the pose or the frustum is invalid, if the separation is not finite, or
    /// if the convergence is not positive.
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
