//! Which triangles meet at which edges.

use bevy::{
    math::{DVec3, IVec3, Vec3},
    platform::collections::HashMap,
};

/// Vertices within this share of the mesh's size are one. Seams differ by a few roundings.
const WELD: f64 = 1e-6;

/// Faces that turn by less than this many radians are one flat face.
const FLAT: f32 = 1e-3;

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) ends: [u32; 2],
    /// A border has the same face twice, and a bare line has none.
    pub(super) faces: Option<[u32; 2]>,
    /// The angle between the faces' normals; infinite unless exactly two meet.
    turn: f32,
}

impl Edge {
    pub(super) fn is_crease(&self, crease_angle: f32) -> bool {
        self.turn > FLAT.max(crease_angle.min(f32::MAX))
    }

    pub(super) fn is_flat(&self) -> bool {
        self.turn <= FLAT
    }
}

/// The distinct positions, which of them each given one became, and the size of their bounds.
pub(super) fn weld(positions: &[Vec3]) -> (Vec<Vec3>, Vec<u32>, f32) {
    let low = positions.iter().copied().fold(Vec3::INFINITY, Vec3::min).as_dvec3();
    let high = positions.iter().copied().fold(Vec3::NEG_INFINITY, Vec3::max).as_dvec3();
    let size = (high - low).max_element().max(f32::MIN_POSITIVE.into());
    let (reach, cell_size) = (WELD * size, 4.0 * WELD * size);
    let cell_of = |point: DVec3| ((point - low) / cell_size).round().as_ivec3();

    let mut cells: HashMap<IVec3, u32> = HashMap::with_capacity(positions.len());
    let mut distinct = Vec::new();
    let welded = positions
        .iter()
        .map(|&position| {
            // A twin may have fallen just across a cell's wall.
            let point = position.as_dvec3();
            let (from, to) = (cell_of(point - reach), cell_of(point + reach));
            let mut nearby = (from.x..=to.x).flat_map(|x| {
                (from.y..=to.y).flat_map(move |y| (from.z..=to.z).map(move |z| IVec3::new(x, y, z)))
            });
            nearby.find_map(|cell| cells.get(&cell).copied()).unwrap_or_else(|| {
                let index = distinct.len() as u32;
                distinct.push(position);
                cells.insert(cell_of(point), index);
                index
            })
        })
        .collect();
    (distinct, welded, size as f32)
}

/// Drops the triangles that have no area, and lists the edges of the rest and the bare lines.
pub(super) fn edges_of(
    positions: &[Vec3],
    triangles: &mut Vec<[u32; 3]>,
    lines: &[[u32; 2]],
) -> Vec<Edge> {
    let normal_of = |triangle: [u32; 3]| {
        let [a, b, c] = triangle.map(|index| positions[index as usize].as_dvec3());
        (b - a).cross(c - a)
    };
    triangles.retain(|triangle| normal_of(*triangle) != DVec3::ZERO);

    let mut sides: Vec<([u32; 2], u32)> = Vec::with_capacity(3 * triangles.len());
    for (face, &[a, b, c]) in (0..).zip(triangles.iter()) {
        sides.extend(
            [[a, b], [b, c], [c, a]].map(|[from, to]| ([from.min(to), from.max(to)], face)),
        );
    }
    sides.sort_unstable();

    let mut edges: Vec<_> =
        lines.iter().map(|&ends| Edge { ends, faces: None, turn: f32::INFINITY }).collect();
    edges.extend(sides.chunk_by(|a, b| a.0 == b.0).map(|meeting| match *meeting {
        [(ends, face)] => Edge { ends, faces: Some([face; 2]), turn: f32::INFINITY },
        [(ends, first), (_, second)] => {
            let [a, b] = [first, second].map(|face| normal_of(triangles[face as usize]));
            Edge {
                ends,
                faces: Some([first, second]),
                turn: a.cross(b).length().atan2(a.dot(b)) as f32,
            }
        }
        // Where more faces meet, no two of them can decide whether the edge is seen.
        _ => Edge { ends: meeting[0].0, faces: None, turn: f32::INFINITY },
    }));
    edges
}
