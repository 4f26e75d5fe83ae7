//! Recovering a view volume from its projection matrix.

use crate::math::{Convention, ProjectionKind, ViewVolume, ViewWindow, ViewingError, check};
use bevy::math::{DMat4, DVec2, DVec3, DVec4};

/// A matrix may have been printed to five digits, or multiplied by a view matrix and its inverse in
/// `f32`.
const TOLERANCE: f64 = 1e-4;

impl ViewVolume {
    /// Does the work of [`ViewVolume::from_matrix`], without searching for a hint on failure.
    pub(crate) fn factor(
        clip_from_view: DMat4,
        convention: Convention,
    ) -> Result<Self, ViewingError> {
        NormalizedMatrix::new(clip_from_view, convention)?.volume(None)
    }
}

/// A projection matrix that has been converted to Bevy's view space with y up, and scaled so that
/// its last row is (0, 0, −1, 0) or (0, 0, 0, 1).
pub(super) struct NormalizedMatrix {
    given: DMat4,
    matrix: DMat4,
    kind: ProjectionKind,
    convention: Convention,
    /// Whether w has the sign that the convention gives it.
    pub(super) has_usual_sign: bool,
}

impl NormalizedMatrix {
    pub(super) fn new(given: DMat4, convention: Convention) -> Result<Self, ViewingError> {
        check::matrix(given)?;
        let matrix = DMat4::from_scale(DVec3::ONE.with_y(convention.top()))
            * given
            * DMat4::from_scale(convention.view_signs());
        let last_row = matrix.row(3);
        let (kind, scale) = if last_row.z.abs() > last_row.w.abs() {
            (ProjectionKind::Perspective, -last_row.z)
        } else {
            (ProjectionKind::Parallel, last_row.w)
        };
        let usual_sign = if convention == Convention::Lecture { kind.sign_of_w() } else { 1.0 };
        let normalized = Self {
            given,
            matrix: matrix / scale,
            kind,
            convention,
            has_usual_sign: scale * usual_sign > 0.0,
        };
        if scale == 0.0 { Err(normalized.wrong_element(3, 3)) } else { Ok(normalized) }
    }

    pub(super) fn wrong_element(&self, row: usize, column: usize) -> ViewingError {
        let value = check::as_typed(self.given.row(row)[column]);
        ViewingError::NotAViewVolume {
            row: row + 1,
            column: column + 1,
            value,
            would_fit: None,
            is_transposed: false,
        }
    }

    /// Returns whether an element is small enough, relative to its row, to be rounding error.
    fn is_negligible(&self, row: usize, column: usize) -> bool {
        let magnitudes = self.matrix.row(row).abs();
        let size = match (self.kind, row, column) {
            // The translation is left out, because it may be far greater than the scale.
            (ProjectionKind::Parallel, 0..3, _) => magnitudes.truncate().max_element(),
            // Removing a view matrix leaves an error that grows with the eye's distance.
            (ProjectionKind::Perspective, _, 3) => 10.0 * magnitudes.max_element(),
            // A slightly oblique near plane close to the eye gives small but real values.
            (ProjectionKind::Perspective, 2, _) => 0.1 * magnitudes.max_element(),
            _ => magnitudes.max_element(),
        };
        magnitudes[column] <= TOLERANCE * size
    }

    /// Removes the shear from a parallel projection, and returns how far its projection lines run
    /// in x and y for each unit of z.
    pub(super) fn take_shear(&mut self) -> DVec2 {
        let DMat4 { x_axis, y_axis, z_axis, .. } = self.matrix;
        let shear = -DVec2::new(z_axis.x / x_axis.x, z_axis.y / y_axis.y);
        if self.kind == ProjectionKind::Perspective
            || !shear.is_finite()
            || self.is_negligible(0, 2) && self.is_negligible(1, 2)
        {
            return DVec2::ZERO;
        }
        (self.matrix.z_axis.x, self.matrix.z_axis.y) = (0.0, 0.0);
        shear
    }

    /// Returns the view volume. If `depth_range` is given, it replaces the matrix's third row.
    pub(super) fn volume(&self, depth_range: Option<[f64; 2]>) -> Result<ViewVolume, ViewingError> {
        let zeros: &[(usize, usize)] = match self.kind {
            ProjectionKind::Perspective => {
                &[(0, 1), (0, 3), (1, 0), (1, 3), (3, 0), (3, 1), (3, 3)]
            }
            ProjectionKind::Parallel => &[(0, 2), (1, 2), (3, 0), (3, 1), (3, 2)],
        };
        if let Some(&(row, column)) =
            zeros.iter().find(|(row, column)| !self.is_negligible(*row, *column))
        {
            return Err(self.wrong_element(row, column));
        }
        // The transpose of a frustum's matrix is a multiple of another frustum's. No tool writes
        // that multiple, so it is reported as transposed.
        let [w_error, transposed_w_error] =
            [self.given.z_axis.w, self.given.w_axis.z].map(|value| (value.abs() - 1.0).abs());
        let is_transposed =
            self.kind == ProjectionKind::Perspective && w_error > 1e-3 && transposed_w_error == 0.0;
        let fits = |other: Self| other.has_usual_sign && other.volume(None).is_ok();
        if is_transposed && Self::new(self.given.transpose(), self.convention).is_ok_and(fits) {
            return Err(self.wrong_element(2, 3));
        }
        let locate_error = |error: ViewingError| match error.input() {
            "near" | "far" | "normal" | "point" if depth_range.is_some() => error,
            // The matrix is for a camera that looks the other way along z.
            "near" | "far" if !self.has_usual_sign && self.kind == ProjectionKind::Perspective => {
                self.wrong_element(3, 2)
            }
            "near" | "far" => self.wrong_element(2, 2),
            "normal" | "point" => self.wrong_element(2, usize::from(self.is_negligible(2, 0))),
            "left" | "right" => self.wrong_element(0, 0),
            "bottom" | "top" => self.wrong_element(1, 1),
            _ => error,
        };
        match depth_range {
            Some(depth_range) => self.volume_between(depth_range),
            None if self.is_negligible(2, 0) && self.is_negligible(2, 1) => {
                self.volume_between(self.near_and_far())
            }
            None => self.volume_with_oblique_near_plane(),
        }
        .map_err(locate_error)
    }

    fn volume_between(&self, [near, far]: [f64; 2]) -> Result<ViewVolume, ViewingError> {
        let matrix = self.matrix;
        let scale = DVec2::new(matrix.x_axis.x, matrix.y_axis.y);
        if self.kind == ProjectionKind::Perspective {
            let center = near / scale * matrix.z_axis.truncate().truncate();
            return ViewVolume::frustum(ViewWindow::around(center, 2.0 * near / scale), near, far);
        }
        let normal = image_plane_normal(matrix).ok_or_else(|| self.wrong_element(0, 1))?;
        let stretch = super::oblique::stretch(normal, normal.z.recip());
        let half_size = DVec2::new(stretch.x_axis.x, stretch.y_axis.y) / scale;
        let center = -half_size * matrix.w_axis.truncate().truncate();
        ViewVolume::oblique(ViewWindow::around(center, 2.0 * half_size), near, far, normal)
    }

    /// Solves for near and far. Depth is b/distance − a for a perspective projection, and b − a ·
    /// distance for a parallel one.
    fn near_and_far(&self) -> [f64; 2] {
        let (a, b, [near, far]) =
            (self.matrix.z_axis.z, self.matrix.w_axis.z, self.convention.depth_range());
        if self.kind == ProjectionKind::Parallel {
            return [near, far].map(|depth| (b - depth) / a);
        }
        // The gap between the depth at infinity and the far plane's. Rounding may make it negative.
        let gap = (far + a) * (far - near).signum();
        let is_infinite = (-1e-14 - f64::from(f32::EPSILON) * far.abs()..TOLERANCE).contains(&gap);
        [b / (near + a), if is_infinite { f64::INFINITY } else { b / (far + a) }]
    }

    /// Undoes Lengyel's method, in which the tilted far plane touches the true one at a corner and
    /// lies beyond it elsewhere.
    fn volume_with_oblique_near_plane(&self) -> Result<ViewVolume, ViewingError> {
        let [near, far] = self.convention.depth_range();
        let w = if self.kind == ProjectionKind::Perspective { DVec4::NEG_Z } else { DVec4::W };
        let [near_plane, far_plane] =
            [near, far].map(|depth| (self.matrix.row(2) - depth * w) * (far - near));
        let sides = self.volume_between([1.0, 2.0])?;
        let [starts, ends] = [0.0, 1.0].map(|distance| sides.corners_at(distance));
        let nearest_intersection = |plane: DVec4| {
            let distances = starts.iter().zip(ends).map(|(start, end)| {
                -plane.dot(start.extend(1.0)) / plane.truncate().dot(end - start)
            });
            let is_ahead =
                |distance: &f64| self.kind == ProjectionKind::Parallel || *distance > 0.0;
            distances.filter(is_ahead).fold(f64::INFINITY, f64::min)
        };
        let (near, far) = (nearest_intersection(near_plane), nearest_intersection(far_plane));
        // A corner that is this far away differs from infinity only by rounding.
        let far = if far > 1e6 * near && self.kind == ProjectionKind::Perspective {
            f64::INFINITY
        } else {
            far
        };
        self.volume_between([near, far])?.with_slanted_near_plane(near_plane)
    }
}

/// Recovers the normal m of the image plane from the matrix of a parallel projection.
///
/// The stretch is [xp x; x xq], with eigenvalues 1 and 1/m_z. M_orth only scales its rows, so the
/// ratios p and q survive in the product. The eigenvalue 1 gives (xp − 1)(xq − 1) = x².
fn image_plane_normal(matrix: DMat4) -> Option<DVec3> {
    let (p, q) = (matrix.x_axis.x / matrix.y_axis.x, matrix.y_axis.y / matrix.x_axis.y);
    // A tiny tilt and a steep one along an axis give the same matrix, so noise counts as no tilt.
    let is_diagonal = |ratio: f64| ratio.is_nan() || ratio.abs() > 1.0 / TOLERANCE;
    if is_diagonal(p) && is_diagonal(q) {
        return Some(DVec3::Z);
    }
    let root = ((p - q).powi(2) + 4.0).sqrt().copysign(p);
    let x = (p + q + root) / (2.0 * (p * q - 1.0));
    let factor = x * (p + q) - 1.0;
    let tilt = DVec2::new(x * p - 1.0, x) + DVec2::new(x, x * q - 1.0) * x.signum();
    (p * q > 1.0 && factor >= 1.0 && factor.is_finite()).then(|| {
        let z = factor.recip();
        (tilt.normalize_or_zero() * (1.0 - z * z).sqrt()).extend(z)
    })
}
