use crate::{
    camera::{Draft, ViewingPipeline},
    math::{ClipPlane, Verdict},
};
use bevy::{
    picking::{PickingSystems, backend::PointerHits},
    prelude::*,
};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        PreUpdate,
        drop_clipped_hits
            .run_if(|hits: Option<Res<Messages<PointerHits>>>| {
                hits.is_some_and(|hits| !hits.is_empty())
            })
            .after(PickingSystems::Backend)
            .before(PickingSystems::Hover),
    );
}

/// Bevy's picking rays have no end, so they hit the clipped part of a mesh that crosses far.
fn drop_clipped_hits(
    mut hits: MessageMutator<PointerHits>,
    cameras: Query<(&ViewingPipeline, &Draft)>,
    // Other back ends, such as the UI's, report positions that are not in world space.
    meshes: Query<(), With<Mesh3d>>,
) {
    for hits in hits.read() {
        hits.picks.retain(|(entity, hit)| match (cameras.get(hit.camera), hit.position) {
            (Ok((pipeline, draft)), Some(position))
                if draft.volume.is_some() && meshes.contains(*entity) =>
            {
                pipeline.trace(position.as_dvec3()).verdict != Verdict::Outside(ClipPlane::Far)
            }
            _ => true,
        });
    }
}
