//! Single points, forwards and backwards through the pipeline.

use crate::math::{ClipPlane, Convention, Pipeline, ProjectionKind};
use bevy::{
    math::{DVec2, DVec3, DVec4},
    prelude::{Dir3, Ray3d},
};
use core::fmt;

/// Whether a point is in the view volume. It says nothing of what stands in front of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// Inside the volume, or on its boundary.
    Visible,
    /// Behind the eye, and so outside the volume.
    BehindEye,
    /// Outside this plane. Near and far are reported before the sides.
    Outside(ClipPlane),
    /// The point holds a NaN or an infinity.
    NotFinite,
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Visible => formatter.write_str("visible"),
            Self::BehindEye => formatter.write_str("behind the eye"),
            Self::Outside(plane) => write!(formatter, "outside the {plane} plane"),
            Self::NotFinite => formatter.write_str("not a finite point"),
        }
    }
}

/// A point's homogeneous coordinates at each stage of the pipeline.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    /// The point as given.
    pub in_world: DVec4,
    /// After M_cam.
    pub in_view: DVec4,
    /// After P.
    pub in_box: DVec4,
    /// After M_orth, and S if there is a slanted near plane.
    pub in_canonical: DVec4,
    /// After M_view.
    pub in_pixels: DVec4,
    /// After the divide: the pixel, and the lecture's depth (near +1, far −1). Not finite for a
    /// point in the eye plane of a perspective camera.
    pub divided: DVec3,
    /// After a [lens](Pipeline::lens): the pixel of the finished picture. Without one it is the divided
    /// pixel, and it is `None` if the lens does not show the point.
    pub through_lens: Option<DVec2>,
    /// Whether the point is in the volume.
    pub verdict: Verdict,
}

impl Pipeline {
    /// Takes a world-space point through every stage.
    pub fn trace(&self, point: DVec3) -> Trace {
        let in_world = point.extend(1.0);
        let in_view = self.view_from_world() * in_world;
        let in_box = self.box_from_view() * in_view;
        let in_canonical = self.slanted_from_canonical() * (self.canonical_from_box() * in_box);
        let in_pixels = self.pixel_from_canonical() * in_canonical;
        Trace {
            in_world,
            in_view,
            in_box,
            in_canonical,
            in_pixels,
            divided: in_pixels.truncate() / in_pixels.w,
            through_lens: self.distort_pixel(in_pixels.truncate().truncate() / in_pixels.w),
            verdict: self.verdict_in_view(in_view),
        }
    }

    fn verdict_in_view(&self, in_view: DVec4) -> Verdict {
        if !in_view.is_finite() {
            return Verdict::NotFinite;
        }
        let clip = self.clip_from_view_in(Convention::Bevy) * in_view;
        match ClipPlane::ALL.into_iter().find(|plane| plane.excludes(clip)) {
            None => Verdict::Visible,
            Some(plane) if in_view.z > 0.0 && self.is_clipped_for_being_behind(plane) => {
                Verdict::BehindEye
            }
            Some(plane) => Verdict::Outside(plane),
        }
    }

    /// A box may reach behind the eye, so there only its near plane is to blame on that.
    pub(crate) fn is_clipped_for_being_behind(&self, plane: ClipPlane) -> bool {
        self.kind() == ProjectionKind::Perspective || plane == ClipPlane::Near
    }

    /// The world-space point at a [pixel](crate::math::PixelGrid) with the lecture's `depth` (near +1,
    /// far −1): the inverse of [`Trace::divided`]. `None` if it is at infinity or not finite.
    pub fn point_at_pixel(&self, pixel: DVec2, depth: f64) -> Option<DVec3> {
        let point = self.world_from_pixel() * pixel.extend(depth).extend(1.0);
        Some(point.truncate() / point.w).filter(|point| point.is_finite())
    }

    /// The world-space ray that a [pixel](crate::math::PixelGrid) sees, from the (unslanted) near plane.
    /// It follows a [lens](Self::lens). `None` if the pixel is not finite, or the lens leaves it black.
    pub fn ray_through_pixel(&self, pixel: DVec2) -> Option<Ray3d> {
        let pixel = self.undistort_pixel(pixel)?;
        let view_from_pixel =
            self.view_from_canonical() * self.grid.windowing().source_from_target();
        // Depth 0 is finite even with no far plane.
        let [near, deeper] =
            [1.0, 0.0].map(|depth| view_from_pixel.project_point3(pixel.extend(depth)));
        let direction = self.world_from_view().transform_vector3(deeper - near);
        Some(Ray3d::new(
            self.world_from_view().transform_point3(near).as_vec3(),
            Dir3::new(direction.try_normalize()?.as_vec3()).ok()?,
        ))
    }
}
