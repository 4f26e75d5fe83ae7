//! Finds the visible region of a surface, and the view that a helper camera needs to fill it.
//!
//! The helper keeps the viewer's projection and renders only a tile of the viewer's pixels. Its
//! image is therefore exactly as sharp as the viewer's, from any angle.

use super::surfaces::{Opening, Surface};
use crate::math::{
    ClipPlane, Convention, Frame3, ProjectionKind, ViewVolume, ViewingError, bounds_of,
    clip_polygon, polygon_edges,
};
use bevy::{
    math::{DMat4, DVec2, DVec4, dvec2},
    prelude::*,
};

/// A tile's size is a multiple of this, so that its textures are reused while the camera moves.
const TILE_STEP: u32 = 32;

/// No GPU allows a texture with a longer side.
const MAX_IMAGE_SIZE: u32 = 32_768;

/// The oblique near plane is moved forward by this fraction of each length that is rounded to `f32`,
/// so that a wall in the plane of the surface is clipped.
const ROUNDING_MARGIN: f64 = 2e-6;

/// The least distance from the eye to the oblique near plane, as a fraction of `near`. Depth
/// precision falls with that distance.
const MIN_PLANE_DISTANCE: f64 = 0.02;

/// The view of a viewer or of a helper camera.
#[derive(Clone, Copy)]
pub(super) struct View {
    /// The rendered eye is `eye_offset` behind this.
    pub(super) frame: Frame3,
    pub(super) eye_offset: f64,
    /// The volume of the viewer's whole image, without an oblique near plane.
    pub(super) volume: ViewVolume,
    pub(super) size: UVec2,
    /// The part of the image that is rendered, in pixels from the top left.
    pub(super) tile: URect,
    /// The oblique near plane in view space.
    pub(super) oblique_near: Option<DVec4>,
    /// The four side planes, near and far, in world space. Their positive sides face inward.
    pub(super) culling_planes: [DVec4; 6],
    /// Whether surfaces are also drawn in front of the near plane, so that the eye can move right
    /// up to a portal.
    pub(super) draws_before_near: bool,
}

/// The part of a surface that is in view.
pub(super) struct VisibleRegion {
    /// A convex polygon, in pixels from the top left of the whole image.
    corners: Vec<DVec2>,
    /// The least and the greatest distance along the view direction.
    pub(super) distances: [f64; 2],
    /// The area in pixels.
    pub(super) area: f64,
}

impl View {
    /// `far` is the distance before `TightDepth` reduced it, because a reflection lies farther away
    /// than the geometry around the mirror.
    pub(super) fn of_viewer(
        (frame, eye_offset): (Frame3, f64),
        (shown, far): (ViewVolume, f64),
        size: UVec2,
    ) -> Result<Self, ViewingError> {
        let (oblique_near, size) =
            (shown.slanted_near_plane(), size.min(UVec2::splat(MAX_IMAGE_SIZE)));
        let mut view = Self {
            frame,
            eye_offset,
            volume: shown.with_bounds(shown.window(), shown.near(), far)?,
            size,
            tile: URect::from_corners(UVec2::ZERO, size),
            oblique_near,
            culling_planes: default(),
            draws_before_near: shown.kind() == ProjectionKind::Perspective
                && eye_offset == 0.0
                && oblique_near.is_none(),
        };
        view.fit_culling_planes(&rect_corners(DVec2::ZERO, size.as_dvec2()));
        Ok(view)
    }

    fn view_from_world(&self) -> DMat4 {
        self.frame.moved_back(self.eye_offset).frame_from_world()
    }

    fn clip_from_view(&self) -> DMat4 {
        self.volume.clip_from_view_in(Convention::Bevy)
    }

    fn ndc_from_pixel(&self, pixel: DVec2) -> DVec2 {
        (2.0 * pixel / self.size.as_dvec2() - 1.0) * dvec2(1.0, -1.0)
    }

    /// Fits the culling planes around three or four corners in pixels, with a margin of one pixel.
    fn fit_culling_planes(&mut self, corners: &[DVec2]) {
        let middle = corners.iter().sum::<DVec2>() / corners.len() as f64;
        let side = |index: usize| {
            let [from, to] = [index, index + 1].map(|corner| corners[corner % corners.len()]);
            let across = (to - from).perp().normalize_or_zero();
            let outward = across * across.dot(from - middle).signum();
            let [from, to, middle] = [from + outward, to + outward, middle]
                .map(|pixel| self.ndc_from_pixel(pixel).extend(1.0));
            let line = from.cross(to);
            self.clip_from_view().transpose()
                * DVec4::new(line.x, line.y, 0.0, line.z)
                * line.dot(middle).signum()
        };
        let near = self.volume.near() * if self.draws_before_near { 1e-6 } else { 1.0 };
        let near = self.oblique_near.unwrap_or(DVec4::new(0.0, 0.0, -1.0, -near));
        let far = self.clip_from_view().transpose() * ClipPlane::Far.in_clip_space();
        let in_world = self.view_from_world().transpose();
        self.culling_planes =
            [side(0), side(1), side(2), side(3), near, far].map(|plane| in_world * plane);
    }

    /// Returns `None` if the surface is out of view or seen from behind.
    pub(super) fn visible_region(&self, surface: &Surface, plane: DVec4) -> Option<VisibleRegion> {
        let eye = self.frame.moved_back(self.eye_offset);
        let eye = match self.volume.kind() {
            ProjectionKind::Perspective => eye.origin().extend(1.0),
            ProjectionKind::Parallel => eye.w().extend(0.0),
        };
        let hull = &surface.mesh.planar.as_ref().ok().filter(|_| plane.dot(eye) > 0.0)?.hull;
        let in_world = || hull.iter().map(|corner| surface.world_from_model * corner.extend(1.0));
        if self.culling_planes.iter().any(|plane| in_world().all(|corner| plane.dot(corner) < 0.0))
        {
            return None;
        }
        let polygon = clip_polygon(in_world(), self.culling_planes);
        let (view_from_world, clip_from_view) = (self.view_from_world(), self.clip_from_view());
        let distances = bounds_of(polygon.iter().map(|point| -(view_from_world * point).z));
        let to_pixel = |point: DVec4| {
            let clip = clip_from_view * (view_from_world * point);
            (dvec2(clip.x, -clip.y) / clip.w + 1.0) / 2.0 * self.size.as_dvec2()
        };
        let corners: Vec<_> = polygon.into_iter().map(to_pixel).collect();
        let area = polygon_edges(&corners).map(|(a, b)| a.perp_dot(b)).sum::<f64>().abs() / 2.0;
        (area > 0.01).then_some(VisibleRegion { corners, distances, area })
    }

    /// Returns the view that renders what this one sees in `surface`, and the factor by which
    /// lengths in view space grow on the way there.
    pub(super) fn through(
        &self,
        (surface, plane, opening): (&Surface, DVec4, &Opening),
        region: &VisibleRegion,
    ) -> Result<(Self, f64), ViewingError> {
        // Bevy sizes shadows as if cameras had no scale, so a portal's scale goes into the volume.
        let axes = [self.frame.u(), self.frame.v(), self.frame.w()];
        let carried = axes.map(|axis| opening.world_from_image.transform_vector3(axis));
        let scale =
            (0..3).map(|axis| carried[axis].length() / axes[axis].length()).fold(0.0, f64::max);
        let [u, v, w] = carried.map(|axis| axis / scale);
        let frame =
            Frame3::new(opening.world_from_image.transform_point3(self.frame.origin()), u, v, w)?;
        let rounded = frame.moved_back(self.eye_offset * scale).world_from_frame().as_mat4();
        if !(rounded.inverse().is_finite() && Transform::from_matrix(rounded).is_finite()) {
            return Err(ViewingError::TooExtreme { determinant: rounded.determinant().into() });
        }
        let [near, far] = [self.volume.near(), self.volume.far()].map(|distance| distance * scale);
        let volume = self.volume.with_bounds(self.volume.window().scaled(scale), near, far)?;

        let [low, high] = bounds_of(region.corners.iter().copied());
        let (start, end) = ((low - 1.0).as_uvec2(), (high + 2.0).as_uvec2().min(self.size));
        let size = (end.saturating_sub(start).max(UVec2::ONE))
            .map(|side| side.next_multiple_of(TILE_STEP))
            .min(self.size);
        let start = start.min(self.size - size);
        let mut view = Self {
            frame,
            eye_offset: self.eye_offset * scale,
            volume,
            tile: URect::from_corners(start, start + size),
            draws_before_near: false,
            oblique_near: None,
            ..*self
        };
        // If the whole region is in front of the near plane, that plane clips all that an oblique
        // one would, and keeps more depth precision.
        if region.distances[1] > self.volume.near() {
            view.oblique_near =
                Some(view.oblique_near_at(
                    surface,
                    opening.world_from_image.inverse().transpose() * -plane,
                ));
        }
        let is_simple = region.corners.len() <= 4
            && polygon_edges(&region.corners).all(|(from, to)| from.distance(to) > 0.01);
        let around = rect_corners(low, high);
        view.fit_culling_planes(if is_simple { &region.corners } else { &around });
        view.clipped_volume().map(|_| (view, scale))
    }

    /// Converts `plane` from world to view space, and moves it forward far enough to clip any
    /// geometry that lies in it.
    fn oblique_near_at(&self, surface: &Surface, plane: DVec4) -> DVec4 {
        let eye = self.frame.moved_back(self.eye_offset);
        let mut plane = eye.world_from_frame().transpose() * plane;
        plane /= plane.truncate().length();
        let unevenness = surface.mesh.planar.as_ref().map_or(0.0, |planar| {
            planar.deviation * surface.world_from_model.transform_vector3(planar.normal).length()
        });
        let magnitude = eye.origin().length() / 4.0 + plane.w.abs();
        plane.w -= (unevenness + ROUNDING_MARGIN * magnitude) / eye.w().length();
        match self.volume.kind() {
            ProjectionKind::Perspective => {
                plane.z += ROUNDING_MARGIN;
                plane.w = plane.w.min(-MIN_PLANE_DISTANCE * (self.volume.near() - self.eye_offset));
            }
            ProjectionKind::Parallel => {
                plane.w -=
                    ROUNDING_MARGIN * (self.volume.far() + self.volume.window().size().length());
            }
        }
        plane
    }

    pub(super) fn clipped_volume(&self) -> Result<ViewVolume, ViewingError> {
        self.oblique_near
            .map_or(Ok(self.volume), |plane| self.volume.with_slanted_near_plane(plane))
    }
}

fn rect_corners(low: DVec2, high: DVec2) -> [DVec2; 4] {
    [low, low.with_x(high.x), high, low.with_y(high.y)]
}
