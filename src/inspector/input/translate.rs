//! Turns the panel's share of the input into egui events.
//!
//! bevy_egui's own input systems do the work. They run in a private `World`, because the panel's
//! input has been taken out of the game's, and because the game may have another bevy_egui.

use crate::version::{write_cursor_moves, write_mouse_buttons};
use bevy::{input::touch::TouchPhase, prelude::*, window::WindowEvent};
use bevy_egui::{
    EguiContext, EguiGlobalSettings, EguiZoomFactor,
    egui::Event,
    input::{
        EguiInputEvent, ModifierKeysState, WindowToEguiContextMap, write_ime_messages_system,
        write_keyboard_input_messages_system, write_mouse_wheel_messages_system,
        write_pinch_gesture_messages_system, write_window_touch_messages_system,
    },
};

pub(in crate::inspector) struct Translator {
    world: World,
    /// Holds the pointer's state. No pass is ever run on its context.
    context: Entity,
    /// Whether an input method has put unfinished text into a field.
    is_composing: bool,
    translated: Vec<Event>,
}

impl Default for Translator {
    fn default() -> Self {
        let mut world = World::new();
        world.init_resource::<EguiGlobalSettings>();
        world.init_resource::<Messages<EguiInputEvent>>();
        world.init_resource::<Messages<WindowEvent>>();
        #[cfg(not(target_os = "android"))]
        world.init_resource::<bevy_egui::EguiClipboard>();
        let context = world.spawn(EguiContext::default()).id();
        Self { world, context, is_composing: false, translated: Vec::new() }
    }
}

impl Translator {
    /// Translates `events` in order. Each comes with the modifier keys that were down at the time.
    pub(in crate::inspector) fn translate(
        &mut self,
        events: Vec<(WindowEvent, ModifierKeysState)>,
        window: Entity,
        logical_pixels_per_point: f32,
    ) -> Vec<Event> {
        if events.is_empty() {
            return Vec::new();
        }
        let mut map = WindowToEguiContextMap::default();
        map.window_to_contexts.entry(window).or_default().insert(self.context);
        self.world.insert_resource(map);
        let zoom = EguiZoomFactor { zoom_factor: logical_pixels_per_point };
        self.world.entity_mut(self.context).insert(zoom);
        for (event, modifiers) in events {
            self.world.insert_resource(modifiers);
            self.translate_event(event);
        }
        core::mem::take(&mut self.translated)
    }

    #[cfg_attr(target_os = "android", allow(unused_variables, reason = "it has no clipboard"))]
    pub(in crate::inspector) fn copy_to_clipboard(&mut self, text: &str) {
        #[cfg(not(target_os = "android"))]
        self.world.resource_mut::<bevy_egui::EguiClipboard>().set_text(text);
    }

    fn translate_event(&mut self, event: WindowEvent) {
        match event {
            WindowEvent::CursorMoved(moved) => self.run(write_cursor_moves, moved),
            WindowEvent::CursorLeft(_) => self.translated.push(Event::PointerGone),
            WindowEvent::MouseButtonInput(button) => self.run(write_mouse_buttons, button),
            WindowEvent::MouseWheel(wheel) => self.run(write_mouse_wheel_messages_system, wheel),
            WindowEvent::PinchGesture(pinch) => {
                self.run(write_pinch_gesture_messages_system, pinch);
            }
            WindowEvent::TouchInput(mut touch) => {
                // bevy_egui sends no release for a canceled touch, so its drag would never end.
                if touch.phase == TouchPhase::Canceled {
                    touch.phase = TouchPhase::Ended;
                }
                self.run(write_window_touch_messages_system, touch);
            }
            WindowEvent::KeyboardInput(key) => self.run(write_keyboard_input_messages_system, key),
            WindowEvent::Ime(ime) => self.translate_ime(ime),
            _ => {}
        }
    }

    /// bevy_egui 0.40 leaves a canceled composition in the field, and egui 0.34 drops text that is
    /// committed without a composition, as dead keys on X11 are. So every composition ends with an
    /// empty commit, and the committed text is typed.
    fn translate_ime(&mut self, ime: Ime) {
        match ime {
            Ime::Preedit { window, value, cursor } if !value.is_empty() => {
                self.is_composing = true;
                let cursor = cursor.or(Some((0, 0)));
                self.run(write_ime_messages_system, Ime::Preedit { window, value, cursor });
            }
            Ime::Preedit { window, .. } | Ime::Disabled { window } => self.end_composition(window),
            Ime::Commit { window, value } => {
                self.end_composition(window);
                self.translated.push(Event::Text(value));
            }
            Ime::Enabled { .. } => {}
        }
    }

    fn end_composition(&mut self, window: Entity) {
        if core::mem::take(&mut self.is_composing) {
            self.run(write_ime_messages_system, Ime::Commit { window, value: String::new() });
        }
    }

    /// Runs one of bevy_egui's systems on one message, which is written as a window writes it.
    fn run<M: Message + Clone + Into<WindowEvent>, Marker>(
        &mut self,
        system: impl IntoSystem<(), (), Marker> + 'static,
        message: M,
    ) {
        let world = &mut self.world;
        world.write_message::<WindowEvent>(message.clone().into());
        world.get_resource_or_init::<Messages<M>>().write(message);
        if let Err(error) = world.run_system_cached(system) {
            warn_once!("The camera inspector cannot pass input to bevy_egui: {error}");
        }
        world.resource_mut::<Messages<WindowEvent>>().clear();
        world.resource_mut::<Messages<M>>().clear();
        let mut written = world.resource_mut::<Messages<EguiInputEvent>>();
        self.translated.extend(written.drain().map(|input| input.event));
    }
}
