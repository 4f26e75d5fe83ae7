//! Input as the window back end writes it.

use super::*;
use bevy::{
    input::{
        ButtonState,
        keyboard::KeyboardInput,
        mouse::{MouseButtonInput, MouseMotion, MouseScrollUnit, MouseWheel},
    },
    window::PrimaryWindow,
};

fn state(is_down: bool) -> ButtonState {
    if is_down { ButtonState::Pressed } else { ButtonState::Released }
}

/// None of these runs a frame, unless it says so.
pub trait UserInput {
    fn app(&mut self) -> &mut App;

    fn main_window(&mut self) -> Entity {
        let world = self.app().world_mut();
        world.query_filtered::<Entity, With<PrimaryWindow>>().single(world).unwrap()
    }

    fn send(&mut self, event: impl Message + Clone + Into<WindowEvent>) {
        let world = self.app().world_mut();
        world.write_message::<WindowEvent>(event.clone().into());
        world.write_message(event);
    }

    fn point_in(&mut self, window: Entity, position: Vec2) {
        let mut settings = self.app().world_mut().get_mut::<Window>(window).unwrap();
        let delta = settings.cursor_position().map(|last| position - last);
        settings.set_cursor_position(Some(position));
        self.send(CursorMoved { window, position, delta });
        self.send(MouseMotion { delta: delta.unwrap_or(Vec2::ONE) });
    }

    fn point_at(&mut self, position: Vec2) {
        let window = self.main_window();
        self.point_in(window, position);
    }

    fn button(&mut self, button: MouseButton, is_down: bool) {
        let window = self.main_window();
        self.send(MouseButtonInput { button, state: state(is_down), window });
    }

    fn scroll(&mut self, y: f32) {
        let (window, unit) = (self.main_window(), MouseScrollUnit::Line);
        self.send(MouseWheel { unit, x: 0.0, y, window, phase: TouchPhase::Moved });
    }

    fn touch(&mut self, id: u64, phase: TouchPhase, position: Vec2) {
        let window = self.main_window();
        self.send(TouchInput { phase, position, window, force: None, id });
    }

    fn key(&mut self, (key_code, logical_key): (KeyCode, Key), is_down: bool) {
        let text = match &logical_key {
            Key::Character(text) if is_down => Some(text.clone()),
            _ => None,
        };
        let (window, state) = (self.main_window(), state(is_down));
        self.send(KeyboardInput { key_code, logical_key, state, text, repeat: false, window });
    }

    /// A frame down, and a frame up.
    fn tap(&mut self, key: (KeyCode, Key)) {
        for is_down in [true, false] {
            self.key(key.clone(), is_down);
            self.app().update();
        }
    }

    fn type_text(&mut self, text: &str) {
        text.chars().for_each(|letter| {
            self.tap((KeyCode::KeyQ, Key::Character(letter.to_string().into())))
        });
    }

    /// A frame for each of the three steps.
    fn click_at(&mut self, position: Vec2) {
        self.point_at(position);
        self.app().update();
        for is_down in [true, false] {
            self.button(MouseButton::Left, is_down);
            self.app().update();
        }
    }

    /// Some frames on the way.
    fn drag(&mut self, from: Vec2, to: Vec2) {
        self.point_at(from);
        self.app().update();
        self.button(MouseButton::Left, true);
        for step in 0..=4 {
            self.point_at(from.lerp(to, step as f32 / 4.0));
            self.app().update();
        }
        self.button(MouseButton::Left, false);
        self.app().frames(2);
    }

    fn shows(&mut self, text: &str) -> bool {
        self.app().world().resource::<Screen>().find(text).is_some()
    }

    /// Lets the panel settle first.
    #[track_caller]
    fn place_of(&mut self, text: &str) -> Vec2 {
        self.app().frames(3);
        let window = self.main_window();
        let scale = self.app().read::<Window>(window).scale_factor();
        let screen = self.app().world().resource::<Screen>();
        screen.find(text).unwrap_or_else(|| panic!("no {text} in {:?}", screen.texts())) / scale
    }

    #[track_caller]
    fn click(&mut self, text: &str) {
        let position = self.place_of(text);
        self.click_at(position);
    }
}

impl UserInput for App {
    fn app(&mut self) -> &mut App {
        self
    }
}
