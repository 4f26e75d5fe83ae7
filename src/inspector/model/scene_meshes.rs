//! The meshes that the outside view draws.

use bevy::{math::Affine3A, platform::sync::Arc, prelude::*};

/// The result of testing a mesh's bounding box against the view volume.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::inspector) enum CullResult {
    Drawn,
    Clipped,
    Culled,
}

#[derive(Default)]
pub(in crate::inspector) struct SceneMeshes {
    /// Sorted by apparent size, the largest first.
    pub(in crate::inspector) largest: Vec<SceneMesh>,
    /// The number of meshes for each [`CullResult`], including those that are not in `largest`.
    pub(in crate::inspector) counts: [usize; 3],
    /// Most meshes in the view volume are within this distance along the view direction.
    pub(in crate::inspector) depth: Option<f64>,
}

pub(in crate::inspector) struct SceneMesh {
    pub(in crate::inspector) entity: Entity,
    /// Maps the cube [−1, 1]³ to the bounding box in world space.
    pub(in crate::inspector) world_from_box: Affine3A,
    /// The centre of the bounding box, in model space.
    pub(in crate::inspector) center: Vec3,
    pub(in crate::inspector) cull_result: CullResult,
    /// Half of its longest extent along an axis of the world.
    pub(in crate::inspector) size: f32,
    /// How large it looks from the camera, from 0 to 1.
    pub(in crate::inspector) apparent_size: f32,
    /// Lines in model space, and the model matrix.
    pub(in crate::inspector) outline: Option<(Arc<[[Vec3; 2]]>, Affine3A)>,
}
