//! Reads a Bevy `Mesh`.

use super::edges::{Edge, edges_of, weld};
use bevy::{
    math::Vec3,
    mesh::{Mesh, PrimitiveTopology},
};
use thiserror::Error;

/// Why a `Mesh` cannot be drawn as lines.
#[derive(Clone, Copy, Debug, PartialEq, Error)]
#[non_exhaustive]
pub enum WireMeshError {
    /// The mesh's data lives on the GPU alone.
    #[error(
        "the mesh's data has moved to the GPU; add RenderAssetUsages::MAIN_WORLD to its asset_usage"
    )]
    NotOnCpu,
    /// The mesh has no positions of three `f32`.
    #[error("the mesh has no Float32x3 positions; insert Mesh::ATTRIBUTE_POSITION")]
    NoPositions,
    /// The mesh is a list of points.
    #[error("the mesh is a list of points, which has no edges; use triangles or lines")]
    NoEdges,
    /// An index names a vertex that is not there.
    #[error("the mesh has the index {index} but only {vertices} vertices; correct its indices")]
    #[non_exhaustive]
    IndexOutOfRange {
        /// The index.
        index: usize,
        /// How many vertices there are.
        vertices: usize,
    },
    /// A position holds a NaN or an infinity.
    #[error("vertex {vertex} of the mesh is at {position}; use finite positions")]
    #[non_exhaustive]
    NotFinite {
        /// Which vertex.
        vertex: usize,
        /// Where it is.
        position: Vec3,
    },
}

/// A mesh's triangles and edges, in model space. Make it once and draw it from any camera.
///
/// Vertices that differ only in their normals or texture coordinates count as one. Skinning and
/// morph targets are not applied.
#[derive(Clone, Debug)]
pub struct WireMesh {
    pub(super) positions: Vec<Vec3>,
    pub(super) triangles: Vec<[u32; 3]>,
    pub(super) edges: Vec<Edge>,
    /// The longest side of its bounding box.
    pub(super) size: f32,
}

impl WireMesh {
    /// Reads lists and strips of triangles or lines, indexed or not.
    ///
    /// # Errors
    /// The mesh has no readable positions or edges, or holds a bad index or position.
    pub fn new(mesh: &Mesh) -> Result<Self, WireMeshError> {
        let positions = positions_of(mesh)?;
        let strips = strips_of(mesh, positions.len())?;
        let (positions, welded, size) = weld(positions);
        let (mut triangles, mut lines) = (Vec::new(), Vec::new());
        for strip in strips {
            let strip: Vec<u32> = strip.into_iter().map(|index| welded[index]).collect();
            match mesh.primitive_topology() {
                PrimitiveTopology::PointList => return Err(WireMeshError::NoEdges),
                PrimitiveTopology::LineList => lines.extend(strip.as_chunks::<2>().0),
                PrimitiveTopology::LineStrip => lines.extend(strip.array_windows::<2>()),
                PrimitiveTopology::TriangleList => triangles.extend(strip.as_chunks::<3>().0),
                PrimitiveTopology::TriangleStrip => {
                    let numbered = strip.array_windows().enumerate();
                    triangles.extend(numbered.map(|(index, &[a, b, c])| {
                        if index % 2 == 0 { [a, b, c] } else { [b, a, c] }
                    }));
                }
            }
        }
        let edges = edges_of(&positions, &mut triangles, &lines);
        Ok(Self { positions, triangles, edges, size })
    }

    /// The borders, and the edges where faces turn by more than `crease_angle` radians, in model
    /// space: the lines that do not depend on the view.
    pub fn creases(&self, crease_angle: f32) -> impl Iterator<Item = [Vec3; 2]> {
        let sharp = self.edges.iter().filter(move |edge| edge.is_crease(crease_angle));
        sharp.map(|edge| edge.ends.map(|end| self.positions[end as usize]))
    }
}

fn positions_of(mesh: &Mesh) -> Result<&[Vec3], WireMeshError> {
    let attribute =
        mesh.try_attribute_option(Mesh::ATTRIBUTE_POSITION).map_err(|_| WireMeshError::NotOnCpu)?;
    let positions =
        attribute.and_then(|values| values.as_float3()).ok_or(WireMeshError::NoPositions)?;
    let positions: &[Vec3] = bytemuck::cast_slice(positions);
    match positions.iter().position(|position| !position.is_finite()) {
        Some(vertex) => Err(WireMeshError::NotFinite { vertex, position: positions[vertex] }),
        None => Ok(positions),
    }
}

/// The indices, split wherever a strip restarts.
fn strips_of(mesh: &Mesh, vertices: usize) -> Result<Vec<Vec<usize>>, WireMeshError> {
    let Some(indices) = mesh.try_indices_option().map_err(|_| WireMeshError::NotOnCpu)? else {
        return Ok(vec![(0..vertices).collect()]);
    };
    let restart = match indices {
        bevy::mesh::Indices::U16(_) => u16::MAX as usize,
        bevy::mesh::Indices::U32(_) => u32::MAX as usize,
    };
    let mut strips = vec![Vec::new()];
    for index in indices.iter() {
        if index == restart && mesh.primitive_topology().is_strip() {
            strips.push(Vec::new());
        } else if index >= vertices {
            return Err(WireMeshError::IndexOutOfRange { index, vertices });
        } else if let Some(strip) = strips.last_mut() {
            strip.push(index);
        }
    }
    Ok(strips)
}
