use crate::{
    camera::{Draft, ViewingPipeline},
    lens::CalibratedLens,
    math::{ClipPlane, Verdict},
};
use bevy::{
    picking::{
        PickingSystems,
        backend::{PointerHits, ray::RayMap},
        pointer::{PointerId, PointerLocation},
    },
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
    let has_lens = any_with_component::<CalibratedLens>.and_then(resource_exists::<RayMap>);
    let bend_rays = bend_rays.run_if(has_lens).ambiguous_with(drop_clipped_hits);
    app.add_systems(
        PreUpdate,
        bend_rays.after(PickingSystems::ProcessInput).before(PickingSystems::Backend),
    );
}

/// Bevy casts its rays through the pinhole picture.
pub(crate) fn bend_rays(
    mut rays: ResMut<RayMap>,
    cameras: Query<&ViewingPipeline, With<CalibratedLens>>,
    pointers: Query<(&PointerId, &PointerLocation)>,
) {
    rays.map.retain(|id, ray| {
        let pipeline = cameras.get(id.camera).ok().filter(|it| it.lens().is_some());
        let location =
            pointers.iter().find(|it| *it.0 == id.pointer).and_then(|it| it.1.location());
        let Some((pipeline, location)) = pipeline.zip(location) else { return true };
        let bent =
            pipeline.ray_through_pixel(pipeline.grid().pixel_from_viewport(location.position));
        bent.map(|bent| *ray = bent).is_some()
    });
}

const FURTHER_LEG: u64 = u64::from_be_bytes(*b"viewing\0");

/// A pointer that does not exist, for a stretch of a ray that does not start at its camera.
#[cfg(feature = "portals")]
pub(crate) fn further_leg(index: usize) -> PointerId {
    PointerId::Custom(bevy::asset::uuid::Uuid::from_u64_pair(FURTHER_LEG, index as u64))
}

fn is_further_leg(pointer: PointerId) -> bool {
    matches!(pointer, PointerId::Custom(id) if id.as_u64_pair().0 == FURTHER_LEG)
}

/// Bevy's picking rays have no end, so they hit the clipped part of a mesh that crosses far.
pub(crate) fn drop_clipped_hits(
    mut hits: MessageMutator<PointerHits>,
    cameras: Query<(&ViewingPipeline, &Draft)>,
    // Other back ends, such as the UI's, report positions that are not in world space.
    meshes: Query<(), With<Mesh3d>>,
) {
    for hits in hits.read().filter(|hits| !is_further_leg(hits.pointer)) {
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
