//! One line of a drawing.

use bevy::math::DVec2;

/// A line segment in [pixels](crate::math::PixelGrid). (0, 0) is the centre of the bottom-left pixel,
/// and y points up.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Line {
    /// One end, in pixels.
    pub start: DVec2,
    /// The other end, in pixels.
    pub end: DVec2,
    /// Whether a face occludes it. Only
    /// [`HiddenLinesDashed`](super::WireframeMode::HiddenLinesDashed) keeps such lines.
    pub hidden: bool,
}
