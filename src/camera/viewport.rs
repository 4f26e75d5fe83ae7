//! A camera's size, with or without Bevy's renderer.

use crate::math::{PixelGrid, ViewingError};
use bevy::{
    camera::{CameraUpdateSystems, RenderTarget, RenderTargetInfo},
    ecs::{schedule::SystemSet as _, system::SystemParam},
    prelude::*,
    window::{PrimaryWindow, WindowRef},
};

#[derive(SystemParam)]
pub(crate) struct TargetSizes<'w, 's> {
    windows: Query<'w, 's, &'static Window>,
    primary_window: Query<'w, 's, &'static Window, With<PrimaryWindow>>,
    schedules: Res<'w, Schedules>,
    is_headless: Local<'s, Option<bool>>,
}

impl TargetSizes<'_, '_> {
    /// Bevy's system that sizes cameras lives in the renderer, which this crate cannot name. It
    /// runs at startup too, and that schedule is free to be looked into.
    pub(crate) fn is_headless(&mut self) -> bool {
        *self.is_headless.get_or_insert_with(|| {
            let startup = self.schedules.get(PostStartup).map(Schedule::graph);
            let sizers =
                startup.and_then(|graph| graph.systems_in_set(CameraUpdateSystems.intern()).ok());
            sizers.is_none_or(|systems| systems.is_empty())
        })
    }

    /// Tells the camera its target's size where Bevy does not: with no renderer, and when the size
    /// in a `RenderTarget::None` changes.
    pub(crate) fn update(
        &self,
        camera: &mut Mut<Camera>,
        target: &RenderTarget,
        is_headless: bool,
    ) {
        let found = match target {
            RenderTarget::None { size } => Some((*size, 1.0)),
            _ if !is_headless => None,
            RenderTarget::Window(WindowRef::Primary) => {
                self.primary_window.single().ok().map(size_of)
            }
            RenderTarget::Window(WindowRef::Entity(window)) => {
                self.windows.get(*window).ok().map(size_of)
            }
            _ => None,
        };
        let around_viewport = || {
            let viewport = camera.viewport.as_ref().filter(|_| is_headless)?;
            Some((viewport.physical_position.saturating_add(viewport.physical_size), 1.0))
        };
        if let Some((physical_size, scale_factor)) = found.or_else(around_viewport)
            && (camera.physical_target_size(), camera.target_scaling_factor().map(f32::to_bits))
                != (Some(physical_size), Some(f32::to_bits(scale_factor)))
        {
            camera.computed.target_info = Some(RenderTargetInfo { physical_size, scale_factor });
        }
    }
}

fn size_of(window: &Window) -> (UVec2, f32) {
    (window.physical_size(), window.scale_factor())
}

/// The camera's viewport, or `None` while its size is unknown or its window is minimised.
pub(super) fn grid_of(
    camera: &Camera,
    target: &RenderTarget,
) -> Result<Option<PixelGrid>, ViewingError> {
    if matches!(target, RenderTarget::Window(_))
        && camera.physical_target_size().is_some_and(|size| size.min_element() == 0)
    {
        return Ok(None);
    }
    let position =
        camera.viewport.as_ref().map_or(UVec2::ZERO, |viewport| viewport.physical_position);
    let scale_factor = camera.target_scaling_factor().unwrap_or(1.0).into();
    camera
        .physical_viewport_size()
        .map(|size| PixelGrid::new(size)?.placed(position, scale_factor))
        .transpose()
}
