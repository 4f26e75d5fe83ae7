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
    let undistort_rays = undistort_rays.run_if(has_lens).ambiguous_with(drop_clipped_hits);
    app.add_systems(
        PreUpdate,
        undistort_rays.after(PickingSystems::ProcessInput).before(PickingSystems::Backend),
    );
}

/// Bevy casts its rays through the pinhole image.
pub(crate) fn undistort_rays(
    mut rays: ResMut<RayMap>,
    cameras: Query<&ViewingPipeline, With<CalibratedLens>>,
    pointers: Query<(&PointerId, &PointerLocation)>,
) {
    rays.map.retain(|id, ray| {
        let pipeline = cameras.get(id.camera).ok().filter(|pipeline| pipeline.lens().is_some());
        let location = pointers
            .iter()
            .find(|(pointer, _)| **pointer == id.pointer)
            .and_then(|(_, place)| place.location());
        let Some((pipeline, location)) = pipeline.zip(location) else { return true };
        let undistorted =
            pipeline.ray_through_pixel(pipeline.grid().pixel_from_viewport(location.position));
        undistorted.map(|undistorted| *ray = undistorted).is_some()
    });
}

const SEGMENT_POINTERS: u64 = u64::from_be_bytes(*b"viewing\0");

/// A synthetic pointer id, for a segment of a ray that does not start at its camera.
#[cfg(feature = "portals")]
pub(crate) fn segment_pointer(index: usize) -> PointerId {
    PointerId::Custom(bevy::asset::uuid::Uuid::from_u64_pair(SEGMENT_POINTERS, index as u64))
}

fn is_segment_pointer(pointer: PointerId) -> bool {
    matches!(pointer, PointerId::Custom(id) if id.as_u64_pair().0 == SEGMENT_POINTERS)
}

/// Bevy's picking rays have no end, so they hit the clipped part of a mesh that crosses far.
pub(crate) fn drop_clipped_hits(
    mut hits: MessageMutator<PointerHits>,
    cameras: Query<(&ViewingPipeline, &Draft)>,
    // Other back ends, such as the UI's, report positions that are not in world space.
    meshes: Query<(), With<Mesh3d>>,
) {
    for hits in hits.read().filter(|hits| !is_segment_pointer(hits.pointer)) {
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
