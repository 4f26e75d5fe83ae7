//! From a heap of segments to the strokes of a pen. Lengths are in pixels.

use super::{
    Line,
    stretches::{Stretches, where_positive},
    tree::{Bounds, Tree},
    weld::Welder,
};
use bevy::math::{DVec2, dvec3};

/// Lines that stay this close are one line.
const SAME_LINE: f64 = 0.02;

/// Ends this close are joined.
const SAME_POINT: f64 = 0.03;

/// Leaving out a stroke's point may move it by this much.
const STRAIGHT: f64 = 0.005;

/// Each place is kept by a visible line before a hidden one, and by the longest.
pub(super) fn without_repeats(lines: &[Line]) -> Vec<Line> {
    let mut lines = lines.to_vec();
    let length = |line: &Line| line.start.distance_squared(line.end);
    lines.sort_by(|a, b| a.hidden.cmp(&b.hidden).then(length(b).total_cmp(&length(a))));
    let bounds =
        |it: &Line| Bounds::around([it.start, it.end, it.end].map(|it| it.extend(0.0)), SAME_LINE);
    let rank = |index: usize| u32::MAX - index as u32;
    let tree = Tree::new(lines.iter().enumerate().map(|(index, line)| (bounds(line), rank(index))));

    let (mut kept, mut is_drawn) = (Vec::new(), vec![false; lines.len()]);
    let mut repeated = Stretches::default();
    for (index, line) in lines.iter().enumerate() {
        repeated.restart(SAME_LINE / length(line).sqrt());
        tree.search(tree.bounds(index), rank(index), &mut |earlier| {
            let shared = is_drawn[earlier].then(|| shared_stretch(line, &lines[earlier]));
            shared.flatten().is_none_or(|stretch| repeated.cover(stretch))
        });
        for (stretch, _) in repeated.parts().filter(|(_, is_repeated)| !is_repeated) {
            let [start, end] = stretch.map(|at| line.start.lerp(line.end, at));
            kept.push(Line { start, end, ..*line });
            is_drawn[index] = true;
        }
    }
    kept
}

/// The stretch of `line` that lies along `other`. Lines that only cross share none.
fn shared_stretch(line: &Line, other: &Line) -> Option<[f64; 2]> {
    let (axis, length) = (other.end - other.start).normalize_and_length();
    let [start, end] = [line.start, line.end].map(|end| end - other.start);
    let stretch = where_positive([0.0, 1.0], [start, end].map(|it| axis.dot(it)))?;
    let stretch = where_positive(stretch, [start, end].map(|it| length - axis.dot(it)))?;
    stretch
        .iter()
        .all(|at| axis.perp_dot(start.lerp(end, *at)).abs() < SAME_LINE)
        .then_some(stretch)
}

/// Walks from the loose ends first, and takes the straightest way at each fork.
pub(super) fn joined<'a>(lines: impl Iterator<Item = &'a Line>) -> Vec<Vec<DVec2>> {
    let (mut welder, mut points) = (Welder::new(dvec3(SAME_POINT, SAME_POINT, 0.0)), Vec::new());
    let mut ways: Vec<Vec<usize>> = Vec::new();
    for line in lines {
        let [from, to] = [line.start, line.end].map(|end| {
            let name = welder.weld(end.extend(0.0), points.len() as u32) as usize;
            if name == points.len() {
                points.push(end);
                ways.push(Vec::new());
            }
            name
        });
        if from != to && !ways[from].contains(&to) {
            ways[from].push(to);
            ways[to].push(from);
        }
    }

    let mut strokes = Vec::new();
    for wants_loose_end in [true, false] {
        for first in 0..points.len() {
            while !ways[first].is_empty() && (ways[first].len() % 2 == 1 || !wants_loose_end) {
                let (mut stroke, mut at, mut heading) = (vec![points[first]], first, DVec2::ZERO);
                loop {
                    let turn = |to: &&usize| -heading.dot((points[**to] - points[at]).normalize());
                    let Some(&next) = ways[at].iter().min_by(|a, b| turn(a).total_cmp(&turn(b)))
                    else {
                        break;
                    };
                    ways[at].retain(|to| *to != next);
                    ways[next].retain(|to| *to != at);
                    (heading, at) = (points[next] - points[at], next);
                    stroke.push(points[next]);
                }
                strokes.push(straightened(&stroke));
            }
        }
    }
    strokes
}

/// Leaves out the points that lie on the way between their neighbours, by halving.
fn straightened(stroke: &[DVec2]) -> Vec<DVec2> {
    let (mut kept, mut pending) = (vec![stroke[0]], vec![stroke]);
    while let Some(part) = pending.pop() {
        let (start, end) = (part[0], part[part.len() - 1]);
        let miss = |point: &DVec2| {
            let along = (point - start).dot(end - start) / start.distance_squared(end);
            start.lerp(end, along.clamp(0.0, 1.0)).distance(*point)
        };
        if part.len() < 3 || part.iter().all(|point| miss(point) < STRAIGHT) {
            kept.push(end);
        } else {
            // The farthest point is the corner. In a long part, the middle keeps the work linear.
            let inner = 1..part.len() - 1;
            let farthest = || inner.max_by(|a, b| miss(&part[*a]).total_cmp(&miss(&part[*b])));
            let split = (part.len() < 256).then(farthest).flatten().unwrap_or(part.len() / 2);
            pending.extend([&part[split..], &part[..=split]]);
        }
    }
    kept
}
