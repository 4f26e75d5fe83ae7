//! Routes each event to the panel or to the game. Whichever got a press also gets its repeats, its
//! drag and its release.

use super::queues::InputEvent;
use crate::inspector::ViewingInspector;
use bevy::{
    input::{
        ButtonState,
        keyboard::{Key, KeyboardInput},
        mouse::MouseButtonInput,
        touch::TouchPhase,
    },
    platform::collections::HashMap,
    prelude::*,
    window::WindowEvent,
};
use bevy_egui::input::ModifierKeysState;

#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Game,
    Panel,
}

impl Owner {
    fn panel_if(condition: bool) -> Self {
        if condition { Self::Panel } else { Self::Game }
    }
}

#[derive(Resource, Default)]
pub(in crate::inspector) struct Router {
    /// The window that the panel was last on.
    window: Option<Entity>,
    /// In logical pixels of the panel's window.
    cursor: Option<Vec2>,
    /// What the `Window` said last, to notice a cursor that was moved without an event.
    reported_cursor: Option<Vec2>,
    buttons: HashMap<MouseButton, Owner>,
    keys: HashMap<KeyCode, (Key, Owner)>,
    /// The fingers that went down on the panel.
    fingers: Vec<u64>,
    /// Whether the input method was switched on for a field of the panel.
    owns_ime: bool,
    /// The events that the panel has not read yet.
    pub(in crate::inspector) for_panel: Vec<(WindowEvent, ModifierKeysState)>,
    /// Whether the panel has yet to learn that the keyboard went back to the game.
    pub(in crate::inspector) has_lost_keyboard: bool,
}

impl Router {
    /// Returns the game's share of one frame's input.
    pub(super) fn route(
        &mut self,
        inputs: &[InputEvent],
        inspector: &mut ViewingInspector,
        window: Option<Entity>,
        reported_cursor: Option<Vec2>,
        is_grabbed: bool,
    ) -> Vec<InputEvent> {
        let has_moved = window.is_some_and(|window| self.window.replace(window) != Some(window));
        let window = window.unwrap_or(Entity::PLACEHOLDER);
        let mut frame = Routing { router: self, inspector, window, is_grabbed, for_game: vec![] };
        if has_moved {
            frame.release_buttons();
            frame.router.keys.clear();
        }
        if frame.inspector.covered_area().is_none() {
            frame.lose_keyboard();
        }
        let is_new = core::mem::replace(&mut frame.router.reported_cursor, reported_cursor)
            != reported_cursor;
        let is_announced = inputs.iter().any(|input| {
            matches!(input.event, WindowEvent::CursorMoved(_) | WindowEvent::CursorLeft(_))
        });
        if is_new && !is_announced {
            frame.router.cursor = reported_cursor;
            if frame.inspector.has_pointer() {
                frame.announce_cursor();
            }
        }
        frame.settle_pointer();
        for input in inputs {
            let owner = frame.owner_of(&input.event);
            frame.deliver(owner, input.clone());
            frame.settle_pointer();
        }
        frame.for_game
    }

    /// The modifier keys that are down, whether the game or the panel got the press.
    pub(in crate::inspector) fn modifiers(&self) -> ModifierKeysState {
        let is_down = |key: Key| self.keys.values().any(|(held, _)| *held == key);
        let mut modifiers = ModifierKeysState::default();
        modifiers.shift = is_down(Key::Shift);
        modifiers.ctrl = is_down(Key::Control);
        modifiers.alt = is_down(Key::Alt);
        modifiers.win = is_down(Key::Super) || is_down(Key::Meta);
        modifiers
    }
}

struct Routing<'a> {
    router: &'a mut Router,
    inspector: &'a mut ViewingInspector,
    window: Entity,
    is_grabbed: bool,
    for_game: Vec<InputEvent>,
}

impl Routing<'_> {
    fn owner_of(&mut self, event: &WindowEvent) -> Owner {
        match event {
            WindowEvent::CursorMoved(moved) if moved.window == self.window => {
                self.router.cursor = Some(moved.position);
                self.update_pointer_owner();
                self.pointer_owner()
            }
            WindowEvent::CursorLeft(left) if left.window == self.window => {
                self.router.cursor = None;
                self.pointer_owner()
            }
            WindowEvent::CursorMoved(_) => {
                self.router.cursor = None;
                Owner::Game
            }
            WindowEvent::CursorEntered(entered) if entered.window == self.window => {
                self.pointer_owner()
            }
            WindowEvent::MouseWheel(wheel) if wheel.window == self.window => self.pointer_owner(),
            WindowEvent::MouseMotion(_)
            | WindowEvent::PinchGesture(_)
            | WindowEvent::RotationGesture(_)
            | WindowEvent::DoubleTapGesture(_)
            | WindowEvent::PanGesture(_) => self.pointer_owner(),
            WindowEvent::MouseButtonInput(button) => self.owner_of_button(button),
            WindowEvent::TouchInput(touch) => self.owner_of_touch(touch),
            WindowEvent::KeyboardInput(key) => self.owner_of_key(key),
            WindowEvent::Ime(Ime::Commit { window, .. } | Ime::Preedit { window, .. }) => {
                Owner::panel_if(*window == self.window && self.inspector.capture.has_keyboard)
            }
            WindowEvent::Ime(Ime::Enabled { window }) if *window == self.window => {
                self.router.owns_ime = self.inspector.capture.has_keyboard;
                Owner::panel_if(self.router.owns_ime)
            }
            WindowEvent::Ime(Ime::Disabled { window }) if *window == self.window => {
                Owner::panel_if(core::mem::take(&mut self.router.owns_ime))
            }
            WindowEvent::WindowFocused(focus) if !focus.focused => {
                self.release_buttons();
                Owner::Game
            }
            _ => Owner::Game,
        }
    }

    /// A window that has lost the focus or has been closed may never report a release.
    fn release_buttons(&mut self) {
        for (button, owner) in core::mem::take(&mut self.router.buttons) {
            if owner == Owner::Panel {
                let (state, window) = (ButtonState::Released, self.window);
                self.deliver(owner, InputEvent::new(MouseButtonInput { button, state, window }));
            }
        }
    }

    fn owner_of_button(&mut self, input: &MouseButtonInput) -> Owner {
        if !input.state.is_pressed() {
            return self.router.buttons.remove(&input.button).unwrap_or(Owner::Game);
        }
        let owner = Owner::panel_if(input.window == self.window && self.inspector.has_pointer());
        self.router.buttons.insert(input.button, owner);
        if owner == Owner::Game {
            self.lose_keyboard();
        }
        owner
    }

    fn owner_of_touch(&mut self, touch: &TouchInput) -> Owner {
        if touch.phase == TouchPhase::Started {
            self.router.fingers.retain(|finger| *finger != touch.id);
            if touch.window == self.window && self.is_on_panel(touch.position) {
                self.router.fingers.push(touch.id);
            } else {
                self.lose_keyboard();
            }
        }
        let owner = Owner::panel_if(self.router.fingers.contains(&touch.id));
        if matches!(touch.phase, TouchPhase::Ended | TouchPhase::Canceled) {
            self.router.fingers.retain(|finger| *finger != touch.id);
        }
        owner
    }

    fn owner_of_key(&mut self, input: &KeyboardInput) -> Owner {
        let held = self.router.keys.remove(&input.key_code);
        if !input.state.is_pressed() {
            return held.map_or(Owner::Game, |(_, owner)| owner);
        }
        let owner = match held.filter(|_| input.repeat) {
            Some((_, owner)) => owner,
            None => self.owner_of_new_key(input),
        };
        self.router.keys.insert(input.key_code, (input.logical_key.clone(), owner));
        owner
    }

    fn owner_of_new_key(&mut self, input: &KeyboardInput) -> Owner {
        let capture = &self.inspector.capture;
        let is_here = input.window == self.window && self.inspector.covered_area().is_some();
        let is_typed = is_here && capture.has_keyboard;
        if self.inspector.toggle_key == Some(input.key_code)
            && !input.repeat
            && !(is_typed && input.text.is_some())
        {
            self.inspector.visible = !self.inspector.visible;
            self.lose_keyboard();
            // The game gets the key too. Otherwise a hidden inspector would take a key away from it.
            return Owner::Game;
        }
        let is_wanted = match input.logical_key {
            Key::Escape => capture.is_modal,
            Key::Shift => capture.has_pointer && !self.router.buttons.is_empty(),
            _ => false,
        };
        Owner::panel_if(is_typed || is_here && is_wanted)
    }

    fn is_on_panel(&self, position: Vec2) -> bool {
        let area = self.inspector.covered_area();
        area.is_some_and(|area| self.inspector.capture.is_modal || area.contains(position))
    }

    fn pointer_owner(&self) -> Owner {
        Owner::panel_if(self.inspector.has_pointer())
    }

    /// Handles a pointer that changes owner without moving.
    fn settle_pointer(&mut self) {
        if self.update_pointer_owner() {
            self.announce_cursor();
        }
    }

    /// Returns whether the pointer changed owner.
    fn update_pointer_owner(&mut self) -> bool {
        let former = self.pointer_owner();
        let wanted = if self.router.buttons.is_empty() {
            !self.is_grabbed && self.router.cursor.is_some_and(|cursor| self.is_on_panel(cursor))
        } else {
            former == Owner::Panel && self.inspector.covered_area().is_some()
        };
        if Owner::panel_if(wanted) == former {
            return false;
        }
        self.inspector.capture.has_pointer = wanted;
        let window = self.window;
        self.deliver(former, InputEvent::new(CursorLeft { window }));
        if self.router.cursor.is_some() {
            self.deliver(self.pointer_owner(), InputEvent::new(CursorEntered { window }));
        }
        if self.is_grabbed {
            self.lose_keyboard();
        }
        true
    }

    fn announce_cursor(&mut self) {
        if let Some(position) = self.router.cursor {
            let moved = CursorMoved { window: self.window, position, delta: None };
            self.deliver(self.pointer_owner(), InputEvent::new(moved));
        }
    }

    fn lose_keyboard(&mut self) {
        self.router.has_lost_keyboard |= core::mem::take(&mut self.inspector.capture.has_keyboard);
    }

    fn deliver(&mut self, owner: Owner, input: InputEvent) {
        match owner {
            Owner::Game => self.for_game.push(input),
            Owner::Panel => self.router.for_panel.push((input.event, self.router.modifiers())),
        }
    }
}
