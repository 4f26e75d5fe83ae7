//! Walks through the cameras of a calibration file, each through its own lens.
//!
//! `cargo run --example calibration --features calibration -- PATH [WIDTH HEIGHT]`. The size is for
//! a file that gives none. With no path it shows a small COLMAP model of the examples' house.

mod common;

use bevy::{camera::visibility::RenderLayers, prelude::*};
use bevy_viewing::{Letterbox, calibration::*, prelude::*};
use common::panes::*;

const MOST_POINTS: usize = 20_000;

#[derive(Resource)]
struct Walk {
    file: Calibration,
    stop: usize,
    /// The middle of the cameras and the points, and a radius that holds most of them.
    scene: (Vec3, f32),
}

/// Frusta are drawn for the view from outside alone.
#[derive(Default, Reflect, GizmoConfigGroup)]
struct Frusta;

fn main() -> AppExit {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let file = match read(&arguments) {
        Ok(file) => file,
        Err(error) => {
            eprintln!("{error}");
            return AppExit::error();
        }
    };
    let mut app = if arguments.is_empty() { common::app } else { common::empty_app }("calibration");
    let outside_only = GizmoConfig { render_layers: RenderLayers::layer(1), ..default() };
    Sheet { columns: 2, help: "Left, Right: another camera.  Up, Down: turn the overview." }
        .show(&mut app)
        .insert_gizmo_config(Frusta, outside_only)
        .insert_resource(Walk { scene: ball_around(&file), file, stop: 0 })
        .add_systems(Startup, spawn)
        .add_systems(Update, (steer, look.run_if(resource_changed::<Walk>), draw_frusta).chain())
        .run()
}

fn read(arguments: &[String]) -> Result<Calibration, Box<dyn std::error::Error>> {
    let own = bevy::asset::io::file::FileAssetReader::get_base_path().join("assets/walk");
    Ok(match arguments {
        [] => Calibration::read(own)?,
        [path] => Calibration::read(path)?,
        [path, width, height] => {
            Calibration::read_with_size(path, uvec2(width.parse()?, height.parse()?))?
        }
        _ => return Err("give a path, and then a width and a height or nothing".into()),
    })
}

/// Reconstructions have stray points far away, so this goes by medians.
fn ball_around(file: &Calibration) -> (Vec3, f32) {
    let median = |mut values: Vec<f32>| {
        values.sort_by(f32::total_cmp);
        values[values.len() / 2]
    };
    let eyes = || file.cameras().iter().map(|camera| camera.frame().origin().as_vec3());
    let all: Vec<_> = eyes().chain(file.points().iter().map(|it| it.0.as_vec3())).collect();
    let middle = Vec3::from([0, 1, 2].map(|axis| median(all.iter().map(|it| it[axis]).collect())));
    (middle, 1.4 * median(eyes().map(|eye| eye.distance(middle)).collect()).max(1.0))
}

fn spawn(
    walk: Res<Walk>,
    mut gizmos: ResMut<Assets<GizmoAsset>>,
    mut inspector: ResMut<ViewingInspector>,
    mut commands: Commands,
) -> Result {
    let ((center, radius), first) = (walk.scene, walk.file.cameras()[0].frame());
    let (mut marks, points) = (GizmoAsset::new(), walk.file.points());
    for (point, color) in points.iter().step_by(points.len() / MOST_POINTS + 1) {
        marks.cross(point.as_vec3(), 0.005 * radius, *color);
    }
    if points.is_empty() && std::env::args().len() > 1 {
        // Straight lines, to show what the lens does to them.
        let turn = Quat::from_mat4(&first.world_from_frame().as_mat4());
        let wall =
            Isometry3d::new((first.origin() - first.w() * f64::from(radius)).as_vec3(), turn);
        marks.grid(wall, UVec2::splat(32), Vec2::splat(radius / 8.0), Color::srgb(0.5, 0.55, 0.6));
    }
    commands.spawn(Gizmo { handle: gizmos.add(marks), ..default() });

    inspector.camera = Some(commands.spawn(pane(0, "")).id());
    let [up, back] = [first.v(), first.w()].map(|axis| axis.as_vec3());
    let pose = LookAtCamera::new(center + back + 0.9 * up, center).with_up(up);
    let overview = FrustumProjection::default().framing_with_room(
        pose,
        Subject::Sphere { center, radius },
        0.9,
    )?;
    commands.spawn((pane(1, "From outside"), overview, RenderLayers::from_layers(&[0, 1])));
    Ok(())
}

fn steer(
    keys: Res<ButtonInput<KeyCode>>,
    time: Res<Time>,
    mut walk: ResMut<Walk>,
    mut overview: Single<&mut LookAtCamera, With<RenderLayers>>,
) {
    let count = walk.file.cameras().len();
    for (key, step) in [(KeyCode::ArrowRight, 1), (KeyCode::ArrowLeft, count - 1)] {
        if keys.just_pressed(key) {
            walk.stop = (walk.stop + step) % count;
        }
    }
    let turn =
        f32::from(keys.pressed(KeyCode::ArrowUp)) - f32::from(keys.pressed(KeyCode::ArrowDown));
    if turn != 0.0 {
        overview.orbit(turn * time.delta_secs(), 0.0);
    }
}

fn look(
    walk: Res<Walk>,
    viewer: Single<Entity, (With<Pane>, Without<RenderLayers>)>,
    mut commands: Commands,
) -> Result {
    let (cameras, radius) = (walk.file.cameras(), walk.scene.1);
    let (camera, size) = (&cameras[walk.stop], cameras[walk.stop].intrinsics().size());
    let caption = format!(
        "{} of {}: {}, {} by {}",
        walk.stop + 1,
        cameras.len(),
        camera.name(),
        size.x,
        size.y
    );
    commands.entity(*viewer).insert((
        Name::new(caption),
        camera.components(radius / 100.0, radius * 100.0)?,
        Letterbox::new(size.x as f32 / size.y as f32),
    ));
    Ok(())
}

/// The rim of each picture, which a lens makes a curve.
fn draw_frusta(walk: Res<Walk>, mut gizmos: Gizmos<Frusta>) {
    const CORNERS: [Vec2; 5] = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y, Vec2::ZERO];
    let every = walk.file.cameras().len() / 100 + 1;
    let cameras = walk.file.cameras().iter().enumerate();
    for (index, camera) in cameras.filter(|it| it.0 % every == 0 || it.0 == walk.stop) {
        let color = if index == walk.stop {
            Color::srgb(1.0, 0.7, 0.2)
        } else {
            Color::srgb(0.4, 0.7, 0.9)
        };
        let (eye, size) = (camera.frame().origin().as_vec3(), camera.intrinsics().size().as_vec2());
        let at = |share: Vec2| {
            let ray = camera.unproject((share * size).as_dvec2())?;
            // On a plane, but for what a fisheye sees far to the side.
            let depth = (-ray.dot(camera.frame().w())).max(0.6);
            Some(eye + 0.14 * walk.scene.1 * (ray / depth).as_vec3())
        };
        for [from, to] in CORNERS.array_windows() {
            gizmos
                .linestrip((0..=6).filter_map(|step| at(from.lerp(*to, step as f32 / 6.0))), color);
            gizmos.linestrip([eye].into_iter().chain(at(*from)), color);
        }
    }
}
