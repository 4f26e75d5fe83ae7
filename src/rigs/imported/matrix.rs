//! Applying another tool's projection matrix to a camera.
//!
//! A matrix may contain an oblique near plane, so this file needs [`SlantedNearPlane`].

use crate::{
    camera::{FrustumProjection, LookAtCamera, OrthoVolume, frame_of},
    math::{MatrixReading, ProjectionKind},
    rigs::SlantedNearPlane,
};
use bevy::{
    ecs::system::RunSystemOnce,
    math::{DMat4, DQuat},
    prelude::*,
};

impl MatrixReading {
    /// Returns an entity command that gives a camera this projection at `pose`.
    ///
    /// The command inserts a [`FrustumProjection`] or an [`OrthoVolume`], and the pose, which is
    /// rotated if the matrix contains a shear. If the matrix has an oblique near plane, the command
    /// also inserts a [`SlantedNearPlane`], which then stays fixed in the world. Otherwise it
    /// removes any.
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
            let pose = self.rotated_pose(pose);
            match self.volume.kind() {
                ProjectionKind::Perspective => {
                    camera.insert((pose, FrustumProjection::from_volume(self.volume)))
                }
                ProjectionKind::Parallel => {
                    camera.insert((pose, OrthoVolume::from_volume(self.volume)))
                }
            };
            let parent = camera.get::<ChildOf>().map(ChildOf::parent);
            let parent_frame = move |hierarchy: TransformHelper| {
                frame_of(&hierarchy.compute_global_transform(parent?).ok()?).ok()
            };
            let parent =
                camera.world_scope(|world| world.run_system_once(parent_frame)).ok().flatten();
            let world_from_parent = parent.unwrap_or_default().world_from_frame();
            let world_from_view =
                world_from_parent * pose.frame().unwrap_or_default().world_from_frame();
            match self.near_plane_in_world(world_from_view) {
                Some(plane) => camera.insert(plane),
                None => camera.remove::<SlantedNearPlane>(),
            };
        }
    }

    /// Returns `pose` rotated to look along the projection lines of a sheared matrix.
    pub(crate) fn rotated_pose(&self, pose: LookAtCamera) -> LookAtCamera {
        let Some(frame) = pose.frame().ok().filter(|_| self.turn != DQuat::IDENTITY) else {
            return pose;
        };
        let turned = frame.world_from_frame() * DMat4::from_quat(self.turn);
        let [direction, up] = [-turned.z_axis * pose.exact_distance(), turned.y_axis]
            .map(|axis| axis.truncate().as_vec3());
        LookAtCamera::from_gaze(pose.eye, direction, up)
    }

    /// Returns the matrix's oblique near plane in world space, if it has one.
    pub(crate) fn near_plane_in_world(&self, world_from_view: DMat4) -> Option<SlantedNearPlane> {
        let plane = self.volume.slanted_near_plane()?;
        let point = world_from_view.transform_point3(-plane.w * plane.truncate());
        let normal = (world_from_view.inverse().transpose() * plane).truncate();
        Some(SlantedNearPlane::new(point.as_vec3(), normal.as_vec3()))
    }
}
