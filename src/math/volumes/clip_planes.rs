//! The six planes of a view volume, and clipping against them in homogeneous coordinates.

use crate::math::geometry::polygon::clip_labeled_polygon;
use bevy::math::DVec4;
use core::fmt;

/// One of the six planes that bound a view volume. The side planes are named after the edges of the
/// image.
#[doc(alias = "frustum plane")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ClipPlane {
    /// The near plane, which may be oblique.
    Near,
    /// The far plane.
    Far,
    /// The plane through the image's left edge.
    Left,
    /// The plane through the image's right edge.
    Right,
    /// The plane through the image's bottom edge.
    Bottom,
    /// The plane through the image's top edge.
    Top,
}

impl ClipPlane {
    /// Near and far come first, because the side planes mean little for a point that is closer than
    /// the near plane.
    pub(crate) const ALL: [Self; 6] =
        [Self::Near, Self::Far, Self::Left, Self::Right, Self::Bottom, Self::Top];

    /// Returns the plane in Bevy's clip space. Its dot product with a point inside is positive.
    pub(crate) fn in_clip_space(self) -> DVec4 {
        match self {
            Self::Near => DVec4::W - DVec4::Z,
            Self::Far => DVec4::Z,
            Self::Left => DVec4::W + DVec4::X,
            Self::Right => DVec4::W - DVec4::X,
            Self::Bottom => DVec4::W + DVec4::Y,
            Self::Top => DVec4::W - DVec4::Y,
        }
    }

    /// Returns whether a clip-space point is outside the plane by more than a rounding error.
    pub(crate) fn excludes(self, clip: DVec4) -> bool {
        self.in_clip_space().dot(clip) < -1e-14 * clip.w.abs()
    }
}

impl fmt::Display for ClipPlane {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Near => "near",
            Self::Far => "far",
            Self::Left => "left",
            Self::Right => "right",
            Self::Bottom => "bottom",
            Self::Top => "top",
        })
    }
}

/// Clips a segment in Bevy's clip space with the Liang–Barsky algorithm, and returns the fractions
/// of the way from `start` to `end` at which it enters and leaves the volume.
///
/// Clipping before the perspective divide is also correct for a segment that passes behind the eye.
pub(crate) fn clip_segment(start: DVec4, end: DVec4) -> Option<[f64; 2]> {
    let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
    for plane in ClipPlane::ALL {
        let [a, b] = [start, end].map(|point| plane.in_clip_space().dot(point));
        match (plane.excludes(start), plane.excludes(end)) {
            (true, true) => return None,
            (true, false) => enters = enters.max(a / (a - b)),
            (false, true) => leaves = leaves.min(a / (a - b)),
            (false, false) => {}
        }
    }
    (enters < leaves && start.is_finite() && end.is_finite()).then_some([enters, leaves])
}

/// Clips triangles in Bevy's clip space with the Sutherland–Hodgman algorithm, reusing its memory.
#[derive(Default)]
pub(crate) struct TriangleClipper {
    polygon: Vec<(DVec4, Option<ClipPlane>)>,
    scratch: Vec<(DVec4, Option<ClipPlane>)>,
}

impl TriangleClipper {
    /// Returns a point's outcode, which has one bit for each plane that the point is outside of. All
    /// bits are set for a NaN.
    pub(crate) fn outcode(point: DVec4) -> u8 {
        let DVec4 { x, y, z, w } = point;
        let inside = [z <= w, z >= 0.0, x >= -w, x <= w, y >= -w, y <= w];
        inside.iter().rev().fold(0, |outcode, is_inside| outcode << 1 | u8::from(!is_inside))
    }

    /// Returns the vertices of the clipped polygon, each with the plane that created the edge from
    /// it to the next vertex.
    pub(crate) fn clip(&mut self, corners: [DVec4; 3]) -> &[(DVec4, Option<ClipPlane>)] {
        let Self { polygon, scratch } = self;
        let [a, b, c] = corners.map(Self::outcode);
        polygon.clear();
        if a & b & c == 0 {
            polygon.extend(corners.map(|corner| (corner, None)));
        }
        for bit in (0..6).filter(|bit| (a | b | c) >> bit & 1 == 1) {
            let plane = ClipPlane::ALL[bit];
            clip_labeled_polygon(polygon, plane.in_clip_space(), Some(plane), scratch);
        }
        polygon
    }
}
