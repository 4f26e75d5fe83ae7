//! What triangles do to lines and to each other, in picture space.
//!
//! A point is behind a face only if it is farther from the face's plane, in the world, than rounding
//! its corners can explain. That holds at any angle and for any size of mesh.

use super::stretches::where_positive;
use bevy::math::{DVec3, DVec4};

/// Triangles reach this many pixels past their edges, so that no line shows between two of them.
/// It is far less than the width of any face that is not edge on, or such a face's outline would go.
pub(super) const OVERLAP: f64 = 1e-9;

/// A line that may be hidden.
#[derive(Clone, Copy)]
pub(super) struct Wire {
    pub(super) ends: [DVec3; 2],
    /// How far rounding may have moved it, in world units.
    pub(super) doubt: f64,
}

/// A clipped triangle, anticlockwise in the picture.
pub(super) struct Facet {
    pub(super) corners: [DVec3; 3],
    /// Gives a point's distance before the face in world units, over its clip w.
    pub(super) plane: DVec4,
    pub(super) doubt: f64,
    /// Triangles that are connected have the same.
    pub(super) piece: u32,
    pub(super) hides: bool,
    pub(super) is_back: bool,
    /// Whether the GPU drops it for being a back face.
    pub(super) is_culled: bool,
}

impl Facet {
    /// The stretch of a wire that this hides. `inverse_w` gives 1 over a point's clip w.
    pub(super) fn hides(&self, wire: &Wire, inverse_w: DVec4) -> Option<[f64; 2]> {
        let behind = -self.plane - inverse_w * (self.doubt + wire.doubt);
        let stretch = where_positive([0.0, 1.0], wire.ends.map(|end| behind.dot(end.extend(1.0))))?;
        self.within_outline(wire.ends, stretch)
    }

    fn within_outline(&self, ends: [DVec3; 2], stretch: [f64; 2]) -> Option<[f64; 2]> {
        let [a, b, c] = self.corners;
        [(a, b), (b, c), (c, a)].into_iter().try_fold(stretch, |stretch, (corner, next)| {
            let side = (next - corner).truncate();
            let overlap = OVERLAP * side.abs().max_element();
            where_positive(
                stretch,
                ends.map(|end| side.perp_dot((end - corner).truncate()) + overlap),
            )
        })
    }

    /// Where the two pass through each other, or where one stands on the other with a whole side.
    pub(super) fn meets(&self, other: &Self, inverse_w: DVec4) -> Option<Wire> {
        let doubt = self.doubt + other.doubt;
        let [own, others] = [(self, other), (other, self)].map(|(cut, by)| {
            cut.corners.map(|corner| {
                let [height, least] =
                    [by.plane, inverse_w * doubt].map(|it| it.dot(corner.extend(1.0)));
                if height.abs() > least { height } else { 0.0 }
            })
        });
        // The one that only touches gives the line, which then lies exactly on its side.
        let zeros = |heights: [f64; 3]| heights.iter().filter(|height| **height == 0.0).count();
        let [a, b] = [self.cut(own)?, other.cut(others)?];
        let (ends, bound) = if zeros(own) >= zeros(others) { (a, other) } else { (b, self) };
        let stretch = bound.within_outline(ends, [0.0, 1.0])?;
        Some(Wire { ends: stretch.map(|at| ends[0].lerp(ends[1], at)), doubt })
    }

    /// The segment along which a quantity that has these values at the corners is zero.
    fn cut(&self, heights: [f64; 3]) -> Option<[DVec3; 2]> {
        let mut points = [(0, 1), (1, 2), (2, 0)].into_iter().filter_map(|(from, to)| {
            let (here, there) = (heights[from], heights[to]);
            let crossing = || self.corners[from].lerp(self.corners[to], here / (here - there));
            if here == 0.0 { Some(self.corners[from]) } else { (here * there < 0.0).then(crossing) }
        });
        let ends = [points.next()?, points.next()?];
        points.next().is_none().then_some(ends)
    }
}
