//! For code that refuses a custom projection: the nearest built-in one takes its place from `Last`
//! until ours is derived again. The swaps bypass change detection.

mod missing;
mod offer;

use crate::version::{EDITOR_CAM, OnAdd, OnInsert, OnRemove, PAN_ORBIT_CAMERA};
use crate::{camera::*, math::ViewVolume};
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
/// [`ViewingSystems::Projection`](crate::ViewingSystems::Projection). The picture is still rendered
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
struct Lender {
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
        .add_systems(
            First,
            offer_inputs.run_if(is_any_known.and_then(any_with_component::<Refined>)),
        )
        .add_step(Step::PrepareInputs, take_out.run_if(is_any_known))
        .add_systems(
            Last,
            (
                watch_for_askers.run_if(run_once).ambiguous_with_all(),
                put_in.run_if(is_any_asked_for),
            )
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
fn watch_for_askers(world: &mut World) {
    world.register_component::<BuiltinStandIn>();
    let registry = world.resource::<AppTypeRegistry>().clone();
    world.resource_mut::<StandIns>().find_askers(&registry);
    let ids = world.resource::<StandIns>().asker_ids(world.components());
    let observer =
        Observer::new(|added: OnAdd<()>, commands: Commands| on_new_asker(added.entity, commands));
    let observer = ids.fold(observer, Observer::with_component);
    world.spawn(observer);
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
    mut cameras: Query<Lender>,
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
    mut cameras: Query<Lender>,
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
        camera.offer(camera.input_volume(), stand_in);
    }
}

/// The renderer was shown the refined volume. The game edits the one that it was made from.
fn offer_inputs(mut cameras: Query<Lender, With<Refined>>, mut stand_ins: ResMut<StandIns>) {
    for mut camera in &mut cameras {
        if let Some(stand_in) =
            stand_ins.cameras.get_mut(&camera.name.entity).filter(|it| it.swap.is_some())
        {
            camera.take_edits(stand_in);
            camera.offer(camera.input_volume(), stand_in);
        }
    }
}

fn take_out(mut cameras: Query<Lender>, mut stand_ins: ResMut<StandIns>) {
    // One that was not put in is no longer asked for.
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

fn put_in(mut cameras: Query<Lender>, mut stand_ins: ResMut<StandIns>, components: &Components) {
    for mut camera in &mut cameras {
        if stand_ins.is_asked_in(camera.archetype, components) {
            let stand_in = stand_ins.cameras.entry(camera.name.entity).or_default();
            camera.take_edits(stand_in);
            camera.offer(camera.draft.volume.or_else(|| camera.input_volume()), stand_in);
        }
    }
}

impl LenderItem<'_, '_> {
    fn input_volume(&self) -> Option<ViewVolume> {
        let input = VolumeInput::of(self.frustum.as_deref(), self.ortho.as_deref())?;
        let aspect = self.draft.whole_grid.aspect();
        let fitted =
            |input: VolumeInput| input.checked().and_then(|it| it.0.fitted(it.1, aspect)).ok();
        fitted(input).or(self.draft.fitted).or_else(|| fitted(input.default_of_kind()))
    }

    fn offer(&mut self, volume: Option<ViewVolume>, stand_in: &mut StandIn) {
        if let Some(volume) = volume {
            let offered = nearest_built_in(volume, self.draft.grid, stand_in.unit);
            let mut found =
                core::mem::replace(self.projection.bypass_change_detection(), offered.clone());
            let displaced =
                stand_in.swap.take().map(|[displaced, _]| displaced).unwrap_or_else(|| {
                    self.former.keep(&mut found);
                    found
                });
            stand_in.swap = Some([displaced, offered]);
        }
    }

    /// Returns the stand-in as it was offered and as it was left, if those are of one kind.
    fn withdraw(&mut self, stand_in: &mut StandIn) -> Option<[Projection; 2]> {
        let [displaced, offered] = stand_in.swap.take()?;
        let mut left = core::mem::replace(self.projection.bypass_change_detection(), displaced);
        if core::mem::discriminant(&left) == core::mem::discriminant(&offered) {
            return Some([offered, left]);
        }
        self.former.keep(&mut left);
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
                    .map(|it| frustum.set_if_neq(it))
                    .is_some()
            }
            (Some([Orthographic(offered), Orthographic(left)]), _, Some(ortho))
                if ortho.volume().is_ok() =>
            {
                let edited = edited_box(**ortho, &offered, &left, &mut stand_in.unit);
                edited.map(|it| ortho.set_if_neq(it)).is_some()
            }
            _ => true,
        };
        if !is_taken {
            self.error_log.warn_once(&self.name, "an edit of its Projection was dropped; give fov, scale, near and far valid values, or edit its FrustumProjection or OrthoVolume");
        }
    }
}
