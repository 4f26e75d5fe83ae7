//! Each remedy and warning, as far as it shows with no GPU.

mod distant_lights;
mod limits;
mod mirrored;
pub mod picking;
mod stand_in;

use super::*;
