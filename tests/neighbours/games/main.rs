//! Small games that use other published crates beside this one. Each has a moving camera and the
//! inspector. `.ci/extended neighbours` runs them.

mod floating_origin;
mod outlines;
mod physics;
mod remote;

use approx::assert_abs_diff_eq;
use bevy::{
    app::PluginGroupBuilder,
    log::LogPlugin,
    prelude::*,
    render::{RenderPlugin, settings::WgpuSettings, sync_world::SyncWorldPlugin},
    time::TimeUpdateStrategy,
    winit::WinitPlugin,
};
use bevy_viewing::prelude::*;

const WINDOW_CENTRE: Vec2 = vec2(640.0, 360.0);

/// Bevy's default plugins and a 1280×720 `Window`, with no display behind it.
fn engine() -> PluginGroupBuilder {
    DefaultPlugins.build().disable::<WinitPlugin>().disable::<LogPlugin>()
}

fn engine_without_gpu() -> PluginGroupBuilder {
    let no_gpu = WgpuSettings { backends: None, ..default() };
    engine().set(RenderPlugin { render_creation: no_gpu.into(), ..default() }).add(SyncWorldPlugin)
}

fn game(engine: PluginGroupBuilder, add_neighbour: impl FnOnce(&mut App)) -> App {
    let mut app = App::new();
    app.add_plugins((engine, ViewingPlugin, ViewingInspectorPlugin::default()))
        .insert_resource(TimeUpdateStrategy::ManualDuration(core::time::Duration::from_millis(20)));
    add_neighbour(&mut app);
    app.finish();
    app.cleanup();
    app
}

fn read<C: Component + Clone>(app: &App, entity: Entity) -> C {
    app.world().get::<C>(entity).unwrap().clone()
}

/// Where Bevy itself puts a point of `entity` in the camera's image.
fn pixel_of(app: &App, camera: Entity, entity: Entity, point: Vec3) -> Vec2 {
    let in_world = read::<GlobalTransform>(app, entity).transform_point(point);
    read::<Camera>(app, camera).world_to_viewport(&read(app, camera), in_world).unwrap()
}

fn cube(app: &mut App) -> (Mesh3d, MeshMaterial3d<StandardMaterial>) {
    let white = StandardMaterial { unlit: true, ..default() };
    let world = app.world_mut();
    (Mesh3d(world.add_asset(Cuboid::default())), MeshMaterial3d(world.add_asset(white)))
}
