//! The left, right, bottom and top bounds of a view volume, and how they are fitted to a viewport.

use crate::math::{ViewingError, check, impl_nearly_equal};
use bevy::{
    math::DVec2,
    reflect::{Reflect, std_traits::ReflectDefault},
};

/// How a camera's [`ViewWindow`] is adapted to a viewport with a different aspect ratio. The centre
/// of the window never moves.
#[doc(alias("aspect ratio", "gateFit", "GateFitMode", "ScalingMode"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Reflect)]
#[reflect(Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[non_exhaustive]
pub enum Fit {
    /// Keeps the window as it is, and stretches the image over the viewport.
    #[default]
    Stretch,
    /// Keeps the height. The width follows the viewport's aspect ratio.
    #[doc(alias = "FixedVertical")]
    KeepHeight,
    /// Keeps the width. The height follows the viewport's aspect ratio.
    #[doc(alias = "FixedHorizontal")]
    KeepWidth,
    /// Shows the whole window, and extends it along one axis to fill the viewport.
    #[doc(alias("AutoMin", "Overscan"))]
    Contain,
    /// Fills the viewport from inside the window, and crops the window along one axis.
    #[doc(alias("AutoMax", "Fill"))]
    Cover,
}

/// The left, right, bottom and top bounds of a view volume, in view-space units. This is the
/// rectangle that becomes the image. For a frustum it lies on the near plane, as in `glFrustum`.
///
/// The image is mirrored if `left` is greater than `right`, or `bottom` is greater than `top`.
#[doc(alias = "FrustumPlanes")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViewWindow {
    /// The x of the image's left edge, which the formulas call l.
    pub left: f64,
    /// The x of the image's right edge, which the formulas call r.
    pub right: f64,
    /// The y of the image's bottom edge, which the formulas call b.
    pub bottom: f64,
    /// The y of the image's top edge, which the formulas call t.
    pub top: f64,
}

impl ViewWindow {
    /// Creates a window with these bounds.
    pub const fn new(left: f64, right: f64, bottom: f64, top: f64) -> Self {
        Self { left, right, bottom, top }
    }

    /// Creates the centred window at distance `near` for a vertical field of view of `fov` radians
    /// and an aspect ratio (width divided by height) of `aspect`.
    ///
    /// # Errors
    /// Returns an error if `fov` is outside (0, π), or `aspect` or `near` is not a positive number.
    #[doc(alias("gluPerspective", "perspective_rh"))]
    pub fn from_fov_y(fov: f64, aspect: f64, near: f64) -> Result<Self, ViewingError> {
        let height = 2.0 * check::half_extent_of_fov(fov)? * check::positive("near", near)?;
        let width = height * check::positive("aspect", aspect)?;
        Ok(Self::around(DVec2::ZERO, DVec2::new(width, height)))
    }

    pub(crate) fn around(center: DVec2, size: DVec2) -> Self {
        let (low, high) = (center - size / 2.0, center + size / 2.0);
        Self::new(low.x, high.x, low.y, high.y)
    }

    /// Returns the centre of the window.
    pub fn center(&self) -> DVec2 {
        DVec2::new(self.left + self.right, self.bottom + self.top) / 2.0
    }

    /// Returns (r − l, t − b). The size is negative along a mirrored axis.
    pub fn size(&self) -> DVec2 {
        DVec2::new(self.right - self.left, self.top - self.bottom)
    }

    /// Returns this window fitted to a viewport with the aspect ratio `aspect`.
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

    /// Returns the part of `size` that starts at `offset` from the image's top-left corner. Both
    /// are fractions of the image's size.
    pub(crate) fn tile(&self, offset: DVec2, size: DVec2) -> Self {
        let (start, size) = (offset * self.size(), size * self.size());
        let (left, top) = (self.left + start.x, self.top - start.y);
        Self::new(left, left + size.x, top - size.y, top)
    }

    /// Returns this window scaled about the optical axis.
    pub(crate) fn scaled(&self, factor: f64) -> Self {
        Self::from_edges(self.edges().map(|edge| edge * factor))
    }

    pub(crate) fn shifted(&self, shift: DVec2) -> Self {
        Self::around(self.center() + shift, self.size())
    }

    /// Returns the point at `uv`, which is (0, 0) at the bottom left and (1, 1) at the top right.
    pub(in crate::math) fn point_from_uv(&self, uv: DVec2) -> DVec2 {
        DVec2::new(self.left, self.bottom) + uv * self.size()
    }

    /// The inverse of [`Self::point_from_uv`].
    pub(in crate::math) fn uv_from_point(&self, point: DVec2) -> DVec2 {
        (point - DVec2::new(self.left, self.bottom)) / self.size()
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
