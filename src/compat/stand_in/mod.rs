//! For code that refuses a custom projection: the nearest built-in one takes its place from `Last`
//! until ours is derived again. The swaps bypass change detection.

mod missing;
mod offer;

use crate::version::{EDITOR_CAM, OnAdd, OnInsert, OnRemove, PAN_ORBIT_CAMERA};
use crate::{
    camera::*,
    math::ViewVolume,
    render::{AddOverride, Overrides, Reader},
};
use bevy::{
    ecs::{
        archetype::Archetype,
        component::{ComponentId, Components},
        entity::EntityHashMap,
        query::QueryData,
    },
    prelude::*,
};
use core::any::TypeId;
use offer::*;

/// Controllers that are known to need the stand-in.
const CONTROLLERS: [&str; 2] = [PAN_ORBIT_CAMERA, EDITOR_CAM];

/// Shows other code the nearest built-in `Projection` in place of this crate's custom one, from the
/// moment that it is inserted, and then from `Last` until
/// [`ViewingSystems::Projection`](crate::ViewingSystems::Projection). The image is still rendered
/// with the exact matrix.
///
/// Add it for code that matches on `Projection`, such as zoom code, a camera controller or sprite
/// picking. Changes to `fov`, `scale`, `near` and `far` are written to the [`FrustumProjection`] or
/// the [`OrthoVolume`]; all other changes are dropped. A first change of `scale` by more than a
/// factor of two is taken for the controller's own unit, not for a zoom.
///
/// It is not needed for `DepthOfField` and Bevy 0.20's `PanOrbitCamera` (feature `effects`), nor for
/// bevy_panorbit_camera and
/// bevy_editor_cam when their types are registered, as Bevy's default features do.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// fn spawn(mut commands: Commands) {
///     commands.spawn((Camera3d::default(), FrustumProjection::default(), BuiltinStandIn));
/// }
///
/// fn zoom_in(mut projection: Single<&mut Projection>) {
///     if let Projection::Perspective(perspective) = &mut **projection {
///         perspective.fov *= 0.99;
///     }
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
pub struct BuiltinStandIn;

#[derive(Resource, Default)]
struct StandIns {
    /// The components whose presence on a camera asks for one.
    askers: Vec<TypeId>,
    cameras: EntityHashMap<StandIn>,
}

#[derive(Default)]
struct StandIn {
    /// While it is in place: the projection that it has displaced, and itself as it was offered.
    swap: Option<[Projection; 2]>,
    unit: ControllerScale,
}

#[derive(QueryData)]
#[query_data(mutable)]
struct StandInCamera {
    name: NameOrEntity,
    archetype: &'static Archetype,
    projection: &'static mut Projection,
    former: &'static mut FormerProjection,
    frustum: Option<&'static mut FrustumProjection>,
    ortho: Option<&'static mut OrthoVolume>,
    draft: &'static Draft,
    error_log: &'static mut ErrorLog,
}

pub(super) fn plugin(app: &mut App) {
    let is_any_known = |stand_ins: Res<StandIns>| !stand_ins.cameras.is_empty();
    app.register_type::<BuiltinStandIn>()
        .init_resource::<StandIns>()
        .add_plugins(missing::plugin)
        .add_observer(|added: OnAdd<BuiltinStandIn>, commands: Commands| {
            on_new_asker(added.entity, commands)
        })
        .add_observer(on_new_volume)
        .add_observer(on_new_projection)
        .add_observer(on_lost_volume)
        .add_step(Repeated(Step::PrepareInputs), take_edits_early.run_if(is_any_known))
        .add_step(Step::PrepareInputs, take_out.run_if(is_any_known))
        .add_override(Reader::Extraction, show_refined_volumes.run_if(is_any_known))
        .add_systems(
            Last,
            (watch_for_askers.run_if(run_once), put_in.run_if(is_any_asked_for))
                .chain_ignore_deferred(),
        );
}

impl StandIns {
    fn find_askers(&mut self, registry: &AppTypeRegistry) {
        let registry = registry.read();
        let controllers = CONTROLLERS.iter().filter_map(|path| registry.get_with_type_path(path));
        self.askers = controllers.map(|controller| controller.type_id()).collect();
        self.askers.extend(crate::version::OWN_CONTROLLER);
        self.askers.push(TypeId::of::<BuiltinStandIn>());
        #[cfg(feature = "effects")]
        self.askers.push(TypeId::of::<bevy::post_process::dof::DepthOfField>());
    }

    fn asker_ids(&self, components: &Components) -> impl Iterator<Item = ComponentId> {
        self.askers.iter().filter_map(|asker| components.get_valid_id(*asker))
    }

    fn is_asked_in(&self, archetype: &Archetype, components: &Components) -> bool {
        self.asker_ids(components).any(|id| archetype.contains(id))
    }
}

/// By the first `Last`, every plugin's systems have registered their components.
fn watch_for_askers(
    mut stand_ins: ResMut<StandIns>,
    (registry, components): (Res<AppTypeRegistry>, &Components),
    mut commands: Commands,
) {
    stand_ins.find_askers(&registry);
    let observer =
        Observer::new(|added: OnAdd<()>, commands: Commands| on_new_asker(added.entity, commands));
    commands.spawn(stand_ins.asker_ids(components).fold(observer, Observer::with_component));
}

fn on_new_asker(camera: Entity, mut commands: Commands) {
    commands.run_system_cached_with(offer_at_once, (camera, true));
}

fn on_new_volume(inserted: OnInsert<(FrustumProjection, OrthoVolume)>, mut commands: Commands) {
    commands.run_system_cached_with(offer_at_once, (inserted.entity, false));
}

/// On a camera that is still being put together, it is the one to go back to, and no edit.
fn on_new_projection(
    inserted: OnInsert<Projection>,
    drafts: Query<&Draft, With<FormerProjection>>,
    mut commands: Commands,
) {
    if drafts.get(inserted.entity).is_ok_and(|draft| draft.volume.is_none()) {
        commands.run_system_cached_with(offer_at_once, (inserted.entity, false));
    }
}

fn on_lost_volume(
    removed: OnRemove<(FrustumProjection, OrthoVolume)>,
    mut cameras: Query<StandInCamera>,
    mut stand_ins: ResMut<StandIns>,
) {
    if let Some(mut stand_in) = stand_ins.cameras.remove(&removed.entity)
        && let Ok(mut camera) = cameras.get_mut(removed.entity)
    {
        camera.withdraw(&mut stand_in);
    }
}

fn offer_at_once(
    In((entity, keeps_edits)): In<(Entity, bool)>,
    mut cameras: Query<StandInCamera>,
    mut stand_ins: ResMut<StandIns>,
    (registry, components): (Res<AppTypeRegistry>, &Components),
) {
    if stand_ins.askers.is_empty() {
        stand_ins.find_askers(&registry);
    }
    if let Ok(mut camera) = cameras.get_mut(entity)
        && stand_ins.is_asked_in(camera.archetype, components)
    {
        let stand_in = stand_ins.cameras.entry(entity).or_default();
        if keeps_edits {
            camera.take_edits(stand_in);
        }
        camera.offer(stand_in);
    }
}

/// A zoom by a controller must reach `Camera` before UI is laid out.
fn take_edits_early(mut cameras: Query<StandInCamera>, mut stand_ins: ResMut<StandIns>) {
    for (camera, stand_in) in &mut stand_ins.cameras {
        if let Some(mut camera) = cameras.get_mut(*camera).ok().filter(|_| stand_in.swap.is_some())
        {
            camera.take_edits(stand_in);
            camera.offer(stand_in);
        }
    }
}

/// The game edits the volume that it gave. Depth of field needs the one that is rendered.
fn show_refined_volumes(
    mut cameras: Query<(Entity, &Draft, &mut Projection), With<Refined>>,
    mut overrides: ResMut<Overrides>,
) {
    for (camera, draft, mut projection) in &mut cameras {
        if let Some(volume) = draft.volume.filter(|_| !matches!(*projection, Projection::Custom(_)))
        {
            *overrides.edit(camera, &mut projection) =
                nearest_built_in(volume, draft.grid, default());
        }
    }
}

fn take_out(mut cameras: Query<StandInCamera>, mut stand_ins: ResMut<StandIns>) {
    // A stand-in that is not in place has no component that asks for it, and is dropped.
    stand_ins.cameras.retain(|camera, stand_in| {
        let was_in_place = stand_in.swap.is_some();
        // A disabled camera keeps its stand-in until it is back.
        _ = cameras.get_mut(*camera).map(|mut camera| camera.take_edits(stand_in));
        was_in_place
    });
}

fn is_any_asked_for(
    cameras: Query<&Archetype, With<FormerProjection>>,
    stand_ins: Res<StandIns>,
    components: &Components,
) -> bool {
    let mut last = None;
    cameras.iter().any(|archetype| {
        last.replace(archetype.id()) != Some(archetype.id())
            && stand_ins.is_asked_in(archetype, components)
    })
}

fn put_in(
    mut cameras: Query<StandInCamera>,
    mut stand_ins: ResMut<StandIns>,
    components: &Components,
) {
    for mut camera in &mut cameras {
        if stand_ins.is_asked_in(camera.archetype, components) {
            let stand_in = stand_ins.cameras.entry(camera.name.entity).or_default();
            camera.take_edits(stand_in);
            camera.offer(stand_in);
        }
    }
}

impl StandInCameraItem<'_, '_> {
    fn input_volume(&self) -> Option<ViewVolume> {
        let input = VolumeInput::of(self.frustum.as_deref(), self.ortho.as_deref())?;
        let aspect = self.draft.whole_grid.aspect();
        let fitted = |input: VolumeInput| {
            input.checked().and_then(|(volume, fit)| volume.fitted(fit, aspect)).ok()
        };
        fitted(input).or(self.draft.fitted).or_else(|| fitted(input.default_of_kind()))
    }

    fn offer(&mut self, stand_in: &mut StandIn) {
        if let Some(volume) = self.input_volume() {
            let offered = nearest_built_in(volume, self.draft.grid, stand_in.unit);
            let mut found =
                core::mem::replace(self.projection.bypass_change_detection(), offered.clone());
            let displaced =
                stand_in.swap.take().map(|[displaced, _]| displaced).unwrap_or_else(|| {
                    self.former.keep(&mut found, self.draft);
                    found
                });
            stand_in.swap = Some([displaced, offered]);
        }
    }

    /// Returns the stand-in as it was offered and as it was left, if it may have been edited.
    fn withdraw(&mut self, stand_in: &mut StandIn) -> Option<[Projection; 2]> {
        let [displaced, offered] = stand_in.swap.take()?;
        let mut left = core::mem::replace(self.projection.bypass_change_detection(), displaced);
        // A scene that is loaded onto the camera brings the stand-in of its own volume.
        let input = VolumeInput::of(self.frustum.as_deref(), self.ortho.as_deref());
        if input.is_some_and(|input| describes(&left, input)) {
            return None;
        }
        if core::mem::discriminant(&left) == core::mem::discriminant(&offered) {
            return Some([offered, left]);
        }
        self.former.keep(&mut left, self.draft);
        self.error_log.warn_once(&self.name, missing::OVERWRITTEN);
        None
    }

    fn take_edits(&mut self, stand_in: &mut StandIn) {
        use Projection::*;
        let is_taken = match (self.withdraw(stand_in), &mut self.frustum, &mut self.ortho) {
            (Some([Perspective(offered), Perspective(left)]), Some(frustum), _)
                if frustum.volume().is_ok() =>
            {
                edited_frustum(**frustum, &offered, &left)
                    .map(|edited| frustum.set_if_neq(edited))
                    .is_some()
            }
            (Some([Orthographic(offered), Orthographic(left)]), _, Some(ortho))
                if ortho.volume().is_ok() =>
            {
                let edited = edited_ortho(**ortho, &offered, &left, &mut stand_in.unit);
                edited.map(|edited| ortho.set_if_neq(edited)).is_some()
            }
            _ => true,
        };
        if !is_taken {
            self.error_log.warn_once(&self.name, "an edit of its Projection was dropped; give fov, scale, near and far valid values, or edit its FrustumProjection or OrthoVolume");
        }
    }
}
