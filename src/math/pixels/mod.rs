//! Projecting points through a whole pipeline to pixels and depths, and back.

mod batch;
pub(super) mod depth;
pub(super) mod projector;
mod through_lens;
pub(super) mod trace;
