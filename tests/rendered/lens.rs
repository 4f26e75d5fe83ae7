//! A lens's intermediate render target, beside other passes and within the device's limits.

use crate::{sets::*, *};
use bevy::{
    asset::uuid_handle,
    camera::Viewport,
    core_pipeline::{
        Core3dSystems,
        fullscreen_material::{FullscreenMaterial, FullscreenMaterialPlugin},
        oit::OrderIndependentTransparencySettings,
        upscaling::upscaling,
    },
    ecs::{schedule::ScheduleConfigs, system::BoxedSystem},
    post_process::bloom::Bloom,
    render::{
        Render, RenderApp, RenderSystems, extract_component::ExtractComponent,
        render_resource::ShaderType, renderer::RenderDevice, view::ViewTarget,
    },
    shader::ShaderRef,
};
use bevy_viewing::CalibratedLens;
use std::collections::HashSet;

fn lens_camera() -> impl Bundle + Clone {
    (POSE, SYMMETRIC, CalibratedLens(Distortion::opencv(&[-0.5, 0.2, 0.0, 0.0]).unwrap()))
}

fn in_viewport(physical_position: UVec2, physical_size: UVec2, order: isize) -> Camera {
    let viewport = Viewport { physical_position, physical_size, ..default() };
    Camera { viewport: Some(viewport), order, ..default() }
}

#[derive(Component, ExtractComponent, Clone, Copy, Default, ShaderType)]
#[cfg_attr(bevy_0_20, extract_app(RenderApp))]
struct SwapRedAndBlue {
    unused: Vec4,
}

const SWAP_SHADER: Handle<Shader> = uuid_handle!("5c1d0c7e-8f0b-4a55-9a51-0d6f3b6f2a11");

impl FullscreenMaterial for SwapRedAndBlue {
    fn fragment_shader() -> ShaderRef {
        SWAP_SHADER.into()
    }

    fn schedule_configs(pass: ScheduleConfigs<BoxedSystem>) -> ScheduleConfigs<BoxedSystem> {
        pass.after(Core3dSystems::PostProcess).before(upscaling)
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_fullscreen_material_after_post_processing_keeps_the_distortion() {
    let mut studio = Studio::with(&[], |app| {
        _ = app.add_plugins(FullscreenMaterialPlugin::<SwapRedAndBlue>::default())
    });
    let source = "
        @group(0) @binding(0) var image: texture_2d<f32>;
        @fragment
        fn fragment(@builtin(position) position: vec4<f32>) -> @location(0) vec4<f32> {
            return textureLoad(image, vec2<i32>(position.xy), 0).bgra;
        }";
    let mut shaders = studio.world_mut().resource_mut::<Assets<Shader>>();
    shaders.insert(&SWAP_SHADER, Shader::from_wgsl(source, "swap.wgsl")).unwrap();
    yard(&mut studio);
    studio.place(Cuboid::new(8.0, 0.2, 8.0), unlit(Srgba::RED), Transform::IDENTITY);
    let plain = studio.snap(SIZE, lens_camera());
    let swapped = studio.snap(SIZE, (lens_camera(), SwapRedAndBlue::default()));
    assert!(swapped.difference(&plain) > 0.2, "the material has no effect");
    let wanted = Picture::from_fn(SIZE, |pixel| plain.at(pixel).zyx());
    swapped.assert_matches(&wanted, 0.001, "a material after post-processing");
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn four_lenses_in_the_quarters_of_a_target_take_no_more_pixels_than_one_that_fills_it() {
    #[derive(Resource, Default)]
    struct Pixels(u32);

    fn count(targets: Query<&ViewTarget>, mut pixels: ResMut<Pixels>) {
        let textures: HashSet<_> =
            targets.iter().map(|target| target.main_texture().id()).collect();
        assert_eq!(textures.len(), targets.count(), "Bevy no longer tells the targets apart");
        let sizes = targets.iter().map(|target| target.main_texture().size());
        pixels.0 = sizes.map(|size| size.width * size.height).sum();
    }

    let pixels_for = |cameras: Vec<Camera>| {
        let mut studio = Studio::new();
        let renderer = studio.sub_app_mut(RenderApp).init_resource::<Pixels>();
        renderer.add_systems(Render, count.in_set(RenderSystems::PrepareBindGroups));
        let target = studio.film(SIZE);
        for camera in cameras {
            studio.world_mut().spawn((Camera3d::default(), target.clone(), camera, lens_camera()));
        }
        studio.frames(3);
        studio.sub_app(RenderApp).world().resource::<Pixels>().0 as f32
    };
    let quarter =
        |index: u32| in_viewport(uvec2(index % 2, index / 2) * SIZE / 2, SIZE / 2, index as isize);
    let (one, four) = (pixels_for(vec![default()]), pixels_for((0..4).map(quarter).collect()));
    assert!(one > SIZE.element_product() as f32, "the intermediate target was not counted");
    // Each side of each target is rounded to whole pixels.
    assert!(four < 1.02 * one, "{four} pixels against {one}");
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn bloom_and_depth_of_field_look_the_same_in_a_viewport_as_in_a_target_of_its_size() {
    let mut studio = Studio::new();
    yard(&mut studio);
    let glowing = StandardMaterial { emissive: LinearRgba::rgb(60.0, 30.0, 0.0), ..matte() };
    studio.place(Sphere::new(0.6), glowing, Transform::from_xyz(1.0, 2.0, -1.0));
    let plain = studio.snap(SIZE, lens_camera());
    let effects: [(&str, fn(&mut EntityWorldMut)); 2] = [
        ("bloom", |camera| _ = camera.insert(Bloom { intensity: 0.4, ..Bloom::NATURAL })),
        ("depth of field", |camera| _ = camera.insert(LensFocus::new(0.2, 0.1, 4.0))),
    ];
    for (name, insert) in effects {
        let [whole, part] =
            [(SIZE, default()), (SIZE * 2, in_viewport(SIZE, SIZE, 0))].map(|(size, camera)| {
                let camera = studio.camera(size, (camera, lens_camera()));
                insert(&mut studio.world_mut().entity_mut(camera));
                studio.shoot(camera)
            });
        assert!(whole.difference(&plain) > 0.05, "{name} has no effect");
        part.crop(uvec2(SIZE.x, 0), SIZE).assert_matches(&whole, 0.001, name);
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn order_independent_transparency_stays_within_the_largest_storage_binding() {
    let mut studio = Studio::new();
    yard(&mut studio);
    let glass =
        StandardMaterial { alpha_mode: AlphaMode::Blend, ..unlit(Srgba::BLUE.with_alpha(0.5)) };
    studio.place(Sphere::new(2.0), glass, Transform::from_xyz(0.0, 2.0, 0.0));
    // A fragment takes 12 bytes. With this many, the camera's own target only just fits.
    let limits = studio.world().resource::<RenderDevice>().limits();
    let bytes = limits.max_storage_buffer_binding_size.min(limits.max_buffer_size) as f32;
    let fragments_per_pixel_average = 0.95 * bytes / (12 * SIZE.element_product()) as f32;
    let settings =
        OrderIndependentTransparencySettings { fragments_per_pixel_average, ..default() };
    let sorted = studio.snap(SIZE, (lens_camera(), Msaa::Off));
    let independent = studio.snap(SIZE, (lens_camera(), Msaa::Off, settings));
    assert!(studio.should_exit().is_none());
    // The smaller intermediate target moves edges by a part of a pixel.
    independent.assert_matches(&sorted, 0.05, "order-independent transparency");
}
