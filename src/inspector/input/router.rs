//! Decides whose each event is. Whoever got a press also gets its repeats, its drag and its release.

use super::queues::Arrival;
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
use bevy_egui::egui::Modifiers;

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
    /// In logical pixels of the panel's window.
    cursor: Option<Vec2>,
    /// What the `Window` said last, to notice a cursor that was moved without an event.
    reported_cursor: Option<Vec2>,
    buttons: HashMap<MouseButton, Owner>,
    keys: HashMap<KeyCode, (Key, Owner)>,
    /// The fingers that went down on the panel.
    fingers: Vec<u64>,
    /// What the panel has yet to read.
    pub(in crate::inspector) for_panel: Vec<(WindowEvent, Modifiers)>,
    /// Whether the panel has yet to learn that the keyboard went back to the game.
    pub(in crate::inspector) has_lost_keyboard: bool,
}

impl Router {
    /// Returns the game's share of one frame's input.
    pub(super) fn route(
        &mut self,
        arrivals: &[Arrival],
        inspector: &mut ViewingInspector,
        window: Option<Entity>,
        reported_cursor: Option<Vec2>,
        is_grabbed: bool,
    ) -> Vec<Arrival> {
        let window = window.unwrap_or(Entity::PLACEHOLDER);
        let mut frame = Routing { router: self, inspector, window, is_grabbed, for_game: vec![] };
        if frame.inspector.covered_area().is_none() {
            frame.lose_keyboard();
        }
        let is_new = core::mem::replace(&mut frame.router.reported_cursor, reported_cursor)
            != reported_cursor;
        let is_announced = arrivals.iter().any(|arrival| {
            matches!(arrival.event, WindowEvent::CursorMoved(_) | WindowEvent::CursorLeft(_))
        });
        if is_new && !is_announced {
            frame.router.cursor = reported_cursor;
            if frame.inspector.has_pointer() {
                frame.announce_cursor();
            }
        }
        frame.settle_pointer();
        for arrival in arrivals {
            let owner = frame.owner_of(&arrival.event);
            frame.deliver(owner, arrival.clone());
            frame.settle_pointer();
        }
        frame.for_game
    }

    /// Both sides may know which modifiers are down, whoever got the press.
    pub(in crate::inspector) fn modifiers(&self) -> Modifiers {
        let is_down = |key: Key| self.keys.values().any(|held| held.0 == key);
        let (ctrl, is_mac) = (is_down(Key::Control), cfg!(target_os = "macos"));
        let mac_cmd = is_mac && is_down(Key::Super);
        let command = if is_mac { mac_cmd } else { ctrl };
        Modifiers { alt: is_down(Key::Alt), ctrl, shift: is_down(Key::Shift), mac_cmd, command }
    }
}

struct Routing<'a> {
    router: &'a mut Router,
    inspector: &'a mut ViewingInspector,
    window: Entity,
    is_grabbed: bool,
    for_game: Vec<Arrival>,
}

impl Routing<'_> {
    fn owner_of(&mut self, event: &WindowEvent) -> Owner {
        match event {
            WindowEvent::CursorMoved(moved) if moved.window == self.window => {
                self.router.cursor = Some(moved.position);
                self.hand_pointer_over();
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
            WindowEvent::CursorEntered(it) if it.window == self.window => self.pointer_owner(),
            WindowEvent::MouseWheel(it) if it.window == self.window => self.pointer_owner(),
            WindowEvent::MouseMotion(_)
            | WindowEvent::PinchGesture(_)
            | WindowEvent::RotationGesture(_)
            | WindowEvent::DoubleTapGesture(_)
            | WindowEvent::PanGesture(_) => self.pointer_owner(),
            WindowEvent::MouseButtonInput(button) => self.owner_of_button(button),
            WindowEvent::TouchInput(touch) => self.owner_of_touch(touch),
            WindowEvent::KeyboardInput(key) => self.owner_of_key(key),
            WindowEvent::Ime(Ime::Commit { window, .. } | Ime::Preedit { window, .. }) => {
                Owner::panel_if(*window == self.window && self.inspector.claim.has_keyboard)
            }
            WindowEvent::WindowFocused(focus) if !focus.focused => {
                // Their releases may never come.
                for (button, owner) in core::mem::take(&mut self.router.buttons) {
                    if owner == Owner::Panel {
                        let (state, window) = (ButtonState::Released, self.window);
                        self.deliver(
                            owner,
                            Arrival::new(MouseButtonInput { button, state, window }),
                        );
                    }
                }
                Owner::Game
            }
            _ => Owner::Game,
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
            return held.map_or(Owner::Game, |held| held.1);
        }
        let owner = match held.filter(|_| input.repeat) {
            Some((_, owner)) => owner,
            None => self.owner_of_new_key(input),
        };
        self.router.keys.insert(input.key_code, (input.logical_key.clone(), owner));
        owner
    }

    fn owner_of_new_key(&mut self, input: &KeyboardInput) -> Owner {
        let claim = &self.inspector.claim;
        let is_here = input.window == self.window && self.inspector.covered_area().is_some();
        let is_typed = is_here && claim.has_keyboard;
        if self.inspector.toggle_key == Some(input.key_code)
            && !input.repeat
            && !(is_typed && input.text.is_some())
        {
            self.inspector.visible = !self.inspector.visible;
            self.lose_keyboard();
            // The game keeps it too, or a hidden inspector would take a key away.
            return Owner::Game;
        }
        let is_wanted = match input.logical_key {
            Key::Escape => claim.is_modal,
            Key::Shift => claim.has_pointer && !self.router.buttons.is_empty(),
            _ => false,
        };
        Owner::panel_if(is_typed || is_here && is_wanted)
    }

    fn is_on_panel(&self, position: Vec2) -> bool {
        let area = self.inspector.covered_area();
        area.is_some_and(|area| self.inspector.claim.is_modal || area.contains(position))
    }

    fn pointer_owner(&self) -> Owner {
        Owner::panel_if(self.inspector.has_pointer())
    }

    /// For when the pointer may change hands without moving.
    fn settle_pointer(&mut self) {
        if self.hand_pointer_over() {
            self.announce_cursor();
        }
    }

    /// Returns whether the pointer changed hands.
    fn hand_pointer_over(&mut self) -> bool {
        let former = self.pointer_owner();
        let wanted = if self.router.buttons.is_empty() {
            !self.is_grabbed && self.router.cursor.is_some_and(|cursor| self.is_on_panel(cursor))
        } else {
            former == Owner::Panel && self.inspector.covered_area().is_some()
        };
        if Owner::panel_if(wanted) == former {
            return false;
        }
        self.inspector.claim.has_pointer = wanted;
        let window = self.window;
        self.deliver(former, Arrival::new(CursorLeft { window }));
        if self.router.cursor.is_some() {
            self.deliver(self.pointer_owner(), Arrival::new(CursorEntered { window }));
        }
        if self.is_grabbed {
            self.lose_keyboard();
        }
        true
    }

    fn announce_cursor(&mut self) {
        if let Some(position) = self.router.cursor {
            let moved = CursorMoved { window: self.window, position, delta: None };
            self.deliver(self.pointer_owner(), Arrival::new(moved));
        }
    }

    fn lose_keyboard(&mut self) {
        self.router.has_lost_keyboard |= core::mem::take(&mut self.inspector.claim.has_keyboard);
    }

    fn deliver(&mut self, owner: Owner, arrival: Arrival) {
        match owner {
            Owner::Game => self.for_game.push(arrival),
            Owner::Panel => self.router.for_panel.push((arrival.event, self.router.modifiers())),
        }
    }
}
