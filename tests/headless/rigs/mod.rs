//! Each way to make or refine a pose and a volume.

mod blend;
mod focus;
mod follow;
mod framing;
mod lens_moves;
mod motion;
mod named_views;
mod screen;
mod slant;
mod stereo;
mod tight_depth;

use super::*;
