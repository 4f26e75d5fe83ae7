//! A few lines that tell a mesh's shape from any side.

use crate::{drawn::Shape, wireframe::WireMesh};
use bevy::{platform::sync::Arc, prelude::*};

/// Reading a larger mesh would stall the game, and it is drawn as a box.
const MOST_VERTICES: usize = 60_000;
const MOST_LINES: usize = 700;
const CREASE_ANGLE: f32 = 0.5;

/// Its creases, and where it is smooth, three cuts through its middle. In model space.
pub(super) fn outline_of(mesh: &Mesh) -> Option<Arc<[[Vec3; 2]]>> {
    mesh.try_attribute(Mesh::ATTRIBUTE_POSITION).ok().filter(|it| it.len() <= MOST_VERTICES)?;
    let shape = Shape::read(mesh).ok()?;
    let mut lines: Vec<_> =
        WireMesh::of(&shape, &shape.positions).ok()?.creases(CREASE_ANGLE).collect();
    if lines.len() > MOST_LINES {
        lines.clear();
    }
    if shape.triangles.len() > lines.len() {
        let cuts: Vec<_> = (0..3).flat_map(|axis| cut(&shape, axis)).collect();
        lines.extend(cuts.iter().filter(|_| cuts.len() <= MOST_LINES));
    }
    (!lines.is_empty()).then(|| lines.into())
}

fn cut(shape: &Shape, axis: usize) -> impl Iterator<Item = [Vec3; 2]> {
    // Off the very middle, where many meshes have a ring of vertices.
    let level = shape.bounds[0][axis].lerp(shape.bounds[1][axis], 0.501);
    shape.triangles.iter().filter_map(move |triangle| {
        let [a, b, c] = triangle.map(|it| shape.positions[it as usize]);
        let crosses = |[from, to]: &[Vec3; 2]| (from[axis] < level) != (to[axis] < level);
        let mut crossings = [[a, b], [b, c], [c, a]]
            .into_iter()
            .filter(crosses)
            .map(|[from, to]| from.lerp(to, (level - from[axis]) / (to[axis] - from[axis])));
        Some([crossings.next()?, crossings.next()?])
    })
}
