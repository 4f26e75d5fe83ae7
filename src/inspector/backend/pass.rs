//! One pass of the panel's egui context. Input goes in, and shapes, the cursor's icon, the input
//! method's position and copied text come out.

use super::{
    layer::{Layer, Layers, Textures},
    schedules::PanelSchedule,
};
use crate::{
    drawn::Subscription,
    inspector::{
        feed::feed_panel,
        input::{Router, Translator, override_cursor_icon, override_ime},
        redraw::SceneWatch,
        settings::ViewingInspector,
        traced_point::sync_traced_point,
        window::{PanelWindow, describe_window},
    },
    version::set_modifiers,
};
use bevy::{
    prelude::*,
    window::{CursorOptions, RequestRedraw, SystemCursorIcon},
};
use bevy_egui::{
    EguiPrimaryContextPass, egui,
    helpers::{egui_pos2_into_vec2, egui_to_winit_cursor_icon},
};

/// The panel's egui context. Use it to set the panel's zoom and fonts, or to read the panel in a
/// test. It is separate from the app's primary context, so they share no style, focus or input.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::inspector::InspectorContext;
/// fn enlarge_for_a_lecture_hall(context: Res<InspectorContext>) {
///     context.set_zoom_factor(1.5);
/// }
/// ```
#[derive(Resource, Debug, Default, Deref)]
pub struct InspectorContext(egui::Context);

/// The panel's system set in `EguiPrimaryContextPass`.
///
/// Systems after it find [`ViewingInspector::covered_area`] up to date. While a run condition on
/// this set is false, the panel is hidden.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct InspectorSystems;

#[derive(Default)]
struct PassState {
    translator: Translator,
    textures: Textures,
    /// Held only while the panel asks why something is unseen.
    scene_snapshot: Option<Subscription>,
}

/// What the panel asks of its window.
struct WindowRequests {
    cursor_icon: SystemCursorIcon,
    /// Where the input method should show its candidates, in logical pixels.
    ime_position: Option<Vec2>,
}

pub(super) fn plugin(app: &mut App) {
    // The second system is skipped, and the mark stays, if a run condition on the set is false.
    let mark = |is_suppressed| {
        move |mut watch: ResMut<SceneWatch>| watch.is_panel_suppressed = is_suppressed
    };
    let sync_traced_point = sync_traced_point.run_if(resource_changed::<ViewingInspector>);
    app.add_systems(
        EguiPrimaryContextPass,
        (mark(true), mark(false).in_set(InspectorSystems)).chain(),
    )
    .add_systems(PanelSchedule::Draw, (draw, sync_traced_point).chain());
}

fn draw(world: &mut World, mut state: Local<PassState>) {
    let is_suppressed =
        core::mem::take(&mut world.resource_mut::<SceneWatch>().is_panel_suppressed);
    let inspector = world.resource::<ViewingInspector>();
    let window = world.resource::<PanelWindow>().0.filter(|window| {
        inspector.visible && !is_suppressed && world.get::<Window>(*window).is_some()
    });
    let needs_snapshot = window.is_some() && inspector.asks_why();
    state.scene_snapshot = needs_snapshot
        .then(|| state.scene_snapshot.take().unwrap_or_else(|| FromWorld::from_world(world)));

    let requests = window.and_then(|window| Some((window, run_pass(world, window, &mut state)?)));
    world.resource_mut::<SceneWatch>().was_panel_drawn = requests.is_some();
    let mut inspector = world.resource_mut::<ViewingInspector>();
    if window.is_none() {
        inspector.bypass_change_detection().capture.area = None;
    }
    let icon = requests.as_ref().map(|(window, requests)| (*window, requests.cursor_icon));
    let icon = icon.filter(|_| inspector.has_pointer());
    override_cursor_icon(world, icon);
    override_ime(
        world,
        requests.and_then(|(window, requests)| Some((window, requests.ime_position?))),
    );
}

/// Returns `None` while the window is minimized. Laying the panel out in no room would lose its
/// scroll positions.
fn run_pass(world: &mut World, entity: Entity, state: &mut PassState) -> Option<WindowRequests> {
    let window =
        world.get::<Window>(entity).filter(|window| window.physical_size().min_element() > 0)?;
    let context = world.resource::<InspectorContext>().0.clone();
    let placement = &world.resource::<ViewingInspector>().placement;
    let scale = placement.scale(window.width() / context.zoom_factor());
    let logical_per_point = scale * context.zoom_factor();
    let is_cursor_hidden = world.get::<CursorOptions>(entity).is_some_and(|cursor| !cursor.visible);
    let mut input = egui::RawInput::default();
    describe_window(&mut input, &context, window, scale, world.resource());

    let mut router = world.resource_mut::<Router>();
    let mut has_lost_keyboard = core::mem::take(&mut router.has_lost_keyboard);
    let (events, modifiers) = (core::mem::take(&mut router.for_panel), router.modifiers());
    input.events = state.translator.translate(events, entity, logical_per_point);
    set_modifiers(&mut input, &context, modifiers.to_egui_modifiers());

    let mut output = context.run_ui(input, |_| {
        // Inside the pass, the field notices that it loses focus, and keeps what was typed.
        if core::mem::take(&mut has_lost_keyboard) {
            context.memory_mut(egui::Memory::stop_text_input);
        }
        let has_snapshot = state.scene_snapshot.is_some();
        _ = world.run_system_cached_with(feed_panel, (context.clone(), scale, has_snapshot));
        if let Some(pointer) = context.pointer_hover_pos().filter(|_| is_cursor_hidden) {
            let outline = (1.0, egui::Color32::BLACK);
            context.debug_painter().circle(pointer, 4.0, egui::Color32::WHITE, outline);
        }
    });

    world.resource_mut::<Layers>().panel = Some(Layer {
        primitives: context.tessellate(output.shapes, output.pixels_per_point),
        pixels_per_point: output.pixels_per_point,
        textures: state.textures.update(&output.textures_delta),
    });
    output.textures_delta.clear();
    let platform = output.platform_output;
    for command in platform.commands {
        if let egui::OutputCommand::CopyText(text) = command {
            state.translator.copy_to_clipboard(&text);
        }
    }
    if context.has_requested_repaint() {
        world.write_message(RequestRedraw);
    }
    let text_cursor = platform.ime.map(|ime| ime.cursor_rect.left_bottom() * logical_per_point);
    Some(WindowRequests {
        cursor_icon: egui_to_winit_cursor_icon(platform.cursor_icon).unwrap_or_default(),
        ime_position: text_cursor.map(egui_pos2_into_vec2),
    })
}
