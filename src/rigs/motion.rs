//! Moving and interpolating cameras. Input handling is left to the app.

use crate::camera::{FrustumProjection, LookAtCamera, OrthoVolume};
use crate::math::ViewWindow;
use bevy::{
    math::{DQuat, DVec3},
    prelude::*,
};

/// How many radians an orbit keeps from a pole, on which the eye would forget its heading.
const POLE_GAP: f64 = 1e-3;

/// A move that would make the pose invalid, or that starts from an invalid one, does nothing.
impl LookAtCamera {
    /// Swings the eye around the target: by `yaw` radians anticlockwise about `up`, and by `pitch`
    /// radians toward the top of the picture.
    ///
    /// Passing over a pole negates `up`, so that the picture does not flip. An orbit that would end
    /// within 0.001 radians of a pole ends that far from it.
    pub fn orbit(&mut self, yaw: f32, pitch: f32) {
        let Ok(frame) = self.frame() else { return };
        let up = self.up.as_dvec3().normalize();
        let heading = frame.u().cross(up);
        let elevation = frame.w().dot(up).atan2(frame.w().dot(heading)) + f64::from(pitch);
        let (height, reach) = elevation.sin_cos();
        // An eye that starts on a pole has the heading of an upright camera.
        let side = if reach < -1e-9 { -1.0 } else { 1.0 };
        let heading = DQuat::from_axis_angle(up, yaw.into()) * heading;
        let backward = (heading * side * reach.abs().max(POLE_GAP) + up * height).normalize();
        self.accept(
            self.with_eye_at(backward * self.exact_distance()).with_up(self.up * side as f32),
        );
    }

    /// Slides eye and target together, right and up in the picture, by `offset` in their own units.
    pub fn pan(&mut self, offset: Vec2) {
        let Ok(frame) = self.frame() else { return };
        let offset = offset.as_dvec2();
        self.accept(self.moved_by(frame.u() * offset.x + frame.v() * offset.y));
    }

    /// Magnifies things at the target by `factor` under perspective, by dividing the eye's distance
    /// by it. For a parallel view, use [`OrthoVolume::zoom`].
    pub fn zoom(&mut self, factor: f32) {
        let Ok(frame) = self.frame() else { return };
        if factor > 0.0 {
            self.accept(self.with_eye_at(frame.w() * self.exact_distance() / f64::from(factor)));
        }
    }

    /// The pose a fraction `t` of the way to `other`. The target moves in a line and the eye swings
    /// around it by the shorter arc. If either pose is invalid, the result is `self`.
    #[must_use]
    pub fn interpolate(&self, other: &Self, t: f32) -> Self {
        let (Ok(from), Ok(to)) = (self.frame(), other.frame()) else { return *self };
        let orientation = from.orientation().slerp(to.orientation(), t.into());
        let distance = self.distance().lerp(other.distance(), t);
        let backward = (orientation * DVec3::Z).normalize();
        // A shared up keeps the horizon level all the way.
        let up = if self.up == other.up { self.up } else { (orientation * DVec3::Y).as_vec3() };
        let between =
            Self::facing(self.target.lerp(other.target, t), backward, distance).with_up(up);
        end_or(self, other, t, between)
    }

    pub(crate) fn moved_by(self, offset: DVec3) -> Self {
        Self::from_exact(self.exact().map(|point| point + offset), self.up)
    }

    fn with_eye_at(self, from_target: DVec3) -> Self {
        let [_, target] = self.exact();
        Self::from_exact([target + from_target, target], self.up)
    }

    fn accept(&mut self, moved: Self) {
        if moved.frame().is_ok() {
            *self = moved;
        }
    }
}

impl FrustumProjection {
    /// The frustum a fraction `t` of the way to `other`, with the fit of `self` until `t` is 1.
    ///
    /// The window at distance 1, `near` and near/far move linearly, so either `far` may be infinite.
    #[must_use]
    pub fn interpolate(&self, other: &Self, t: f32) -> Self {
        let near = self.near.lerp(other.near, t);
        let far = near / (self.near / self.far).lerp(other.near / other.far, t).max(0.0);
        let [from, to] = [self, other].map(|frustum| frustum.with_depth_range(near, far));
        end_or(self, other, t, from.with_window(window_between(from.window(), to.window(), t)))
    }
}

impl OrthoVolume {
    /// The box a fraction `t` of the way to `other`, with the fit of `self` until `t` is 1.
    #[must_use]
    pub fn interpolate(&self, other: &Self, t: f32) -> Self {
        let [from, to] = [self, other].map(|volume| volume.picture_normal.normalize_or_zero());
        let between = self
            .with_window(window_between(self.window(), other.window(), t))
            .with_depth_range(self.near.lerp(other.near, t), self.far.lerp(other.far, t))
            .with_picture_normal(from.lerp(to, t));
        end_or(self, other, t, between)
    }
}

fn window_between(from: ViewWindow, to: ViewWindow, t: f32) -> ViewWindow {
    let (from, to) = (from.edges(), to.edges());
    ViewWindow::from_edges(core::array::from_fn(|edge| from[edge].lerp(to[edge], t.into())))
}

/// An animation must start and end on exactly the values that it was given.
fn end_or<T: Copy>(start: &T, end: &T, t: f32, between: T) -> T {
    match t {
        0.0 => *start,
        1.0 => *end,
        _ => between,
    }
}
