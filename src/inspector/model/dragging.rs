//! The edits that a drag in the outside view makes. None of them leaves a bad camera.

use super::{Inputs, PoseInput, ProjectionInput};
use crate::{
    camera::{FrustumProjection, OrthoVolume},
    math::{Fit, ViewVolume, ViewWindow},
};
use bevy::prelude::*;

impl Inputs {
    pub(in crate::inspector) fn has_editable_volume(&self) -> bool {
        self.projection != ProjectionInput::Other
    }

    /// Bevy's own perspective has none in its matrix.
    pub(in crate::inspector) fn has_far(&self) -> bool {
        !matches!(self.projection, ProjectionInput::BevyPerspective { .. })
    }

    pub(in crate::inspector) fn move_pose(&mut self, eye: Vec3, target: Vec3) {
        if let Some(screen) = &mut self.screen {
            let mut moved = *screen;
            moved.eye += eye;
            *screen = if moved.camera().is_ok() { moved } else { *screen };
            return;
        }
        let mut pose = self.pose.look_at();
        (pose.eye, pose.target) = (pose.eye + eye, pose.target + target);
        // A level camera stays level.
        if matches!(self.pose, PoseInput::Transform(it) if it.right().y.abs() < 1e-3 && it.up().y > 1e-3)
        {
            pose.up = Vec3::Y;
        }
        if pose.frame().is_ok() {
            self.pose.set(pose);
        }
    }

    /// A frustum keeps its angles.
    pub(in crate::inspector) fn change_depths(&mut self, change: impl Fn([f32; 2]) -> [f32; 2]) {
        use ProjectionInput::*;
        let in_perspective = |old: [f32; 2]| {
            let [near, far] = change(old);
            let near = near.max(old[0] / 2.0).max(1e-4);
            if far > 1.01 * near { [near, far] } else { old }
        };
        let in_parallel = |old| Some(change(old)).filter(|[near, far]| far > near).unwrap_or(old);
        match (&mut self.screen, &mut self.projection) {
            (Some(screen), _) => {
                [screen.near, screen.far] = in_perspective([screen.near, screen.far])
            }
            (_, Frustum(it)) => {
                let [near, far] = in_perspective([it.near, it.far]);
                *it = it.with_depth_range(near, far);
            }
            (_, BevyPerspective { near, far, .. }) => [*near, *far] = in_perspective([*near, *far]),
            (_, Box(OrthoVolume { near, far, .. }) | BevyOrthographic { near, far, .. }) => {
                [*near, *far] = in_parallel([*near, *far]);
            }
            (_, Other) => {}
        }
    }

    /// Moves l, r, b or t of the `rendered` window. Bevy's own projections stay centred.
    pub(in crate::inspector) fn move_edge(
        &mut self,
        rendered: ViewVolume,
        index: usize,
        slide: f64,
    ) {
        let size = rendered.window().size()[index / 2];
        let growth =
            (slide / size * if index.is_multiple_of(2) { -1.0 } else { 1.0 }).clamp(-0.4, 1.0);
        let aspect = (rendered.window().size().x / rendered.window().size().y).abs();
        // No other fit would leave the edge where it is put.
        let moved = |window: ViewWindow, fit| {
            let window = window.fitted(fit, aspect);
            let (mut edges, opposite) = (window.edges(), index ^ 1);
            edges[index] += growth * (edges[index] - edges[opposite]);
            edges.map(|edge| edge as f32)
        };
        let centred = (1.0 + 2.0 * growth) as f32;
        let edited = match self.projection {
            ProjectionInput::Frustum(it) => {
                let [l, r, b, t] = moved(it.window(), it.fit);
                Some(FrustumProjection::new(l, r, b, t, it.near, it.far))
                    .filter(|it| it.volume().is_ok())
                    .map(ProjectionInput::Frustum)
            }
            ProjectionInput::Box(mut it) => {
                [it.left, it.right, it.bottom, it.top] = moved(it.window(), it.fit);
                Some(it.with_fit(Fit::Stretch))
                    .filter(|it| it.volume().is_ok())
                    .map(ProjectionInput::Box)
            }
            ProjectionInput::BevyPerspective { fov, near, far } => {
                let fov = (2.0 * ((fov / 2.0).tan() * centred).atan()).clamp(0.01, 3.1);
                Some(ProjectionInput::BevyPerspective { fov, near, far })
            }
            ProjectionInput::BevyOrthographic { scale, near, far } => Some(scale * centred)
                .filter(|it| it.is_normal())
                .map(|scale| ProjectionInput::BevyOrthographic { scale, near, far }),
            ProjectionInput::Other => None,
        };
        self.projection = edited.unwrap_or(self.projection);
    }
}
