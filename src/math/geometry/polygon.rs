//! Clipping and slicing convex polygons.
//!
//! Points and planes are homogeneous. A point is inside a plane if their dot product is not negative.

use bevy::math::{DVec4, VectorSpace};

/// Returns each edge of a polygon as its start and its end, including the edge that closes it.
pub(crate) fn polygon_edges<T: Copy>(vertices: &[T]) -> impl Iterator<Item = (T, T)> {
    vertices.iter().copied().zip(vertices.iter().copied().cycle().skip(1))
}

/// Returns the part of a convex polygon that is inside all of `planes`.
#[allow(dead_code, reason = "only portals clip polygons other than triangles")]
pub(crate) fn clip_polygon(
    vertices: impl IntoIterator<Item = DVec4>,
    planes: impl IntoIterator<Item = DVec4>,
) -> Vec<DVec4> {
    let mut polygon: Vec<_> = vertices.into_iter().map(|vertex| (vertex, ())).collect();
    let mut scratch = Vec::new();
    for plane in planes {
        clip_labeled_polygon(&mut polygon, plane, (), &mut scratch);
    }
    polygon.into_iter().map(|(vertex, ())| vertex).collect()
}

/// Clips a convex polygon against one plane, which is one pass of the Sutherland–Hodgman algorithm.
///
/// Each vertex carries a label for the edge that starts at it. The edge that clipping creates gets
/// `new_label`. `scratch` only lends its memory.
pub(in crate::math) fn clip_labeled_polygon<Label: Copy>(
    polygon: &mut Vec<(DVec4, Label)>,
    plane: DVec4,
    new_label: Label,
    scratch: &mut Vec<(DVec4, Label)>,
) {
    scratch.clear();
    for ((start, label), (end, _)) in polygon_edges(polygon) {
        let (from, to) = (plane.dot(start), plane.dot(end));
        // Interpolating from the inside makes two polygons cut a shared edge at the same point.
        if from >= 0.0 && to >= 0.0 {
            scratch.push((start, label));
        } else if from == 0.0 {
            scratch.push((start, new_label));
        } else if from > 0.0 {
            scratch.push((start, label));
            scratch.push((start.lerp(end, from / (from - to)), new_label));
        } else if to > 0.0 {
            scratch.push((end.lerp(start, to / (to - from)), label));
        }
    }
    core::mem::swap(polygon, scratch);
}

/// Returns the points on a polygon's outline at which a linear function is zero, given the
/// function's value at each vertex.
pub(crate) fn zero_crossings<Point: VectorSpace<Scalar = f64>, const N: usize>(
    vertices: [Point; N],
    values: [f64; N],
) -> impl Iterator<Item = Point> {
    (0..N).filter_map(move |start| {
        let end = (start + 1) % N;
        let (from, to) = (values[start], values[end]);
        if from == 0.0 {
            return Some(vertices[start]);
        }
        (from * to < 0.0).then(|| vertices[start].lerp(vertices[end], from / (from - to)))
    })
}
