//! Narrowing a view volume's depth range, and finding the range that a bounding box occupies.

use crate::math::{
    ClipPlane, Convention, ViewVolume, ViewWindow, ViewingError, box_corners, box_edges,
    clip_segment, try_bounds_of,
};
use bevy::math::{DMat4, DVec3};

impl ViewVolume {
    /// Returns this volume with its depth range intersected with `near..far`, and without any
    /// oblique near plane. If the intersection is empty, the volume is returned unchanged.
    pub(crate) fn narrowed(self, near: f64, far: f64) -> Self {
        let (near, far) = (near.max(self.near()), far.min(self.far()));
        self.with_bounds(self.window_at(near), near, far).unwrap_or(self)
    }

    /// Returns a volume with these bounds that has the same kind of projection and the same image
    /// plane, but no oblique near plane.
    pub(crate) fn with_bounds(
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

    /// Returns a function that finds the nearest and farthest distance of the part of a box that is
    /// inside this volume. Its arguments are the box's model-view matrix and its `[min, max]`
    /// corners.
    pub(crate) fn box_depth_ranges(self) -> impl Fn(DMat4, [DVec3; 2]) -> Option<[f64; 2]> {
        let clip_from_view = self.clip_from_view_in(Convention::Bevy);
        move |view_from_box, [min, max]| {
            let corners =
                box_corners(min, max).map(|corner| view_from_box.transform_point3(corner));
            let in_clip = corners.map(|corner| clip_from_view * corner.extend(1.0));
            let corners_outside = ClipPlane::ALL
                .map(|plane| in_clip.iter().filter(|corner| plane.excludes(**corner)).count());
            let [nearest, farthest] =
                distance_range(corners).filter(|_| !corners_outside.contains(&8))?;
            if corners_outside == [0; 6] {
                return Some([nearest, farthest]);
            }
            let box_from_view = view_from_box.inverse();
            if !box_from_view.is_finite() {
                return Some([nearest.max(self.near()), farthest.min(self.far())]);
            }
            // Each vertex of the intersection lies on an edge of the box or of the volume.
            let on_box_edges = clipped_edges(corners, in_clip, clip_segment);
            let [near, far] =
                [self.near(), self.far().min(farthest)].map(|distance| self.corners_at(distance));
            let volume_corners =
                [near[0], near[1], near[3], near[2], far[0], far[1], far[3], far[2]];
            let in_box = volume_corners.map(|corner| box_from_view.transform_point3(corner));
            let on_volume_edges = clipped_edges(volume_corners, in_box, |from, to| {
                clip_to_box([from, to], [min, max])
            });
            distance_range(on_box_edges.chain(on_volume_edges))
        }
    }
}

fn distance_range(points: impl IntoIterator<Item = DVec3>) -> Option<[f64; 2]> {
    try_bounds_of(points.into_iter().map(|point| -point.z).filter(|distance| distance.is_finite()))
}

/// Clips the twelve edges between `corners`, and returns the ends of what remains. `transformed`
/// holds the same corners in the space that `clip` works in.
fn clipped_edges<Point: Copy>(
    corners: [DVec3; 8],
    transformed: [Point; 8],
    clip: impl Fn(Point, Point) -> Option<[f64; 2]>,
) -> impl Iterator<Item = DVec3> {
    let segments = box_edges().filter_map(move |[from, to]| {
        let fractions = clip(transformed[from], transformed[to])?;
        Some(fractions.map(|fraction| corners[from].lerp(corners[to], fraction)))
    });
    segments.flatten()
}

/// Returns the fractions of the way along a segment at which it enters and leaves a box, by the slab
/// method. The box may be flat.
fn clip_to_box([from, to]: [DVec3; 2], corners: [DVec3; 2]) -> Option<[f64; 2]> {
    let [a, b] = corners.map(|corner| (corner - from) / (to - from));
    let enters = (0..3).map(|axis| a[axis].min(b[axis])).fold(0.0, f64::max);
    let leaves = (0..3).map(|axis| a[axis].max(b[axis])).fold(1.0, f64::min);
    (enters <= leaves).then_some([enters, leaves])
}
