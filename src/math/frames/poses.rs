//! Poses as other tools write them.

use crate::math::{Convention, Frame3, ViewingError, check};
use bevy::math::{DMat3, DMat4, DVec3, DVec4};

/// A rotation that was printed to two decimals is within 0.02 of orthonormal.
const MOST_DEVIATION: f64 = 0.05;

impl Frame3 {
    /// The pose of a camera that takes a world point p to `rotation` · p + `translation`, with x
    /// right, y down and z forward, as in OpenCV and COLMAP.
    ///
    /// A `rotation` that is scaled or rounded gives the nearest true one, and the eye stays the point
    /// that the given values take to zero.
    ///
    /// # Errors
    /// A value is not finite, or `rotation` mirrors, or is over 0.05 from any multiple of a rotation.
    pub fn from_extrinsics(rotation: DMat3, translation: DVec3) -> Result<Self, ViewingError> {
        let nearest = nearest_rotation(rotation)?;
        let eye = -(rotation.inverse() * check::point("translation", translation)?);
        Self::from_gaze(eye, nearest.row(2), -nearest.row(1))
    }

    /// The inverse of [`Frame3::from_extrinsics`]: the rotation and the translation.
    pub fn extrinsics(&self) -> (DMat3, DVec3) {
        let signs = DMat3::from_diagonal(Convention::OpenCv.view_signs());
        let rotation = signs * DMat3::from_mat4(self.rotation_factor());
        (rotation, -(rotation * self.origin()))
    }

    pub(crate) fn from_view_matrix(matrix: DMat4, axes: Convention) -> Result<Self, ViewingError> {
        let (rotation, translation) = affine_parts(matrix)?;
        Self::from_placement(rotation.transpose(), -(rotation.inverse() * translation), axes)
    }

    pub(crate) fn from_camera_to_world(
        matrix: DMat4,
        axes: Convention,
    ) -> Result<Self, ViewingError> {
        let (rotation, eye) = affine_parts(matrix)?;
        Self::from_placement(rotation, eye, axes)
    }

    fn from_placement(rotation: DMat3, eye: DVec3, axes: Convention) -> Result<Self, ViewingError> {
        let signs = axes.view_signs();
        // Unity's camera matrices lead from its left-handed world to OpenGL's view space.
        let is_mixed = axes == Convention::Unity && rotation.determinant() < 0.0;
        let rotation = nearest_rotation(if is_mixed {
            rotation * DMat3::from_diagonal(signs)
        } else {
            rotation
        })?;
        // A left-handed tool's world becomes right-handed with its z negated.
        let world = DVec3::ONE.with_z(signs.element_product());
        Self::from_gaze(
            eye * world,
            -signs.z * rotation.z_axis * world,
            signs.y * rotation.y_axis * world,
        )
    }
}

fn affine_parts(matrix: DMat4) -> Result<(DMat3, DVec3), ViewingError> {
    for cell in matrix.to_cols_array() {
        check::finite("matrix", cell)?;
    }
    if !matrix.row(3).abs_diff_eq(DVec4::W, 1e-3) {
        return Err(ViewingError::NotAPose { last_row: matrix.row(3).map(check::as_typed) });
    }
    Ok((DMat3::from_mat4(matrix), matrix.w_axis.truncate()))
}

/// The orthonormal factor of the polar decomposition.
fn nearest_rotation(matrix: DMat3) -> Result<DMat3, ViewingError> {
    let determinant = check::finite("rotation", matrix.determinant())?;
    let unscaled = if determinant > 0.0 { matrix / determinant.cbrt() } else { matrix };
    let residue = unscaled.transpose() * unscaled - DMat3::IDENTITY;
    let deviation = residue.abs().to_cols_array().into_iter().fold(0.0, f64::max);
    if determinant <= 0.0 || deviation > MOST_DEVIATION {
        return Err(ViewingError::NotARotation { determinant, deviation });
    }
    Ok((0..4).fold(unscaled, |it, _| (it + it.inverse().transpose()) / 2.0))
}
