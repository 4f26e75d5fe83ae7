//! Bevy renders only pinhole images, at the size of their target. A camera with a lens is given an
//! intermediate render target up to the end of post-processing, and `distort` then draws that into
//! its own target. A second camera would do as well, but the game would find it.

use super::LensState;
use crate::{
    camera::Draft,
    math::{DistortionMap, PinholeImage, ViewWindow},
    render::*,
};
use bevy::{
    camera::{MsaaWriteback, NormalizedRenderTarget, RenderTargetInfo, Viewport},
    core_pipeline::oit::{OitFragmentNode, OrderIndependentTransparencySettings as OitSettings},
    post_process::{bloom::Bloom, dof::DepthOfField},
    prelude::*,
    render::{
        Render, RenderSystems,
        camera::ExtractedCamera,
        extract_component::ExtractComponent,
        renderer::RenderDevice,
        view::{ExtractedView, ViewTarget, ViewTargetAttachments, prepare_view_targets},
    },
};

/// Intermediate pixels to the finest pixel of the result. Resampling at one to one would soften it.
const OVERSAMPLING: f64 = 1.25;

/// Along each side of an intermediate target, whatever more the GPU allows.
const MAX_SIDE: u32 = 8192;

/// With four samples, an intermediate target of this many pixels takes 0.8 GB.
const MAX_AREA: f32 = 20e6;

pub(super) struct DistortedView {
    pub(super) distortion_map: DistortionMap,
    /// What the intermediate target shows.
    pub(super) slopes: ViewWindow,
    /// Of the intermediate target, in pixels.
    size: Vec2,
    /// Whichever the camera does not have at the moment: the intermediate one, or its own.
    pub(super) spare: Option<Destination>,
    pub(super) own_target: Option<ViewTarget>,
}

impl ViewKind for DistortedView {
    type Data = &'static LensState;

    fn of(draft: &Draft, state: &LensState) -> Option<Self> {
        let (distortion_map, pinhole) = draft.distortion_map.zip(state.cover)?;
        let (slopes, size) = (pinhole.slopes, canvas_size(pinhole));
        Some(Self { distortion_map, slopes, size, spare: None, own_target: None })
    }
}

/// The parts of an extracted camera that say where it draws.
pub(super) struct Destination {
    target: Option<NormalizedRenderTarget>,
    target_size: Option<UVec2>,
    viewport: Option<Viewport>,
    viewport_size: Option<UVec2>,
    pub(super) clear_color: ClearColorConfig,
    msaa_writeback: MsaaWriteback,
    pub(super) area: UVec4,
}

impl Destination {
    pub(super) fn swap(&mut self, camera: &mut ExtractedCamera) {
        use core::mem::swap;
        swap(&mut self.target_size, &mut camera.physical_target_size);
        swap(&mut self.viewport, &mut camera.viewport);
        swap(&mut self.viewport_size, &mut camera.physical_viewport_size);
        swap(&mut self.clear_color, &mut camera.clear_color);
        swap(&mut self.msaa_writeback, &mut camera.msaa_writeback);
    }
}

pub(super) fn plugin(app: &mut App) {
    let has_blur = any_match_filter::<(With<LensState>, With<DepthOfField>)>;
    app.add_override(Reader::Extraction, keep_blur_size.run_if(has_blur));
    in_renderer(app, |renderer| {
        let steps = (
            on_extracted_views((fit_to_device, describe_targets).chain()),
            swap_in_targets.in_set(RenderSystems::PrepareViews).after(prepare_view_targets),
            name_own_targets.after(RenderSystems::Prepare).before(RenderSystems::Render),
        );
        Views::<DistortedView>::set_up(renderer);
        renderer.add_systems(Render, steps.distributive_run_if(Views::<DistortedView>::any));
        super::distort::set_up(renderer);
    });
}

/// The size of the intermediate target in pixels, if the GPU allows so many.
pub(crate) fn canvas_size(pinhole: PinholeImage) -> Vec2 {
    (pinhole.size * OVERSAMPLING).as_vec2()
}

/// Bevy measures blur by the height of the target, and the intermediate one holds only the viewport.
fn keep_blur_size(
    mut cameras: Query<(Entity, &Draft, &Camera, &mut DepthOfField)>,
    mut overrides: ResMut<Overrides>,
) {
    for (entity, draft, camera, mut effect) in &mut cameras {
        if let Some(target) =
            camera.physical_target_size().filter(|_| draft.distortion_map.is_some())
        {
            let share = draft.grid.size().y as f32 / target.y.max(1) as f32;
            overrides.edit(entity, &mut effect).aperture_f_stops *= share;
        }
    }
}

fn fit_to_device(
    transparent: Query<(Entity, &ExtractedCamera, &OitSettings)>,
    mut views: ResMut<Views<DistortedView>>,
    device: Res<RenderDevice>,
) {
    let limits = device.limits();
    let max_side = Vec2::splat(limits.max_texture_dimension_2d.min(MAX_SIDE) as f32);

    // Order-independent transparency has one buffer, as wide and as high as any of its cameras.
    let (mut needed, mut wanted, mut fragments) = (Vec2::ZERO, Vec2::ONE, 1.0_f32);
    for (entity, camera, settings) in &transparent {
        match views.get(&entity) {
            Some(view) => wanted = wanted.max(view.size.min(max_side)),
            None => needed = needed.max(camera.physical_target_size.unwrap_or_default().as_vec2()),
        }
        fragments = fragments.max(settings.fragments_per_pixel_average);
    }
    let bytes = limits.max_storage_buffer_binding_size.min(limits.max_buffer_size) as f32;
    let buffer_area = 0.999 * bytes / (fragments * size_of::<OitFragmentNode>() as f32);
    let buffer_size = within_area(wanted.max(needed), buffer_area).max(needed);
    let buffer_size = buffer_size.min(buffer_area / buffer_size.yx()).max(needed).floor();

    for (entity, view) in views.iter_mut() {
        // Without storage buffers, Bevy leaves that kind of transparency off.
        let is_buffered = transparent.contains(*entity) && bytes > 0.0;
        let max_size = if is_buffered { max_side.min(buffer_size) } else { max_side };
        let size = within_area(view.size.min(max_size), MAX_AREA).round().max(Vec2::ONE);
        if (view.size / size).max_element() > OVERSAMPLING as f32 {
            bevy::log::warn_once!(
                "A CalibratedLens needs an intermediate render target of {} pixels, but is limited \
                 to {size}, so its image is softer than it could be. Use a smaller viewport, a \
                 narrower field of view, or fewer fragments for order-independent transparency.",
                view.size.round()
            );
        }
        view.size = size;
    }
}

fn within_area(size: Vec2, area: f32) -> Vec2 {
    size * (area / size.element_product()).sqrt().min(1.0)
}

fn describe_targets(
    mut cameras: Query<(&ExtractedCamera, &mut ExtractedView, Option<&Bloom>)>,
    mut views: ResMut<Views<DistortedView>>,
    mut commands: Commands,
) {
    views.retain(|&entity, distorted| {
        let Ok((camera, mut view, bloom)) = cameras.get_mut(entity) else { return false };
        if let Some(bloom) = bloom.filter(|_| camera.viewport.is_some()) {
            // Bloom was extracted for a part of a target, and now covers a whole one.
            let mut filling = Camera::default();
            filling.computed.target_info =
                Some(RenderTargetInfo { physical_size: view.viewport.zw(), scale_factor: 1.0 });
            if let Some(extracted) = Bloom::extract_component((bloom, &filling)) {
                commands.entity(entity).try_insert(extracted);
            }
        }
        let size = distorted.size.as_uvec2();
        let whole = |own| Viewport { physical_position: UVec2::ZERO, physical_size: size, ..own };
        let is_overlay = matches!(camera.clear_color, ClearColorConfig::None);
        distorted.spare = Some(Destination {
            target: Some(unshared_target(entity)),
            target_size: Some(size),
            viewport: camera.viewport.clone().map(whole),
            viewport_size: Some(size),
            clear_color: if is_overlay { Color::NONE.into() } else { camera.clear_color },
            msaa_writeback: MsaaWriteback::Off,
            area: core::mem::replace(&mut view.viewport, UVec4::from((UVec2::ZERO, size))),
        });
        true
    });
}

/// Only Bevy's own system can make a `ViewTarget`, so it runs once more, for these cameras alone.
fn swap_in_targets(
    world: &mut World,
    cameras: &mut QueryState<(Entity, &mut ExtractedCamera, Option<&ViewTarget>)>,
) {
    let mut others = Vec::new();
    world.resource_scope(|world, mut views: Mut<Views<DistortedView>>| {
        let mut names = Vec::new();
        for (entity, mut camera, target) in cameras.iter_mut(world) {
            match views.get_mut(&entity).filter(|_| target.is_some()) {
                Some(DistortedView { spare: Some(spare), own_target, .. }) => {
                    spare.swap(&mut camera);
                    core::mem::swap(&mut spare.target, &mut camera.target);
                    *own_target = target.cloned();
                    names.extend(spare.target.clone().zip(camera.target.clone()));
                }
                _ => others.push((entity, camera.physical_target_size.take(), target.cloned())),
            }
        }
        views.retain(|_, distorted| distorted.own_target.is_some());
        let mut outputs = world.resource_mut::<ViewTargetAttachments>();
        for (own, intermediate) in names {
            let output = outputs.get(&own).cloned();
            outputs.extend(output.map(|output| (intermediate, output)));
        }
    });
    if let Err(error) = world.run_system_cached(prepare_view_targets) {
        bevy::log::error_once!("A CalibratedLens has no intermediate render target: {error}");
    }
    for (entity, size, target) in others {
        let mut entity = world.entity_mut(entity);
        if let Some(mut camera) = entity.get_mut::<ExtractedCamera>() {
            camera.physical_target_size = size;
        }
        if let Some(target) = target {
            entity.insert(target);
        }
    }
}

/// Bevy clears a window that no camera names.
fn name_own_targets(mut cameras: Query<&mut ExtractedCamera>, views: Res<Views<DistortedView>>) {
    for (entity, distorted) in views.iter() {
        if let Some((mut camera, own)) = cameras.get_mut(*entity).ok().zip(distorted.spare.as_ref())
        {
            camera.target.clone_from(&own.target);
        }
    }
}
