//! Orders between system sets that never forbid an order of the game's own.
//!
//! `before` and `after` cannot say "last in this set" without naming the other systems, and they
//! turn a game's opposite order into a cycle. These rules are applied while [`PostUpdate`] is built,
//! when all systems and their orders are known.

use bevy::{
    ecs::schedule::{
        FlattenedDependencies, NodeId, ScheduleBuildError, ScheduleBuildPass, ScheduleGraph,
        SystemKey, SystemSetKey,
        graph::{DiGraph, Direction, GraphNodeId},
    },
    platform::{
        collections::{HashMap, HashSet},
        hash::FixedHasher,
    },
    prelude::*,
};
use indexmap::IndexSet;

pub(crate) trait OrderSets {
    /// Runs each system of `then` after each system of `first`, except where the schedule
    /// already requires the opposite. If one set is a part of the other, it is the first or the last
    /// part.
    fn prefer_order(&mut self, first: impl SystemSet, then: impl SystemSet) -> &mut Self;

    /// Runs `open`, `inside` and `close` in this order, with no other system between or beside them.
    /// Every system that need not run later runs earlier. `open` and `close` must either have no
    /// other order against the rest of the schedule, or be `inside` itself.
    fn fence(
        &mut self,
        open: impl SystemSet,
        inside: impl SystemSet,
        close: impl SystemSet,
    ) -> &mut Self;
}

impl OrderSets for App {
    fn prefer_order(&mut self, first: impl SystemSet, then: impl SystemSet) -> &mut Self {
        let rule = [key_of(self, first), key_of(self, then)];
        edit_rules(self, |rules| rules.preferences.push(rule))
    }

    fn fence(
        &mut self,
        open: impl SystemSet,
        inside: impl SystemSet,
        close: impl SystemSet,
    ) -> &mut Self {
        let rule = [key_of(self, open), key_of(self, inside), key_of(self, close)];
        edit_rules(self, |rules| rules.fences.push(rule))
    }
}

fn key_of(app: &mut App, set: impl SystemSet) -> SystemSetKey {
    let set = set.intern();
    let mut schedules = app.world_mut().get_resource_or_init::<Schedules>();
    schedules.entry(PostUpdate).configure_sets(set).graph_mut().system_sets.get_key_or_insert(set)
}

/// A schedule gives no access to its build passes, so the pass is replaced by an updated copy.
fn edit_rules(app: &mut App, edit: impl FnOnce(&mut OrderRules)) -> &mut App {
    let mut rules = app.world_mut().get_resource_or_init::<OrderRules>();
    edit(&mut rules);
    let pass = rules.clone();
    app.edit_schedule(PostUpdate, |schedule| _ = schedule.add_build_pass(pass.clone()))
}

#[derive(Resource, Clone, Debug, Default)]
pub(crate) struct OrderRules {
    /// An earlier rule wins over a later one.
    preferences: Vec<[SystemSetKey; 2]>,
    fences: Vec<[SystemSetKey; 3]>,
    members: HashMap<SystemSetKey, Vec<SystemKey>>,
}

impl OrderRules {
    /// A build pass for any other schedule, with pairs as in [`OrderSets::prefer_order`].
    #[cfg(feature = "effects")]
    pub(crate) fn preferring(pairs: impl Iterator<Item = [SystemSetKey; 2]>) -> Self {
        Self { preferences: pairs.collect(), ..default() }
    }

    fn members(&self, set: SystemSetKey) -> &[SystemKey] {
        self.members.get(&set).map_or(&[], Vec::as_slice)
    }

    fn preferred_edges(&self, mut graph: DiGraph<NodeId>) -> Vec<(NodeId, NodeId)> {
        let mut edges = Vec::new();
        for &[first, then] in &self.preferences {
            let (mut first, mut then) = (self.members(first).to_vec(), self.members(then).to_vec());
            // Systems that are in both sets count for the smaller one.
            if first.len() > then.len() {
                first.retain(|system| !then.contains(system));
            } else {
                then.retain(|system| !first.contains(system));
            }
            for later in then.iter().copied().map(NodeId::System) {
                let successors = reachable(&graph, &[later], Direction::Outgoing);
                for earlier in first.iter().copied().map(NodeId::System) {
                    if !successors.contains(&earlier) {
                        graph.add_edge(earlier, later);
                        edges.push((earlier, later));
                    }
                }
            }
        }
        edges
    }
}

impl ScheduleBuildPass for OrderRules {
    type EdgeOptions = ();

    fn add_dependency(&mut self, _: NodeId, _: NodeId, _: Option<&()>) {}

    /// Preferences are added along with the last set, so that Bevy inserts sync points for them.
    fn collapse_set(
        &mut self,
        set: SystemSetKey,
        systems: &IndexSet<SystemKey, FixedHasher>,
        graph: &DiGraph<NodeId>,
    ) -> impl Iterator<Item = (NodeId, NodeId)> {
        self.members.insert(set, systems.iter().copied().collect());
        let set = NodeId::Set(set);
        if !graph.nodes().filter(NodeId::is_set).eq([set]) {
            return Vec::new().into_iter();
        }
        let mut flat = graph.clone();
        for system in systems.iter().copied().map(NodeId::System) {
            for earlier in graph.neighbors_directed(set, Direction::Incoming) {
                flat.add_edge(earlier, system);
            }
            for later in graph.neighbors_directed(set, Direction::Outgoing) {
                flat.add_edge(system, later);
            }
        }
        self.preferred_edges(flat).into_iter()
    }

    /// Fences are added after the sync points, which must stay outside them too.
    fn build(
        &mut self,
        _: &mut World,
        _: &mut ScheduleGraph,
        mut graph: FlattenedDependencies,
    ) -> Result<(), ScheduleBuildError> {
        for fence in &self.fences {
            let [open, inside, close] = fence.map(|set| self.members(set));
            let [predecessors, successors] = [Direction::Incoming, Direction::Outgoing]
                .map(|direction| reachable(graph.graph(), inside, direction));
            let is_other = |system: &SystemKey| !open.contains(system) && !close.contains(system);
            for system in graph.nodes().filter(is_other).collect::<Vec<_>>() {
                let (earlier, later) =
                    match (predecessors.contains(&system), successors.contains(&system)) {
                        (_, false) => (&[][..], [open, close].concat()),
                        (true, true) => (open, close.to_vec()),
                        (false, true) => (close, Vec::new()),
                    };
                earlier.iter().for_each(|&earlier| graph.add_edge(earlier, system));
                later.iter().for_each(|&later| graph.add_edge(system, later));
            }
            for (&earlier, &later) in open.iter().flat_map(|a| close.iter().map(move |b| (a, b))) {
                if !inside.contains(&earlier) {
                    graph.add_edge(earlier, later);
                }
            }
        }
        Ok(())
    }
}

/// The nodes `from`, and all that can be reached from them.
fn reachable<N: GraphNodeId>(graph: &DiGraph<N>, from: &[N], direction: Direction) -> HashSet<N> {
    let (mut found, mut pending) = (HashSet::new(), from.to_vec());
    while let Some(node) = pending.pop() {
        if found.insert(node) {
            pending.extend(graph.neighbors_directed(node, direction));
        }
    }
    found
}
