//! Each workaround, and the fault that shows without it.

mod effects;
mod limits;
mod mirrored;

use super::*;
