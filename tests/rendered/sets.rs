//! Scenes, materials and markers that several rendered tests share.

use super::*;
use bevy::{
    asset::RenderAssetUsages,
    light::Skybox,
    render::render_resource::{
        Extent3d, TextureDimension, TextureFormat, TextureViewDescriptor, TextureViewDimension,
    },
};

pub fn unlit(color: Srgba) -> StandardMaterial {
    StandardMaterial { base_color: color.into(), unlit: true, ..default() }
}

pub fn matte() -> StandardMaterial {
    StandardMaterial { perceptual_roughness: 1.0, reflectance: 0.0, ..default() }
}

pub fn floor(studio: &mut Studio, material: StandardMaterial) -> Entity {
    studio.place(Plane3d::new(Vec3::Y, Vec2::splat(60.0)), material, Transform::IDENTITY)
}

pub fn sun(studio: &mut Studio, from: Vec3) -> Entity {
    let light = DirectionalLight { illuminance: 1500.0, shadow_maps_enabled: true, ..default() };
    studio.world_mut().spawn((light, Transform::default().looking_to(-from, Vec3::Z))).id()
}

/// A floor with blocks, and a point light and a spot light that cast shadows.
pub fn yard(studio: &mut Studio) {
    floor(studio, matte());
    for index in 0..25 {
        let at = vec3((index % 5 - 2) as f32 * 2.7, 0.5, (index / 5 - 2) as f32 * 2.9);
        let material = StandardMaterial {
            base_color: Color::hsl(index as f32 * 47.0 % 360.0, 0.6, 0.6),
            ..default()
        };
        studio.place(Cuboid::new(0.7, 1.0, 1.1), material, Transform::from_translation(at));
    }
    let world = studio.world_mut();
    world.spawn((
        PointLight { intensity: 3e5, shadow_maps_enabled: true, ..default() },
        Transform::from_xyz(1.3, 2.5, 1.4),
    ));
    world.spawn((
        SpotLight {
            intensity: 1e6,
            color: Srgba::GREEN.into(),
            shadow_maps_enabled: true,
            ..default()
        },
        Transform::from_xyz(-5.0, 4.0, 4.0).looking_at(vec3(-1.0, 0.0, -1.0), Vec3::Y),
    ));
}

/// Small pools of light all over a floor, every other one from a spot light.
pub fn field_of_lights(studio: &mut Studio) {
    floor(studio, matte());
    for index in 0..121 {
        let at =
            Transform::from_xyz((index % 11 - 5) as f32 * 1.7, 0.5, (index / 11 - 5) as f32 * 1.7)
                .looking_to(Vec3::NEG_Y, Vec3::Z);
        let (intensity, range, color) =
            (12_000.0, 1.3, Color::hsl(index as f32 * 47.0 % 360.0, 0.7, 0.7));
        let mut light = studio.world_mut().spawn(at);
        if index % 2 == 0 {
            light.insert(PointLight { intensity, range, color, ..default() });
        } else {
            light.insert(SpotLight { intensity, range, color, outer_angle: 1.0, ..default() });
        }
    }
}

/// Pixel positions near the corners and the middle, none of them on a pixel's centre or edge.
pub const MARKS: [DVec2; 5] = [
    dvec2(12.3, 11.6),
    dvec2(226.8, 13.1),
    dvec2(228.4, 167.7),
    dvec2(14.9, 165.2),
    dvec2(121.5, 88.3),
];

/// A ball of about 3 pixels' radius that the pipeline says is drawn at `pixel`.
pub fn marker(
    studio: &mut Studio,
    pipeline: &Pipeline,
    pixel: DVec2,
    depth: f64,
    color: Srgba,
) -> Entity {
    let [center, rim] = [0.0, 3.0]
        .map(|offset| pipeline.point_at_pixel(pixel + DVec2::X * offset, depth).unwrap().as_vec3());
    let transform =
        Transform::from_translation(center).with_scale(Vec3::splat(center.distance(rim)));
    studio.place(Sphere::new(1.0).mesh().ico(3).unwrap(), unlit(color), transform)
}

#[track_caller]
pub fn assert_marks(picture: &Picture, what: &str) {
    let misses = MARKS.map(|mark| picture.red_centroid(mark).distance(mark));
    println!("{what}: off by at most {:.3} pixels", misses.into_iter().fold(0.0, f64::max));
    assert!(misses.iter().all(|miss| *miss < 0.5), "{what}: off by {misses:?} pixels");
}

/// Bevy's own camera with the view of [`SYMMETRIC`] widened `times` over.
pub fn bevy_s_frustum(times: f32) -> (Transform, Projection) {
    let perspective =
        PerspectiveProjection { fov: 2.0 * (0.3 * times).atan(), near: 1.0, ..default() };
    (bevy_s_pose(POSE), perspective.into())
}

pub fn bevy_s_pose(pose: LookAtCamera) -> Transform {
    Transform::from_translation(pose.eye).looking_at(pose.target, pose.up)
}

/// A skybox in which each texel's colour is its own direction. Cube maps are left-handed.
pub fn sky(studio: &mut Studio) -> Skybox {
    const SIDE: u32 = 32;
    let texels = (0..6 * SIDE * SIDE).flat_map(|index| {
        let [u, v] = [index % SIDE, index / SIDE % SIDE]
            .map(|texel| (texel as f32 + 0.5) / SIDE as f32 * 2.0 - 1.0);
        let faces = [
            [1.0, -v, -u],
            [-1.0, -v, u],
            [u, 1.0, v],
            [u, -1.0, -v],
            [u, -v, 1.0],
            [-u, -v, -1.0],
        ];
        let direction =
            Vec3::from(faces[(index / SIDE / SIDE) as usize]).normalize() * vec3(1.0, 1.0, -1.0);
        (direction * 127.5 + 127.5).extend(255.0).to_array().map(|channel| channel.round() as u8)
    });
    let size = Extent3d { width: SIDE, height: SIDE, depth_or_array_layers: 6 };
    let mut cube = Image::new(
        size,
        TextureDimension::D2,
        texels.collect(),
        TextureFormat::Rgba8Unorm,
        RenderAssetUsages::default(),
    );
    cube.texture_view_descriptor =
        Some(TextureViewDescriptor { dimension: Some(TextureViewDimension::Cube), ..default() });

    let image = Some(studio.world_mut().add_asset(cube));
    Skybox { image, brightness: bevy::camera::Exposure::default().exposure().recip(), ..default() }
}
