//! Each way to make or refine a pose and a volume.

mod blend;
mod focus;
mod tight_depth;

use super::*;
