//! The viewport and its matrix M_view.

use crate::math::{ViewingError, Windowing3, check};
use bevy::math::{DVec2, DVec3, UVec2, Vec2};

/// A viewport: the size of the image in physical pixels, and its position on the render target.
///
/// It converts between two coordinate systems:
///
/// - *Pixels* follow the lectures. They are physical, y is up, and (0, 0) is the centre of the
///   viewport's bottom-left pixel.
/// - *Viewport positions* follow Bevy's cursor and `Camera::world_to_viewport`. They are logical, y
///   is down, and (0, 0) is the render target's top-left corner.
#[doc(alias("viewport", "glViewport", "pixelRect"))]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PixelGrid {
    size: UVec2,
    position: UVec2,
    scale_factor: f64,
}

impl PixelGrid {
    /// Creates a viewport of `size` physical pixels in the target's top-left corner, with a scale
    /// factor of 1.
    ///
    /// # Errors
    /// Returns an error if the width or height is zero.
    pub fn new(size: UVec2) -> Result<Self, ViewingError> {
        if size.min_element() == 0 {
            return Err(ViewingError::EmptyViewport { size });
        }
        Ok(Self { size, ..Self::default() })
    }

    /// Returns this viewport with its top-left corner at `position`, in physical pixels, on a
    /// target that has `scale_factor` physical pixels per logical pixel.
    ///
    /// # Errors
    /// Returns an error if `scale_factor` is not a positive number.
    pub fn placed(self, position: UVec2, scale_factor: f64) -> Result<Self, ViewingError> {
        let scale_factor = check::positive("scale_factor", scale_factor)?;
        Ok(Self { position, scale_factor, ..self })
    }

    /// Returns the width and height in physical pixels, which the formulas call nx and ny.
    pub fn size(&self) -> UVec2 {
        self.size
    }

    /// Returns the aspect ratio, which is the width divided by the height.
    #[doc(alias = "aspect_ratio")]
    pub fn aspect(&self) -> f64 {
        f64::from(self.size.x) / f64::from(self.size.y)
    }

    /// Returns the number of physical pixels per logical pixel.
    #[doc(alias = "devicePixelRatio")]
    pub fn scale_factor(&self) -> f64 {
        self.scale_factor
    }

    /// Returns the viewport matrix M_view as a windowing transform. It maps the canonical view
    /// volume to pixels and leaves depth unchanged.
    pub fn windowing(&self) -> Windowing3 {
        Windowing3 {
            source: [DVec3::NEG_ONE, DVec3::ONE],
            target: [DVec3::new(-0.5, -0.5, -1.0), (self.size.as_dvec2() - 0.5).extend(1.0)],
        }
    }

    /// Converts a pixel to one of Bevy's viewport positions.
    pub fn viewport_from_pixel(&self, pixel: DVec2) -> Vec2 {
        let (scale, offset) = self.viewport_scale_and_offset();
        (pixel * scale + offset).as_vec2()
    }

    /// Converts one of Bevy's viewport positions, such as the cursor's, to a pixel.
    pub fn pixel_from_viewport(&self, position: Vec2) -> DVec2 {
        let (scale, offset) = self.viewport_scale_and_offset();
        (position.as_dvec2() - offset) / scale
    }

    pub(in crate::math) fn viewport_scale_and_offset(&self) -> (DVec2, DVec2) {
        let first_pixel = self.position.as_dvec2() + DVec2::new(0.5, f64::from(self.size.y) - 0.5);
        (DVec2::new(1.0, -1.0) / self.scale_factor, first_pixel / self.scale_factor)
    }
}

impl Default for PixelGrid {
    /// Returns a viewport of 1280 by 720 pixels, the size of Bevy's default window.
    fn default() -> Self {
        Self { size: UVec2::new(1280, 720), position: UVec2::ZERO, scale_factor: 1.0 }
    }
}
