//! Coordinate frames and the maps between them: the view matrix M_cam, the windowing transform, and
//! the viewport matrix M_view.

mod extrinsics;
pub(super) mod frame;
pub(super) mod pixel_grid;
pub(super) mod windowing;
