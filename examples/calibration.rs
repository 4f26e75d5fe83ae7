//! Shows the cameras of a calibration file one by one, each with its own lens distortion.
//!
//! `cargo run --example calibration --features calibration -- PATH [WIDTH HEIGHT]`. The image size is
//! needed only if the file does not give it. Without a path, the example shows a small COLMAP model.

mod common;

use bevy::{camera::visibility::RenderLayers, prelude::*};
use bevy_viewing::{Letterbox, calibration::*, prelude::*};
use common::panes::*;

const MAX_POINTS: usize = 20_000;

#[derive(Resource)]
struct Browser {
    file: Calibration,
    /// The index of the camera that is shown.
    selected: usize,
    /// A sphere that contains most of the cameras and points.
    center: Vec3,
    radius: f32,
}

/// The frusta are drawn only in the overview.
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
    let (center, radius) = bounding_sphere(&file);
    let overview_only = GizmoConfig { render_layers: RenderLayers::layer(1), ..default() };
    PaneGrid {
        columns: 2,
        help: "Left and Right: choose a camera.  Up and Down: turn the overview.",
    }
    .show(&mut app)
    .insert_gizmo_config(Frusta, overview_only)
    .insert_resource(Browser { file, selected: 0, center, radius })
    .add_systems(Startup, spawn)
    .add_systems(
        Update,
        (steer, show_selected.run_if(resource_changed::<Browser>), draw_frusta).chain(),
    )
    .run()
}

fn read(arguments: &[String]) -> Result<Calibration, Box<dyn std::error::Error>> {
    let sample = bevy::asset::io::file::FileAssetReader::get_base_path().join("assets/walk");
    Ok(match arguments {
        [] => Calibration::read(sample)?,
        [path] => Calibration::read(path)?,
        [path, width, height] => {
            Calibration::read_with_size(path, uvec2(width.parse()?, height.parse()?))?
        }
        _ => return Err("expected a path, optionally followed by a width and a height".into()),
    })
}

/// Reconstructions have stray points far away, so this uses medians.
fn bounding_sphere(file: &Calibration) -> (Vec3, f32) {
    let median = |mut values: Vec<f32>| {
        values.sort_by(f32::total_cmp);
        values[values.len() / 2]
    };
    let eyes = || file.cameras().iter().map(|camera| camera.frame().origin().as_vec3());
    let all: Vec<_> =
        eyes().chain(file.points().iter().map(|(point, _)| point.as_vec3())).collect();
    let center =
        Vec3::from([0, 1, 2].map(|axis| median(all.iter().map(|point| point[axis]).collect())));
    (center, 1.4 * median(eyes().map(|eye| eye.distance(center)).collect()).max(1.0))
}

fn spawn(
    browser: Res<Browser>,
    mut gizmos: ResMut<Assets<GizmoAsset>>,
    mut inspector: ResMut<ViewingInspector>,
    mut commands: Commands,
) -> Result {
    let Browser { center, radius, .. } = *browser;
    let first = browser.file.cameras()[0].frame();
    let (mut marks, points) = (GizmoAsset::new(), browser.file.points());
    for (point, color) in points.iter().step_by(points.len() / MAX_POINTS + 1) {
        marks.cross(point.as_vec3(), 0.005 * radius, *color);
    }
    if points.is_empty() && std::env::args().len() > 1 {
        // A grid of straight lines makes the distortion visible.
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
    mut browser: ResMut<Browser>,
    mut overview: Single<&mut LookAtCamera, With<RenderLayers>>,
) {
    let count = browser.file.cameras().len();
    for (key, step) in [(KeyCode::ArrowRight, 1), (KeyCode::ArrowLeft, count - 1)] {
        if keys.just_pressed(key) {
            browser.selected = (browser.selected + step) % count;
        }
    }
    let turn =
        f32::from(keys.pressed(KeyCode::ArrowUp)) - f32::from(keys.pressed(KeyCode::ArrowDown));
    if turn != 0.0 {
        overview.orbit(turn * time.delta_secs(), 0.0);
    }
}

fn show_selected(
    browser: Res<Browser>,
    viewer: Single<Entity, (With<Pane>, Without<RenderLayers>)>,
    mut commands: Commands,
) -> Result {
    let (cameras, radius) = (browser.file.cameras(), browser.radius);
    let (camera, size) =
        (&cameras[browser.selected], cameras[browser.selected].intrinsics().size());
    let caption = format!(
        "{} of {}: {}, {} by {}",
        browser.selected + 1,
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

/// Draws each camera's frustum. Lens distortion makes the edges of its image curved.
fn draw_frusta(browser: Res<Browser>, mut gizmos: Gizmos<Frusta>) {
    const CORNERS: [Vec2; 5] = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y, Vec2::ZERO];
    let stride = browser.file.cameras().len() / 100 + 1;
    let cameras = browser.file.cameras().iter().enumerate();
    for (index, camera) in
        cameras.filter(|(index, _)| index % stride == 0 || *index == browser.selected)
    {
        let color = if index == browser.selected {
            Color::srgb(1.0, 0.7, 0.2)
        } else {
            Color::srgb(0.4, 0.7, 0.9)
        };
        let (eye, size) = (camera.frame().origin().as_vec3(), camera.intrinsics().size().as_vec2());
        let point_at = |uv: Vec2| {
            let ray = camera.unproject((uv * size).as_dvec2())?;
            // The points lie on a plane, except where a fisheye sees far to the side.
            let depth = (-ray.dot(camera.frame().w())).max(0.6);
            Some(eye + 0.14 * browser.radius * (ray / depth).as_vec3())
        };
        for [from, to] in CORNERS.array_windows() {
            gizmos.linestrip(
                (0..=6).filter_map(|step| point_at(from.lerp(*to, step as f32 / 6.0))),
                color,
            );
            gizmos.linestrip([eye].into_iter().chain(point_at(*from)), color);
        }
    }
}
