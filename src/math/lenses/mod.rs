//! Models of real cameras: intrinsics, lens distortion and the thin lens.

pub(super) mod distortion;
pub(super) mod distortion_map;
pub(super) mod intrinsics;
pub(super) mod thin_lens;
