//! Draws surfaces in Bevy's own passes, over whatever their materials have drawn.

use super::extract::{ExtractedSurface, ExtractedSurfaces, has_surfaces};
use crate::{portals::surface_mesh::SurfaceMesh, render::settings_buffer};
use bevy::{
    core_pipeline::{
        Core3d, Core3dSystems,
        core_3d::{AlphaMask3d, CORE_3D_DEPTH_FORMAT, Transparent3d, TransparentSortingInfo3d},
        prepass::{OpaqueNoLightmap3dBatchSetKey, OpaqueNoLightmap3dBinKey},
    },
    mesh::VertexBufferLayout,
    pbr::{RenderMaterialInstances, Transmissive3d},
    platform::{collections::HashMap, sync::Arc},
    prelude::*,
    render::{
        Render, RenderStartup, RenderSystems,
        render_phase::*,
        render_resource::{binding_types::*, *},
        renderer::{RenderDevice, ViewQuery},
        sync_world::MainEntity,
        texture::FallbackImage,
        view::{ExtractedView, ViewTarget, ViewUniformOffset, ViewUniforms},
    },
};

/// The linear colour of a surface that has neither a material nor an image.
const FALLBACK_COLOR: Vec3 = Vec3::splat(0.05);

#[derive(Resource)]
struct SurfaceRenderer {
    layout: BindGroupLayoutDescriptor,
    shader: Handle<Shader>,
    sampler: Sampler,
    pipelines: HashMap<PipelineKey, CachedRenderPipelineId>,
    vertices: Vec<(Arc<SurfaceMesh>, Buffer)>,
    draws: Vec<SurfaceDraw>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct PipelineKey {
    format: TextureFormat,
    samples: u32,
    writes_depth: bool,
    is_before_near: bool,
}

/// One surface, ready to be drawn.
struct SurfaceDraw {
    /// An index into [`ExtractedSurfaces`].
    index: usize,
    /// The main entity of the phase item that draws it.
    item: MainEntity,
    pipelines: Vec<CachedRenderPipelineId>,
    vertices: Buffer,
    bindings: Option<BindGroup>,
}

pub(super) fn set_up(render_app: &mut SubApp) {
    let has_work =
        has_surfaces.or_else(|renderer: Res<SurfaceRenderer>| !renderer.vertices.is_empty());
    render_app
        .add_systems(RenderStartup, init_renderer)
        .add_systems(
            Render,
            queue_surfaces
                .run_if(has_work)
                .in_set(RenderSystems::Queue)
                .after(RenderSystems::QueueSweep),
        )
        .add_systems(
            Core3d,
            create_bind_groups.run_if(has_surfaces).before(Core3dSystems::Prepass),
        );
}

fn init_renderer(
    (assets, device): (Res<AssetServer>, Res<RenderDevice>),
    (masked, blended): (Res<DrawFunctions<AlphaMask3d>>, Res<DrawFunctions<Transparent3d>>),
    mut commands: Commands,
) {
    masked.write().add(DrawSurfaces);
    blended.write().add(DrawSurfaces);
    let entries = BindGroupLayoutEntries::sequential(
        ShaderStages::VERTEX_FRAGMENT,
        (
            uniform_buffer_sized(false, None),
            uniform_buffer_sized(false, None),
            texture_2d(TextureSampleType::Float { filterable: true }),
            sampler(SamplerBindingType::Filtering),
        ),
    );
    let source = include_str!("surface.wgsl");
    let (mag_filter, min_filter) = (FilterMode::Linear, FilterMode::Linear);
    commands.insert_resource(SurfaceRenderer {
        layout: BindGroupLayoutDescriptor::new("surface", &entries),
        shader: assets.add(Shader::from_wgsl(source, "bevy_viewing/surface.wgsl")),
        sampler: device.create_sampler(&SamplerDescriptor { mag_filter, min_filter, ..default() }),
        pipelines: default(),
        vertices: Vec::new(),
        draws: Vec::new(),
    });
}

impl SurfaceRenderer {
    fn pipeline(&mut self, key: PipelineKey, cache: &mut PipelineCache) -> CachedRenderPipelineId {
        let describe = || RenderPipelineDescriptor {
            label: Some("surface".into()),
            layout: vec![self.layout.clone()],
            vertex: VertexState {
                shader: self.shader.clone(),
                entry_point: Some(
                    if key.is_before_near { "before_near" } else { "beyond_near" }.into(),
                ),
                buffers: vec![VertexBufferLayout::from_vertex_formats(
                    VertexStepMode::Vertex,
                    [VertexFormat::Float32x3],
                )],
                ..default()
            },
            fragment: Some(FragmentState {
                shader: self.shader.clone(),
                targets: vec![Some(ColorTargetState {
                    blend: Some(BlendState::PREMULTIPLIED_ALPHA_BLENDING),
                    ..key.format.into()
                })],
                ..default()
            }),
            depth_stencil: Some(DepthStencilState {
                format: CORE_3D_DEPTH_FORMAT,
                depth_write_enabled: Some(key.writes_depth),
                depth_compare: Some(CompareFunction::GreaterEqual),
                stencil: default(),
                // Enough to pass the depth test against its own material and a coplanar wall.
                bias: DepthBiasState { constant: 16, slope_scale: 0.05, clamp: 0.0 },
            }),
            multisample: MultisampleState { count: key.samples, ..default() },
            ..default()
        };
        let id =
            *self.pipelines.entry(key).or_insert_with(|| cache.queue_render_pipeline(describe()));
        // While the pipeline compiles, frames would show what is behind the surface.
        cache.block_on_render_pipeline(id);
        id
    }

    fn vertices_of(&mut self, mesh: &Arc<SurfaceMesh>, device: &RenderDevice) -> Buffer {
        if let Some((_, buffer)) = self.vertices.iter().find(|(known, _)| Arc::ptr_eq(known, mesh))
        {
            return buffer.clone();
        }
        let buffer = device.create_buffer_with_data(&BufferInitDescriptor {
            label: Some("surface"),
            contents: bytemuck::cast_slice(mesh.triangles.as_flattened()),
            usage: BufferUsages::VERTEX,
        });
        self.vertices.push((mesh.clone(), buffer.clone()));
        buffer
    }
}

/// A surface is drawn after the opaque meshes, or right after its material if that comes later.
fn queue_surfaces(
    (surfaces, materials): (Res<ExtractedSurfaces>, Res<RenderMaterialInstances>),
    (views, cameras): (Query<(&ExtractedView, &Msaa)>, Query<&MainEntity>),
    mut masked: ResMut<ViewBinnedRenderPhases<AlphaMask3d>>,
    mut blended: ResMut<ViewSortedRenderPhases<Transparent3d>>,
    transmissive: Option<Res<ViewSortedRenderPhases<Transmissive3d>>>,
    (masked_draws, blended_draws): (
        Res<DrawFunctions<AlphaMask3d>>,
        Res<DrawFunctions<Transparent3d>>,
    ),
    (mut renderer, mut cache, device): (
        ResMut<SurfaceRenderer>,
        ResMut<PipelineCache>,
        Res<RenderDevice>,
    ),
) {
    renderer.draws.clear();
    renderer.vertices.retain(|(mesh, _)| Arc::strong_count(mesh) > 1);
    for (index, surface) in surfaces.0.iter().enumerate() {
        let is_left_to_material =
            surface.image.is_none() && materials.instances.contains_key(&surface.entity);
        let Ok((view, msaa)) = views.get(surface.view.camera) else { continue };
        let id = view.retained_view_entity;
        let Some((masked, blended)) = masked.get_mut(&id).zip(blended.get_mut(&id)) else {
            continue;
        };
        if is_left_to_material || surface.mesh.triangles.is_empty() {
            continue;
        }
        let is_transmissive = (transmissive.iter().filter_map(|phases| phases.get(&id)))
            .any(|phase| phase.items.keys().any(|(_, entity)| *entity == surface.entity));
        let own = blended.items.values().find(|item| item.main_entity() == surface.entity);
        let place = own
            .map(|item| item.sorting_info)
            .or(is_transmissive.then_some(TransparentSortingInfo3d::AlwaysOnTop));
        let helper = surface.helper().and_then(|helper| cameras.get(helper.camera).ok());
        let later = place.zip(helper.copied());

        let (format, samples, writes_depth) = (view.target_format, msaa.samples(), own.is_none());
        let parts = surface.draws_before_near.then_some(true).into_iter().chain([false]);
        let keys = parts.map(|is_before_near| PipelineKey {
            format,
            samples,
            writes_depth,
            is_before_near,
        });
        let pipelines: Vec<_> = keys.map(|key| renderer.pipeline(key, &mut cache)).collect();
        let (item, pipeline) = (later.map_or(id.main_entity, |(_, helper)| helper), pipelines[0]);
        let entity = (surface.view.camera, item);
        if let Some((sorting_info, _)) = later {
            // The sort is stable, so this follows the material's own item.
            blended.add_transient(Transparent3d {
                sorting_info,
                distance: 0.0,
                pipeline,
                entity,
                draw_function: blended_draws.read().id::<DrawSurfaces>(),
                batch_range: 0..1,
                extra_index: PhaseItemExtraIndex::None,
                indexed: false,
            });
        } else {
            let key = OpaqueNoLightmap3dBatchSetKey {
                pipeline: CachedRenderPipelineId::INVALID,
                draw_function: masked_draws.read().id::<DrawSurfaces>(),
                material_bind_group_index: None,
                slabs: default(),
            };
            let bin = OpaqueNoLightmap3dBinKey { asset_id: AssetId::<Mesh>::default().untyped() };
            // One item draws all of a view's surfaces. Bevy retains it, and it draws nothing once
            // they are gone.
            masked.remove(item);
            masked.add(key, bin, entity, default(), BinnedRenderPhaseType::NonMesh);
        }
        let vertices = renderer.vertices_of(&surface.mesh, &device);
        renderer.draws.push(SurfaceDraw { index, item, pipelines, vertices, bindings: None });
    }
}

/// Runs for each view, because which of a helper's two main textures holds its image is known only
/// after the helper has rendered.
fn create_bind_groups(
    view: ViewQuery<(&ExtractedView, &ViewUniformOffset)>,
    (targets, fallback): (Query<&ViewTarget>, Res<FallbackImage>),
    (surfaces, materials): (Res<ExtractedSurfaces>, Res<RenderMaterialInstances>),
    (renderer, uniforms): (ResMut<SurfaceRenderer>, Res<ViewUniforms>),
    (device, cache): (Res<RenderDevice>, Res<PipelineCache>),
) {
    let (camera, (view, start)) = (view.entity(), view.into_inner());
    let Some(buffer) = uniforms.uniforms.buffer() else { return };
    let clip_from_world =
        BufferBinding { buffer, offset: start.offset.into(), size: Some(Mat4::min_size()) };
    let SurfaceRenderer { layout, sampler, draws, .. } = renderer.into_inner();
    for draw in draws.iter_mut().filter(|draw| surfaces.0[draw.index].view.camera == camera) {
        let surface = &surfaces.0[draw.index];
        let target = surface.helper().and_then(|helper| targets.get(helper.camera).ok());
        let has_material = materials.instances.contains_key(&surface.entity);
        let settings = uniform_of(surface, view.viewport.as_vec4(), has_material);
        let settings = settings_buffer(&device, bytemuck::cast_slice(&settings));
        let entries = BindGroupEntries::sequential((
            clip_from_world.clone(),
            settings.as_entire_binding(),
            target.map_or(&fallback.d2.texture_view, ViewTarget::main_texture_view),
            &*sampler,
        ));
        draw.bindings =
            Some(device.create_bind_group(None, &cache.get_bind_group_layout(layout), &entries));
    }
}

/// Returns the contents of the uniform in `surface.wgsl`.
fn uniform_of(surface: &ExtractedSurface, viewport: Vec4, has_material: bool) -> [Vec4; 7] {
    let (tint, strength) =
        surface.image.map_or((Vec3::ZERO, 0.0), |(_, opening)| (opening.tint, opening.strength));
    let base = if has_material {
        Vec4::W * strength
    } else {
        (FALLBACK_COLOR * (1.0 - strength)).extend(1.0)
    };
    let [own, helper] = [surface.view, surface.helper().unwrap_or(surface.view)]
        .map(|camera| camera.tile.as_rect());
    let scale = surface.view.flip * own.size() / viewport.zw() / helper.size();
    let middle = (own.center() - helper.min) / helper.size();
    let offset = middle - scale * (viewport.xy() + viewport.zw() / 2.0);
    let [x_axis, y_axis, z_axis, w_axis] =
        [0, 1, 2, 3].map(|column| surface.world_from_model.col(column));
    [x_axis, y_axis, z_axis, w_axis, (tint * strength).extend(0.0), base, (scale, offset).into()]
}

struct DrawSurfaces;

impl<P: PhaseItem> Draw<P> for DrawSurfaces {
    fn draw<'w>(
        &mut self,
        world: &'w World,
        pass: &mut TrackedRenderPass<'w>,
        view: Entity,
        item: &P,
    ) -> Result<(), DrawError> {
        let (cache, surfaces) =
            (world.resource::<PipelineCache>(), world.resource::<ExtractedSurfaces>());
        let is_due = |draw: &&SurfaceDraw| {
            draw.item == item.main_entity()
                && surfaces.0.get(draw.index).is_some_and(|surface| surface.view.camera == view)
        };
        for draw in world.resource::<SurfaceRenderer>().draws.iter().filter(is_due) {
            let Some(bindings) = &draw.bindings else { continue };
            for pipeline in draw.pipelines.iter().filter_map(|id| cache.get_render_pipeline(*id)) {
                pass.set_render_pipeline(pipeline);
                pass.set_bind_group(0, bindings, &[]);
                pass.set_vertex_buffer(0, draw.vertices.slice(..));
                pass.draw(0..(draw.vertices.size() / size_of::<Vec3>() as u64) as u32, 0..1);
            }
        }
        Ok(())
    }
}
