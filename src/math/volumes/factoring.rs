use crate::math::{Convention, ProjectionKind, ViewVolume, ViewWindow, ViewingError, check};
use bevy::math::{DMat4, DVec2, DVec3};

/// Given matrices have usually been rounded to `f32`, some more than once.
const TOLERANCE: f64 = 1e-5;

impl ViewVolume {
    /// The volume whose projection matrix in `convention` is `clip_from_view`, or a multiple of it.
    ///
    /// # Errors
    /// No volume gives this matrix: it has skew, shear or a slanted near plane, is transposed, or
    /// belongs to a convention whose depth runs the other way.
    pub fn from_matrix(
        clip_from_view: DMat4,
        convention: Convention,
    ) -> Result<Self, ViewingError> {
        for cell in clip_from_view.to_cols_array() {
            check::finite("matrix", cell)?;
        }
        let last_row = clip_from_view.row(3);
        let (kind, scale) = if last_row.z.abs() > last_row.w.abs() {
            (ProjectionKind::Perspective, -last_row.z)
        } else {
            (ProjectionKind::Parallel, last_row.w)
        };
        let wrong_cell = |row: usize, column: usize| ViewingError::NotAViewVolume {
            row: row + 1,
            column: column + 1,
            value: check::as_typed(clip_from_view.row(row)[column]),
        };
        if scale == 0.0 {
            return Err(wrong_cell(3, 3));
        }
        let matrix = clip_from_view / scale;
        if let Some((row, column)) = stray_cell(matrix, kind) {
            return Err(wrong_cell(row, column));
        }
        match kind {
            ProjectionKind::Perspective => frustum_of(matrix, convention),
            ProjectionKind::Parallel => {
                let normal = picture_normal_of(matrix).ok_or_else(|| wrong_cell(0, 1))?;
                box_of(matrix, normal, convention)
            }
        }
        .map_err(|error| match error.input() {
            "near" | "far" => wrong_cell(2, 2),
            "left" | "right" => wrong_cell(0, 0),
            "bottom" | "top" => wrong_cell(1, 1),
            _ => error,
        })
    }
}

/// The first cell that is not zero though it is in every matrix of this kind.
fn stray_cell(matrix: DMat4, kind: ProjectionKind) -> Option<(usize, usize)> {
    let zeros: [&[usize]; 4] = match kind {
        ProjectionKind::Perspective => [&[1, 3], &[0, 3], &[0, 1], &[0, 1, 3]],
        ProjectionKind::Parallel => [&[2], &[2], &[0, 1], &[0, 1, 2]],
    };
    (0..4).find_map(|row| {
        let cells = matrix.row(row).abs();
        let size = match (kind, row) {
            // An offset of the window or of depth would drown the scale beside it.
            (ProjectionKind::Parallel, 0..3) => cells.truncate().max_element(),
            _ => cells.max_element(),
        };
        let stray = zeros[row].iter().find(|&&column| cells[column] > TOLERANCE * size);
        stray.map(|&column| (row, column))
    })
}

/// `matrix` has the last row (0, 0, −1, 0), so that depth is b/distance − a.
fn frustum_of(matrix: DMat4, convention: Convention) -> Result<ViewVolume, ViewingError> {
    let (a, b) = (matrix.z_axis.z, matrix.w_axis.z);
    let [near, far] = convention.depth_range().map(|depth| {
        let is_at_infinity = (depth + a).abs() <= 1e-14 + f64::from(f32::EPSILON) * depth.abs();
        if is_at_infinity { f64::INFINITY } else { b / (depth + a) }
    });
    let half_size = near / DVec2::new(matrix.x_axis.x, matrix.y_axis.y);
    let center = half_size * matrix.z_axis.truncate().truncate();
    ViewVolume::frustum(ViewWindow::around(center, 2.0 * half_size), near, far)
}

/// `matrix` has the last row (0, 0, 0, 1), so that depth is b − a · distance.
fn box_of(
    matrix: DMat4,
    normal: DVec3,
    convention: Convention,
) -> Result<ViewVolume, ViewingError> {
    let (a, b) = (matrix.z_axis.z, matrix.w_axis.z);
    let [near, far] = convention.depth_range().map(|depth| (b - depth) / a);
    let stretch = super::oblique::stretch(normal, normal.z.recip());
    let half_size =
        DVec2::new(stretch.x_axis.x / matrix.x_axis.x, stretch.y_axis.y / matrix.y_axis.y);
    let center = -half_size * matrix.w_axis.truncate().truncate();
    ViewVolume::oblique(ViewWindow::around(center, 2.0 * half_size), near, far, normal)
}

/// The stretch is [xp x; x xq] with eigenvalues 1 and 1/m_z, and M_orth scales its rows, so the
/// ratios p and q survive in the product. The eigenvalue 1 gives (xp − 1)(xq − 1) = x².
fn picture_normal_of(matrix: DMat4) -> Option<DVec3> {
    let (p, q) = (matrix.x_axis.x / matrix.y_axis.x, matrix.y_axis.y / matrix.x_axis.y);
    let is_diagonal = |ratio: f64| ratio.is_nan() || ratio.abs() > 1e12;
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
