//! Depth values, distances, and how finely a depth buffer tells them apart.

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
    /// The gap between neighbouring values around `stored`, which is between 0 and 1.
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
    /// The depth, in `convention`, of the point at `distance` view units along the gaze.
    ///
    /// With a slanted near plane, depth also varies across the picture: use [`Pipeline::trace`].
    pub fn depth_from_distance(&self, distance: f64, convention: Convention) -> f64 {
        self.depth_curve(convention).depth_at(distance)
    }

    /// The distance along the gaze, in view units, at which depth is `depth` in `convention`.
    ///
    /// With [`Convention::Bevy`] this reads Bevy's depth buffer. Use it in place of
    /// `Camera::depth_ndc_to_view_z`, which assumes that there is no far plane.
    pub fn distance_from_depth(&self, depth: f64, convention: Convention) -> f64 {
        let [a, b, c, d] = self.depth_curve(convention).cells;
        // At infinity the divisor is a zero of either sign.
        let divisor = a - depth * c;
        if divisor == 0.0 { f64::INFINITY } else { (b - depth * d) / divisor }
    }

    /// The smallest gap, in view units, that a depth buffer can show between two surfaces at
    /// `distance`. Surfaces closer together than this fight.
    ///
    /// It counts the storage alone, with the convention's depth range mapped onto [0, 1].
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
            cells: [matrix.z_axis.z, matrix.w_axis.z, matrix.z_axis.w, matrix.w_axis.w],
            convention,
        }
    }
}

/// Along the gaze, depth is (b − a · distance)/(d − c · distance).
pub(crate) struct DepthCurve {
    cells: [f64; 4],
    convention: Convention,
}

impl DepthCurve {
    pub(crate) fn depth_at(&self, distance: f64) -> f64 {
        let [a, b, c, d] = self.cells;
        (b - a * distance) / (d - c * distance)
    }

    pub(crate) fn resolution_at(&self, distance: f64, format: DepthFormat) -> f64 {
        let ([a, b, c, d], [near, far]) = (self.cells, self.convention.depth_range());
        let span = (near - far).abs();
        let stored = (self.depth_at(distance) - near.min(far)) / span;
        let slope = (b * c - a * d) / (d - c * distance).powi(2);
        format.step_at(stored) * span / slope.abs()
    }
}
