//! Builds the table's scenes, and switches their features off.

use super::*;
use bevy::{
    camera::visibility::RenderLayers,
    core_pipeline::prepass::DepthPrepass,
    light::{
        FogVolume, VolumetricLight,
        cluster::{GlobalClusterGpuSettings, GlobalClusterSettings},
    },
    mesh::{
        VertexAttributeValues,
        skinning::{SkinnedMesh, SkinnedMeshInverseBindposes},
    },
    pbr::decal::*,
    render::render_resource::AsBindGroup,
    shader::ShaderRef,
};

pub fn give(studio: &mut Studio, camera: Entity, bundle: impl Bundle) {
    studio.world_mut().entity_mut(camera).insert(bundle);
}

#[derive(Component)]
struct Spinning;

#[derive(Resource)]
struct GpuClustering(Option<GlobalClusterGpuSettings>);

pub fn plugin(app: &mut App) {
    let spin = |mut things: Query<&mut Transform, With<Spinning>>, frame: Res<FrameCount>| {
        things.iter_mut().for_each(|mut transform| {
            transform.rotation = Quat::from_rotation_y(0.5 * frame.0 as f32)
        });
    };
    app.add_plugins((MaterialPlugin::<Facing>::default(), bevy_viewing::portals::PortalsPlugin))
        .add_systems(Update, spin);
}

/// Undoes what a scene does to resources.
pub fn reset(studio: &mut Studio) {
    studio.insert_resource(GlobalAmbientLight::NONE);
    studio.insert_resource(bevy::light::DirectionalLightShadowMap { size: 1024 });
    if let Some(GpuClustering(settings)) = studio.world_mut().remove_resource() {
        studio.world_mut().resource_mut::<GlobalClusterSettings>().gpu_clustering = settings;
    }
}

/// Spawns 16 blocks on a floor that ends before the far plane.
pub fn blocks(
    studio: &mut Studio,
    ground: StandardMaterial,
    material: StandardMaterial,
) -> Vec<Entity> {
    studio.place(Plane3d::new(Vec3::Y, Vec2::splat(7.0)), ground, Transform::IDENTITY);
    let block = |index: i32| {
        let at = Transform::from_xyz(
            (index % 4) as f32 * 2.6 - 4.2,
            0.8,
            (index / 4) as f32 * 2.7 - 3.7,
        );
        let base_color = Color::hsl(index as f32 * 47.0 % 360.0, 0.7, 0.6);
        studio.place(
            Cuboid::new(1.1, 1.6, 1.4),
            StandardMaterial { base_color, ..material.clone() },
            at,
        )
    };
    (0..16).map(block).collect()
}

pub fn light(studio: &mut Studio, from: Vec3, light: DirectionalLight) -> Entity {
    let light = DirectionalLight { illuminance: 2500.0, ..light };
    studio.world_mut().spawn((light, Transform::default().looking_to(-from, Vec3::Y))).id()
}

pub fn sunlight(studio: &mut Studio) -> Entity {
    light(studio, vec3(0.3, 1.0, 0.7), default())
}

pub fn sunny_blocks(studio: &mut Studio) {
    blocks(studio, matte(), matte());
    sunlight(studio);
}

pub fn lamps(studio: &mut Studio) {
    for index in 0..9 {
        let at = Transform::from_xyz(
            (index % 3) as f32 * 2.6 - 2.9,
            0.9,
            (index / 3) as f32 * 2.7 - 2.35,
        );
        let color = Color::hsl(index as f32 * 40.0, 0.8, 0.7);
        studio
            .world_mut()
            .spawn((PointLight { intensity: 3e4, range: 2.5, color, ..default() }, at));
    }
}

pub fn lit_blocks(studio: &mut Studio) {
    studio.insert_resource(bevy::light::DirectionalLightShadowMap { size: 4096 });
    blocks(studio, matte(), default());
    lamps(studio);
    let spot = SpotLight { intensity: 5e5, shadow_maps_enabled: true, ..default() };
    studio
        .world_mut()
        .spawn((spot, Transform::from_xyz(-4.0, 4.5, 5.0).looking_at(Vec3::ZERO, Vec3::Y)));
    let sun = light(
        studio,
        vec3(-1.0, 2.0, 0.5),
        DirectionalLight { shadow_maps_enabled: true, ..default() },
    );
    let cascades = bevy::light::CascadeShadowConfigBuilder {
        num_cascades: 1,
        maximum_distance: 24.0,
        ..default()
    };
    give(studio, sun, cascades.build());
}

pub fn lamps_on_cpu(studio: &mut Studio) {
    let settings = studio.world_mut().resource_mut::<GlobalClusterSettings>().gpu_clustering.take();
    studio.insert_resource(GpuClustering(settings));
    blocks(studio, matte(), matte());
    lamps(studio);
}

pub fn sheets(studio: &mut Studio) {
    let both_sides = StandardMaterial { double_sided: true, cull_mode: None, ..matte() };
    for (index, alpha) in [1.0, 0.5, 1.0, 0.5].into_iter().enumerate() {
        let base_color = Color::hsla(index as f32 * 80.0, 0.7, 0.6, alpha);
        let alpha_mode = if alpha < 1.0 { AlphaMode::Blend } else { AlphaMode::Opaque };
        let at = Transform::from_xyz(index as f32 * 1.5 - 3.0, 0.0, index as f32 - 2.0)
            .with_rotation(Quat::from_rotation_y(3.0 * (index / 2) as f32));
        studio.place(
            Rectangle::new(4.0, 5.0),
            StandardMaterial { base_color, alpha_mode, ..both_sides.clone() },
            at,
        );
    }
    sunlight(studio);
}

/// A material that is green from the front and red from behind. It ignores `invert_culling`.
#[derive(Asset, AsBindGroup, Clone, TypePath)]
struct Facing {}

const FACING: Handle<Shader> = bevy::asset::uuid_handle!("6d1c0f0e-52a7-4c53-9f0b-3b8f7c1d2e44");

impl Material for Facing {
    fn fragment_shader() -> ShaderRef {
        FACING.into()
    }
}

pub fn custom_material(studio: &mut Studio) {
    let source =
        "@fragment fn fragment(@builtin(front_facing) is_front: bool) -> @location(0) vec4<f32> {
        return vec4(f32(!is_front), f32(is_front), 0.0, 1.0);
    }";
    let world = studio.world_mut();
    world
        .resource_mut::<Assets<Shader>>()
        .insert(&FACING, Shader::from_wgsl(source, "facing.wgsl"))
        .unwrap();
    let (mesh, material) =
        (world.add_asset(Cuboid::new(3.0, 4.0, 6.0)), world.add_asset::<Facing>(Facing {}));
    world.spawn((Mesh3d(mesh), MeshMaterial3d(material), Transform::from_xyz(1.0, 0.0, 0.0)));
}

/// Spawns a block whose top is moved sideways by a joint.
pub fn skinned(studio: &mut Studio) {
    let mesh = Mesh::from(Cuboid::new(3.0, 4.0, 3.0));
    let positions = mesh.attribute(Mesh::ATTRIBUTE_POSITION).unwrap().as_float3().unwrap();
    let joints: Vec<_> = positions.iter().map(|[_, y, _]| [u16::from(*y > 0.0), 0, 0, 0]).collect();
    let mesh = mesh
        .with_inserted_attribute(
            Mesh::ATTRIBUTE_JOINT_WEIGHT,
            vec![[1.0_f32, 0.0, 0.0, 0.0]; joints.len()],
        )
        .with_inserted_attribute(
            Mesh::ATTRIBUTE_JOINT_INDEX,
            VertexAttributeValues::Uint16x4(joints),
        );
    let (block, world) = (studio.place(mesh, matte(), Transform::IDENTITY), studio.world_mut());
    let joints = [Transform::IDENTITY, Transform::from_xyz(2.0, 0.0, -1.0)]
        .map(|joint| world.spawn(joint).id());
    let inverse_bindposes = world.add_asset::<SkinnedMeshInverseBindposes>(vec![Mat4::IDENTITY; 2]);
    give(studio, block, SkinnedMesh { inverse_bindposes, joints: joints.into() });
    sunlight(studio);
}

pub fn glass(studio: &mut Studio) {
    sunny_blocks(studio);
    let glass = StandardMaterial {
        specular_transmission: 1.0,
        thickness: 1.0,
        perceptual_roughness: 0.0,
        base_color: Color::srgb(0.6, 1.0, 0.8),
        ..default()
    };
    studio.place(Cuboid::new(5.0, 2.5, 0.5), glass, Transform::from_xyz(1.0, 3.0, 3.0));
}

/// The decal is on its own render layer, so that only a camera with a prepass draws it.
pub fn decal(studio: &mut Studio) {
    sunny_blocks(studio);
    let extension = ForwardDecalMaterialExt { depth_fade_factor: 3.0 };
    let world = studio.world_mut();
    let material =
        world.add_asset::<ForwardDecalMaterial<StandardMaterial>>(ForwardDecalMaterial {
            base: StandardMaterial { alpha_mode: AlphaMode::Blend, ..unlit(Srgba::RED) },
            extension,
        });
    let at = Transform::from_xyz(1.0, 1.7, 0.0).with_scale(Vec3::splat(7.0));
    world.spawn((ForwardDecal, MeshMaterial3d(material), at, RenderLayers::layer(1)));
}

pub fn show_decals(studio: &mut Studio, camera: Entity, _: Compensation) {
    give(studio, camera, (DepthPrepass, BuiltinStandIn, RenderLayers::from_layers(&[0, 1])));
}

pub fn deferred(material: StandardMaterial) -> StandardMaterial {
    StandardMaterial {
        opaque_render_method: bevy::material::OpaqueRendererMethod::Deferred,
        ..material
    }
}

pub fn deferred_blocks(studio: &mut Studio) {
    blocks(studio, deferred(matte()), deferred(default()));
    lamps(studio);
    sunlight(studio);
}

pub fn pond(studio: &mut Studio) {
    let mirror = StandardMaterial { metallic: 1.0, perceptual_roughness: 0.0, ..default() };
    // The blocks float, so that reflected rays pass behind them.
    for block in blocks(studio, deferred(mirror), deferred(matte())) {
        let mut at = studio.world_mut().get_mut::<Transform>(block).unwrap();
        (at.translation.y, at.scale.y) = (1.5, 0.5);
    }
    sunlight(studio);
}

pub fn fog_volume(studio: &mut Studio) {
    blocks(studio, matte(), matte());
    let sun = light(studio, Vec3::ONE, DirectionalLight { shadow_maps_enabled: true, ..default() });
    let cascades = bevy::light::CascadeShadowConfigBuilder {
        num_cascades: 1,
        maximum_distance: 24.0,
        ..default()
    };
    give(studio, sun, (VolumetricLight, cascades.build()));
    give(studio, sun, Transform::default().looking_to(Vec3::NEG_Y, Vec3::Z));
    let at = Transform::from_xyz(1.0, 2.9, 0.0).with_scale(vec3(6.0, 2.0, 5.0));
    studio.world_mut().spawn((FogVolume { density_factor: 0.5, ..default() }, at));
}

pub fn ambient_blocks(studio: &mut Studio) {
    studio.place(Plane3d::new(Vec3::Y, Vec2::splat(7.0)), matte(), Transform::IDENTITY);
    // The blocks stand close together, because ambient occlusion shows only in corners.
    for index in 0..81 {
        let at =
            Transform::from_xyz((index % 9 - 4) as f32 * 1.2, 0.3, (index / 9 - 4) as f32 * 1.2);
        studio.place(Cuboid::from_length(0.6), matte(), at);
    }
    studio.insert_resource(GlobalAmbientLight { brightness: 600.0, ..default() });
}

pub fn low_sun(studio: &mut Studio) {
    blocks(studio, matte(), matte());
    light(
        studio,
        vec3(-1.0, 0.8, 0.3),
        DirectionalLight { contact_shadows_enabled: true, ..default() },
    );
}

pub fn spinning_blocks(studio: &mut Studio) {
    for block in blocks(studio, matte(), matte()) {
        give(studio, block, Spinning);
    }
    sunlight(studio);
}

pub fn remove_all<C: Component>(world: &mut World) {
    let entities: Vec<_> = world.query_filtered::<Entity, With<C>>().iter(world).collect();
    for entity in entities {
        world.despawn(entity);
    }
}

pub fn remove_shadows(world: &mut World) {
    for mut light in world.query::<&mut DirectionalLight>().iter_mut(world) {
        light.shadow_maps_enabled = false;
    }
    for mut light in world.query::<&mut SpotLight>().iter_mut(world) {
        light.shadow_maps_enabled = false;
    }
}

/// Makes every material opaque and single-sided, and keeps its colour.
pub fn make_materials_plain(world: &mut World) {
    let mut query = world.query::<&MeshMaterial3d<StandardMaterial>>();
    let handles: Vec<_> = query.iter(world).cloned().collect();
    let mut materials = world.resource_mut::<Assets<StandardMaterial>>();
    for handle in handles {
        let mut material = materials.get_mut(&handle).unwrap();
        *material = StandardMaterial { base_color: material.base_color.with_alpha(1.0), ..matte() };
    }
}

pub fn reset_joints(world: &mut World) {
    for joint in world.query::<&SkinnedMesh>().single(world).unwrap().joints.clone() {
        world.entity_mut(joint).insert(Transform::IDENTITY);
    }
}

/// Hides every mesh except the floor.
pub fn hide_blocks(world: &mut World) {
    let mut meshes = world.query_filtered::<(&Transform, &mut Visibility), With<Mesh3d>>();
    for (transform, mut visibility) in meshes.iter_mut(world) {
        if transform.translation.y > 0.0 {
            *visibility = Visibility::Hidden;
        }
    }
}
