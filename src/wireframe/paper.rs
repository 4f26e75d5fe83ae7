use super::Drawing;
use bevy::math::{DVec2, Vec2, dvec2};
use thiserror::Error;

/// Millimetres that stay blank at each edge.
const MARGIN: f64 = 10.0;

/// A sheet for [`Drawing::to_svg_on`]. 10 mm stay blank at each edge.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Paper {
    /// The width and the height in millimetres.
    pub size: Vec2,
    /// A length on paper over the length in the world, where a unit is a metre: 0.1 for 1:10. The
    /// lines are then centred. Default: `None`, which fits the whole picture on the sheet.
    pub scale: Option<f32>,
}

/// Why a drawing cannot be put on a sheet.
#[derive(Clone, Copy, Debug, PartialEq, Error)]
#[non_exhaustive]
pub enum PaperError {
    /// The margins leave no room, or the scale is not a positive number.
    #[error("the paper is {} by {} mm at scale {:?}; use sides over 20 mm and a scale above 0", .0.size.x, .0.size.y, .0.scale)]
    Invalid(Paper),
    /// Only a parallel view has a scale.
    #[error("a perspective has no scale; use a parallel view, or paper with no scale")]
    Perspective,
    /// The lines would run off the sheet.
    #[error("the drawing fits this paper at 1:{:.3} at most; use a smaller scale or a larger sheet", 1.0 / largest_scale)]
    #[non_exhaustive]
    DoesNotFit {
        /// The largest scale at which they do not.
        largest_scale: f32,
    },
}

impl Paper {
    /// 297 by 210 mm, lying on its long side.
    pub const A4: Self = Self::new(297.0, 210.0);

    /// A sheet of this many millimetres.
    pub const fn new(width: f32, height: f32) -> Self {
        Self { size: Vec2::new(width, height), scale: None }
    }

    /// Sets [`scale`](Self::scale).
    #[must_use]
    pub const fn with_scale(self, scale: f32) -> Self {
        Self { scale: Some(scale), ..self }
    }

    /// From the drawing's pixels to millimetres from the top-left corner.
    pub(super) fn placing(self, drawing: &Drawing) -> Result<impl Fn(DVec2) -> DVec2, PaperError> {
        let (sheet, picture) = (self.size.as_dvec2(), drawing.size().as_dvec2());
        let room = sheet - 2.0 * MARGIN;
        let is_positive = |value: f64| value > 0.0 && value.is_finite();
        if ![room.x, room.y, self.scale.map_or(1.0, f64::from)].into_iter().all(is_positive) {
            return Err(PaperError::Invalid(self));
        }
        let (mut middle, mut step) =
            (picture / 2.0 - 0.5, DVec2::splat((room / picture).min_element()));
        if let Some(scale) = self.scale {
            let full_size = 1000.0 * drawing.pixel_size.ok_or(PaperError::Perspective)?;
            let ends = drawing.lines().iter().flat_map(|line| [[line.start; 2], [line.end; 2]]);
            let [low, high] =
                ends.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or_default();
            let largest_scale = (room / ((high - low) * full_size)).min_element() as f32;
            if scale > largest_scale * (1.0 + 1e-5) {
                return Err(PaperError::DoesNotFit { largest_scale });
            }
            (middle, step) = (low.midpoint(high), full_size * f64::from(scale));
        }
        Ok(move |pixel: DVec2| sheet / 2.0 + (pixel - middle) * step * dvec2(1.0, -1.0))
    }
}
