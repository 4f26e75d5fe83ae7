//! Each workaround and warning, as far as it shows with no GPU.

mod limits;
mod mirrored;
mod overrides;
pub mod picking;
mod stand_in;

use super::*;
