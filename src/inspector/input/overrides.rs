//! The parts of the game's `Window` that the panel overrides while it is in use: the cursor's
//! position and icon, and the input method.

use bevy::{
    math::DVec2,
    picking::pointer::{PointerId, PointerLocation},
    prelude::*,
    window::{CursorIcon, SystemCursorIcon},
};

/// The cursor position that is hidden from the game in this frame.
#[derive(Resource)]
struct HiddenPosition(Entity, Option<DVec2>);

#[derive(Resource)]
struct IconOverride {
    window: Entity,
    original: Option<CursorIcon>,
    applied: CursorIcon,
}

/// The game's own settings, while a field of the panel uses the input method.
#[derive(Resource)]
struct ImeOverride {
    window: Entity,
    was_enabled: bool,
    original_position: Vec2,
}

/// Bevy works out what is hovered from positions, so taking the messages away is not enough.
pub(super) fn hide_cursor_position(world: &mut World, entity: Entity) {
    if let Some(mut window) = world.get_mut::<Window>(entity) {
        let position = window.physical_cursor_position().map(|position| position.as_dvec2());
        window.bypass_change_detection().set_physical_cursor_position(None);
        world.insert_resource(HiddenPosition(entity, position));
    }
    _ = world.run_system_cached(|mut pointers: Query<(&PointerId, &mut PointerLocation)>| {
        for (id, mut pointer) in &mut pointers {
            if id.is_mouse() && pointer.location.is_some() {
                pointer.location = None;
            }
        }
    });
}

/// Must run before `Last`, where bevy_winit takes a changed position as a request to move the cursor.
pub(in crate::inspector) fn restore_cursor_position(world: &mut World) {
    if let Some(HiddenPosition(window, position)) = world.remove_resource()
        && let Some(mut window) = world.get_mut::<Window>(window)
        && window.physical_cursor_position().is_none()
    {
        window.bypass_change_detection().set_physical_cursor_position(position);
    }
}

/// Shows an icon on a window. `None` restores the game's own icon.
pub(in crate::inspector) fn override_cursor_icon(
    world: &mut World,
    wanted: Option<(Entity, SystemCursorIcon)>,
) {
    let wanted = wanted.map(|(window, icon)| (window, CursorIcon::System(icon)));
    let current = world.get_resource::<IconOverride>();
    // If the window has any other icon, the game has set it since, and it stays.
    let is_applied =
        current.is_some_and(|current| world.get(current.window) == Some(&current.applied));
    if is_applied && current.map(|current| (current.window, current.applied.clone())) == wanted {
        return;
    }
    if let Some(current) = world.remove_resource::<IconOverride>().filter(|_| is_applied) {
        let mut window = world.entity_mut(current.window);
        match current.original {
            Some(icon) => window.insert(icon),
            None => window.remove::<CursorIcon>(),
        };
    }
    if let Some((window, applied)) = wanted
        && let Ok(mut entity) = world.get_entity_mut(window)
    {
        let original = entity.get().cloned();
        if original.clone().unwrap_or_default() != applied {
            entity.insert(applied.clone());
            world.insert_resource(IconOverride { window, original, applied });
        }
    }
}

/// Enables a window's input method at a position in logical pixels. `None` restores the game's own
/// settings.
pub(in crate::inspector) fn override_ime(world: &mut World, wanted: Option<(Entity, Vec2)>) {
    let current_window = world.get_resource::<ImeOverride>().map(|current| current.window);
    if current_window != wanted.map(|(window, _)| window)
        && let Some(original) = world.remove_resource::<ImeOverride>()
        && let Some(mut window) = world.get_mut::<Window>(original.window)
    {
        window.ime_enabled = original.was_enabled;
        window.ime_position = original.original_position;
    }
    let Some((entity, position)) = wanted else { return };
    let Some(mut window) = world.get_mut::<Window>(entity) else { return };
    let (was_enabled, original_position) = (window.ime_enabled, window.ime_position);
    if !was_enabled || original_position != position {
        (window.ime_enabled, window.ime_position) = (true, position);
    }
    if current_window != Some(entity) {
        world.insert_resource(ImeOverride { window: entity, was_enabled, original_position });
    }
}
