//! Straight lines in perspective: their images, vanishing points, clipping and interpolation.

use super::{Pipeline, clip_segment, impl_nearly_equal, zero_crossings};
use bevy::math::{DVec2, DVec3};
use core::ops::{Add, Mul};

/// A direction counts as parallel to the image plane up to this sine, because poses are `f32`.
const MAX_SINE_TO_IMAGE_PLANE: f64 = 1e-5;

/// A corner within this many pixels of the horizon counts as lying on it, for the same reason.
const BORDER_TOLERANCE: f64 = 5e-3;

/// The line `point` + s · `direction` in view space. Its methods describe its perspective image on
/// the plane z = −`distance`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViewLine {
    /// The point at s = 0.
    pub point: DVec3,
    /// How far the point moves for each unit of s.
    pub direction: DVec3,
}

impl ViewLine {
    /// Creates the line through `point` along `direction`.
    pub const fn new(point: DVec3, direction: DVec3) -> Self {
        Self { point, direction }
    }

    /// Returns the line's image as (a, b, c) with ax + by + c = 0. All three are zero for a line
    /// through the eye.
    pub fn image(&self, distance: f64) -> DVec3 {
        let normal = self.direction.cross(self.point);
        normal.with_z(-distance * normal.z)
    }

    /// Returns the derivative of the image point with respect to s, or `None` where the line
    /// crosses the plane z = 0.
    pub fn image_velocity(&self, distance: f64, s: f64) -> Option<DVec2> {
        let (p, v) = (self.point, self.direction);
        let velocity =
            -distance * (v.truncate() * p.z - p.truncate() * v.z) / (p.z + v.z * s).powi(2);
        velocity.is_finite().then_some(velocity)
    }

    /// Returns the vanishing point, or `None` for a line that is parallel to the image plane.
    pub fn vanishing_point(&self, distance: f64) -> Option<DVec2> {
        let v = self.direction;
        (v.z.abs() > MAX_SINE_TO_IMAGE_PLANE * v.length()).then(|| -distance * v.truncate() / v.z)
    }
}

impl_nearly_equal!(
    ViewLine,
    f64,
    |line| line.point.to_array().into_iter().chain(line.direction.to_array()),
    ()
);

impl Pipeline {
    /// Returns the [pixel](super::PixelGrid) at which lines along a world-space `direction` meet,
    /// or `None` if they stay parallel. The pixel may lie outside the image.
    pub fn vanishing_point(&self, direction: DVec3) -> Option<DVec2> {
        let pixel_from_world = self.pixel_from_world();
        let image = pixel_from_world * direction.extend(0.0);
        let max_w = pixel_from_world.row(3).truncate().length() * direction.length();
        (image.w.abs() > MAX_SINE_TO_IMAGE_PLANE * max_w)
            .then(|| DVec2::new(image.x, image.y) / image.w)
    }

    /// Returns how many world axes have a vanishing point: 1, 2 or 3 for one-, two- or three-point
    /// perspective, and 0 for a parallel projection.
    pub fn vanishing_axes(&self) -> usize {
        DVec3::AXES.into_iter().filter_map(|axis| self.vanishing_point(axis)).count()
    }

    /// Returns the two [pixels](super::PixelGrid) at which the horizon of planes with this
    /// world-space `normal` meets the border of the image, or `None` if the horizon is outside the
    /// image.
    #[doc(alias = "vanishing line")]
    pub fn horizon(&self, normal: DVec3) -> Option<[DVec2; 2]> {
        let high = self.grid.size().as_dvec2() - 0.5;
        let corners =
            [(-0.5, -0.5), (high.x, -0.5), (high.x, high.y), (-0.5, high.y)].map(DVec2::from);
        // The horizon is the image of the plane through the eye, which is linear in the pixel.
        let plane = normal.extend(-normal.dot(self.frame.origin()));
        let line = self.world_from_pixel().transpose() * plane;
        let signed_distance = |pixel: DVec2| {
            let pixels = line.dot(pixel.extend(1.0).extend(1.0)) / line.x.hypot(line.y);
            if pixels.abs() < BORDER_TOLERANCE { 0.0 } else { pixels }
        };
        let mut crossings = zero_crossings(corners, corners.map(signed_distance));
        let ends = [crossings.next()?, crossings.next()?];
        (self.vanishing_axes() > 0).then_some(ends)
    }

    /// Clips world-space `segments` against the view volume, and returns the parts that are inside
    /// it, in world space.
    pub fn clip_segments(
        &self,
        segments: impl IntoIterator<Item = [DVec3; 2]>,
    ) -> impl Iterator<Item = [DVec3; 2]> {
        let clip_from_world = self.clip_from_world();
        segments.into_iter().filter_map(move |[start, end]| {
            let kept = clip_segment(
                clip_from_world * start.extend(1.0),
                clip_from_world * end.extend(1.0),
            )?;
            Some(kept.map(|fraction| start.lerp(end, fraction)))
        })
    }
}

/// Converts a fraction of the way along a segment's image to the fraction of the way along the
/// segment in space.
///
/// `w` holds the clip-space w of the two ends, which must be on the same side of the eye.
pub fn fraction_in_space(screen_fraction: f64, w: [f64; 2]) -> f64 {
    interpolate_in_perspective([0.0, 1.0], w, screen_fraction)
}

/// Interpolates an attribute between a segment's two ends with perspective correction, at
/// `screen_fraction` of the way along the segment's image.
///
/// `w` holds the clip-space w of the two ends, which must be on the same side of the eye.
#[doc(alias = "perspective-correct interpolation")]
pub fn interpolate_in_perspective<T>([start, end]: [T; 2], w: [f64; 2], screen_fraction: f64) -> T
where
    T: Add<Output = T> + Mul<f64, Output = T>,
{
    let (a, b) = ((1.0 - screen_fraction) / w[0], screen_fraction / w[1]);
    start * (a / (a + b)) + end * (b / (a + b))
}
