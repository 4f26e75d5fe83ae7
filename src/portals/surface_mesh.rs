//! The triangles, the plane and the convex hull of a surface's mesh, in model space.

use crate::{
    drawn::{Shape, WireMeshError},
    math::{ViewingError, bounds_of},
};
use bevy::{
    math::{DVec2, DVec3},
    prelude::*,
};

/// How far a vertex may be from the plane, as a fraction of the mesh's size. Model files round
/// their positions.
const FLATNESS_TOLERANCE: f64 = 2e-4;

pub(super) struct SurfaceMesh {
    /// The front-facing triangles, or all triangles if the mesh is not flat.
    pub(super) triangles: Vec<[Vec3; 3]>,
    pub(super) planar: Result<PlanarHull, ViewingError>,
}

pub(super) struct PlanarHull {
    /// The unit normal, which points out of the front.
    pub(super) normal: DVec3,
    /// The convex hull, on the plane.
    pub(super) hull: Vec<DVec3>,
    /// The greatest distance of a vertex from the plane.
    pub(super) deviation: f64,
}

impl SurfaceMesh {
    pub(super) fn read(mesh: &Mesh) -> Self {
        let shape = Shape::read(mesh).map_err(|error| ViewingError::NoSurface {
            reason: match error {
                WireMeshError::NotOnCpu => {
                    "the mesh's data has moved to the GPU; add RenderAssetUsages::MAIN_WORLD to its asset_usage"
                }
                _ => "the mesh's positions are missing or not finite, or an index is out of range; correct them",
            },
        });
        let corners = |shape: &Shape| -> Vec<_> {
            let position = |index| shape.positions[index as usize];
            shape.triangles.iter().map(|indices| indices.map(position)).collect()
        };
        let mut triangles = shape.as_ref().map(corners).unwrap_or_default();
        let planar = shape.and_then(|_| PlanarHull::fit(&triangles));
        if let Ok(planar) = &planar {
            triangles.retain(|triangle| area_vector(triangle).dot(planar.normal) > 0.0);
        }
        Self { triangles, planar }
    }
}

/// Returns the normal of a triangle, with twice its area as the length.
fn area_vector(triangle: &[Vec3; 3]) -> DVec3 {
    let [a, b, c] = triangle.map(|corner| corner.as_dvec3());
    (b - a).cross(c - a)
}

impl PlanarHull {
    fn fit(triangles: &[[Vec3; 3]]) -> Result<Self, ViewingError> {
        let areas = || triangles.iter().map(area_vector);
        let larger = |a: DVec3, b: DVec3| if b.length() > 1.001 * a.length() { b } else { a };
        let guess =
            areas().fold(DVec3::ZERO, larger).try_normalize().ok_or(ViewingError::NoSurface {
                reason: "the mesh has no area; use one with triangles",
            })?;
        let unsigned: DVec3 = areas().map(|area| area * area.dot(guess).signum()).sum();
        // The front is the side that most of the area faces. In a two-sided mesh it is the side
        // of the first large triangle.
        let is_reversed = areas().sum::<DVec3>().dot(guess) < -1e-3 * unsigned.length();
        let normal = unsigned.normalize() * if is_reversed { -1.0 } else { 1.0 };

        let points: Vec<_> =
            triangles.as_flattened().iter().map(|corner| corner.as_dvec3()).collect();
        let span = |axis: DVec3| bounds_of(points.iter().map(|point| point.dot(axis)));
        let (u, v) = normal.any_orthonormal_pair();
        let [across, along, [low, high]] = [u, v, normal].map(span);
        let size = (across[1] - across[0]).hypot(along[1] - along[0]);
        let (deviation, rounding) = ((high - low) / 2.0, 1e-6 * points[0].length());
        if deviation > FLATNESS_TOLERANCE * size + rounding {
            return Err(ViewingError::NotFlat { deviation });
        }
        let in_plane = points.iter().map(|point| (point.dot(u), point.dot(v))).collect();
        let lift = |(x, y): (f64, f64)| x * u + y * v + low.midpoint(high) * normal;
        Ok(Self { normal, hull: convex_hull(in_plane).into_iter().map(lift).collect(), deviation })
    }
}

/// Returns the convex hull in anticlockwise order, by Andrew's monotone chain algorithm.
fn convex_hull(mut points: Vec<(f64, f64)>) -> Vec<(f64, f64)> {
    points.sort_by(|a, b| a.partial_cmp(b).unwrap_or(core::cmp::Ordering::Equal));
    points.dedup();
    let turns_left = |corners: [(f64, f64); 3]| {
        let [a, b, c] = corners.map(DVec2::from);
        (b - a).perp_dot(c - b) > 0.0
    };
    let mut hull = Vec::new();
    for _ in ["lower", "upper"] {
        let start = hull.len();
        for &point in &points {
            while matches!(hull[start..], [.., a, b] if !turns_left([a, b, point])) {
                hull.pop();
            }
            hull.push(point);
        }
        hull.pop();
        points.reverse();
    }
    hull
}
