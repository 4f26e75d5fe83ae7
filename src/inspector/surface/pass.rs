//! One pass of the panel's context: its input in; shapes, cursor icon and clipboard out.

use super::{
    Panel, PanelWindow, describe_window,
    paint::{Layer, Painting},
};
use crate::drawn::Subscription;
use crate::inspector::{
    InspectorSystems, ViewingInspector,
    feed::feed_panel,
    input::{Pointer, Router, egui_events, show_cursor_icon},
    projector::show_projector,
};
use bevy::{
    asset::RenderAssetUsages,
    image::ImageSampler,
    prelude::*,
    render::render_resource::{Extent3d, TextureDimension, TextureFormat},
    window::{CursorOptions, RequestRedraw, SystemCursorIcon},
};
use bevy_egui::{EguiPrimaryContextPass, egui, helpers::egui_to_winit_cursor_icon};

/// The panel's egui context, for its zoom and fonts, or to read it in a test. It is not the app's
/// primary context, so neither's style, focus or input reaches the other.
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

/// Whether a run condition on [`InspectorSystems`] said no in the last frame.
#[derive(Resource, Default)]
struct IsBarred(bool);

#[derive(Default)]
struct Memory {
    pointer: Pointer,
    glyphs: Handle<Image>,
    /// Held only while the panel asks why something is unseen.
    survey: Option<Subscription>,
}

pub(super) fn plugin(app: &mut App) {
    let bar = |value| move |mut is_barred: ResMut<IsBarred>| is_barred.0 = value;
    app.init_resource::<IsBarred>()
        .add_systems(
            EguiPrimaryContextPass,
            (bar(true), bar(false).in_set(InspectorSystems)).chain(),
        )
        .add_systems(
            Panel::Draw,
            (draw, show_projector.run_if(resource_changed::<ViewingInspector>)).chain(),
        );
    #[cfg(not(target_os = "android"))]
    app.init_resource::<bevy_egui::EguiClipboard>();
}

fn draw(world: &mut World, mut memory: Local<Memory>) {
    let is_barred = core::mem::take(&mut world.resource_mut::<IsBarred>().0);
    let is_shown = world.resource::<ViewingInspector>().visible && !is_barred;
    let window = world.resource::<PanelWindow>().0.filter(|_| is_shown);
    let is_asked_why = window.is_some() && world.resource::<ViewingInspector>().asks_why();
    memory.survey =
        is_asked_why.then(|| memory.survey.take().unwrap_or_else(|| FromWorld::from_world(world)));
    let icon = window.and_then(|window| run_pass(world, window, &mut memory));
    let mut inspector = world.resource_mut::<ViewingInspector>();
    if icon.is_none() {
        inspector.bypass_change_detection().claim.area = None;
    }
    let wanted = window.zip(icon).filter(|_| inspector.has_pointer());
    show_cursor_icon(world, wanted);
}

/// Returns the icon that the panel wants for the cursor, or `None` if the window is gone.
fn run_pass(world: &mut World, entity: Entity, memory: &mut Memory) -> Option<SystemCursorIcon> {
    let context = world.resource::<InspectorContext>().0.clone();
    let (window, mut input) = (world.get::<Window>(entity)?, egui::RawInput::default());
    let placement = &world.resource::<ViewingInspector>().placement;
    let scale = placement.scale(window.width() / context.zoom_factor());
    let pixels_per_point = describe_window(&mut input, &context, window, scale, world.resource());
    let logical_per_point = pixels_per_point / window.scale_factor();
    let is_cursor_hidden = world.get::<CursorOptions>(entity).is_some_and(|it| !it.visible);

    let mut router = world.resource_mut::<Router>();
    let mut has_lost_keyboard = core::mem::take(&mut router.has_lost_keyboard);
    let modifiers = router.modifiers();
    let events = core::mem::take(&mut router.for_panel);
    input.events = egui_events(events, &mut memory.pointer, logical_per_point, || paste(world));
    crate::version::set_modifiers(&mut input, &context, modifiers);

    let mut output = context.run_ui(input, |_| {
        // Inside the pass, so that a field notices and keeps what was typed.
        if core::mem::take(&mut has_lost_keyboard) {
            context.memory_mut(egui::Memory::stop_text_input);
        }
        _ = world
            .run_system_cached_with(feed_panel, (context.clone(), scale, memory.survey.is_some()));
        if let Some(pointer) = context.pointer_hover_pos().filter(|_| is_cursor_hidden) {
            let outline = (1.0, egui::Color32::BLACK);
            context.debug_painter().circle(pointer, 4.0, egui::Color32::WHITE, outline);
        }
    });

    if !output.textures_delta.set.is_empty() {
        memory.glyphs = world.add_asset(glyph_image(&context));
    }
    output.textures_delta.clear();
    let primitives = context.tessellate(output.shapes, output.pixels_per_point);
    let layer = Layer::new(primitives, output.pixels_per_point, |_| Some(memory.glyphs.id()));
    world.resource_mut::<Painting>().panel = Some(layer);
    for command in output.platform_output.commands {
        if let egui::OutputCommand::CopyText(text) = command {
            copy(world, &text);
        }
    }
    if context.has_requested_repaint() {
        world.write_message(RequestRedraw);
    }
    Some(egui_to_winit_cursor_icon(output.platform_output.cursor_icon).unwrap_or_default())
}

/// The panel has no other texture.
fn glyph_image(context: &egui::Context) -> Image {
    let atlas = context.fonts(|fonts| fonts.image());
    let [width, height] = atlas.size.map(|side| side as u32);
    let image = Image::new(
        Extent3d { width, height, depth_or_array_layers: 1 },
        TextureDimension::D2,
        atlas.as_raw().to_vec(),
        TextureFormat::Rgba8UnormSrgb,
        RenderAssetUsages::default(),
    );
    Image { sampler: ImageSampler::linear(), ..image }
}

cfg_select! {
    target_os = "android" => {
        fn copy(_: &mut World, _: &str) {}

        fn paste(_: &mut World) -> Option<String> {
            None
        }
    }
    _ => {
        fn copy(world: &mut World, text: &str) {
            world.resource_mut::<bevy_egui::EguiClipboard>().set_text(text);
        }

        fn paste(world: &mut World) -> Option<String> {
            world.resource_mut::<bevy_egui::EguiClipboard>().get_text()
        }
    }
}
