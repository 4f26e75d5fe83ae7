//! What a view sees of a pane, and the view that lies beyond it.
//!
//! That one has the viewer's own projection, carried through the surface and cut to a tile of the
//! viewer's pixels. So it is exactly as sharp, from any angle.

use super::panes::{Opening, Pane};
use crate::math::{ClipPlane, Convention, Frame3, ProjectionKind, ViewVolume, ViewingError};
use bevy::{
    math::{DMat4, DVec2, DVec4, dvec2},
    prelude::*,
};

/// A tile's sides are multiples of this, so that its textures last while the camera moves.
const TILE_STEP: u32 = 32;

/// Along a side. No GPU allows more.
const MOST_PIXELS: u32 = 32_768;

/// The surface's plane is moved in by this share of any length that `f32` rounds on its way, so that
/// a wall in that very plane is clipped.
const ROUNDING: f64 = 2e-6;

/// Depth is as fine as the slanted plane is far from the eye, so it stays this share of near away.
const LEAST_DISTANCE: f64 = 0.02;

/// A camera of the game's, or one beyond a surface.
#[derive(Clone, Copy)]
pub(super) struct View {
    /// The rendered eye is `eye_offset` behind this.
    pub(super) frame: Frame3,
    pub(super) eye_offset: f64,
    /// The viewer's whole picture, unslanted.
    pub(super) volume: ViewVolume,
    pub(super) size: UVec2,
    /// The part that is rendered, from the top left.
    pub(super) tile: URect,
    /// In view space.
    pub(super) slant: Option<DVec4>,
    /// In world space: four sides, near and far. What shows is on the positive side of all.
    pub(super) bounds: [DVec4; 6],
    /// Whether surfaces are drawn before near too, so that the eye can come up to them.
    pub(super) reaches_eye: bool,
}

/// The part of a pane that is in view.
pub(super) struct Glimpse {
    /// Convex, in pixels from the top left of the whole picture.
    corners: Vec<DVec2>,
    /// The least and the greatest, along the gaze.
    pub(super) distances: [f64; 2],
    /// In pixels.
    pub(super) area: f64,
}

impl View {
    /// Reflections are farther than what is around them, so they get `far` before it was tightened.
    pub(super) fn of_viewer(
        (frame, eye_offset): (Frame3, f64),
        (shown, far): (ViewVolume, f64),
        size: UVec2,
    ) -> Result<Self, ViewingError> {
        let (slant, size) = (shown.slanted_near_plane(), size.min(UVec2::splat(MOST_PIXELS)));
        let mut view = Self {
            frame,
            eye_offset,
            volume: shown.alike(shown.window(), shown.near(), far)?,
            size,
            tile: URect::from_corners(UVec2::ZERO, size),
            slant,
            bounds: default(),
            reaches_eye: shown.kind() == ProjectionKind::Perspective
                && eye_offset == 0.0
                && slant.is_none(),
        };
        view.bound(&corners_of(DVec2::ZERO, size.as_dvec2()));
        Ok(view)
    }

    fn view_from_world(&self) -> DMat4 {
        self.frame.backed_away(self.eye_offset).frame_from_world()
    }

    fn clip_from_view(&self) -> DMat4 {
        self.volume.clip_from_view_in(Convention::Bevy)
    }

    fn ndc_from_pixel(&self, pixel: DVec2) -> DVec2 {
        (2.0 * pixel / self.size.as_dvec2() - 1.0) * dvec2(1.0, -1.0)
    }

    /// By three or four corners in pixels, with a pixel to spare.
    fn bound(&mut self, corners: &[DVec2]) {
        let middle = corners.iter().sum::<DVec2>() / corners.len() as f64;
        let side = |index: usize| {
            let [from, to] = [index, index + 1].map(|it| corners[it % corners.len()]);
            let across = (to - from).perp().normalize_or_zero();
            let outward = across * across.dot(from - middle).signum();
            let [from, to, middle] = [from + outward, to + outward, middle]
                .map(|it| self.ndc_from_pixel(it).extend(1.0));
            let line = from.cross(to);
            self.clip_from_view().transpose()
                * DVec4::new(line.x, line.y, 0.0, line.z)
                * line.dot(middle).signum()
        };
        let near = self.volume.near() * if self.reaches_eye { 1e-6 } else { 1.0 };
        let near = self.slant.unwrap_or(DVec4::new(0.0, 0.0, -1.0, -near));
        let far = self.clip_from_view().transpose() * ClipPlane::Far.in_clip_space();
        let in_world = self.view_from_world().transpose();
        self.bounds = [side(0), side(1), side(2), side(3), near, far].map(|it| in_world * it);
    }

    /// `None` if it is out of view, or seen from behind.
    pub(super) fn glimpse(&self, pane: &Pane, plane: DVec4) -> Option<Glimpse> {
        let eye = self.frame.backed_away(self.eye_offset);
        let eye = match self.volume.kind() {
            ProjectionKind::Perspective => eye.origin().extend(1.0),
            ProjectionKind::Parallel => eye.w().extend(0.0),
        };
        let hull = &pane.outline.flat.as_ref().ok().filter(|_| plane.dot(eye) > 0.0)?.hull;
        let in_world = || hull.iter().map(|it| pane.world_from_model * it.extend(1.0));
        if self.bounds.iter().any(|bound| in_world().all(|it| bound.dot(it) < 0.0)) {
            return None;
        }
        let polygon = self.bounds.into_iter().fold(in_world().collect(), clipped);
        let (view_from_world, clip_from_view) = (self.view_from_world(), self.clip_from_view());
        let mut distances = [f64::INFINITY, f64::NEG_INFINITY];
        let to_pixel = |point: DVec4| {
            let point = view_from_world * point;
            distances = [distances[0].min(-point.z), distances[1].max(-point.z)];
            let clip = clip_from_view * point;
            (dvec2(clip.x, -clip.y) / clip.w + 1.0) / 2.0 * self.size.as_dvec2()
        };
        let corners: Vec<_> = polygon.into_iter().map(to_pixel).collect();
        let area = sides_of(&corners).map(|(a, b)| a.perp_dot(b)).sum::<f64>().abs() / 2.0;
        (area > 0.01).then_some(Glimpse { corners, distances, area })
    }

    /// The view that shows what this one sees in `pane`, and how many of its units make one of this one's.
    pub(super) fn beyond(
        &self,
        (pane, plane, opening): (&Pane, DVec4, &Opening),
        glimpse: &Glimpse,
    ) -> Result<(Self, f64), ViewingError> {
        // Bevy sizes shadows as if cameras had no scale, so a portal's goes into the volume.
        let axes = [self.frame.u(), self.frame.v(), self.frame.w()];
        let carried = axes.map(|axis| opening.passage.transform_vector3(axis));
        let scale = (0..3).map(|it| carried[it].length() / axes[it].length()).fold(0.0, f64::max);
        let [u, v, w] = carried.map(|axis| axis / scale);
        let frame = Frame3::new(opening.passage.transform_point3(self.frame.origin()), u, v, w)?;
        let rounded = frame.backed_away(self.eye_offset * scale).world_from_frame().as_mat4();
        if !(rounded.inverse().is_finite() && Transform::from_matrix(rounded).is_finite()) {
            return Err(ViewingError::TooExtreme { determinant: rounded.determinant().into() });
        }
        let [near, far] = [self.volume.near(), self.volume.far()].map(|it| it * scale);
        let volume = self.volume.alike(self.volume.window().scaled(scale), near, far)?;

        let [low, high] = [DVec2::min, DVec2::max]
            .map(|pick| glimpse.corners.iter().copied().reduce(pick).unwrap_or_default());
        let (start, end) = ((low - 1.0).as_uvec2(), (high + 2.0).as_uvec2().min(self.size));
        let size = (end.saturating_sub(start).max(UVec2::ONE))
            .map(|it| it.next_multiple_of(TILE_STEP))
            .min(self.size);
        let start = start.min(self.size - size);
        let mut view = Self {
            frame,
            eye_offset: self.eye_offset * scale,
            volume,
            tile: URect::from_corners(start, start + size),
            reaches_eye: false,
            slant: None,
            ..*self
        };
        // Close to the surface, near clips all that it would, and keeps depth fine.
        if glimpse.distances[1] > self.volume.near() {
            view.slant = Some(view.slant_at(pane, opening.passage.inverse().transpose() * -plane));
        }
        let is_simple = glimpse.corners.len() <= 4
            && sides_of(&glimpse.corners).all(|(from, to)| from.distance(to) > 0.01);
        let around = corners_of(low, high);
        view.bound(if is_simple { &glimpse.corners } else { &around });
        view.slanted_volume().map(|_| (view, scale))
    }

    /// The world's `plane` in view space, moved in far enough to clip whatever lies in it.
    fn slant_at(&self, pane: &Pane, plane: DVec4) -> DVec4 {
        let eye = self.frame.backed_away(self.eye_offset);
        let mut plane = eye.world_from_frame().transpose() * plane;
        plane /= plane.truncate().length();
        let unevenness = pane.outline.flat.as_ref().map_or(0.0, |flat| {
            flat.deviation * pane.world_from_model.transform_vector3(flat.normal).length()
        });
        let reach = eye.origin().length() / 4.0 + plane.w.abs();
        plane.w -= (unevenness + ROUNDING * reach) / eye.w().length();
        match self.volume.kind() {
            ProjectionKind::Perspective => {
                plane.z += ROUNDING;
                plane.w = plane.w.min(-LEAST_DISTANCE * (self.volume.near() - self.eye_offset));
            }
            ProjectionKind::Parallel => {
                plane.w -= ROUNDING * (self.volume.far() + self.volume.window().size().length());
            }
        }
        plane
    }

    pub(super) fn slanted_volume(&self) -> Result<ViewVolume, ViewingError> {
        self.slant.map_or(Ok(self.volume), |plane| self.volume.with_slanted_near_plane(plane))
    }
}

fn corners_of(low: DVec2, high: DVec2) -> [DVec2; 4] {
    [low, low.with_x(high.x), high, low.with_y(high.y)]
}

fn sides_of<T: Copy>(polygon: &[T]) -> impl Iterator<Item = (T, T)> {
    polygon.iter().copied().zip(polygon.iter().copied().cycle().skip(1))
}

fn clipped(polygon: Vec<DVec4>, plane: DVec4) -> Vec<DVec4> {
    let kept = sides_of(&polygon).flat_map(|(here, next)| {
        let [from, to] = [here, next].map(|point| plane.dot(point));
        let crossing = (from * to < 0.0).then(|| here.lerp(next, from / (from - to)));
        [(from >= 0.0).then_some(here), crossing]
    });
    kept.flatten().collect()
}
