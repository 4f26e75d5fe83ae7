//! The pass that draws the intermediate target through the lens, and gives the camera its own target back.

use super::{
    order::{DistortionPass, order_distortion_pass},
    target::DistortedView,
};
use crate::{
    math::{DistortionMap, MAX_SLOPE},
    render::{Views, fullscreen_pipeline, settings_buffer},
};
use bevy::{
    core_pipeline::{Core3d, Core3dSystems, FullscreenShader, upscaling::upscaling},
    ecs::entity::EntityHashMap,
    platform::collections::HashMap,
    prelude::*,
    render::{
        Render, RenderStartup, RenderSystems,
        camera::ExtractedCamera,
        render_resource::{binding_types, *},
        renderer::{CurrentView, RenderContext, RenderDevice, RenderQueue},
        view::{ExtractedView, ViewTarget},
    },
};

/// The lens is inverted on the CPU at the corners of up to this many cells a side. Between them it
/// is taken as linear, which at 75° and 4,000 pixels is 0.15 pixels off.
const MAX_CELLS: u32 = 256;

/// A slope that is black, and makes its cells black.
const NO_RAY: Vec2 = Vec2::splat(1e9);

#[derive(Resource)]
struct DistortionPipelines {
    layout: BindGroupLayoutDescriptor,
    shader: Handle<Shader>,
    sampler: Sampler,
    /// By format, and by whether it draws over what is there.
    ids: HashMap<(TextureFormat, bool), CachedRenderPipelineId>,
    tables: EntityHashMap<((DistortionMap, UVec2), TextureView)>,
}

pub(super) fn set_up(renderer: &mut SubApp) {
    let has_work = |views: Res<Views<DistortedView>>, pipelines: Res<DistortionPipelines>| {
        !views.is_empty() || !pipelines.tables.is_empty()
    };
    let pass = distort.run_if(Views::<DistortedView>::any).in_set(DistortionPass);
    renderer
        .add_systems(RenderStartup, (init_pipelines, order_distortion_pass))
        .add_systems(Render, prepare.run_if(has_work).in_set(RenderSystems::Queue))
        .add_systems(Core3d, pass.after(Core3dSystems::PostProcess).before(upscaling));
}

fn init_pipelines(assets: Res<AssetServer>, device: Res<RenderDevice>, mut commands: Commands) {
    let entries = BindGroupLayoutEntries::sequential(
        ShaderStages::FRAGMENT,
        (
            binding_types::texture_2d(TextureSampleType::Float { filterable: true }),
            binding_types::sampler(SamplerBindingType::Filtering),
            binding_types::texture_2d(TextureSampleType::Float { filterable: false }),
            binding_types::uniform_buffer_sized(false, None),
        ),
    );
    let linear = SamplerDescriptor {
        mag_filter: FilterMode::Linear,
        min_filter: FilterMode::Linear,
        ..default()
    };
    commands.insert_resource(DistortionPipelines {
        layout: BindGroupLayoutDescriptor::new("lens distortion", &entries),
        shader: assets
            .add(Shader::from_wgsl(include_str!("distort.wgsl"), "bevy_viewing/distort.wgsl")),
        sampler: device.create_sampler(&linear),
        ids: default(),
        tables: default(),
    });
}

impl DistortedView {
    fn pipeline_key(&self) -> Option<(TextureFormat, bool)> {
        let is_overlay = matches!(self.spare.as_ref()?.clear_color, ClearColorConfig::None);
        Some((self.own_target.as_ref()?.main_texture_format(), is_overlay))
    }
}

fn prepare(
    (views, corners): (Res<Views<DistortedView>>, Res<FullscreenShader>),
    (pipelines, mut cache): (ResMut<DistortionPipelines>, ResMut<PipelineCache>),
    (device, queue): (Res<RenderDevice>, Res<RenderQueue>),
) {
    let DistortionPipelines { layout, shader, ids, tables, .. } = pipelines.into_inner();
    tables.retain(|view, _| views.contains_key(view));
    for (view, distorted) in views.iter() {
        let Some((key, own)) = distorted.pipeline_key().zip(distorted.spare.as_ref()) else {
            continue;
        };
        let id = *ids.entry(key).or_insert_with(|| {
            let blend = key.1.then_some(BlendState::PREMULTIPLIED_ALPHA_BLENDING);
            let target = ColorTargetState { blend, ..key.0.into() };
            cache.queue_render_pipeline(fullscreen_pipeline(
                "lens distortion",
                layout,
                &corners,
                shader,
                target,
            ))
        });
        // No frame may be shown undistorted.
        cache.block_on_render_pipeline(id);

        let inputs = (
            distorted.distortion_map,
            (own.area.zw() / 3).clamp(UVec2::ONE, UVec2::splat(MAX_CELLS)),
        );
        if tables.get(view).is_none_or(|table| table.0 != inputs) {
            tables.insert(*view, (inputs, table_of(inputs, &device, &queue)));
        }
    }
}

fn table_of(
    (distortion_map, cells): (DistortionMap, UVec2),
    device: &RenderDevice,
    queue: &RenderQueue,
) -> TextureView {
    let slopes: Vec<_> = distortion_map
        .slopes(cells)
        .iter()
        .map(|slope| slope.map_or(NO_RAY, |slope| slope.as_vec2()))
        .collect();
    let descriptor = TextureDescriptor {
        label: Some("the slopes of a lens"),
        size: Extent3d { width: cells.x + 1, height: cells.y + 1, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: TextureDimension::D2,
        format: TextureFormat::Rg32Float,
        usage: TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    };
    device
        .create_texture_with_data(queue, &descriptor, default(), bytemuck::cast_slice(&slopes))
        .create_view(&default())
}

fn distort(
    mut cameras: Query<(&mut ViewTarget, &mut ExtractedCamera, &mut ExtractedView)>,
    (current, mut views): (Res<CurrentView>, ResMut<Views<DistortedView>>),
    (pipelines, cache): (Res<DistortionPipelines>, Res<PipelineCache>),
    mut context: RenderContext,
) {
    let Some(distorted) = views.get_mut(&current.0) else { return };
    let id = distorted.pipeline_key().and_then(|key| pipelines.ids.get(&key));
    let Ok((mut target, mut camera, mut view)) = cameras.get_mut(current.0) else { return };
    let Some((own_target, mut own)) = distorted.own_target.take().zip(distorted.spare.take())
    else {
        return;
    };
    let intermediate = core::mem::replace(&mut *target, own_target);
    let source_area = core::mem::replace(&mut view.viewport, own.area).as_vec4();
    own.swap(&mut camera);
    let pipeline = id.and_then(|id| cache.get_render_pipeline(*id));
    let Some((pipeline, (_, table))) = pipeline.zip(pipelines.tables.get(&current.0)) else {
        return;
    };

    let (area, slopes) = (own.area.as_vec4(), distorted.slopes);
    let top_left = vec2(slopes.left as f32, slopes.top as f32);
    let size = slopes.size().as_vec2() * vec2(1.0, -1.0);
    let settings = [area, source_area, Vec4::from((top_left, size)), Vec4::splat(MAX_SLOPE as f32)];
    let device = context.render_device().clone();
    let settings = settings_buffer(&device, bytemuck::cast_slice(&settings));
    let entries = BindGroupEntries::sequential((
        intermediate.main_texture_view(),
        &pipelines.sampler,
        table,
        settings.as_entire_binding(),
    ));
    let bindings =
        device.create_bind_group(None, &cache.get_bind_group_layout(&pipelines.layout), &entries);
    let mut attachment = target.get_unsampled_color_attachment();
    if camera.sorted_camera_index_for_target > 0 {
        attachment.ops.load = LoadOp::Load;
    }
    let mut pass = context.command_encoder().begin_render_pass(&RenderPassDescriptor {
        label: Some("lens distortion"),
        color_attachments: &[Some(attachment)],
        ..default()
    });
    pass.set_viewport(area.x, area.y, area.z, area.w, 0.0, 1.0);
    pass.set_pipeline(pipeline);
    pass.set_bind_group(0, &*bindings, &[]);
    pass.draw(0..3, 0..1);
}
