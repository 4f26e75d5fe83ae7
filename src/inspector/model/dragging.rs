//! The edits that a drag in the outside view makes. None of them makes the camera invalid.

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

    /// Bevy's own perspective matrix has an infinite far plane.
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
        if matches!(self.pose, PoseInput::Transform(transform) if transform.right().y.abs() < 1e-3 && transform.up().y > 1e-3)
        {
            pose.up = Vec3::Y;
        }
        if pose.frame().is_ok() {
            self.pose.set(pose);
        }
    }

    /// Changes near and far. A frustum keeps its field of view.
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
            (_, Frustum(frustum)) => {
                let [near, far] = in_perspective([frustum.near, frustum.far]);
                *frustum = frustum.with_depth_range(near, far);
            }
            (_, BevyPerspective { near, far, .. }) => [*near, *far] = in_perspective([*near, *far]),
            (
                _,
                Orthographic(OrthoVolume { near, far, .. }) | BevyOrthographic { near, far, .. },
            ) => {
                [*near, *far] = in_parallel([*near, *far]);
            }
            (_, Other) => {}
        }
    }

    /// Moves the left, right, bottom or top plane of `rendered`. Bevy's own projections stay centred.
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
            ProjectionInput::Frustum(frustum) => {
                let [l, r, b, t] = moved(frustum.window(), frustum.fit);
                Some(FrustumProjection::new(l, r, b, t, frustum.near, frustum.far))
                    .filter(|frustum| frustum.volume().is_ok())
                    .map(ProjectionInput::Frustum)
            }
            ProjectionInput::Orthographic(mut ortho) => {
                [ortho.left, ortho.right, ortho.bottom, ortho.top] =
                    moved(ortho.window(), ortho.fit);
                Some(ortho.with_fit(Fit::Stretch))
                    .filter(|ortho| ortho.volume().is_ok())
                    .map(ProjectionInput::Orthographic)
            }
            ProjectionInput::BevyPerspective { fov, near, far } => {
                let fov = (2.0 * ((fov / 2.0).tan() * centred).atan()).clamp(0.01, 3.1);
                Some(ProjectionInput::BevyPerspective { fov, near, far })
            }
            ProjectionInput::BevyOrthographic { scale, near, far } => Some(scale * centred)
                .filter(|scale| scale.is_normal())
                .map(|scale| ProjectionInput::BevyOrthographic { scale, near, far }),
            ProjectionInput::Other => None,
        };
        self.projection = edited.unwrap_or(self.projection);
    }
}
