//! Where the outside view draws a point of the world, part of the way through the pipeline.

use super::{MatrixId, Scenery};
use crate::{
    inspector::Factor,
    math::{Convention, Pipeline, ProjectionKind, bounds_of},
};
use bevy::math::{DMat3, DMat4, DQuat, DVec2, DVec3, DVec4, dvec3};

/// A volume is drawn at most this many times as deep as it is wide, once P has acted.
const MOST_DEPTH: f64 = 2.2;

pub(in crate::inspector) struct Stage {
    /// `None` for the divide.
    pub(in crate::inspector) factor: Option<Factor>,
    /// The space that it leads to.
    pub(in crate::inspector) space: &'static str,
    /// For a frustum, and for a box.
    pub(in crate::inspector) captions: [&'static str; 2],
}

pub(in crate::inspector) const STAGES: [Stage; 5] = [
    Stage {
        factor: Some(Factor::ViewFromWorld),
        space: "view",
        captions: ["The world swings round, until the eye is at the origin and looks down -z."; 2],
    },
    Stage {
        factor: Some(Factor::BoxFromView),
        space: "clipped",
        captions: [
            "P stretches depth, and keeps the old z in w. What is outside the volume is clipped.",
            "A box has no perspective for P to undo. What is outside it is clipped.",
        ],
    },
    Stage {
        factor: None,
        space: "box",
        captions: [
            "The divide by w shrinks far to the size of near, and crowds the scene toward far.",
            "w is 1, so the divide changes nothing.",
        ],
    },
    Stage {
        factor: Some(Factor::CanonicalFromBox),
        space: "canonical",
        captions: ["The box becomes the cube from -1 to 1."; 2],
    },
    Stage {
        factor: Some(Factor::PixelFromCanonical),
        space: "pixel",
        captions: ["The cube's x and y become pixels. Depth only decides what is in front."; 2],
    },
];

impl Stage {
    /// The one under way or just finished at `step`. There is none in the world.
    pub(in crate::inspector) fn at(step: f32) -> Option<&'static Self> {
        STAGES.get((step.ceil() as usize).checked_sub(1)?)
    }

    /// The step at which `factor` has acted.
    pub(in crate::inspector) fn after(factor: Factor) -> f32 {
        STAGES.iter().position(|it| it.factor == Some(factor)).map_or(0.0, |it| it as f32 + 1.0)
    }

    pub(in crate::inspector) fn matrix(&self) -> MatrixId {
        self.factor.map_or(MatrixId::Projection, MatrixId::from)
    }
}

/// The part of a camera's volume that is drawn.
pub(in crate::inspector) struct Hull {
    /// In world space: the picture's bottom right, top right, top left and bottom left.
    pub(in crate::inspector) near: [DVec3; 4],
    pub(in crate::inspector) end: [DVec3; 4],
    /// Of `end`, along the gaze.
    pub(in crate::inspector) distance: f64,
    /// From near to `end`.
    pub(in crate::inspector) depth: f64,
    /// Whether `end` is the far plane.
    pub(in crate::inspector) is_closed: bool,
    /// Unless it is far off, as in a blend.
    eye: Option<DVec3>,
}

/// Near and far, which may be infinite.
fn depths_of(pipeline: &Pipeline) -> [f64; 2] {
    match pipeline.volume() {
        Some(volume) => [volume.near(), volume.far()],
        None => {
            let [near, far] =
                [1.0, 0.0].map(|it| pipeline.distance_from_depth(it, Convention::Bevy));
            // A slanted plane can put depth 0 behind the eye.
            [near, if far > near { far } else { f64::INFINITY }]
        }
    }
}

/// How far beyond near there is something to see: all the way to far, unless that is much farther.
pub(in crate::inspector) fn reach_of(pipeline: &Pipeline, scenery: &Scenery) -> f64 {
    let [near, far] = depths_of(pipeline);
    let most = scenery.depth.map(|depth| depth - near);
    let width = pipeline.volume().map_or(0.0, |it| it.window().size().length());
    let reach = most.filter(|it| *it > 0.0).map_or(10.0, |it| 1.3 * it).max(width / 2.0);
    if far - near < 3.0 * reach { far - near } else { reach }
}

impl Hull {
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
            let Some(plane) = pipeline.volume().and_then(|it| it.slanted_near_plane()) else {
                return [start, at(distance)];
            };
            let [from, to] = [start, on].map(|it| plane.dot(it.extend(1.0)));
            let met = -start.lerp(on, from / (from - to)).z;
            [at(if to > from { met.min(distance) } else { distance }), at(distance)]
        });
        let [near, end] =
            [0, 1].map(|end| edges.map(|it| pipeline.world_from_view().transform_point3(it[end])));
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

    /// The low and the high corner of its drawing. The eye counts until P has acted.
    pub(in crate::inspector) fn extent(&self, morph: &Morph, step: f64) -> [DVec3; 2] {
        let eye = self.eye.map(|eye| eye.lerp(self.near[0], (step - 1.0).clamp(0.0, 1.0)));
        bounds_of(self.corners().chain(eye).map(|it| morph.place(it)))
    }

    fn corners(&self) -> impl Iterator<Item = DVec3> {
        self.near.into_iter().chain(self.end)
    }
}

/// The ball of the world that fills the view, and the heading from which it is seen.
#[derive(Clone, Copy)]
pub(in crate::inspector) struct Ball {
    pub(in crate::inspector) middle: DVec3,
    pub(in crate::inspector) radius: f64,
    pub(in crate::inspector) heading: f64,
}

impl Ball {
    pub(in crate::inspector) fn around(pipeline: &Pipeline, hull: &Hull) -> Self {
        let frame = pipeline.frame();
        let points = || hull.corners().chain(hull.eye);
        let [low, high] =
            bounds_of(points().map(|it| frame.frame_from_world().transform_point3(it)));
        let middle = frame.world_from_frame().transform_point3(low.midpoint(high));
        // Looking straight down, the picture's top is ahead.
        let back = frame.w().normalize() + frame.v().normalize() * -frame.w().normalize().y;
        let radius = points().map(|it| it.distance(middle)).fold(f64::MIN_POSITIVE, f64::max);
        Self { middle, radius, heading: back.x.atan2(back.z) }
    }
}

/// From world space into a ball of radius 1, with y up.
pub(in crate::inspector) struct Morph {
    ends: [DMat4; 2],
    share: f64,
    /// How many times too short depth is drawn.
    pub(in crate::inspector) squeeze: f64,
}

impl Morph {
    pub(in crate::inspector) fn new(
        pipeline: &Pipeline,
        hull: &Hull,
        ball: Ball,
        step: f64,
    ) -> Self {
        let stage = (step.ceil() as usize).clamp(1, STAGES.len()) - 1;
        let share = step - stage as f64;
        let share = share * share * (3.0 - 2.0 * share);
        let space = |index| space(pipeline, hull, index);
        if stage == 0 {
            let swung = swing(space(1).0, ball, share);
            return Self { ends: [swung; 2], share: 0.0, squeeze: 1.0 };
        }
        let [from, to] = [stage, stage + 1].map(space);
        Self { ends: [from.0, to.0], share, squeeze: if share < 0.5 { from.1 } else { to.1 } }
    }

    /// The same, followed by `matrix`.
    pub(in crate::inspector) fn then(self, matrix: DMat4) -> Self {
        Self { ends: self.ends.map(|end| matrix * end), ..self }
    }

    pub(in crate::inspector) fn place(&self, point: DVec3) -> DVec3 {
        let from = self.ends[0].project_point3(point);
        if self.share == 0.0 {
            from
        } else {
            from.lerp(self.ends[1].project_point3(point), self.share)
        }
    }

    /// What a unit of the world becomes, until P acts.
    pub(in crate::inspector) fn scale(&self) -> f64 {
        self.ends[0].row(0).truncate().length()
    }

    /// The inverse, while it is still in the world.
    pub(in crate::inspector) fn world_from_drawn(&self) -> DMat4 {
        self.ends[0].inverse()
    }
}

/// Averaging the two ends of a turn would shrink the scene on the way.
fn swing(view: DMat4, ball: Ball, share: f64) -> DMat4 {
    let linear = DMat3::from_mat4(view);
    let [u, w] = [0, 2].map(|axis| linear.row(axis).normalize());
    let v = w.cross(u).normalize();
    let turn = DQuat::from_mat3(&DMat3::from_cols(v.cross(w), v, w).transpose()).normalize();
    let rest = DMat3::from_quat(turn.inverse()) * linear * share
        + DMat3::IDENTITY * ((1.0 - share) / ball.radius);
    let middle = ball.middle.lerp(view.inverse().w_axis.truncate(), share);
    DMat4::from_quat(DQuat::from_rotation_y(-ball.heading).slerp(turn, share))
        * DMat4::from_mat3(rest)
        * DMat4::from_translation(-middle)
}

/// The space after `stages` stages, made to fill the ball, and how much its depth is squeezed for that.
fn space(pipeline: &Pipeline, hull: &Hull, stages: usize) -> (DMat4, f64) {
    let (view, size) = (pipeline.view_from_world(), pipeline.grid().size().as_dvec2());
    let to_cube = pipeline.slanted_from_canonical() * pipeline.canonical_from_view() * view;
    let matrix = match stages {
        1 => view,
        // Any multiple of P is the same map. This one leaves the picture the right way up.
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
    let eye = hull.eye.filter(|_| stages == 1);
    let [low, high] = bounds_of(hull.corners().chain(eye).map(|it| matrix.project_point3(it)));
    let size = high - low;
    let squeeze =
        if stages == 1 { 1.0 } else { (size.z / (MOST_DEPTH * size.x.max(size.y))).max(1.0) };
    let scale = dvec3(1.0, 1.0, squeeze.recip());
    let fit = DMat4::from_scale(2.0 * scale / (size * scale).length());
    (fit * DMat4::from_translation(-low.midpoint(high)) * matrix, squeeze)
}
