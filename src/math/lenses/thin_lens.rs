//! The thin lens model, which gives depth of field.

use crate::math::{ViewingError, check, impl_nearly_equal};

/// A thin lens that is focused at a given distance. All lengths must be in the same unit.
///
/// ```
/// # use bevy_viewing::math::*;
/// // 50 mm at f/2, focused at 2 m: a point at 4 m blurs to a third of a millimetre.
/// let lens = ThinLens::new(0.05, 0.025, 2.0)?;
/// assert!((lens.blur_diameter(4.0) - 0.00032).abs() < 1e-5);
/// # Ok::<(), ViewingError>(())
/// ```
#[doc(alias = "depth of field")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ThinLens {
    focal_length: f64,
    aperture: f64,
    focus_distance: f64,
}

impl ThinLens {
    /// Creates a lens. `aperture` is a diameter: the focal length divided by the f-number, or zero
    /// for a pinhole.
    ///
    /// # Errors
    /// Returns an error if a value is not finite, the focal length is not positive, the aperture is
    /// negative, or the focus is not beyond the focal length.
    pub fn new(
        focal_length: f64,
        aperture: f64,
        focus_distance: f64,
    ) -> Result<Self, ViewingError> {
        check::positive("focal_length", focal_length)?;
        if aperture != 0.0 {
            check::positive("aperture", aperture)?;
        }
        check::finite("focus_distance", focus_distance)?;
        check::positive("focus_distance minus focal_length", focus_distance - focal_length)?;
        Ok(Self { focal_length, aperture, focus_distance })
    }

    /// Returns how far behind the lens a point at `object_distance` comes into focus. It is
    /// negative for a virtual image.
    ///
    /// This solves the thin lens equation, 1/focal length = 1/object distance + 1/image distance.
    pub fn image_distance(&self, object_distance: f64) -> f64 {
        (self.focal_length.recip() - object_distance.recip()).recip()
    }

    /// Returns the diameter of the circle of confusion on the sensor for a point at
    /// `object_distance`.
    #[doc(alias = "circle of confusion")]
    pub fn blur_diameter(&self, object_distance: f64) -> f64 {
        let sensor = self.image_distance(self.focus_distance);
        self.aperture * (1.0 - sensor / self.image_distance(object_distance)).abs()
    }
}

impl_nearly_equal!(
    ThinLens,
    f64,
    |lens| [lens.focal_length, lens.aperture, lens.focus_distance],
    ()
);
