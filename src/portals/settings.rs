//! The rendering settings that a helper camera copies from its viewer, and those that it cannot support.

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

/// Copies one component from the viewer to the helper. It is told whether it copied the component
/// in the last frame, and returns whether the viewer has it now.
type Copier = fn(&mut World, [Entity; 2], bool) -> bool;

/// Every setting that affects shading. Post-processing is left to the viewer.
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
    copy_marker::<DeferredPrepass>,
    copy::<ScreenSpaceAmbientOcclusion>,
    copy::<ScreenSpaceTransmission>,
    copy::<OrderIndependentTransparencySettings>,
    copy::<TemporalJitter>,
    copy::<MipBias>,
    copy_marker::<NoIndirectDrawing>,
];

/// Records which of a helper's settings came from its viewer. The game is free to set the others.
#[derive(Clone, Copy, Default)]
pub(super) struct CopiedSettings {
    is_copied: [bool; COPIERS.len()],
    tonemapping: Option<Tonemapping>,
}

impl CopiedSettings {
    pub(super) fn update(&mut self, world: &mut World, viewer: Entity, helper: Entity) {
        for (copy, is_copied) in COPIERS.iter().zip(&mut self.is_copied) {
            *is_copied = copy(world, [viewer, helper], *is_copied);
        }
        // With `Hdr` the viewer tonemaps the finished image. Without it, each material tonemaps.
        let tonemapping =
            world.get::<Tonemapping>(viewer).filter(|_| world.get::<Hdr>(viewer).is_none());
        let tonemapping = tonemapping.copied().unwrap_or(Tonemapping::None);
        if self.tonemapping.replace(tonemapping) != Some(tonemapping)
            && let Ok(mut helper) = world.get_entity_mut(helper)
        {
            helper.insert(tonemapping);
        }
    }
}

fn copy<C: Component + Clone>(world: &mut World, cameras: [Entity; 2], is_copied: bool) -> bool {
    copy_with(C::clone, world, cameras, is_copied)
}

/// Copies a marker component that does not implement `Clone`.
fn copy_marker<C: Component + Default>(
    world: &mut World,
    cameras: [Entity; 2],
    is_copied: bool,
) -> bool {
    copy_with(|_| C::default(), world, cameras, is_copied)
}

fn copy_with<C: Component>(
    clone: fn(&C) -> C,
    world: &mut World,
    [viewer, helper]: [Entity; 2],
    is_copied: bool,
) -> bool {
    let found = world.get_entity(viewer).ok().and_then(|viewer| viewer.get_ref::<C>());
    let update = found.map(|value| (value.is_changed() || !is_copied).then(|| clone(&value)));
    let is_present = update.is_some();
    match (update, world.get_entity_mut(helper)) {
        (Some(Some(value)), Ok(mut helper)) => _ = helper.insert(value),
        (None, Ok(mut helper)) if is_copied => _ = helper.remove::<C>(),
        _ => {}
    }
    is_present
}

/// Returns a warning for each effect of `viewer` that is missing or wrong in a mirror or a portal.
pub(super) fn unsupported_effects(
    world: &World,
    viewer: EntityRef,
    is_parallel: bool,
) -> impl Iterator<Item = &'static str> + use<> {
    let decals = world.component_id::<ForwardDecal>();
    let has_decals = decals.is_some_and(|id| {
        world.archetypes().iter().any(|archetype| !archetype.is_empty() && archetype.contains(id))
    });
    let marches_depth = viewer.contains::<VolumetricFog>()
        || viewer.contains::<ContactShadows>()
        || viewer.contains::<ScreenSpaceReflections>();
    let limits = [
        (
            viewer
                .get::<Camera>()
                .is_some_and(|camera| matches!(camera.clear_color, ClearColorConfig::None)),
            "the camera that sees it does not clear its target, and what earlier cameras drew there is missing from the surface's image; draw the sky with the same camera",
        ),
        (
            viewer.contains::<OrderIndependentTransparencySettings>(),
            "with order-independent transparency, the surface's own blended material is drawn over its image; use an opaque material, or none",
        ),
        (
            marches_depth,
            "VolumetricFog, ContactShadows and ScreenSpaceReflections are missing from its image, because Bevy reconstructs depth wrongly with an oblique near plane; DistanceFog and shadow maps work",
        ),
        (
            has_decals && viewer.contains::<DepthPrepass>(),
            "forward decals reconstruct depth wrongly in its image; place them close to the geometry that they mark, or use a ClusteredDecal",
        ),
        (
            viewer.contains::<DepthOfField>() || viewer.contains::<MotionBlur>(),
            "DepthOfField and MotionBlur blur its image by the depth and the motion of the surface itself",
        ),
        (
            is_parallel && viewer.contains::<ScreenSpaceAmbientOcclusion>(),
            "ambient occlusion is weaker in its image under an orthographic or oblique projection",
        ),
        (
            is_parallel && viewer.contains::<DistanceFog>(),
            "under an orthographic or oblique projection with DistanceFog, the specular highlights in its image are those of a perspective camera; remove the fog to make them exact",
        ),
    ];
    limits.into_iter().filter_map(|(applies, warning)| applies.then_some(warning))
}
