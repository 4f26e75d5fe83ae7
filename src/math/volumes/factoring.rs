//! From a projection matrix back to its volume.

use crate::math::{Convention, ProjectionKind, ViewVolume, ViewWindow, ViewingError, check};
use bevy::math::{DMat4, DVec2, DVec3, DVec4};

/// Given matrices have been printed to five digits, or multiplied out and back in `f32`.
const TOLERANCE: f64 = 1e-4;

impl ViewVolume {
    /// The volume whose projection matrix in `convention` is `clip_from_view`, or a multiple of it.
    ///
    /// The one multiple that is exactly another frustum's matrix transposed is refused as that.
    /// A far plane that only an epsilon keeps from infinity is none. A slanted near plane leaves
    /// `near` open, which is then put where that plane comes closest.
    ///
    /// # Errors
    /// No volume gives this matrix. The error names a convention or a transposition that would fit.
    /// For a shear, or a matrix with no depth, use [`MatrixReading`](crate::math::MatrixReading).
    pub fn from_matrix(
        clip_from_view: DMat4,
        convention: Convention,
    ) -> Result<Self, ViewingError> {
        Self::factor(clip_from_view, convention)
            .map_err(|it| it.with_hint(clip_from_view, convention))
    }

    pub(crate) fn factor(
        clip_from_view: DMat4,
        convention: Convention,
    ) -> Result<Self, ViewingError> {
        Normalized::new(clip_from_view, convention)?.volume(None)
    }
}

/// A matrix in our view space with y up, whose last row is (0, 0, −1, 0) or (0, 0, 0, 1).
pub(super) struct Normalized {
    given: DMat4,
    matrix: DMat4,
    kind: ProjectionKind,
    convention: Convention,
    /// Whether w has the sign that the convention gives it.
    pub(super) has_usual_sign: bool,
}

impl Normalized {
    pub(super) fn new(given: DMat4, convention: Convention) -> Result<Self, ViewingError> {
        for cell in given.to_cols_array() {
            check::finite("matrix", cell)?;
        }
        let matrix = DMat4::from_scale(DVec3::ONE.with_y(convention.top()))
            * given
            * DMat4::from_scale(convention.view_signs());
        let last_row = matrix.row(3);
        let (kind, scale) = if last_row.z.abs() > last_row.w.abs() {
            (ProjectionKind::Perspective, -last_row.z)
        } else {
            (ProjectionKind::Parallel, last_row.w)
        };
        let usual = if convention == Convention::Lecture { kind.sign_of_w() } else { 1.0 };
        let normal = Self {
            given,
            matrix: matrix / scale,
            kind,
            convention,
            has_usual_sign: scale * usual > 0.0,
        };
        if scale == 0.0 { Err(normal.wrong_cell(3, 3)) } else { Ok(normal) }
    }

    pub(super) fn wrong_cell(&self, row: usize, column: usize) -> ViewingError {
        let value = check::as_typed(self.given.row(row)[column]);
        ViewingError::NotAViewVolume {
            row: row + 1,
            column: column + 1,
            value,
            would_fit: None,
            is_transposed: false,
        }
    }

    fn is_noise(&self, row: usize, column: usize) -> bool {
        let cells = self.matrix.row(row).abs();
        let size = match (self.kind, row, column) {
            // An offset of the window or of depth would drown the scale beside it.
            (ProjectionKind::Parallel, 0..3, _) => cells.truncate().max_element(),
            // Taking a view matrix out again leaves a residue as large as the eye is far away.
            (ProjectionKind::Perspective, _, 3) => 10.0 * cells.max_element(),
            // A slight slant of a close near plane is a small number.
            (ProjectionKind::Perspective, 2, _) => 0.1 * cells.max_element(),
            _ => cells.max_element(),
        };
        cells[column] <= TOLERANCE * size
    }

    /// How far the projectors of a parallel matrix run in x and y for each unit of z.
    pub(super) fn take_shear(&mut self) -> DVec2 {
        let DMat4 { x_axis, y_axis, z_axis, .. } = self.matrix;
        let shear = -DVec2::new(z_axis.x / x_axis.x, z_axis.y / y_axis.y);
        if self.kind == ProjectionKind::Perspective
            || !shear.is_finite()
            || self.is_noise(0, 2) && self.is_noise(1, 2)
        {
            return DVec2::ZERO;
        }
        (self.matrix.z_axis.x, self.matrix.z_axis.y) = (0.0, 0.0);
        shear
    }

    /// `depths` are a near and a far to take in place of the third row.
    pub(super) fn volume(&self, depths: Option<[f64; 2]>) -> Result<ViewVolume, ViewingError> {
        let zeros: &[(usize, usize)] = match self.kind {
            ProjectionKind::Perspective => {
                &[(0, 1), (0, 3), (1, 0), (1, 3), (3, 0), (3, 1), (3, 3)]
            }
            ProjectionKind::Parallel => &[(0, 2), (1, 2), (3, 0), (3, 1), (3, 2)],
        };
        if let Some(&(row, column)) = zeros.iter().find(|it| !self.is_noise(it.0, it.1)) {
            return Err(self.wrong_cell(row, column));
        }
        // Transposed, a frustum's matrix is a multiple of another's. No tool writes that multiple.
        let [own, across] =
            [self.given.z_axis.w, self.given.w_axis.z].map(|it| (it.abs() - 1.0).abs());
        let is_transposed = self.kind == ProjectionKind::Perspective && own > 1e-3 && across == 0.0;
        let fits = |other: Self| other.has_usual_sign && other.volume(None).is_ok();
        if is_transposed && Self::new(self.given.transpose(), self.convention).is_ok_and(fits) {
            return Err(self.wrong_cell(2, 3));
        }
        let blame = |error: ViewingError| match error.input() {
            "near" | "far" | "normal" | "point" if depths.is_some() => error,
            // It looks the other way along z.
            "near" | "far" if !self.has_usual_sign && self.kind == ProjectionKind::Perspective => {
                self.wrong_cell(3, 2)
            }
            "near" | "far" => self.wrong_cell(2, 2),
            "normal" | "point" => self.wrong_cell(2, usize::from(self.is_noise(2, 0))),
            "left" | "right" => self.wrong_cell(0, 0),
            "bottom" | "top" => self.wrong_cell(1, 1),
            _ => error,
        };
        match depths {
            Some(depths) => self.between(depths),
            None if self.is_noise(2, 0) && self.is_noise(2, 1) => self.between(self.depths()),
            None => self.slanted(),
        }
        .map_err(blame)
    }

    fn between(&self, [near, far]: [f64; 2]) -> Result<ViewVolume, ViewingError> {
        let matrix = self.matrix;
        let scale = DVec2::new(matrix.x_axis.x, matrix.y_axis.y);
        if self.kind == ProjectionKind::Perspective {
            let center = near / scale * matrix.z_axis.truncate().truncate();
            return ViewVolume::frustum(ViewWindow::around(center, 2.0 * near / scale), near, far);
        }
        let normal = picture_normal_of(matrix).ok_or_else(|| self.wrong_cell(0, 1))?;
        let stretch = super::oblique::stretch(normal, normal.z.recip());
        let half_size = DVec2::new(stretch.x_axis.x, stretch.y_axis.y) / scale;
        let center = -half_size * matrix.w_axis.truncate().truncate();
        ViewVolume::oblique(ViewWindow::around(center, 2.0 * half_size), near, far, normal)
    }

    /// Depth is b/distance − a under perspective, and else b − a · distance.
    fn depths(&self) -> [f64; 2] {
        let (a, b, [near, far]) =
            (self.matrix.z_axis.z, self.matrix.w_axis.z, self.convention.depth_range());
        if self.kind == ProjectionKind::Parallel {
            return [near, far].map(|depth| (b - depth) / a);
        }
        // How far depth falls short of the far plane's at infinity, which rounding may overshoot.
        let short = (far + a) * (far - near).signum();
        let is_infinite =
            (-1e-14 - f64::from(f32::EPSILON) * far.abs()..TOLERANCE).contains(&short);
        [b / (near + a), if is_infinite { f64::INFINITY } else { b / (far + a) }]
    }

    /// The tilted far plane touches the true one at a corner, and lies beyond it elsewhere.
    fn slanted(&self) -> Result<ViewVolume, ViewingError> {
        let [near, far] = self.convention.depth_range();
        let w = if self.kind == ProjectionKind::Perspective { DVec4::NEG_Z } else { DVec4::W };
        let [near_plane, far_plane] =
            [near, far].map(|it| (self.matrix.row(2) - it * w) * (far - near));
        let sides = self.between([1.0, 2.0])?;
        let [starts, ends] = [0.0, 1.0].map(|distance| sides.corners_at(distance));
        let first_meeting = |plane: DVec4| {
            let distances = starts.iter().zip(ends).map(|(start, end)| {
                -plane.dot(start.extend(1.0)) / plane.truncate().dot(end - start)
            });
            let is_ahead = |it: &f64| self.kind == ProjectionKind::Parallel || *it > 0.0;
            distances.filter(is_ahead).fold(f64::INFINITY, f64::min)
        };
        let (near, far) = (first_meeting(near_plane), first_meeting(far_plane));
        // So far out, the corner is at infinity but for rounding.
        let far = if far > 1e6 * near && self.kind == ProjectionKind::Perspective {
            f64::INFINITY
        } else {
            far
        };
        self.between([near, far])?.with_slanted_near_plane(near_plane)
    }
}

/// The stretch is [xp x; x xq] with eigenvalues 1 and 1/m_z, and M_orth scales its rows, so the
/// ratios p and q survive in the product. The eigenvalue 1 gives (xp − 1)(xq − 1) = x².
fn picture_normal_of(matrix: DMat4) -> Option<DVec3> {
    let (p, q) = (matrix.x_axis.x / matrix.y_axis.x, matrix.y_axis.y / matrix.x_axis.y);
    // Next to no lean and a steep one along an axis give the same matrix, so noise must count as none.
    let is_diagonal = |ratio: f64| ratio.is_nan() || ratio.abs() > 1.0 / TOLERANCE;
    if is_diagonal(p) && is_diagonal(q) {
        return Some(DVec3::Z);
    }
    let root = ((p - q).powi(2) + 4.0).sqrt().copysign(p);
    let x = (p + q + root) / (2.0 * (p * q - 1.0));
    let factor = x * (p + q) - 1.0;
    let lean = DVec2::new(x * p - 1.0, x) + DVec2::new(x, x * q - 1.0) * x.signum();
    (p * q > 1.0 && factor >= 1.0 && factor.is_finite()).then(|| {
        let z = factor.recip();
        (lean.normalize_or_zero() * (1.0 - z * z).sqrt()).extend(z)
    })
}
