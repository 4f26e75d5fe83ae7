//! A step may move the rendered eye back. To the game the camera stays where it is, and the move is
//! part of its matrix. Bevy's renderer needs a plain perspective from the moved eye, so it is shown
//! that, and so is light clustering if the CPU does it.

use crate::{
    camera::{Draft, Refined, ViewingPipeline},
    render::{AddOverride, Overrides, Reader},
};
use bevy::{light::cluster::GlobalClusterSettings, prelude::*};

pub(super) fn plugin(app: &mut App) {
    app.add_override(Reader::Extraction, move_eyes.run_if(is_any_eye_offset)).add_override(
        Reader::LightClustering,
        move_eyes.run_if(clusters_on_cpu.and_then(is_any_eye_offset)),
    );
}

pub(super) fn is_any_eye_offset(drafts: Query<&Draft, With<Refined>>) -> bool {
    drafts.iter().any(|draft| draft.eye_offset > 0.0)
}

/// As on WebGL2 and Android.
pub(super) fn clusters_on_cpu(settings: Option<Res<GlobalClusterSettings>>) -> bool {
    settings.is_some_and(|settings| settings.gpu_clustering.is_none())
}

fn move_eyes(
    mut cameras: Query<
        (Entity, &Draft, &ViewingPipeline, &mut GlobalTransform, &mut Camera),
        With<Refined>,
    >,
    mut overrides: ResMut<Overrides>,
) {
    for (entity, draft, pipeline, mut transform, mut camera) in &mut cameras {
        if draft.eye_offset > 0.0 {
            *overrides.edit(entity, &mut transform) = pipeline.world_from_view().as_mat4().into();
            overrides.edit(entity, &mut camera).computed.clip_from_view = pipeline.clip_from_view();
        }
    }
}
