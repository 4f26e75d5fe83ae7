//! Helpers for glam's matrices.

use bevy::math::DMat4;

/// Builds a matrix from its rows, as a textbook writes it. glam stores columns.
pub(crate) fn from_rows(rows: [[f64; 4]; 4]) -> DMat4 {
    DMat4::from_cols_array_2d(&rows).transpose()
}
