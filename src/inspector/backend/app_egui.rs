//! bevy_egui's primary context, for an app that draws in `EguiPrimaryContextPass` and leaves the
//! set-up to us. It fills the window like the panel, from an entity that is no camera.

use super::layer::{Layer, Layers, Textures};
use crate::camera::{OrderSets, ViewingSystems};
use crate::inspector::window::{PanelWindow, describe_window};
use crate::version::{OnAdd, drop_file, set_modifiers};
use bevy::{
    camera::RenderTarget,
    ecs::{entity_disabling::Disabled, message::MessageCursor},
    picking::{
        PickingSystems,
        backend::{HitData, PointerHits},
        pointer::{PointerId, PointerLocation},
    },
    prelude::*,
    render::{RenderApp, renderer::RenderDevice},
};
use bevy_egui::{
    EguiContext, EguiGlobalSettings, EguiInput, EguiInputSet, EguiManagedTexture,
    EguiManagedTextures, EguiOutput, EguiPlugin, EguiPostUpdateSet, EguiPreUpdateSet,
    EguiRenderOutput, EguiStartupSet, PrimaryEguiContext,
    egui::{self, epaint::Primitive},
    input::{
        EguiFileDragAndDropMessage, EguiInputEvent, ModifierKeysState, WindowToEguiContextMap,
    },
};

/// The entity that holds the primary context until the app makes one of its own.
///
/// Reading an `EguiContext` takes mutable access, so this holds a second handle to the same context.
#[derive(Component)]
#[require(HostTextures)]
pub(super) struct Host(egui::Context);

/// Our copies of the host's textures. egui-wgpu cannot use the `Image`s that bevy_egui makes of them.
#[derive(Component, Default)]
pub(super) struct HostTextures {
    kept: Textures,
    for_this_pass: Textures,
}

#[derive(Resource, Default)]
struct Hosting {
    /// If the app added `EguiPlugin`, bevy_egui makes the first context, and we only replace it once
    /// it is gone.
    is_our_plugin: bool,
    is_plugin_unfinished: bool,
    has_had_context: bool,
    /// The app's `auto_create_primary_context`, while bevy_egui is made to see `false`.
    wants_context: bool,
}

pub(super) fn plugin(app: &mut App) {
    let has_egui = resource_exists::<EguiManagedTextures>;
    app.init_resource::<Hosting>()
        .add_observer(despawn_replaced_host)
        .add_systems(
            PreStartup,
            (
                suspend_auto_creation.before(EguiStartupSet::InitContexts),
                provide_host.after(EguiStartupSet::InitContexts),
            )
                .chain()
                .run_if(has_egui),
        )
        .add_systems(
            PreUpdate,
            (
                suspend_auto_creation.before(EguiPreUpdateSet::InitContexts),
                provide_host
                    .after(EguiPreUpdateSet::InitContexts)
                    .before(EguiPreUpdateSet::ProcessInput),
                feed_host
                    .in_set(EguiPreUpdateSet::ProcessInput)
                    .after(EguiInputSet::ReadBevyMessages)
                    .before(EguiInputSet::WriteEguiEvents),
            )
                .chain()
                .run_if(has_egui),
        )
        .add_systems(PreUpdate, block_picking.in_set(PickingSystems::Backend))
        .add_systems(
            PostUpdate,
            copy_host_textures
                .after(EguiPostUpdateSet::ProcessOutput)
                .before(EguiPostUpdateSet::PostProcessOutput),
        );
}

/// Bindless textures log a warning on each GPU that lacks them.
#[allow(clippy::needless_update, reason = "which other fields it has depends on its features")]
fn egui_plugin() -> EguiPlugin {
    EguiPlugin { bindless_mode_array_size: None, ..default() }
}

/// Waits until every plugin is in, because the app may add `EguiPlugin` later, or another version's.
pub(in crate::inspector) fn add_egui_if_missing(app: &mut App) {
    if !app.is_plugin_added::<EguiPlugin>() {
        app.add_plugins(egui_plugin());
        app.insert_resource(Hosting {
            is_our_plugin: true,
            is_plugin_unfinished: true,
            ..default()
        });
        finish_egui(app);
    }
    // An edit in the app's own egui then shows in its frame, unless the app wants the pass later.
    app.prefer_order(EguiPostUpdateSet::EndPass, ViewingSystems::Pose);
}

/// Bevy does not finish a plugin that was added this late. It has to wait for the GPU.
pub(in crate::inspector) fn finish_egui(app: &mut App) {
    let has_gpu = app
        .get_sub_app(RenderApp)
        .is_some_and(|render_app| render_app.world().contains_resource::<RenderDevice>());
    if let Some(mut hosting) = app.world_mut().get_resource_mut::<Hosting>()
        && has_gpu
        && core::mem::take(&mut hosting.is_plugin_unfinished)
    {
        egui_plugin().finish(app);
    }
}

/// bevy_egui would pick the first camera that it sees, and two if they are spawned in `OnEnter`.
fn suspend_auto_creation(mut hosting: ResMut<Hosting>, mut settings: ResMut<EguiGlobalSettings>) {
    hosting.wants_context = settings.auto_create_primary_context;
    settings.bypass_change_detection().auto_create_primary_context &= !hosting.is_our_plugin;
}

fn provide_host(
    mut hosting: ResMut<Hosting>,
    mut settings: ResMut<EguiGlobalSettings>,
    contexts: Query<(), (With<PrimaryEguiContext>, Allow<Disabled>)>,
    cameras: Query<(), With<Camera>>,
    mut commands: Commands,
) {
    settings.bypass_change_detection().auto_create_primary_context = hosting.wants_context;
    hosting.has_had_context |= !contexts.is_empty();
    let may_create = hosting.is_our_plugin || hosting.has_had_context;
    if hosting.wants_context && may_create && contexts.is_empty() && !cameras.is_empty() {
        let mut context = EguiContext::default();
        commands.spawn((Host(context.get_mut().clone()), context, PrimaryEguiContext));
    }
}

/// Two primary contexts make bevy_egui panic.
fn despawn_replaced_host(
    added: OnAdd<PrimaryEguiContext>,
    hosts: Query<Entity, With<Host>>,
    mut commands: Commands,
) {
    for host in hosts.iter().filter(|host| *host != added.entity) {
        commands.entity(host).try_despawn();
    }
}

/// The part of bevy_egui's input handling that asks for a `Camera`.
fn feed_host(
    host: Single<(Entity, &Host, &mut EguiInput)>,
    (window, windows): (Res<PanelWindow>, Query<&Window>),
    (modifiers, time): (Res<ModifierKeysState>, Res<Time<Real>>),
    mut map: ResMut<WindowToEguiContextMap>,
    mut events: (ResMut<Messages<EguiInputEvent>>, Local<MessageCursor<EguiInputEvent>>),
    mut files: (
        ResMut<Messages<EguiFileDragAndDropMessage>>,
        Local<MessageCursor<EguiFileDragAndDropMessage>>,
    ),
) {
    let (host, Host(context), mut input) = host.into_inner();
    if map.context_to_window.get(&host) != window.0.as_ref() {
        map.window_to_contexts.values_mut().for_each(|contexts| _ = contexts.remove(&host));
        map.context_to_window.remove(&host);
        if let Some(window) = window.0 {
            map.window_to_contexts.entry(window).or_default().insert(host);
            map.context_to_window.insert(host, window);
        }
    }
    if let Some(window) = window.0.and_then(|window| windows.get(window).ok()) {
        describe_window(&mut input, context, window, 1.0, &time);
    }
    set_modifiers(&mut input, context, modifiers.to_egui_modifiers());
    let events = take_unread(&mut events.0, &mut events.1, |message| message.context == host);
    input.events.extend(events.into_iter().map(|message| message.event));
    for file in take_unread(&mut files.0, &mut files.1, |message| message.context == host) {
        match file.message {
            FileDragAndDrop::HoveredFile { path_buf, .. } => {
                input.hovered_files.push(egui::HoveredFile { path: Some(path_buf), ..default() });
            }
            FileDragAndDrop::DroppedFile { path_buf, .. } => {
                input.hovered_files.clear();
                drop_file(&mut input, path_buf);
            }
            FileDragAndDrop::HoveredFileCanceled { .. } => input.hovered_files.clear(),
        }
    }
}

/// Takes the host's unread messages out of a queue, because bevy_egui logs an error for each one
/// that it finds. It has already read the older messages.
fn take_unread<M: Message>(
    messages: &mut Messages<M>,
    cursor: &mut MessageCursor<M>,
    is_wanted: impl Fn(&M) -> bool,
) -> Vec<M> {
    let read = messages.len() - cursor.len(messages);
    let (wanted, others): (Vec<_>, Vec<_>) = messages.drain().skip(read).partition(is_wanted);
    messages.write_batch(others);
    cursor.clear(messages);
    wanted
}

/// Blocks picking under the host's windows, as bevy_egui does for a context on a camera.
fn block_picking(
    host: Single<(Entity, &Host)>,
    pointers: Query<(&PointerId, &PointerLocation)>,
    hits: Option<ResMut<Messages<PointerHits>>>,
) {
    let (host, Host(context)) = *host;
    let Some(mut hits) = hits else { return };
    for (pointer, location) in &pointers {
        let point = location.location().map(|location| location.position / context.zoom_factor());
        let layer = point.and_then(|point| context.layer_id_at(point.to_array().into()));
        if layer.is_some_and(|layer| layer.order != egui::Order::Background) {
            let hit = HitData::new(host, 0.0, None, None);
            hits.write(PointerHits::new(*pointer, vec![(host, hit)], f32::MAX));
        }
    }
}

fn copy_host_textures(host: Single<(&EguiRenderOutput, &mut HostTextures)>) {
    let (output, mut textures) = host.into_inner();
    textures.for_this_pass = textures.kept.update(&output.textures_delta);
}

/// Hands the host's output to our painter, or else to bevy_egui's.
pub(super) fn queue_host_layer(
    host: Single<(Entity, &EguiOutput, &mut EguiRenderOutput, &mut HostTextures), With<Host>>,
    cameras: Query<(Entity, &Camera, &RenderTarget)>,
    mut textures: If<ResMut<EguiManagedTextures>>,
    mut layers: ResMut<Layers>,
    mut commands: Commands,
) {
    let (host, output, mut shapes, mut own_textures) = host.into_inner();
    let paint_jobs = core::mem::take(&mut shapes.paint_jobs);
    let uses_managed_texture = |job: &egui::ClippedPrimitive| match &job.primitive {
        Primitive::Mesh(mesh) => matches!(mesh.texture_id, egui::TextureId::Managed(_)),
        Primitive::Callback(_) => false,
    };
    if paint_jobs.iter().all(uses_managed_texture) {
        layers.app = (!paint_jobs.is_empty()).then(|| Layer {
            primitives: paint_jobs,
            pixels_per_point: output.pixels_per_point,
            textures: core::mem::take(&mut own_textures.for_this_pass),
        });
        return;
    }

    // Only bevy_egui's renderer runs its callbacks and uses an image's own sampler. It needs a camera.
    let on_window = cameras.iter().filter(|(_, camera, target)| {
        camera.is_active && matches!(target, RenderTarget::Window(_))
    });
    let uppermost =
        on_window.max_by_key(|(_, camera, _)| (camera.viewport.is_none(), camera.order));
    if let Some((camera, ..)) = uppermost {
        let hosts = textures.iter().filter(|((owner, _), _)| *owner == host);
        let shared: Vec<_> =
            hosts.map(|((_, id), texture)| (*id, texture.handle.clone())).collect();
        for (id, handle) in shared {
            textures.insert((camera, id), EguiManagedTexture { handle, color_image: default() });
        }
        let shapes = EguiRenderOutput { paint_jobs, ..default() };
        commands.entity(camera).try_insert((output.clone(), shapes));
    }
}
