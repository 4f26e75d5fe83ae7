//! Places a drawing on a sheet of paper.

use super::line::Line;
use crate::math::try_bounds_of;
use bevy::math::{DVec2, UVec2, Vec2, dvec2};
use thiserror::Error;

/// The blank margin at each edge, in millimetres.
const MARGIN: f64 = 10.0;

/// A sheet of paper for [`Drawing::to_svg_on`](super::Drawing::to_svg_on), with margins of 10 mm.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Paper {
    /// The width and the height in millimetres.
    pub size: Vec2,
    /// The drawing's scale, such as 0.1 for 1:10, where one world unit is a metre. With a scale, the
    /// lines are centred on the sheet. Default: `None`, which fits the whole image on the sheet.
    pub scale: Option<f32>,
}

/// The reason why a drawing cannot be put on a sheet.
#[derive(Clone, Copy, Debug, PartialEq, Error)]
#[non_exhaustive]
pub enum PaperError {
    /// The margins leave no room, or the scale is not a positive number.
    #[error("the paper is {} by {} mm at scale {:?}; use sides over 20 mm and a scale above 0", .0.size.x, .0.size.y, .0.scale)]
    Invalid(Paper),
    /// A scale was given, but only an orthographic or oblique projection has one.
    #[error(
        "a perspective projection has no scale; use an orthographic one, or paper with no scale"
    )]
    Perspective,
    /// The lines would run off the sheet.
    #[error("the drawing fits this paper at 1:{:.3} at most; use a smaller scale or a larger sheet", 1.0 / largest_scale)]
    #[non_exhaustive]
    DoesNotFit {
        /// The largest scale at which the lines fit.
        largest_scale: f32,
    },
}

impl Paper {
    /// A4 in landscape orientation, 297 by 210 mm.
    pub const A4: Self = Self::new(297.0, 210.0);

    /// Creates a sheet with the given size in millimetres.
    pub const fn new(width: f32, height: f32) -> Self {
        Self { size: Vec2::new(width, height), scale: None }
    }

    /// Returns this sheet with the given [`scale`](Self::scale).
    #[must_use]
    pub const fn with_scale(self, scale: f32) -> Self {
        Self { scale: Some(scale), ..self }
    }

    /// Returns the map from the drawing's pixels to millimetres from the top-left corner.
    pub(super) fn layout(
        self,
        lines: &[Line],
        image_size: UVec2,
        pixel_size: Option<DVec2>,
    ) -> Result<impl Fn(DVec2) -> DVec2 + use<>, PaperError> {
        let (sheet, image) = (self.size.as_dvec2(), image_size.as_dvec2());
        let room = sheet - 2.0 * MARGIN;
        let is_positive = |value: f64| value > 0.0 && value.is_finite();
        if ![room.x, room.y, self.scale.map_or(1.0, f64::from)].into_iter().all(is_positive) {
            return Err(PaperError::Invalid(self));
        }
        let (mut center, mut step) =
            (image / 2.0 - 0.5, DVec2::splat((room / image).min_element()));
        if let Some(scale) = self.scale {
            let full_size = 1000.0 * pixel_size.ok_or(PaperError::Perspective)?;
            let ends = lines.iter().flat_map(|line| [line.start, line.end]);
            let [min, max] = try_bounds_of(ends).unwrap_or_default();
            let largest_scale = (room / ((max - min) * full_size)).min_element() as f32;
            if scale > largest_scale * (1.0 + 1e-5) {
                return Err(PaperError::DoesNotFit { largest_scale });
            }
            (center, step) = (min.midpoint(max), full_size * f64::from(scale));
        }
        Ok(move |pixel: DVec2| sheet / 2.0 + (pixel - center) * step * dvec2(1.0, -1.0))
    }
}
