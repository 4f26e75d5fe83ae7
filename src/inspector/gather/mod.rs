//! Reads from the world what only some views need, and only while they are open.

pub(super) mod gizmo_lines;
#[cfg(feature = "portals")]
pub(super) mod helper_cameras;
pub(super) mod meshes;
mod outlines;
pub(super) mod unseen;

/// A scan of all meshes is made one frame less often for each thousand of them.
fn frames_between_scans(meshes: usize) -> usize {
    (1 + meshes / 1000).min(30)
}
