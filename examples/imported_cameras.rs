//! Cameras from other tools: a glTF file, OpenCV's intrinsics and extrinsics, and an OpenGL matrix.

mod common;

use bevy::prelude::*;
use bevy_viewing::prelude::*;
use common::{panes::*, stage::CENTER};

fn main() {
    let mut app = common::app("imported cameras");
    PaneGrid { columns: 2, help: "" }
        .show(&mut app)
        .add_plugins(ViewingGltfPlugin)
        .add_systems(Startup, spawn_cameras)
        .add_systems(Update, place_gltf_cameras)
        .run();
}

fn spawn_cameras(mut commands: Commands, assets: Res<AssetServer>) -> Result {
    commands.spawn(WorldAssetRoot(assets.load("house.gltf#Scene1")));

    // These values are as `calibrateCamera` and `solvePnP` report them. The principal point is off centre.
    let intrinsics = Intrinsics::opencv(1100.0, 1100.0, 600.0, 390.0, UVec2::new(1280, 720));
    let rows = [[0.8, 0.0, -0.6], [0.168, -0.96, 0.224], [-0.576, -0.28, -0.768]];
    let rotation = Mat3::from_cols_array_2d(&rows).transpose();
    commands.spawn((
        pane(2, "OpenCV intrinsics and extrinsics"),
        LookAtCamera::from_extrinsics(rotation, vec3(0.0, 1.0, 12.0)),
        FrustumProjection::from_intrinsics(intrinsics, 0.1, 100.0).with_fit(Fit::Contain),
    ));

    // The matrix of `glFrustum(-0.5, 0.5, -0.25, 0.25, 1, 51)`, column by column.
    let matrix = Mat4::from_cols_array_2d(&[
        [2.0, 0.0, 0.0, 0.0],
        [0.0, 4.0, 0.0, 0.0],
        [0.0, 0.0, -1.04, -1.0],
        [0.0, 0.0, -2.04, 0.0],
    ]);
    commands.spawn((
        pane(3, "An OpenGL projection matrix"),
        LookAtCamera::new(vec3(-8.0, 5.0, 11.0), CENTER),
        FrustumProjection::from_matrix(matrix, Convention::OpenGl)?.with_fit(Fit::Contain),
    ));
    Ok(())
}

fn place_gltf_cameras(
    mut commands: Commands,
    cameras: Query<(Entity, Has<OrthoVolume>), (With<UnscaledView>, Without<Pane>)>,
) {
    for (camera, is_orthographic) in &cameras {
        let (index, caption) =
            if is_orthographic { (1, "glTF, orthographic") } else { (0, "glTF, perspective") };
        commands.entity(camera).insert(pane(index, caption));
    }
}
