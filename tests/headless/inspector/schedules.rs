//! The inspector constrains none of a game's schedules, and is ordered against all that it shares
//! data with.

use super::*;
use bevy::{
    camera::{CameraUpdateSystems, visibility::VisibilitySystems},
    ecs::schedule::{
        InternedScheduleLabel, InternedSystemSet, NodeId, ScheduleBuildSettings, ScheduleLabel,
    },
    input::InputSystems,
    picking::PickingSystems,
    ui::UiSystems,
};
use std::collections::BTreeSet;

/// The same app with and without the inspector.
fn app_with_egui(has_inspector: bool) -> App {
    engine_app_with(default(), |app| {
        app.add_plugins((EguiPlugin::default(), ViewingGizmosPlugin));
        if has_inspector {
            add_inspector(app);
        }
    })
}

/// Returns the names of each two systems that share data and are not ordered. Exclusive systems are
/// left out, because they conflict with everything.
fn ambiguities(app: &mut App, label: InternedScheduleLabel) -> Vec<[String; 2]> {
    app.world_mut().schedule_scope(label, |world, schedule| {
        // Sync points would add orders that a game is free to contradict.
        schedule.set_build_settings(ScheduleBuildSettings {
            auto_insert_apply_deferred: false,
            ..default()
        });
        schedule.initialize(world).unwrap();
        let name_of = |key| {
            let (_, system) = schedule.systems().unwrap().find(|(other, _)| *other == key).unwrap();
            system.name().to_string()
        };
        let conflicts = schedule.graph().conflicting_systems().iter();
        let with_shared_data = conflicts.filter(|(_, _, shared)| !shared.is_empty());
        with_shared_data.map(|(first, second, _)| [*first, *second].map(name_of)).collect()
    })
}

fn labels(app: &App) -> Vec<InternedScheduleLabel> {
    app.world().resource::<Schedules>().iter().map(|(_, schedule)| schedule.label()).collect()
}

#[test]
fn no_system_of_the_inspector_is_ambiguous() {
    let mut app = app_with_egui(true);
    let all: Vec<_> =
        labels(&app).into_iter().flat_map(|label| ambiguities(&mut app, label)).collect();
    let is_ours = |name: &String| name.contains("bevy_viewing::inspector");
    let ours: Vec<_> = all.iter().filter(|pair| pair.iter().any(is_ours)).collect();
    assert!(ours.is_empty(), "{ours:#?}");
}

/// Such an order panics as soon as another plugin adds a second copy of the system.
#[test]
fn it_orders_nothing_against_a_system_by_name() {
    let [without, with] = [false, true].map(|has_inspector| {
        let app = app_with_egui(has_inspector);
        let counts = app.world().resource::<Schedules>().iter().map(|(_, schedule)| {
            let graph = schedule.graph();
            let names_a_system = |node: &NodeId| {
                node.as_set().is_some_and(|set| graph.system_sets[set].system_type().is_some())
            };
            let edges = graph.dependency().all_edges();
            edges.filter(|(from, to)| names_a_system(from) || names_a_system(to)).count()
        });
        counts.sum::<usize>()
    });
    assert!(without > 0);
    assert_eq!(with, without);
}

/// Returns the pairs of a set's start and a set's end that a game may still put in either order.
///
/// Each set gets a probe before it and one after it. All probes conflict, so Bevy reports two of
/// them as ambiguous exactly if no chain of orders connects them.
fn free_orders(
    app: &mut App,
    label: InternedScheduleLabel,
    sets: &[InternedSystemSet],
) -> BTreeSet<[String; 2]> {
    #[derive(Resource)]
    struct Shared;
    let probe = |name: String| IntoSystem::into_system(|_: ResMut<Shared>| {}).with_name(name);
    for set in sets {
        let start = probe(format!("probe before {set:?}")).before(*set);
        let end = probe(format!("probe after {set:?}")).after(*set);
        app.add_systems(label, (start, end));
    }
    let mut pairs = ambiguities(app, label);
    pairs.retain(|pair| pair.iter().all(|name| name.starts_with("probe")));
    pairs.iter_mut().for_each(|pair| pair.sort());
    pairs.into_iter().collect()
}

/// `EguiPostUpdateSet::EndPass` yields to the game's order, which `guest.rs` tests.
#[test]
fn it_forbids_no_order_between_public_sets() {
    macro_rules! sets {
        ($($set:expr),* $(,)?) => { vec![$($set.intern()),*] };
    }
    let pre_update = sets![
        InputSystems,
        UiSystems::Focus,
        PickingSystems::ProcessInput,
        PickingSystems::Backend,
        PickingSystems::Hover,
        PickingSystems::Last,
        EguiPreUpdateSet::InitContexts,
        EguiPreUpdateSet::ProcessInput,
        EguiPreUpdateSet::BeginPass,
        EguiInputSet::ReadBevyMessages,
        EguiInputSet::WriteEguiEvents,
    ];
    let post_update = sets![
        CameraUpdateSystems,
        TransformSystems::Propagate,
        UiSystems::Prepare,
        UiSystems::Layout,
        VisibilitySystems::UpdateFrusta,
        VisibilitySystems::VisibilityPropagate,
        VisibilitySystems::CheckVisibility,
        EguiPostUpdateSet::ProcessOutput,
        EguiPostUpdateSet::PostProcessOutput,
    ];
    let mut apps = [false, true].map(app_with_egui);
    for (label, sets) in [(PreUpdate.intern(), pre_update), (PostUpdate.intern(), post_update)] {
        let [without, with] = apps.each_mut().map(|app| free_orders(app, label, &sets));
        let lost: Vec<_> = without.difference(&with).collect();
        assert!(without.len() > sets.len() && lost.is_empty(), "{lost:#?}");
    }
}
