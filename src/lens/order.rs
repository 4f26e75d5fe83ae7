//! Places the distortion pass after every other pass of a 3D camera, and before UI.
//!
//! A `FullscreenMaterial` binds the camera's textures ahead of time, so it must run while the camera
//! has its intermediate target, even if it is ordered after post-processing. Neither its pass nor
//! that of Bevy's UI can be named from here, but UI passes also run for 2D cameras.

use crate::camera::OrderRules;
use bevy::{
    core_pipeline::{Core2d, Core3d},
    ecs::schedule::SystemSetKey,
    platform::hash::FixedHasher,
    prelude::*,
};
use core::any::TypeId;
use indexmap::IndexMap;

#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct DistortionPass;

pub(super) fn order_distortion_pass(mut schedules: ResMut<Schedules>) {
    let passes_2d = schedules.get(Core2d).map(passes_in).unwrap_or_default();
    let Some(schedule) = schedules.get_mut(Core3d) else { return };
    let distortion = schedule.graph_mut().system_sets.get_key_or_insert(DistortionPass.intern());
    let (shared, only_3d): (Vec<_>, Vec<_>) =
        passes_in(schedule).into_iter().partition(|(function, _)| passes_2d.contains_key(function));
    let before_ui = shared.into_iter().map(|(_, pass)| [distortion, pass]);
    let after_the_rest = only_3d.into_iter().map(|(_, pass)| [pass, distortion]);
    schedule.add_build_pass(OrderRules::preferring(before_ui.chain(after_the_rest)));
}

/// Bevy puts each system into a set that stands for its function.
fn passes_in(schedule: &Schedule) -> IndexMap<TypeId, SystemSetKey, FixedHasher> {
    let sets = schedule.graph().system_sets.iter();
    sets.filter_map(|(key, set, _)| Some((set.system_type()?, key))).collect()
}
