//! Thin systems: each gathers components, calls `math`, and writes back only what differs.

mod bounds;
mod foreign;
mod framing;
mod pose;
mod projection;
mod report;
mod viewport;
mod volume;

pub(super) use bounds::MeshBounds;
pub(super) use framing::{finish_framing, frame_entities};
pub(super) use pose::{
    PoseChanged, apply_poses, follow_entities, look_through_screens, remove_scale,
};
pub(super) use projection::{derive_projections, has_projection_work};
pub(super) use report::report_errors;
