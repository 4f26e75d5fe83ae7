//! The properties of lights and cameras that decide what is seen.

use crate::version::STACKS_CAMERAS_BY_HDR;
use bevy::{
    camera::{CameraOutputMode, Hdr, MsaaWriteback, NormalizedRenderTarget, RenderTarget},
    ecs::{query::QueryData, system::SystemParam},
    light::{
        AtmosphereEnvironmentMapLight, GeneratedEnvironmentMapLight, IrradianceVolume, RectLight,
    },
    prelude::*,
    window::PrimaryWindow,
};

/// A light that is switched on.
pub(crate) struct Light {
    pub(crate) entity: Entity,
    /// In world units. `None` for a directional light.
    pub(crate) range: Option<f32>,
    /// The half angle of its cone, in radians.
    pub(crate) angle: f32,
}

/// What one camera does to its target.
pub(crate) struct CameraOutput {
    pub(crate) camera: Entity,
    pub(crate) target: Option<NormalizedRenderTarget>,
    /// `None` unless it has exactly one of `Camera2d` and `Camera3d`.
    pub(crate) is_2d: Option<bool>,
    /// Whether it replaces all that earlier cameras drew in its viewport.
    pub(crate) paints_over: bool,
    pub(crate) is_multisampled: bool,
    /// Whether it has ambient light or an environment map, either of which lights every face.
    pub(crate) has_ambient_light: bool,
}

#[derive(QueryData)]
struct CameraData {
    entity: Entity,
    camera: &'static Camera,
    target: &'static RenderTarget,
    is_2d: Has<Camera2d>,
    is_3d: Has<Camera3d>,
    is_hdr: Has<Hdr>,
    ambient: Option<&'static AmbientLight>,
}

#[derive(SystemParam)]
pub(super) struct LightsAndCameras<'w, 's> {
    directional: Query<'w, 's, (Entity, &'static DirectionalLight)>,
    point: Query<'w, 's, (Entity, &'static PointLight)>,
    spot: Query<'w, 's, (Entity, &'static SpotLight)>,
    rect: Query<'w, 's, (Entity, &'static RectLight)>,
    environments: Query<
        'w,
        's,
        Has<Camera>,
        Or<(
            With<EnvironmentMapLight>,
            With<GeneratedEnvironmentMapLight>,
            With<AtmosphereEnvironmentMapLight>,
            With<IrradianceVolume>,
        )>,
    >,
    ambient: Option<Res<'w, GlobalAmbientLight>>,
    cameras: Query<'w, 's, CameraData>,
    #[cfg(feature = "effects")]
    samples: Query<'w, 's, &'static Msaa>,
    clear_color: Option<Res<'w, ClearColor>>,
    primary_window: Query<'w, 's, Entity, With<PrimaryWindow>>,
}

fn emits_light(color: Color, strength: f32) -> bool {
    strength > 0.0 && color.to_linear().to_vec3().max_element() > 0.0
}

impl LightsAndCameras<'_, '_> {
    pub(super) fn read_lights(&self, lights: &mut Vec<Light>) {
        use core::f32::consts::{FRAC_PI_2, PI};
        lights.clear();
        let mut add = |entity, is_on: bool, range, angle| {
            lights.extend(is_on.then_some(Light { entity, range, angle }));
        };
        for (entity, light) in &self.directional {
            add(entity, emits_light(light.color, light.illuminance), None, PI);
        }
        for (entity, light) in &self.point {
            add(entity, emits_light(light.color, light.intensity), Some(light.range), PI);
        }
        for (entity, light) in &self.spot {
            add(
                entity,
                emits_light(light.color, light.intensity),
                Some(light.range),
                light.outer_angle,
            );
        }
        for (entity, light) in &self.rect {
            add(entity, emits_light(light.color, light.intensity), Some(light.range), FRAC_PI_2);
        }
    }

    pub(super) fn read_outputs(&self, outputs: &mut Vec<CameraOutput>) {
        let has_probe = self.environments.iter().any(|is_camera| !is_camera);
        let global =
            self.ambient.as_ref().is_some_and(|light| emits_light(light.color, light.brightness));
        outputs.clear();
        outputs.extend(self.cameras.iter().map(|camera| CameraOutput {
            camera: camera.entity,
            target: self.target_of(&camera),
            is_2d: (camera.is_2d != camera.is_3d).then_some(camera.is_2d),
            paints_over: (camera.is_2d || camera.is_3d) && self.paints_over(&camera),
            is_multisampled: self.samples_of(camera.entity) > 1,
            has_ambient_light: has_probe
                || self.environments.contains(camera.entity)
                || camera.ambient.map_or(global, |own| emits_light(own.color, own.brightness)),
        }));
    }

    fn target_of(&self, camera: &CameraDataItem) -> Option<NormalizedRenderTarget> {
        camera.target.normalize(self.primary_window.single().ok())
    }

    #[allow(unused_variables, reason = "without a renderer it is Bevy's default")]
    fn samples_of(&self, camera: Entity) -> u32 {
        cfg_select! {
            feature = "effects" => { self.samples.get(camera).map_or(4, Msaa::samples) }
            _ => { 4 }
        }
    }

    /// Bevy blends each later camera's image over the target by its alpha. A camera that uses MSAA
    /// writeback does not clear, whatever its clear colour.
    fn paints_over(&self, later: &CameraDataItem) -> bool {
        let (camera, samples) = (later.camera, self.samples_of(later.entity));
        let CameraOutputMode::Write { blend_state, .. } = camera.output_mode else { return false };
        let shares_main_texture = self.cameras.iter().any(|earlier| {
            (earlier.camera.is_active
                && earlier.camera.order < camera.order
                && earlier.is_hdr == later.is_hdr)
                && (STACKS_CAMERAS_BY_HDR || self.samples_of(earlier.entity) == samples)
                && self.target_of(&earlier) == self.target_of(later)
        });
        let writes_back = match camera.msaa_writeback {
            MsaaWriteback::Off => false,
            MsaaWriteback::Auto => {
                shares_main_texture && (STACKS_CAMERAS_BY_HDR || camera.viewport.is_none())
            }
            MsaaWriteback::Always => true,
        };
        let clear_color = match camera.clear_color {
            ClearColorConfig::Default => self.clear_color.as_ref().map(|color| color.0),
            ClearColorConfig::Custom(color) => Some(color),
            ClearColorConfig::None => None,
        };
        let clears = clear_color.is_some_and(|color| color.is_fully_opaque())
            && !(writes_back && samples > 1);
        let replaces = STACKS_CAMERAS_BY_HDR && !shares_main_texture && blend_state.is_none();
        camera.is_active && (clears || replaces)
    }
}
