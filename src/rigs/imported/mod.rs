//! Cameras as other tools describe them: view matrices, OpenXR's angles and Blender's lens.

mod matrix;

use crate::{
    camera::{FrustumProjection, LookAtCamera},
    math::{Convention, Frame3, ViewWindow, ViewingError, check},
};
use bevy::prelude::*;

impl LookAtCamera {
    /// Creates a pose from a view matrix, which maps world space to a camera's space.
    ///
    /// `axes` names the axes of that space, for example [`Convention::OpenGl`] for y up and z
    /// backward, or [`Convention::OpenCv`] for y down and z forward. The world of a left-handed
    /// tool is converted by negating its z. A scaled or rounded rotation is treated as in
    /// [`Frame3::from_extrinsics`].
    ///
    /// ```
    /// # use bevy::prelude::*;
    /// # use bevy_viewing::prelude::*;
    /// let view_matrix = Mat4::from_translation(vec3(0.0, -2.0, -5.0));
    /// let pose = LookAtCamera::from_view_matrix(view_matrix, Convention::OpenGl);
    /// assert_eq!(pose.eye, vec3(0.0, 2.0, 5.0));
    /// ```
    #[doc(alias("worldToCameraMatrix", "matrixWorldInverse", "w2c"))]
    pub fn from_view_matrix(view_from_world: Mat4, axes: Convention) -> Self {
        Self::from_outcome(Frame3::from_view_matrix(view_from_world.as_dmat4(), axes))
    }

    /// Creates a pose from the inverse of a view matrix. See
    /// [`from_view_matrix`](Self::from_view_matrix).
    #[doc(alias("cameraToWorldMatrix", "matrixWorld", "c2w"))]
    pub fn from_camera_to_world(world_from_view: Mat4, axes: Convention) -> Self {
        Self::from_outcome(Frame3::from_camera_to_world(world_from_view.as_dmat4(), axes))
    }
}

impl FrustumProjection {
    /// Creates an asymmetric frustum from the angles of its four sides, in radians.
    ///
    /// The order and the signs are those of OpenXR's `XrFovf`, so left and down are usually
    /// negative.
    #[doc(alias("XrFovf", "OpenXR"))]
    pub fn from_angles([left, right, up, down]: [f32; 4], near: f32, far: f32) -> Self {
        let tangent =
            |name, angle: f32| check::within(name, angle.into(), -1.57, 1.57).map(f64::tan);
        let window = || -> Result<_, ViewingError> {
            Ok(ViewWindow::new(
                tangent("the left angle", left)?,
                tangent("the right angle", right)?,
                tangent("the down angle", down)?,
                tangent("the up angle", up)?,
            ))
        };
        Self::from_window(window(), 1.0, far).with_depth_range(near, far)
    }

    /// Creates the frustum of a Blender camera whose sensor fit is *Auto*.
    ///
    /// `sensor_size` spans the viewport's longer side, and is in the same unit as `focal_length`.
    /// The lens `shift` is in fractions of that side.
    #[doc(alias("shift_x", "shift_y", "sensor_width"))]
    pub fn from_blender(
        focal_length: f32,
        sensor_size: f32,
        shift: Vec2,
        near: f32,
        far: f32,
    ) -> Self {
        Self::from_lens(focal_length, Vec2::splat(sensor_size), near, far).with_shift(shift)
    }
}
