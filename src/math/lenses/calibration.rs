use crate::math::{
    Distortion, Pipeline, PixelGrid, ProjectionKind, ViewWindow, ViewingError, check,
    impl_nearly_equal,
};
use bevy::math::{DMat3, DVec3, DVec4, UVec2, Vec2};

/// A calibrated pinhole camera's focal lengths and principal point, in pixels, with y down.
///
/// A negative focal length mirrors that axis. Skew belongs to the [`Distortion`].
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
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Intrinsics {
    focal_length: Vec2,
    /// From the image's top-left corner.
    principal_point: Vec2,
    size: UVec2,
}

impl Intrinsics {
    /// From OpenCV's values, where the centre of the top-left pixel is (0, 0).
    pub fn opencv(fx: f32, fy: f32, cx: f32, cy: f32, size: UVec2) -> Self {
        Self::colmap(fx, fy, cx + 0.5, cy + 0.5, size)
    }

    /// From COLMAP's values, where the centre of the top-left pixel is (0.5, 0.5).
    pub fn colmap(fx: f32, fy: f32, cx: f32, cy: f32, size: UVec2) -> Self {
        Self { focal_length: Vec2::new(fx, fy), principal_point: Vec2::new(cx, cy), size }
    }

    /// Splits the rows of OpenCV's 3×4 matrix P = K · [R | t], or of any multiple of it, into the
    /// intrinsics, a distortion that holds K's skew, R and t.
    ///
    /// P and −P are one camera, so both focal lengths are taken as positive. For a mirrored picture
    /// that gives a camera which faces away: negate P's row for that axis first, and then f and c.
    ///
    /// # Errors
    /// A value is not finite, or the left 3×3 has no inverse, as for a parallel camera.
    pub fn split_projection(
        rows: [[f64; 4]; 3],
        size: UVec2,
    ) -> Result<(Self, Distortion, DMat3, DVec3), ViewingError> {
        for cell in rows.as_flattened() {
            check::finite("matrix", *cell)?;
        }
        let rows = rows.map(DVec4::from);
        let [first, second, third] = rows.map(DVec4::truncate);
        let determinant = first.cross(second).dot(third);
        if !determinant.is_normal()
            || determinant.abs() < 1e-12 * first.length() * second.length() * third.length()
        {
            return Err(ViewingError::DegenerateFrame { determinant });
        }
        // The sign that makes R a rotation and both focal lengths positive.
        let scale = determinant.signum() / third.length();
        let (z, y) = (third * scale, (second * scale).reject_from(third).normalize());
        let rotation = DMat3::from_cols(y.cross(z), y, z).transpose();
        let [[fx, skew, cx], [_, fy, cy]] =
            [first, second].map(|row| (rotation * row * scale).to_array());
        let k = DMat3::from_cols_array(&[fx, 0.0, 0.0, skew, fy, 0.0, cx, cy, 1.0]);
        let translation = k.inverse() * DVec3::from(rows.map(|row| row.w * scale));
        let skew = Some(skew / fx).filter(|it| it.abs() > 1e-6).unwrap_or(0.0);
        let intrinsics = Self::opencv(fx as f32, fy as f32, cx as f32, cy as f32, size);
        Ok((intrinsics, Distortion::default().with_skew(skew), rotation, translation))
    }

    /// `[fx, fy, cx, cy]` as OpenCV writes them.
    pub fn to_opencv(&self) -> [f32; 4] {
        let [fx, fy, cx, cy] = self.to_colmap();
        [fx, fy, cx - 0.5, cy - 0.5]
    }

    /// `[fx, fy, cx, cy]` as COLMAP writes them.
    pub fn to_colmap(&self) -> [f32; 4] {
        let (focal, center) = (self.focal_length, self.principal_point);
        [focal.x, focal.y, center.x, center.y]
    }

    /// The image's size in pixels.
    pub fn size(&self) -> UVec2 {
        self.size
    }

    /// The window that the image covers at distance `near`.
    ///
    /// # Errors
    /// A focal length is zero, the principal point is not finite, or the image is empty.
    pub fn window(&self, near: f64) -> Result<ViewWindow, ViewingError> {
        let size = PixelGrid::new(self.size)?.size().as_dvec2();
        let [fx, fy, cx, cy] = self.to_colmap().map(f64::from);
        check::positive("fx", fx.abs()).and(check::positive("fy", fy.abs()))?;
        let (cx, cy) = (check::finite("cx", cx)?, check::finite("cy", cy)?);
        Ok(ViewWindow::new(-cx / fx, (size.x - cx) / fx, (cy - size.y) / fy, cy / fy).scaled(near))
    }
}

impl_nearly_equal!(Intrinsics, f32, |intrinsics| intrinsics.to_colmap(), intrinsics.size);

impl Pipeline {
    /// The intrinsics of the picture as rendered, in physical pixels. `None` unless the volume is
    /// a frustum. A mirrored axis has a negative focal length.
    pub fn intrinsics(&self) -> Option<Intrinsics> {
        let volume = self.volume().filter(|volume| volume.kind() == ProjectionKind::Perspective)?;
        let bent = self.distortion_map.map(|it| it.picture.scaled(volume.near()));
        let (window, size) = (bent.unwrap_or(volume.window()), self.grid.size());
        let pixels_per_unit = size.as_dvec2() / window.size();
        let focal = (pixels_per_unit * volume.near()).as_vec2();
        let (cx, cy) = (-window.left * pixels_per_unit.x, window.top * pixels_per_unit.y);
        Some(Intrinsics::colmap(focal.x, focal.y, cx as f32, cy as f32, size))
    }
}
