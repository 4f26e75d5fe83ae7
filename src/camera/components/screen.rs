use super::{FrustumProjection, LookAtCamera};
use crate::camera::state::{Input, forget_error};
use crate::math::{ViewVolume, ViewingError, view_through_screen};
use bevy::prelude::*;

/// Makes the picture a window: what a moving eye sees through a fixed rectangle. For head tracking,
/// monitor walls and portals.
///
/// It overwrites the camera's [`LookAtCamera`] and [`FrustumProjection`]. Removing the frustum, or inserting a box,
/// removes this too. All points are in the
/// parent's space, and the corners are named as the viewer sees them.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// let corners = [vec3(-1.0, -0.5, 0.0), vec3(1.0, -0.5, 0.0), vec3(-1.0, 0.5, 0.0)];
/// let (_, frustum) = ScreenWindow::new(corners, vec3(0.5, 0.0, 2.0), 0.1, 100.0).camera()?;
/// assert!((frustum.left + 0.075).abs() < 1e-6);
/// # Ok::<(), ViewingError>(())
/// ```
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(LookAtCamera, FrustumProjection)]
#[component(on_remove = forget_error::<{ Input::Screen as usize }>)]
#[non_exhaustive]
pub struct ScreenWindow {
    /// The screen's bottom-left corner.
    pub bottom_left: Vec3,
    /// The screen's bottom-right corner.
    pub bottom_right: Vec3,
    /// The screen's top-left corner.
    pub top_left: Vec3,
    /// The viewer's eye, in front of the screen.
    pub eye: Vec3,
    /// The distance from the eye to the near plane, along the screen's normal.
    pub near: f32,
    /// The distance from the eye to the far plane, or `f32::INFINITY`.
    pub far: f32,
}

impl ScreenWindow {
    /// The screen with the corners `[bottom_left, bottom_right, top_left]`, seen from `eye`.
    pub const fn new(corners: [Vec3; 3], eye: Vec3, near: f32, far: f32) -> Self {
        let [bottom_left, bottom_right, top_left] = corners;
        Self { bottom_left, bottom_right, top_left, eye, near, far }
    }

    /// The pose and the frustum that show the screen exactly.
    ///
    /// # Errors
    /// The eye is on or behind the screen, the corners are more than 1° off square, or the depth
    /// range is bad.
    pub fn camera(&self) -> Result<(LookAtCamera, FrustumProjection), ViewingError> {
        let corners =
            [self.bottom_left, self.bottom_right, self.top_left].map(|corner| corner.as_dvec3());
        let (frame, window, distance) = view_through_screen(corners, self.eye.as_dvec3())?;
        let near = f64::from(self.near);
        let volume = ViewVolume::frustum(window.scaled(near / distance), near, self.far.into())?;
        // An eye close to the screen still needs a gaze that is long enough for f32.
        let pose = LookAtCamera::from_frame(frame, distance.max(window.size().length()));
        Ok((pose, FrustumProjection::from_volume(volume)))
    }
}
