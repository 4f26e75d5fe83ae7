//! Each way to make or refine a pose and a volume.

mod blend;
mod focus;
mod follow;
mod framing;
mod lens;
mod lens_moves;
mod letterbox;
mod motion;
mod named_views;
mod screen;
mod slant;
mod stereo;
mod tight_depth;

use super::*;
