use crate::math::{
    Frame3, Pipeline, PixelGrid, ProjectionKind, ViewWindow, ViewingError, check, impl_nearly_equal,
};
use bevy::math::{DMat3, DVec3, UVec2, Vec2};

/// A calibrated pinhole camera's focal lengths and principal point, in pixels, with y down.
///
/// Skew and lens distortion are not modelled: undistort the photographs first.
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
    /// A focal length is not positive, the principal point is not finite, or the image is empty.
    pub fn window(&self, near: f64) -> Result<ViewWindow, ViewingError> {
        let size = PixelGrid::new(self.size)?.size().as_dvec2();
        let [fx, fy, cx, cy] = self.to_colmap().map(f64::from);
        let (fx, fy) = (check::positive("fx", fx)?, check::positive("fy", fy)?);
        let (cx, cy) = (check::finite("cx", cx)?, check::finite("cy", cy)?);
        Ok(ViewWindow::new(-cx / fx, (size.x - cx) / fx, (cy - size.y) / fy, cy / fy).scaled(near))
    }
}

impl_nearly_equal!(Intrinsics, f32, |intrinsics| intrinsics.to_colmap(), intrinsics.size);

/// Computer vision has y down and z forward.
const VISION_FROM_VIEW: DMat3 = DMat3::from_diagonal(DVec3::new(1.0, -1.0, -1.0));

impl Frame3 {
    /// The pose of a camera that takes a world point p to `rotation` · p + `translation`, with x
    /// right, y down and z forward, as in OpenCV and COLMAP.
    ///
    /// # Errors
    /// A value is not finite, or `rotation` is more than 0.01 from a rotation.
    pub fn from_extrinsics(rotation: DMat3, translation: DVec3) -> Result<Self, ViewingError> {
        let determinant = check::finite("rotation", rotation.determinant())?;
        let residue = rotation.transpose() * rotation - DMat3::IDENTITY;
        let deviation = residue.abs().to_cols_array().into_iter().fold(0.0, f64::max);
        if determinant < 0.0 || deviation > 0.01 {
            return Err(ViewingError::NotARotation { determinant, deviation });
        }
        let eye = -(rotation.inverse() * check::point("translation", translation)?);
        Self::from_gaze(eye, rotation.row(2), -rotation.row(1))
    }

    /// The inverse of [`Frame3::from_extrinsics`]: the rotation and the translation.
    pub fn extrinsics(&self) -> (DMat3, DVec3) {
        let rotation = VISION_FROM_VIEW * DMat3::from_mat4(self.rotation_factor());
        (rotation, -(rotation * self.origin()))
    }
}

impl Pipeline {
    /// The intrinsics of the picture as rendered, in physical pixels. `None` unless the volume is
    /// a frustum. A mirrored axis has a negative focal length.
    pub fn intrinsics(&self) -> Option<Intrinsics> {
        let volume = self.volume().filter(|volume| volume.kind() == ProjectionKind::Perspective)?;
        let (window, size) = (volume.window(), self.grid.size());
        let pixels_per_unit = size.as_dvec2() / window.size();
        let focal = (pixels_per_unit * volume.near()).as_vec2();
        let (cx, cy) = (-window.left * pixels_per_unit.x, window.top * pixels_per_unit.y);
        Some(Intrinsics::colmap(focal.x, focal.y, cx as f32, cy as f32, size))
    }
}
