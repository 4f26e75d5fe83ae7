use crate::math::{ViewingError, check};
use bevy::{
    math::{DMat2, DMat3, DVec2, DVec3, dvec2, dvec3},
    reflect::{Reflect, std_traits::ReflectDefault},
};

/// How a real lens bends rays, in the models of OpenCV and COLMAP. The default bends nothing.
///
/// It works in computer vision's axes, x right, y down and z forward, and before the focal lengths:
/// the pixel is `(fx, fy) * project(point) + (cx, cy)`.
///
/// ```
/// # use bevy::math::DVec3;
/// # use bevy_viewing::math::*;
/// let barrel = Distortion::opencv(&[-0.25, 0.0, 0.0, 0.0])?;
/// let bent = barrel.project(DVec3::new(0.4, 0.0, 1.0)).unwrap();
/// assert!((bent.x - 0.384).abs() < 1e-12);
/// # Ok::<(), ViewingError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[non_exhaustive]
pub struct Distortion {
    /// Whether the radius r is a ray's angle from the axis. Otherwise it is that angle's tangent.
    pub is_fisheye: bool,
    /// Of r², r⁴, r⁶ and r⁸ in the radial factor.
    pub radial: [f64; 4],
    /// Of r², r⁴ and r⁶ in its divisor: OpenCV's k4, k5 and k6.
    pub divisor: [f64; 3],
    /// p1 and p2.
    pub tangential: [f64; 2],
    /// The thin prism's s1 to s4.
    pub prism: [f64; 4],
    /// The sensor's tilts τx and τy, in radians.
    pub tilt: [f64; 2],
    /// How much of y is added to x: K's skew over fx.
    pub skew: f64,
}

impl Distortion {
    /// From k1, k2, p1, p2, then k3, then k4 to k6, then s1 to s4, then τx and τy.
    ///
    /// # Errors
    /// There are not 4, 5, 8, 12 or 14 of them, or one is not finite.
    pub fn opencv(coefficients: &[f64]) -> Result<Self, ViewingError> {
        let (count, mut all) = (coefficients.len(), [0.0; 14]);
        if ![4, 5, 8, 12, 14].contains(&count) {
            return Err(ViewingError::CoefficientCount { count });
        }
        all[..count].copy_from_slice(coefficients);
        let [k1, k2, p1, p2, k3, k4, k5, k6, s1, s2, s3, s4, tilt @ ..] = all;
        let (radial, divisor, prism) = ([k1, k2, k3, 0.0], [k4, k5, k6], [s1, s2, s3, s4]);
        Self { radial, divisor, tangential: [p1, p2], prism, tilt, ..Self::default() }.checked()
    }

    /// From k1 to k4 of OpenCV's fisheye, which ROS and Kalibr call equidistant.
    pub fn fisheye(radial: [f64; 4]) -> Self {
        Self { is_fisheye: true, radial, ..Self::default() }
    }

    /// Sets [`skew`](Self::skew).
    #[must_use]
    pub const fn with_skew(self, skew: f64) -> Self {
        Self { skew, ..self }
    }

    pub(crate) fn checked(self) -> Result<Self, ViewingError> {
        let lists = [
            &self.radial[..],
            &self.divisor,
            &self.tangential,
            &self.prism,
            &self.tilt,
            &[self.skew],
        ];
        for value in lists.into_iter().flatten() {
            check::finite("distortion", *value)?;
        }
        Ok(self)
    }

    /// Where a point in the camera's space lands. `None` if it is not finite, or not before the
    /// camera; a fisheye sees behind it too.
    pub fn project(&self, point: DVec3) -> Option<DVec2> {
        let across = point.truncate();
        let straight = match across.length() {
            off_axis if self.is_fisheye && off_axis > 0.0 => {
                across / off_axis * off_axis.atan2(point.z)
            }
            _ => (point.z > 0.0).then(|| across / point.z)?,
        };
        Some(self.bend(straight)).filter(|it| it.is_finite() && point.is_finite())
    }

    /// The unit ray that lands at `image`. A fitted polynomial may turn back far from the axis; this
    /// keeps to the part before that, and gives `None` where that part does not reach.
    pub fn unproject(&self, image: DVec2) -> Option<DVec3> {
        let straight = self.unbend(image)?;
        match straight.length() {
            angle if self.is_fisheye && angle > 0.0 => (angle < core::f64::consts::PI)
                .then(|| (straight / angle * angle.sin()).extend(angle.cos())),
            _ => straight.extend(1.0).try_normalize(),
        }
    }

    fn bend(&self, straight: DVec2) -> DVec2 {
        let (DVec2 { x, y }, r2) = (straight, straight.length_squared());
        let ([k1, k2, k3, k4], [d1, d2, d3]) = (self.radial, self.divisor);
        let ([p1, p2], [s1, s2, s3, s4]) = (self.tangential, self.prism);
        let radial = (1.0 + r2 * (k1 + r2 * (k2 + r2 * (k3 + r2 * k4))))
            / (1.0 + r2 * (d1 + r2 * (d2 + r2 * d3)));
        let mut bent = dvec2(
            x * radial + 2.0 * p1 * x * y + p2 * (r2 + 2.0 * x * x) + r2 * (s1 + r2 * s2),
            y * radial + p1 * (r2 + 2.0 * y * y) + 2.0 * p2 * x * y + r2 * (s3 + r2 * s4),
        );
        if self.tilt != [0.0; 2] {
            let turn =
                DMat3::from_rotation_y(-self.tilt[1]) * DMat3::from_rotation_x(-self.tilt[0]);
            let (ray, axis) = (turn * bent.extend(1.0), turn.z_axis);
            bent = ray.truncate() / ray.z * axis.z - axis.truncate();
        }
        dvec2(bent.x + self.skew * bent.y, bent.y)
    }

    /// Newton's method from the axis outward, in steps too short to cross a fold.
    fn unbend(&self, image: DVec2) -> Option<DVec2> {
        const NUDGE: f64 = 1e-7;
        let (mut at, mut miss) = (DVec2::ZERO, image);
        for _ in 0..200 {
            let [x, y] =
                DVec2::AXES.map(|axis| (self.bend(at + axis * NUDGE) - (image - miss)) / NUDGE);
            let slope = Some(DMat2::from_cols(x, y)).filter(|it| it.determinant() > 0.0)?;
            if miss.length() < 1e-12 * (1.0 + image.length()) {
                return Some(at);
            }
            let step = (slope.inverse() * miss).clamp_length_max(0.1 + 0.2 * at.length());
            let mut tries = (0..12).map(|halvings| at + step / f64::from(1 << halvings));
            (at, miss) = tries.find_map(|next| {
                Some((next, image - self.bend(next))).filter(|it| it.1.length() < miss.length())
            })?;
        }
        None
    }
}

/// Between view space and computer vision's axes, either way.
pub(in crate::math) const VISION_SIGNS: DVec3 = dvec3(1.0, -1.0, -1.0);
