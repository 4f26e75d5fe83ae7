//! Bevy draws the sky along rays from the eye through the near plane, which makes a pinwheel of it
//! under a parallel projection, and one colour in a blend. The sky is given a perspective of its own.

use super::mirrored_image::Mirroring;
use crate::render::*;
use crate::{
    camera::{Draft, tile_of},
    math::{Fit, ProjectionKind, ViewVolume, ViewWindow},
};
use bevy::{
    core_pipeline::skybox::{SkyboxBindGroup, SkyboxUniforms},
    light::Skybox,
    prelude::*,
    render::{
        Render, RenderSystems,
        extract_component::ComponentUniforms,
        render_asset::RenderAssets,
        render_resource::{binding_types::*, *},
        renderer::RenderDevice,
        texture::GpuImage,
        view::{ExtractedView, ViewUniform, ViewUniformOffset},
    },
};

/// The projection of a view's sky, where that is not the view's own.
struct Sky {
    clip_from_view: Mat4,
}

impl ViewKind for Sky {
    type Data = (&'static Camera, &'static Skybox);

    fn of(draft: &Draft, (camera, _): (&Camera, &Skybox)) -> Option<Self> {
        let whole = volume_of_sky(draft)?;
        let tile = camera.sub_camera_view.and_then(|tile| tile_of(whole, &tile).ok());
        Some(Self { clip_from_view: tile.unwrap_or(whole).rounded_for_bevy() })
    }
}

pub(super) fn plugin(app: &mut App) {
    in_renderer(app, |renderer| {
        Views::<Sky>::set_up(renderer);
        let rebind = bind_own_views.run_if(Views::<Sky>::any);
        renderer.add_systems(
            Render,
            rebind.after(RenderSystems::PrepareBindGroups).before(RenderSystems::Render),
        );
    });
}

/// A blend keeps the frustum that it starts from. An orthographic camera gets Bevy's default, mirrored as it is.
fn volume_of_sky(draft: &Draft) -> Option<ViewVolume> {
    let own = draft.fitted.filter(|_| draft.is_parallel() || draft.eye_offset > 0.0)?;
    if own.kind() == ProjectionKind::Perspective {
        return Some(own);
    }
    let usual = ViewVolume::default().fitted(Fit::KeepHeight, draft.whole_grid.aspect()).ok()?;
    let size = usual.window().size() * own.window().size().signum();
    usual.with_window(ViewWindow::around(default(), size)).ok()
}

fn bind_own_views(
    mut views: Query<(&ExtractedView, &ViewUniformOffset, &Skybox, &mut SkyboxBindGroup)>,
    (skies, mirrored): (Res<Views<Sky>>, Option<Res<Views<Mirroring>>>),
    (images, settings): (Res<RenderAssets<GpuImage>>, Res<ComponentUniforms<SkyboxUniforms>>),
    (device, cache): (Res<RenderDevice>, Res<PipelineCache>),
) {
    // Bevy's is private, and an equal layout serves as well.
    let entries = BindGroupLayoutEntries::sequential(
        ShaderStages::FRAGMENT,
        (
            texture_cube(TextureSampleType::Float { filterable: true }),
            sampler(SamplerBindingType::Filtering),
            uniform_buffer::<ViewUniform>(true).visibility(ShaderStages::VERTEX_FRAGMENT),
            uniform_buffer::<SkyboxUniforms>(true),
        ),
    );
    let layout = cache.get_bind_group_layout(&BindGroupLayoutDescriptor::new("sky", &entries));
    for (entity, Sky { clip_from_view }) in skies.iter() {
        let Ok((view, start, sky, mut bindings)) = views.get_mut(*entity) else { continue };
        let image = sky.image.as_ref().and_then(|image| images.get(image));
        let Some((image, settings)) = image.zip(settings.binding()) else { continue };
        let signs = mirrored.as_ref().and_then(|mirrored| mirrored.get(entity));
        let clip_from_view =
            signs.map_or(*clip_from_view, |signs| signs.plain_matrix(*clip_from_view));

        // The pass binds it at the view's own offset.
        let (start, size) = (u64::from(start.offset), ViewUniform::min_size());
        let mut contents = vec![0; (start + size.get()) as usize];
        let mut write = |field: u64, floats: &[f32]| {
            contents[(start + field) as usize..][..4 * floats.len()]
                .copy_from_slice(bytemuck::cast_slice(floats));
        };
        write(view_uniform::WORLD_FROM_VIEW, view.world_from_view.to_matrix().as_ref());
        write(view_uniform::VIEW_FROM_CLIP, clip_from_view.inverse().as_ref());
        write(view_uniform::VIEWPORT, view.viewport.as_vec4().as_ref());
        write(view_uniform::MAIN_PASS_VIEWPORT, view.viewport.as_vec4().as_ref());
        let buffer = device.create_buffer_with_data(&BufferInitDescriptor {
            label: None,
            contents: &contents,
            usage: BufferUsages::UNIFORM,
        });
        let own_view = BufferBinding { buffer: &buffer, offset: 0, size: Some(size) };
        let entries =
            BindGroupEntries::sequential((&image.texture_view, &image.sampler, own_view, settings));
        bindings.0.0 = device.create_bind_group("sky", &layout, &entries);
    }
}
