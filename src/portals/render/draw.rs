//! Draws surfaces in Bevy's own passes, over whatever their materials have drawn.

use super::{Surface, Surfaces, has_surfaces};
use crate::{portals::outline::Outline, render::settings_buffer};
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

/// The colour of a surface that has no material, where it shows no picture. Linear.
const PLAIN: Vec3 = Vec3::splat(0.05);

#[derive(Resource)]
struct Painter {
    layout: BindGroupLayoutDescriptor,
    shader: Handle<Shader>,
    sampler: Sampler,
    pipelines: HashMap<Key, CachedRenderPipelineId>,
    vertices: Vec<(Arc<Outline>, Buffer)>,
    coats: Vec<Coat>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    format: TextureFormat,
    samples: u32,
    writes_depth: bool,
    is_before_near: bool,
}

/// One surface, ready to be drawn.
struct Coat {
    /// In [`Surfaces`].
    index: usize,
    /// What its phase item is known by.
    item: MainEntity,
    pipelines: Vec<CachedRenderPipelineId>,
    vertices: Buffer,
    bindings: Option<BindGroup>,
}

pub(super) fn set_up(renderer: &mut SubApp) {
    let has_work = has_surfaces.or_else(|it: Res<Painter>| !it.vertices.is_empty());
    renderer
        .add_systems(RenderStartup, make_painter)
        .add_systems(
            Render,
            queue.run_if(has_work).in_set(RenderSystems::Queue).after(RenderSystems::QueueSweep),
        )
        .add_systems(Core3d, bind.run_if(has_surfaces).before(Core3dSystems::Prepass));
}

fn make_painter(
    (assets, device): (Res<AssetServer>, Res<RenderDevice>),
    (masked, blended): (Res<DrawFunctions<AlphaMask3d>>, Res<DrawFunctions<Transparent3d>>),
    mut commands: Commands,
) {
    masked.write().add(DrawCoats);
    blended.write().add(DrawCoats);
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
    commands.insert_resource(Painter {
        layout: BindGroupLayoutDescriptor::new("surface", &entries),
        shader: assets.add(Shader::from_wgsl(source, "bevy_viewing/surface.wgsl")),
        sampler: device.create_sampler(&SamplerDescriptor { mag_filter, min_filter, ..default() }),
        pipelines: default(),
        vertices: Vec::new(),
        coats: Vec::new(),
    });
}

impl Painter {
    fn pipeline(&mut self, key: Key, cache: &mut PipelineCache) -> CachedRenderPipelineId {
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
                // Enough to win against its own material, and a wall in its plane.
                bias: DepthBiasState { constant: 16, slope_scale: 0.05, clamp: 0.0 },
            }),
            multisample: MultisampleState { count: key.samples, ..default() },
            ..default()
        };
        let id =
            *self.pipelines.entry(key).or_insert_with(|| cache.queue_render_pipeline(describe()));
        // No frame may show what is behind the surface.
        cache.block_on_render_pipeline(id);
        id
    }

    fn vertices_of(&mut self, outline: &Arc<Outline>, device: &RenderDevice) -> Buffer {
        if let Some((_, buffer)) = self.vertices.iter().find(|it| Arc::ptr_eq(&it.0, outline)) {
            return buffer.clone();
        }
        let buffer = device.create_buffer_with_data(&BufferInitDescriptor {
            label: Some("surface"),
            contents: bytemuck::cast_slice(outline.triangles.as_flattened()),
            usage: BufferUsages::VERTEX,
        });
        self.vertices.push((outline.clone(), buffer.clone()));
        buffer
    }
}

/// A surface is drawn after the opaque meshes, or right after its material if that comes later.
fn queue(
    (surfaces, materials): (Res<Surfaces>, Res<RenderMaterialInstances>),
    (views, cameras): (Query<(&ExtractedView, &Msaa)>, Query<&MainEntity>),
    mut masked: ResMut<ViewBinnedRenderPhases<AlphaMask3d>>,
    mut blended: ResMut<ViewSortedRenderPhases<Transparent3d>>,
    transmissive: Option<Res<ViewSortedRenderPhases<Transmissive3d>>>,
    functions: (Res<DrawFunctions<AlphaMask3d>>, Res<DrawFunctions<Transparent3d>>),
    (mut painter, mut cache, device): (ResMut<Painter>, ResMut<PipelineCache>, Res<RenderDevice>),
) {
    painter.coats.clear();
    painter.vertices.retain(|(outline, _)| Arc::strong_count(outline) > 1);
    for (index, surface) in surfaces.0.iter().enumerate() {
        let is_left_to_material =
            surface.picture.is_none() && materials.instances.contains_key(&surface.mesh);
        let Ok((view, msaa)) = views.get(surface.view.camera) else { continue };
        let id = view.retained_view_entity;
        let Some((masked, blended)) = masked.get_mut(&id).zip(blended.get_mut(&id)) else {
            continue;
        };
        if is_left_to_material || surface.outline.triangles.is_empty() {
            continue;
        }
        let is_glass = (transmissive.iter().filter_map(|phases| phases.get(&id)))
            .any(|phase| phase.items.keys().any(|it| it.1 == surface.mesh));
        let own = blended.items.values().find(|it| it.entity.1 == surface.mesh);
        let place = own
            .map(|it| it.sorting_info)
            .or(is_glass.then_some(TransparentSortingInfo3d::AlwaysOnTop));
        let helper = surface.picture.and_then(|it| cameras.get(it.0.camera).ok());
        let later = place.zip(helper.copied());

        let (format, samples, writes_depth) = (view.target_format, msaa.samples(), own.is_none());
        let parts = surface.reaches_eye.then_some(true).into_iter().chain([false]);
        let keys =
            parts.map(|is_before_near| Key { format, samples, writes_depth, is_before_near });
        let pipelines: Vec<_> = keys.map(|key| painter.pipeline(key, &mut cache)).collect();
        let (item, pipeline) = (later.map_or(id.main_entity, |it| it.1), pipelines[0]);
        let entity = (surface.view.camera, item);
        if let Some((sorting_info, _)) = later {
            // The sort is stable, so this follows the material's own item.
            blended.add_transient(Transparent3d {
                sorting_info,
                distance: 0.0,
                pipeline,
                entity,
                draw_function: functions.1.read().id::<DrawCoats>(),
                batch_range: 0..1,
                extra_index: PhaseItemExtraIndex::None,
                indexed: false,
            });
        } else {
            let key = OpaqueNoLightmap3dBatchSetKey {
                pipeline: CachedRenderPipelineId::INVALID,
                draw_function: functions.0.read().id::<DrawCoats>(),
                material_bind_group_index: None,
                slabs: default(),
            };
            let bin = OpaqueNoLightmap3dBinKey { asset_id: AssetId::<Mesh>::default().untyped() };
            // One item draws them all. Bevy keeps it, and it does nothing once they are gone.
            masked.remove(item);
            masked.add(key, bin, entity, default(), BinnedRenderPhaseType::NonMesh);
        }
        let vertices = painter.vertices_of(&surface.outline, &device);
        painter.coats.push(Coat { index, item, pipelines, vertices, bindings: None });
    }
}

/// Which of a helper's two textures holds its picture is known only once it is rendered.
fn bind(
    view: ViewQuery<(&ExtractedView, &ViewUniformOffset)>,
    (targets, fallback): (Query<&ViewTarget>, Res<FallbackImage>),
    (surfaces, materials): (Res<Surfaces>, Res<RenderMaterialInstances>),
    (painter, uniforms): (ResMut<Painter>, Res<ViewUniforms>),
    (device, cache): (Res<RenderDevice>, Res<PipelineCache>),
) {
    let (camera, (view, start)) = (view.entity(), view.into_inner());
    let Some(buffer) = uniforms.uniforms.buffer() else { return };
    let clip_from_world =
        BufferBinding { buffer, offset: start.offset.into(), size: Some(Mat4::min_size()) };
    let Painter { layout, sampler, coats, .. } = painter.into_inner();
    for coat in coats.iter_mut().filter(|it| surfaces.0[it.index].view.camera == camera) {
        let surface = &surfaces.0[coat.index];
        let target = surface.picture.and_then(|it| targets.get(it.0.camera).ok());
        let has_material = materials.instances.contains_key(&surface.mesh);
        let settings = settings_of(surface, view.viewport.as_vec4(), has_material);
        let settings = settings_buffer(&device, bytemuck::cast_slice(&settings));
        let entries = BindGroupEntries::sequential((
            clip_from_world.clone(),
            settings.as_entire_binding(),
            target.map_or(&fallback.d2.texture_view, ViewTarget::main_texture_view),
            &*sampler,
        ));
        coat.bindings =
            Some(device.create_bind_group(None, &cache.get_bind_group_layout(layout), &entries));
    }
}

/// The shader's `Surface`.
fn settings_of(surface: &Surface, viewport: Vec4, has_material: bool) -> [Vec4; 7] {
    let (tint, strength) =
        surface.picture.map_or((Vec3::ZERO, 0.0), |(_, it)| (it.tint, it.strength));
    let base =
        if has_material { Vec4::W * strength } else { (PLAIN * (1.0 - strength)).extend(1.0) };
    let [own, helper] =
        [surface.view, surface.picture.map_or(surface.view, |it| it.0)].map(|it| it.tile.as_rect());
    let scale = surface.view.flip * own.size() / viewport.zw() / helper.size();
    let middle = (own.center() - helper.min) / helper.size();
    let offset = middle - scale * (viewport.xy() + viewport.zw() / 2.0);
    let [x_axis, y_axis, z_axis, w_axis] = [0, 1, 2, 3].map(|it| surface.world_from_model.col(it));
    [x_axis, y_axis, z_axis, w_axis, (tint * strength).extend(0.0), base, (scale, offset).into()]
}

struct DrawCoats;

impl<P: PhaseItem> Draw<P> for DrawCoats {
    fn draw<'w>(
        &mut self,
        world: &'w World,
        pass: &mut TrackedRenderPass<'w>,
        view: Entity,
        item: &P,
    ) -> Result<(), DrawError> {
        let (cache, surfaces) = (world.resource::<PipelineCache>(), world.resource::<Surfaces>());
        let is_due = |coat: &&Coat| {
            coat.item == item.main_entity()
                && surfaces.0.get(coat.index).is_some_and(|it| it.view.camera == view)
        };
        for coat in world.resource::<Painter>().coats.iter().filter(is_due) {
            let Some(bindings) = &coat.bindings else { continue };
            for pipeline in coat.pipelines.iter().filter_map(|id| cache.get_render_pipeline(*id)) {
                pass.set_render_pipeline(pipeline);
                pass.set_bind_group(0, bindings, &[]);
                pass.set_vertex_buffer(0, coat.vertices.slice(..));
                pass.draw(0..(coat.vertices.size() / size_of::<Vec3>() as u64) as u32, 0..1);
            }
        }
        Ok(())
    }
}
