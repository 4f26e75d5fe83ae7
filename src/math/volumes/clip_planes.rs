use crate::math::{Pipeline, geometry::polygon::clip_labeled_polygon};
use bevy::math::{DVec3, DVec4};
use core::fmt;

/// One of the six planes that bound a view volume. The sides are named as in the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ClipPlane {
    /// The near plane, slanted or not.
    Near,
    /// The far plane.
    Far,
    /// The plane through the picture's left edge.
    Left,
    /// The plane through the picture's right edge.
    Right,
    /// The plane through the picture's bottom edge.
    Bottom,
    /// The plane through the picture's top edge.
    Top,
}

impl ClipPlane {
    /// Depth comes first: the sides mean little for a point before the near plane.
    pub(crate) const ALL: [Self; 6] =
        [Self::Near, Self::Far, Self::Left, Self::Right, Self::Bottom, Self::Top];

    /// The plane in Bevy's clip space. Its dot product with a point is positive inside.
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

    /// A point on the plane is inside, whichever way it was rounded.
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

/// The fractions of the way from `start` to `end`, both in Bevy's clip space, between which the
/// segment is inside the volume. Clipping before the divide keeps it right across the eye plane.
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

impl Pipeline {
    /// The parts of world-space `segments` that are inside the volume, still in world space.
    pub fn clip_segments(
        &self,
        segments: impl IntoIterator<Item = [DVec3; 2]>,
    ) -> impl Iterator<Item = [DVec3; 2]> {
        let clip_from_world = self.clip_from_world();
        segments.into_iter().filter_map(move |[start, end]| {
            let kept = clip_segment(
                clip_from_world * start.extend(1.0),
                clip_from_world * end.extend(1.0),
            )?;
            Some(kept.map(|fraction| start.lerp(end, fraction)))
        })
    }
}

/// Clips triangles in Bevy's clip space, reusing its memory.
#[derive(Default)]
pub(crate) struct TriangleClipper([Vec<(DVec4, Option<ClipPlane>)>; 2]);

impl TriangleClipper {
    /// One bit for each plane that a point is outside of; all of them for a NaN.
    pub(crate) fn sides(point: DVec4) -> u8 {
        let DVec4 { x, y, z, w } = point;
        let inside = [z <= w, z >= 0.0, x >= -w, x <= w, y >= -w, y <= w];
        inside.iter().rev().fold(0, |sides, is_inside| sides << 1 | u8::from(!is_inside))
    }

    /// What is left: each corner, with the plane that cut the side from it to the next.
    pub(crate) fn clip(&mut self, corners: [DVec4; 3]) -> &[(DVec4, Option<ClipPlane>)] {
        let ([polygon, kept], [a, b, c]) = (&mut self.0, corners.map(Self::sides));
        polygon.clear();
        if a & b & c == 0 {
            polygon.extend(corners.map(|corner| (corner, None)));
        }
        for bit in (0..6).filter(|bit| (a | b | c) >> bit & 1 == 1) {
            let plane = ClipPlane::ALL[bit];
            clip_labeled_polygon(polygon, plane.in_clip_space(), Some(plane), kept);
        }
        polygon
    }
}
