//! Merges unordered segments into polylines. Lengths are in pixels.

use super::{
    bvh::{Bounds, Bvh},
    intervals::{Intervals, where_positive},
    line::Line,
    weld::Welder,
};
use bevy::math::{DVec2, dvec3};

/// Lines that stay this close are one line.
const SAME_LINE: f64 = 0.02;

/// Ends this close are joined.
const SAME_POINT: f64 = 0.03;

/// Simplifying a polyline may move it by this much.
const SIMPLIFY_TOLERANCE: f64 = 0.005;

/// Removes overlaps. A visible line wins over a hidden one, and then a longer over a shorter one.
pub(super) fn without_repeats(lines: &[Line]) -> Vec<Line> {
    let mut lines = lines.to_vec();
    let length = |line: &Line| line.start.distance_squared(line.end);
    lines.sort_by(|a, b| a.hidden.cmp(&b.hidden).then(length(b).total_cmp(&length(a))));
    let bounds = |line: &Line| {
        Bounds::around([line.start, line.end, line.end].map(|end| end.extend(0.0)), SAME_LINE)
    };
    let rank = |index: usize| u32::MAX - index as u32;
    let bvh = Bvh::new(lines.iter().enumerate().map(|(index, line)| (bounds(line), rank(index))));

    let (mut kept, mut is_drawn) = (Vec::new(), vec![false; lines.len()]);
    let mut repeated = Intervals::default();
    for (index, line) in lines.iter().enumerate() {
        repeated.restart(SAME_LINE / length(line).sqrt());
        bvh.search(bvh.bounds(index), rank(index), &mut |earlier| {
            let shared = is_drawn[earlier].then(|| shared_interval(line, &lines[earlier]));
            shared.flatten().is_none_or(|interval| repeated.cover(interval))
        });
        for (interval, _) in repeated.parts().filter(|(_, is_repeated)| !is_repeated) {
            let [start, end] = interval.map(|at| line.start.lerp(line.end, at));
            kept.push(Line { start, end, ..*line });
            is_drawn[index] = true;
        }
    }
    kept
}

/// Returns the interval of `line` that lies along `other`. Lines that only cross share none.
fn shared_interval(line: &Line, other: &Line) -> Option<[f64; 2]> {
    let (axis, length) = (other.end - other.start).normalize_and_length();
    let [start, end] = [line.start, line.end].map(|end| end - other.start);
    let interval = where_positive([0.0, 1.0], [start, end].map(|point| axis.dot(point)))?;
    let interval = where_positive(interval, [start, end].map(|point| length - axis.dot(point)))?;
    interval
        .iter()
        .all(|at| axis.perp_dot(start.lerp(end, *at)).abs() < SAME_LINE)
        .then_some(interval)
}

/// Joins lines into polylines. It starts at vertices of odd degree, and goes on as straight as it can
/// at each junction.
pub(super) fn joined<'a>(lines: impl Iterator<Item = &'a Line>) -> Vec<Vec<DVec2>> {
    let (mut welder, mut points) = (Welder::new(dvec3(SAME_POINT, SAME_POINT, 0.0)), Vec::new());
    let mut neighbors: Vec<Vec<usize>> = Vec::new();
    for line in lines {
        let [from, to] = [line.start, line.end].map(|end| {
            let index = welder.weld(end.extend(0.0), points.len() as u32) as usize;
            if index == points.len() {
                points.push(end);
                neighbors.push(Vec::new());
            }
            index
        });
        if from != to && !neighbors[from].contains(&to) {
            neighbors[from].push(to);
            neighbors[to].push(from);
        }
    }

    let mut strokes = Vec::new();
    for needs_odd_degree in [true, false] {
        for first in 0..points.len() {
            while !neighbors[first].is_empty()
                && (neighbors[first].len() % 2 == 1 || !needs_odd_degree)
            {
                let (mut stroke, mut at, mut heading) = (vec![points[first]], first, DVec2::ZERO);
                loop {
                    let turn = |to: &&usize| -heading.dot((points[**to] - points[at]).normalize());
                    let Some(&next) =
                        neighbors[at].iter().min_by(|a, b| turn(a).total_cmp(&turn(b)))
                    else {
                        break;
                    };
                    neighbors[at].retain(|to| *to != next);
                    neighbors[next].retain(|to| *to != at);
                    (heading, at) = (points[next] - points[at], next);
                    stroke.push(points[next]);
                }
                strokes.push(simplify(&stroke));
            }
        }
    }
    strokes
}

/// Removes collinear points with the Ramer–Douglas–Peucker algorithm.
fn simplify(stroke: &[DVec2]) -> Vec<DVec2> {
    let (mut kept, mut pending) = (vec![stroke[0]], vec![stroke]);
    while let Some(part) = pending.pop() {
        let (start, end) = (part[0], part[part.len() - 1]);
        let deviation = |point: &DVec2| {
            let along = (point - start).dot(end - start) / start.distance_squared(end);
            start.lerp(end, along.clamp(0.0, 1.0)).distance(*point)
        };
        if part.len() < 3 || part.iter().all(|point| deviation(point) < SIMPLIFY_TOLERANCE) {
            kept.push(end);
        } else {
            // The farthest point is the corner. In a long part, the middle keeps the work linear.
            let inner = 1..part.len() - 1;
            let farthest =
                || inner.max_by(|a, b| deviation(&part[*a]).total_cmp(&deviation(&part[*b])));
            let split = (part.len() < 256).then(farthest).flatten().unwrap_or(part.len() / 2);
            pending.extend([&part[split..], &part[..=split]]);
        }
    }
    kept
}
