//! Finds the triangles on each side of each edge, and classifies the edge.

use crate::drawn::Shape;
use bevy::math::{DVec3, Vec3};

/// Faces whose normals differ by fewer radians than this are coplanar.
const COPLANAR_ANGLE: f32 = 1e-3;

const DEFAULT_CREASE_ANGLE: f32 = 30_f32.to_radians();

/// Vertex normals closer than this are the same.
const SAME_NORMAL: f32 = 0.05;

/// A triangle is a sliver if rounding may have turned its normal by more radians than this.
const SLIVER: f64 = 0.3;

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) ends: [u32; 2],
    /// A boundary edge has the same face twice. A line and a non-manifold edge have none.
    pub(super) faces: Option<[u32; 2]>,
    /// Whether the two faces have opposite windings.
    pub(super) has_mixed_winding: bool,
    /// Whether its faces are there twice, back to back.
    pub(super) is_two_sided: bool,
    /// The angle between the faces' normals; infinite unless exactly two meet.
    angle: f32,
    /// Whether the vertex normals are continuous across it.
    is_smooth: bool,
}

impl Edge {
    pub(super) fn bare(ends: [u32; 2]) -> Self {
        let (has_mixed_winding, is_two_sided, is_smooth) = (false, false, false);
        Self { ends, faces: None, has_mixed_winding, is_two_sided, angle: f32::INFINITY, is_smooth }
    }

    pub(super) fn is_closed(&self) -> bool {
        self.angle.is_finite() && !self.has_mixed_winding && !self.is_two_sided
    }

    pub(super) fn is_crease(&self, crease_angle: Option<f32>) -> bool {
        match crease_angle {
            Some(limit) => self.angle > COPLANAR_ANGLE.max(limit.min(f32::MAX)),
            None => self.angle > DEFAULT_CREASE_ANGLE && !self.is_smooth,
        }
    }
}

/// The edge of a triangle that starts at `corner`, which is an index into all triangles' corners.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct HalfEdge {
    ends: [u32; 2],
    opposite: u32,
    corner: u32,
}

impl HalfEdge {
    fn face(self) -> usize {
        self.corner as usize / 3
    }
}

/// A mesh's triangles between welded vertices, and their half-edges sorted by their ends.
pub(super) struct Adjacency {
    pub(super) triangles: Vec<[u32; 3]>,
    unwelded: Vec<[u32; 3]>,
    half_edges: Vec<HalfEdge>,
}

impl Adjacency {
    pub(super) fn of(shape: &Shape, welded: &[u32]) -> Self {
        let paired = shape
            .triangles
            .iter()
            .map(|indices| (indices.map(|index| welded[index as usize]), *indices));
        let (triangles, unwelded): (Vec<_>, Vec<_>) =
            paired.filter(|([a, b, c], _)| a != b && b != c && c != a).unzip();
        let all = || {
            let turned = triangles.iter().flat_map(|&[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]]);
            (0..).zip(turned).map(|(corner, [from, to, opposite])| HalfEdge {
                ends: [from.min(to), from.max(to)],
                opposite,
                corner,
            })
        };
        // A counting sort by the lower end leaves only a few half-edges to compare.
        let mut next = vec![0; welded.len() + 1];
        all().for_each(|half_edge| next[half_edge.ends[0] as usize + 1] += 1);
        (1..next.len()).for_each(|vertex| next[vertex] += next[vertex - 1]);
        let mut half_edges = vec![HalfEdge::default(); 3 * triangles.len()];
        all().for_each(|half_edge| {
            half_edges[next[half_edge.ends[0] as usize]] = half_edge;
            next[half_edge.ends[0] as usize] += 1;
        });
        half_edges.chunk_by_mut(|a, b| a.ends[0] == b.ends[0]).for_each(<[_]>::sort_unstable);
        Self { triangles, unwelded, half_edges }
    }

    /// Groups the half-edges by the edge that they lie on.
    fn groups(&self) -> impl Iterator<Item = &[HalfEdge]> {
        self.half_edges.chunk_by(|a, b| a.ends == b.ends)
    }

    pub(super) fn boundary_edges(&self) -> impl Iterator<Item = [u32; 2]> {
        self.groups().filter(|group| group.len() == 1).map(|group| group[0].ends)
    }

    pub(super) fn edges(&self, positions: &[Vec3], normals: &[Vec3]) -> Vec<Edge> {
        let at = |vertex: u32| positions[vertex as usize].as_dvec3();
        let planes: Vec<_> =
            self.triangles.iter().map(|indices| normal_and_error(indices.map(at))).collect();
        let substitutes = self.substitutes(|face| planes[face].1 > SLIVER, at);
        let is_forward = |half_edge: HalfEdge| {
            self.triangles.as_flattened()[half_edge.corner as usize] == half_edge.ends[0]
        };
        let shading = |half_edge: HalfEdge| {
            let corners = self.unwelded[half_edge.face()];
            let [from, to] = [0, 1].map(|step| corners[(half_edge.corner as usize + step) % 3]);
            let ends = if is_forward(half_edge) { [from, to] } else { [to, from] };
            ends.map(|end| normals.get(end as usize).copied().unwrap_or(Vec3::NAN))
        };
        let edge_of = |group: &[HalfEdge]| {
            let mut distinct = group.chunk_by(|a, b| a.opposite == b.opposite);
            let (Some(own), other, None) = (distinct.next(), distinct.next(), distinct.next())
            else {
                // Where more faces meet, no two of them can decide whether the edge is seen.
                return Edge::bare(group[0].ends);
            };
            let (first, second) = (own[0], other.unwrap_or(own)[0]);
            let faces = [first, second].map(|half_edge| substitutes[half_edge.face()]);
            let is_two_sided = group.len() > 1 + usize::from(other.is_some());
            let boundary = Edge { faces: Some(faces), is_two_sided, ..Edge::bare(first.ends) };
            if other.is_none() {
                return boundary;
            }
            let has_mixed_winding = is_forward(first) == is_forward(second);
            let [(a, a_error), (b, b_error)] = faces.map(|face| planes[face as usize]);
            let cosine = if has_mixed_winding { -a.dot(b) } else { a.dot(b) };
            let angle =
                (a.cross(b).length() as f32).atan2(cosine as f32) - (a_error + b_error) as f32;
            let is_smooth = angle > DEFAULT_CREASE_ANGLE
                && core::iter::zip(shading(first), shading(second))
                    .all(|(a, b)| a.distance(b) < SAME_NORMAL);
            Edge { has_mixed_winding, angle, is_smooth, ..boundary }
        };
        self.groups().map(edge_of).collect()
    }

    /// Maps each sliver to the face across its longest edge, and every other face to itself. Exporters
    /// use slivers to close T-junctions.
    fn substitutes(
        &self,
        is_sliver: impl Fn(usize) -> bool,
        at: impl Fn(u32) -> DVec3,
    ) -> Vec<u32> {
        let mut substitutes: Vec<u32> = (0..self.triangles.len() as u32).collect();
        for group in self.groups() {
            let &[a, b] = group else { continue };
            for (half_edge, across) in
                [(a, b), (b, a)].into_iter().filter(|(half_edge, _)| is_sliver(half_edge.face()))
            {
                let [from, to] = half_edge.ends.map(&at);
                if (from - at(half_edge.opposite)).dot(to - at(half_edge.opposite)) < 0.0 {
                    substitutes[half_edge.face()] = across.face() as u32;
                }
            }
        }
        // Each round doubles how many slivers in a row are crossed.
        for _ in 0..8 {
            (0..substitutes.len())
                .for_each(|face| substitutes[face] = substitutes[substitutes[face] as usize]);
        }
        substitutes
    }
}

/// Returns the unit normal, and how many radians rounding the corners to `f32` may have turned it.
fn normal_and_error([a, b, c]: [DVec3; 3]) -> (DVec3, f64) {
    let (normal, twice_area) = (b - a).cross(c - a).normalize_and_length();
    let longest =
        (b - a).length_squared().max((c - b).length_squared()).max((a - c).length_squared());
    let rounding = f64::from(f32::EPSILON) * a.abs().max(b.abs()).max(c.abs()).max_element();
    (normal, rounding * longest.sqrt() / twice_area)
}
