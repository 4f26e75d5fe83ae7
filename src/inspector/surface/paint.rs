//! Paints egui's triangles on the window after the last camera, or with no camera at all.
//!
//! egui-wgpu would do, but it logs a warning for the sRGB views through which Bevy draws.

use super::PanelWindow;
use crate::version::RenderWindows;
use bevy::{
    asset::{embedded_asset, load_embedded_asset},
    camera::NormalizedRenderTarget,
    mesh::VertexBufferLayout,
    prelude::*,
    render::{
        MainWorld, Render, RenderApp, RenderStartup, RenderSystems,
        render_asset::RenderAssets,
        render_resource::{binding_types, *},
        renderer::{RenderDevice, RenderGraph, RenderGraphSystems, RenderQueue},
        texture::GpuImage,
        view::ViewTargetAttachments,
    },
    window::WindowRef,
};
use bevy_egui::egui::{
    self,
    epaint::{Primitive, Vertex},
};

/// What is painted in this frame.
#[derive(Resource, Default)]
pub(super) struct Painting {
    window: Option<Entity>,
    pub(super) app: Option<Layer>,
    pub(super) panel: Option<Layer>,
}

/// One context's meshes, each with its clipping rectangle in points and its texture.
pub(super) struct Layer {
    meshes: Vec<(egui::Mesh, egui::Rect, AssetId<Image>)>,
    pixels_per_point: f32,
}

impl Layer {
    pub(super) fn new(
        primitives: Vec<egui::ClippedPrimitive>,
        pixels_per_point: f32,
        image_of: impl Fn(egui::TextureId) -> Option<AssetId<Image>>,
    ) -> Self {
        let meshes = primitives.into_iter().filter_map(|clipped| match clipped.primitive {
            Primitive::Mesh(mesh) if !mesh.is_empty() => {
                image_of(mesh.texture_id).map(|image| (mesh, clipped.clip_rect, image))
            }
            _ => None,
        });
        Self { meshes: meshes.collect(), pixels_per_point }
    }
}

#[derive(Resource)]
struct Brush {
    layout: BindGroupLayoutDescriptor,
    shader: Handle<Shader>,
    pipeline: Option<(TextureFormat, CachedRenderPipelineId)>,
}

pub(super) fn plugin(app: &mut App) {
    embedded_asset!(app, "paint.wgsl");
    app.init_resource::<Painting>();
    if let Some(render_app) = app.get_sub_app_mut(RenderApp) {
        let has_work = |painting: Res<Painting>| painting.app.is_some() || painting.panel.is_some();
        render_app
            .init_resource::<Painting>()
            .add_systems(RenderStartup, make_brush)
            .add_systems(ExtractSchedule, extract)
            .add_systems(Render, keep_presenting.before(RenderSystems::PrepareViews))
            .add_systems(RenderGraph, paint.run_if(has_work).in_set(RenderGraphSystems::Finish));
    }
}

fn make_brush(assets: Res<AssetServer>, mut commands: Commands) {
    let entries = BindGroupLayoutEntries::sequential(
        ShaderStages::FRAGMENT,
        (
            binding_types::texture_2d(TextureSampleType::Float { filterable: true }),
            binding_types::sampler(SamplerBindingType::Filtering),
        ),
    );
    commands.insert_resource(Brush {
        layout: BindGroupLayoutDescriptor::new("camera inspector", &entries),
        shader: load_embedded_asset!(assets.as_ref(), "paint.wgsl"),
        pipeline: None,
    });
}

fn extract(mut main: ResMut<MainWorld>, mut painting: ResMut<Painting>) {
    let window = main.resource::<PanelWindow>().0;
    *painting = Painting { window, ..core::mem::take(&mut main.resource_mut::<Painting>()) };
}

/// Bevy leaves a window as it is while no camera draws to it, but for its first frame. One more
/// frame wipes off a panel that has just been hidden.
fn keep_presenting(
    painting: Res<Painting>,
    mut windows: RenderWindows,
    mut was_shown: Local<bool>,
) {
    let is_shown = painting.panel.is_some();
    if (core::mem::replace(&mut *was_shown, is_shown) || is_shown)
        && let Some(window) = painting.window.and_then(|window| windows.get(window))
    {
        window.needs_initial_present = true;
    }
}

fn paint(
    mut painting: ResMut<Painting>,
    mut brush: ResMut<Brush>,
    (mut windows, attachments): (RenderWindows, Res<ViewTargetAttachments>),
    images: Res<RenderAssets<GpuImage>>,
    (device, queue, pipelines): (Res<RenderDevice>, Res<RenderQueue>, Res<PipelineCache>),
) {
    let target = painting.window.and_then(|entity| {
        // A screenshot puts its own texture in the window's place.
        let key = NormalizedRenderTarget::Window(WindowRef::Entity(entity).normalize(None)?);
        attachments.get(&key).map(|it| (&it.view, it.view_format)).or_else(|| {
            let window = windows.get(entity)?;
            window.swap_chain_texture_view.as_ref().zip(window.swap_chain_texture_view_format)
        })
    });
    let Some((view, format)) = target else { return };
    let Some(pipeline) = brush.pipeline_for(format, &pipelines) else { return };
    let layout = pipelines.get_bind_group_layout(&brush.layout);
    let size = UVec2::new(view.texture().width(), view.texture().height());

    let (mut vertices, mut indices, mut draws) = (Vec::<Vertex>::new(), Vec::new(), Vec::new());
    for layer in [painting.app.take(), painting.panel.take()].into_iter().flatten() {
        let in_pixels = |point: egui::Pos2| vec2(point.x, point.y) * layer.pixels_per_point;
        for (mesh, clip, image) in &layer.meshes {
            let [min, max] =
                [clip.min, clip.max].map(|it| in_pixels(it).round().as_uvec2().min(size));
            let Some(image) = images.get(*image).filter(|_| min.cmplt(max).all()) else { continue };
            let first = indices.len() as u32;
            indices.extend(mesh.indices.iter().map(|index| index + vertices.len() as u32));
            vertices.extend(mesh.vertices.iter().map(|vertex| {
                let ndc = in_pixels(vertex.pos) / size.as_vec2() * 2.0 - 1.0;
                Vertex { pos: egui::pos2(ndc.x, -ndc.y), ..*vertex }
            }));
            draws.push((first..indices.len() as u32, min, max - min, image));
        }
    }
    if draws.is_empty() {
        return;
    }

    let buffer = |contents, usage| {
        device.create_buffer_with_data(&BufferInitDescriptor { label: None, contents, usage })
    };
    let vertices = buffer(bytemuck::cast_slice(&vertices), BufferUsages::VERTEX);
    let indices = buffer(bytemuck::cast_slice(&indices), BufferUsages::INDEX);
    let mut encoder = device.create_command_encoder(&default());
    let mut pass = encoder.begin_render_pass(&RenderPassDescriptor {
        label: Some("camera inspector"),
        color_attachments: &[Some(RenderPassColorAttachment {
            view,
            depth_slice: None,
            resolve_target: None,
            ops: Operations { load: LoadOp::Load, store: StoreOp::Store },
        })],
        ..default()
    });
    pass.set_pipeline(pipeline);
    pass.set_vertex_buffer(0, *vertices.slice(..));
    pass.set_index_buffer(*indices.slice(..), IndexFormat::Uint32);
    for (range, corner, extent, image) in draws {
        let entries = BindGroupEntries::sequential((&image.texture_view, &image.sampler));
        pass.set_bind_group(0, &*device.create_bind_group(None, &layout, &entries), &[]);
        pass.set_scissor_rect(corner.x, corner.y, extent.x, extent.y);
        pass.draw_indexed(range, 0, 0..1);
    }
    drop(pass);
    queue.submit([encoder.finish()]);
}

impl Brush {
    /// `None` while it compiles.
    fn pipeline_for<'a>(
        &mut self,
        format: TextureFormat,
        cache: &'a PipelineCache,
    ) -> Option<&'a RenderPipeline> {
        if self.pipeline.is_none_or(|(made_for, _)| made_for != format) {
            let corner = [VertexFormat::Float32x2, VertexFormat::Float32x2, VertexFormat::Unorm8x4];
            let blend = Some(BlendState::PREMULTIPLIED_ALPHA_BLENDING);
            let id = cache.queue_render_pipeline(RenderPipelineDescriptor {
                label: Some("camera inspector".into()),
                layout: vec![self.layout.clone()],
                vertex: VertexState {
                    shader: self.shader.clone(),
                    buffers: vec![VertexBufferLayout::from_vertex_formats(default(), corner)],
                    ..default()
                },
                fragment: Some(FragmentState {
                    shader: self.shader.clone(),
                    targets: vec![Some(ColorTargetState { blend, ..format.into() })],
                    ..default()
                }),
                ..default()
            });
            self.pipeline = Some((format, id));
        }
        cache.get_render_pipeline(self.pipeline?.1)
    }
}
