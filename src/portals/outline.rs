//! A mesh's plane and outline, in its own space.

use crate::{
    drawn::{Shape, WireMeshError},
    math::ViewingError,
};
use bevy::{math::DVec3, prelude::*};

/// How far a vertex may be from the plane, as a share of the mesh's size. Files store them rounded.
const FLATNESS: f64 = 2e-4;

pub(super) struct Outline {
    /// Those that face the front, or all if it is not flat.
    pub(super) triangles: Vec<[Vec3; 3]>,
    pub(super) flat: Result<Flat, ViewingError>,
}

pub(super) struct Flat {
    /// Out of the front, of unit length.
    pub(super) normal: DVec3,
    /// The convex hull, on the plane.
    pub(super) hull: Vec<DVec3>,
    /// How far the farthest vertex is from the plane.
    pub(super) deviation: f64,
}

impl Outline {
    pub(super) fn read(mesh: &Mesh) -> Self {
        let shape = Shape::read(mesh).map_err(|error| ViewingError::NoSurface {
            reason: match error {
                WireMeshError::NotOnCpu => {
                    "the mesh's data has moved to the GPU; add RenderAssetUsages::MAIN_WORLD to its asset_usage"
                }
                _ => "the mesh's positions are missing or not finite, or an index is out of range; correct them",
            },
        });
        let corners = |it: &Shape| -> Vec<_> {
            it.triangles.iter().map(|face| face.map(|at| it.positions[at as usize])).collect()
        };
        let mut triangles = shape.as_ref().map(corners).unwrap_or_default();
        let flat = shape.and_then(|_| Flat::of(&triangles));
        if let Ok(flat) = &flat {
            triangles.retain(|triangle| area_of(triangle).dot(flat.normal) > 0.0);
        }
        Self { triangles, flat }
    }
}

fn area_of(triangle: &[Vec3; 3]) -> DVec3 {
    let [a, b, c] = triangle.map(|corner| corner.as_dvec3());
    (b - a).cross(c - a)
}

impl Flat {
    fn of(triangles: &[[Vec3; 3]]) -> Result<Self, ViewingError> {
        let areas = || triangles.iter().map(area_of);
        let larger = |a: DVec3, b: DVec3| if b.length() > 1.001 * a.length() { b } else { a };
        let guess =
            areas().fold(DVec3::ZERO, larger).try_normalize().ok_or(ViewingError::NoSurface {
                reason: "the mesh has no area; use one with triangles",
            })?;
        let unsigned: DVec3 = areas().map(|area| area * area.dot(guess).signum()).sum();
        // The front is where most triangles face, or the first, if the mesh has two sides.
        let is_reversed = areas().sum::<DVec3>().dot(guess) < -1e-3 * unsigned.length();
        let normal = unsigned.normalize() * if is_reversed { -1.0 } else { 1.0 };

        let points: Vec<_> = triangles.as_flattened().iter().map(|it| it.as_dvec3()).collect();
        let span = |axis: DVec3| {
            let widen = |[low, high]: [f64; 2], it: f64| [low.min(it), high.max(it)];
            points.iter().map(|it| it.dot(axis)).fold([f64::MAX, f64::MIN], widen)
        };
        let (u, v) = normal.any_orthonormal_pair();
        let [across, along, [low, high]] = [u, v, normal].map(span);
        let size = (across[1] - across[0]).hypot(along[1] - along[0]);
        let (deviation, rounding) = ((high - low) / 2.0, 1e-6 * points[0].length());
        if deviation > FLATNESS * size + rounding {
            return Err(ViewingError::NotFlat { deviation });
        }
        let in_plane = points.iter().map(|it| (it.dot(u), it.dot(v))).collect();
        let lift = |(x, y): (f64, f64)| x * u + y * v + low.midpoint(high) * normal;
        Ok(Self { normal, hull: convex_hull(in_plane).into_iter().map(lift).collect(), deviation })
    }
}

/// Andrew's monotone chain.
fn convex_hull(mut points: Vec<(f64, f64)>) -> Vec<(f64, f64)> {
    points.sort_by(|a, b| a.partial_cmp(b).unwrap_or(core::cmp::Ordering::Equal));
    points.dedup();
    let turns_left = |corners: [(f64, f64); 3]| {
        let [a, b, c] = corners.map(bevy::math::DVec2::from);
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
