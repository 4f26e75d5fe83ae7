//! Each way to make or refine a pose and a volume.

mod blend;
mod focus;
mod lens;
mod tight_depth;

use super::*;
