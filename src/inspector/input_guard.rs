//! Keeps input that is meant for the panel from the game behind it.

use super::ViewingInspector;
use bevy::{
    input::mouse::{AccumulatedMouseMotion, AccumulatedMouseScroll, MouseMotion, MouseWheel},
    prelude::*,
    window::PrimaryWindow,
};

/// Runs after egui has taken its copy of the input.
pub(super) fn guard_input(
    mut inspector: ResMut<ViewingInspector>,
    window: Query<&Window, With<PrimaryWindow>>,
    mut keys: ResMut<ButtonInput<KeyCode>>,
    mut buttons: ResMut<ButtonInput<MouseButton>>,
    mut messages: (ResMut<Messages<MouseMotion>>, ResMut<Messages<MouseWheel>>),
    mut totals: (ResMut<AccumulatedMouseMotion>, ResMut<AccumulatedMouseScroll>),
) {
    if inspector.toggle_key.is_some_and(|key| keys.just_pressed(key)) {
        inspector.visible = !inspector.visible;
    }
    let cursor = window.single().ok().and_then(Window::cursor_position);
    let is_over =
        inspector.covered_area().zip(cursor).is_some_and(|(area, cursor)| area.contains(cursor));
    let has_pointer = inspector.visible && inspector.claim.owns_gesture.unwrap_or(is_over);
    inspector.bypass_change_detection().claim.has_pointer = has_pointer;
    if has_pointer {
        // A release still passes, so that a drag which ends over the panel does end.
        for button in buttons.get_pressed().copied().collect::<Vec<_>>() {
            buttons.reset(button);
        }
        messages.0.clear();
        messages.1.clear();
        (totals.0.delta, totals.1.delta) = (Vec2::ZERO, Vec2::ZERO);
    }
    if inspector.visible && inspector.claim.has_keyboard {
        keys.reset_all();
    }
}
