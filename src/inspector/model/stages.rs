//! Where the outside view draws a point of the world, part of the way through the pipeline.

use super::{Factor, MatrixId, SceneMeshes};
use crate::math::{Convention, Pipeline, ProjectionKind, bounds_of};
use bevy::math::{DMat3, DMat4, DQuat, DVec2, DVec3, DVec4, dvec3};

/// A volume is drawn at most this many times as deep as it is wide, once P has acted.
const MAX_DEPTH: f64 = 2.2;

pub(in crate::inspector) struct Stage {
    /// `None` for the perspective divide.
    pub(in crate::inspector) factor: Option<Factor>,
    /// The space that it leads to.
    pub(in crate::inspector) space: &'static str,
    /// For a perspective and for an orthographic projection.
    pub(in crate::inspector) captions: [&'static str; 2],
}

pub(in crate::inspector) const STAGES: [Stage; 5] = [
    Stage {
        factor: Some(Factor::ViewFromWorld),
        space: "view",
        captions: ["The view matrix moves the world until the eye is at the origin and looks down -z.";
            2],
    },
    Stage {
        factor: Some(Factor::BoxFromView),
        space: "clipped",
        captions: [
            "P stretches depth, and keeps the old z in w. Everything outside the frustum is clipped.",
            "An orthographic camera has no perspective for P to undo. Everything outside the view volume is clipped.",
        ],
    },
    Stage {
        factor: None,
        space: "ortho",
        captions: [
            "The perspective divide shrinks the far plane to the size of the near plane, and crowds the scene toward the far plane.",
            "w is 1, so the perspective divide changes nothing.",
        ],
    },
    Stage {
        factor: Some(Factor::CanonicalFromBox),
        space: "canonical",
        captions: ["The orthographic volume becomes the canonical cube from -1 to 1."; 2],
    },
    Stage {
        factor: Some(Factor::PixelFromCanonical),
        space: "pixel",
        captions: ["The viewport matrix maps the cube's x and y to pixels. Depth only decides what is in front.";
            2],
    },
];

impl Stage {
    /// The stage that is under way or has just finished at `step`. Step 0 has none.
    pub(in crate::inspector) fn at(step: f32) -> Option<&'static Self> {
        STAGES.get((step.ceil() as usize).checked_sub(1)?)
    }

    /// The step at which `factor` has acted.
    pub(in crate::inspector) fn after(factor: Factor) -> f32 {
        let index = STAGES.iter().position(|stage| stage.factor == Some(factor));
        index.map_or(0.0, |index| index as f32 + 1.0)
    }

    pub(in crate::inspector) fn matrix(&self) -> MatrixId {
        self.factor.map_or(MatrixId::Projection, MatrixId::from)
    }
}

/// The part of a camera's volume that is drawn.
pub(in crate::inspector) struct DrawnVolume {
    /// In world space: the image's bottom right, top right, top left and bottom left.
    pub(in crate::inspector) near: [DVec3; 4],
    pub(in crate::inspector) end: [DVec3; 4],
    /// The distance of `end` along the view direction.
    pub(in crate::inspector) distance: f64,
    /// From near to `end`.
    pub(in crate::inspector) depth: f64,
    /// Whether `end` is the far plane.
    pub(in crate::inspector) is_closed: bool,
    /// `None` if the eye is far away, as in a `ParallelBlend`.
    eye: Option<DVec3>,
}

/// Near and far, which may be infinite.
fn depths_of(pipeline: &Pipeline) -> [f64; 2] {
    match pipeline.volume() {
        Some(volume) => [volume.near(), volume.far()],
        None => {
            let [near, far] =
                [1.0, 0.0].map(|depth| pipeline.distance_from_depth(depth, Convention::Bevy));
            // An oblique near plane can put depth 0 behind the eye.
            [near, if far > near { far } else { f64::INFINITY }]
        }
    }
}

/// How far beyond the near plane to draw: to the far plane, unless the meshes end long before it.
pub(in crate::inspector) fn depth_of_interest(
    pipeline: &Pipeline,
    scene_meshes: &SceneMeshes,
) -> f64 {
    let [near, far] = depths_of(pipeline);
    let most = scene_meshes.depth.map(|depth| depth - near);
    let width = pipeline.volume().map_or(0.0, |volume| volume.window().size().length());
    let reach =
        most.filter(|depth| *depth > 0.0).map_or(10.0, |depth| 1.3 * depth).max(width / 2.0);
    if far - near < 3.0 * reach { far - near } else { reach }
}

impl DrawnVolume {
    pub(in crate::inspector) fn of(pipeline: &Pipeline, reach: f64) -> Self {
        let [near, far] = depths_of(pipeline);
        let is_closed = far - near <= 2.0 * reach;
        let distance = if is_closed { far } else { near + reach };
        let depth = distance - near;
        let unproject = |corner: (f64, f64), depth| {
            pipeline.view_from_canonical().project_point3(DVec2::from(corner).extend(depth))
        };
        let edges = [(1.0, -1.0), (1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0)].map(|corner| {
            let [start, on] = [1.0, 0.0].map(|depth| unproject(corner, depth));
            let at = |distance: f64| start.lerp(on, (distance + start.z) / (start.z - on.z));
            let Some(plane) = pipeline.volume().and_then(|volume| volume.slanted_near_plane())
            else {
                return [start, at(distance)];
            };
            let [from, to] = [start, on].map(|point| plane.dot(point.extend(1.0)));
            let met = -start.lerp(on, from / (from - to)).z;
            [at(if to > from { met.min(distance) } else { distance }), at(distance)]
        });
        let [near, end] = [0, 1]
            .map(|end| edges.map(|edge| pipeline.world_from_view().transform_point3(edge[end])));
        let is_close = |eye: &DVec3| eye.distance(near[0]) < near[0].distance(end[2]);
        Self {
            near,
            end,
            distance,
            depth,
            is_closed,
            eye: Some(pipeline.frame().origin()).filter(is_close),
        }
    }

    /// The bounds of its drawing. They include the eye until P has been applied.
    pub(in crate::inspector) fn extent(&self, morph: &Morph, step: f64) -> [DVec3; 2] {
        let eye = self.eye.map(|eye| eye.lerp(self.near[0], (step - 1.0).clamp(0.0, 1.0)));
        bounds_of(self.corners().chain(eye).map(|point| morph.place(point)))
    }

    fn corners(&self) -> impl Iterator<Item = DVec3> {
        self.near.into_iter().chain(self.end)
    }
}

/// The sphere of the world that fills the view, and the heading from which it is seen.
#[derive(Clone, Copy)]
pub(in crate::inspector) struct BoundingSphere {
    pub(in crate::inspector) center: DVec3,
    pub(in crate::inspector) radius: f64,
    pub(in crate::inspector) heading: f64,
}

impl BoundingSphere {
    pub(in crate::inspector) fn around(pipeline: &Pipeline, drawn: &DrawnVolume) -> Self {
        let frame = pipeline.frame();
        let points = || drawn.corners().chain(drawn.eye);
        let [min, max] =
            bounds_of(points().map(|point| frame.frame_from_world().transform_point3(point)));
        let center = frame.world_from_frame().transform_point3(min.midpoint(max));
        // Looking straight down, the top of the image is ahead.
        let back = frame.w().normalize() + frame.v().normalize() * -frame.w().normalize().y;
        let radius = points().map(|point| point.distance(center)).fold(f64::MIN_POSITIVE, f64::max);
        Self { center, radius, heading: back.x.atan2(back.z) }
    }
}

/// Maps world space into a sphere of radius 1 with y up, part of the way between two stages.
pub(in crate::inspector) struct Morph {
    ends: [DMat4; 2],
    progress: f64,
    /// The factor by which depth is shortened in the drawing.
    pub(in crate::inspector) depth_compression: f64,
}

impl Morph {
    pub(in crate::inspector) fn new(
        pipeline: &Pipeline,
        drawn: &DrawnVolume,
        sphere: BoundingSphere,
        step: f64,
    ) -> Self {
        let stage = (step.ceil() as usize).clamp(1, STAGES.len()) - 1;
        let progress = step - stage as f64;
        let progress = progress * progress * (3.0 - 2.0 * progress);
        let space = |index| space(pipeline, drawn, index);
        if stage == 0 {
            let rotated = rotate_into_view(space(1).0, sphere, progress);
            return Self { ends: [rotated; 2], progress: 0.0, depth_compression: 1.0 };
        }
        let [from, to] = [stage, stage + 1].map(space);
        Self {
            ends: [from.0, to.0],
            progress,
            depth_compression: if progress < 0.5 { from.1 } else { to.1 },
        }
    }

    /// Returns this map followed by `matrix`.
    pub(in crate::inspector) fn then(self, matrix: DMat4) -> Self {
        Self { ends: self.ends.map(|end| matrix * end), ..self }
    }

    pub(in crate::inspector) fn place(&self, point: DVec3) -> DVec3 {
        let from = self.ends[0].project_point3(point);
        if self.progress == 0.0 {
            from
        } else {
            from.lerp(self.ends[1].project_point3(point), self.progress)
        }
    }

    /// The length of one world unit in the drawing, before P is applied.
    pub(in crate::inspector) fn scale(&self) -> f64 {
        self.ends[0].row(0).truncate().length()
    }

    /// The inverse map, which is only valid at step 0.
    pub(in crate::inspector) fn world_from_drawn(&self) -> DMat4 {
        self.ends[0].inverse()
    }
}

/// Interpolates the rotation itself, because averaging two matrices would shrink the scene midway.
fn rotate_into_view(view: DMat4, sphere: BoundingSphere, progress: f64) -> DMat4 {
    let linear = DMat3::from_mat4(view);
    let [u, w] = [0, 2].map(|axis| linear.row(axis).normalize());
    let v = w.cross(u).normalize();
    let turn = DQuat::from_mat3(&DMat3::from_cols(v.cross(w), v, w).transpose()).normalize();
    let rest = DMat3::from_quat(turn.inverse()) * linear * progress
        + DMat3::IDENTITY * ((1.0 - progress) / sphere.radius);
    let center = sphere.center.lerp(view.inverse().w_axis.truncate(), progress);
    DMat4::from_quat(DQuat::from_rotation_y(-sphere.heading).slerp(turn, progress))
        * DMat4::from_mat3(rest)
        * DMat4::from_translation(-center)
}

/// The space after `stages` stages, made to fill the sphere, and the compression of its depth.
fn space(pipeline: &Pipeline, drawn: &DrawnVolume, stages: usize) -> (DMat4, f64) {
    let (view, size) = (pipeline.view_from_world(), pipeline.grid().size().as_dvec2());
    let to_cube = pipeline.slanted_from_canonical() * pipeline.canonical_from_view() * view;
    let matrix = match stages {
        1 => view,
        // Any multiple of P is the same map. This one keeps the image upright.
        2 => {
            let mut rows =
                (pipeline.box_from_view() * pipeline.box_from_view().x_axis.x.recip()).transpose();
            rows.w_axis = DVec4::W;
            match pipeline.kind() {
                ProjectionKind::Perspective => rows.transpose() * view,
                ProjectionKind::Parallel => pipeline.box_from_view() * view,
            }
        }
        3 => pipeline.box_from_view() * view,
        4 => return (DMat4::from_scale(DVec3::splat(0.55)) * to_cube, 1.0),
        _ => {
            return (
                DMat4::from_scale((0.9 * size / size.max_element()).extend(0.0)) * to_cube,
                1.0,
            );
        }
    };
    let eye = drawn.eye.filter(|_| stages == 1);
    let [min, max] =
        bounds_of(drawn.corners().chain(eye).map(|point| matrix.project_point3(point)));
    let size = max - min;
    let depth_compression =
        if stages == 1 { 1.0 } else { (size.z / (MAX_DEPTH * size.x.max(size.y))).max(1.0) };
    let scale = dvec3(1.0, 1.0, depth_compression.recip());
    let fit = DMat4::from_scale(2.0 * scale / (size * scale).length());
    (fit * DMat4::from_translation(-min.midpoint(max)) * matrix, depth_compression)
}
