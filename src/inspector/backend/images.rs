//! Bevy's `Image`s as egui textures.
//!
//! Sampling an `Image` gives linear colour, but egui-wgpu expects sRGB values with premultiplied
//! alpha. WebGL2 cannot view a texture in a second format, so each image is converted into a copy.

use bevy::{platform::collections::HashMap, prelude::*, render::texture::GpuImage};
use bevy_egui::egui::{ClippedPrimitive, TextureId, epaint::Primitive};
use egui_wgpu::{Renderer, wgpu};

const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

#[derive(Default)]
pub(super) struct ImageCopies {
    pipeline: Option<wgpu::RenderPipeline>,
    /// By the id that bevy_egui gave the image: the copy, and the id that egui-wgpu gave that.
    copies: HashMap<TextureId, (wgpu::TextureView, TextureId)>,
}

impl ImageCopies {
    /// Converts the images that `primitives` use, and points the meshes at the copies. A mesh whose
    /// image is not loaded, or is not a 2D colour texture, is left out.
    pub(super) fn prepare<'a>(
        &mut self,
        primitives: &mut Vec<ClippedPrimitive>,
        find_image: impl Fn(TextureId) -> Option<&'a GpuImage>,
        renderer: &mut Renderer,
        device: &wgpu::Device,
        encoder: &mut wgpu::CommandEncoder,
    ) {
        let mut unused = core::mem::take(&mut self.copies);
        primitives.retain_mut(|clipped| {
            let Primitive::Mesh(mesh) = &mut clipped.primitive else { return true };
            let id @ TextureId::User(_) = mesh.texture_id else { return true };
            if !self.copies.contains_key(&id) {
                let Some(image) = find_image(id).filter(|image| can_convert(image)) else {
                    return false;
                };
                let size = image.texture.size();
                let (view, copy_id) = match unused.get(&id) {
                    Some((view, _)) if view.texture().size() == size => unused.remove(&id),
                    _ => None,
                }
                .unwrap_or_else(|| create_copy(size, renderer, device));
                self.convert(image, &view, device, encoder);
                self.copies.insert(id, (view, copy_id));
            }
            mesh.texture_id = self.copies[&id].1;
            true
        });
        for (_, copy_id) in unused.values() {
            renderer.free_texture(copy_id);
        }
    }

    fn convert(
        &mut self,
        image: &GpuImage,
        copy: &wgpu::TextureView,
        device: &wgpu::Device,
        encoder: &mut wgpu::CommandEncoder,
    ) {
        let pipeline = self.pipeline.get_or_insert_with(|| create_pipeline(device));
        let resource = wgpu::BindingResource::TextureView(&image.texture_view);
        let bind_group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipeline.get_bind_group_layout(0),
            entries: &[wgpu::BindGroupEntry { binding: 0, resource }],
        });
        let mut pass = begin_pass(encoder, copy);
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, &bind_group, &[]);
        pass.draw(0..3, 0..1);
    }
}

/// Begins a pass that draws over what `view` holds.
pub(super) fn begin_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
) -> wgpu::RenderPass<'a> {
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some("camera inspector"),
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store },
        })],
        ..default()
    })
}

fn can_convert(image: &GpuImage) -> bool {
    let texture = &image.texture;
    let view_dimension = image.texture_view_descriptor.as_ref().and_then(|view| view.dimension);
    texture.usage().contains(wgpu::TextureUsages::TEXTURE_BINDING)
        && texture.dimension() == wgpu::TextureDimension::D2
        && view_dimension.is_none_or(|dimension| dimension == wgpu::TextureViewDimension::D2)
        && texture.depth_or_array_layers() == 1
        && texture.sample_count() == 1
        && matches!(
            texture.format().sample_type(None, None),
            Some(wgpu::TextureSampleType::Float { .. })
        )
}

fn create_copy(
    size: wgpu::Extent3d,
    renderer: &mut Renderer,
    device: &wgpu::Device,
) -> (wgpu::TextureView, TextureId) {
    let texture = device.create_texture(&wgpu::TextureDescriptor {
        label: Some("camera inspector image"),
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: FORMAT,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    });
    let view = texture.create_view(&default());
    let id = renderer.register_native_texture(device, &view, wgpu::FilterMode::Linear);
    (view, id)
}

fn create_pipeline(device: &wgpu::Device) -> wgpu::RenderPipeline {
    let module = &device.create_shader_module(wgpu::include_wgsl!("images.wgsl"));
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some("camera inspector image"),
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: default(),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: default(),
            targets: &[Some(FORMAT.into())],
        }),
        primitive: default(),
        depth_stencil: None,
        multisample: default(),
        multiview_mask: None,
        cache: None,
    })
}
