//! Keeps lights and shadows on the subject while a `ParallelBlend` has the eye far away.

use crate::camera::{
    ParallelBlend, ViewingSystems, state::CameraState, systems::derive_projections,
};
use bevy::{
    light::{
        CascadeShadowConfig,
        cluster::{ClusterConfig, ClusterFarZMode, ClusterZConfig},
    },
    prelude::*,
};

/// How far beyond the near plane lights are clustered when the far plane is farther still.
const CLUSTERED_DEPTH: f64 = 1000.0;

/// The user's value, kept while ours has its place.
#[derive(Component)]
#[component(clone_behavior = Ignore)]
struct SetAside<T: Send + Sync + 'static>(T);

type Clustering = SetAside<Option<ClusterConfig>>;
type Cascading = SetAside<CascadeShadowConfig>;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        PostUpdate,
        (fix_cluster_depth, push_cascades_back)
            .run_if(
                any_match_filter::<Or<(With<ParallelBlend>, With<Clustering>, With<Cascading>)>>,
            )
            .in_set(ViewingSystems::Projection)
            .after(derive_projections),
    );
}

fn retreat_of(state: &CameraState) -> f32 {
    state.flattening.map_or(0.0, |flattening| flattening.retreat() as f32)
}

/// Bevy sizes its clusters by the lights of an earlier frame, which a fast dolly outruns.
fn fix_cluster_depth(
    cameras: Query<(
        Entity,
        Ref<CameraState>,
        Ref<Projection>,
        Option<&ClusterConfig>,
        Option<&Clustering>,
    )>,
    mut commands: Commands,
) {
    for (camera, state, projection, config, set_aside) in &cameras {
        let mut camera = commands.entity(camera);
        let Some(volume) = state.volume.filter(|_| retreat_of(&state) > 0.0) else {
            if let Some(SetAside(users)) = set_aside {
                camera.try_remove::<(Clustering, ClusterConfig)>();
                if let Some(users) = users {
                    camera.try_insert(*users);
                }
            }
            continue;
        };
        if set_aside.is_some() && !projection.is_changed() {
            continue;
        }
        let mut ours = config.copied().unwrap_or_default();
        if let ClusterConfig::XYZ { z_config, .. } | ClusterConfig::FixedZ { z_config, .. } =
            &mut ours
        {
            let far = volume.far().min(volume.near() + CLUSTERED_DEPTH);
            *z_config = ClusterZConfig {
                first_slice_depth: volume.near() as f32,
                far_z_mode: ClusterFarZMode::Constant(far as f32),
            };
        }
        camera.try_insert_if_new(SetAside(config.copied())).try_insert(ours);
    }
}

/// Cascades are measured from the eye, and all cameras share a light's bounds.
fn push_cascades_back(
    cameras: Query<(&Camera, Option<&CameraState>), With<Camera3d>>,
    mut lights: Query<(Entity, &mut CascadeShadowConfig, Option<&Cascading>)>,
    mut commands: Commands,
) {
    let retreats = || {
        let active = cameras.iter().filter(|(camera, _)| camera.is_active);
        active.map(|(_, state)| state.map_or(0.0, retreat_of))
    };
    let most = retreats().fold(0.0, f32::max);
    let least = retreats().fold(most, f32::min);
    for (light, mut config, set_aside) in &mut lights {
        match set_aside {
            None if most == 0.0 => {}
            None => {
                commands.entity(light).try_insert(SetAside(config.clone()));
                let users = config.clone();
                push_back(&mut config, &users, least, most);
            }
            Some(SetAside(users)) => {
                push_back(&mut config, users, least, most);
                if most == 0.0 {
                    commands.entity(light).try_remove::<Cascading>();
                }
            }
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
        config.overlap_proportion = users.overlap_proportion * (first / (first + least));
    }
}
