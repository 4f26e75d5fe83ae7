//! A bounding volume hierarchy over the image, built from Morton codes.
//!
//! Its rectangles are oriented. An axis-aligned box around a long diagonal triangle would overlap all
//! its neighbours, which would make the work quadratic.

use crate::math::bounds_of;
use bevy::math::{DVec2, DVec3};

/// An axis-aligned box in pixels and depth, together with an oriented rectangle in pixels.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    min: DVec3,
    max: DVec3,
    center: DVec2,
    axis: DVec2,
    /// The half extents along the axis and across it.
    half: DVec2,
}

impl Bounds {
    /// Bounds a triangle with a margin in pixels. For a segment, give one end twice.
    pub(super) fn around([a, b, c]: [DVec3; 3], margin: f64) -> Self {
        let sides = [b - a, c - b, a - c].map(DVec3::truncate);
        let longer =
            |a: DVec2, b: DVec2| if a.length_squared() < b.length_squared() { b } else { a };
        let axis = longer(longer(sides[0], sides[1]), sides[2]).normalize_or(DVec2::X);
        let axis = if axis.x < 0.0 { -axis } else { axis };
        let [p, q, r] = [a, b, c].map(|corner| to_axis_frame(axis, corner.truncate()));
        let (from, to) = (p.min(q).min(r) - margin, p.max(q).max(r) + margin);
        let margin = DVec2::splat(margin).extend(0.0);
        Self::new(a.min(b).min(c) - margin, a.max(b).max(c) + margin, axis, [from, to])
    }

    fn new(min: DVec3, max: DVec3, axis: DVec2, [from, to]: [DVec2; 2]) -> Self {
        Self { min, max, axis, center: axis.rotate(from.midpoint(to)), half: (to - from) / 2.0 }
    }

    /// Extends the bounds to everything in front of them.
    pub(super) fn and_nearer(self) -> Self {
        Self { max: self.max.with_z(f64::INFINITY), ..self }
    }

    /// Returns the rectangle's half extents along and across another axis.
    fn half_along(&self, axis: DVec2) -> DVec2 {
        let turn = to_axis_frame(axis, self.axis).abs();
        self.half.x * turn + self.half.y * DVec2::new(turn.y, turn.x)
    }

    fn joined(&self, other: &Self) -> Self {
        let along = |axis: DVec2| {
            let [(a, a_half), (b, b_half)] = [self, other]
                .map(|bounds| (to_axis_frame(axis, bounds.center), bounds.half_along(axis)));
            let ends = [(a - a_half).min(b - b_half), (a + a_half).max(b + b_half)];
            Self::new(self.min.min(other.min), self.max.max(other.max), axis, ends)
        };
        let sum =
            self.axis * self.half.x + other.axis * other.half.x.copysign(self.axis.dot(other.axis));
        along(sum.normalize_or(DVec2::X))
    }

    fn overlaps(&self, other: &Self) -> bool {
        let is_across = |a: &Self, b: &Self| {
            a.axis.perp_dot(b.center - a.center).abs() <= a.half.y + b.half_along(a.axis).y
        };
        (self.min.cmple(other.max) & self.max.cmpge(other.min)).all()
            && is_across(self, other)
            && is_across(other, self)
    }
}

fn to_axis_frame(axis: DVec2, point: DVec2) -> DVec2 {
    DVec2::new(axis.dot(point), axis.perp_dot(point))
}

struct Node {
    bounds: Bounds,
    /// The greatest rank of any item below this node.
    rank: u32,
    /// The nearer child comes first. A leaf has none, and its index is that of its item.
    children: Option<[u32; 2]>,
}

/// The leaves, followed by the inner nodes. The root is last.
pub(super) struct Bvh(Vec<Node>);

impl Bvh {
    /// Each item has a rank, by which a search can leave it out.
    pub(super) fn new(items: impl ExactSizeIterator<Item = (Bounds, u32)>) -> Self {
        let mut bvh = Self(Vec::with_capacity(2 * items.len()));
        bvh.0.extend(items.map(|(bounds, rank)| Node { bounds, rank, children: None }));
        let corners = bvh.0.iter().flat_map(|leaf| [leaf.bounds.min, leaf.bounds.max]);
        let [min, max] = bounds_of(corners).map(DVec3::truncate);
        let scale = f64::from(u16::MAX) / (max - min).max_element();
        // The code interleaves both ends, so that neighbours are alike in position and direction.
        let morton_code = |Bounds { center, axis, half, .. }: Bounds| {
            let [a, b] =
                [-half.x, half.x].map(|end| ((center + axis * end - min) * scale).as_u16vec2());
            [a.x, a.y, b.x, b.y]
                .into_iter()
                .fold(0, |code, coordinate| code << 1 | every_fourth_bit(coordinate))
        };
        let mut order: Vec<_> =
            (0..).zip(&bvh.0).map(|(index, leaf)| (morton_code(leaf.bounds), index)).collect();
        order.sort_unstable_by_key(|(code, _)| *code);
        if !order.is_empty() {
            bvh.join(&order);
        }
        bvh
    }

    fn join(&mut self, order: &[(u64, u32)]) -> u32 {
        if let [(_, item)] = order {
            return *item;
        }
        let middle = match (order[0].0 ^ order[order.len() - 1].0).checked_ilog2() {
            Some(bit) => order.partition_point(|(code, _)| code >> bit & 1 == 0),
            None => order.len() / 2,
        };
        let mut children = [self.join(&order[..middle]), self.join(&order[middle..])];
        let [a, b] = children.map(|child| &self.0[child as usize]);
        if a.bounds.max.z < b.bounds.max.z {
            children.reverse();
        }
        let (bounds, rank) = (a.bounds.joined(&b.bounds), a.rank.max(b.rank));
        self.0.push(Node { bounds, rank, children: Some(children) });
        self.0.len() as u32 - 1
    }

    pub(super) fn bounds(&self, item: usize) -> &Bounds {
        &self.0[item].bounds
    }

    /// Visits the items of at least this rank that may overlap `bounds`, until `visit` returns false.
    pub(super) fn search(&self, bounds: &Bounds, rank: u32, visit: &mut impl FnMut(usize) -> bool) {
        if let Some(root) = self.0.len().checked_sub(1) {
            self.search_below(root, bounds, rank, visit);
        }
    }

    fn search_below(
        &self,
        at: usize,
        bounds: &Bounds,
        rank: u32,
        visit: &mut impl FnMut(usize) -> bool,
    ) -> bool {
        let node = &self.0[at];
        if node.rank < rank || !node.bounds.overlaps(bounds) {
            return true;
        }
        match node.children {
            Some(children) => {
                children.iter().all(|child| self.search_below(*child as usize, bounds, rank, visit))
            }
            None => visit(at),
        }
    }
}

fn every_fourth_bit(bits: u16) -> u64 {
    let steps = [
        (24, 0x0000_00ff_0000_00ff),
        (12, 0x000f_000f_000f_000f),
        (6, 0x0303_0303_0303_0303),
        (3, 0x1111_1111_1111_1111),
    ];
    steps.iter().fold(bits.into(), |bits: u64, (shift, mask)| (bits | bits << shift) & mask)
}
