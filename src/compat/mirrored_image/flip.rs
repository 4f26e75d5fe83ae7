//! The pass that flips a camera's viewport.

use super::Mirroring;
use crate::render::{Views, fullscreen_pipeline, settings_buffer};
use bevy::{
    anti_alias::{contrast_adaptive_sharpening::cas, fxaa::fxaa, smaa::smaa},
    camera::MsaaWriteback,
    core_pipeline::{Core3d, Core3dSystems, FullscreenShader, tonemapping::tonemapping},
    platform::collections::HashMap,
    prelude::*,
    render::{
        Render, RenderStartup, RenderSystems,
        camera::ExtractedCamera,
        render_resource::{binding_types, *},
        renderer::{RenderContext, ViewQuery},
        view::{ExtractedView, ViewTarget},
    },
};

#[derive(Resource)]
struct FlipPipelines {
    layout: BindGroupLayoutDescriptor,
    shader: Handle<Shader>,
    /// By format and count of samples.
    pipelines: HashMap<(TextureFormat, u32), CachedRenderPipelineId>,
}

pub(super) fn set_up(renderer: &mut SubApp) {
    // After all that reads depth or motion vectors, and before UI.
    let flip_image = flip::<false>.after(tonemapping).after(fxaa).after(smaa).after(cas);
    #[cfg(feature = "inspector")]
    let flip_image = flip_image.before(bevy_egui::render::egui_pass);
    renderer
        .add_systems(RenderStartup, init_pipelines)
        .add_systems(
            Render,
            queue_pipelines.run_if(Views::<Mirroring>::any).in_set(RenderSystems::Queue),
        )
        .add_systems(
            Core3d,
            (
                flip::<true>.before(Core3dSystems::Prepass),
                flip_image.in_set(Core3dSystems::PostProcess),
            )
                .run_if(Views::<Mirroring>::any),
        );
}

fn init_pipelines(assets: Res<AssetServer>, mut commands: Commands) {
    let entries = BindGroupLayoutEntries::sequential(
        ShaderStages::FRAGMENT,
        (
            binding_types::texture_2d(TextureSampleType::Float { filterable: false }),
            binding_types::uniform_buffer_sized(false, None),
        ),
    );
    commands.insert_resource(FlipPipelines {
        layout: BindGroupLayoutDescriptor::new("flip", &entries),
        shader: assets.add(Shader::from_wgsl(include_str!("flip.wgsl"), "bevy_viewing/flip.wgsl")),
        pipelines: default(),
    });
}

/// The signs of the view's image, if it is to be flipped along either axis.
fn signs_of(view: Entity, mirrored: &Views<Mirroring>) -> Option<Vec2> {
    Some(mirrored.get(&view)?.image).filter(|signs| *signs != Vec2::ONE)
}

fn is_overlay(camera: &ExtractedCamera) -> bool {
    matches!(camera.clear_color, ClearColorConfig::None)
}

fn queue_pipelines(
    mut views: Query<(Entity, &ViewTarget, &mut ExtractedCamera, &Msaa)>,
    (mirrored, corners): (Res<Views<Mirroring>>, Res<FullscreenShader>),
    (flips, mut cache): (ResMut<FlipPipelines>, ResMut<PipelineCache>),
) {
    let FlipPipelines { layout, shader, pipelines } = flips.into_inner();
    for (_, target, mut camera, msaa) in
        views.iter_mut().filter(|(view, ..)| signs_of(*view, &mirrored).is_some())
    {
        // Flipping what lies under an overlay fills the samples too.
        camera.msaa_writeback = MsaaWriteback::Off;
        let format = target.main_texture_format();
        for count in [1, if is_overlay(&camera) { msaa.samples() } else { 1 }] {
            let id = *pipelines.entry((format, count)).or_insert_with(|| {
                cache.queue_render_pipeline(RenderPipelineDescriptor {
                    multisample: MultisampleState { count, ..default() },
                    ..fullscreen_pipeline("flip", layout, &corners, shader, format.into())
                })
            });
            // No frame may be shown the wrong way round.
            cache.block_on_render_pipeline(id);
        }
    }
}

/// What an overlay draws over is flipped beforehand, so that the second flip puts it back.
fn flip<const IS_BEFOREHAND: bool>(
    view: ViewQuery<(&ViewTarget, &ExtractedView, &ExtractedCamera, &Msaa)>,
    (mirrored, flips, cache): (Res<Views<Mirroring>>, Res<FlipPipelines>, Res<PipelineCache>),
    mut context: RenderContext,
) {
    let Some(signs) = signs_of(view.entity(), &mirrored) else { return };
    let (target, view, camera, msaa) = view.into_inner();
    let samples = target.sampled_main_texture_view().filter(|_| IS_BEFOREHAND);
    let key = (target.main_texture_format(), samples.map_or(1, |_| msaa.samples()));
    let pipeline = flips.pipelines.get(&key).and_then(|id| cache.get_render_pipeline(*id));
    let Some(pipeline) = pipeline.filter(|_| !IS_BEFOREHAND || is_overlay(camera)) else { return };

    let (corner, size) = (view.viewport.xy().as_ivec2(), view.viewport.zw().as_ivec2());
    let settings = [corner, corner + size, signs.as_ivec2(), IVec2::ZERO];
    let (device, textures) = (context.render_device().clone(), target.post_process_write());
    let settings = settings_buffer(&device, bytemuck::cast_slice(&settings));
    let entries = BindGroupEntries::sequential((textures.source, settings.as_entire_binding()));
    let bindings =
        device.create_bind_group(None, &cache.get_bind_group_layout(&flips.layout), &entries);
    let mut pass = context.command_encoder().begin_render_pass(&RenderPassDescriptor {
        label: Some("flip"),
        color_attachments: &[Some(RenderPassColorAttachment {
            view: samples.unwrap_or(textures.destination),
            depth_slice: None,
            resolve_target: samples.map(|_| &**textures.destination),
            ops: default(),
        })],
        ..default()
    });
    pass.set_pipeline(pipeline);
    pass.set_bind_group(0, &*bindings, &[]);
    pass.draw(0..3, 0..1);
}
