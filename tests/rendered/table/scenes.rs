//! The table's rows.

use super::{cameras::Reference, props::*, *};
use bevy::{
    anti_alias::{fxaa::Fxaa, taa::TemporalAntiAliasing},
    camera::Hdr,
    core_pipeline::prepass::{DeferredPrepass, DepthPrepass},
    light::VolumetricFog,
    pbr::{
        ContactShadows, ScreenSpaceAmbientOcclusion, ScreenSpaceReflections,
        ScreenSpaceTransmission,
    },
    post_process::{bloom::Bloom, dof::DepthOfField, motion_blur::MotionBlur},
    render::occlusion_culling::OcclusionCulling,
};

pub struct Scene {
    pub name: &'static str,
    pub build: fn(&mut Studio),
    /// What the camera is given.
    pub effect: fn(&mut Studio, Entity, Lens),
    /// Whether that must change the picture.
    pub has_effect: bool,
    pub reference: Reference,
    pub extra_frames: usize,
    pub limits: &'static [Limit],
}

#[derive(Clone, Copy)]
pub struct Limit {
    /// In the manual.
    pub number: u8,
    pub cameras: &'static [&'static str],
    /// From its warning.
    pub words: &'static str,
    /// On this engine.
    pub holds: bool,
}

const PARALLEL: &[&str] = &["box", "mirrored box", "oblique"];

const SLANTED: Limit =
    Limit { number: 3, cameras: &["slanted"], words: "SlantedNearPlane", holds: true };

const fn scene(name: &'static str, build: fn(&mut Studio)) -> Scene {
    Scene {
        name,
        build,
        effect: |_, _, _| {},
        has_effect: false,
        reference: Reference::OwnBox,
        extra_frames: 0,
        limits: &[],
    }
}

const fn effect(
    name: &'static str,
    build: fn(&mut Studio),
    effect: fn(&mut Studio, Entity, Lens),
) -> Scene {
    Scene { effect, has_effect: true, reference: Reference::Distant, ..scene(name, build) }
}

pub const SCENES: &[Scene] = &[
    scene("Lights and shadows", lit_blocks),
    scene("Lights clustered on the CPU", lamps_on_cpu),
    scene("Double-sided, transparent", sheets),
    scene("A custom material", custom_material),
    scene("Skinning", skinned),
    Scene {
        has_effect: false,
        ..effect("Transmission", glass, |it, camera, _| {
            give(it, camera, ScreenSpaceTransmission::default())
        })
    },
    Scene { limits: &[SLANTED], ..effect("Decals", decal, show_decals) },
    Scene {
        limits: &[
            SLANTED,
            Limit {
                number: 4,
                cameras: &["box", "mirrored box", "blend", "oblique"],
                words: "decals",
                holds: true,
            },
        ],
        ..effect("Decals in fog", decal, |it, camera, lens| {
            show_decals(it, camera, lens);
            give(it, camera, DistanceFog { color: Color::NONE, ..default() });
        })
    },
    Scene {
        has_effect: false,
        reference: Reference::OwnBox,
        ..effect("Deferred rendering", deferred_blocks, |it, camera, _| {
            give(it, camera, (DepthPrepass, DeferredPrepass))
        })
    },
    Scene {
        has_effect: false,
        ..effect("Occlusion culling", sunny_blocks, |it, camera, _| {
            give(it, camera, (DepthPrepass, OcclusionCulling))
        })
    },
    Scene {
        reference: Reference::Unflattened,
        ..effect(
            "Skybox",
            |_| {},
            |it, camera, _| {
                let sky = sky(it);
                give(it, camera, sky)
            },
        )
    },
    Scene {
        reference: Reference::OwnBox,
        ..effect(
            "Distance fog",
            |it| _ = blocks(it, unlit(Srgba::BLUE), unlit(Srgba::RED)),
            |it, camera, _| {
                give(
                    it,
                    camera,
                    DistanceFog { falloff: FogFalloff::Exponential { density: 0.05 }, ..default() },
                )
            },
        )
    },
    Scene {
        limits: &[
            Limit {
                number: 1,
                cameras: PARALLEL,
                words: "VolumetricFog",
                holds: cfg!(not(bevy_0_20)),
            },
            SLANTED,
        ],
        ..effect("Volumetric fog", fog_volume, |it, camera, _| {
            give(it, camera, VolumetricFog { ambient_intensity: 1.0, step_count: 16, ..default() })
        })
    },
    Scene {
        extra_frames: 10,
        ..effect("TAA", sunny_blocks, |it, camera, _| {
            give(it, camera, TemporalAntiAliasing::default())
        })
    },
    Scene {
        reference: Reference::DistantAndTight,
        ..effect("SSAO", ambient_blocks, |it, camera, _| {
            give(it, camera, ScreenSpaceAmbientOcclusion::default())
        })
    },
    Scene {
        limits: &[SLANTED],
        ..effect("Reflections", pond, |it, camera, _| {
            let reflections = ScreenSpaceReflections {
                min_perceptual_roughness: 0.0..0.0,
                linear_steps: 64,
                thickness: 0.5,
                ..default()
            };
            give(it, camera, reflections);
        })
    },
    Scene {
        limits: &[SLANTED],
        ..effect("Contact shadows", low_sun, |it, camera, _| {
            give(it, camera, ContactShadows { thickness: 1.0, length: 1.0, linear_steps: 32 })
        })
    },
    effect("Motion blur", spinning_blocks, |it, camera, _| {
        give(it, camera, MotionBlur { shutter_angle: 1.0, samples: 4 })
    }),
    Scene {
        limits: &[
            Limit { number: 2, cameras: PARALLEL, words: "DepthOfField", holds: true },
            SLANTED,
        ],
        ..effect("Depth of field", sunny_blocks, |it, camera, lens| {
            let times = if lens.is_tile { 2.0 } else { 1.0 };
            let blur = DepthOfField {
                focal_distance: 10.0 + lens.retreat,
                sensor_height: 0.3 * times,
                aperture_f_stops: 0.25 / times,
                // With no far plane, Bevy leaves the background sharp.
                max_depth: 20.0 + lens.retreat,
                ..default()
            };
            give(it, camera, blur);
        })
    },
    effect("Bloom, FXAA", sunny_blocks, |it, camera, _| {
        give(it, camera, (Hdr, Bloom { intensity: 0.4, ..default() }, Fxaa::default()))
    }),
];
