//! Finds what overlaps in the picture. Its boxes turn with what they hold: an upright box around a
//! long slanted triangle would overlap all its neighbours, and the work would be quadratic.

use bevy::math::{DVec2, DVec3};

/// Both an upright box in picture space, and a turned rectangle of the picture.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    low: DVec3,
    high: DVec3,
    center: DVec2,
    axis: DVec2,
    /// Along the axis, and across it.
    half: DVec2,
}

impl Bounds {
    /// Around a triangle, or a segment with one end twice, and `room` pixels more.
    pub(super) fn around([a, b, c]: [DVec3; 3], room: f64) -> Self {
        let sides = [b - a, c - b, a - c].map(DVec3::truncate);
        let longer =
            |a: DVec2, b: DVec2| if a.length_squared() < b.length_squared() { b } else { a };
        let axis = longer(longer(sides[0], sides[1]), sides[2]).normalize_or(DVec2::X);
        let axis = if axis.x < 0.0 { -axis } else { axis };
        let [p, q, r] = [a, b, c].map(|it| turned(axis, it.truncate()));
        let (from, to) = (p.min(q).min(r) - room, p.max(q).max(r) + room);
        let room = DVec2::splat(room).extend(0.0);
        Self::new(a.min(b).min(c) - room, a.max(b).max(c) + room, axis, [from, to])
    }

    fn new(low: DVec3, high: DVec3, axis: DVec2, [from, to]: [DVec2; 2]) -> Self {
        Self { low, high, axis, center: axis.rotate(from.midpoint(to)), half: (to - from) / 2.0 }
    }

    /// With all that is in front of it.
    pub(super) fn and_nearer(self) -> Self {
        Self { high: self.high.with_z(f64::INFINITY), ..self }
    }

    /// The rectangle's half extents along and across another axis.
    fn half_along(&self, axis: DVec2) -> DVec2 {
        let turn = turned(axis, self.axis).abs();
        self.half.x * turn + self.half.y * DVec2::new(turn.y, turn.x)
    }

    fn joined(&self, other: &Self) -> Self {
        let along = |axis: DVec2| {
            let [(a, a_half), (b, b_half)] =
                [self, other].map(|it| (turned(axis, it.center), it.half_along(axis)));
            let ends = [(a - a_half).min(b - b_half), (a + a_half).max(b + b_half)];
            Self::new(self.low.min(other.low), self.high.max(other.high), axis, ends)
        };
        let sum =
            self.axis * self.half.x + other.axis * other.half.x.copysign(self.axis.dot(other.axis));
        along(sum.normalize_or(DVec2::X))
    }

    fn overlaps(&self, other: &Self) -> bool {
        let is_across = |a: &Self, b: &Self| {
            a.axis.perp_dot(b.center - a.center).abs() <= a.half.y + b.half_along(a.axis).y
        };
        (self.low.cmple(other.high) & self.high.cmpge(other.low)).all()
            && is_across(self, other)
            && is_across(other, self)
    }
}

fn turned(axis: DVec2, point: DVec2) -> DVec2 {
    DVec2::new(axis.dot(point), axis.perp_dot(point))
}

struct Node {
    bounds: Bounds,
    /// The greatest of any item below.
    rank: u32,
    /// The nearer first. An item has none, and is known by its place among the nodes.
    children: Option<[u32; 2]>,
}

/// The items, and then the nodes above them. The root is last.
pub(super) struct Tree(Vec<Node>);

impl Tree {
    /// Each item has a rank, by which a search can leave it out.
    pub(super) fn new(items: impl ExactSizeIterator<Item = (Bounds, u32)>) -> Self {
        let mut tree = Self(Vec::with_capacity(2 * items.len()));
        tree.0.extend(items.map(|(bounds, rank)| Node { bounds, rank, children: None }));
        let widen =
            |[low, high]: [DVec3; 2], it: &Node| [low.min(it.bounds.low), high.max(it.bounds.high)];
        let [low, high] = tree.0.iter().fold([DVec3::MAX, DVec3::MIN], widen).map(DVec3::truncate);
        let scale = f64::from(u16::MAX) / (high - low).max_element();
        // Along a space-filling curve through both ends, so that neighbours lie alike and turn alike.
        let place = |Bounds { center, axis, half, .. }: Bounds| {
            let [a, b] =
                [-half.x, half.x].map(|end| ((center + axis * end - low) * scale).as_u16vec2());
            [a.x, a.y, b.x, b.y].into_iter().fold(0, |key, it| key << 1 | every_fourth_bit(it))
        };
        let mut order: Vec<_> =
            (0..).zip(&tree.0).map(|(index, it)| (place(it.bounds), index)).collect();
        order.sort_unstable_by_key(|it| it.0);
        if !order.is_empty() {
            tree.join(&order);
        }
        tree
    }

    fn join(&mut self, order: &[(u64, u32)]) -> u32 {
        if let [(_, item)] = order {
            return *item;
        }
        let middle = match (order[0].0 ^ order[order.len() - 1].0).checked_ilog2() {
            Some(bit) => order.partition_point(|it| it.0 >> bit & 1 == 0),
            None => order.len() / 2,
        };
        let mut children = [self.join(&order[..middle]), self.join(&order[middle..])];
        let [a, b] = children.map(|child| &self.0[child as usize]);
        if a.bounds.high.z < b.bounds.high.z {
            children.reverse();
        }
        let (bounds, rank) = (a.bounds.joined(&b.bounds), a.rank.max(b.rank));
        self.0.push(Node { bounds, rank, children: Some(children) });
        self.0.len() as u32 - 1
    }

    pub(super) fn bounds(&self, item: usize) -> &Bounds {
        &self.0[item].bounds
    }

    /// Visits the items of at least this rank that may overlap `bounds`, while `visit` gives true.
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
                children.iter().all(|it| self.search_below(*it as usize, bounds, rank, visit))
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
