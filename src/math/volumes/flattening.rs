use crate::math::{ProjectionKind, ViewVolume, ViewingError, check};

/// The eye backs away to at most this many times its distance. What perspective is left then
/// changes sizes by 0.5% over a depth of that distance, and `f32` still places things well.
const MOST_DISTANCES: f64 = 200.0;

/// How deep the box is behind the subject when the frustum had no far plane.
const DEPTH_FOR_INFINITY: f64 = 1000.0;

/// A stage of the dolly zoom from perspective to parallel.
///
/// A matrix halfway between the two would be simpler, but Bevy knows only the two pure kinds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Flattening {
    amount: f64,
    /// From the eye to the plane that keeps its size.
    distance: f64,
}

impl Flattening {
    pub(crate) fn new(amount: f64, distance: f64) -> Result<Self, ViewingError> {
        let amount = check::finite("amount", amount)?.clamp(0.0, 1.0);
        Ok(Self { amount, distance: check::positive("the distance to the target", distance)? })
    }

    /// How far the eye moves back. The strength of perspective, 1/distance, falls linearly.
    pub(crate) fn eye_offset(&self) -> f64 {
        if self.amount == 1.0 {
            return 0.0;
        }
        self.distance * ((1.0 - self.amount).recip().min(MOST_DISTANCES) - 1.0)
    }

    /// The volume for the moved eye, with near and far where they were in the world.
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
