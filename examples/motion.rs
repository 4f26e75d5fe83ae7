//! Camera moves: zoom to fit, following, a dolly zoom, and a blend from perspective to orthographic.

mod common;

use bevy::prelude::*;
use bevy_viewing::prelude::*;
use common::{panes::*, stage::*};

const POSE: LookAtCamera = LookAtCamera::new(Vec3::new(6.0, 4.5, 8.0), CENTER);

#[derive(Component)]
struct Ball;

#[derive(Component)]
struct Dolly;

fn main() {
    let mut app = common::app("motion");
    PaneGrid { columns: 2, help: "" }
        .show(&mut app)
        .add_systems(PostStartup, spawn_cameras)
        .add_systems(Update, (roll_ball, dolly_zoom, blend))
        .run();
}

fn frustum() -> FrustumProjection {
    FrustumProjection::from_fov_y(0.7, 0.1, 100.0)
}

fn spawn_cameras(
    mut commands: Commands,
    house: Single<Entity, With<House>>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    let material = MeshMaterial3d(materials.add(Color::srgb(1.0, 0.6, 0.1)));
    let ball = commands
        .spawn((Name::new("Ball"), Ball, Mesh3d(meshes.add(Sphere::new(0.3))), material))
        .id();

    commands.spawn((
        pane(0, "Framed, with a margin"),
        POSE,
        frustum(),
        FrameEntity::new(*house).with_margin(0.08),
    ));
    commands.spawn((pane(1, "Following the ball"), POSE, frustum(), LookAtEntity::new(ball)));
    commands.spawn((pane(2, "Dolly zoom"), POSE, frustum(), Dolly));
    commands.spawn((
        pane(3, "From perspective to orthographic"),
        POSE,
        frustum(),
        ParallelBlend::default(),
    ));
}

/// Goes from 0 to 1 and back, with a pause at each end.
fn ping_pong(time: &Time) -> f32 {
    (0.5 - 0.6 * (0.7 * time.elapsed_secs()).cos()).clamp(0.0, 1.0)
}

fn roll_ball(time: Res<Time>, mut ball: Single<&mut Transform, With<Ball>>) {
    ball.translation = vec3(2.8, 0.3, -3.0).lerp(vec3(2.8, 0.3, 4.0), ping_pong(&time));
}

fn dolly_zoom(
    time: Res<Time>,
    mut commands: Commands,
    camera: Single<Entity, With<Dolly>>,
) -> Result {
    commands.entity(*camera).insert(frustum().dolly_zoom(POSE, 1.3.lerp(0.25, ping_pong(&time)))?);
    Ok(())
}

fn blend(time: Res<Time>, mut blend: Single<&mut ParallelBlend>) {
    blend.amount = ping_pong(&time);
}
