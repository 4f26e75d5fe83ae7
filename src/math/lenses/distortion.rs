//! The lens distortion models of OpenCV and COLMAP.

use crate::math::{ViewingError, check};
use bevy::{
    math::{DMat2, DMat3, DVec2, DVec3, dvec2},
    reflect::{Reflect, std_traits::ReflectDefault},
};

/// Lens distortion, in the models of OpenCV and COLMAP. The default has no distortion.
///
/// The ordinary model is that of Brown and Conrady, with OpenCV's rational, thin prism and tilt
/// terms. The fisheye model is that of Kannala and Brandt.
///
/// It uses the axes of computer vision, with x right, y down and z forward, and is applied before
/// the intrinsics: a point's pixel is `(fx, fy) * project(point) + (cx, cy)`.
///
/// ```
/// # use bevy::math::DVec3;
/// # use bevy_viewing::math::*;
/// let barrel = Distortion::opencv(&[-0.25, 0.0, 0.0, 0.0])?;
/// let distorted = barrel.project(DVec3::new(0.4, 0.0, 1.0)).unwrap();
/// assert!((distorted.x - 0.384).abs() < 1e-12);
/// # Ok::<(), ViewingError>(())
/// ```
#[doc(alias("distCoeffs", "Brown-Conrady", "lens distortion"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[non_exhaustive]
pub struct Distortion {
    /// If true, the radius r is a ray's angle from the optical axis. Otherwise it is the tangent of
    /// that angle.
    pub is_fisheye: bool,
    /// The coefficients of r², r⁴, r⁶ and r⁸ in the radial factor.
    pub radial: [f64; 4],
    /// The coefficients of r², r⁴ and r⁶ in the radial factor's denominator: OpenCV's k4 to k6.
    pub divisor: [f64; 3],
    /// The tangential coefficients p1 and p2.
    pub tangential: [f64; 2],
    /// The thin prism coefficients s1 to s4.
    pub prism: [f64; 4],
    /// The sensor's tilts τx and τy, in radians.
    pub tilt: [f64; 2],
    /// The multiple of y that is added to x. It is the camera matrix's skew divided by fx.
    pub skew: f64,
}

impl Distortion {
    /// Creates a Brown–Conrady distortion from coefficients in OpenCV's order: k1, k2, p1, p2, and
    /// optionally k3, then k4 to k6, then s1 to s4, then τx and τy.
    ///
    /// # Errors
    /// Returns an error if there are not 4, 5, 8, 12 or 14 coefficients, or if one is not finite.
    #[doc(alias("plumb_bob", "radtan", "rational_polynomial"))]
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

    /// Creates a Kannala–Brandt distortion from k1 to k4 of OpenCV's fisheye model, which ROS and
    /// Kalibr call equidistant.
    #[doc(alias("equidistant", "Kannala-Brandt"))]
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
        for list in lists {
            check::all_finite("distortion", list)?;
        }
        Ok(self)
    }

    /// Projects a point in the camera's space to distorted, normalized image coordinates.
    ///
    /// Returns `None` if the point is not finite or is not in front of the camera. A fisheye also
    /// projects points that are behind it.
    #[doc(alias("distort", "distortPoints", "projectPoints"))]
    pub fn project(&self, point: DVec3) -> Option<DVec2> {
        let lateral = point.truncate();
        let undistorted = match lateral.length() {
            off_axis if self.is_fisheye && off_axis > 0.0 => {
                lateral / off_axis * off_axis.atan2(point.z)
            }
            _ => (point.z > 0.0).then(|| lateral / point.z)?,
        };
        Some(self.distort(undistorted)).filter(|image| image.is_finite() && point.is_finite())
    }

    /// Returns the unit direction of the ray that projects to the normalized coordinates `image`.
    ///
    /// A fitted polynomial may fold back on itself far from the optical axis. Only the part before
    /// the fold is used, and the result is `None` where that part does not reach.
    #[doc(alias("undistort", "undistortPoints"))]
    pub fn unproject(&self, image: DVec2) -> Option<DVec3> {
        let undistorted = self.undistort(image)?;
        match undistorted.length() {
            angle if self.is_fisheye && angle > 0.0 => (angle < core::f64::consts::PI)
                .then(|| (undistorted / angle * angle.sin()).extend(angle.cos())),
            _ => undistorted.extend(1.0).try_normalize(),
        }
    }

    fn distort(&self, undistorted: DVec2) -> DVec2 {
        let (DVec2 { x, y }, r2) = (undistorted, undistorted.length_squared());
        let ([k1, k2, k3, k4], [d1, d2, d3]) = (self.radial, self.divisor);
        let ([p1, p2], [s1, s2, s3, s4]) = (self.tangential, self.prism);
        let radial = (1.0 + r2 * (k1 + r2 * (k2 + r2 * (k3 + r2 * k4))))
            / (1.0 + r2 * (d1 + r2 * (d2 + r2 * d3)));
        let mut distorted = dvec2(
            x * radial + 2.0 * p1 * x * y + p2 * (r2 + 2.0 * x * x) + r2 * (s1 + r2 * s2),
            y * radial + p1 * (r2 + 2.0 * y * y) + 2.0 * p2 * x * y + r2 * (s3 + r2 * s4),
        );
        if self.tilt != [0.0; 2] {
            let rotation =
                DMat3::from_rotation_y(-self.tilt[1]) * DMat3::from_rotation_x(-self.tilt[0]);
            let (ray, axis) = (rotation * distorted.extend(1.0), rotation.z_axis);
            distorted = ray.truncate() / ray.z * axis.z - axis.truncate();
        }
        dvec2(distorted.x + self.skew * distorted.y, distorted.y)
    }

    /// Inverts [`Self::distort`] by Newton's method. It starts on the optical axis, and takes steps
    /// that are too short to cross a fold.
    fn undistort(&self, image: DVec2) -> Option<DVec2> {
        const DELTA: f64 = 1e-7;
        let (mut estimate, mut residual) = (DVec2::ZERO, image);
        for _ in 0..200 {
            let distorted = image - residual;
            let [x, y] =
                DVec2::AXES.map(|axis| (self.distort(estimate + axis * DELTA) - distorted) / DELTA);
            let jacobian =
                Some(DMat2::from_cols(x, y)).filter(|jacobian| jacobian.determinant() > 0.0)?;
            if residual.length() < 1e-12 * (1.0 + image.length()) {
                return Some(estimate);
            }
            let step =
                (jacobian.inverse() * residual).clamp_length_max(0.1 + 0.2 * estimate.length());
            (estimate, residual) = (0..12)
                .map(|halvings| estimate + step / f64::from(1 << halvings))
                .map(|candidate| (candidate, image - self.distort(candidate)))
                .find(|(_, new_residual)| new_residual.length() < residual.length())?;
        }
        None
    }
}
