//! Interpreting another tool's projection matrix, in each convention that it may be written in.

use super::{factoring::NormalizedMatrix, oblique::along_projectors};
use crate::math::{Convention, ViewVolume, ViewingError, bounds_of};
use bevy::math::{DMat4, DQuat, DVec2};

/// An interpretation of a projection matrix in one [`Convention`]: its view volume and, if the
/// matrix contains a shear, a rotation of the camera.
///
/// It accepts every matrix that [`ViewVolume::from_matrix`] does, and also the shear that textbooks
/// use for oblique projections. Use [`at`](Self::at) to apply it to a camera.
#[doc(alias = "decomposeProjection")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MatrixReading {
    /// The convention in which the matrix was read.
    pub convention: Convention,
    /// Whether the matrix had to be transposed.
    pub is_transposed: bool,
    /// The view volume. For a shear, near and far are widened to contain everything that the matrix
    /// shows.
    pub volume: ViewVolume,
    /// The view-space rotation from facing the image plane to looking along the projection lines.
    /// It is the identity unless the matrix contains a shear.
    pub turn: DQuat,
}

impl MatrixReading {
    /// Interprets `clip_from_view`, which may be any multiple of a projection matrix, in
    /// `convention`.
    ///
    /// # Errors
    /// Returns an error if the matrix is not a valid projection in this convention. The error names
    /// a convention in which it would be valid, if there is one.
    pub fn new(clip_from_view: DMat4, convention: Convention) -> Result<Self, ViewingError> {
        Self::interpret(clip_from_view, convention, None)
            .map_err(|error| error.with_hint(clip_from_view, convention))
    }

    /// Interprets a matrix that has no usable depth, by ignoring its third row. `near` and `far`
    /// are the distances to use instead.
    ///
    /// # Errors
    /// Returns the errors of [`new`](Self::new), and an error if `near` and `far` are not valid.
    pub fn without_depth(
        clip_from_view: DMat4,
        convention: Convention,
        near: f64,
        far: f64,
    ) -> Result<Self, ViewingError> {
        Self::interpret(clip_from_view, convention, Some([near, far]))
    }

    /// Returns every valid interpretation of the matrix and of its transpose. The more plausible
    /// ones come first, which are those with an upright image and a near plane in front of the eye.
    pub fn all(clip_from_view: DMat4) -> Vec<Self> {
        Self::all_with_depth_range(clip_from_view, None)
    }

    pub(crate) fn all_with_depth_range(matrix: DMat4, depth_range: Option<[f64; 2]>) -> Vec<Self> {
        let mut readings = Vec::new();
        for (is_transposed, candidate) in [(false, matrix), (true, matrix.transpose())] {
            // A symmetric matrix has only one reading in each convention.
            if is_transposed && candidate == matrix {
                continue;
            }
            for &convention in Convention::ALL {
                if NormalizedMatrix::new(candidate, convention)
                    .is_ok_and(|normalized| normalized.has_usual_sign)
                    && let Ok(reading) = Self::interpret(candidate, convention, depth_range)
                {
                    readings.push(Self { is_transposed, ..reading });
                }
            }
        }
        // The transpose of a centred frustum's matrix is a multiple of another frustum's. Tools
        // write w as ±z or 1, so prefer the readings in which it is.
        let has_unit_w = |reading: &Self| {
            let last_row = if reading.is_transposed { matrix.w_axis } else { matrix.row(3) };
            (last_row.abs().max_element() - 1.0).abs() < 1e-3
        };
        if readings.iter().any(has_unit_w) {
            readings.retain(has_unit_w);
        }
        readings.sort_by_key(Self::implausibility);
        readings
    }

    fn implausibility(&self) -> impl Ord + use<> {
        let is_upright = self.volume.window().size().min_element() > 0.0;
        (
            self.volume.slanted_near_plane().is_some(),
            !is_upright,
            self.volume.near() < -0.1 * self.volume.far(),
        )
    }

    fn interpret(
        matrix: DMat4,
        convention: Convention,
        depth_range: Option<[f64; 2]>,
    ) -> Result<Self, ViewingError> {
        let mut normalized = NormalizedMatrix::new(matrix, convention)?;
        let shear = normalized.take_shear();
        let volume = normalized.volume(depth_range)?;
        let plain = Self { convention, is_transposed: false, volume, turn: DQuat::IDENTITY };
        if shear == DVec2::ZERO {
            return Ok(plain);
        }
        if volume.slanted_near_plane().is_some() || volume.picture_normal().z < 1.0 {
            return Err(normalized.wrong_element(0, 2));
        }
        let (turn, picture_normal) = along_projectors(shear.to_angle(), shear.length());
        let corners = [volume.near(), volume.far()].map(|distance| volume.corners_at(distance));
        let sheared =
            corners.as_flattened().iter().map(|corner| corner + shear.extend(0.0) * corner.z);
        let distances = sheared.map(|corner| -(turn.inverse() * corner).z);
        let [near, far] = bounds_of(distances);
        Ok(Self {
            turn,
            volume: ViewVolume::oblique(volume.window(), near, far, picture_normal)?,
            ..plain
        })
    }
}

impl ViewVolume {
    /// Recovers the view volume from a projection matrix in `convention`, or from a multiple of it.
    ///
    /// - A far plane that differs from infinity only by an epsilon is taken as infinite.
    /// - With an oblique near plane the matrix does not determine `near`, which is then set to the
    ///   distance at which that plane comes closest.
    /// - The one multiple that is exactly the transpose of another frustum's matrix is rejected as
    ///   being transposed.
    ///
    /// For a matrix with a shear or with no depth, use [`MatrixReading`].
    ///
    /// # Errors
    /// Returns an error if no view volume has this matrix. The error names a convention or a
    /// transposition that would make it valid, if there is one.
    #[doc(alias = "decomposeProjection")]
    pub fn from_matrix(
        clip_from_view: DMat4,
        convention: Convention,
    ) -> Result<Self, ViewingError> {
        Self::factor(clip_from_view, convention)
            .map_err(|error| error.with_hint(clip_from_view, convention))
    }
}

impl ViewingError {
    /// Adds a hint that names the valid reading of `matrix` that is nearest to the convention that
    /// was asked for.
    fn with_hint(mut self, matrix: DMat4, asked: Convention) -> Self {
        if let Self::NotAViewVolume { would_fit, is_transposed, .. } = &mut self {
            let distance = |reading: &MatrixReading| {
                let MatrixReading { convention, is_transposed, .. } = *reading;
                let is_other_depth = convention.depth_range() != asked.depth_range();
                (reading.implausibility(), convention != asked, is_other_depth, is_transposed)
            };
            let nearest = MatrixReading::all(matrix).into_iter().min_by_key(distance);
            let nearest =
                nearest.filter(|reading| reading.convention != asked || reading.is_transposed);
            *would_fit = nearest.map(|reading| reading.convention);
            *is_transposed = nearest.is_some_and(|reading| reading.is_transposed);
        }
        self
    }
}
