//! The lectures' algorithm for each mesh: multiply, clip and divide, and choose the edges to draw.

use super::{
    WireMesh,
    facets::{Facet, Wire},
};
use crate::math::{ClipPlane, Pipeline, Projector, TriangleClipper, clip_segment};
use bevy::math::{DMat4, DVec3, DVec4};

/// How far a vertex may be off, as a share of its coordinates: a few roundings to `f32`.
const ROUNDING: f64 = 5e-7;

/// A face with a smaller cosine to the eye is edge on. It hides nothing, and faces neither way.
const EDGE_ON: f64 = 1e-6;

/// So is a thin face that only rounding has tilted, up to this cosine.
const MOST_TILT: f64 = 0.05;

/// A mesh in the world.
#[derive(Clone, Copy, Debug)]
pub(super) struct Placed<'a> {
    pub(super) mesh: &'a WireMesh,
    pub(super) world_from_model: DMat4,
    /// 1 if the GPU draws only the faces whose winding points at the eye, −1 for the others, else 0.
    pub(super) winding: f64,
    pub(super) hides: bool,
}

/// A wire, and what its faces do.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) wire: Wire,
    /// They all point away.
    pub(super) is_back: bool,
    /// The GPU draws none of them.
    pub(super) is_culled: bool,
}

pub(super) struct Sketch {
    pub(super) candidates: Vec<Candidate>,
    pub(super) facets: Vec<Facet>,
    /// Gives 1 over the clip w of a point in picture space.
    pub(super) inverse_w: DVec4,
    projector: Projector,
    picture_plane_from_world_plane: DMat4,
    next_piece: u32,
}

impl Sketch {
    pub(super) fn new(pipeline: &Pipeline) -> Self {
        let world_from_picture = pipeline.world_from_picture();
        Self {
            candidates: Vec::new(),
            facets: Vec::new(),
            inverse_w: world_from_picture.row(3),
            projector: Projector::new(pipeline),
            picture_plane_from_world_plane: world_from_picture.transpose(),
            next_piece: 0,
        }
    }

    pub(super) fn add_segment(&mut self, ends: [DVec3; 2]) {
        let doubt = ROUNDING * ends[0].abs().max(ends[1].abs()).max_element();
        let wire = self.wire(ends.map(|end| self.projector.to_clip(end)), doubt);
        self.candidates.extend(wire.map(|wire| Candidate {
            wire,
            is_back: false,
            is_culled: false,
        }));
    }

    fn wire(&self, [start, end]: [DVec4; 2], doubt: f64) -> Option<Wire> {
        let ends =
            clip_segment(start, end)?.map(|at| self.projector.to_picture(start.lerp(end, at)));
        Some(Wire { ends, doubt })
    }

    /// Back faces that hide nothing more are left out, unless their `hidden_meetings` are wanted.
    pub(super) fn add_mesh(
        &mut self,
        placed: &Placed,
        crease_angle: Option<f32>,
        hidden_meetings: bool,
    ) {
        let Placed { mesh, world_from_model, winding, hides } = *placed;
        let axes = [0, 1, 2].map(|axis| world_from_model.col(axis).truncate().length());
        let offset =
            f64::from(f32::EPSILON) * world_from_model.w_axis.truncate().abs().max_element() / 2.0;
        let vertices: Vec<_> = (mesh.positions.iter().map(|position| position.as_dvec3()))
            .map(|position| {
                let in_world = world_from_model.transform_point3(position);
                let doubt = ROUNDING * (position.abs() * DVec3::from(axes)).max_element() + offset;
                (in_world, self.projector.to_clip(in_world), doubt)
            })
            .collect();
        // With no material to say otherwise, a mirrored model keeps its outside.
        let front = if winding == 0.0 { world_from_model.determinant().signum() } else { winding };

        let is_beyond_near = || vertices.iter().all(|it| it.1.z <= it.1.w);
        let skips_back =
            !hidden_meetings && (winding != 0.0 || hides && mesh.is_solid && is_beyond_near());
        let mut clipper = TriangleClipper::default();
        let mut sides = Vec::with_capacity(mesh.triangles.len());
        self.facets.reserve(mesh.triangles.len() / 2);
        for (indices, piece) in mesh.triangles.iter().zip(&mesh.pieces) {
            let [a, b, c] = indices.map(|index| &vertices[index as usize]);
            let (normal, twice_area) = (b.0 - a.0).cross(c.0 - a.0).normalize_and_length();
            let doubt = a.2.max(b.2).max(c.2);
            let longest = (b.0 - a.0).abs().max((c.0 - a.0).abs()).max_element();
            let tilt = (0.4 * (doubt - offset) * longest / twice_area).clamp(EDGE_ON, MOST_TILT);
            let facing = self.projector.facing(a.0, normal);
            let side = if facing.abs() > tilt && twice_area > 0.0 {
                (facing * front).signum() as i8
            } else {
                0
            };
            sides.push(side);

            let is_back = side < 0;
            let is_culled = is_back && winding != 0.0;
            let polygon = clipper.clip([a.1, b.1, c.1]);
            for (index, &(start, cut)) in polygon.iter().enumerate() {
                if matches!(cut, Some(ClipPlane::Near | ClipPlane::Far)) {
                    let end = polygon[(index + 1) % polygon.len()].0;
                    let wire =
                        Wire { ends: [start, end].map(|it| self.projector.to_picture(it)), doubt };
                    self.candidates.push(Candidate { wire, is_back, is_culled });
                }
            }
            let toward_eye = normal.extend(-normal.dot(a.0)) * facing.signum();
            for [b, c] in
                polygon.array_windows().skip(1).filter(|_| side > 0 || is_back && !skips_back)
            {
                let [a, b, c] = [polygon[0].0, b.0, c.0].map(|it| self.projector.to_picture(it));
                let area = (b - a).truncate().perp_dot((c - a).truncate());
                self.facets.extend(area.is_normal().then(|| Facet {
                    corners: if area > 0.0 { [a, b, c] } else { [a, c, b] },
                    plane: self.picture_plane_from_world_plane * toward_eye,
                    doubt,
                    piece: self.next_piece.saturating_add(*piece),
                    hides: hides && !is_culled,
                    is_back,
                    is_culled,
                }));
            }
        }
        self.next_piece = self.next_piece.saturating_add(mesh.positions.len() as u32);

        for edge in &mesh.edges {
            let [first, second] =
                edge.faces.map_or([1; 2], |it| it.map(|face| sides[face as usize]));
            let is_silhouette = first != if edge.is_twisted { -second } else { second };
            if is_silhouette || edge.is_crease(crease_angle) {
                let [a, b] = edge.ends.map(|end| &vertices[end as usize]);
                let points_away = !edge.is_two_sided && first.min(second) < 0;
                let is_back = points_away && first.max(second) <= 0;
                let is_culled = points_away && first == second && winding != 0.0;
                let wire = self.wire([a.1, b.1], a.2.max(b.2));
                self.candidates.extend(wire.map(|wire| Candidate { wire, is_back, is_culled }));
            }
        }
    }
}
