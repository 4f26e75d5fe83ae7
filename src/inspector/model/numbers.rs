//! Numbers as text that keeps its width and never reads -0.

use bevy::math::{DMat4, DVec3, DVec4};

/// The rounding noise of an `f32` pose, relative to the largest number in a row.
pub(in crate::inspector) const F32_NOISE: f64 = 5e-7;

/// Up to four decimals, with no padding, for running text.
pub(in crate::inspector) fn short(value: f64) -> String {
    match value.abs() {
        size if size < 1e-7 => "0".into(),
        size if !(1e-3..1e6).contains(&size) => format!("{value:.2e}").replace(".00e", "e"),
        _ => format!("{value:.4}").trim_end_matches('0').trim_end_matches('.').into(),
    }
}

/// The same numbers, with those that are only rounding noise set to zero.
pub(in crate::inspector) fn denoised<const N: usize>(row: [f64; N]) -> [f64; N] {
    let largest = row
        .into_iter()
        .filter(|value| value.is_finite())
        .fold(0.0, |most, value| value.abs().max(most));
    row.map(|value| if value.abs() <= F32_NOISE * largest { 0.0 } else { value })
}

/// Sets cells under `noise` times their row's scale to zero. The last column sums coordinates as
/// large as `reach`, so its noise is that much larger.
pub(in crate::inspector) fn denoised_matrix(matrix: DMat4, noise: f64, reach: f64) -> DMat4 {
    let [x, y, z, w] = [0, 1, 2, 3].map(|index| {
        let row = matrix.row(index);
        let least = noise * row.truncate().length() * DVec3::ONE.extend(reach);
        DVec4::select(row.abs().cmplt(least), DVec4::ZERO, row)
    });
    DMat4::from_cols(x, y, z, w).transpose()
}

/// How many decimals, up to `most`, let all of `column` fit in `width` characters.
pub(in crate::inspector) fn decimals_for(
    column: impl Iterator<Item = f64>,
    width: usize,
    most: usize,
) -> usize {
    let largest = column.map(f64::abs).filter(|size| *size < 1e6).fold(1.0, f64::max);
    let digits = (largest + 0.5).log10() as usize + 1;
    width.saturating_sub(digits + 2).min(most)
}

/// Exactly `width` characters, with the units digit in the same place for the same `decimals`.
pub(in crate::inspector) fn aligned(value: f64, width: usize, decimals: usize) -> String {
    if value == 0.0 {
        let after = if decimals == 0 { 0 } else { decimals + 1 };
        return format!("{:>width$}", format!("0{:after$}", ""));
    }
    let fixed = format!("{value:>width$.decimals$}");
    if fixed.len() == width && (!value.is_finite() || fixed.contains(|c| matches!(c, '1'..='9'))) {
        return fixed;
    }
    let scientific = format!("{value:>width$.1e}");
    if scientific.len() == width { scientific } else { format!("{value:>width$.0e}") }
}
