//! Which triangles meet at which edges.

use crate::drawn::Shape;
use bevy::math::{DVec3, Vec3};

/// Faces that turn by less than this many radians are one flat face.
const FLAT: f32 = 1e-3;

/// The turn that makes a crease, unless another is asked for.
const SHARP: f32 = 30_f32.to_radians();

/// Vertex normals closer than this are the same.
const SAME_NORMAL: f32 = 0.05;

/// A triangle whose normal rounding may turn by more radians than this has none of its own.
const SLIVER: f64 = 0.3;

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) ends: [u32; 2],
    /// A border has the same face twice. A bare line has none, and so has an edge of many faces.
    pub(super) faces: Option<[u32; 2]>,
    /// Whether the two faces disagree about which side is the front.
    pub(super) is_twisted: bool,
    /// Whether its faces are there twice, back to back.
    pub(super) is_two_sided: bool,
    /// The angle between the faces' normals; infinite unless exactly two meet.
    turn: f32,
    /// Whether the shading runs across it unbroken.
    is_smooth: bool,
}

impl Edge {
    pub(super) fn bare(ends: [u32; 2]) -> Self {
        let (is_twisted, is_two_sided, is_smooth) = (false, false, false);
        Self { ends, faces: None, is_twisted, is_two_sided, turn: f32::INFINITY, is_smooth }
    }

    pub(super) fn is_closed(&self) -> bool {
        self.turn.is_finite() && !self.is_twisted && !self.is_two_sided
    }

    pub(super) fn is_crease(&self, crease_angle: Option<f32>) -> bool {
        match crease_angle {
            Some(angle) => self.turn > FLAT.max(angle.min(f32::MAX)),
            None => self.turn > SHARP && !self.is_smooth,
        }
    }
}

/// The side of a triangle that starts at one of its corners, counted through all triangles.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Side {
    ends: [u32; 2],
    opposite: u32,
    corner: u32,
}

impl Side {
    fn face(self) -> usize {
        self.corner as usize / 3
    }
}

/// A mesh's triangles between welded vertices, and their sides in the order of their ends.
pub(super) struct Sides {
    pub(super) triangles: Vec<[u32; 3]>,
    unwelded: Vec<[u32; 3]>,
    sides: Vec<Side>,
}

impl Sides {
    pub(super) fn of(shape: &Shape, names: &[u32]) -> Self {
        let welded = shape.triangles.iter().map(|it| (it.map(|index| names[index as usize]), *it));
        let (triangles, unwelded): (Vec<_>, Vec<_>) =
            welded.filter(|([a, b, c], _)| a != b && b != c && c != a).unzip();
        let all = || {
            let turned = triangles.iter().flat_map(|&[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]]);
            (0..).zip(turned).map(|(corner, [from, to, opposite])| Side {
                ends: [from.min(to), from.max(to)],
                opposite,
                corner,
            })
        };
        // A counting sort by the lower end leaves only a few sides to compare.
        let mut next = vec![0; names.len() + 1];
        all().for_each(|side| next[side.ends[0] as usize + 1] += 1);
        (1..next.len()).for_each(|vertex| next[vertex] += next[vertex - 1]);
        let mut sides = vec![Side::default(); 3 * triangles.len()];
        all().for_each(|side| {
            sides[next[side.ends[0] as usize]] = side;
            next[side.ends[0] as usize] += 1;
        });
        sides.chunk_by_mut(|a, b| a.ends[0] == b.ends[0]).for_each(<[_]>::sort_unstable);
        Self { triangles, unwelded, sides }
    }

    fn meetings(&self) -> impl Iterator<Item = &[Side]> {
        self.sides.chunk_by(|a, b| a.ends == b.ends)
    }

    pub(super) fn borders(&self) -> impl Iterator<Item = [u32; 2]> {
        self.meetings().filter(|it| it.len() == 1).map(|it| it[0].ends)
    }

    pub(super) fn edges(&self, positions: &[Vec3], normals: &[Vec3]) -> Vec<Edge> {
        let at = |vertex: u32| positions[vertex as usize].as_dvec3();
        let planes: Vec<_> = self.triangles.iter().map(|it| normal_and_doubt(it.map(at))).collect();
        let stand_ins = self.stand_ins(|face| planes[face].1 > SLIVER, at);
        let is_forward =
            |side: Side| self.triangles.as_flattened()[side.corner as usize] == side.ends[0];
        let shading = |side: Side| {
            let corners = self.unwelded[side.face()];
            let [from, to] = [0, 1].map(|step| corners[(side.corner as usize + step) % 3]);
            let ends = if is_forward(side) { [from, to] } else { [to, from] };
            ends.map(|end| normals.get(end as usize).copied().unwrap_or(Vec3::NAN))
        };
        let edge_of = |meeting: &[Side]| {
            let mut distinct = meeting.chunk_by(|a, b| a.opposite == b.opposite);
            let (Some(own), other, None) = (distinct.next(), distinct.next(), distinct.next())
            else {
                // Where more faces meet, no two of them can decide whether the edge is seen.
                return Edge::bare(meeting[0].ends);
            };
            let (first, second) = (own[0], other.unwrap_or(own)[0]);
            let faces = [first, second].map(|side| stand_ins[side.face()]);
            let is_two_sided = meeting.len() > 1 + usize::from(other.is_some());
            let border = Edge { faces: Some(faces), is_two_sided, ..Edge::bare(first.ends) };
            if other.is_none() {
                return border;
            }
            let is_twisted = is_forward(first) == is_forward(second);
            let [(a, a_doubt), (b, b_doubt)] = faces.map(|face| planes[face as usize]);
            let cosine = if is_twisted { -a.dot(b) } else { a.dot(b) };
            let turn =
                (a.cross(b).length() as f32).atan2(cosine as f32) - (a_doubt + b_doubt) as f32;
            let is_smooth = turn > SHARP
                && core::iter::zip(shading(first), shading(second))
                    .all(|(a, b)| a.distance(b) < SAME_NORMAL);
            Edge { is_twisted, turn, is_smooth, ..border }
        };
        self.meetings().map(edge_of).collect()
    }

    /// Each face, or for a sliver the face across its longest side. Exporters close cracks with them.
    fn stand_ins(&self, is_sliver: impl Fn(usize) -> bool, at: impl Fn(u32) -> DVec3) -> Vec<u32> {
        let mut stand_ins: Vec<u32> = (0..self.triangles.len() as u32).collect();
        for meeting in self.meetings() {
            let &[a, b] = meeting else { continue };
            for (side, across) in [(a, b), (b, a)].into_iter().filter(|it| is_sliver(it.0.face())) {
                let [from, to] = side.ends.map(&at);
                if (from - at(side.opposite)).dot(to - at(side.opposite)) < 0.0 {
                    stand_ins[side.face()] = across.face() as u32;
                }
            }
        }
        // Each round doubles how many slivers in a row are crossed.
        for _ in 0..8 {
            (0..stand_ins.len())
                .for_each(|face| stand_ins[face] = stand_ins[stand_ins[face] as usize]);
        }
        stand_ins
    }
}

/// The unit normal, and how many radians rounding the corners to `f32` may have turned it.
fn normal_and_doubt([a, b, c]: [DVec3; 3]) -> (DVec3, f64) {
    let (normal, twice_area) = (b - a).cross(c - a).normalize_and_length();
    let longest =
        (b - a).length_squared().max((c - b).length_squared()).max((a - c).length_squared());
    let rounding = f64::from(f32::EPSILON) * a.abs().max(b.abs()).max(c.abs()).max_element();
    (normal, rounding * longest.sqrt() / twice_area)
}
