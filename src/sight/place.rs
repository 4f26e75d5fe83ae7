//! Where points lie against the volume and the picture.

use crate::{
    drawn::{Part, Sight},
    math::{ClipPlane, Convention, Pipeline, Projector, TriangleClipper, box_corners},
};
use bevy::math::{DMat4, DVec2, DVec3};

pub(super) struct Planes {
    view_from_world: DMat4,
    clip_from_view: DMat4,
    blames_being_behind: [bool; 6],
}

impl Planes {
    pub(super) fn new(pipeline: &Pipeline) -> Self {
        Self {
            view_from_world: pipeline.view_from_world(),
            clip_from_view: pipeline.clip_from_view_in(Convention::Bevy),
            blames_being_behind: ClipPlane::ALL.map(|it| pipeline.is_clipped_for_being_behind(it)),
        }
    }

    /// The plane that all these world-space points are outside of, if there is one.
    pub(super) fn outside(&self, points: impl Iterator<Item = DVec3> + Clone) -> Option<Sight> {
        let in_view = || points.clone().map(|point| self.view_from_world * point.extend(1.0));
        if in_view().any(|point| !point.is_finite()) {
            return Some(Sight::NotFinite);
        }
        let excludes =
            |plane: ClipPlane| in_view().all(|it| plane.excludes(self.clip_from_view * it));
        let mut planes = ClipPlane::ALL.into_iter().zip(self.blames_being_behind);
        let (plane, blames_being_behind) = planes.find(|it| excludes(it.0))?;
        let inward = self.clip_from_view.transpose() * plane.in_clip_space();
        let least = |least: [f64; 2], it| [least[0].min(-inward.dot(it)), least[1].min(it.z)];
        let [outside, behind] = in_view().fold([f64::INFINITY; 2], least);
        Some(if behind > 0.0 && blames_being_behind {
            Sight::BehindEye { part: None, distance: behind }
        } else {
            Sight::Outside { part: None, plane, distance: outside / inward.truncate().length() }
        })
    }

    pub(super) fn is_culled(&self, part: &Part) -> bool {
        part.culling_box.is_some_and(|(world_from_box, bounds)| {
            let corners = box_corners(bounds.min().as_dvec3(), bounds.max().as_dvec3());
            self.outside(corners.map(|it| world_from_box.transform_point3(it)).into_iter())
                .is_some()
        })
    }
}

/// A rectangle of the picture, and the depth of the nearest point in it.
#[derive(Clone, Copy)]
pub(super) struct Footprint {
    pub(super) low: DVec2,
    pub(super) high: DVec2,
    pub(super) nearest: f64,
}

impl Default for Footprint {
    fn default() -> Self {
        Self { low: DVec2::INFINITY, high: DVec2::NEG_INFINITY, nearest: f64::NEG_INFINITY }
    }
}

impl Footprint {
    pub(super) const EVERYWHERE: Self =
        Self { low: DVec2::NEG_INFINITY, high: DVec2::INFINITY, nearest: 1.0 };

    /// Of a box in world space. `None` if that is outside the volume.
    pub(super) fn of(corners: [DVec3; 8], projector: &Projector) -> Option<Self> {
        let in_clip = corners.map(|corner| projector.to_clip(corner));
        if in_clip.iter().fold(u8::MAX, |sides, it| sides & TriangleClipper::sides(*it)) != 0 {
            return None;
        }
        Some(if in_clip.iter().all(|corner| corner.w > 0.0) {
            Self::around(in_clip.map(|corner| projector.to_picture(corner)))
        } else {
            Self::EVERYWHERE
        })
    }

    pub(super) fn around(points: impl IntoIterator<Item = DVec3>) -> Self {
        points.into_iter().fold(Self::default(), |it, point| Self {
            low: it.low.min(point.truncate()),
            high: it.high.max(point.truncate()),
            nearest: it.nearest.max(point.z),
        })
    }

    pub(super) fn triangles(self) -> [[DVec3; 3]; 2] {
        let Self { low, high, nearest } = self;
        [low.with_x(high.x), low.with_y(high.y)]
            .map(|corner| [low, corner, high].map(|it| it.extend(nearest)))
    }

    pub(super) fn size(&self) -> DVec2 {
        (self.high - self.low).max(DVec2::ZERO)
    }

    pub(super) fn area(&self) -> f64 {
        self.size().element_product()
    }
}
