//! Bevy sorts lights into slices of depth as if none could be behind the eye. An orthographic volume
//! that reaches there is given one slice for its whole depth. So is one with an oblique near plane,
//! which `oblique_near_plane` needs.

use crate::{
    camera::{Draft, OrthoVolume, Refined},
    render::{AddOverride, Overrides, Reader},
};
use bevy::{
    light::cluster::{ClusterConfig, ClusterFarZMode, ClusterZConfig, Clusters},
    prelude::*,
};

type MayBeParallel = Or<(With<OrthoVolume>, With<Refined>)>;

pub(super) fn plugin(app: &mut App) {
    let has_work = |drafts: Query<&Draft, MayBeParallel>| drafts.iter().any(needs_one_slice);
    app.add_override(Reader::LightClustering, use_one_slice.run_if(has_work));
}

fn needs_one_slice(draft: &Draft) -> bool {
    draft.volume.is_some_and(|volume| volume.near() < 0.0)
        || draft.is_orthographic_with_oblique_near()
}

fn use_one_slice(
    mut cameras: Query<(Entity, &Draft, Option<&mut ClusterConfig>, &mut Clusters), MayBeParallel>,
    mut overrides: ResMut<Overrides>,
) {
    for (camera, draft, config, mut clusters) in &mut cameras {
        let Some(volume) = draft.volume.filter(|_| needs_one_slice(draft)) else { continue };
        let (near, far) = (volume.near() as f32, volume.far().max(1.0) as f32);
        match config {
            Some(config) if matches!(*config, ClusterConfig::None) => {}
            Some(mut config) => {
                let far_z_mode = ClusterFarZMode::Constant(far);
                *overrides.edit(camera, &mut config) = ClusterConfig::XYZ {
                    dimensions: uvec3(32, 18, 1),
                    z_config: ClusterZConfig { far_z_mode, ..default() },
                    dynamic_resizing: true,
                };
            }
            // The game would notice an inserted config. The default one spreads its slices out to
            // the farthest light of the last frame, so that is put where the first slice spans it all.
            None => {
                if let ClusterConfig::FixedZ { z_slices, .. } = ClusterConfig::default() {
                    clusters.last_frame_farthest_z = Some(near + z_slices as f32 * (far - near));
                }
            }
        }
    }
}
