//! Camera poses from the extrinsics and view matrices of other tools.

use crate::math::{Convention, Frame3, ViewingError, check};
use bevy::math::{DMat3, DMat4, DVec3, DVec4};

/// A rotation that was printed to two decimals is within 0.02 of orthonormal.
const MAX_DEVIATION: f64 = 0.05;

impl Frame3 {
    /// Creates the pose of a camera that maps a world point p to `rotation` · p + `translation`,
    /// with x right, y down and z forward, as in OpenCV and COLMAP.
    ///
    /// If `rotation` is scaled or rounded, the nearest true rotation is used. The eye is still the
    /// point that the given values map to zero.
    ///
    /// # Errors
    /// Returns an error if a value is not finite, or if `rotation` contains a reflection or is more
    /// than 0.05 from any multiple of a rotation.
    #[doc(alias("rvec", "tvec", "solvePnP"))]
    pub fn from_extrinsics(rotation: DMat3, translation: DVec3) -> Result<Self, ViewingError> {
        let nearest = nearest_rotation(rotation)?;
        let eye = -(rotation.inverse() * check::point("translation", translation)?);
        Self::from_gaze(eye, nearest.row(2), -nearest.row(1))
    }

    /// Returns OpenCV's rotation R and translation t. This is the inverse of
    /// [`Frame3::from_extrinsics`].
    pub fn extrinsics(&self) -> (DMat3, DVec3) {
        let signs = DMat3::from_diagonal(Convention::OpenCv.view_signs());
        let rotation = signs * DMat3::from_mat4(self.rotation_factor());
        (rotation, -(rotation * self.origin()))
    }

    pub(crate) fn from_view_matrix(matrix: DMat4, axes: Convention) -> Result<Self, ViewingError> {
        let (rotation, translation) = affine_parts(matrix)?;
        Self::from_rotation_and_eye(rotation.transpose(), -(rotation.inverse() * translation), axes)
    }

    pub(crate) fn from_camera_to_world(
        matrix: DMat4,
        axes: Convention,
    ) -> Result<Self, ViewingError> {
        let (rotation, eye) = affine_parts(matrix)?;
        Self::from_rotation_and_eye(rotation, eye, axes)
    }

    fn from_rotation_and_eye(
        rotation: DMat3,
        eye: DVec3,
        axes: Convention,
    ) -> Result<Self, ViewingError> {
        let signs = axes.view_signs();
        // Unity's camera matrices map its left-handed world to OpenGL's view space.
        let changes_handedness = axes == Convention::Unity && rotation.determinant() < 0.0;
        let rotation = nearest_rotation(if changes_handedness {
            rotation * DMat3::from_diagonal(signs)
        } else {
            rotation
        })?;
        // A left-handed tool's world is made right-handed by negating its z.
        let world = DVec3::ONE.with_z(signs.element_product());
        Self::from_gaze(
            eye * world,
            -signs.z * rotation.z_axis * world,
            signs.y * rotation.y_axis * world,
        )
    }
}

fn affine_parts(matrix: DMat4) -> Result<(DMat3, DVec3), ViewingError> {
    check::matrix(matrix)?;
    if !matrix.row(3).abs_diff_eq(DVec4::W, 1e-3) {
        return Err(ViewingError::NotAPose { last_row: matrix.row(3).map(check::as_typed) });
    }
    Ok((DMat3::from_mat4(matrix), matrix.w_axis.truncate()))
}

/// Returns the orthonormal factor of the polar decomposition, found by Newton's iteration.
fn nearest_rotation(matrix: DMat3) -> Result<DMat3, ViewingError> {
    let determinant = check::finite("rotation", matrix.determinant())?;
    let unscaled = if determinant > 0.0 { matrix / determinant.cbrt() } else { matrix };
    let residual = unscaled.transpose() * unscaled - DMat3::IDENTITY;
    let deviation = residual.abs().to_cols_array().into_iter().fold(0.0, f64::max);
    if determinant <= 0.0 || deviation > MAX_DEVIATION {
        return Err(ViewingError::NotARotation { determinant, deviation });
    }
    Ok((0..4).fold(unscaled, |estimate, _| (estimate + estimate.inverse().transpose()) / 2.0))
}
