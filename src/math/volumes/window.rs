use crate::math::{ViewingError, check, impl_nearly_equal};
use bevy::{
    math::DVec2,
    reflect::{Reflect, std_traits::ReflectDefault},
};

/// How a window meets a viewport of another shape. It is always fitted about its own centre.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Reflect)]
#[reflect(Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[non_exhaustive]
pub enum Fit {
    /// Keeps the window exactly, and stretches it over the viewport.
    #[default]
    Stretch,
    /// Keeps the height; the width follows the viewport's shape.
    KeepHeight,
    /// Keeps the width; the height follows the viewport's shape.
    KeepWidth,
    /// Shows all of the window, and more along one axis.
    Contain,
    /// Shows nothing outside the window, and crops it along one axis.
    Cover,
}

/// The rectangle that becomes the picture, in view units. A frustum's lies on its near plane.
///
/// A left greater than right, or a bottom greater than top, mirrors the picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViewWindow {
    /// l: the x of the picture's left edge.
    pub left: f64,
    /// r: the x of the picture's right edge.
    pub right: f64,
    /// b: the y of the picture's bottom edge.
    pub bottom: f64,
    /// t: the y of the picture's top edge.
    pub top: f64,
}

impl ViewWindow {
    /// The window with these edges.
    pub const fn new(left: f64, right: f64, bottom: f64, top: f64) -> Self {
        Self { left, right, bottom, top }
    }

    /// The centred window at distance `near` that spans `fov` radians vertically and is `aspect`
    /// times as wide as high.
    ///
    /// # Errors
    /// `fov` is outside (0, π), or `aspect` or `near` is not a positive number.
    pub fn from_fov_y(fov: f64, aspect: f64, near: f64) -> Result<Self, ViewingError> {
        let height = 2.0 * check::half_extent_of_fov(fov)? * check::positive("near", near)?;
        let width = height * check::positive("aspect", aspect)?;
        Ok(Self::around(DVec2::ZERO, DVec2::new(width, height)))
    }

    pub(crate) fn around(center: DVec2, size: DVec2) -> Self {
        let (low, high) = (center - size / 2.0, center + size / 2.0);
        Self::new(low.x, high.x, low.y, high.y)
    }

    /// The middle of the window.
    pub fn center(&self) -> DVec2 {
        DVec2::new(self.left + self.right, self.bottom + self.top) / 2.0
    }

    /// (r − l, t − b): negative along a mirrored axis.
    pub fn size(&self) -> DVec2 {
        DVec2::new(self.right - self.left, self.top - self.bottom)
    }

    /// This window fitted to a viewport `aspect` times as wide as high.
    pub(crate) fn fitted(&self, fit: Fit, aspect: f64) -> Self {
        let size = self.size();
        let viewport_is_wider = aspect * size.y.abs() > size.x.abs();
        let keep_height = match fit {
            Fit::Stretch => return *self,
            Fit::KeepHeight => true,
            Fit::KeepWidth => false,
            Fit::Contain => viewport_is_wider,
            Fit::Cover => !viewport_is_wider,
        };
        let size = if keep_height {
            size.with_x((size.y * aspect).copysign(size.x))
        } else {
            size.with_y((size.x / aspect).copysign(size.y))
        };
        Self::around(self.center(), size)
    }

    /// The part that starts at `offset` from the picture's top left; both are fractions of it.
    pub(crate) fn tile(&self, offset: DVec2, size: DVec2) -> Self {
        let (start, size) = (offset * self.size(), size * self.size());
        let (left, top) = (self.left + start.x, self.top - start.y);
        Self::new(left, left + size.x, top - size.y, top)
    }

    /// Scaled about the view axis.
    pub(crate) fn scaled(&self, factor: f64) -> Self {
        Self::from_edges(self.edges().map(|edge| edge * factor))
    }

    pub(crate) fn shifted(&self, shift: DVec2) -> Self {
        Self::around(self.center() + shift, self.size())
    }

    pub(crate) fn edges(&self) -> [f64; 4] {
        [self.left, self.right, self.bottom, self.top]
    }

    pub(crate) fn from_edges([left, right, bottom, top]: [f64; 4]) -> Self {
        Self::new(left, right, bottom, top)
    }

    pub(in crate::math) fn checked(self) -> Result<Self, ViewingError> {
        for (input, edge) in ["left", "right", "bottom", "top"].into_iter().zip(self.edges()) {
            check::finite(input, edge)?;
        }
        check::apart("left and right", self.left, self.right)?;
        check::apart("bottom and top", self.bottom, self.top)?;
        Ok(self)
    }
}

impl_nearly_equal!(ViewWindow, f64, |window| window.edges(), ());
