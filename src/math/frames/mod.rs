//! Frames and the maps between them: M_cam, and the windowing that M_orth and M_view are made of.

pub(super) mod frame;
mod poses;
pub(super) mod screen;
pub(super) mod windowing;
