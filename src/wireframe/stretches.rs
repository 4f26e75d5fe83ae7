//! Parts of a segment, as fractions of the way along it.

/// Narrows `stretch` to where a quantity that is linear along the segment is positive.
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

/// The covered parts of one segment, in order and apart from each other.
#[derive(Default)]
pub(super) struct Stretches {
    covered: Vec<[f64; 2]>,
    /// Shorter parts and gaps are not worth a line.
    least: f64,
}

impl Stretches {
    pub(super) fn restart(&mut self, least: f64) {
        self.covered.clear();
        self.least = least.min(0.25);
    }

    /// Returns whether anything is still uncovered.
    pub(super) fn cover(&mut self, [from, to]: [f64; 2]) -> bool {
        let first = self.covered.partition_point(|it| it[1] + self.least < from);
        let end = self.covered.partition_point(|it| it[0] - self.least <= to);
        let touched = self.covered[first..end].iter();
        let [from, to] = touched.fold([from, to], |all, it| [all[0].min(it[0]), all[1].max(it[1])]);
        self.covered.splice(first..end, [[from, to]]);
        from >= self.least || to <= 1.0 - self.least
    }

    /// The whole segment in parts, each with whether it is covered.
    pub(super) fn parts(&self) -> impl Iterator<Item = ([f64; 2], bool)> {
        let covered = self.covered.iter().filter(|[from, to]| to - from >= self.least);
        let snapped = covered.flatten().map(|&at| match at {
            _ if at < self.least => 0.0,
            _ if at > 1.0 - self.least => 1.0,
            _ => at,
        });
        let ends = snapped.chain([1.0]).zip([false, true].into_iter().cycle());
        let parts = ends.scan(0.0, |from, (to, is_covered)| {
            Some(([core::mem::replace(from, to), to], is_covered))
        });
        parts.filter(|([from, to], _)| from < to)
    }
}
