//! An entity's mesh after morphing and skinning, computed as Bevy's vertex shader does.

use super::shape::{MorphTarget, Shape, WireMeshError};
use crate::math::{bounds_of, box_corners};
use bevy::{
    math::{DMat4, DVec3},
    prelude::*,
};
use std::borrow::Cow;

/// Where an entity's triangles are, whether or not they are drawn.
pub(crate) struct Geometry<'a> {
    /// The mesh, or its bounding box if there is a `read_error`.
    pub(crate) shape: &'a Shape,
    pub(crate) read_error: Option<WireMeshError>,
    pub(super) world_from_model: DMat4,
    /// The skinning matrices, which map into the model space of `world_from_model`.
    pub(super) joints: Vec<Mat4>,
    pub(super) morph_weights: &'a [f32],
}

/// A shape's vertex positions after morphing and skinning.
pub(crate) struct PosedMesh<'a> {
    pub(crate) positions: Cow<'a, [Vec3]>,
    pub(crate) world_from_model: DMat4,
}

impl<'a> Geometry<'a> {
    pub(crate) fn can_deform(&self) -> bool {
        !self.joints.is_empty() || !self.shape.morph_targets.is_empty()
    }

    /// Returns why the real triangles are not known. A sprite has no mesh, but is known to fill its
    /// bounding box.
    pub(crate) fn why_unknown(&self) -> Option<&'static str> {
        match self.read_error? {
            WireMeshError::NoPositions => None,
            WireMeshError::NotOnCpu => Some("a mesh that is only on the GPU"),
            _ => Some("a mesh with a bad vertex or index"),
        }
    }

    fn active_morph_targets(&self) -> impl Iterator<Item = (&MorphTarget, f32)> {
        let weighted = self.shape.morph_targets.iter().zip(self.morph_weights.iter().copied());
        weighted.filter(|(_, weight)| *weight != 0.0)
    }

    pub(crate) fn posed(&self) -> PosedMesh<'a> {
        let mut positions = Cow::from(&self.shape.positions);
        for (target, weight) in self.active_morph_targets() {
            for (position, displacement) in positions.to_mut().iter_mut().zip(&target.displacements)
            {
                *position += weight * displacement;
            }
        }
        if !self.joints.is_empty() {
            for (position, (joints, weights)) in
                positions.to_mut().iter_mut().zip(&self.shape.joint_weights)
            {
                let terms = joints.iter().zip(weights).filter_map(|(joint, weight)| {
                    Some(self.joints.get(usize::from(*joint))?.transform_point3(*position) * weight)
                });
                *position = terms.sum();
            }
        }
        PosedMesh { positions, world_from_model: self.world_from_model }
    }

    /// Returns the corners of a conservative bounding box in world space, without reading vertices.
    pub(crate) fn corners(&self) -> [DVec3; 8] {
        let targets = self.active_morph_targets();
        let margin: Vec3 = targets.map(|(target, weight)| target.extent * weight.abs()).sum();
        let corners_of = |[min, max]: [Vec3; 2]| box_corners(min.as_dvec3(), max.as_dvec3());
        let [min, max] = self.shape.bounds;
        let mut corners = corners_of([min - margin, max + margin]);
        if !self.joints.is_empty() {
            let moved =
                |joint: &Mat4| corners.map(|corner| joint.transform_point3(corner.as_vec3()));
            corners = corners_of(bounds_of(self.joints.iter().flat_map(moved)));
        }
        corners.map(|corner| self.world_from_model.transform_point3(corner))
    }
}

impl PosedMesh<'_> {
    pub(crate) fn in_world(&self, position: Vec3) -> DVec3 {
        self.world_from_model.transform_point3(position.as_dvec3())
    }
}
