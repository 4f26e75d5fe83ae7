//! Prepares a mesh for drawing: welds its vertices, and finds its edges and connected components.

use super::{
    adjacency::{Adjacency, Edge},
    weld::Welder,
};
use crate::{
    drawn::{Shape, WireMeshError},
    math::bounds_of,
};
use bevy::{math::DVec3, platform::collections::HashMap, prelude::*};

/// Boundary vertices are welded within this fraction of the mesh's size. The two sides of a UV seam
/// often differ by rounding.
const WELD_TOLERANCE: f32 = 1e-6;

/// A mesh's triangles and edges, in model space. Create it once and draw it from any camera.
///
/// Vertices that differ only in their normals or texture coordinates count as one. It holds the
/// rest pose; [`WireframeCapture`](crate::WireframeCapture) applies skinning and morph targets.
#[derive(Clone, Debug)]
pub struct WireMesh {
    pub(super) positions: Vec<Vec3>,
    pub(super) triangles: Vec<[u32; 3]>,
    pub(super) edges: Vec<Edge>,
    /// For each triangle, the lowest vertex that it is connected to.
    pub(super) components: Vec<u32>,
    /// Whether each component is closed and faces outward. Its back faces then hide nothing more.
    pub(super) is_solid: bool,
}

impl WireMesh {
    /// Reads lists and strips of triangles or lines, indexed or not.
    ///
    /// # Errors
    /// Fails if the mesh has no readable positions or no edges, or if an index or a position is invalid.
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
        // Each vertex maps to the first one that has its position.
        let mut first_at = HashMap::with_capacity(positions.len());
        let key = |position: &Vec3| (position + 0.0).to_array().map(f32::to_bits);
        let merged = (0..)
            .zip(positions)
            .map(|(index, position)| *first_at.entry(key(position)).or_insert(index));
        let mut welded: Vec<u32> = merged.collect();
        let mut adjacency = Adjacency::of(shape, &welded);
        if close_seams(&adjacency, positions, &mut welded) {
            adjacency = Adjacency::of(shape, &welded);
        }

        let mut edges = adjacency.edges(positions, &shape.normals);
        edges.extend(shape.lines.iter().map(|ends| Edge::bare(*ends)));
        let components = connected_components(&adjacency.triangles, positions.len());
        let is_solid = edges.iter().all(Edge::is_closed)
            && faces_outward(&adjacency.triangles, &components, positions);
        Ok(Self {
            positions: positions.to_vec(),
            triangles: adjacency.triangles,
            edges,
            components,
            is_solid,
        })
    }

    /// Returns the lines that do not depend on the view, in model space. They are the boundary edges,
    /// and the edges whose faces' normals differ by more than `crease_angle` radians.
    #[doc(alias("EdgesGeometry", "feature edges"))]
    pub fn creases(&self, crease_angle: f32) -> impl Iterator<Item = [Vec3; 2]> {
        let sharp = self.edges.iter().filter(move |edge| edge.is_crease(Some(crease_angle)));
        sharp.map(|edge| edge.ends.map(|end| self.positions[end as usize]))
    }
}

/// Only boundaries are welded, so that a thin wall in a vast mesh keeps both its sides. Returns whether
/// any vertex was merged.
fn close_seams(adjacency: &Adjacency, positions: &[Vec3], welded: &mut [u32]) -> bool {
    let [min, max] = bounds_of(positions.iter().copied()).map(|corner| corner.as_dvec3());
    let size = (max - min).max(0.2 * max.max(-min)).max_element();
    let mut welder = Welder::new(DVec3::splat(f64::from(WELD_TOLERANCE) * size));
    let mut twins = HashMap::new();
    for vertex in adjacency.boundary_edges().flatten() {
        twins
            .entry(vertex)
            .or_insert_with(|| welder.weld(positions[vertex as usize].as_dvec3(), vertex));
    }
    twins.retain(|vertex, twin| vertex != twin);
    welded.iter_mut().for_each(|index| *index = *twins.get(index).unwrap_or(index));
    !twins.is_empty()
}

/// Labels each triangle by union-find.
fn connected_components(triangles: &[[u32; 3]], vertices: usize) -> Vec<u32> {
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
        roots.iter().for_each(|root| links[*root as usize] = roots[0].min(roots[1]).min(roots[2]));
    }
    triangles.iter().map(|triangle| root(&mut links, triangle[0])).collect()
}

/// Tests the sign of each component's volume.
fn faces_outward(triangles: &[[u32; 3]], components: &[u32], positions: &[Vec3]) -> bool {
    let mut volumes = vec![0.0; positions.len()];
    for (triangle, &component) in triangles.iter().zip(components) {
        let [a, b, c] = triangle
            .map(|vertex| (positions[vertex as usize] - positions[component as usize]).as_dvec3());
        volumes[component as usize] += a.dot(b.cross(c));
    }
    volumes.iter().all(|volume| *volume >= 0.0)
}
