//! Projecting a single point through every stage of the pipeline, and unprojecting a pixel.

use crate::math::{ClipPlane, Convention, Pipeline, ProjectionKind};
use bevy::{
    math::{DVec2, DVec3, DVec4},
    prelude::{Dir3, Ray3d},
};
use core::fmt;

/// The result of testing a point against the view volume. It does not consider occlusion.
#[doc(alias("frustum test", "containsPoint"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// The point is inside the volume or on its boundary.
    Visible,
    /// The point is outside the volume because it is behind the eye.
    BehindEye,
    /// The point is outside this plane. Near and far are reported before the sides.
    Outside(ClipPlane),
    /// The point contains a NaN or an infinity.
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
    /// The point in world space, as it was given.
    pub in_world: DVec4,
    /// The point in view space, after the view matrix M_cam.
    pub in_view: DVec4,
    /// The point after the perspective matrix P.
    pub in_box: DVec4,
    /// The point in the lectures' clip space, after M_orth, and after S for an oblique near plane.
    pub in_canonical: DVec4,
    /// The point after the viewport matrix M_view, before the perspective divide.
    pub in_pixels: DVec4,
    /// The pixel and the depth after the perspective divide, with near at +1 and far at −1. They
    /// are not finite for a point at distance zero from a perspective camera.
    pub divided: DVec3,
    /// The pixel in the final image, after [lens distortion](Pipeline::lens), or `None` if the lens
    /// does not show the point. Without a lens, it is the pixel of [`divided`](Self::divided).
    pub through_lens: Option<DVec2>,
    /// Whether the point is inside the view volume.
    pub verdict: Verdict,
}

impl Pipeline {
    /// Projects a world-space point, and returns its coordinates at every stage.
    #[doc(alias("project", "gluProject"))]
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

    /// Returns whether a point behind the eye that fails `plane` fails because it is behind. A
    /// parallel volume may extend behind the eye, so there this is true only of the near plane.
    pub(crate) fn is_clipped_for_being_behind(&self, plane: ClipPlane) -> bool {
        self.kind() == ProjectionKind::Perspective || plane == ClipPlane::Near
    }

    /// Unprojects a [pixel](crate::math::PixelGrid) and a `depth` (near +1, far −1) to world space.
    /// This is the inverse of [`Trace::divided`]. Returns `None` if the point is at infinity or not
    /// finite.
    #[doc(alias("unproject", "gluUnProject", "ScreenToWorldPoint"))]
    pub fn point_at_pixel(&self, pixel: DVec2, depth: f64) -> Option<DVec3> {
        let point = self.world_from_pixel() * pixel.extend(depth).extend(1.0);
        Some(point.truncate() / point.w).filter(|point| point.is_finite())
    }

    /// Returns the world-space ray through a [pixel](crate::math::PixelGrid), taking [lens
    /// distortion](Self::lens) into account. The ray starts on the ordinary near plane, even if
    /// there is an oblique one.
    ///
    /// Returns `None` if the pixel is not finite, or if the lens leaves it black.
    #[doc(alias("ScreenPointToRay", "setFromCamera", "viewport_to_world", "picking ray"))]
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
