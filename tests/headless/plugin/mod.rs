//! The plugin under `MinimalPlugins` and `TransformPlugin` alone.

mod bad_input;
mod calibration;
mod hard_use;
mod motion;
mod practical;
mod rules;
mod taxonomy;

use crate::{common::specimens::*, support::*};
use approx::{assert_abs_diff_eq, assert_relative_eq};
use bevy::{
    math::{DVec3, dvec2, dvec3},
    prelude::*,
};
use bevy_viewing::{math::*, prelude::*};
