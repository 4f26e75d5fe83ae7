//! Everything that needs no display and no GPU, in folders that follow those of `src`. One program,
//! because each one links the engine.
#![cfg_attr(
    bevy_0_20,
    allow(deprecated, reason = "the oracles have the names that both engines share")
)]

#[cfg(feature = "calibration")]
mod calibration;
mod camera;
#[path = "../common/mod.rs"]
mod common;
mod compat;
mod gltf;
mod inspector;
mod math;
mod portals;
mod rigs;
mod sight;
mod support;
mod wireframe;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use bevy::{
    ecs::system::RunSystemOnce,
    math::{DVec3, dvec2, dvec3},
    prelude::*,
};
use bevy_viewing::{math::*, prelude::*};
use common::specimens::*;
use support::*;
