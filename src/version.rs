//! All that differs between Bevy 0.19 and 0.20. The build script sets the switch.
#![allow(dead_code, unused_imports, reason = "each feature uses a part")]

use bevy::prelude::*;
use core::any::TypeId;

#[cfg(feature = "inspector")]
pub(crate) use egui_side::*;
#[cfg(feature = "effects")]
pub(crate) use render_side::*;

cfg_select! {
    bevy_0_20 => {
        pub(crate) type OnAdd<'w, 't, B> = On<'w, 't, Add<B>>;
        pub(crate) type OnInsert<'w, 't, B> = On<'w, 't, Insert<B>>;
        pub(crate) type OnRemove<'w, 't, B> = On<'w, 't, Remove<B>>;
    }
    _ => {
        pub(crate) type OnAdd<'w, 't, B> = On<'w, 't, Add, B>;
        pub(crate) type OnInsert<'w, 't, B> = On<'w, 't, Insert, B>;
        pub(crate) type OnRemove<'w, 't, B> = On<'w, 't, Remove, B>;
    }
}

pub(crate) const HAS_PARALLEL_VOLUMETRIC_FOG: bool = cfg!(bevy_0_20);

/// Whether a target's first camera with `Hdr`, and its first without, each replace what is there.
pub(crate) const STACKS_CAMERAS_BY_HDR: bool = !cfg!(bevy_0_20);

/// Other crates' controllers are found by name in the type registry, so that we depend on neither.
pub(crate) const PAN_ORBIT_CAMERA: &str = "bevy_panorbit_camera::PanOrbitCamera";
pub(crate) const EDITOR_CAM: &str = "bevy_editor_cam::controller::component::EditorCam";

/// Bevy's own orbit controller, which refuses a custom projection.
pub(crate) const OWN_CONTROLLER: Option<TypeId> = cfg_select! {
    all(bevy_0_20, feature = "effects") => {
        Some(TypeId::of::<bevy_camera_controller::pan_orbit_camera::prelude::PanOrbitCamera>())
    }
    _ => { None }
};

/// Tells [`OWN_CONTROLLER`] how far before the camera its anchor is.
#[allow(unused_variables, reason = "only one engine has it")]
pub(crate) fn anchor_own_controller(camera: &mut EntityWorldMut, distance: f64) {
    #[cfg(all(bevy_0_20, feature = "effects"))]
    if let Some(mut controller) =
        camera.get_mut::<bevy_camera_controller::pan_orbit_camera::prelude::PanOrbitCamera>()
    {
        controller.last_anchor_depth = -distance;
    }
}

#[cfg(feature = "effects")]
mod render_side {
    use bevy::{
        core_pipeline::prepass::PreviousViewData, prelude::*, render::view::RetainedViewEntity,
    };

    /// The matrices that lead from the world to last frame's clip space.
    pub(crate) fn clips_from_world(view: &mut PreviousViewData) -> impl Iterator<Item = &mut Mat4> {
        #[cfg(bevy_0_20)]
        let all = [&mut view.clip_from_world, &mut view.unjittered_clip_from_world];
        #[cfg(not(bevy_0_20))]
        let all = [&mut view.clip_from_world];
        all.into_iter()
    }

    /// With a `RenderPlugin` but no GPU, Bevy leaves out what a camera needs to be despawned.
    pub(crate) fn let_cameras_despawn(app: &mut App) {
        #[cfg(bevy_0_20)]
        type Sync = bevy::extract::sync_world::SyncWorldPlugin<bevy::render::RenderApp>;
        #[cfg(not(bevy_0_20))]
        type Sync = bevy::render::sync_world::SyncWorldPlugin;
        if app.is_plugin_added::<bevy::render::RenderPlugin>() && !app.is_plugin_added::<Sync>() {
            <Sync as Default>::default().build(app);
        }
    }

    /// The camera of a sun's shadow view, in the main world.
    pub(crate) fn auxiliary_entity(view: RetainedViewEntity) -> Option<Entity> {
        cfg_select! {
            bevy_0_20 => { view.auxiliary_entity.map(|entity| *entity) }
            _ => { Some(*view.auxiliary_entity).filter(|entity| *entity != Entity::PLACEHOLDER) }
        }
    }
}

#[cfg(feature = "inspector")]
mod egui_side {
    use bevy::{
        ecs::system::SystemParam,
        prelude::*,
        render::{sync_world::MainEntity, view::ExtractedWindow},
    };
    use bevy_egui::egui::{self, epaint::ImageDelta};
    use std::path::{Path, PathBuf};

    cfg_select! {
        bevy_0_20 => {
            #[derive(SystemParam)]
            pub(crate) struct RenderWindows<'w, 's>(
                Query<'w, 's, (&'static MainEntity, &'static mut ExtractedWindow)>,
            );

            impl RenderWindows<'_, '_> {
                pub(crate) fn get(&mut self, window: Entity) -> Option<&mut ExtractedWindow> {
                    self.0.iter_mut().find(|(entity, _)| ***entity == window).map(|(_, found)| found.into_inner())
                }
            }

            pub(crate) use bevy_egui::input::{
                write_pointer_moved_and_button_messages_system as write_cursor_moves,
                write_pointer_moved_and_button_messages_system as write_mouse_buttons,
            };

            pub(crate) fn texture_updates(changes: &egui::TexturesDelta) -> impl Iterator<Item = (egui::TextureId, &ImageDelta)> {
                changes.set.iter().flat_map(|(id, updates)| updates.iter().map(|update| (*id, update)))
            }

            pub(crate) fn set_modifiers(input: &mut egui::RawInput, context: &egui::Context, modifiers: egui::Modifiers) {
                if context.input(|state| state.modifiers) != modifiers {
                    input.events.push(egui::Event::ModifiersChanged(modifiers));
                }
            }

            #[derive(Debug)]
            struct Dropped(PathBuf);

            impl egui::DroppedFile for Dropped {
                fn path(&self) -> &Path {
                    &self.0
                }

                #[cfg(not(target_arch = "wasm32"))]
                fn bytes(&self) -> Result<Vec<u8>, String> {
                    std::fs::read(&self.0).map_err(|error| error.to_string())
                }

                #[cfg(target_arch = "wasm32")]
                fn bytes_async(&self) -> core::pin::Pin<Box<dyn Future<Output = Result<Vec<u8>, String>> + '_>> {
                    Box::pin(async { Err("a page cannot read a path".into()) })
                }
            }

            pub(crate) fn drop_file(input: &mut egui::RawInput, path: PathBuf) {
                input.dropped_files.push(std::sync::Arc::new(Dropped(path)));
            }
        }
        _ => {
            #[derive(SystemParam)]
            pub(crate) struct RenderWindows<'w>(ResMut<'w, bevy::render::view::ExtractedWindows>);

            impl RenderWindows<'_> {
                pub(crate) fn get(&mut self, window: Entity) -> Option<&mut ExtractedWindow> {
                    self.0.get_mut(&window)
                }
            }

            pub(crate) use bevy_egui::input::{
                write_pointer_button_messages_system as write_mouse_buttons,
                write_window_pointer_moved_messages_system as write_cursor_moves,
            };

            pub(crate) fn texture_updates(changes: &egui::TexturesDelta) -> impl Iterator<Item = (egui::TextureId, &ImageDelta)> {
                changes.set.iter().map(|(id, update)| (*id, update))
            }

            pub(crate) fn set_modifiers(input: &mut egui::RawInput, _: &egui::Context, modifiers: egui::Modifiers) {
                input.modifiers = modifiers;
            }

            pub(crate) fn drop_file(input: &mut egui::RawInput, path: PathBuf) {
                input.dropped_files.push(egui::DroppedFile { path: Some(path), ..default() });
            }
        }
    }
}
