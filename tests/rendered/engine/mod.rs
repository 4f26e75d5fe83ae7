//! Each remedy, and the fault that shows without it.

mod effects;
mod mirrored;

use super::*;
