//! The pass that flips a camera's viewport.

use super::MirroredViews;
use crate::render::{Finishing, after_post_processing, fullscreen_pipeline, settings_buffer};
use bevy::{
    camera::MsaaWriteback,
    core_pipeline::{Core3d, Core3dSystems, FullscreenShader},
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
struct Flipper {
    layout: BindGroupLayoutDescriptor,
    shader: Handle<Shader>,
    /// By format and count of samples.
    pipelines: HashMap<(TextureFormat, u32), CachedRenderPipelineId>,
}

pub(super) fn set_up(renderer: &mut SubApp) {
    renderer
        .add_systems(RenderStartup, make_flipper)
        .add_systems(
            Render,
            queue_pipelines.run_if(MirroredViews::any).in_set(RenderSystems::Queue),
        )
        .add_systems(
            Core3d,
            (
                flip::<true>.before(Core3dSystems::Prepass),
                after_post_processing(flip::<false>.in_set(Finishing)),
            )
                .run_if(MirroredViews::any),
        );
}

fn make_flipper(assets: Res<AssetServer>, mut commands: Commands) {
    let entries = BindGroupLayoutEntries::sequential(
        ShaderStages::FRAGMENT,
        (
            binding_types::texture_2d(TextureSampleType::Float { filterable: false }),
            binding_types::uniform_buffer_sized(false, None),
        ),
    );
    commands.insert_resource(Flipper {
        layout: BindGroupLayoutDescriptor::new("flip", &entries),
        shader: assets.add(Shader::from_wgsl(include_str!("flip.wgsl"), "bevy_viewing/flip.wgsl")),
        pipelines: default(),
    });
}

fn is_overlay(camera: &ExtractedCamera) -> bool {
    matches!(camera.clear_color, ClearColorConfig::None)
}

fn queue_pipelines(
    mut views: Query<(Entity, &ViewTarget, &mut ExtractedCamera, &Msaa)>,
    (mirrored, corners): (Res<MirroredViews>, Res<FullscreenShader>),
    (flipper, mut cache): (ResMut<Flipper>, ResMut<PipelineCache>),
) {
    let Flipper { layout, shader, pipelines } = flipper.into_inner();
    for (_, target, mut camera, msaa) in
        views.iter_mut().filter(|it| mirrored.flip_of(it.0).is_some())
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
    (mirrored, flipper, cache): (Res<MirroredViews>, Res<Flipper>, Res<PipelineCache>),
    mut context: RenderContext,
) {
    let Some(signs) = mirrored.flip_of(view.entity()) else { return };
    let (target, view, camera, msaa) = view.into_inner();
    let samples = target.sampled_main_texture_view().filter(|_| IS_BEFOREHAND);
    let key = (target.main_texture_format(), samples.map_or(1, |_| msaa.samples()));
    let pipeline = flipper.pipelines.get(&key).and_then(|id| cache.get_render_pipeline(*id));
    let Some(pipeline) = pipeline.filter(|_| !IS_BEFOREHAND || is_overlay(camera)) else { return };

    let (corner, size) = (view.viewport.xy().as_ivec2(), view.viewport.zw().as_ivec2());
    let settings = [corner, corner + size, signs.as_ivec2(), IVec2::ZERO];
    let (device, textures) = (context.render_device().clone(), target.post_process_write());
    let settings = settings_buffer(&device, bytemuck::cast_slice(&settings));
    let entries = BindGroupEntries::sequential((textures.source, settings.as_entire_binding()));
    let bindings =
        device.create_bind_group(None, &cache.get_bind_group_layout(&flipper.layout), &entries);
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
