//! Ranges of numbers and axis-aligned bounding boxes, both written as `[min, max]`.

use bevy::math::{DVec2, DVec3, Vec3};

/// A number or a vector that has a component-wise minimum and maximum.
pub(crate) trait MinMax: Copy {
    /// The bounds of no values at all, in which the minimum is greater than the maximum.
    const EMPTY: [Self; 2];

    /// Grows `bounds` so that they contain `value`.
    fn include(bounds: [Self; 2], value: Self) -> [Self; 2];
}

macro_rules! impl_min_max {
    ($type:ty, $least:ident, $greatest:ident) => {
        impl MinMax for $type {
            const EMPTY: [Self; 2] = [Self::$greatest, Self::$least];

            #[inline]
            fn include([min, max]: [Self; 2], value: Self) -> [Self; 2] {
                [min.min(value), max.max(value)]
            }
        }
    };
}

impl_min_max!(u8, MIN, MAX);
impl_min_max!(f32, NEG_INFINITY, INFINITY);
impl_min_max!(f64, NEG_INFINITY, INFINITY);
impl_min_max!(Vec3, NEG_INFINITY, INFINITY);
impl_min_max!(DVec2, NEG_INFINITY, INFINITY);
impl_min_max!(DVec3, NEG_INFINITY, INFINITY);

/// Returns the `[min, max]` of `values`, or [`MinMax::EMPTY`] if there are none.
pub(crate) fn bounds_of<T: MinMax>(values: impl IntoIterator<Item = T>) -> [T; 2] {
    values.into_iter().fold(T::EMPTY, T::include)
}

/// Returns the `[min, max]` of `values`, or `None` if there are none.
pub(crate) fn try_bounds_of<T: MinMax>(values: impl IntoIterator<Item = T>) -> Option<[T; 2]> {
    let mut values = values.into_iter();
    let first = values.next()?;
    Some(values.fold([first; 2], T::include))
}

/// Returns the corners of a box. Bits 0, 1 and 2 of a corner's index select `max` for x, y and z.
pub(crate) fn box_corners(min: DVec3, max: DVec3) -> [DVec3; 8] {
    core::array::from_fn(|index| {
        let pick = |axis: usize| if index >> axis & 1 == 0 { min[axis] } else { max[axis] };
        DVec3::new(pick(0), pick(1), pick(2))
    })
}

/// Returns the twelve edges of a box, as pairs of indices into [`box_corners`].
pub(crate) fn box_edges() -> impl Iterator<Item = [usize; 2]> {
    (0..8)
        .flat_map(|from| [1, 2, 4].map(|axis| [from, from | axis]))
        .filter(|[from, to]| from != to)
}
