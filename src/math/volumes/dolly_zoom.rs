//! The dolly zoom that blends a perspective projection into a parallel one.

use crate::math::{ProjectionKind, ViewVolume, ViewingError, check};

/// The eye moves back to at most this many times its original distance. The remaining perspective
/// then changes sizes by 0.5% over a depth of that distance, and `f32` is still precise enough.
const MAX_DISTANCE_FACTOR: f64 = 200.0;

/// How far the parallel volume extends behind the subject if the frustum had no far plane.
const DEPTH_FOR_INFINITY: f64 = 1000.0;

/// One stage of the dolly zoom from a perspective projection to a parallel one.
///
/// Interpolating the two matrices would be simpler, but Bevy's renderer supports only the two pure
/// kinds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DollyZoom {
    amount: f64,
    /// The distance from the eye to the plane whose size in the image stays the same.
    distance: f64,
}

impl DollyZoom {
    pub(crate) fn new(amount: f64, distance: f64) -> Result<Self, ViewingError> {
        let amount = check::finite("amount", amount)?.clamp(0.0, 1.0);
        Ok(Self { amount, distance: check::positive("the distance to the target", distance)? })
    }

    /// Returns how far the eye moves back. The strength of perspective, 1/distance, falls linearly.
    pub(crate) fn eye_offset(&self) -> f64 {
        if self.amount == 1.0 {
            return 0.0;
        }
        self.distance * ((1.0 - self.amount).recip().min(MAX_DISTANCE_FACTOR) - 1.0)
    }

    /// Returns the volume for the moved eye. The near and far planes stay where they were in the
    /// world.
    pub(crate) fn flatten(&self, frustum: ViewVolume) -> Result<ViewVolume, ViewingError> {
        if frustum.kind() == ProjectionKind::Parallel {
            return Ok(frustum);
        }
        let (near, far) = (frustum.near(), frustum.far());
        let at_subject = frustum.window_at(self.distance);
        if self.amount == 1.0 {
            let far =
                if far.is_finite() { far } else { near.max(self.distance) + DEPTH_FOR_INFINITY };
            return ViewVolume::orthographic(at_subject, near, far);
        }
        let [near, far, distance] =
            [near, far, self.distance].map(|depth| depth + self.eye_offset());
        ViewVolume::frustum(at_subject.scaled(near / distance), near, far)
    }
}
