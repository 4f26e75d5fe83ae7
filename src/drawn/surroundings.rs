//! The lights and the cameras, as far as they decide what is seen.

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

#[derive(Default)]
pub(crate) struct Surroundings {
    pub(crate) lamps: Vec<Lamp>,
    pub(crate) outputs: Vec<Output>,
}

pub(crate) struct Lamp {
    pub(crate) entity: Entity,
    /// In world units. `None` for a sun.
    pub(crate) range: Option<f32>,
    /// From its axis to its edge, in radians.
    pub(crate) angle: f32,
}

/// What one camera does to its target.
pub(crate) struct Output {
    pub(crate) camera: Entity,
    pub(crate) target: Option<NormalizedRenderTarget>,
    /// `None` with neither `Camera2d` nor `Camera3d`.
    pub(crate) is_2d: Option<bool>,
    /// Whether nothing is left of earlier cameras in its viewport.
    pub(crate) paints_over: bool,
    pub(crate) is_multisampled: bool,
    /// Whether light comes from all sides.
    pub(crate) has_ambient_light: bool,
}

#[derive(QueryData)]
struct CameraFacts {
    entity: Entity,
    camera: &'static Camera,
    target: &'static RenderTarget,
    is_2d: Has<Camera2d>,
    is_3d: Has<Camera3d>,
    is_hdr: Has<Hdr>,
    ambient: Option<&'static AmbientLight>,
}

#[derive(SystemParam)]
pub(super) struct SurroundingsReader<'w, 's> {
    suns: Query<'w, 's, (Entity, &'static DirectionalLight)>,
    points: Query<'w, 's, (Entity, &'static PointLight)>,
    spots: Query<'w, 's, (Entity, &'static SpotLight)>,
    panels: Query<'w, 's, (Entity, &'static RectLight)>,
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
    cameras: Query<'w, 's, CameraFacts>,
    #[cfg(feature = "effects")]
    samples: Query<'w, 's, &'static Msaa>,
    clear_color: Option<Res<'w, ClearColor>>,
    primary_window: Query<'w, 's, Entity, With<PrimaryWindow>>,
}

fn shines(color: Color, strength: f32) -> bool {
    strength > 0.0 && color.to_linear().to_vec3().max_element() > 0.0
}

impl SurroundingsReader<'_, '_> {
    pub(super) fn read(&self, Surroundings { lamps, outputs }: &mut Surroundings) {
        use core::f32::consts::{FRAC_PI_2, PI};
        lamps.clear();
        let mut add = |entity, is_on: bool, range, angle| {
            lamps.extend(is_on.then_some(Lamp { entity, range, angle }));
        };
        for (entity, it) in &self.suns {
            add(entity, shines(it.color, it.illuminance), None, PI);
        }
        for (entity, it) in &self.points {
            add(entity, shines(it.color, it.intensity), Some(it.range), PI);
        }
        for (entity, it) in &self.spots {
            add(entity, shines(it.color, it.intensity), Some(it.range), it.outer_angle);
        }
        for (entity, it) in &self.panels {
            add(entity, shines(it.color, it.intensity), Some(it.range), FRAC_PI_2);
        }

        let has_probe = self.environments.iter().any(|is_camera| !is_camera);
        let global = self.ambient.as_ref().is_some_and(|it| shines(it.color, it.brightness));
        outputs.clear();
        outputs.extend(self.cameras.iter().map(|it| Output {
            camera: it.entity,
            target: self.target_of(&it),
            is_2d: (it.is_2d != it.is_3d).then_some(it.is_2d),
            paints_over: (it.is_2d || it.is_3d) && self.paints_over(&it),
            is_multisampled: self.samples_of(it.entity) > 1,
            has_ambient_light: has_probe
                || self.environments.contains(it.entity)
                || it.ambient.map_or(global, |own| shines(own.color, own.brightness)),
        }));
    }

    fn target_of(&self, camera: &CameraFactsItem) -> Option<NormalizedRenderTarget> {
        camera.target.normalize(self.primary_window.single().ok())
    }

    #[allow(unused_variables, reason = "without a renderer it is Bevy's default")]
    fn samples_of(&self, camera: Entity) -> u32 {
        cfg_select! {
            feature = "effects" => { self.samples.get(camera).map_or(4, Msaa::samples) }
            _ => { 4 }
        }
    }

    /// Bevy blends each later camera's picture over the target by its alpha. A camera that writes an
    /// earlier picture back for multisampling does not clear, whatever its clear colour.
    fn paints_over(&self, later: &CameraFactsItem) -> bool {
        let (camera, samples) = (later.camera, self.samples_of(later.entity));
        let CameraOutputMode::Write { blend_state, .. } = camera.output_mode else { return false };
        let follows_its_like = self.cameras.iter().any(|it| {
            (it.camera.is_active && it.camera.order < camera.order && it.is_hdr == later.is_hdr)
                && (STACKS_CAMERAS_BY_HDR || self.samples_of(it.entity) == samples)
                && self.target_of(&it) == self.target_of(later)
        });
        let writes_back = match camera.msaa_writeback {
            MsaaWriteback::Off => false,
            MsaaWriteback::Auto => {
                follows_its_like && (STACKS_CAMERAS_BY_HDR || camera.viewport.is_none())
            }
            MsaaWriteback::Always => true,
        };
        let clear_color = match camera.clear_color {
            ClearColorConfig::Default => self.clear_color.as_ref().map(|it| it.0),
            ClearColorConfig::Custom(color) => Some(color),
            ClearColorConfig::None => None,
        };
        let clears =
            clear_color.is_some_and(|it| it.is_fully_opaque()) && !(writes_back && samples > 1);
        let replaces = STACKS_CAMERAS_BY_HDR && !follows_its_like && blend_state.is_none();
        camera.is_active && (clears || replaces)
    }
}
