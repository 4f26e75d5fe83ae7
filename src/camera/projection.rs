//! A [`ViewVolume`] as Bevy's custom projection.

use super::frame_of;
use crate::math::{ClipPlane, Convention, Pipeline, PixelGrid, ViewVolume, ViewingError, check};
use bevy::{
    camera::{CameraProjection, SubCameraView, primitives::Frustum},
    math::{DMat3, DMat4, DVec3, DVec4},
    prelude::*,
};

/// A plane this far away culls nothing. Bevy normalises planes, which would turn an infinite
/// distance into NaN.
const OUT_OF_REACH: f32 = 1e30;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct DerivedProjection {
    volume: ViewVolume,
    /// How far behind the camera's transform the volume's eye is.
    eye_offset: f64,
    clip_from_view: Mat4,
    /// In view space, in the order of Bevy's `Frustum`.
    planes: [DVec4; 6],
}

impl DerivedProjection {
    pub(super) fn new(volume: ViewVolume, eye_offset: f64) -> Self {
        use ClipPlane::*;
        // Bevy culls meshes against the first five planes only. The sides of a frustum already
        // cull what is behind the eye, so a real far plane earns that fifth slot.
        let order = if volume.far().is_finite() {
            [Left, Right, Bottom, Top, Far, Near]
        } else {
            [Left, Right, Bottom, Top, Near, Far]
        };
        let matrix = volume.clip_from_view_in(Convention::Bevy);
        let planes =
            order.map(|plane| (matrix * backward(eye_offset)).transpose() * plane.in_clip_space());
        Self { volume, eye_offset, clip_from_view: matrix.as_mat4(), planes }
    }
}

fn backward(eye_offset: f64) -> DMat4 {
    DMat4::from_translation(DVec3::NEG_Z * eye_offset)
}

/// The matrix that goes with the camera's own transform, which is `eye_offset` before the rendered eye.
pub(super) fn clip_from_camera(pipeline: &Pipeline, eye_offset: f64) -> Mat4 {
    // Bevy takes a 1 in the last cell for a parallel projection.
    let eye_offset = if eye_offset as f32 == 1.0 { 1.0_f32.next_up().into() } else { eye_offset };
    let moved = || (pipeline.clip_from_view_in(Convention::Bevy) * backward(eye_offset)).as_mat4();
    let moved = (eye_offset > 0.0).then(moved).filter(|moved| moved.inverse().is_finite());
    moved.unwrap_or(pipeline.clip_from_view())
}

impl CameraProjection for DerivedProjection {
    fn get_clip_from_view(&self) -> Mat4 {
        self.clip_from_view
    }

    fn get_clip_from_view_for_sub(&self, tile: &SubCameraView) -> Mat4 {
        tile_of(self.volume, tile).unwrap_or(self.volume).rounded_for_bevy()
    }

    /// The volume is fitted to the viewport where it is derived, later in the same system set.
    fn update(&mut self, _width: f32, _height: f32) {}

    fn far(&self) -> f32 {
        (self.volume.far() as f32).min(OUT_OF_REACH)
    }

    /// The depths are measured from the rendered eye, as the shaders measure them.
    fn get_frustum_corners(&self, z_near: f32, z_far: f32) -> [Vec3A; 8] {
        let [mut near, mut far] = [z_near, z_far].map(|z| self.volume.corners_at(-f64::from(z)));
        // Bevy sizes a shadow cascade by the diagonals from corners 0 and 4 to corner 6 alone. Off
        // axis another diagonal is longer, and shadows would be cut off, so that one goes there.
        let diagonal = |start: usize| near[start].distance(far[(start + 2) % 4]);
        let longest = (1..4).fold(0, |best, start| {
            if diagonal(start) > diagonal(best) * (1.0 + 1e-9) { start } else { best }
        });
        near.rotate_left(longest);
        far.rotate_left(longest);
        core::array::from_fn(|index| {
            ([near, far][index / 4][index % 4] + DVec3::Z * self.eye_offset).as_vec3a()
        })
    }

    fn compute_frustum(&self, camera_transform: &GlobalTransform) -> Frustum {
        let frame = frame_of(camera_transform).unwrap_or_default();
        let turn = DMat3::from_mat4(frame.rotation_factor()).transpose();
        let half_spaces = self.planes.map(|plane| {
            let normal = turn * plane.truncate();
            half_space(normal.extend(plane.w - normal.dot(frame.origin())))
        });
        Frustum(ViewFrustum { half_spaces })
    }
}

pub(crate) fn half_space(plane: DVec4) -> HalfSpace {
    let unit = (plane * plane.truncate().length_recip()).as_vec4();
    // Bevy normalises again, which can push a distance near `f32::MAX` over the edge.
    let is_in_reach = unit.is_finite() && unit.w.abs() < OUT_OF_REACH;
    HalfSpace::new(if is_in_reach { unit } else { Vec4::new(0.0, 0.0, 1.0, OUT_OF_REACH) })
}

/// The part of `volume` that a sub-view shows.
pub(crate) fn tile_of(
    volume: ViewVolume,
    tile: &SubCameraView,
) -> Result<ViewVolume, ViewingError> {
    let whole = PixelGrid::new(tile.full_size)?.size().as_dvec2();
    let size = PixelGrid::new(tile.size)?.size().as_dvec2();
    let offset = check::point("the sub-view's offset", tile.offset.as_dvec2().extend(0.0))?;
    volume.with_window(volume.window().tile(offset.truncate() / whole, size / whole))
}
