//! Tests points against the view volume, and finds their bounds in the image.

use crate::{
    drawn::{Part, Sight},
    math::{ClipPlane, Convention, Pipeline, Projector, TriangleClipper, bounds_of, box_corners},
};
use bevy::math::{DMat4, DVec2, DVec3};

pub(super) struct FrustumPlanes {
    view_from_world: DMat4,
    clip_from_view: DMat4,
    /// For each plane, whether being behind the eye is the better explanation for being outside it.
    blames_being_behind: [bool; 6],
}

impl FrustumPlanes {
    pub(super) fn new(pipeline: &Pipeline) -> Self {
        Self {
            view_from_world: pipeline.view_from_world(),
            clip_from_view: pipeline.clip_from_view_in(Convention::Bevy),
            blames_being_behind: ClipPlane::ALL
                .map(|plane| pipeline.is_clipped_for_being_behind(plane)),
        }
    }

    /// Returns the reason if all these world-space points are outside one and the same plane.
    pub(super) fn outside(&self, points: &[DVec3]) -> Option<Sight> {
        let in_view = || points.iter().map(|point| self.view_from_world * point.extend(1.0));
        if in_view().any(|point| !point.is_finite()) {
            return Some(Sight::NotFinite);
        }
        let excludes =
            |plane: ClipPlane| in_view().all(|point| plane.excludes(self.clip_from_view * point));
        let mut planes = ClipPlane::ALL.into_iter().zip(self.blames_being_behind);
        let (plane, blames_being_behind) = planes.find(|(plane, _)| excludes(*plane))?;
        let inward = self.clip_from_view.transpose() * plane.in_clip_space();
        let [outside, _] = bounds_of(in_view().map(|point| -inward.dot(point)));
        let [behind, _] = bounds_of(in_view().map(|point| point.z));
        Some(if behind > 0.0 && blames_being_behind {
            Sight::BehindEye { part: None, distance: behind }
        } else {
            Sight::Outside { part: None, plane, distance: outside / inward.truncate().length() }
        })
    }

    /// Returns whether Bevy's frustum culling removes the part.
    pub(super) fn is_culled(&self, part: &Part) -> bool {
        part.culling_box.is_some_and(|(world_from_box, bounds)| {
            let corners = box_corners(bounds.min().as_dvec3(), bounds.max().as_dvec3());
            self.outside(&corners.map(|corner| world_from_box.transform_point3(corner))).is_some()
        })
    }
}

/// A rectangle in pixels, and the reversed-Z depth of the nearest point in it.
#[derive(Clone, Copy)]
pub(super) struct ScreenBounds {
    pub(super) min: DVec2,
    pub(super) max: DVec2,
    pub(super) nearest: f64,
}

impl Default for ScreenBounds {
    fn default() -> Self {
        Self::around([])
    }
}

impl ScreenBounds {
    pub(super) const EVERYWHERE: Self =
        Self { min: DVec2::NEG_INFINITY, max: DVec2::INFINITY, nearest: 1.0 };

    /// Projects a box in world space. Returns `None` if it is outside the view volume.
    pub(super) fn of_box(corners: [DVec3; 8], projector: &Projector) -> Option<Self> {
        let in_clip = corners.map(|corner| projector.to_clip(corner));
        if in_clip.iter().fold(u8::MAX, |sides, corner| sides & TriangleClipper::outcode(*corner))
            != 0
        {
            return None;
        }
        Some(if in_clip.iter().all(|corner| corner.w > 0.0) {
            Self::around(in_clip.map(|corner| projector.to_screen(corner)))
        } else {
            Self::EVERYWHERE
        })
    }

    pub(super) fn around(points: impl IntoIterator<Item = DVec3>) -> Self {
        let [min, max] = bounds_of(points);
        Self { min: min.truncate(), max: max.truncate(), nearest: max.z }
    }

    pub(super) fn triangles(self) -> [[DVec3; 3]; 2] {
        let Self { min, max, nearest } = self;
        [min.with_x(max.x), min.with_y(max.y)]
            .map(|corner| [min, corner, max].map(|vertex| vertex.extend(nearest)))
    }

    pub(super) fn size(&self) -> DVec2 {
        (self.max - self.min).max(DVec2::ZERO)
    }

    pub(super) fn area(&self) -> f64 {
        self.size().element_product()
    }
}
