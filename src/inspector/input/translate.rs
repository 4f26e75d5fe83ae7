//! Bevy's events as egui's.

use bevy::{
    input::{
        keyboard::KeyboardInput,
        mouse::{MouseScrollUnit, MouseWheel},
        touch::TouchPhase,
    },
    prelude::*,
    window::WindowEvent,
};
use bevy_egui::{
    egui::{self, Event, Modifiers, PointerButton, Pos2},
    helpers::bevy_to_egui_key,
};

/// egui's one pointer: where it is in logical pixels, and which finger moves it.
#[derive(Default)]
pub(in crate::inspector) struct Pointer {
    position: Vec2,
    finger: Option<u64>,
}

/// `pixels_per_point` is in logical pixels.
pub(in crate::inspector) fn egui_events(
    events: Vec<(WindowEvent, Modifiers)>,
    pointer: &mut Pointer,
    pixels_per_point: f32,
    mut paste: impl FnMut() -> Option<String>,
) -> Vec<Event> {
    let point = |position: Vec2| Pos2::from((position / pixels_per_point).to_array());
    let mut translated = Vec::new();
    for (event, modifiers) in events {
        let press = |position, button, pressed| Event::PointerButton {
            pos: point(position),
            button,
            pressed,
            modifiers,
        };
        match event {
            WindowEvent::CursorMoved(CursorMoved { position, .. }) => {
                pointer.position = position;
                translated.push(Event::PointerMoved(point(position)));
            }
            WindowEvent::CursorLeft(_) => translated.push(Event::PointerGone),
            WindowEvent::MouseButtonInput(input) => {
                let button = match input.button {
                    MouseButton::Left => PointerButton::Primary,
                    MouseButton::Right => PointerButton::Secondary,
                    MouseButton::Middle => PointerButton::Middle,
                    _ => continue,
                };
                translated.push(press(pointer.position, button, input.state.is_pressed()));
            }
            WindowEvent::MouseWheel(MouseWheel { unit, x, y, .. }) => {
                let (unit, delta) = match unit {
                    MouseScrollUnit::Line => (egui::MouseWheelUnit::Line, egui::vec2(x, y)),
                    MouseScrollUnit::Pixel => {
                        (egui::MouseWheelUnit::Point, point(vec2(x, y)).to_vec2())
                    }
                };
                let phase = egui::TouchPhase::Move;
                translated.push(Event::MouseWheel { unit, delta, phase, modifiers });
            }
            WindowEvent::TouchInput(TouchInput { phase, position, id, .. }) => {
                if phase == TouchPhase::Started {
                    pointer.finger.get_or_insert(id);
                }
                if pointer.finger != Some(id) {
                    continue;
                }
                translated.push(Event::PointerMoved(point(position)));
                if phase != TouchPhase::Moved {
                    let is_down = phase == TouchPhase::Started;
                    translated.push(press(position, PointerButton::Primary, is_down));
                    if !is_down {
                        pointer.finger = None;
                        translated.push(Event::PointerGone);
                    }
                }
            }
            WindowEvent::KeyboardInput(input) => {
                translated.extend(key_events(&input, modifiers, &mut paste));
            }
            WindowEvent::Ime(Ime::Commit { value, .. }) => translated.push(Event::Text(value)),
            _ => {}
        }
    }
    translated
}

fn key_events(
    input: &KeyboardInput,
    modifiers: Modifiers,
    paste: impl FnOnce() -> Option<String>,
) -> impl Iterator<Item = Event> {
    let (key, pressed) = (bevy_to_egui_key(&input.logical_key), input.state.is_pressed());
    // Windows reports AltGr, which types characters, as Ctrl and Alt.
    let is_shortcut = modifiers.command && !modifiers.alt;
    let meaning = match key {
        _ if !pressed => None,
        Some(egui::Key::C) if is_shortcut => Some(Event::Copy),
        Some(egui::Key::X) if is_shortcut => Some(Event::Cut),
        Some(egui::Key::V) if is_shortcut => paste().map(Event::Paste),
        _ => (input.text.as_ref())
            .filter(|text| !is_shortcut && !text.contains(char::is_control))
            .map(|text| Event::Text(text.to_string())),
    };
    let key =
        key.map(|key| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers });
    key.into_iter().chain(meaning)
}
