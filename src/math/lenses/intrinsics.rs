//! The intrinsic parameters of a pinhole camera.

use crate::math::{Distortion, PixelGrid, ViewWindow, ViewingError, check, impl_nearly_equal};
use bevy::math::{DMat3, DVec3, DVec4, UVec2, Vec2};

/// The intrinsic parameters of a calibrated pinhole camera: its focal lengths and principal point
/// in pixels, with y down, and the size of its image. OpenCV stores them in the camera matrix K.
///
/// A negative focal length mirrors that axis. K's skew is part of [`Distortion`].
///
/// ```
/// # use bevy::math::UVec2;
/// # use bevy_viewing::prelude::*;
/// let size = UVec2::new(640, 480);
/// assert_eq!(
///     Intrinsics::opencv(500.0, 500.0, 319.5, 239.5, size),
///     Intrinsics::colmap(500.0, 500.0, 320.0, 240.0, size),
/// );
/// ```
#[doc(alias("cameraMatrix", "camera matrix", "K", "principal point"))]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Intrinsics {
    focal_length: Vec2,
    /// Measured from the image's top-left corner.
    principal_point: Vec2,
    size: UVec2,
}

impl Intrinsics {
    /// Creates intrinsics from OpenCV's values, in which the centre of the top-left pixel is (0,
    /// 0).
    pub fn opencv(fx: f32, fy: f32, cx: f32, cy: f32, size: UVec2) -> Self {
        Self::colmap(fx, fy, cx + 0.5, cy + 0.5, size)
    }

    /// Creates intrinsics from COLMAP's values, in which the centre of the top-left pixel is (0.5,
    /// 0.5).
    pub fn colmap(fx: f32, fy: f32, cx: f32, cy: f32, size: UVec2) -> Self {
        Self { focal_length: Vec2::new(fx, fy), principal_point: Vec2::new(cx, cy), size }
    }

    /// Decomposes a 3×4 camera matrix P = K · [R | t], or any multiple of it, given by rows.
    /// Returns the intrinsics, a distortion that contains only K's skew, the rotation R and the
    /// translation t.
    ///
    /// P and −P describe the same camera, so both focal lengths are taken to be positive. For a
    /// mirrored image, that gives a camera that faces the wrong way. In that case, negate P's row
    /// for the mirrored axis first, and negate that axis's focal length and principal point
    /// afterwards.
    ///
    /// # Errors
    /// Returns an error if a value is not finite, or if the left 3×3 block is singular, as it is
    /// for a parallel projection.
    #[doc(alias("decomposeProjectionMatrix", "RQ decomposition"))]
    pub fn split_projection(
        rows: [[f64; 4]; 3],
        size: UVec2,
    ) -> Result<(Self, Distortion, DMat3, DVec3), ViewingError> {
        check::all_finite("matrix", rows.as_flattened())?;
        let rows = rows.map(DVec4::from);
        let [first, second, third] = rows.map(DVec4::truncate);
        let determinant = first.cross(second).dot(third);
        if !determinant.is_normal()
            || determinant.abs() < 1e-12 * first.length() * second.length() * third.length()
        {
            return Err(ViewingError::DegenerateFrame { determinant });
        }
        // An RQ decomposition by Gram–Schmidt, with the sign that makes R a proper rotation.
        let scale = determinant.signum() / third.length();
        let (z, y) = (third * scale, (second * scale).reject_from(third).normalize());
        let rotation = DMat3::from_cols(y.cross(z), y, z).transpose();
        let [[fx, skew, cx], [_, fy, cy]] =
            [first, second].map(|row| (rotation * row * scale).to_array());
        let k = DMat3::from_cols_array(&[fx, 0.0, 0.0, skew, fy, 0.0, cx, cy, 1.0]);
        let translation = k.inverse() * DVec3::from(rows.map(|row| row.w * scale));
        let skew = Some(skew / fx).filter(|skew| skew.abs() > 1e-6).unwrap_or(0.0);
        let intrinsics = Self::opencv(fx as f32, fy as f32, cx as f32, cy as f32, size);
        Ok((intrinsics, Distortion::default().with_skew(skew), rotation, translation))
    }

    /// Returns `[fx, fy, cx, cy]` in OpenCV's convention.
    pub fn to_opencv(&self) -> [f32; 4] {
        let [fx, fy, cx, cy] = self.to_colmap();
        [fx, fy, cx - 0.5, cy - 0.5]
    }

    /// Returns `[fx, fy, cx, cy]` in COLMAP's convention.
    pub fn to_colmap(&self) -> [f32; 4] {
        let (focal, center) = (self.focal_length, self.principal_point);
        [focal.x, focal.y, center.x, center.y]
    }

    /// Returns the size of the image in pixels.
    pub fn size(&self) -> UVec2 {
        self.size
    }

    /// Returns the bounds of the camera's frustum on a near plane at distance `near`.
    ///
    /// # Errors
    /// Returns an error if a focal length is zero, the principal point is not finite, or the image
    /// is empty.
    pub fn window(&self, near: f64) -> Result<ViewWindow, ViewingError> {
        let size = PixelGrid::new(self.size)?.size().as_dvec2();
        let [fx, fy, cx, cy] = self.to_colmap().map(f64::from);
        check::positive("fx", fx.abs()).and(check::positive("fy", fy.abs()))?;
        let (cx, cy) = (check::finite("cx", cx)?, check::finite("cy", cy)?);
        Ok(ViewWindow::new(-cx / fx, (size.x - cx) / fx, (cy - size.y) / fy, cy / fy).scaled(near))
    }
}

impl_nearly_equal!(Intrinsics, f32, |intrinsics| intrinsics.to_colmap(), intrinsics.size);
