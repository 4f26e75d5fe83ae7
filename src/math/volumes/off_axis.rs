//! The off-axis frustum through a physical screen, after Kooima, "Generalized Perspective
//! Projection".

use crate::math::{Frame3, ViewWindow, ViewingError, check};
use bevy::math::DVec3;

/// Corners measured with a tape are never exactly square.
const MAX_DEGREES_OFF_SQUARE: f64 = 1.0;

/// Returns the pose at `eye` that is perpendicular to the screen, the screen's bounds in that
/// pose's view space, and the distance from the eye to the screen's plane.
pub(crate) fn view_through_screen(
    [bottom_left, bottom_right, top_left]: [DVec3; 3],
    eye: DVec3,
) -> Result<(Frame3, ViewWindow, f64), ViewingError> {
    let corner = check::point("bottom_left", bottom_left)?;
    let bottom_edge = check::point("bottom_right", bottom_right)? - corner;
    let left_edge = check::point("top_left", top_left)? - corner;
    let u = check::direction("the screen's bottom edge", bottom_edge)?;
    let degrees =
        u.angle_between(check::direction("the screen's left edge", left_edge)?).to_degrees();
    if (degrees - 90.0).abs() > MAX_DEGREES_OFF_SQUARE {
        return Err(ViewingError::ScreenNotRectangular { degrees });
    }
    let w = u.cross(left_edge).normalize();
    let frame = Frame3::from_gaze(eye, -w, w.cross(u))?;
    let low = frame.frame_from_world().transform_point3(corner);
    if low.z >= 0.0 {
        let distance = check::as_typed(0.0 - low.z);
        return Err(ViewingError::EyeBehindScreen { distance });
    }
    let window = ViewWindow::new(
        low.x,
        low.x + bottom_edge.length(),
        low.y,
        low.y + left_edge.dot(frame.v()),
    );
    Ok((frame, window, -low.z))
}
