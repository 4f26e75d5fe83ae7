//! What a helper takes over from the camera that it serves.

use bevy::{
    camera::{CompositingSpace, Exposure, Hdr, visibility::RenderLayers},
    core_pipeline::{
        oit::OrderIndependentTransparencySettings,
        prepass::{DeferredPrepass, DepthPrepass, NormalPrepass},
        tonemapping::{DebandDither, Tonemapping},
    },
    light::{ShadowFilteringMethod, Skybox, VolumetricFog, cluster::ClusterConfig},
    pbr::{
        AtmosphereSettings, ContactShadows, ScreenSpaceAmbientOcclusion, ScreenSpaceReflections,
        ScreenSpaceTransmission, decal::ForwardDecal,
    },
    post_process::{dof::DepthOfField, motion_blur::MotionBlur},
    prelude::*,
    render::{
        camera::{MipBias, TemporalJitter},
        view::{ColorGrading, NoIndirectDrawing},
    },
};

/// It takes the viewer, the helper and whether it was copied before, and says whether it is now.
type Copier = fn(&mut World, [Entity; 2], bool) -> bool;

/// All that decides how things are shaded. What works on the finished picture is left to the viewer.
const COPIERS: [Copier; 23] = [
    copy::<RenderLayers>,
    copy::<Msaa>,
    copy::<Hdr>,
    copy::<CompositingSpace>,
    copy::<ClusterConfig>,
    copy::<Exposure>,
    copy::<ColorGrading>,
    copy::<DebandDither>,
    copy::<Skybox>,
    copy::<AtmosphereSettings>,
    copy::<EnvironmentMapLight>,
    copy::<AmbientLight>,
    copy::<DistanceFog>,
    copy::<ShadowFilteringMethod>,
    copy::<DepthPrepass>,
    copy::<NormalPrepass>,
    mark::<DeferredPrepass>,
    copy::<ScreenSpaceAmbientOcclusion>,
    copy::<ScreenSpaceTransmission>,
    copy::<OrderIndependentTransparencySettings>,
    copy::<TemporalJitter>,
    copy::<MipBias>,
    mark::<NoIndirectDrawing>,
];

/// Which of the components are the viewer's. The others are the game's to set.
#[derive(Clone, Copy, Default)]
pub(super) struct Copied([bool; COPIERS.len()], Option<Tonemapping>);

impl Copied {
    pub(super) fn update(&mut self, world: &mut World, viewer: Entity, helper: Entity) {
        for (copy, is_copied) in COPIERS.iter().zip(&mut self.0) {
            *is_copied = copy(world, [viewer, helper], *is_copied);
        }
        // With `Hdr` the viewer maps tones at the end. Without it, each material does.
        let tones = world.get::<Tonemapping>(viewer).filter(|_| world.get::<Hdr>(viewer).is_none());
        let tones = tones.copied().unwrap_or(Tonemapping::None);
        if self.1.replace(tones) != Some(tones) {
            _ = world.get_entity_mut(helper).map(|mut it| _ = it.insert(tones));
        }
    }
}

fn copy<C: Component + Clone>(world: &mut World, cameras: [Entity; 2], is_copied: bool) -> bool {
    copy_with(C::clone, world, cameras, is_copied)
}

/// For a marker that cannot be cloned.
fn mark<C: Component + Default>(world: &mut World, cameras: [Entity; 2], is_copied: bool) -> bool {
    copy_with(|_| C::default(), world, cameras, is_copied)
}

fn copy_with<C: Component>(
    clone: fn(&C) -> C,
    world: &mut World,
    [viewer, helper]: [Entity; 2],
    is_copied: bool,
) -> bool {
    let found = world.get_entity(viewer).ok().and_then(|it| it.get_ref::<C>());
    let news = found.map(|it| (it.is_changed() || !is_copied).then(|| clone(&it)));
    let is_present = news.is_some();
    match (news, world.get_entity_mut(helper)) {
        (Some(Some(value)), Ok(mut helper)) => _ = helper.insert(value),
        (None, Ok(mut helper)) if is_copied => _ = helper.remove::<C>(),
        _ => {}
    }
    is_present
}

/// What `viewer` shows that is missing or wrong beyond a surface.
pub(super) fn limits_met(
    world: &World,
    viewer: EntityRef,
    is_parallel: bool,
) -> impl Iterator<Item = &'static str> + use<> {
    let decals = world.component_id::<ForwardDecal>();
    let has_decals = decals
        .is_some_and(|id| world.archetypes().iter().any(|it| !it.is_empty() && it.contains(id)));
    let marches_depth = viewer.contains::<VolumetricFog>()
        || viewer.contains::<ContactShadows>()
        || viewer.contains::<ScreenSpaceReflections>();
    let limits = [
        (
            viewer
                .get::<Camera>()
                .is_some_and(|it| matches!(it.clear_color, ClearColorConfig::None)),
            "its viewer does not clear, and what other cameras draw under that one does not show in it; draw the sky with the same camera",
        ),
        (
            viewer.contains::<OrderIndependentTransparencySettings>(),
            "with order-independent transparency, a blended material of its own lies over its picture; use an opaque one, or none",
        ),
        (
            marches_depth,
            "VolumetricFog, ContactShadows and ScreenSpaceReflections do not show in it, because Bevy misjudges depth beyond a slanted plane; DistanceFog and shadow maps do",
        ),
        (
            has_decals && viewer.contains::<DepthPrepass>(),
            "forward decals misjudge depth in it; lay them close on what they mark, or use a ClusteredDecal",
        ),
        (
            viewer.contains::<DepthOfField>() || viewer.contains::<MotionBlur>(),
            "DepthOfField and MotionBlur blur its picture as if that were painted on it",
        ),
        (
            is_parallel && viewer.contains::<ScreenSpaceAmbientOcclusion>(),
            "ambient occlusion is weaker in it under a parallel projection",
        ),
        (
            is_parallel && viewer.contains::<DistanceFog>(),
            "under a parallel projection with DistanceFog, the highlights in it are those of a perspective; leave the fog out to have them exact",
        ),
    ];
    limits.into_iter().filter(|it| it.0).map(|it| it.1)
}
