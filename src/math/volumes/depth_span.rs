//! How much of a volume's depth a box takes up.

use crate::math::{
    ClipPlane, Convention, ViewVolume, ViewWindow, ViewingError, box_corners, box_edges,
    clip_segment, try_bounds_of,
};
use bevy::math::{DMat4, DVec3};

impl ViewVolume {
    /// The same sides with near and far no wider than they were. It stays as it is if that leaves
    /// nothing. A slanted near plane is dropped.
    pub(crate) fn narrowed(self, near: f64, far: f64) -> Self {
        let (near, far) = (near.max(self.near()), far.min(self.far()));
        self.alike(self.window_at(near), near, far).unwrap_or(self)
    }

    /// A volume of the same kind and obliqueness, with no slanted near plane.
    pub(crate) fn alike(
        self,
        window: ViewWindow,
        near: f64,
        far: f64,
    ) -> Result<Self, ViewingError> {
        if self.picture_normal() == DVec3::Z {
            Self::new(self.kind(), window, near, far)
        } else {
            Self::oblique(window, near, far, self.picture_normal())
        }
    }

    /// Gives the least and the greatest distance of the part of a box that is inside the volume. It
    /// takes the box's matrix into view space, and its low and high corners.
    pub(crate) fn depths_of_boxes(self) -> impl Fn(DMat4, [DVec3; 2]) -> Option<[f64; 2]> {
        let clip_from_view = self.clip_from_view_in(Convention::Bevy);
        move |view_from_box, [low, high]| {
            let corners = box_corners(low, high).map(|it| view_from_box.transform_point3(it));
            let in_clip = corners.map(|corner| clip_from_view * corner.extend(1.0));
            let outside = ClipPlane::ALL
                .map(|plane| in_clip.iter().filter(|it| plane.excludes(**it)).count());
            let whole = span(corners.into_iter()).filter(|_| !outside.contains(&8))?;
            if outside == [0; 6] {
                return Some(whole);
            }
            // Each corner of the common part lies on an edge of the one or of the other.
            let on_own_edges = box_edges().filter_map(|[from, to]| {
                Some(
                    clip_segment(in_clip[from], in_clip[to])?
                        .map(|it| corners[from].lerp(corners[to], it)),
                )
            });
            let [near, far] = [self.near(), self.far().min(whole[1])].map(|it| self.corners_at(it));
            let ends = [near[0], near[1], near[3], near[2], far[0], far[1], far[3], far[2]];
            let box_from_view = view_from_box.inverse();
            let in_box = ends.map(|end| box_from_view.transform_point3(end));
            if !box_from_view.is_finite() {
                return Some([whole[0].max(self.near()), whole[1].min(self.far())]);
            }
            let on_volume_s_edges = box_edges().filter_map(|[from, to]| {
                Some(
                    clip_to_box([in_box[from], in_box[to]], [low, high])?
                        .map(|it| ends[from].lerp(ends[to], it)),
                )
            });
            span(on_own_edges.chain(on_volume_s_edges).flatten())
        }
    }
}

fn span(points: impl Iterator<Item = DVec3>) -> Option<[f64; 2]> {
    try_bounds_of(points.map(|point| -point.z).filter(|distance| distance.is_finite()))
}

/// The fractions of the way along a segment between which it is inside a box, which may be flat.
fn clip_to_box([from, to]: [DVec3; 2], corners: [DVec3; 2]) -> Option<[f64; 2]> {
    let [a, b] = corners.map(|corner| (corner - from) / (to - from));
    let axes = || (0..3).map(|axis| (a[axis].min(b[axis]), a[axis].max(b[axis])));
    let enters = axes().fold(0.0, |latest: f64, axis| latest.max(axis.0));
    let leaves = axes().fold(1.0, |earliest: f64, axis| earliest.min(axis.1));
    (enters <= leaves).then_some([enters, leaves])
}
