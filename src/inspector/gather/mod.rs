//! Reads from the world what only some views need, and only while they are open.

pub(super) mod gizmo_lines;
#[cfg(feature = "portals")]
pub(super) mod helper_cameras;
pub(super) mod meshes;
mod outlines;
pub(super) mod unseen;

/// Work on every mesh waits one more frame for each thousand of them.
fn frames_between_looks(meshes: usize) -> usize {
    (1 + meshes / 1000).min(30)
}
