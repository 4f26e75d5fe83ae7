//! Paints the layers on the window with egui-wgpu, after the last camera or with no camera at all.

use super::{
    images::{ImageCopies, begin_pass},
    layer::{Layers, Textures},
};
use crate::{inspector::window::PanelWindow, version::RenderWindows};
use bevy::{
    camera::NormalizedRenderTarget,
    log::tracing::dispatcher::{self, Dispatch},
    prelude::*,
    render::{
        MainWorld, Render, RenderApp, RenderStartup, RenderSystems,
        render_asset::RenderAssets,
        renderer::{RenderDevice, RenderGraph, RenderGraphSystems, RenderQueue},
        texture::GpuImage,
        view::ViewTargetAttachments,
    },
    window::WindowRef,
};
use bevy_egui::{EguiUserTextures, egui::epaint::ImageDelta};
use egui_wgpu::{Renderer, RendererOptions, ScreenDescriptor, wgpu};
use std::sync::Arc;

/// The painters of the app's layer and of the panel's. Two contexts cannot share one, because their
/// texture ids overlap.
#[derive(Resource, Default)]
struct Painters([Option<Painter>; 2]);

struct Painter {
    renderer: Renderer,
    format: wgpu::TextureFormat,
    uploaded: Textures,
    images: ImageCopies,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Layers>();
    if let Some(render_app) = app.get_sub_app_mut(RenderApp) {
        let has_work = |layers: Res<Layers>| layers.app.is_some() || layers.panel.is_some();
        // `RenderStartup` runs again when Bevy replaces a lost device.
        let reset_painters = |mut painters: ResMut<Painters>| *painters = default();
        render_app
            .init_resource::<Layers>()
            .init_resource::<Painters>()
            .add_systems(RenderStartup, reset_painters)
            .add_systems(ExtractSchedule, extract)
            .add_systems(Render, keep_presenting.before(RenderSystems::PrepareViews))
            .add_systems(RenderGraph, paint.run_if(has_work).in_set(RenderGraphSystems::Finish));
    }
}

fn extract(mut main: ResMut<MainWorld>, mut layers: ResMut<Layers>) {
    let window = main.resource::<PanelWindow>().0;
    *layers = Layers { window, ..core::mem::take(&mut main.resource_mut::<Layers>()) };
}

/// After a window's first frame, Bevy presents it only if a camera draws to it. The panel needs it
/// presented anyway, and for one more frame to erase the panel when it is hidden.
fn keep_presenting(layers: Res<Layers>, mut windows: RenderWindows, mut was_shown: Local<bool>) {
    let is_shown = layers.panel.is_some();
    if (core::mem::replace(&mut *was_shown, is_shown) || is_shown)
        && let Some(window) = layers.window.and_then(|window| windows.get(window))
    {
        window.needs_initial_present = true;
    }
}

fn paint(
    mut layers: ResMut<Layers>,
    mut painters: ResMut<Painters>,
    (mut windows, attachments): (RenderWindows, Res<ViewTargetAttachments>),
    (images, image_ids): (Res<RenderAssets<GpuImage>>, Option<Res<EguiUserTextures>>),
    (device, queue): (Res<RenderDevice>, Res<RenderQueue>),
) {
    let target = layers.window.and_then(|entity| {
        // A screenshot puts its own texture in the window's place.
        let key = NormalizedRenderTarget::Window(WindowRef::Entity(entity).normalize(None)?);
        attachments.get(&key).map(|output| (&output.view, output.view_format)).or_else(|| {
            let window = windows.get(entity)?;
            window.swap_chain_texture_view.as_ref().zip(window.swap_chain_texture_view_format)
        })
    });
    let Some((view, format)) = target else { return };
    let size_in_pixels = [view.texture().width(), view.texture().height()];
    let find_image = |id| {
        let image_ids = image_ids.as_ref()?;
        let (_, image) = images.iter().find(|(asset, _)| image_ids.image_id(*asset) == Some(id))?;
        Some(image)
    };

    let device = device.wgpu_device();
    for (layer, slot) in [layers.app.take(), layers.panel.take()].into_iter().zip(&mut painters.0) {
        let Some(mut layer) = layer else { continue };
        slot.take_if(|painter| painter.format != format);
        let painter = slot.get_or_insert_with(|| Painter::new(device, format));
        painter.upload(layer.textures, device, &queue);

        let Painter { renderer, images, .. } = painter;
        let screen = ScreenDescriptor { size_in_pixels, pixels_per_point: layer.pixels_per_point };
        let mut encoder = device.create_command_encoder(&default());
        images.prepare(&mut layer.primitives, find_image, renderer, device, &mut encoder);
        let callbacks =
            renderer.update_buffers(device, &queue, &mut encoder, &layer.primitives, &screen);
        let mut pass = begin_pass(&mut encoder, view).forget_lifetime();
        renderer.render(&mut pass, &layer.primitives, &screen);
        drop(pass);
        queue.submit(callbacks.into_iter().chain([encoder.finish()]));
    }
}

impl Painter {
    fn new(device: &wgpu::Device, format: wgpu::TextureFormat) -> Self {
        let options = RendererOptions { dithering: false, ..default() };
        // egui-wgpu supports the sRGB views through which Bevy draws, but logs a warning that it
        // prefers others. No user can act on that, so this thread logs nothing during the call.
        let renderer =
            dispatcher::with_default(&Dispatch::none(), || Renderer::new(device, format, options));
        Self { renderer, format, uploaded: default(), images: default() }
    }

    /// Brings the textures on the GPU up to date with `textures`.
    fn upload(&mut self, textures: Textures, device: &wgpu::Device, queue: &wgpu::Queue) {
        for id in self.uploaded.keys().filter(|id| !textures.contains_key(*id)) {
            self.renderer.free_texture(id);
        }
        for (id, (image, options)) in textures.iter() {
            if self.uploaded.get(id).is_none_or(|(uploaded, _)| !Arc::ptr_eq(uploaded, image)) {
                let whole = ImageDelta::full(image.clone(), *options);
                self.renderer.update_texture(device, queue, *id, &whole);
            }
        }
        self.uploaded = textures;
    }
}
