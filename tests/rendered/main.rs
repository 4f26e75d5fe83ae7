//! Rendered pixels against oracles: Bevy's own projections, crops, unclustered lights and
//! predictions. Run with `cargo test --test rendered -- --ignored`; software Vulkan is enough.
#![cfg_attr(
    bevy_0_20,
    allow(deprecated, reason = "the oracles have the names that both engines share")
)]

mod camera;
#[path = "../common/mod.rs"]
mod common;
mod compat;
mod gizmos;
mod inspector;
mod lab;
mod lens;
mod models;
mod picture;
mod portals;
mod rigs;
mod sets;
mod sight;
mod studio;
mod table;
mod wireframe;

use bevy::{
    math::{DVec2, dvec2},
    prelude::*,
};
use bevy_viewing::{math::*, prelude::*};
use common::specimens::*;
use picture::Picture;
use studio::{SIZE, Studio};
