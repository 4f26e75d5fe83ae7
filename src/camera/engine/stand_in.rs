//! For code that refuses a custom projection: the nearest built-in one takes its place from `Last`
//! until ours is derived again. Both swaps bypass change detection.

use crate::{
    camera::{
        OrthoVolume, ViewingPipeline,
        state::{CameraState, ControllerScale, StandInState},
    },
    math::{PixelGrid, ProjectionKind, ViewVolume},
};
use bevy::{
    camera::ScalingMode,
    ecs::{
        archetype::Archetype,
        component::{ComponentId, Components},
        system::SystemParam,
    },
    prelude::*,
};

/// Controllers that are known to need the stand-in. They are found by name in the type registry,
/// so that this crate depends on neither.
const CONTROLLERS: [&str; 2] =
    ["bevy_panorbit_camera::PanOrbitCamera", "bevy_editor_cam::controller::component::EditorCam"];

/// Shows other code the nearest built-in `Projection` in place of this crate's custom one, from
/// `Last` until [`ViewingSystems::Projection`](crate::ViewingSystems::Projection). The picture is
/// still rendered with the exact matrix.
///
/// Add it for code that matches on `Projection`, such as a camera controller or sprite picking.
/// Changes to an orthographic stand-in's `scale`, `near` and `far` are written to the
/// [`OrthoVolume`]; all other changes are dropped. A first change of `scale` by more than a
/// factor of two is taken for the controller's own unit, not for a zoom.
///
/// It is not needed for `DepthOfField` (feature `effects`), nor for bevy_panorbit_camera and
/// bevy_editor_cam when their types are registered, as Bevy's default features do.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
pub struct BuiltinStandIn;

/// The components whose presence on a camera asks for a stand-in.
#[derive(SystemParam)]
struct Askers<'w, 's> {
    ids: Local<'s, Option<Vec<ComponentId>>>,
    registry: Res<'w, AppTypeRegistry>,
    components: &'w Components,
    _registers_the_marker: Query<'w, 's, (), With<BuiltinStandIn>>,
}

impl Askers<'_, '_> {
    /// By the first `Last`, every plugin's systems have registered their components.
    fn are_in(&mut self, archetype: &Archetype) -> bool {
        let ids = self.ids.get_or_insert_with(|| {
            let registry = self.registry.read();
            let controllers = CONTROLLERS
                .iter()
                .filter_map(|path| Some(registry.get_with_type_path(path)?.type_id()));
            controllers
                .chain([
                    core::any::TypeId::of::<BuiltinStandIn>(),
                    #[cfg(feature = "effects")]
                    core::any::TypeId::of::<bevy::post_process::dof::DepthOfField>(),
                ])
                .filter_map(|type_id| self.components.get_id(type_id))
                .collect()
        });
        ids.iter().any(|id| archetype.contains(*id))
    }
}

/// Changes in each frame that leaves a stand-in in place, so that the next frame takes it out.
#[derive(Resource, Default)]
pub(in crate::camera) struct StandInsPlaced;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<StandInsPlaced>()
        .add_systems(Last, put_stand_ins_in.run_if(is_any_asked_for));
}

fn is_any_asked_for(cameras: Query<&Archetype, With<CameraState>>, mut askers: Askers) -> bool {
    let mut last = None;
    cameras.iter().any(|archetype| {
        last.replace(archetype.id()) != Some(archetype.id()) && askers.are_in(archetype)
    })
}

fn put_stand_ins_in(
    mut cameras: Query<(&Archetype, &ViewingPipeline, &mut Projection, &mut CameraState)>,
    mut askers: Askers,
    mut placed: ResMut<StandInsPlaced>,
) {
    for (archetype, pipeline, mut projection, mut state) in &mut cameras {
        let state = state.bypass_change_detection();
        if let Some(volume) = state.volume
            && state.stand_in.parked.is_none()
            && askers.are_in(archetype)
        {
            let built_in = nearest_built_in(volume, pipeline.grid(), &mut state.stand_in);
            state.stand_in.parked =
                Some(core::mem::replace(projection.bypass_change_detection(), built_in));
            placed.set_changed();
        }
    }
}

fn nearest_built_in(volume: ViewVolume, grid: PixelGrid, state: &mut StandInState) -> Projection {
    let (window, near, far) = (volume.window(), volume.near() as f32, volume.far() as f32);
    let size = window.size().abs();
    if volume.kind() == ProjectionKind::Perspective {
        state.offered = None;
        return Projection::Perspective(PerspectiveProjection {
            // From the window's height, not its angles, so that the focal length is right off axis.
            fov: 2.0 * (size.y / 2.0).atan2(volume.near()) as f32,
            aspect_ratio: (size.x / size.y) as f32,
            near,
            far: far.min(f32::MAX),
            near_clip_plane: Vec4::new(0.0, 0.0, -1.0, -near),
        });
    }
    let scale = match state.scale {
        ControllerScale::Own(scale) => scale,
        _ => (size.y * grid.scale_factor() / f64::from(grid.size().y)) as f32,
    };
    state.offered = Some([scale, near, far]);
    let area = Rect::from_center_size(window.center().as_vec2(), size.as_vec2());
    Projection::Orthographic(OrthographicProjection {
        near,
        far,
        viewport_origin: -area.min / area.size(),
        scaling_mode: ScalingMode::Fixed {
            width: area.width() / scale,
            height: area.height() / scale,
        },
        scale,
        area,
    })
}

/// Puts our projection back, and returns whether a controller changed the box meanwhile.
pub(in crate::camera) fn take_stand_in_out(
    projection: &mut Projection,
    ortho: Option<&mut Mut<OrthoVolume>>,
    state: &mut StandInState,
) -> bool {
    let Some(ours) = state.parked.take() else { return false };
    let (Projection::Orthographic(left), Some(ortho), Some([scale, near, far])) =
        (core::mem::replace(projection, ours), ortho, state.offered)
    else {
        return false;
    };
    let mut changed = **ortho;
    if left.scale != scale && left.scale.is_normal() {
        let zoom = scale / left.scale;
        // No scroll doubles the picture in one frame: such a first value is another unit.
        let is_other_unit =
            matches!(state.scale, ControllerScale::Unknown) && !(0.5..=2.0).contains(&zoom);
        state.scale = match state.scale {
            ControllerScale::Unknown | ControllerScale::PerPixel if !is_other_unit => {
                ControllerScale::PerPixel
            }
            _ => ControllerScale::Own(left.scale),
        };
        if !is_other_unit {
            changed.zoom(zoom);
        }
    }
    if (left.near, left.far) != (near, far) {
        changed = changed.with_depth_range(left.near, left.far);
    }
    changed.volume().is_ok() && ortho.set_if_neq(changed)
}
