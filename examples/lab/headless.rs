//! The lab without a window or a GPU.

use crate::{common::stage, first_camera};
use bevy::{
    asset::RecursiveDependencyLoadState,
    camera::RenderTarget,
    ecs::system::RunSystemOnce,
    log::{Level, LogPlugin},
    math::DMat4,
    prelude::*,
    render::{RenderPlugin, settings::WgpuSettings},
    winit::WinitPlugin,
};
use bevy_viewing::{prelude::*, wireframe::WireframeMode};
use std::{path::Path, time::Duration};

/// The examples are built for X11, which Wayland desktops also serve.
pub fn has_display() -> bool {
    if cfg!(any(windows, target_os = "macos")) {
        return true;
    }
    let display = std::env::var("DISPLAY").unwrap_or_default();
    match display.strip_prefix(':').and_then(|rest| rest.split('.').next()) {
        // The variable is often still set after its X server has exited.
        Some(number) => Path::new(&format!("/tmp/.X11-unix/X{number}")).exists(),
        None => !display.is_empty(),
    }
}

pub fn run() -> AppExit {
    let no_gpu = WgpuSettings { backends: None, ..default() };
    let plugins = DefaultPlugins
        .set(RenderPlugin { render_creation: no_gpu.into(), ..default() })
        // The renderer's plugins would otherwise log errors about the missing GPU.
        .set(LogPlugin {
            level: Level::WARN,
            filter: "off,bevy_viewing=warn,bevy_asset=warn".into(),
            ..default()
        })
        .disable::<WinitPlugin>();
    let mut app = App::new();
    app.add_plugins((plugins, ViewingPlugin)).add_systems(Startup, stage::spawn);
    app.finish();
    let target = RenderTarget::None { size: UVec2::new(800, 600) };
    let camera = app.world_mut().spawn((Camera3d::default(), first_camera(), target)).id();
    load_house(&mut app);

    print_pipeline(app.world().get(camera).expect("FrustumProjection requires ViewingPipeline"));
    match write_svg(app.world_mut(), camera) {
        Ok(path) => println!("The view as a line drawing: {path}"),
        Err(error) => println!("The line drawing could not be written: {error}"),
    }
    println!(
        "For the interactive lab, run `cargo run --example lab` on a desktop (on Linux, with DISPLAY set)."
    );
    AppExit::Success
}

fn load_house(app: &mut App) {
    let assets = app.world().resource::<AssetServer>().clone();
    let house = assets.load::<WorldAsset>("house.gltf#Scene0");
    let is_loading = || {
        let state = assets.recursive_dependency_load_state(&house);
        !matches!(
            state,
            RecursiveDependencyLoadState::Loaded | RecursiveDependencyLoadState::Failed(_)
        )
    };
    for _ in (0..2000).take_while(|_| is_loading()) {
        app.update();
        std::thread::sleep(Duration::from_millis(5));
    }
    // One frame spawns the scene, and the next propagates its transforms.
    app.update();
    app.update();
}

fn print_pipeline(pipeline: &ViewingPipeline) {
    let (pose, frustum) = first_camera();
    println!(
        "Eye {}, target {}, near {}, far {}, {} pixels\n",
        pose.eye,
        pose.target,
        frustum.near,
        frustum.far,
        pipeline.grid().size()
    );
    let frame = pipeline.frame();
    println!("u = {:.4}\nv = {:.4}\nw = {:.4}\n", frame.u(), frame.v(), frame.w());
    println!(
        "M_cam is the view matrix, M_per is the projection matrix, and M_view is the viewport matrix.\n"
    );
    print_matrix("R, the rotation of M_cam", frame.rotation_factor());
    print_matrix("T, the translation of M_cam", frame.translation_factor());
    print_matrix("M_cam = R · T", pipeline.view_from_world());
    print_matrix("P", pipeline.box_from_view());
    print_matrix("M_orth", pipeline.canonical_from_box());
    print_matrix("M_per = M_orth · P", pipeline.canonical_from_view());
    print_matrix("M_view", pipeline.pixel_from_canonical());
    print_matrix("M = M_view · M_orth · P · M_cam", pipeline.pixel_from_world());
    print_matrix(
        "clip_from_view: M_per in Bevy's reversed-Z convention",
        pipeline.clip_from_view().as_dmat4(),
    );
}

fn print_matrix(name: &str, matrix: DMat4) {
    println!("{name}");
    for row in matrix.transpose().to_cols_array_2d() {
        // Adding zero turns -0 into 0.
        let cells = row.map(|cell| format!("{:12.4}", (cell * 1e4).round() / 1e4 + 0.0));
        println!("  [{} ]", cells.concat());
    }
    println!();
}

fn write_svg(world: &mut World, camera: Entity) -> Result<String> {
    let draw =
        move |capture: WireframeCapture| capture.draw(camera, WireframeMode::HiddenLinesRemoved);
    let capture = world.run_system_once(draw).ok().flatten().ok_or("the camera does not exist")?;
    // The program is in <target>/<profile>/examples.
    let program = std::env::current_exe()?;
    let path = program.ancestors().nth(3).ok_or("the target folder is unknown")?.join("lab.svg");
    std::fs::write(&path, capture.drawing.to_svg("The lab's camera"))?;
    Ok(path.display().to_string())
}
