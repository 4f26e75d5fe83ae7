//! The meshes that the outside view draws.

use bevy::{math::Affine3A, platform::sync::Arc, prelude::*};

/// What the volume does to a mesh's box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::inspector) enum Fate {
    Drawn,
    Clipped,
    Culled,
}

#[derive(Default)]
pub(in crate::inspector) struct Scenery {
    /// The weightiest first.
    pub(in crate::inspector) things: Vec<Thing>,
    /// By [`Fate`], with the meshes that are not among `things`.
    pub(in crate::inspector) counts: [usize; 3],
    /// The distance along the gaze within which most of those in the volume are.
    pub(in crate::inspector) depth: Option<f64>,
}

pub(in crate::inspector) struct Thing {
    pub(in crate::inspector) entity: Entity,
    /// From the cube [−1, 1]³.
    pub(in crate::inspector) world_from_box: Affine3A,
    /// Of the box, in model space.
    pub(in crate::inspector) middle: Vec3,
    pub(in crate::inspector) fate: Fate,
    /// Half of its longest extent along an axis of the world.
    pub(in crate::inspector) size: f32,
    /// How large it looks from the camera.
    pub(in crate::inspector) weight: f32,
    /// Lines in model space, and M_model.
    pub(in crate::inspector) outline: Option<(Arc<[[Vec3; 2]]>, Affine3A)>,
}
