//! One warning for each thing that Bevy gets wrong under a projection and a plugin cannot mend.

use crate::{
    camera::{AddStep, Draft, ErrorLog, Record, Step},
    version::HAS_PARALLEL_VOLUMETRIC_FOG,
};
use bevy::{
    light::VolumetricFog,
    pbr::{AtmosphereSettings, ContactShadows, ScreenSpaceReflections, decal::ForwardDecal},
    post_process::dof::DepthOfField,
    prelude::*,
};

type NewEffect = Or<(
    Added<Camera3d>,
    Added<AtmosphereSettings>,
    Added<VolumetricFog>,
    Added<DepthOfField>,
    Added<ContactShadows>,
    Added<ScreenSpaceReflections>,
    Added<DistanceFog>,
)>;

pub(super) fn plugin(app: &mut App) {
    let has_news = any_match_filter::<(With<Draft>, Or<(Changed<Projection>, NewEffect)>)>
        .or_eager(any_match_filter::<Added<ForwardDecal>>);
    #[cfg(feature = "gizmos")]
    let has_news = has_news.or_eager(resource_exists_and_changed::<GizmoConfigStore>);
    app.add_step(Step::Report, warn_of_effects.run_if(has_news));
}

fn warn_of_effects(
    mut cameras: Query<
        (
            NameOrEntity,
            &Draft,
            &mut ErrorLog,
            (
                Has<AtmosphereSettings>,
                Has<VolumetricFog>,
                Has<DepthOfField>,
                Has<ContactShadows>,
                Has<ScreenSpaceReflections>,
                Has<DistanceFog>,
            ),
        ),
        With<Camera3d>,
    >,
    decals: Query<(), With<ForwardDecal>>,
    #[cfg(feature = "gizmos")] gizmos: Option<Res<GizmoConfigStore>>,
) {
    #[cfg(feature = "gizmos")]
    let has_biased_gizmos = gizmos.is_some_and(|store| {
        store.iter().any(|(_, config, _)| config.enabled && config.depth_bias < 0.0)
    });
    #[cfg(not(feature = "gizmos"))]
    let has_biased_gizmos = false;

    for (
        name,
        draft,
        mut error_log,
        (has_atmosphere, has_fog, has_blur, has_contact_shadows, has_reflections, has_haze),
    ) in &mut cameras
    {
        let (Some(volume), is_parallel) = (draft.volume, draft.is_parallel()) else { continue };
        let (is_slanted, has_decals) = (volume.slanted_near_plane().is_some(), !decals.is_empty());
        let limits = [
            (
                is_slanted
                    && (has_fog
                        || has_blur
                        || has_contact_shadows
                        || has_reflections
                        || has_decals),
                "VolumetricFog, DepthOfField, ContactShadows, ScreenSpaceReflections and forward decals misjudge depth with a SlantedNearPlane; leave them off this camera",
            ),
            (
                has_decals
                    && (is_parallel && (has_haze || has_fog) || draft.eye_offset > 0.0 && has_haze),
                "forward decals lean toward the eye under a parallel projection that has fog; lay them close on their surface, or use a ClusteredDecal",
            ),
            (
                is_parallel && has_atmosphere,
                "the atmosphere is wrong under a parallel projection; use a Skybox",
            ),
            (
                is_parallel && has_fog && !HAS_PARALLEL_VOLUMETRIC_FOG,
                "VolumetricFog is wrong under a parallel projection in Bevy 0.19; use Bevy 0.20, or a ParallelBlend just short of 1",
            ),
            (
                is_parallel && has_blur,
                "DepthOfField does nothing under a parallel projection; use a ParallelBlend just short of 1",
            ),
            (
                is_parallel && is_slanted && has_haze,
                "highlights are those of a perspective with both a SlantedNearPlane and DistanceFog on a parallel projection; leave one out",
            ),
            (
                has_biased_gizmos && volume.far().is_finite(),
                "a gizmo line with a negative depth_bias vanishes when an end passes far; use a bias of 0, or raise far",
            ),
        ];
        for (_, message) in limits.into_iter().filter(|(is_met, _)| *is_met) {
            error_log.warn_once(&name, message);
        }
    }
}
