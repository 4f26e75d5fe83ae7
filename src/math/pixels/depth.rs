//! Converting between depth values and distances, and the precision of a depth buffer.

use crate::math::{Convention, Pipeline};
use bevy::math::DMat4;

/// How a depth buffer stores its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DepthFormat {
    /// 16-bit fixed point.
    Unorm16,
    /// 24-bit fixed point, the classic format.
    Unorm24,
    /// 32-bit floating point, which Bevy uses.
    Float32,
}

impl DepthFormat {
    /// Returns the gap between adjacent representable values at `stored`, which is between 0 and 1.
    fn step_at(self, stored: f64) -> f64 {
        match self {
            Self::Unorm16 => 1.0 / f64::from(u16::MAX),
            Self::Unorm24 => 1.0 / f64::from((1 << 24) - 1),
            Self::Float32 => {
                let below_one = (stored as f32).min(1_f32.next_down());
                f64::from(below_one.next_up() - below_one)
            }
        }
    }
}

impl Pipeline {
    /// Returns the NDC depth in `convention` of a point at `distance` along the view direction, in
    /// view-space units.
    ///
    /// With an oblique near plane, depth also varies across the image, so use [`Pipeline::trace`].
    #[doc(alias = "viewZToPerspectiveDepth")]
    pub fn depth_from_distance(&self, distance: f64, convention: Convention) -> f64 {
        self.depth_curve(convention).depth_at(distance)
    }

    /// Converts an NDC `depth` in `convention` to a distance along the view direction, in
    /// view-space units.
    ///
    /// With [`Convention::Bevy`], this linearizes a value from Bevy's depth buffer. Use it instead
    /// of `Camera::depth_ndc_to_view_z`, which assumes that there is no far plane.
    #[doc(alias("linearize depth", "LinearEyeDepth", "perspectiveDepthToViewZ"))]
    pub fn distance_from_depth(&self, depth: f64, convention: Convention) -> f64 {
        let [a, b, c, d] = self.depth_curve(convention).coefficients;
        // At infinity the divisor is a zero of either sign.
        let divisor = a - depth * c;
        if divisor == 0.0 { f64::INFINITY } else { (b - depth * d) / divisor }
    }

    /// Returns the smallest gap between two surfaces at `distance` that a depth buffer can resolve,
    /// in view-space units. Surfaces that are closer together than this suffer from z-fighting.
    ///
    /// Only the storage format is considered, with the convention's depth range mapped to [0, 1].
    #[doc(alias("z-fighting", "depth precision"))]
    pub fn depth_resolution(
        &self,
        distance: f64,
        convention: Convention,
        format: DepthFormat,
    ) -> f64 {
        self.depth_curve(convention).resolution_at(distance, format)
    }

    pub(crate) fn depth_curve(&self, convention: Convention) -> DepthCurve {
        let matrix =
            self.clip_from_view_in(convention) * DMat4::from_scale(convention.view_signs());
        DepthCurve {
            coefficients: [matrix.z_axis.z, matrix.w_axis.z, matrix.z_axis.w, matrix.w_axis.w],
            convention,
        }
    }
}

/// Depth as a function of distance along the optical axis: (b − a · distance)/(d − c · distance).
pub(crate) struct DepthCurve {
    coefficients: [f64; 4],
    convention: Convention,
}

impl DepthCurve {
    pub(crate) fn depth_at(&self, distance: f64) -> f64 {
        let [a, b, c, d] = self.coefficients;
        (b - a * distance) / (d - c * distance)
    }

    pub(crate) fn resolution_at(&self, distance: f64, format: DepthFormat) -> f64 {
        let ([a, b, c, d], [near, far]) = (self.coefficients, self.convention.depth_range());
        let span = (near - far).abs();
        let stored = (self.depth_at(distance) - near.min(far)) / span;
        let slope = (b * c - a * d) / (d - c * distance).powi(2);
        format.step_at(stored) * span / slope.abs()
    }
}
