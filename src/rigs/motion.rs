//! Orbiting, panning, zooming and interpolating cameras. Reading input is left to the app.

use crate::camera::{FrustumProjection, LookAtCamera, OrthoVolume};
use crate::math::ViewWindow;
use bevy::{
    math::{DQuat, DVec3},
    prelude::*,
};

/// How many radians an orbit stays away from a pole, where the camera's heading would be undefined.
const MIN_ANGLE_TO_POLE: f64 = 1e-3;

/// Orbiting, panning and zooming do nothing if the pose is invalid, or would become invalid.
impl LookAtCamera {
    /// Orbits the eye around the target, by `yaw` radians anticlockwise about `up` and by `pitch`
    /// radians toward the top of the image.
    ///
    /// Passing over a pole negates `up`, so that the image does not flip. An orbit that would end
    /// within 0.001 radians of a pole ends that far from it.
    #[doc(alias("RotateAround", "OrbitControls", "rotate_around"))]
    pub fn orbit(&mut self, yaw: f32, pitch: f32) {
        let Ok(frame) = self.frame() else { return };
        let up = self.up.as_dvec3().normalize();
        let heading = frame.u().cross(up);
        let elevation = frame.w().dot(up).atan2(frame.w().dot(heading)) + f64::from(pitch);
        let (vertical, horizontal) = elevation.sin_cos();
        // An eye that starts on a pole has the heading of an upright camera.
        let side = if horizontal < -1e-9 { -1.0 } else { 1.0 };
        let heading = DQuat::from_axis_angle(up, yaw.into()) * heading;
        let backward =
            (heading * side * horizontal.abs().max(MIN_ANGLE_TO_POLE) + up * vertical).normalize();
        self.set_if_valid(
            self.with_eye_at(backward * self.exact_distance()).with_up(self.up * side as f32),
        );
    }

    /// Moves the eye and the target together, right by `offset.x` and up by `offset.y` as seen in
    /// the image. The offset is in the same units as the eye and the target.
    #[doc(alias("truck", "pedestal"))]
    pub fn pan(&mut self, offset: Vec2) {
        let Ok(frame) = self.frame() else { return };
        let offset = offset.as_dvec2();
        self.set_if_valid(self.moved_by(frame.u() * offset.x + frame.v() * offset.y));
    }

    /// Divides the distance from the eye to the target by `factor`, which magnifies objects at the
    /// target by that factor under perspective. For a parallel projection, use
    /// [`OrthoVolume::zoom`].
    #[doc(alias = "dolly")]
    pub fn zoom(&mut self, factor: f32) {
        let Ok(frame) = self.frame() else { return };
        if factor > 0.0 {
            self.set_if_valid(
                self.with_eye_at(frame.w() * self.exact_distance() / f64::from(factor)),
            );
        }
    }

    /// Returns the pose a fraction `t` of the way to `other`.
    ///
    /// The target moves in a straight line, and the eye orbits it along the shorter arc. If either
    /// pose is invalid, the result is `self`.
    #[doc(alias("lerp", "slerp"))]
    #[must_use]
    pub fn interpolate(&self, other: &Self, t: f32) -> Self {
        let (Ok(from), Ok(to)) = (self.frame(), other.frame()) else { return *self };
        let orientation = from.orientation().slerp(to.orientation(), t.into());
        let distance = self.distance().lerp(other.distance(), t);
        let backward = (orientation * DVec3::Z).normalize();
        // Keeping an up that both poses share keeps the horizon level throughout.
        let up = if self.up == other.up { self.up } else { (orientation * DVec3::Y).as_vec3() };
        let between =
            Self::facing(self.target.lerp(other.target, t), backward, distance).with_up(up);
        exact_at_ends(self, other, t, between)
    }

    fn with_eye_at(self, from_target: DVec3) -> Self {
        let [_, target] = self.exact();
        Self::from_exact([target + from_target, target], self.up)
    }

    fn set_if_valid(&mut self, moved: Self) {
        if moved.frame().is_ok() {
            *self = moved;
        }
    }
}

impl FrustumProjection {
    /// Returns the frustum a fraction `t` of the way to `other`. It has the fit of `self` until `t`
    /// is 1.
    ///
    /// The bounds at distance 1, `near`, and the ratio near/far are interpolated linearly, so
    /// either `far` may be infinite.
    #[doc(alias = "lerp")]
    #[must_use]
    pub fn interpolate(&self, other: &Self, t: f32) -> Self {
        let near = self.near.lerp(other.near, t);
        let far = near / (self.near / self.far).lerp(other.near / other.far, t).max(0.0);
        let [from, to] = [self, other].map(|frustum| frustum.with_depth_range(near, far));
        exact_at_ends(self, other, t, from.with_window(lerp_window(from.window(), to.window(), t)))
    }
}

impl OrthoVolume {
    /// Returns the volume a fraction `t` of the way to `other`. It has the fit of `self` until `t`
    /// is 1.
    #[doc(alias = "lerp")]
    #[must_use]
    pub fn interpolate(&self, other: &Self, t: f32) -> Self {
        let [from, to] = [self, other].map(|volume| volume.picture_normal.normalize_or_zero());
        let between = self
            .with_window(lerp_window(self.window(), other.window(), t))
            .with_depth_range(self.near.lerp(other.near, t), self.far.lerp(other.far, t))
            .with_picture_normal(from.lerp(to, t));
        exact_at_ends(self, other, t, between)
    }
}

fn lerp_window(from: ViewWindow, to: ViewWindow, t: f32) -> ViewWindow {
    let (from, to) = (from.edges(), to.edges());
    ViewWindow::from_edges(core::array::from_fn(|edge| from[edge].lerp(to[edge], t.into())))
}

/// An animation must start and end on exactly the values that it was given.
fn exact_at_ends<T: Copy>(start: &T, end: &T, t: f32, between: T) -> T {
    match t {
        0.0 => *start,
        1.0 => *end,
        _ => between,
    }
}
