//! Warns of code that needs a built-in projection, on a camera that has no stand-in.

use super::StandIns;
use crate::camera::{AddStep, Draft, ErrorLog, Record, Step};
use bevy::{
    ecs::{
        archetype::Archetypes, change_detection::Tick, component::Components,
        system::SystemChangeTick,
    },
    prelude::*,
};
use core::any::TypeId;

pub(super) const OVERWRITTEN: &str = "its Projection was overwritten, but its FrustumProjection or OrthoVolume decides; edit or remove that component, or add BuiltinStandIn for edits of fov, scale, near and far to reach it";

/// When Bevy and this crate last wrote any `Projection`.
#[derive(Resource, Default)]
struct Settled(Tick);

pub(super) fn plugin(app: &mut App) {
    let is_any_written = any_match_filter::<(With<Draft>, Changed<Projection>)>;
    app.init_resource::<Settled>()
        .add_step(Step::WriteInputs, warn_of_writes.run_if(is_any_written))
        .add_step(
            Step::Report,
            (
                settle.run_if(is_any_written),
                warn_of_sprite_picking.run_if(any_match_filter::<(With<Draft>, With<Camera2d>)>),
            ),
        );
}

fn settle(mut settled: ResMut<Settled>, ticks: SystemChangeTick) {
    settled.0 = ticks.this_run();
}

/// Code that matches on a built-in variant finds none, but it has marked the component as changed.
fn warn_of_writes(
    mut cameras: Query<(NameOrEntity, Ref<Projection>, &Draft, &mut ErrorLog), Changed<Projection>>,
    (settled, stand_ins): (Res<Settled>, Res<StandIns>),
    ticks: SystemChangeTick,
) {
    for (name, projection, draft, mut error_log) in &mut cameras {
        if draft.volume.is_some()
            && projection.last_changed().is_newer_than(settled.0, ticks.this_run())
            && !stand_ins.cameras.contains_key(&name.entity)
        {
            error_log.warn_once(name, OVERWRITTEN);
        }
    }
}

/// Sprites are found by name, so that this crate does not depend on them.
fn warn_of_sprite_picking(
    mut cameras: Query<(NameOrEntity, &Draft, &mut ErrorLog), With<Camera2d>>,
    (stand_ins, registry): (Res<StandIns>, Res<AppTypeRegistry>),
    (archetypes, components): (&Archetypes, &Components),
    mut types: Local<Option<[Option<TypeId>; 3]>>,
) {
    const NEEDED: [&str; 3] = [
        "bevy_sprite::picking_backend::SpritePickingSettings",
        "bevy_sprite::sprite::Sprite",
        "bevy_picking::Pickable",
    ];
    let find = |path| Some(registry.read().get_with_type_path(path)?.type_id());
    let ids = types.get_or_insert_with(|| NEEDED.map(find)).map(|found| components.get_id(found?));
    let [Some(_), Some(sprite), Some(pickable)] = ids else { return };
    let is_picked = || {
        archetypes.iter().any(|archetype| {
            !archetype.is_empty() && archetype.contains(sprite) && archetype.contains(pickable)
        })
    };
    for (name, draft, mut error_log) in &mut cameras {
        if draft.volume.is_some() && !stand_ins.cameras.contains_key(&name.entity) && is_picked() {
            error_log
                .warn_once(name, "sprite picking needs a built-in Projection; add BuiltinStandIn");
        }
    }
}
