//! The shortest program that uses this crate's camera and inspector.

use bevy::prelude::*;
use bevy_viewing::prelude::*;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, ViewingPlugin, ViewingInspectorPlugin::default()))
        .add_systems(Startup, setup)
        .run();
}

fn setup(mut commands: Commands, assets: Res<AssetServer>) {
    commands.spawn((
        Camera3d::default(),
        LookAtCamera::new(Vec3::new(6.0, 7.5, 8.0), Vec3::Y),
        FrustumProjection::from_fov_y(45_f32.to_radians(), 0.1, 100.0),
    ));
    commands.spawn(WorldAssetRoot(assets.load("house.gltf#Scene0")));
    commands.spawn((PointLight::default(), Transform::from_xyz(3.0, 5.0, 4.0)));
}
