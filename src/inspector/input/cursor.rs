//! The cursor's position and icon, borrowed from the game while the pointer is on the panel.

use bevy::{
    math::DVec2,
    picking::pointer::{PointerId, PointerLocation},
    prelude::*,
    window::{CursorIcon, SystemCursorIcon},
};

/// The position that the game does not get to see in this frame.
#[derive(Resource)]
struct TakenPosition(Entity, Option<DVec2>);

#[derive(Resource)]
struct TakenIcon {
    window: Entity,
    games: Option<CursorIcon>,
    ours: CursorIcon,
}

/// Hovering is worked out from positions, not from messages.
pub(super) fn take_cursor(world: &mut World, entity: Entity) {
    if let Some(mut window) = world.get_mut::<Window>(entity) {
        let position = window.physical_cursor_position().map(|position| position.as_dvec2());
        window.bypass_change_detection().set_physical_cursor_position(None);
        world.insert_resource(TakenPosition(entity, position));
    }
    _ = world.run_system_cached(|mut pointers: Query<(&PointerId, &mut PointerLocation)>| {
        for (id, mut pointer) in &mut pointers {
            if id.is_mouse() && pointer.location.is_some() {
                pointer.location = None;
            }
        }
    });
}

/// Runs before `Last`, where the window back end would take the difference for a wish to move it.
pub(in crate::inspector) fn give_cursor_back(world: &mut World) {
    if let Some(TakenPosition(window, position)) = world.remove_resource()
        && let Some(mut window) = world.get_mut::<Window>(window)
        && window.physical_cursor_position().is_none()
    {
        window.bypass_change_detection().set_physical_cursor_position(position);
    }
}

/// Shows `wanted` on its window, or with `None` the game's own icon again.
pub(in crate::inspector) fn show_cursor_icon(
    world: &mut World,
    wanted: Option<(Entity, SystemCursorIcon)>,
) {
    let wanted = wanted.map(|(window, icon)| (window, CursorIcon::System(icon)));
    let taken = world.get_resource::<TakenIcon>();
    // Anything else that is found there is a new icon of the game's.
    let is_on_show = taken.is_some_and(|it| world.get(it.window) == Some(&it.ours));
    if is_on_show && taken.map(|it| (it.window, it.ours.clone())) == wanted {
        return;
    }
    if let Some(taken) = world.remove_resource::<TakenIcon>().filter(|_| is_on_show) {
        let mut window = world.entity_mut(taken.window);
        match taken.games {
            Some(icon) => window.insert(icon),
            None => window.remove::<CursorIcon>(),
        };
    }
    if let Some((window, ours)) = wanted
        && let Ok(mut entity) = world.get_entity_mut(window)
    {
        let games = entity.get().cloned();
        if games.clone().unwrap_or_default() != ours {
            entity.insert(ours.clone());
            world.insert_resource(TakenIcon { window, games, ours });
        }
    }
}
