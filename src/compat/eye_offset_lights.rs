//! Keeps lights and shadows on the subject while the rendered eye is far back.

use super::eye_offset::is_any_eye_offset;
use crate::{
    camera::{Draft, OrderSets, Refined},
    render::{AddOverride, Overrides, Reader},
};
use bevy::{
    ecs::system::SystemParam,
    light::{
        CascadeShadowConfig, Cascades, DirectionalLightShadowMap, SimulationLightSystems,
        cascade::build_directional_light_cascades,
        cluster::{ClusterConfig, ClusterFarZMode, ClusterZConfig},
    },
    prelude::*,
};

/// How far beyond the near plane lights are clustered when the far plane is farther still.
const CLUSTERED_DEPTH: f64 = 1000.0;

#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct RebuildCascades;

pub(super) fn plugin(app: &mut App) {
    let has_cascades = resource_exists::<DirectionalLightShadowMap>.and_then(is_any_eye_offset);
    let cascade_systems = SimulationLightSystems::UpdateDirectionalLightCascades;
    app.add_override(Reader::LightClustering, fix_cluster_depth.run_if(is_any_eye_offset))
        .add_override(Reader::Extraction, shift_cascade_bounds.run_if(is_any_eye_offset))
        .configure_sets(PostUpdate, RebuildCascades.in_set(cascade_systems.clone()))
        .add_systems(PostUpdate, rebuild_cascades.run_if(has_cascades).in_set(RebuildCascades))
        .prefer_order(cascade_systems, RebuildCascades);
}

/// Bevy sizes its clusters by the lights of an earlier frame, which a fast dolly zoom outruns.
fn fix_cluster_depth(
    mut cameras: Query<(Entity, &Draft, &mut ClusterConfig), With<Refined>>,
    mut overrides: ResMut<Overrides>,
) {
    for (camera, draft, mut config) in &mut cameras {
        if let Some(volume) = draft.volume.filter(|_| draft.eye_offset > 0.0)
            && let ClusterConfig::XYZ { z_config, .. } | ClusterConfig::FixedZ { z_config, .. } =
                overrides.edit(camera, &mut config)
        {
            let far = volume.far().min(volume.near() + CLUSTERED_DEPTH);
            *z_config = ClusterZConfig {
                first_slice_depth: volume.near() as f32,
                far_z_mode: ClusterFarZMode::Constant(far as f32),
            };
        }
    }
}

/// Shadow cascades are measured from the rendered eye, and all cameras share a light's bounds.
#[derive(SystemParam)]
pub(crate) struct CascadeShift<'w, 's> {
    cameras: Query<'w, 's, (&'static Camera, Option<&'static Draft>), With<Camera3d>>,
}

impl CascadeShift<'_, '_> {
    /// The cascades that are rendered. Each moves by the least eye offset of any active camera, and
    /// the last one reaches out by the greatest.
    pub(crate) fn apply(&self, config: &CascadeShadowConfig) -> CascadeShadowConfig {
        let offsets = || {
            let active = self.cameras.iter().filter(|(camera, _)| camera.is_active);
            active.map(|(_, draft)| draft.map_or(0.0, |draft| draft.eye_offset as f32))
        };
        let greatest = offsets().fold(0.0, f32::max);
        let least = offsets().fold(greatest, f32::min);
        let mut shifted = config.clone();
        if let [nearer @ .., last] = &mut shifted.bounds[..] {
            nearer.iter_mut().for_each(|bound| *bound += least);
            *last += greatest;
        }
        shifted.minimum_distance += least;
        // The overlap is a share of the bound, and would grow with it until shadows blur.
        let first = config.bounds.first().copied().unwrap_or(1.0);
        shifted.overlap_proportion *= first / (first + least);
        shifted
    }
}

fn shift_cascade_bounds(
    mut lights: Query<(Entity, &mut CascadeShadowConfig)>,
    shift: CascadeShift,
    mut overrides: ResMut<Overrides>,
) {
    for (light, mut config) in &mut lights {
        let shifted = shift.apply(&config);
        *overrides.edit(light, &mut config) = shifted;
    }
}

/// Runs Bevy's own system again. The shifted bounds exist only within this function.
fn rebuild_cascades(
    shadow_map: Res<DirectionalLightShadowMap>,
    views: Query<(Entity, &GlobalTransform, &Projection, &Camera)>,
    mut lights: ParamSet<(
        Query<&mut CascadeShadowConfig>,
        Query<(&GlobalTransform, &DirectionalLight, &CascadeShadowConfig, &mut Cascades)>,
    )>,
    shift: CascadeShift,
) {
    let mut originals = Vec::new();
    for mut config in &mut lights.p0() {
        let shifted = shift.apply(&config);
        originals.push(core::mem::replace(config.bypass_change_detection(), shifted));
    }
    build_directional_light_cascades(shadow_map, views, lights.p1());
    for (mut config, original) in lights.p0().iter_mut().zip(originals) {
        *config.bypass_change_detection() = original;
    }
}
