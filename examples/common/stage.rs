//! A house on a lawn, with a fence, a tree, a lamp and the sun.

use bevy::{light::CascadeShadowConfigBuilder, prelude::*};

pub const SKY: Color = Color::srgb(0.16, 0.2, 0.27);

/// The centre of the house.
pub const CENTER: Vec3 = Vec3::new(0.0, 1.5, 0.0);

#[derive(Component)]
pub struct House;

pub fn spawn(
    mut commands: Commands,
    assets: Res<AssetServer>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    commands.spawn((Name::new("House"), House, WorldAssetRoot(assets.load("house.gltf#Scene0"))));
    let mut spawn_mesh = |name: &str, mesh: Mesh, base_color: Color, position: Vec3| {
        let material = StandardMaterial { base_color, perceptual_roughness: 0.9, ..default() };
        commands.spawn((
            Name::new(name.to_owned()),
            Mesh3d(meshes.add(mesh)),
            MeshMaterial3d(materials.add(material)),
            Transform::from_translation(position),
        ));
    };
    let (wood, leaves) = (Color::srgb(0.45, 0.31, 0.2), Color::srgb(0.2, 0.45, 0.28));
    spawn_mesh(
        "Lawn",
        Cuboid::new(9.0, 0.3, 9.0).into(),
        Color::srgb(0.45, 0.58, 0.38),
        Vec3::Y * -0.15,
    );
    spawn_mesh(
        "Path",
        Cuboid::new(0.9, 0.03, 2.5).into(),
        Color::srgb(0.75, 0.7, 0.6),
        vec3(0.875, 0.015, 3.2),
    );
    spawn_mesh("Trunk", Cuboid::new(0.25, 0.7, 0.25).into(), wood, vec3(-3.2, 0.35, 3.0));
    spawn_mesh("Tree", Cone::new(0.75, 1.9).into(), leaves, vec3(-3.2, 1.65, 3.0));
    for post in 0..9 {
        let position = vec3(3.8, 0.35, 4.0 - post as f32);
        spawn_mesh(
            &format!("Post {}", post + 1),
            Cuboid::new(0.14, 0.7, 0.14).into(),
            Color::WHITE,
            position,
        );
    }

    commands.spawn((
        DirectionalLight { illuminance: 3500.0, shadow_maps_enabled: true, ..default() },
        CascadeShadowConfigBuilder {
            num_cascades: 2,
            first_cascade_far_bound: 24.0,
            maximum_distance: 70.0,
            ..default()
        }
        .build(),
        Transform::from_xyz(-3.0, 7.0, 6.0).looking_at(Vec3::ZERO, Vec3::Y),
    ));
    commands.spawn((
        PointLight {
            color: Color::srgb(1.0, 0.75, 0.4),
            intensity: 90_000.0,
            range: 5.0,
            ..default()
        },
        Transform::from_xyz(2.7, 1.3, 0.0),
    ));
}
