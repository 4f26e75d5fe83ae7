use super::{
    WireMeshError,
    edges::{Edge, Sides},
    weld::Welder,
};
use crate::drawn::Shape;
use bevy::{math::DVec3, platform::collections::HashMap, prelude::*};

/// A border's vertices within this share of the mesh's size are one. Seams differ by a few roundings.
const WELD: f32 = 1e-6;

/// A mesh's triangles and edges, in model space. Make it once and draw it from any camera.
///
/// Vertices that differ only in their normals or texture coordinates count as one. It is the mesh
/// at rest; [`WireframeCapture`](crate::WireframeCapture) applies skinning and morph targets.
#[derive(Clone, Debug)]
pub struct WireMesh {
    pub(super) positions: Vec<Vec3>,
    pub(super) triangles: Vec<[u32; 3]>,
    pub(super) edges: Vec<Edge>,
    /// For each triangle, the lowest vertex that it is connected to.
    pub(super) pieces: Vec<u32>,
    /// Whether each piece is closed, with its faces outward. Its front then hides all that its back does.
    pub(super) is_solid: bool,
}

impl WireMesh {
    /// Reads lists and strips of triangles or lines, indexed or not.
    ///
    /// # Errors
    /// The mesh has no readable positions or edges, or holds a bad index or position.
    pub fn new(mesh: &Mesh) -> Result<Self, WireMeshError> {
        let shape = Shape::read(mesh)?;
        Self::of(&shape, &shape.positions)
    }

    pub(crate) fn of(shape: &Shape, positions: &[Vec3]) -> Result<Self, WireMeshError> {
        if !shape.points.is_empty() {
            return Err(WireMeshError::NoEdges);
        }
        if let Some(vertex) = positions.iter().position(|position| !position.is_finite()) {
            return Err(WireMeshError::NotFinite { vertex, position: positions[vertex] });
        }
        // Each vertex is known by the first at its place.
        let mut first_at = HashMap::with_capacity(positions.len());
        let key = |position: &Vec3| (position + 0.0).to_array().map(f32::to_bits);
        let named =
            (0..).zip(positions).map(|(index, it)| *first_at.entry(key(it)).or_insert(index));
        let mut names: Vec<u32> = named.collect();
        let mut sides = Sides::of(shape, &names);
        if close_seams(&sides, positions, &mut names) {
            sides = Sides::of(shape, &names);
        }

        let mut edges = sides.edges(positions, &shape.normals);
        edges.extend(shape.lines.iter().map(|ends| Edge::bare(*ends)));
        let pieces = pieces_of(&sides.triangles, positions.len());
        let is_solid = edges.iter().all(Edge::is_closed)
            && faces_outward(&sides.triangles, &pieces, positions);
        Ok(Self {
            positions: positions.to_vec(),
            triangles: sides.triangles,
            edges,
            pieces,
            is_solid,
        })
    }

    /// The borders, and the edges where faces turn by more than `crease_angle` radians, in model
    /// space: the lines that do not depend on the view.
    pub fn creases(&self, crease_angle: f32) -> impl Iterator<Item = [Vec3; 2]> {
        let sharp = self.edges.iter().filter(move |edge| edge.is_crease(Some(crease_angle)));
        sharp.map(|edge| edge.ends.map(|end| self.positions[end as usize]))
    }
}

/// Only borders are welded, so that a thin wall in a vast mesh keeps both its sides. Returns whether
/// any name changed.
fn close_seams(sides: &Sides, positions: &[Vec3], names: &mut [u32]) -> bool {
    let widen = |[low, high]: [Vec3; 2], it: &Vec3| [low.min(*it), high.max(*it)];
    let [low, high] = positions.iter().fold([Vec3::MAX, Vec3::MIN], widen).map(|it| it.as_dvec3());
    let size = (high - low).max(0.2 * high.max(-low)).max_element();
    let mut welder = Welder::new(DVec3::splat(f64::from(WELD) * size));
    let mut twins = HashMap::new();
    for vertex in sides.borders().flatten() {
        twins
            .entry(vertex)
            .or_insert_with(|| welder.weld(positions[vertex as usize].as_dvec3(), vertex));
    }
    twins.retain(|vertex, twin| vertex != twin);
    names.iter_mut().for_each(|name| *name = *twins.get(name).unwrap_or(name));
    !twins.is_empty()
}

fn pieces_of(triangles: &[[u32; 3]], vertices: usize) -> Vec<u32> {
    fn root(links: &mut [u32], mut vertex: u32) -> u32 {
        while links[vertex as usize] != vertex {
            links[vertex as usize] = links[links[vertex as usize] as usize];
            vertex = links[vertex as usize];
        }
        vertex
    }
    let mut links: Vec<u32> = (0..vertices as u32).collect();
    for triangle in triangles {
        let roots = triangle.map(|vertex| root(&mut links, vertex));
        roots.iter().for_each(|it| links[*it as usize] = roots[0].min(roots[1]).min(roots[2]));
    }
    triangles.iter().map(|triangle| root(&mut links, triangle[0])).collect()
}

/// By the sign of each piece's volume.
fn faces_outward(triangles: &[[u32; 3]], pieces: &[u32], positions: &[Vec3]) -> bool {
    let mut volumes = vec![0.0; positions.len()];
    for (triangle, &piece) in triangles.iter().zip(pieces) {
        let [a, b, c] =
            triangle.map(|it| (positions[it as usize] - positions[piece as usize]).as_dvec3());
        volumes[piece as usize] += a.dot(b.cross(c));
    }
    volumes.iter().all(|volume| *volume >= 0.0)
}
