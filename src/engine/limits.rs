//! One warning for each thing that Bevy gets wrong under a projection and a plugin cannot mend.

use crate::{
    camera::{AddStep, Draft, Faults, Record, Step},
    math::{ProjectionKind, ViewVolume},
};
use bevy::{
    anti_alias::taa::TemporalAntiAliasing,
    core_pipeline::prepass::{DeferredPrepass, DepthPrepass, MotionVectorPrepass, NormalPrepass},
    light::{Skybox, VolumetricFog},
    pbr::{
        AtmosphereSettings, ContactShadows, ScreenSpaceAmbientOcclusion, ScreenSpaceReflections,
    },
    post_process::dof::DepthOfField,
    prelude::*,
    render::occlusion_culling::OcclusionCulling,
};

/// Below this far/near, shaders that take one matrix cell for near are over 1% off.
const SHALLOW: f64 = 100.0;

/// What a camera renders with, as far as it matters to a limit.
struct Setup {
    volume: ViewVolume,
    needs_perspective: [bool; 7],
    reads_near_from_matrix: bool,
    has_prepass: bool,
    has_biased_gizmos: bool,
}

const NEED_PERSPECTIVE: [&str; 7] = [
    "Skybox is wrong under a parallel projection; draw the sky with a second, perspective camera",
    "the atmosphere is wrong under a parallel projection; remove AtmosphereSettings",
    "VolumetricFog is wrong under a parallel projection; remove it",
    "ScreenSpaceAmbientOcclusion is wrong under a parallel projection; remove it",
    "ScreenSpaceReflections are wrong under a parallel projection; remove them",
    "TemporalAntiAliasing jitters wrongly under a parallel projection; use MSAA, SMAA or FXAA",
    "DepthOfField does nothing under a parallel projection; remove it",
];

impl Setup {
    /// Every limit, with whether this camera meets it.
    fn limits(&self) -> impl Iterator<Item = (bool, &'static str)> {
        let volume = self.volume;
        let is_parallel = volume.kind() == ProjectionKind::Parallel;
        let effects = self.needs_perspective.map(|is_on| is_on && is_parallel);
        effects.into_iter().zip(NEED_PERSPECTIVE).chain([
            (
                self.has_prepass && volume.is_mirrored(),
                "prepasses (TAA, SSAO, deferred) cull the wrong faces in a mirrored picture; remove them, or mirror the finished image",
            ),
            (
                self.reads_near_from_matrix && !is_parallel && volume.far() < SHALLOW * volume.near(),
                "ScreenSpaceReflections, ContactShadows and OcclusionCulling misjudge depth when far is under 100 times near; raise far",
            ),
            (
                volume.near() < 0.0,
                "point and spot lights behind the eye are lost when near is negative; move the eye back and use a near of 0",
            ),
            (
                is_parallel && volume.slanted_near_plane().is_some(),
                "highlights and light clusters are wrong with a SlantedNearPlane on a parallel projection; use a narrow frustum",
            ),
            (
                self.has_biased_gizmos && !is_parallel && volume.far().is_finite(),
                "a gizmo line with a negative depth_bias vanishes when an end passes far; use a bias of 0 or an infinite far",
            ),
        ])
    }
}

type NewEffect = Or<(
    Added<Camera3d>,
    Added<Skybox>,
    Added<AtmosphereSettings>,
    Added<VolumetricFog>,
    Added<ScreenSpaceAmbientOcclusion>,
    Added<ScreenSpaceReflections>,
    Added<TemporalAntiAliasing>,
    Added<DepthOfField>,
    Added<ContactShadows>,
    Added<OcclusionCulling>,
    Added<DepthPrepass>,
    Added<NormalPrepass>,
    Added<MotionVectorPrepass>,
    Added<DeferredPrepass>,
)>;

pub(super) fn plugin(app: &mut App) {
    let has_news = any_match_filter::<(With<Draft>, Or<(Changed<Projection>, NewEffect)>)>;
    #[cfg(feature = "gizmos")]
    let has_news = has_news.or_eager(resource_exists_and_changed::<GizmoConfigStore>);
    app.add_step(Step::Report, warn_of_limits.run_if(has_news));
}

fn warn_of_limits(
    mut cameras: Query<
        (
            NameOrEntity,
            &Draft,
            &mut Faults,
            (
                Has<Skybox>,
                Has<AtmosphereSettings>,
                Has<VolumetricFog>,
                Has<ScreenSpaceAmbientOcclusion>,
                Has<ScreenSpaceReflections>,
                Has<TemporalAntiAliasing>,
                Has<DepthOfField>,
            ),
            (Has<ScreenSpaceReflections>, Has<ContactShadows>, Has<OcclusionCulling>),
            (Has<DepthPrepass>, Has<NormalPrepass>, Has<MotionVectorPrepass>, Has<DeferredPrepass>),
        ),
        With<Camera3d>,
    >,
    #[cfg(feature = "gizmos")] gizmos: Option<Res<GizmoConfigStore>>,
) {
    #[cfg(feature = "gizmos")]
    let has_biased_gizmos = gizmos.is_some_and(|store| {
        store.iter().any(|(_, config, _)| config.enabled && config.depth_bias < 0.0)
    });
    #[cfg(not(feature = "gizmos"))]
    let has_biased_gizmos = false;

    for (name, draft, mut faults, effects, depth_readers, prepasses) in &mut cameras {
        let Some(volume) = draft.volume else { continue };
        let setup = Setup {
            volume,
            needs_perspective: effects.into(),
            reads_near_from_matrix: <[bool; 3]>::from(depth_readers).contains(&true),
            has_prepass: <[bool; 4]>::from(prepasses).contains(&true),
            has_biased_gizmos,
        };
        for (_, message) in setup.limits().filter(|(is_met, _)| *is_met) {
            faults.warn_once(&name, message);
        }
    }
}
