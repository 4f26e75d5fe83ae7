use crate::math::{ViewingError, Windowing3, check};
use bevy::math::{DVec2, DVec3, UVec2, Vec2};

/// A viewport: how many physical pixels the picture has, and where they lie on the render target.
///
/// It converts between two systems. *Pixels* are the lecture's: physical, (0, 0) at the centre of
/// the viewport's bottom-left pixel, y up. *Viewport positions* are Bevy's, as for the cursor and
/// `Camera::world_to_viewport`: logical, (0, 0) at the target's top-left corner, y down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PixelGrid {
    size: UVec2,
    position: UVec2,
    scale_factor: f64,
}

impl PixelGrid {
    /// A viewport of `size` physical pixels at the target's corner, with scale factor 1.
    ///
    /// # Errors
    /// The width or height is zero.
    pub fn new(size: UVec2) -> Result<Self, ViewingError> {
        if size.min_element() == 0 {
            return Err(ViewingError::EmptyViewport { size });
        }
        Ok(Self { size, ..Self::default() })
    }

    /// The same viewport, with its top-left corner at `position` physical pixels on a target that
    /// has `scale_factor` physical pixels to a logical one.
    ///
    /// # Errors
    /// `scale_factor` is not a positive number.
    pub fn placed(self, position: UVec2, scale_factor: f64) -> Result<Self, ViewingError> {
        let scale_factor = check::positive("scale_factor", scale_factor)?;
        Ok(Self { position, scale_factor, ..self })
    }

    /// (nx, ny), in physical pixels.
    pub fn size(&self) -> UVec2 {
        self.size
    }

    /// The width over the height.
    pub fn aspect(&self) -> f64 {
        f64::from(self.size.x) / f64::from(self.size.y)
    }

    /// Physical pixels to a logical one.
    pub fn scale_factor(&self) -> f64 {
        self.scale_factor
    }

    /// M_view as its three steps: the canonical cube onto the pixels, with depth left alone.
    pub fn windowing(&self) -> Windowing3 {
        Windowing3 {
            source: [DVec3::NEG_ONE, DVec3::ONE],
            target: [DVec3::new(-0.5, -0.5, -1.0), (self.size.as_dvec2() - 0.5).extend(1.0)],
        }
    }

    /// Bevy's viewport position of a lecture pixel.
    pub fn viewport_from_pixel(&self, pixel: DVec2) -> Vec2 {
        let (scale, offset) = self.viewport_scale_and_offset();
        (pixel * scale + offset).as_vec2()
    }

    /// The lecture pixel at one of Bevy's viewport positions, such as the cursor's.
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
    /// Bevy's default window: 1280 by 720.
    fn default() -> Self {
        Self { size: UVec2::new(1280, 720), position: UVec2::ZERO, scale_factor: 1.0 }
    }
}
