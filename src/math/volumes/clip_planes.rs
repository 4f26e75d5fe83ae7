use crate::math::Pipeline;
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
