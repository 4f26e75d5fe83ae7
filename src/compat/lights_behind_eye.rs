//! Bevy sorts lights into slices of depth as if none could be behind the eye. A box that reaches
//! there is given one slice for its whole depth, and so is a slanted one, which `oblique_near_plane` needs.

use crate::camera::{AddStep, Draft, OrthoVolume, Refined, Step};
use crate::render::SetAside;
use bevy::{
    light::cluster::{ClusterConfig, ClusterFarZMode, ClusterZConfig},
    prelude::*,
};

type Boxes = (With<Camera3d>, Or<(With<OrthoVolume>, With<Refined>)>);

pub(super) fn plugin(app: &mut App) {
    let has_work = |drafts: Query<&Draft, Boxes>| drafts.iter().any(needs_one_slice);
    let lacks_config =
        |drafts: Query<&Draft, (Boxes, Without<ClusterConfig>)>| drafts.iter().any(needs_one_slice);
    app.add_plugins(SetAside::<ClusterConfig>::plugin)
        .add_step(Step::SyncComponents, use_one_slice.run_if(has_work))
        .add_step(Step::Report, add_configs.run_if(lacks_config));
}

fn needs_one_slice(draft: &Draft) -> bool {
    draft.volume.is_some_and(|volume| volume.near() < 0.0)
        || draft.is_orthographic_with_oblique_near()
}

fn add_configs(cameras: Query<(Entity, &Draft), Boxes>, mut commands: Commands) {
    for (camera, _) in cameras.iter().filter(|it| needs_one_slice(it.1)) {
        commands.entity(camera).try_insert_if_new(ClusterConfig::default());
    }
}

fn use_one_slice(
    mut cameras: Query<(Entity, &Draft, &mut ClusterConfig), Boxes>,
    mut set_aside: ResMut<SetAside<ClusterConfig>>,
) {
    for (camera, draft, config) in &mut cameras {
        if let Some(volume) = draft
            .volume
            .filter(|_| needs_one_slice(draft) && !matches!(*config, ClusterConfig::None))
        {
            let far_z_mode = ClusterFarZMode::Constant(volume.far().max(1.0) as f32);
            let z_config = ClusterZConfig { far_z_mode, ..default() };
            let one_slice = ClusterConfig::XYZ {
                dimensions: uvec3(32, 18, 1),
                z_config,
                dynamic_resizing: true,
            };
            set_aside.edit(camera, config, |config| *config = one_slice);
        }
    }
}
