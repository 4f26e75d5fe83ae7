//! Copies the geometry out of a Bevy `Mesh`, and validates it.

use super::reasons::Sight;
use crate::math::bounds_of;
use bevy::{
    mesh::{Indices, PrimitiveTopology, VertexAttributeValues},
    prelude::*,
};
use thiserror::Error;

/// The reason why a mesh cannot be drawn as a wireframe.
#[derive(Clone, Copy, Debug, PartialEq, Error)]
#[non_exhaustive]
pub enum WireMeshError {
    /// The mesh's data is only on the GPU.
    #[error(
        "the mesh's data has moved to the GPU; add RenderAssetUsages::MAIN_WORLD to its asset_usage"
    )]
    NotOnCpu,
    /// The mesh has no `Float32x3` positions, or the entity is drawn without a mesh, as a sprite is.
    #[error("the mesh has no Float32x3 positions; insert Mesh::ATTRIBUTE_POSITION")]
    NoPositions,
    /// The mesh is a list of points.
    #[error("the mesh is a list of points, which has no edges; use triangles or lines")]
    NoEdges,
    /// An index refers to a vertex that does not exist.
    #[error("the mesh has the index {index} but only {vertices} vertices; correct its indices")]
    #[non_exhaustive]
    IndexOutOfRange {
        /// The first such index.
        index: usize,
        /// The number of vertices.
        vertices: usize,
    },
    /// A position holds a NaN or an infinity.
    #[error("vertex {vertex} of the mesh is at {position}; use finite positions")]
    #[non_exhaustive]
    NotFinite {
        /// The index of the first such vertex.
        vertex: usize,
        /// Its position in model space.
        position: Vec3,
    },
    /// The camera does not draw the mesh either, for example because it has no material or is loading.
    #[error("{0}")]
    Undrawn(Sight),
}

/// The geometry of a mesh in model space. Each attribute is empty or has a value for each position.
#[derive(Default)]
pub(crate) struct Shape {
    pub(crate) positions: Vec<Vec3>,
    pub(crate) normals: Vec<Vec3>,
    pub(crate) triangles: Vec<[u32; 3]>,
    pub(crate) lines: Vec<[u32; 2]>,
    pub(crate) points: Vec<u32>,
    pub(crate) bounds: [Vec3; 2],
    /// The least and the greatest alpha of the vertex colours.
    pub(super) alpha: [f32; 2],
    /// The joint indices and the weights of each vertex.
    pub(super) joint_weights: Vec<([u16; 4], [f32; 4])>,
    pub(super) morph_targets: Vec<MorphTarget>,
}

pub(super) struct MorphTarget {
    pub(super) displacements: Vec<Vec3>,
    /// The greatest absolute displacement along each axis.
    pub(super) extent: Vec3,
}

impl Shape {
    pub(crate) fn read(mesh: &Mesh) -> Result<Self, WireMeshError> {
        use VertexAttributeValues::*;
        let attribute = |id| mesh.try_attribute_option(id).map_err(|_| WireMeshError::NotOnCpu);
        let Some(Float32x3(positions)) = attribute(Mesh::ATTRIBUTE_POSITION)? else {
            return Err(WireMeshError::NoPositions);
        };
        let positions: Vec<Vec3> = bytemuck::cast_slice(positions).to_vec();
        if let Some(vertex) = positions.iter().position(|position| !position.is_finite()) {
            return Err(WireMeshError::NotFinite { vertex, position: positions[vertex] });
        }
        let count = positions.len();
        let attribute = |id| attribute(id).ok().flatten().filter(|values| values.len() == count);
        let mut shape = Self { positions, alpha: [1.0; 2], ..default() };
        shape.read_primitives(mesh)?;
        shape.bounds = bounds_of(shape.used(&shape.positions));
        if let Some(Float32x3(normals)) = attribute(Mesh::ATTRIBUTE_NORMAL) {
            shape.normals = bytemuck::cast_slice(normals).to_vec();
        }
        if let Some(Float32x4(colors)) = attribute(Mesh::ATTRIBUTE_COLOR) {
            shape.alpha = bounds_of(colors.iter().map(|&[.., alpha]| alpha));
        }
        if let [Some(Uint16x4(joints)), Some(Float32x4(weights))] =
            [Mesh::ATTRIBUTE_JOINT_INDEX, Mesh::ATTRIBUTE_JOINT_WEIGHT].map(attribute)
        {
            shape.joint_weights = joints.iter().copied().zip(weights.iter().copied()).collect();
        }
        for target in mesh.try_morph_targets().iter().flat_map(|all| all.chunks_exact(count.max(1)))
        {
            let displacements: Vec<_> = target.iter().map(|vertex| vertex.position).collect();
            let [min, max] = bounds_of(displacements.iter().copied());
            shape.morph_targets.push(MorphTarget { displacements, extent: max.max(-min) });
        }
        Ok(shape)
    }

    fn read_primitives(&mut self, mesh: &Mesh) -> Result<(), WireMeshError> {
        let (vertices, topology) = (self.positions.len(), mesh.primitive_topology());
        let (indices, restart): (Vec<u32>, _) = match mesh.try_indices_option() {
            Ok(Some(Indices::U16(indices))) => {
                (indices.iter().copied().map(u32::from).collect(), u16::MAX.into())
            }
            Ok(Some(Indices::U32(indices))) => (indices.clone(), u32::MAX),
            Ok(None) => ((0..vertices as u32).collect(), u32::MAX),
            Err(_) => return Err(WireMeshError::NotOnCpu),
        };
        for run in indices.split(|index| *index == restart && topology.is_strip()) {
            if let Some(&index) = run.iter().find(|index| **index as usize >= vertices) {
                return Err(WireMeshError::IndexOutOfRange { index: index as usize, vertices });
            }
            match topology {
                PrimitiveTopology::PointList => self.points.extend(run),
                PrimitiveTopology::LineList => self.lines.extend(run.as_chunks::<2>().0),
                PrimitiveTopology::LineStrip => self.lines.extend(run.array_windows::<2>()),
                PrimitiveTopology::TriangleList => self.triangles.extend(run.as_chunks::<3>().0),
                PrimitiveTopology::TriangleStrip => {
                    let numbered = run.array_windows().enumerate();
                    self.triangles.extend(numbered.map(|(index, &[a, b, c])| {
                        if index % 2 == 0 { [a, b, c] } else { [b, a, c] }
                    }));
                }
            }
        }
        Ok(())
    }

    /// Returns the `positions` that some primitive uses. The meshes of a file often share one buffer.
    pub(crate) fn used<'a>(&self, positions: &'a [Vec3]) -> impl Iterator<Item = Vec3> + use<'a> {
        let mut is_used = vec![false; positions.len()];
        let lists = [self.triangles.as_flattened(), self.lines.as_flattened(), &self.points];
        lists.into_iter().flatten().for_each(|index| is_used[*index as usize] = true);
        positions.iter().zip(is_used).filter_map(|(position, is_used)| is_used.then_some(*position))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.triangles.is_empty() && self.lines.is_empty() && self.points.is_empty()
    }
}
