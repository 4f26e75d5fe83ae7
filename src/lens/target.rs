//! Bevy renders only pinhole pictures, at the size of their target. A camera with a lens is lent a
//! larger canvas up to the end of post-processing, and `bend` then draws that into its own target.
//! A second camera would do as well, but the game would find it.

use super::LensState;
use crate::render::*;
use crate::{
    camera::Draft,
    math::{DistortionMap, PinholeImage, ViewWindow},
};
use bevy::{
    camera::{MsaaWriteback, NormalizedRenderTarget, Viewport},
    ecs::entity::EntityHashMap,
    prelude::*,
    render::{
        Extract, Render, RenderSystems,
        camera::ExtractedCamera,
        renderer::RenderDevice,
        sync_world::RenderEntity,
        view::{ExtractedView, ViewTarget, ViewTargetAttachments, prepare_view_targets},
    },
};

/// Canvas pixels to the finest pixel of the result. Resampling at one to one would soften it.
const OVERSAMPLING: f64 = 1.25;

/// Along each side of a canvas, whatever more the GPU allows.
const MOST_PIXELS: u32 = 8192;

/// In all. With four samples, a canvas of this many takes 0.8 GB.
const MOST_AREA: f32 = 20e6;

/// By their entities in the render world.
#[derive(Resource, Default)]
pub(super) struct BentViews(pub(super) EntityHashMap<BentView>);

pub(super) struct BentView {
    pub(super) distortion_map: DistortionMap,
    /// What the canvas shows.
    pub(super) slopes: ViewWindow,
    wanted_size: Vec2,
    /// Whichever the camera does not have at the moment: the canvas's, or its own.
    pub(super) spare: Option<Frame>,
    pub(super) own_target: Option<ViewTarget>,
}

/// The parts of an extracted camera that say where it draws.
pub(super) struct Frame {
    target: Option<NormalizedRenderTarget>,
    target_size: Option<UVec2>,
    viewport: Option<Viewport>,
    viewport_size: Option<UVec2>,
    pub(super) clearing: (ClearColorConfig, MsaaWriteback),
    pub(super) area: UVec4,
}

impl Frame {
    pub(super) fn swap(&mut self, camera: &mut ExtractedCamera) {
        use core::mem::swap;
        swap(&mut self.target_size, &mut camera.physical_target_size);
        swap(&mut self.viewport, &mut camera.viewport);
        swap(&mut self.viewport_size, &mut camera.physical_viewport_size);
        swap(&mut self.clearing.0, &mut camera.clear_color);
        swap(&mut self.clearing.1, &mut camera.msaa_writeback);
    }
}

impl BentViews {
    pub(super) fn any(views: Res<Self>) -> bool {
        !views.0.is_empty()
    }
}

pub(super) fn plugin(app: &mut App) {
    in_renderer(app, |renderer| {
        let steps = (
            on_extracted_views(size_canvases),
            lend_canvases.in_set(RenderSystems::PrepareViews).after(prepare_view_targets),
            name_own_targets.after(RenderSystems::Prepare).before(RenderSystems::Render),
        );
        renderer
            .init_resource::<BentViews>()
            .add_systems(ExtractSchedule, extract)
            .add_systems(Render, steps.distributive_run_if(BentViews::any));
        super::distort::set_up(renderer);
    });
}

/// In pixels, if the GPU allows so many.
pub(crate) fn canvas_size(cover: PinholeImage) -> Vec2 {
    (cover.size * OVERSAMPLING).as_vec2()
}

fn extract(
    cameras: Extract<Query<(RenderEntity, &Draft, &LensState)>>,
    mut views: ResMut<BentViews>,
) {
    views.0.clear();
    views.0.extend(cameras.iter().filter_map(|(view, draft, last)| {
        let (distortion_map, cover) = draft.distortion_map.zip(last.cover)?;
        let wanted_size = canvas_size(cover);
        Some((
            view,
            BentView {
                distortion_map,
                slopes: cover.slopes,
                wanted_size,
                spare: None,
                own_target: None,
            },
        ))
    }));
}

/// The whole target is scaled, because bloom knows a viewport by its share of that.
fn size_canvases(
    mut cameras: Query<(&ExtractedCamera, &mut ExtractedView)>,
    mut views: ResMut<BentViews>,
    device: Res<RenderDevice>,
) {
    let most = device.limits().max_texture_dimension_2d.min(MOST_PIXELS) as f32;
    views.0.retain(|entity, bent| {
        let Ok((camera, mut view)) = cameras.get_mut(*entity) else { return false };
        let Some(target) = camera.physical_target_size.map(|it| it.as_vec2()) else { return false };
        let (corner, size) = (view.viewport.xy().as_vec2(), view.viewport.zw().as_vec2());
        let wanted = bent.wanted_size / size;
        let scale = wanted.min(most / target);
        let scale = scale * (MOST_AREA / (scale * target).element_product()).sqrt().min(1.0);
        if (wanted / scale).max_element() > OVERSAMPLING as f32 {
            bevy::log::warn_once!("A CalibratedLens needs a canvas of over 20 million pixels, or {most} a side, so its picture is softer than it could be; use a smaller target or a narrower window.");
        }
        let target_size = (target * scale).round().as_uvec2().max(UVec2::ONE);
        let physical_size = (size * scale).round().as_uvec2().clamp(UVec2::ONE, target_size);
        let physical_position = (corner * scale).as_uvec2().min(target_size - physical_size);
        let is_overlay = matches!(camera.clear_color, ClearColorConfig::None);
        bent.spare = Some(Frame {
            // Bevy shares textures among the cameras of a target, so this is a name of its own.
            target: Some(NormalizedRenderTarget::None { width: entity.index_u32(), height: 0 }),
            target_size: Some(target_size),
            viewport: camera.viewport.clone().map(|it| Viewport { physical_position, physical_size, ..it }),
            viewport_size: Some(physical_size),
            clearing: (if is_overlay { Color::NONE.into() } else { camera.clear_color }, MsaaWriteback::Off),
            area: core::mem::replace(&mut view.viewport, UVec4::from((physical_position, physical_size))),
        });
        true
    });
}

/// Only Bevy's own system can make a `ViewTarget`, so it runs once more, for the canvases alone.
fn lend_canvases(
    world: &mut World,
    cameras: &mut QueryState<(Entity, &mut ExtractedCamera, Option<&ViewTarget>)>,
) {
    let mut others = Vec::new();
    world.resource_scope(|world, mut views: Mut<BentViews>| {
        let mut names = Vec::new();
        for (entity, mut camera, target) in cameras.iter_mut(world) {
            match views.0.get_mut(&entity).filter(|_| target.is_some()) {
                Some(BentView { spare: Some(frame), own_target, .. }) => {
                    frame.swap(&mut camera);
                    core::mem::swap(&mut frame.target, &mut camera.target);
                    *own_target = target.cloned();
                    names.extend(frame.target.clone().zip(camera.target.clone()));
                }
                _ => others.push((entity, camera.physical_target_size.take(), target.cloned())),
            }
        }
        views.0.retain(|_, bent| bent.own_target.is_some());
        let mut outputs = world.resource_mut::<ViewTargetAttachments>();
        for (own, lent) in names {
            let output = outputs.get(&own).cloned();
            outputs.extend(output.map(|output| (lent, output)));
        }
    });
    if let Err(error) = world.run_system_cached(prepare_view_targets) {
        bevy::log::error_once!("A CalibratedLens has no canvas: {error}");
    }
    for (entity, size, target) in others {
        let mut camera = world.entity_mut(entity);
        camera
            .get_mut::<ExtractedCamera>()
            .into_iter()
            .for_each(|mut it| it.physical_target_size = size);
        target.into_iter().for_each(|target| _ = camera.insert(target));
    }
}

/// Bevy clears a window that no camera names.
fn name_own_targets(mut cameras: Query<&mut ExtractedCamera>, views: Res<BentViews>) {
    for (entity, bent) in &views.0 {
        if let Some((mut camera, own)) = cameras.get_mut(*entity).ok().zip(bent.spare.as_ref()) {
            camera.target.clone_from(&own.target);
        }
    }
}
