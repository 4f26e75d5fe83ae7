//! The core.

mod geometry;
mod lighting;
mod targets;

use super::*;
