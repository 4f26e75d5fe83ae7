//! Cameras as other tools describe them.

use super::SlantedNearPlane;
use crate::{
    camera::{FrustumProjection, LookAtCamera, OrthoVolume, frame_of},
    math::{Convention, Frame3, MatrixReading, ProjectionKind, ViewWindow, ViewingError, check},
};
use bevy::{
    ecs::system::RunSystemOnce,
    math::{DMat4, DQuat},
    prelude::*,
};

impl LookAtCamera {
    /// From a matrix that takes the world into a camera's space, whose axes are those of `axes`:
    /// `OpenGl` for y up and z backward, `OpenCv` for y down and z forward. A left-handed tool's
    /// world is taken with its z negated. Scale and rounding go as in [`Frame3::from_extrinsics`].
    pub fn from_view_matrix(view_from_world: Mat4, axes: Convention) -> Self {
        Self::from_outcome(Frame3::from_view_matrix(view_from_world.as_dmat4(), axes))
    }

    /// As [`from_view_matrix`](Self::from_view_matrix), from its inverse.
    pub fn from_camera_to_world(world_from_view: Mat4, axes: Convention) -> Self {
        Self::from_outcome(Frame3::from_camera_to_world(world_from_view.as_dmat4(), axes))
    }
}

impl FrustumProjection {
    /// From the angles of the four sides in radians, in the order and with the signs of OpenXR's
    /// `XrFovf`: left and down are usually negative.
    pub fn from_angles([left, right, up, down]: [f32; 4], near: f32, far: f32) -> Self {
        let edge = |name, angle: f32| {
            Ok::<_, ViewingError>(check::within(name, angle.into(), -1.57, 1.57)?.tan())
        };
        let window = || {
            let [left, right] = [edge("the left angle", left)?, edge("the right angle", right)?];
            Ok(ViewWindow::new(
                left,
                right,
                edge("the down angle", down)?,
                edge("the up angle", up)?,
            ))
        };
        Self::from_window(window(), 1.0, far).with_depth_range(near, far)
    }

    /// Blender's camera with its automatic sensor fit: `sensor_size` spans the viewport's longer
    /// side, and `shift` is in fractions of that side. The lengths are in one unit.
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

impl MatrixReading {
    /// A command that gives a camera this projection, seen from `pose`.
    ///
    /// It inserts the frustum or the box, the pose, which a shear turns, and a [`SlantedNearPlane`]
    /// if there is one. That plane then stays where it is in the world.
    ///
    /// ```
    /// # use bevy::{math::DMat4, prelude::*};
    /// # use bevy_viewing::{math::MatrixReading, prelude::*};
    /// fn spawn(mut commands: Commands, matrix: DMat4) -> Result {
    ///     let reading = MatrixReading::new(matrix, Convention::Vulkan)?;
    ///     commands.spawn(Camera3d::default()).queue(reading.at(LookAtCamera::default()));
    ///     Ok(())
    /// }
    /// ```
    pub fn at(self, pose: LookAtCamera) -> impl FnOnce(EntityWorldMut) + Send + 'static {
        move |mut camera| {
            let pose = self.turned(pose);
            match self.volume.kind() {
                ProjectionKind::Perspective => {
                    camera.insert((pose, FrustumProjection::from_volume(self.volume)))
                }
                ProjectionKind::Parallel => {
                    camera.insert((pose, OrthoVolume::from_volume(self.volume)))
                }
            };
            let parent = camera.get::<ChildOf>().map(ChildOf::parent);
            let place = move |hierarchy: TransformHelper| {
                frame_of(&hierarchy.compute_global_transform(parent?).ok()?).ok()
            };
            let parent = camera.world_scope(|world| world.run_system_once(place)).ok().flatten();
            let world_from_parent = parent.unwrap_or_default().world_from_frame();
            match self
                .slant(world_from_parent * pose.frame().unwrap_or_default().world_from_frame())
            {
                Some(plane) => camera.insert(plane),
                None => camera.remove::<SlantedNearPlane>(),
            };
        }
    }

    pub(crate) fn turned(&self, pose: LookAtCamera) -> LookAtCamera {
        let Some(frame) = pose.frame().ok().filter(|_| self.turn != DQuat::IDENTITY) else {
            return pose;
        };
        let turned = frame.world_from_frame() * DMat4::from_quat(self.turn);
        let [gaze, up] = [-turned.z_axis * pose.exact_distance(), turned.y_axis]
            .map(|it| it.truncate().as_vec3());
        LookAtCamera::from_gaze(pose.eye, gaze, up)
    }

    pub(crate) fn slant(&self, world_from_view: DMat4) -> Option<SlantedNearPlane> {
        let plane = self.volume.slanted_near_plane()?;
        let point = world_from_view.transform_point3(-plane.w * plane.truncate());
        let normal = (world_from_view.inverse().transpose() * plane).truncate();
        Some(SlantedNearPlane::new(point.as_vec3(), normal.as_vec3()))
    }
}
