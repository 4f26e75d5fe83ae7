//! Each input goes to the panel or to the game. To the game, the panel is another window on top.
//!
//! Input is divided before anything has read it, so every route that is built on Bevy's messages
//! agrees: `ButtonInput`, `Touches`, picking, bevy_ui and the game's own egui.

mod overrides;
mod queues;
mod router;
mod translate;

pub(super) use overrides::{override_cursor_icon, override_ime, restore_cursor_position};
pub(super) use router::Router;
pub(super) use translate::Translator;

use super::{ViewingInspector, window::PanelWindow};
use bevy::{
    prelude::*,
    window::{CursorGrabMode, CursorOptions},
};
use queues::Queues;

pub(super) fn route_input(world: &mut World, mut queues: Local<Queues>) {
    let inputs = queues.read(world);
    let window = world.resource::<PanelWindow>().0;
    let cursor = window.and_then(|window| world.get::<Window>(window)?.cursor_position());
    // A cursor that is confined but shown, as in a strategy game, can still point at the panel.
    let is_grabbed =
        window.and_then(|window| world.get::<CursorOptions>(window)).is_some_and(|cursor| {
            match cursor.grab_mode {
                CursorGrabMode::None => false,
                CursorGrabMode::Confined => !cursor.visible,
                CursorGrabMode::Locked => true,
            }
        });

    let (for_game, has_pointer) = world.resource_scope(|world, mut router: Mut<Router>| {
        let mut inspector = world.resource_mut::<ViewingInspector>();
        let was_visible = inspector.visible;
        let settings = inspector.bypass_change_detection();
        let for_game = router.route(&inputs, settings, window, cursor, is_grabbed);
        if inspector.visible != was_visible {
            inspector.set_changed();
        }
        (for_game, inspector.has_pointer())
    });
    queues.replace(world, &inputs, for_game);
    if let Some(window) = window.filter(|_| has_pointer) {
        overrides::hide_cursor_position(world, window);
    }
}
