//! What perspective does to straight lines.

use super::{Pipeline, impl_nearly_equal, zero_crossings};
use bevy::math::{DVec2, DVec3};
use core::ops::{Add, Mul};

/// A direction within this sine of the picture plane counts as parallel to it. Poses are `f32`.
const IN_PICTURE_PLANE: f64 = 1e-5;

/// A corner within this many pixels of the horizon is on it, for the same reason.
const ON_BORDER: f64 = 5e-3;

/// The line `point` + s · `direction` in view space, and its image on the plane z = −`distance`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViewLine {
    /// Where the line is at s = 0.
    pub point: DVec3,
    /// How far it moves for each unit of s.
    pub direction: DVec3,
}

impl ViewLine {
    /// The line through `point` along `direction`.
    pub const fn new(point: DVec3, direction: DVec3) -> Self {
        Self { point, direction }
    }

    /// The image as (a, b, c) with ax + by + c = 0. All zero for a line through the eye.
    pub fn image(&self, distance: f64) -> DVec3 {
        let normal = self.direction.cross(self.point);
        normal.with_z(-distance * normal.z)
    }

    /// How fast the image point moves with s. `None` where the line crosses the eye plane.
    pub fn image_velocity(&self, distance: f64, s: f64) -> Option<DVec2> {
        let (p, v) = (self.point, self.direction);
        let velocity =
            -distance * (v.truncate() * p.z - p.truncate() * v.z) / (p.z + v.z * s).powi(2);
        velocity.is_finite().then_some(velocity)
    }

    /// Where the image ends. `None` for a line parallel to the picture plane.
    pub fn vanishing_point(&self, distance: f64) -> Option<DVec2> {
        let v = self.direction;
        (v.z.abs() > IN_PICTURE_PLANE * v.length()).then(|| -distance * v.truncate() / v.z)
    }
}

impl_nearly_equal!(
    ViewLine,
    f64,
    |line| line.point.to_array().into_iter().chain(line.direction.to_array()),
    ()
);

impl Pipeline {
    /// The [pixel](super::PixelGrid) where lines along a world-space `direction` meet. It may lie
    /// outside the picture. `None` if they stay parallel.
    pub fn vanishing_point(&self, direction: DVec3) -> Option<DVec2> {
        let pixel_from_world = self.pixel_from_world();
        let image = pixel_from_world * direction.extend(0.0);
        let most = pixel_from_world.row(3).truncate().length() * direction.length();
        (image.w.abs() > IN_PICTURE_PLANE * most).then(|| DVec2::new(image.x, image.y) / image.w)
    }

    /// How many world axes have a vanishing point: 1, 2 or 3 for one-, two- or three-point
    /// perspective, and 0 for a parallel view.
    pub fn vanishing_axes(&self) -> usize {
        DVec3::AXES.into_iter().filter_map(|axis| self.vanishing_point(axis)).count()
    }

    /// The two [pixels](super::PixelGrid) where the horizon of planes with this world-space
    /// `normal` meets the picture's border. `None` if it is not in the picture.
    pub fn horizon(&self, normal: DVec3) -> Option<[DVec2; 2]> {
        let high = self.grid.size().as_dvec2() - 0.5;
        let corners =
            [(-0.5, -0.5), (high.x, -0.5), (high.x, high.y), (-0.5, high.y)].map(DVec2::from);
        // The horizon is the image of the plane through the eye, which is linear in the pixel.
        let plane = normal.extend(-normal.dot(self.frame.origin()));
        let line = self.world_from_pixel().transpose() * plane;
        let side = |pixel: DVec2| {
            let pixels = line.dot(pixel.extend(1.0).extend(1.0)) / line.x.hypot(line.y);
            if pixels.abs() < ON_BORDER { 0.0 } else { pixels }
        };
        let mut crossings = zero_crossings(corners, corners.map(side));
        let ends = [crossings.next()?, crossings.next()?];
        (self.vanishing_axes() > 0).then_some(ends)
    }
}

/// The fraction of the way along a segment in space that is drawn `screen_fraction` of the way
/// along its image. `w` holds the clip w of its two ends, which must be on one side of the eye.
pub fn fraction_in_space(screen_fraction: f64, w: [f64; 2]) -> f64 {
    interpolate_in_perspective([0.0, 1.0], w, screen_fraction)
}

/// An attribute, given at a segment's two ends, at `screen_fraction` of the way along its image.
/// `w` holds the clip w of the ends, which must be on one side of the eye.
pub fn interpolate_in_perspective<T>([start, end]: [T; 2], w: [f64; 2], screen_fraction: f64) -> T
where
    T: Add<Output = T> + Mul<f64, Output = T>,
{
    let (a, b) = ((1.0 - screen_fraction) / w[0], screen_fraction / w[1]);
    start * (a / (a + b)) + end * (b / (a + b))
}
