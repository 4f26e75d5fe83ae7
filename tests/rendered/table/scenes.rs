//! The table's rows: a scene for each of Bevy's rendering features.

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

#[derive(Clone, Copy)]
pub struct Scene {
    pub name: &'static str,
    pub build: fn(&mut Studio),
    /// Adds the effect's components to a camera.
    pub effect: fn(&mut Studio, Entity, Compensation),
    /// Removes the row's feature from the scene, for a feature that is not just a component of the
    /// camera. Every comparison must fail after that.
    pub switch_off: Option<fn(&mut World)>,
    pub reference: Reference,
    pub extra_frames: usize,
    pub limits: &'static [Limit],
}

#[derive(Clone, Copy)]
pub struct Limit {
    /// The limit's number in the manual.
    pub number: u8,
    pub cameras: &'static [&'static str],
    /// Text that its warning contains.
    pub words: &'static str,
    /// Whether the limit exists in this version of Bevy.
    pub applies: bool,
}

const PARALLEL: &[&str] = &["orthographic", "mirrored orthographic", "oblique"];

const OBLIQUE_NEAR_PLANE: Limit =
    Limit { number: 3, cameras: &["oblique near plane"], words: "SlantedNearPlane", applies: true };

const fn scene(name: &'static str, build: fn(&mut Studio), switch_off: fn(&mut World)) -> Scene {
    Scene {
        name,
        build,
        effect: |_, _, _| {},
        switch_off: Some(switch_off),
        reference: Reference::Orthographic,
        extra_frames: 0,
        limits: &[],
    }
}

const fn effect(
    name: &'static str,
    build: fn(&mut Studio),
    effect: fn(&mut Studio, Entity, Compensation),
) -> Scene {
    Scene { effect, switch_off: None, reference: Reference::Distant, ..scene(name, build, |_| {}) }
}

pub const SCENES: &[Scene] = &[
    scene("Lights and shadows", lit_blocks, remove_shadows),
    scene("Lights clustered on the CPU", lamps_on_cpu, remove_all::<PointLight>),
    scene("Double-sided, transparent", sheets, make_materials_plain),
    scene("A custom material", custom_material, remove_all::<Mesh3d>),
    scene("Skinning", skinned, reset_joints),
    Scene {
        switch_off: Some(make_materials_plain),
        ..effect("Transmission", glass, |studio, camera, _| {
            give(studio, camera, ScreenSpaceTransmission::default())
        })
    },
    Scene { limits: &[OBLIQUE_NEAR_PLANE], ..effect("Decals", decal, show_decals) },
    Scene {
        limits: &[
            OBLIQUE_NEAR_PLANE,
            Limit {
                number: 4,
                cameras: &["orthographic", "mirrored orthographic", "blend", "oblique"],
                words: "decals",
                applies: true,
            },
        ],
        ..effect("Decals in fog", decal, |studio, camera, compensation| {
            show_decals(studio, camera, compensation);
            give(studio, camera, DistanceFog { color: Color::NONE, ..default() });
        })
    },
    Scene {
        reference: Reference::Orthographic,
        ..effect("Deferred rendering", deferred_blocks, |studio, camera, _| {
            give(studio, camera, (DepthPrepass, DeferredPrepass))
        })
    },
    Scene {
        // Correct culling changes no pixel, so the control shows what wrong culling would do.
        switch_off: Some(hide_blocks),
        ..effect("Occlusion culling", sunny_blocks, |studio, camera, _| {
            give(studio, camera, (DepthPrepass, OcclusionCulling))
        })
    },
    Scene {
        reference: Reference::Unflattened,
        ..effect(
            "Skybox",
            |_| {},
            |studio, camera, _| {
                let sky = sky(studio);
                give(studio, camera, sky)
            },
        )
    },
    Scene {
        reference: Reference::Orthographic,
        ..effect(
            "Distance fog",
            |studio| _ = blocks(studio, unlit(Srgba::BLUE), unlit(Srgba::RED)),
            |studio, camera, _| {
                give(
                    studio,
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
                applies: cfg!(not(bevy_0_20)),
            },
            OBLIQUE_NEAR_PLANE,
        ],
        ..effect("Volumetric fog", fog_volume, |studio, camera, _| {
            give(
                studio,
                camera,
                VolumetricFog { ambient_intensity: 1.0, step_count: 16, ..default() },
            )
        })
    },
    Scene {
        extra_frames: 10,
        ..effect("TAA", sunny_blocks, |studio, camera, _| {
            give(studio, camera, TemporalAntiAliasing::default())
        })
    },
    Scene {
        reference: Reference::DistantAndTight,
        ..effect("SSAO", ambient_blocks, |studio, camera, _| {
            give(studio, camera, ScreenSpaceAmbientOcclusion::default())
        })
    },
    Scene {
        limits: &[OBLIQUE_NEAR_PLANE],
        ..effect("Reflections", pond, |studio, camera, _| {
            let reflections = ScreenSpaceReflections {
                min_perceptual_roughness: 0.0..0.0,
                linear_steps: 64,
                thickness: 0.5,
                ..default()
            };
            give(studio, camera, reflections);
        })
    },
    Scene {
        limits: &[OBLIQUE_NEAR_PLANE],
        ..effect("Contact shadows", low_sun, |studio, camera, _| {
            give(studio, camera, ContactShadows { thickness: 1.0, length: 1.0, linear_steps: 32 })
        })
    },
    effect("Motion blur", spinning_blocks, |studio, camera, _| {
        give(studio, camera, MotionBlur { shutter_angle: 1.0, samples: 4 })
    }),
    Scene {
        limits: &[
            Limit { number: 2, cameras: PARALLEL, words: "DepthOfField", applies: true },
            OBLIQUE_NEAR_PLANE,
        ],
        ..effect("Depth of field", sunny_blocks, |studio, camera, compensation| {
            let times = if compensation.is_tile { 2.0 } else { 1.0 };
            let blur = DepthOfField {
                focal_distance: 10.0 + compensation.eye_offset,
                sensor_height: 0.3 * times,
                aperture_f_stops: 0.25 / times,
                // With no far plane, Bevy leaves the background sharp.
                max_depth: 20.0 + compensation.eye_offset,
                ..default()
            };
            give(studio, camera, blur);
        })
    },
    effect("Bloom, FXAA", sunny_blocks, |studio, camera, _| {
        give(studio, camera, (Hdr, Bloom { intensity: 0.4, ..default() }, Fxaa::default()))
    }),
];
