//! Exact hidden-line removal. Points here are a pixel and Bevy's depth, in which nearer is greater
//! and which is linear across the picture.

use crate::math::ClipPlane;
use bevy::math::{DVec2, DVec3, DVec4};
use rstar::{AABB, RTree, RTreeObject, SelectionFunction};

/// Triangles reach this many pixels past their edges, so that no line shows between two of them.
const OVERLAP: f64 = 1e-6;

/// Anticlockwise in the picture.
pub(super) struct Occluder([DVec3; 3]);

impl RTreeObject for Occluder {
    type Envelope = AABB<[f64; 2]>;

    fn envelope(&self) -> Self::Envelope {
        let [a, b, c] = self.0.map(DVec3::truncate);
        AABB::from_corners((a.min(b).min(c) - OVERLAP).into(), (a.max(b).max(c) + OVERLAP).into())
    }
}

impl Occluder {
    /// Adds what is left of a clip-space triangle after clipping.
    pub(super) fn push_clipped(
        triangle: [DVec4; 3],
        to_picture: impl Fn(DVec4) -> DVec3,
        all: &mut Vec<Self>,
    ) {
        let mut push = |corners: [DVec4; 3]| {
            let [a, b, c] = corners.map(&to_picture);
            let area = (b - a).truncate().perp_dot((c - a).truncate());
            // A triangle seen edge-on hides nothing, and has no usable depth.
            if area.abs() > 1e-9 && area.is_finite() {
                all.push(Self(if area > 0.0 { [a, b, c] } else { [a, c, b] }));
            }
        };
        let is_inside =
            |corner: &DVec4| ClipPlane::ALL.iter().all(|plane| !plane.excludes(*corner));
        if triangle.iter().all(is_inside) {
            return push(triangle);
        }
        let polygon = ClipPlane::ALL.into_iter().fold(triangle.to_vec(), clip_polygon);
        for &[b, c] in polygon.array_windows().skip(1) {
            push([polygon[0], b, c]);
        }
    }

    /// The fractions of the way from `start` to `end` between which this hides the segment.
    fn hides(&self, [start, end]: [DVec3; 2]) -> Option<[f64; 2]> {
        let [a, b, c] = self.0;
        let (mut from, mut to) = (0.0_f64, 1.0_f64);
        let mut keep_positive = |at_start: f64, at_end: f64| {
            match (at_start > 0.0, at_end > 0.0) {
                (false, false) => return None,
                (false, true) => from = from.max(at_start / (at_start - at_end)),
                (true, false) => to = to.min(at_start / (at_start - at_end)),
                (true, true) => {}
            }
            Some(())
        };
        let toward_eye = (b - a).cross(c - a);
        keep_positive(toward_eye.dot(a - start), toward_eye.dot(a - end))?;
        for (corner, next) in [(a, b), (b, c), (c, a)] {
            let side = (next - corner).truncate();
            let overlap = OVERLAP * side.abs().max_element();
            let inside = |point: DVec3| side.perp_dot((point - corner).truncate()) + overlap;
            keep_positive(inside(start), inside(end))?;
        }
        (from < to).then_some([from, to])
    }
}

fn clip_polygon(corners: Vec<DVec4>, plane: ClipPlane) -> Vec<DVec4> {
    let mut kept = Vec::new();
    for (&corner, &next) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let [here, there] = [corner, next].map(|point| plane.in_clip_space().dot(point));
        if here >= 0.0 {
            kept.push(corner);
        }
        if (here >= 0.0) != (there >= 0.0) {
            kept.push(corner.lerp(next, here / (here - there)));
        }
    }
    kept
}

/// Visits only the boxes that a segment passes through.
struct Along([DVec2; 2]);

impl SelectionFunction<Occluder> for Along {
    fn should_unpack_parent(&self, bounds: &AABB<[f64; 2]>) -> bool {
        let [start, end] = self.0;
        let (low, high) = (DVec2::from(bounds.lower()), DVec2::from(bounds.upper()));
        let across = (end - start).perp();
        start.min(end).cmple(high).all()
            && start.max(end).cmpge(low).all()
            && across.dot(low.midpoint(high) - start).abs() <= across.abs().dot(high - low) / 2.0
    }

    fn should_unpack_leaf(&self, occluder: &Occluder) -> bool {
        self.should_unpack_parent(&occluder.envelope())
    }
}

pub(super) struct Occluders(RTree<Occluder>);

impl Occluders {
    pub(super) fn new(all: Vec<Occluder>) -> Self {
        Self(RTree::bulk_load(all))
    }

    /// Fills `hidden` with the hidden stretches of a segment, in order and apart from each other.
    /// Stretches and gaps shorter than the fraction `least` are not worth a line.
    pub(super) fn hidden_stretches(
        &self,
        segment: [DVec3; 2],
        least: f64,
        hidden: &mut Vec<[f64; 2]>,
    ) {
        hidden.clear();
        let nearby = self.0.locate_with_selection_function(Along(segment.map(DVec3::truncate)));
        for stretch in nearby.filter_map(|occluder| occluder.hides(segment)) {
            hidden.push(stretch);
            if stretch == [0.0, 1.0] {
                break;
            }
        }
        hidden.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        hidden.dedup_by(|next, merged| {
            let touches = next[0] <= merged[1] + least;
            if touches {
                merged[1] = merged[1].max(next[1]);
            }
            touches
        });
        hidden.retain(|[from, to]| to - from >= least);
        for [from, to] in hidden {
            *from = if *from < least { 0.0 } else { *from };
            *to = if *to > 1.0 - least { 1.0 } else { *to };
        }
    }
}
