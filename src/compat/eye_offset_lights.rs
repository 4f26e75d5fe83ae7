//! Keeps lights and shadows on the subject while the rendered eye is far back.

use crate::camera::{AddStep, Draft, Refined, Step};
use bevy::{
    ecs::entity::EntityHashMap,
    light::{
        CascadeShadowConfig,
        cluster::{ClusterConfig, ClusterFarZMode, ClusterZConfig},
    },
    prelude::*,
};

/// How far beyond the near plane lights are clustered when the far plane is farther still.
const CLUSTERED_DEPTH: f64 = 1000.0;

/// The user's values, kept while ours have their place, each with what we last wrote. Anything else
/// that is found there is a new value of the user's.
#[derive(Resource, Default)]
struct SetAside {
    clusters: EntityHashMap<(ClusterZConfig, f32)>,
    cascades: EntityHashMap<(CascadeShadowConfig, Vec<f32>)>,
}

pub(super) fn plugin(app: &mut App) {
    let has_work = |drafts: Query<&Draft, With<Refined>>, set_aside: Res<SetAside>| {
        drafts.iter().any(|draft| draft.eye_offset > 0.0)
            || !(set_aside.clusters.is_empty() && set_aside.cascades.is_empty())
    };
    app.init_resource::<SetAside>()
        .add_step(Step::SyncComponents, (fix_cluster_depth, push_cascades_back).run_if(has_work));
}

/// Bevy sizes its clusters by the lights of an earlier frame, which a fast dolly outruns.
fn fix_cluster_depth(
    mut cameras: Query<(Entity, &Draft, &mut ClusterConfig)>,
    mut set_aside: ResMut<SetAside>,
) {
    let set_aside = &mut set_aside.clusters;
    set_aside.retain(|camera, _| cameras.contains(*camera));
    for (camera, draft, mut config) in &mut cameras {
        let (ClusterConfig::XYZ { z_config, .. } | ClusterConfig::FixedZ { z_config, .. }) =
            config.bypass_change_detection()
        else {
            continue;
        };
        // Bevy reads this anew in every frame, so the swap needs no change tick.
        if let Some((users, ours)) = set_aside.remove(&camera)
            && z_config.first_slice_depth == ours
        {
            *z_config = users;
        }
        if let Some(volume) = draft.volume.filter(|_| draft.eye_offset > 0.0) {
            let (near, far) =
                (volume.near() as f32, volume.far().min(volume.near() + CLUSTERED_DEPTH) as f32);
            set_aside.insert(camera, (*z_config, near));
            *z_config = ClusterZConfig {
                first_slice_depth: near,
                far_z_mode: ClusterFarZMode::Constant(far),
            };
        }
    }
}

/// Cascades are measured from the eye, and all cameras share a light's bounds.
fn push_cascades_back(
    cameras: Query<(&Camera, Option<&Draft>), With<Camera3d>>,
    mut lights: Query<(Entity, &mut CascadeShadowConfig)>,
    mut set_aside: ResMut<SetAside>,
) {
    let retreats = || {
        let active = cameras.iter().filter(|(camera, _)| camera.is_active);
        active.map(|(_, draft)| draft.map_or(0.0, |it| it.eye_offset as f32))
    };
    let most = retreats().fold(0.0, f32::max);
    let least = retreats().fold(most, f32::min);
    let set_aside = &mut set_aside.cascades;
    set_aside.retain(|light, _| lights.contains(*light));
    for (light, mut config) in &mut lights {
        if set_aside.get(&light).is_some_and(|(_, ours)| *ours != config.bounds) {
            set_aside.remove(&light);
        }
        if most > 0.0 {
            let (users, ours) =
                set_aside.entry(light).or_insert_with(|| (config.clone(), Vec::new()));
            push_back(&mut config, users, least, most);
            ours.clone_from(&config.bounds);
        } else if let Some((users, _)) = set_aside.remove(&light) {
            *config = users;
        }
    }
}

/// Every cascade moves as far as the nearest eye has, and the last reaches the farthest.
fn push_back(
    config: &mut Mut<CascadeShadowConfig>,
    users: &CascadeShadowConfig,
    least: f32,
    most: f32,
) {
    let last = users.bounds.len().saturating_sub(1);
    let bounds = || {
        let numbered = users.bounds.iter().enumerate();
        numbered.map(|(index, bound)| bound + if index == last { most } else { least })
    };
    if !config.bounds.iter().copied().eq(bounds()) {
        config.bounds = bounds().collect();
        config.minimum_distance = users.minimum_distance + least;
        // The overlap is a share of the bound, and would grow with it until shadows blur.
        let first = users.bounds.first().copied().unwrap_or(1.0);
        config.overlap_proportion = users.overlap_proportion * first / (first + least);
    }
}
