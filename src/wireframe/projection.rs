//! Transforms, clips and projects each mesh, and chooses its creases and silhouette edges.

use super::{
    faces::{Face, Segment},
    mesh::WireMesh,
};
use crate::math::{ClipPlane, Pipeline, Projector, TriangleClipper, clip_segment};
use bevy::math::{DMat4, DVec3, DVec4};

/// The error of a vertex as a fraction of its coordinates. It allows for a few roundings to `f32`.
const ROUNDING: f64 = 5e-7;

/// A face is edge on if the cosine between its normal and the view ray is less than this. It then
/// hides nothing, and is neither a front nor a back face.
const EDGE_ON: f64 = 1e-6;

/// A thin face that only rounding has tilted also counts as edge on, up to this cosine.
const MAX_TILT: f64 = 0.05;

/// A mesh in the world.
#[derive(Clone, Copy, Debug)]
pub(super) struct MeshInstance<'a> {
    pub(super) mesh: &'a WireMesh,
    pub(super) world_from_model: DMat4,
    /// 1 if the GPU draws only the faces that point at the eye, −1 if only the others, and 0 if both.
    pub(super) winding: f64,
    pub(super) hides: bool,
}

/// A segment that may be drawn, depending on the mode and on what hides it.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) segment: Segment,
    /// Whether all its faces point away from the eye.
    pub(super) is_back: bool,
    /// Whether back-face culling removes all its faces.
    pub(super) is_culled: bool,
}

struct Vertex {
    world: DVec3,
    clip: DVec4,
    /// How far rounding may have moved it, in world units.
    tolerance: f64,
}

pub(super) struct ProjectedScene {
    pub(super) candidates: Vec<Candidate>,
    pub(super) faces: Vec<Face>,
    /// Gives 1 over the clip w of a projected point.
    pub(super) inverse_w: DVec4,
    projector: Projector,
    image_plane_from_world_plane: DMat4,
    next_component: u32,
}

impl ProjectedScene {
    pub(super) fn new(pipeline: &Pipeline) -> Self {
        let world_from_image = pipeline.world_from_screen();
        Self {
            candidates: Vec::new(),
            faces: Vec::new(),
            inverse_w: world_from_image.row(3),
            projector: Projector::new(pipeline),
            image_plane_from_world_plane: world_from_image.transpose(),
            next_component: 0,
        }
    }

    pub(super) fn add_segment(&mut self, ends: [DVec3; 2]) {
        let tolerance = ROUNDING * ends[0].abs().max(ends[1].abs()).max_element();
        let segment = self.segment(ends.map(|end| self.projector.to_clip(end)), tolerance);
        self.candidates.extend(segment.map(|segment| Candidate {
            segment,
            is_back: false,
            is_culled: false,
        }));
    }

    fn segment(&self, [start, end]: [DVec4; 2], tolerance: f64) -> Option<Segment> {
        let ends =
            clip_segment(start, end)?.map(|at| self.projector.to_screen(start.lerp(end, at)));
        Some(Segment { ends, tolerance })
    }

    /// Back faces that hide nothing more are skipped, unless their hidden intersections are needed.
    pub(super) fn add_mesh(
        &mut self,
        instance: &MeshInstance,
        crease_angle: Option<f32>,
        needs_hidden_intersections: bool,
    ) {
        let MeshInstance { mesh, world_from_model, winding, hides } = *instance;
        let axes = [0, 1, 2].map(|axis| world_from_model.col(axis).truncate().length());
        let offset =
            f64::from(f32::EPSILON) * world_from_model.w_axis.truncate().abs().max_element() / 2.0;
        let vertices: Vec<_> = (mesh.positions.iter().map(|position| position.as_dvec3()))
            .map(|position| {
                let world = world_from_model.transform_point3(position);
                let tolerance =
                    ROUNDING * (position.abs() * DVec3::from(axes)).max_element() + offset;
                Vertex { world, clip: self.projector.to_clip(world), tolerance }
            })
            .collect();
        // With no material to say otherwise, a mirrored model keeps its outside.
        let front = if winding == 0.0 { world_from_model.determinant().signum() } else { winding };

        let is_beyond_near = || vertices.iter().all(|vertex| vertex.clip.z <= vertex.clip.w);
        let skips_back = !needs_hidden_intersections
            && (winding != 0.0 || hides && mesh.is_solid && is_beyond_near());
        let mut clipper = TriangleClipper::default();
        let mut sides = Vec::with_capacity(mesh.triangles.len());
        self.faces.reserve(mesh.triangles.len() / 2);
        for (indices, component) in mesh.triangles.iter().zip(&mesh.components) {
            let [a, b, c] = indices.map(|index| &vertices[index as usize]);
            let (normal, twice_area) =
                (b.world - a.world).cross(c.world - a.world).normalize_and_length();
            let tolerance = a.tolerance.max(b.tolerance).max(c.tolerance);
            let longest = (b.world - a.world).abs().max((c.world - a.world).abs()).max_element();
            let tilt = (0.4 * (tolerance - offset) * longest / twice_area).clamp(EDGE_ON, MAX_TILT);
            let facing = self.projector.facing(a.world, normal);
            let side = if facing.abs() > tilt && twice_area > 0.0 {
                (facing * front).signum() as i8
            } else {
                0
            };
            sides.push(side);

            let is_back = side < 0;
            let is_culled = is_back && winding != 0.0;
            let polygon = clipper.clip([a.clip, b.clip, c.clip]);
            for (index, &(start, cut)) in polygon.iter().enumerate() {
                if matches!(cut, Some(ClipPlane::Near | ClipPlane::Far)) {
                    let end = polygon[(index + 1) % polygon.len()].0;
                    let segment = Segment {
                        ends: [start, end].map(|point| self.projector.to_screen(point)),
                        tolerance,
                    };
                    self.candidates.push(Candidate { segment, is_back, is_culled });
                }
            }
            let toward_eye = normal.extend(-normal.dot(a.world)) * facing.signum();
            for [(b, _), (c, _)] in
                polygon.array_windows().skip(1).filter(|_| side > 0 || is_back && !skips_back)
            {
                let [a, b, c] = [polygon[0].0, *b, *c].map(|point| self.projector.to_screen(point));
                let area = (b - a).truncate().perp_dot((c - a).truncate());
                self.faces.extend(area.is_normal().then(|| Face {
                    corners: if area > 0.0 { [a, b, c] } else { [a, c, b] },
                    plane: self.image_plane_from_world_plane * toward_eye,
                    tolerance,
                    component: self.next_component.saturating_add(*component),
                    hides: hides && !is_culled,
                    is_back,
                    is_culled,
                }));
            }
        }
        self.next_component = self.next_component.saturating_add(mesh.positions.len() as u32);

        for edge in &mesh.edges {
            let [first, second] =
                edge.faces.map_or([1; 2], |pair| pair.map(|face| sides[face as usize]));
            let is_silhouette = first != if edge.has_mixed_winding { -second } else { second };
            if is_silhouette || edge.is_crease(crease_angle) {
                let [a, b] = edge.ends.map(|end| &vertices[end as usize]);
                let points_away = !edge.is_two_sided && first.min(second) < 0;
                let is_back = points_away && first.max(second) <= 0;
                let is_culled = points_away && first == second && winding != 0.0;
                let segment = self.segment([a.clip, b.clip], a.tolerance.max(b.tolerance));
                self.candidates.extend(segment.map(|segment| Candidate {
                    segment,
                    is_back,
                    is_culled,
                }));
            }
        }
    }
}
