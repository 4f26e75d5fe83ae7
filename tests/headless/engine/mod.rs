//! The plugin among all of Bevy's systems, with no GPU.

mod culling;
mod gltf;
mod limits;
mod neighbours;
mod scenes;
mod schedule;
mod sight;
mod viewports;

use crate::{common::specimens::*, support::*};
use approx::{assert_abs_diff_eq, assert_relative_eq};
use bevy::{ecs::system::RunSystemOnce, prelude::*};
use bevy_viewing::{math::*, prelude::*};

fn point_at(app: &App, camera: Entity, x: f64, y: f64, depth: f64) -> Vec3 {
    app.pipeline(camera).point_at_pixel([x, y].into(), depth).unwrap().as_vec3()
}
