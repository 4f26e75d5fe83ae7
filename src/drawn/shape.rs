//! Reads a Bevy `Mesh`.

use super::Sight;
use bevy::{
    mesh::{Indices, PrimitiveTopology, VertexAttributeValues},
    prelude::*,
};
use thiserror::Error;

/// Why a mesh is not drawn as lines.
#[derive(Clone, Copy, Debug, PartialEq, Error)]
#[non_exhaustive]
pub enum WireMeshError {
    /// The mesh's data lives on the GPU alone.
    #[error(
        "the mesh's data has moved to the GPU; add RenderAssetUsages::MAIN_WORLD to its asset_usage"
    )]
    NotOnCpu,
    /// The mesh has no positions of three `f32`, or the entity is drawn without a mesh, as a sprite is.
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
    /// The camera does not draw it either, as with no material, or while it loads.
    #[error("{0}")]
    Undrawn(Sight),
}

/// What a mesh covers, in model space. Each list of attributes is empty or has one for each position.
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
    pub(super) influences: Vec<([u16; 4], [f32; 4])>,
    /// For each morph target: how it moves each vertex, and the most along each axis.
    pub(super) morphs: Vec<(Vec<Vec3>, Vec3)>,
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
            let widen = |[low, high]: [f32; 2], it: &[f32; 4]| [low.min(it[3]), high.max(it[3])];
            shape.alpha = colors.iter().fold([1.0, 0.0], widen);
        }
        if let [Some(Uint16x4(joints)), Some(Float32x4(weights))] =
            [Mesh::ATTRIBUTE_JOINT_INDEX, Mesh::ATTRIBUTE_JOINT_WEIGHT].map(attribute)
        {
            shape.influences = joints.iter().copied().zip(weights.iter().copied()).collect();
        }
        for target in mesh.try_morph_targets().iter().flat_map(|it| it.chunks_exact(count.max(1))) {
            let moves: Vec<_> = target.iter().map(|vertex| vertex.position).collect();
            let most = moves.iter().fold(Vec3::ZERO, |most, it| most.max(it.abs()));
            shape.morphs.push((moves, most));
        }
        Ok(shape)
    }

    fn read_primitives(&mut self, mesh: &Mesh) -> Result<(), WireMeshError> {
        let (vertices, topology) = (self.positions.len(), mesh.primitive_topology());
        let (indices, restart): (Vec<u32>, _) = match mesh.try_indices_option() {
            Ok(Some(Indices::U16(it))) => {
                (it.iter().map(|&it| it.into()).collect(), u16::MAX.into())
            }
            Ok(Some(Indices::U32(it))) => (it.clone(), u32::MAX),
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

    /// Those of `positions` that some primitive uses. The meshes of a file often share one list.
    pub(crate) fn used<'a>(&self, positions: &'a [Vec3]) -> impl Iterator<Item = Vec3> + use<'a> {
        let mut is_used = vec![false; positions.len()];
        let lists = [self.triangles.as_flattened(), self.lines.as_flattened(), &self.points];
        lists.into_iter().flatten().for_each(|index| is_used[*index as usize] = true);
        positions.iter().zip(is_used).filter(|it| it.1).map(|it| *it.0)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.triangles.is_empty() && self.lines.is_empty() && self.points.is_empty()
    }
}

pub(super) fn bounds_of(points: impl Iterator<Item = Vec3>) -> [Vec3; 2] {
    points.fold([Vec3::INFINITY, Vec3::NEG_INFINITY], |[low, high], it| [low.min(it), high.max(it)])
}
