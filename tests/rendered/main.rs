//! Rendered pixels against oracles: Bevy's own projections, crops, unclustered lights and
//! predictions. Run with `cargo test --test rendered -- --ignored`; software Vulkan is enough.

#[path = "../common/mod.rs"]
mod common;
mod effects;
mod geometry;
mod lab;
mod lighting;
mod picture;
mod sets;
mod studio;
mod targets;
mod window;
mod wireframe;

use bevy::{
    math::{DVec2, dvec2},
    prelude::*,
};
use bevy_viewing::{math::*, prelude::*};
use common::specimens::*;
use picture::Picture;
use studio::{SIZE, Studio};
