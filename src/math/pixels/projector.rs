//! Projecting the many vertices of meshes to screen space.

use crate::math::{Convention, Pipeline, ProjectionKind};
use bevy::math::{DMat4, DVec2, DVec3, DVec4};

/// A pipeline's matrices, multiplied once so that many points can be projected.
///
/// In *screen space*, x and y are a [pixel](crate::math::PixelGrid) and z is Bevy's reversed depth,
/// which is greater for nearer points and varies linearly across a triangle's image.
pub(crate) struct Projector {
    pub(crate) clip_from_world: DMat4,
    half_size: DVec2,
    /// The eye in homogeneous coordinates, which is a direction for a parallel projection.
    eye: DVec4,
}

impl Projector {
    pub(crate) fn new(pipeline: &Pipeline) -> Self {
        Self {
            clip_from_world: pipeline.clip_from_world(),
            half_size: pipeline.grid().size().as_dvec2() / 2.0,
            eye: match pipeline.kind() {
                ProjectionKind::Perspective => pipeline.frame().origin().extend(1.0),
                ProjectionKind::Parallel => pipeline.frame().w().extend(0.0),
            },
        }
    }

    pub(crate) fn to_clip(&self, point: DVec3) -> DVec4 {
        self.clip_from_world * point.extend(1.0)
    }

    pub(crate) fn to_screen(&self, clip: DVec4) -> DVec3 {
        let ndc = clip.truncate() / clip.w;
        ((ndc.truncate() + 1.0) * self.half_size - 0.5).extend(ndc.z)
    }

    /// Returns the cosine of the angle between a face's unit `normal` and the direction from its
    /// `point` to the eye.
    pub(crate) fn facing(&self, point: DVec3, normal: DVec3) -> f64 {
        normal.dot((self.eye.truncate() - point * self.eye.w).normalize_or_zero())
    }

    /// Returns 1 if the GPU treats a face that points toward the eye as a front face, and −1
    /// otherwise.
    pub(crate) fn winding(&self, inverts_culling: bool) -> f64 {
        // Bevy's own projections have a positive determinant, and each reflection negates it.
        self.clip_from_world.determinant().signum() * if inverts_culling { -1.0 } else { 1.0 }
    }
}

impl Pipeline {
    /// Returns the matrix that maps a [`Projector`]'s screen space to world space.
    pub(crate) fn world_from_screen(&self) -> DMat4 {
        self.world_from_view()
            * self.clip_from_view_in(Convention::Bevy).inverse()
            * self.grid.windowing().source_from_target()
    }
}
