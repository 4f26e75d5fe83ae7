//! Intervals of a segment's parameter, which runs from 0 at its start to 1 at its end.

use crate::math::bounds_of;

/// Narrows `interval` to where a quantity that is linear along the segment is positive.
pub(super) fn where_positive(
    [from, to]: [f64; 2],
    [at_start, at_end]: [f64; 2],
) -> Option<[f64; 2]> {
    let crossing = at_start / (at_start - at_end);
    let [from, to] = match (at_start > 0.0, at_end > 0.0) {
        (false, false) => return None,
        (false, true) => [from.max(crossing), to],
        (true, false) => [from, to.min(crossing)],
        (true, true) => [from, to],
    };
    (from < to).then_some([from, to])
}

/// The covered parts of one segment, sorted and disjoint.
#[derive(Default)]
pub(super) struct Intervals {
    covered: Vec<[f64; 2]>,
    /// Shorter intervals and gaps are dropped.
    min_length: f64,
}

impl Intervals {
    pub(super) fn restart(&mut self, min_length: f64) {
        self.covered.clear();
        self.min_length = min_length.min(0.25);
    }

    /// Adds an interval, and returns whether any part of the segment is still uncovered.
    pub(super) fn cover(&mut self, [from, to]: [f64; 2]) -> bool {
        let first = self.covered.partition_point(|[_, end]| end + self.min_length < from);
        let end = self.covered.partition_point(|[start, _]| start - self.min_length <= to);
        let touched = self.covered[first..end].as_flattened().iter().copied();
        let [from, to] = bounds_of(touched.chain([from, to]));
        self.covered.splice(first..end, [[from, to]]);
        from >= self.min_length || to <= 1.0 - self.min_length
    }

    /// Splits the whole segment into intervals, each with whether it is covered.
    pub(super) fn parts(&self) -> impl Iterator<Item = ([f64; 2], bool)> {
        let covered = self.covered.iter().filter(|[from, to]| to - from >= self.min_length);
        let snapped = covered.flatten().map(|&at| match at {
            _ if at < self.min_length => 0.0,
            _ if at > 1.0 - self.min_length => 1.0,
            _ => at,
        });
        let ends = snapped.chain([1.0]).zip([false, true].into_iter().cycle());
        let parts = ends.scan(0.0, |from, (to, is_covered)| {
            Some(([core::mem::replace(from, to), to], is_covered))
        });
        parts.filter(|([from, to], _)| from < to)
    }
}
