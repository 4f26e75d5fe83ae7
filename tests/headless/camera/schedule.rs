//! Our systems' place in Bevy's schedules.

use super::*;
use bevy::{
    app::AnimationSystems,
    asset::AssetEventSystems,
    camera::{CameraUpdateSystems, visibility::VisibilitySystems},
    ecs::schedule::{graph::DiGraph, *},
    gizmos::GizmoMeshSystems,
    light::SimulationLightSystems,
    platform::hash::FixedHasher,
    text::Text2dUpdateSystems,
    transform::systems::{propagate_parent_transforms, sync_simple_transforms},
    ui::UiSystems,
};
use bevy_viewing::portals::PortalsPlugin;
use std::sync::{Arc, Mutex};

pub fn public_sets() -> Vec<InternedSystemSet> {
    use {SimulationLightSystems as Light, VisibilitySystems as Visibility};
    vec![
        AnimationSystems.intern(),
        AssetEventSystems.intern(),
        CameraUpdateSystems.intern(),
        GizmoMeshSystems.intern(),
        Text2dUpdateSystems.intern(),
        TransformSystems::Propagate.intern(),
        UiSystems::Prepare.intern(),
        UiSystems::Propagate.intern(),
        UiSystems::Content.intern(),
        UiSystems::Layout.intern(),
        UiSystems::PostLayout.intern(),
        UiSystems::Stack.intern(),
        Visibility::CalculateBounds.intern(),
        Visibility::UpdateFrusta.intern(),
        Visibility::VisibilityPropagate.intern(),
        Visibility::CheckVisibility.intern(),
        Visibility::MarkNewlyHiddenEntitiesInvisible.intern(),
        Light::UpdateBounds.intern(),
        Light::AssignLightsToClusters.intern(),
        Light::UpdateDirectionalLightCascades.intern(),
        Light::UpdateLightFrusta.intern(),
        Light::CheckLightVisibility.intern(),
    ]
}

fn add_all_our_plugins(app: &mut App) {
    app.add_plugins((ViewingPlugin, PortalsPlugin, ViewingGizmosPlugin, ViewingGltfPlugin));
    app.add_plugins(ViewingInspectorPlugin::default());
}

/// Takes a copy of the order between the systems of a schedule.
#[derive(Clone, Debug, Default)]
struct CopyOrder(Arc<Mutex<DiGraph<SystemKey>>>);

impl ScheduleBuildPass for CopyOrder {
    type EdgeOptions = ();

    fn add_dependency(&mut self, _: NodeId, _: NodeId, _: Option<&()>) {}

    fn collapse_set(
        &mut self,
        _: SystemSetKey,
        _: &indexmap::IndexSet<SystemKey, FixedHasher>,
        _: &DiGraph<NodeId>,
    ) -> impl Iterator<Item = (NodeId, NodeId)> {
        core::iter::empty()
    }

    fn build(
        &mut self,
        _: &mut World,
        _: &mut ScheduleGraph,
        mut order: FlattenedDependencies,
    ) -> Result<(), ScheduleBuildError> {
        *self.0.lock().unwrap() = order.analyze().unwrap().transitive_closure().clone();
        Ok(())
    }
}

/// For each set, the sets before which plain Bevy lets a system run that comes after it.
fn orders_that_bevy_accepts() -> Vec<(InternedSystemSet, Vec<InternedSystemSet>)> {
    let (mut app, order) = (plain_engine(App::new(), default(), |_| {}), CopyOrder::default());
    app.world_mut().schedule_scope(PostUpdate, |world, schedule| {
        let no_sync = ScheduleBuildSettings { auto_insert_apply_deferred: false, ..default() };
        schedule.set_build_settings(no_sync).add_build_pass(order.clone());
        public_sets().into_iter().for_each(|set| _ = schedule.add_systems((|| {}).in_set(set)));
        schedule.initialize(world).unwrap();
        let order = order.0.lock().unwrap();
        let members = |set| schedule.graph().systems_in_set(set).unwrap().iter().copied();
        let may_precede = |first, then| {
            members(first).all(|a| members(then).all(|b| a != b && !order.contains_edge(b, a)))
        };
        let later =
            |first| public_sets().into_iter().filter(|&then| may_precede(first, then)).collect();
        public_sets().into_iter().map(|first| (first, later(first))).collect()
    })
}

/// Orders that start at one set cannot make a cycle with each other, so one app tries them all.
#[test]
fn every_order_between_public_sets_that_bevy_accepts_is_accepted_with_our_plugins() {
    let orders = orders_that_bevy_accepts();
    let count: usize = orders.iter().map(|(_, later)| later.len()).sum();
    assert!(count > 250, "only {count} orders were tried");
    let mut refused = Vec::new();
    for (first, later) in orders {
        let mut app = plain_engine(App::new(), default(), add_all_our_plugins);
        // The inspector completes its set-up in the first frame.
        app.update();
        app.world_mut().schedule_scope(PostUpdate, |world, schedule| {
            for then in later {
                schedule.add_systems((|| {}).after(first).before(then));
            }
            if let Err(error) = schedule.initialize(world) {
                refused
                    .push(format!("after {first:?}: {}", error.to_string(schedule.graph(), world)));
            }
        });
    }
    assert!(refused.is_empty(), "{}", refused.join("\n"));
}

/// bevy_rapier3d and avian3d do this.
#[test]
fn another_plugin_may_add_the_transform_systems_a_second_time() {
    let mut app = engine_app_with(default(), |app| {
        let copies = (sync_simple_transforms, propagate_parent_transforms).chain();
        app.add_systems(PostUpdate, copies.before(TransformSystems::Propagate));
    });
    let camera = app.start((Camera3d::default(), POSE, SYMMETRIC));
    assert_abs_diff_eq!(app.in_viewport(camera, Vec3::ZERO), vec2(640.0, 360.0), epsilon = 1e-3);
}

#[test]
fn our_systems_are_ordered_against_each_other_and_against_cameras_transforms_and_lights() {
    let mut app = plain_engine(App::new(), default(), add_all_our_plugins);
    app.update();
    let is_ours = |name: &str| name.contains("bevy_viewing");
    let matters = |name: &str| {
        ["bevy_viewing", "bevy_transform", "bevy_camera", "bevy_render::camera", "bevy_light"]
            .iter()
            .any(|source| name.starts_with(source))
    };
    let (mut faults, mut checked) = (Vec::new(), 0);
    for label in [First.intern(), PreUpdate.intern(), PostUpdate.intern(), Last.intern()] {
        let schedule = app.get_schedule(label).unwrap();
        let names: std::collections::HashMap<_, _> = schedule
            .systems()
            .unwrap()
            .map(|(key, system)| (key, system.name().to_string()))
            .collect();
        for (a, b, _) in schedule.graph().conflicting_systems().iter() {
            let (a, b) = (&names[a], &names[b]);
            if is_ours(a) && matters(b) || is_ours(b) && matters(a) {
                faults.push(format!("{label:?}: {a} and {b}"));
            }
        }
        for (key, name) in names.iter().filter(|(_, name)| is_ours(name)) {
            checked += 1;
            if schedule.graph().ambiguous_with_all.contains(&NodeId::System(*key)) {
                faults.push(format!("{label:?}: {name} is hidden by ambiguous_with_all"));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
    assert!(checked >= 40, "only {checked} of our systems were found by name");
}

/// Each one stalls every thread, which costs more than all of our systems together.
#[test]
fn the_plugin_adds_no_sync_point() {
    let sync_points = |app: &mut App| {
        app.update();
        let systems = app.get_schedule(PostUpdate).unwrap().systems().unwrap();
        systems.filter(|system| system.1.name().to_string().contains("apply_deferred")).count()
    };
    assert_eq!(sync_points(&mut minimal_app()), 0);
    assert!(sync_points(&mut engine_app()) > 0, "sync points are not found by this name");
}
