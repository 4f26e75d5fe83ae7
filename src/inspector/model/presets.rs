use super::{Inputs, ProjectionInput};
use crate::{
    math::Pipeline,
    rigs::{ParallelView, PerspectiveView},
};
use core::f32::consts::{FRAC_PI_3, FRAC_PI_4, FRAC_PI_6};

#[derive(Clone, Copy)]
pub(in crate::inspector) enum Preset {
    Parallel(ParallelView),
    Perspective(PerspectiveView),
}

use Preset::{Parallel, Perspective};

pub(in crate::inspector) const GROUPS: [(&str, &[(&str, Preset)]); 4] = [
    (
        "Perspective",
        &[
            ("One-point", Perspective(PerspectiveView::OnePoint { yaw: 0.2, pitch: 0.25 })),
            ("Two-point", Perspective(PerspectiveView::TwoPoint { yaw: FRAC_PI_4, pitch: 0.25 })),
            (
                "Three-point",
                Perspective(PerspectiveView::ThreePoint { yaw: FRAC_PI_4, pitch: 0.6 }),
            ),
        ],
    ),
    (
        "Multiview",
        &[
            ("Front", Parallel(ParallelView::Front)),
            ("Back", Parallel(ParallelView::Back)),
            ("Left", Parallel(ParallelView::Left)),
            ("Right", Parallel(ParallelView::Right)),
            ("Top", Parallel(ParallelView::Top)),
            ("Bottom", Parallel(ParallelView::Bottom)),
        ],
    ),
    (
        "Axonometric",
        &[
            ("Isometric", Parallel(ParallelView::Isometric)),
            ("Dimetric", Parallel(ParallelView::Dimetric { pitch: FRAC_PI_6 })),
            ("Trimetric", Parallel(ParallelView::Trimetric { yaw: FRAC_PI_6, pitch: 0.4 })),
        ],
    ),
    (
        "Oblique",
        &[
            ("Cavalier", Parallel(ParallelView::Cavalier { angle: FRAC_PI_4 })),
            ("Cabinet", Parallel(ParallelView::Cabinet { angle: FRAC_PI_6 })),
            ("¾ at 60°", Parallel(ParallelView::Oblique { angle: FRAC_PI_3, ratio: 0.75 })),
            ("Military", Parallel(ParallelView::Military { angle: FRAC_PI_4 })),
            ("Top-down", Parallel(ParallelView::TopDown)),
        ],
    ),
];

impl Preset {
    /// Keeps the target, its distance and the size of objects there.
    pub(in crate::inspector) fn apply(self, inputs: &mut Inputs, pipeline: &Pipeline) {
        let pose =
            Some(inputs.pose.look_at()).filter(|pose| pose.frame().is_ok()).unwrap_or_default();
        let (target, distance) = (pose.target, pose.distance());
        let volume = inputs.fitted_volume(pipeline);
        let height = volume.window_at(distance.into()).size().y.abs() as f32;
        let (pose, projection) = match self {
            Parallel(view) => {
                let (pose, volume) = view.camera(target, distance, height);
                (pose, ProjectionInput::Orthographic(volume))
            }
            Perspective(view) => {
                let (pose, frustum) =
                    view.camera(target, distance, 2.0 * (height / 2.0).atan2(distance));
                let near = (volume.near() as f32).max(frustum.near).min(distance / 2.0);
                let far = (volume.far() as f32).max(2.0 * distance);
                (pose, ProjectionInput::Frustum(frustum.with_depth_range(near, far)))
            }
        };
        inputs.pose.set(pose);
        inputs.projection = projection;
    }
}
