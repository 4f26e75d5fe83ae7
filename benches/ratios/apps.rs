//! The time of whole frames, compared with the same app without the plugin.

use crate::paired::{Aim, compare};
use bevy::{
    camera::RenderTarget,
    log::LogPlugin,
    prelude::*,
    render::{
        RenderPlugin,
        pipelined_rendering::PipelinedRenderingPlugin,
        render_resource::{PollType, TextureFormat},
        renderer::RenderDevice,
        settings::WgpuSettings,
    },
    winit::WinitPlugin,
};
use bevy_viewing::{math::Distortion, prelude::*};

#[derive(Clone, Copy, PartialEq)]
pub enum Engine {
    /// `MinimalPlugins`, transforms and Bevy's camera plugin, so that cameras are most of the work.
    Bare,
    /// `DefaultPlugins` with no GPU, which does all of the main world's work.
    WithoutGpu,
    /// `DefaultPlugins`, rendering every frame.
    Rendering,
}

pub fn app(engine: Engine, configure: impl FnOnce(&mut App)) -> App {
    let mut app = App::new();
    let whole = DefaultPlugins
        .build()
        .disable::<WinitPlugin>()
        .disable::<LogPlugin>()
        .disable::<PipelinedRenderingPlugin>();
    let no_gpu = WgpuSettings { backends: None, ..default() };
    match engine {
        Engine::Bare => {
            app.add_plugins((MinimalPlugins, TransformPlugin, bevy::camera::CameraProjectionPlugin))
        }
        Engine::WithoutGpu => {
            app.add_plugins(whole.set(RenderPlugin { render_creation: no_gpu.into(), ..default() }))
        }
        Engine::Rendering => app.add_plugins(
            whole.set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() }),
        ),
    };
    configure(&mut app);
    app.finish();
    app.cleanup();
    app
}

fn eye_at(frame: &mut u32) -> Vec3 {
    *frame += 1;
    Quat::from_rotation_y(*frame as f32 * 0.01) * vec3(6.0, 7.5, 8.0)
}

fn with_our_cameras(engine: Engine, count: usize, is_moving: bool) -> App {
    app(engine, |app| {
        let camera = (Camera3d::default(), LookAtCamera::default(), FrustumProjection::default());
        app.add_plugins(ViewingPlugin).world_mut().spawn_batch(vec![camera; count]);
        let circle = |mut poses: Query<&mut LookAtCamera>, mut frame: Local<u32>| {
            let eye = eye_at(&mut frame);
            poses.iter_mut().for_each(|mut pose| pose.eye = eye);
        };
        app.add_systems(Update, circle.run_if(move || is_moving));
    })
}

fn with_builtin_cameras(engine: Engine, count: usize, is_moving: bool) -> App {
    app(engine, |app| {
        app.world_mut().spawn_batch(vec![Camera3d::default(); count]);
        let circle = |mut poses: Query<&mut Transform, With<Camera>>, mut frame: Local<u32>| {
            let eye = eye_at(&mut frame);
            for mut pose in &mut poses {
                pose.translation = eye;
                pose.look_at(Vec3::ZERO, Vec3::Y);
            }
        };
        app.add_systems(Update, circle.run_if(move || is_moving));
    })
}

/// Two copies of one app can differ by a few percent for as long as they live, so each side is
/// several copies that take turns.
fn frames_of(make: impl Fn() -> App) -> impl FnMut() {
    let (mut copies, mut turn) = ([(); 5].map(|()| make()), 0);
    copies.iter_mut().for_each(|app| (0..3).for_each(|_| app.update()));
    move || {
        turn += 1;
        copies[turn / 7 % 5].update();
    }
}

pub fn cameras() {
    let baseline = || frames_of(|| with_builtin_cameras(Engine::WithoutGpu, 1, false));
    compare(baseline(), baseline())
        .report("the noise: Bevy's own idle frame / the same", Aim::None);
    for (engine, name) in [(Engine::WithoutGpu, "whole engine"), (Engine::Bare, "bare app")] {
        for (is_moving, state, limit) in [(true, "moving", 1.25), (false, "idle", 1.05)] {
            for count in [1, 100, 1000] {
                let [ours, baseline] = [with_our_cameras, with_builtin_cameras]
                    .map(|make| frames_of(move || make(engine, count, is_moving)));
                let aim = if engine == Engine::Bare { Aim::None } else { Aim::AtMost(limit) };
                compare(ours, baseline)
                    .report(&format!("a frame, {count} {state} cameras, {name} / Bevy's own"), aim);
            }
        }
    }
}

/// Spawns a square grid of `side` by `side` cubes.
fn spawn_cubes(world: &mut World, side: i32) {
    let (mesh, material) =
        (world.add_asset(Cuboid::default()), world.add_asset::<StandardMaterial>(Color::WHITE));
    world.spawn_batch((0..side * side).map(move |index| {
        let at = Transform::from_xyz(
            (index % side - side / 2) as f32 * 2.0,
            0.0,
            (index / side) as f32 * -2.0,
        );
        (Mesh3d(mesh.clone()), MeshMaterial3d(material.clone()), at)
    }));
}

fn field_of_cubes(is_ours: bool, side: i32) -> (App, Entity) {
    let mut app = app(Engine::Rendering, |app| {
        if is_ours {
            app.add_plugins(ViewingPlugin);
        }
    });
    let world = app.world_mut();
    spawn_cubes(world, side);
    world.spawn((
        DirectionalLight::default(),
        Transform::default().looking_to(vec3(-1.0, -2.0, -0.5), Vec3::Y),
    ));
    let target = RenderTarget::from(world.add_asset(Image::new_target_texture(
        640,
        360,
        TextureFormat::Rgba8UnormSrgb,
        None,
    )));
    let camera =
        world.spawn((Camera3d::default(), target, Transform::from_xyz(0.0, 6.0, 5.0))).id();
    (app, camera)
}

pub fn frame(app: &mut App) {
    app.update();
    app.world().resource::<RenderDevice>().poll(PollType::wait_indefinitely()).unwrap();
}

pub fn workarounds() {
    let plain = FrustumProjection::default().with_depth_range(0.1, f32::INFINITY);
    let mut mirrored = plain;
    (mirrored.left, mirrored.right) = (plain.right, plain.left);
    let [mut builtin, mut plain, mut mirrored] =
        [None, Some(plain), Some(mirrored)].map(|frustum| {
            let (mut app, camera) = field_of_cubes(frustum.is_some(), 40);
            frustum
                .into_iter()
                .for_each(|frustum| _ = app.world_mut().entity_mut(camera).insert(frustum));
            app
        });
    compare(|| frame(&mut plain), || frame(&mut builtin))
        .report("a rendered frame under a frustum / Bevy's perspective", Aim::AtMost(1.02));
    compare(|| frame(&mut mirrored), || frame(&mut plain))
        .report("a rendered frame, mirrored / plain", Aim::AtMost(1.1));
}

/// A system parameter must cost nothing while its system does not run.
pub fn unused_sight_check() {
    let [ours, baseline] = [true, false].map(|has_sight_check| {
        frames_of(move || {
            let mut app = app(Engine::WithoutGpu, |app| _ = app.add_plugins(ViewingPlugin));
            if has_sight_check {
                app.add_systems(Update, (|_: SightCheck| {}).run_if(|| false));
            }
            let world = app.world_mut();
            spawn_cubes(world, 100);
            let pose = Transform::from_xyz(0.0, 6.0, 5.0);
            world.spawn((Camera3d::default(), pose, FrustumProjection::default()));
            app
        })
    });
    compare(ours, baseline)
        .report("a frame of 10,000 cubes, with an unused SightCheck / without", Aim::AtMost(1.05));
}

pub fn lenses() {
    let webcam = Distortion::opencv(&[-0.362, 0.111, 0.001, 0.0005]).unwrap();
    for (name, focal_length, lens) in
        [("a webcam", 0.69, webcam), ("a fisheye of 150°", 0.44, Distortion::fisheye([0.0; 4]))]
    {
        let [mut distorted, mut plain] = [lens, default()].map(|lens| {
            let (mut app, camera) = field_of_cubes(true, 40);
            let frustum = FrustumProjection::from_lens(focal_length, vec2(1.0, 0.5625), 0.1, 99.0);
            app.world_mut()
                .entity_mut(camera)
                .insert((frustum, bevy_viewing::CalibratedLens(lens)));
            app
        });
        compare(|| frame(&mut distorted), || frame(&mut plain))
            .report(&format!("a rendered frame through {name} / with no lens"), Aim::None);
    }
}

pub fn cubes() {
    const FAR: f32 = 60.0;
    let [mut ours, mut baseline] = [true, false].map(|is_ours| {
        let (mut app, camera) = field_of_cubes(is_ours, 200);
        let mut camera = app.world_mut().entity_mut(camera);
        if is_ours {
            camera.insert(FrustumProjection::default().with_depth_range(0.1, FAR));
        } else {
            camera.insert(Projection::from(PerspectiveProjection { far: FAR, ..default() }));
        }
        app
    });
    compare(|| frame(&mut ours), || frame(&mut baseline))
        .report("a rendered frame of 40,000 cubes / Bevy's perspective", Aim::Faster(2.0));
    let [ours, baseline] = [ours, baseline].map(|mut app| {
        let mut cubes = app.world_mut().query_filtered::<&ViewVisibility, With<Mesh3d>>();
        cubes.iter(app.world()).filter(|visibility| visibility.get()).count()
    });
    println!("  cubes left after culling: {ours} / {baseline}");
}
