//! How projected triangles hide segments and intersect each other. Points are in pixels and depth.
//!
//! A point is behind a face only if its distance from the face's plane, in world space, is more than
//! rounding can explain. That holds at any angle and for any size of mesh.

use super::intervals::where_positive;
use crate::math::zero_crossings;
use bevy::math::{DVec3, DVec4};

/// Triangles reach this many pixels past their edges, so that no line shows between two of them.
/// It is far less than the width of any face that is not edge on, or such a face's outline would go.
pub(super) const OVERLAP: f64 = 1e-9;

/// A line that may be hidden.
#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub(super) ends: [DVec3; 2],
    /// How far rounding may have moved it, in world units.
    pub(super) tolerance: f64,
}

/// A clipped triangle, anticlockwise in the image.
pub(super) struct Face {
    pub(super) corners: [DVec3; 3],
    /// Gives a point's distance in front of the face in world units, divided by its clip w.
    pub(super) plane: DVec4,
    pub(super) tolerance: f64,
    /// The connected component that it belongs to.
    pub(super) component: u32,
    pub(super) hides: bool,
    pub(super) is_back: bool,
    /// Whether back-face culling removes it.
    pub(super) is_culled: bool,
}

impl Face {
    /// Returns the interval of a segment that this face hides. `inverse_w` gives 1 over a point's clip w.
    pub(super) fn hides(&self, segment: &Segment, inverse_w: DVec4) -> Option<[f64; 2]> {
        let behind = -self.plane - inverse_w * (self.tolerance + segment.tolerance);
        let interval =
            where_positive([0.0, 1.0], segment.ends.map(|end| behind.dot(end.extend(1.0))))?;
        self.within_outline(segment.ends, interval)
    }

    fn within_outline(&self, ends: [DVec3; 2], interval: [f64; 2]) -> Option<[f64; 2]> {
        let [a, b, c] = self.corners;
        [(a, b), (b, c), (c, a)].into_iter().try_fold(interval, |interval, (corner, next)| {
            let side = (next - corner).truncate();
            let overlap = OVERLAP * side.abs().max_element();
            where_positive(
                interval,
                ends.map(|end| side.perp_dot((end - corner).truncate()) + overlap),
            )
        })
    }

    /// Returns the segment along which two faces intersect, or along which an edge of one lies in the other.
    pub(super) fn intersect(&self, other: &Self, inverse_w: DVec4) -> Option<Segment> {
        let tolerance = self.tolerance + other.tolerance;
        let [own, others] = [(self, other), (other, self)].map(|(cut, by)| {
            cut.corners.map(|corner| {
                let [height, threshold] =
                    [by.plane, inverse_w * tolerance].map(|plane| plane.dot(corner.extend(1.0)));
                if height.abs() > threshold { height } else { 0.0 }
            })
        });
        // The one that only touches gives the line, which then lies exactly on its edge.
        let zeros = |heights: [f64; 3]| heights.iter().filter(|height| **height == 0.0).count();
        let [a, b] = [self.cut(own)?, other.cut(others)?];
        let (ends, bound) = if zeros(own) >= zeros(others) { (a, other) } else { (b, self) };
        let interval = bound.within_outline(ends, [0.0, 1.0])?;
        Some(Segment { ends: interval.map(|at| ends[0].lerp(ends[1], at)), tolerance })
    }

    /// Returns the segment along which a quantity that has these values at the corners is zero.
    fn cut(&self, heights: [f64; 3]) -> Option<[DVec3; 2]> {
        let mut points = zero_crossings(self.corners, heights);
        let ends = [points.next()?, points.next()?];
        points.next().is_none().then_some(ends)
    }
}
