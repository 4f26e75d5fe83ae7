//! What commit 03570d1 added to the public API: each item's signature, and its documented behaviour.

#[cfg(feature = "calibration")]
mod calibration;
mod cameras;
mod inspector;
mod lenses;
mod math;
#[cfg(feature = "portals")]
mod portals;
mod sight;
#[path = "../../common/version.rs"]
mod version;
mod wireframe;

use crate::is;
use approx::assert_abs_diff_eq;
use bevy::{
    camera::RenderTarget,
    ecs::{system::RunSystemOnce, template::FromTemplate},
    log::LogPlugin,
    math::{DMat3, DMat4, DQuat, DVec2, DVec3, DVec4, dvec2, dvec3},
    prelude::*,
    render::{RenderPlugin, settings::WgpuSettings},
    winit::WinitPlugin,
};
use bevy_viewing::{
    math::{Pipeline, ViewVolume},
    prelude::*,
};
use core::{
    error::Error,
    fmt::{Debug, Display},
    hash::Hash,
    ops::{Deref, DerefMut},
};

const VGA: UVec2 = uvec2(640, 480);

/// Bevy's default plugins with a 1280×720 window, but with no GPU or display.
fn app_with(configure: impl FnOnce(&mut App)) -> App {
    let no_gpu = WgpuSettings { backends: None, ..default() };
    let plugins = DefaultPlugins
        .set(RenderPlugin { render_creation: no_gpu.into(), ..default() })
        .set(AssetPlugin { file_path: env!("CARGO_TARGET_TMPDIR").into(), ..default() })
        .disable::<WinitPlugin>()
        .disable::<LogPlugin>();
    let mut app = App::new();
    app.add_plugins((plugins, version::sync_world));
    configure(&mut app);
    app.finish();
    app.cleanup();
    app
}

fn app() -> App {
    app_with(|app| _ = app.add_plugins(ViewingPlugin))
}

fn run_frames(app: &mut App, count: usize) {
    (0..count).for_each(|_| app.update());
}

fn spawn_camera(app: &mut App, bundle: impl Bundle) -> Entity {
    app.world_mut().spawn((Camera3d::default(), bundle)).id()
}

/// Spawns an unlit cube whose sides are 2 long.
fn spawn_cube(app: &mut App, center: Vec3) -> Entity {
    let world = app.world_mut();
    let mesh = Mesh3d(world.add_asset(Cuboid::from_length(2.0)));
    let unlit = StandardMaterial { unlit: true, ..default() };
    let material = MeshMaterial3d(world.add_asset::<StandardMaterial>(unlit));
    world.spawn((mesh, material, Transform::from_translation(center))).id()
}

fn pipeline(app: &App, camera: Entity) -> Pipeline {
    **app.world().get::<ViewingPipeline>(camera).unwrap()
}

fn errors(app: &App, entity: Entity) -> &[ViewingError] {
    app.world().get::<InvalidCamera>(entity).map_or(&[], InvalidCamera::errors)
}
