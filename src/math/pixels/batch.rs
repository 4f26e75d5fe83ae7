//! Projecting many points at once, in `f32`, with the widest SIMD instructions that the CPU has.

use crate::math::Pipeline;
use bevy::math::{DMat4, DVec2, Vec3};
use multiversion::multiversion;

impl Pipeline {
    /// Projects world-space `points` into `projected`, and stops at the end of the shorter slice.
    ///
    /// x and y match `Camera::world_to_viewport`: they are logical pixels from the render target's
    /// top-left corner. With a [lens](Self::lens), they are positions in the distorted image. z is
    /// the distance along the view direction in view-space units, and is negative behind the eye.
    ///
    /// Nothing is clipped, so check z before using x and y. Under perspective they are not finite
    /// where z is zero.
    #[doc(alias("projectPoints", "WorldToScreenPoint", "gluProject", "world_to_viewport"))]
    pub fn project_points(&self, points: &[Vec3], projected: &mut [Vec3]) {
        if self.distortion_map.is_some() {
            let view_from_world = self.view_from_world();
            for (point, result) in points.iter().zip(projected) {
                let in_view = view_from_world.transform_point3(point.as_dvec3());
                let pixel = self.distorted_from_view(in_view).unwrap_or(DVec2::NAN);
                *result = self.grid.viewport_from_pixel(pixel).extend(-in_view.z as f32);
            }
            return;
        }
        // Subtracting the eye first keeps f32 accurate far from the world's origin.
        let eye = self.frame.origin().as_vec3();
        let view_from_offset = self.view_from_world() * DMat4::from_translation(eye.as_dvec3());
        let pixel_from_offset =
            self.pixel_from_canonical() * self.canonical_from_view() * view_from_offset;
        let (scale, offset) = self.grid.viewport_scale_and_offset();
        let w = pixel_from_offset.row(3);
        let rows = [
            pixel_from_offset.row(0) * scale.x + w * offset.x,
            pixel_from_offset.row(1) * scale.y + w * offset.y,
            -view_from_offset.row(2),
            w,
        ];
        project(
            rows.map(|row| row.as_vec4().to_array()),
            eye.to_array(),
            bytemuck::cast_slice(points),
            bytemuck::cast_slice_mut(projected),
        );
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx2+fma", "x86_64+avx2+fma"))]
fn project(rows: [[f32; 4]; 4], eye: [f32; 3], points: &[[f32; 3]], projected: &mut [[f32; 3]]) {
    // Without the instruction, `mul_add` is a slow library call.
    const FUSED: bool =
        multiversion::target::target_cfg_f!(any(target_feature = "fma", target_arch = "aarch64"));
    for (point, result) in points.iter().zip(projected) {
        let (x, y, z) = (point[0] - eye[0], point[1] - eye[1], point[2] - eye[2]);
        let dot = |[a, b, c, d]: [f32; 4]| {
            if FUSED {
                a.mul_add(x, b.mul_add(y, c.mul_add(z, d)))
            } else {
                a * x + b * y + c * z + d
            }
        };
        let reciprocal = 1.0 / dot(rows[3]);
        *result = [dot(rows[0]) * reciprocal, dot(rows[1]) * reciprocal, dot(rows[2])];
    }
}
