//! Thin systems: each gathers components, calls `math`, and writes back only what differs.

mod bounds;
mod foreign;
mod framing;
mod pose;
mod projection;
mod report;
mod transform;
mod viewport;
mod volume;

pub(super) use bounds::MeshBounds;
#[cfg(feature = "inspector")]
pub(crate) use foreign::read_camera;
pub(super) use framing::{finish_framing, frame_entities};
pub(super) use pose::{
    PoseChanged, UnscaledBlend, apply_poses, follow_entities, look_through_screens,
    measure_unscaled_units,
};
pub(super) use projection::{derive_projections, has_projection_work};
pub(super) use report::report_errors;
pub(super) use transform::{has_bad_transform, hold_last_good_transform, remove_scale};
