//! A few lines that show a mesh's shape from any side.

use crate::{drawn::Shape, math::zero_crossings, wireframe::WireMesh};
use bevy::{platform::sync::Arc, prelude::*};

/// Reading a larger mesh would stall the game, and it is drawn as a box.
const MAX_VERTICES: usize = 60_000;
const MAX_LINES: usize = 700;
const CREASE_ANGLE: f32 = 0.5;

/// Returns the mesh's creases in model space, and three cross-sections if it is mostly smooth.
pub(super) fn outline_of(mesh: &Mesh) -> Option<Arc<[[Vec3; 2]]>> {
    mesh.try_attribute(Mesh::ATTRIBUTE_POSITION)
        .ok()
        .filter(|positions| positions.len() <= MAX_VERTICES)?;
    let shape = Shape::read(mesh).ok()?;
    let mut lines: Vec<_> =
        WireMesh::of(&shape, &shape.positions).ok()?.creases(CREASE_ANGLE).collect();
    if lines.len() > MAX_LINES {
        lines.clear();
    }
    if shape.triangles.len() > lines.len() {
        let cuts: Vec<_> = (0..3).flat_map(|axis| cross_section(&shape, axis)).collect();
        lines.extend(cuts.iter().filter(|_| cuts.len() <= MAX_LINES));
    }
    (!lines.is_empty()).then(|| lines.into())
}

/// Returns the cross-section through the middle of the shape, perpendicular to `axis`.
fn cross_section(shape: &Shape, axis: usize) -> impl Iterator<Item = [Vec3; 2]> {
    // Many meshes have a ring of vertices at the exact middle.
    let level = shape.bounds[0][axis].lerp(shape.bounds[1][axis], 0.501);
    shape.triangles.iter().filter_map(move |triangle| {
        let vertices = triangle.map(|index| shape.positions[index as usize].as_dvec3());
        let heights = vertices.map(|vertex| vertex[axis] - f64::from(level));
        let mut crossings = zero_crossings(vertices, heights).map(|point| point.as_vec3());
        Some([crossings.next()?, crossings.next()?])
    })
}
