//! Decides which views are rendered, and keeps a camera for each.

use super::{
    PortalLimits,
    glimpse::{Glimpse, View},
    panes::{IsSurface, Pane, Panes},
    settings::{Copied, limits_met},
};
use crate::{
    camera::*,
    compat::flip_of,
    lens::{LensState, canvas_size},
    math::{PixelGrid, ProjectionKind, ViewVolume},
};
use bevy::{
    camera::{
        CameraOutputMode, MsaaWriteback, RenderTarget, RenderTargetInfo, SubCameraView,
        visibility::RenderLayers,
    },
    ecs::entity_disabling::Disabled,
    light::cluster::ClusterConfig,
    math::{DMat4, DVec4},
    platform::collections::HashMap,
    prelude::*,
};

/// Marks a camera that renders the picture in a [`Mirror`](super::Mirror) or a [`Portal`](super::Portal).
///
/// There is one for each surface and each camera that has it in view, for as long as that lasts.
/// Helpers are `Disabled` from `First` until [`ViewingSystems::Projection`], so a game's systems in
/// between do not find them. **Later in the frame and in observers, `Single<&Camera>` needs
/// `Without<HelperCamera>`.**
///
/// A helper gets its viewer's settings, and each change to them. An observer of this component's
/// `Add` can set others, such as `RenderLayers` with the player's own body.
#[derive(Component, Clone, Copy, Debug, Reflect)]
#[reflect(Component, Debug, Clone)]
#[type_path = "bevy_viewing"]
pub struct HelperCamera {
    // A copy, or one that a scene brings back, is despawned.
    #[reflect(ignore, clone)]
    pub(crate) link: Link,
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "inspector"), allow(dead_code, reason = "the panel shows it"))]
pub(crate) struct Link {
    surface: Entity,
    viewer: Entity,
    /// The viewer, or the helper in whose picture the surface is.
    pub(crate) seen_by: Entity,
    /// From the world to where it seems to be.
    pub(crate) image_from_world: DMat4,
    pub(crate) is_mirror: bool,
    pub(super) bounds: [DVec4; 6],
    /// The distance along the gaze at which its picture starts.
    pub(super) nearest: f64,
}

impl Default for Link {
    fn default() -> Self {
        Self {
            surface: Entity::PLACEHOLDER,
            viewer: Entity::PLACEHOLDER,
            seen_by: Entity::PLACEHOLDER,
            image_from_world: DMat4::IDENTITY,
            is_mirror: false,
            bounds: default(),
            nearest: 0.0,
        }
    }
}

impl HelperCamera {
    /// The entity with the `Mirror` or the `Portal`.
    pub fn surface(&self) -> Entity {
        self.link.surface
    }

    /// The game's camera in whose picture it ends up.
    pub fn viewer(&self) -> Entity {
        self.link.viewer
    }
}

/// What each camera draws in this frame. Those of a helper come after the one that it is for.
#[derive(Resource, Default)]
pub(super) struct Showings(pub(super) Vec<Showing>);

pub(super) struct Showing {
    pub(super) pane: usize,
    pub(super) camera: Canvas,
    pub(super) reaches_eye: bool,
    /// `None` if the pane is drawn plain.
    pub(super) helper: Option<Canvas>,
}

#[derive(Clone, Copy)]
pub(super) struct Canvas {
    pub(super) camera: Entity,
    /// Its part of the viewer's picture.
    pub(super) tile: URect,
    /// Negative along an axis in which it is drawn the other way round, and flipped at the end.
    pub(super) flip: Vec2,
}

/// By the camera that sees the surface, and its mesh.
#[derive(Resource, Default)]
struct Helpers(HashMap<[Entity; 2], (Entity, Copied)>);

/// A camera whose view may have surfaces in it.
struct Looker {
    camera: Entity,
    viewer: Entity,
    view: View,
    /// The volume before any step refined it.
    fitted: ViewVolume,
}

pub(super) fn plugin(app: &mut App) {
    let has_work = any_match_filter::<IsSurface>
        .or_else(any_match_filter::<(With<HelperCamera>, Allow<Disabled>)>)
        .or_else(|showings: Res<Showings>| !showings.0.is_empty());
    app.register_type::<HelperCamera>()
        .init_resource::<Helpers>()
        .init_resource::<Showings>()
        .add_systems(First, hide.run_if(any_with_component::<HelperCamera>).ambiguous_with_all())
        .add_step(Step::DeriveHelpers, arrange.run_if(has_work).ambiguous_with_all());
}

fn hide(helpers: Query<Entity, With<HelperCamera>>, mut commands: Commands) {
    helpers.iter().for_each(|helper| _ = commands.entity(helper).try_insert(Disabled));
}

fn arrange(
    world: &mut World,
    viewers: &mut QueryState<EntityRef, (With<Camera3d>, Without<HelperCamera>)>,
    existing: &mut QueryState<Entity, (With<HelperCamera>, Allow<Disabled>)>,
) {
    let mut unused: Vec<_> = existing.iter(world).collect();
    // Also before a despawn, which Bevy's renderer would not notice otherwise.
    for helper in &unused {
        _ = world.get_entity_mut(*helper).map(|mut it| _ = it.remove::<Disabled>());
    }
    let mut lookers: Vec<_> = viewers.iter(world).filter_map(Looker::of_viewer).collect();
    let limits = world.get_resource::<PortalLimits>().copied().unwrap_or_default();
    let panes = core::mem::take(&mut world.resource_mut::<Panes>().0);
    let mut known = core::mem::take(&mut world.resource_mut::<Helpers>().0);
    let (mut kept, mut showings) = (HashMap::new(), Vec::new());

    for depth in 0..=limits.depth {
        let mut next = Vec::new();
        for (looker, index, glimpse) in in_view(world, &lookers, &panes) {
            let pane = &panes[index];
            let wanted =
                glimpse.filter(|_| depth < limits.depth).and_then(|it| looker.beyond(pane, &it));
            let is_crowded = wanted.is_some() && kept.len() >= limits.cameras;
            if depth == 0 && wanted.is_some() {
                warn_of_limits(world, pane.surface, looker, is_crowded);
            }
            // A game's observers run on the way, and may despawn either camera.
            let helper = wanted.filter(|_| !is_crowded).and_then(|(mut beyond, link)| {
                let key = [looker.camera, pane.mesh];
                let found = known.remove(&key).filter(|it| unused.contains(&it.0));
                let (camera, mut copied) =
                    found.unwrap_or_else(|| (world.spawn_empty().id(), default()));
                unused.retain(|it| *it != camera);
                beyond.camera = camera;
                copied.update(world, looker.viewer, camera);
                kept.insert(key, (camera, copied));
                beyond.set_up(world, link).filter(|is_active| *is_active)?;
                let canvas = beyond.canvas(world);
                next.push(beyond);
                Some(canvas)
            });
            let (camera, reaches_eye) = (looker.canvas(world), looker.view.reaches_eye);
            showings.push(Showing { pane: index, camera, reaches_eye, helper });
        }
        lookers = next;
        if lookers.is_empty() {
            break;
        }
    }
    unused.into_iter().for_each(|helper| _ = world.try_despawn(helper));
    world.resource_mut::<Panes>().0 = panes;
    world.resource_mut::<Helpers>().0 = kept;
    world.resource_mut::<Showings>().0 = showings;
}

/// The largest first. A pane that is not flat has no glimpse, and is left to the GPU to cull.
fn in_view<'a>(
    world: &World,
    lookers: &'a [Looker],
    panes: &[Pane],
) -> Vec<(&'a Looker, usize, Option<Glimpse>)> {
    let mut found = Vec::new();
    for looker in lookers {
        let layers = world.get::<RenderLayers>(looker.camera).unwrap_or_default();
        let drawn =
            panes.iter().enumerate().filter(|it| it.1.is_drawn(layers, looker.view.frame.origin()));
        found.extend(drawn.filter_map(|(index, pane)| match pane.plane {
            Some(plane) => Some((looker, index, Some(looker.view.glimpse(pane, plane)?))),
            None => Some((looker, index, None)),
        }));
    }
    let area = |glimpse: &Option<Glimpse>| glimpse.as_ref().map_or(0.0, |it| it.area);
    found.sort_by(|a, b| area(&b.2).total_cmp(&area(&a.2)));
    found
}

fn warn_of_limits(world: &mut World, surface: Entity, looker: &Looker, is_crowded: bool) {
    let is_parallel = looker.view.volume.kind() == ProjectionKind::Parallel;
    let crowded = "it is drawn plain, because larger surfaces take all of PortalLimits::cameras; raise that, or join the surfaces of one plane into one mesh";
    let Ok(viewer) = world.get_entity(looker.viewer) else { return };
    for message in limits_met(world, viewer, is_parallel).chain(is_crowded.then_some(crowded)) {
        if let Ok(mut surface) = world.get_entity_mut(surface)
            && let Ok((name, mut error_log)) =
                surface.get_components_mut::<(NameOrEntity, &mut ErrorLog)>()
        {
            error_log.warn_once(name, message);
        }
    }
}

/// With its marker, so that observers of new cameras can tell. It has its viewer's settings already,
/// so what they set stays.
fn new_helper(link: Link) -> impl Bundle {
    let camera = Camera {
        output_mode: CameraOutputMode::Skip,
        msaa_writeback: MsaaWriteback::Off,
        ..default()
    };
    let derived = (ViewingPipeline::default(), Refined, FormerProjection::default());
    let target = (RenderTarget::None { size: UVec2::ONE }, ClusterConfig::default());
    (
        HelperCamera { link },
        Camera3d::default(),
        camera,
        target,
        derived,
        ErrorLog::from(Role::Helper),
    )
}

impl Looker {
    fn of_viewer(entity: EntityRef) -> Option<Self> {
        let camera = entity.get::<Camera>().filter(|camera| camera.is_active)?;
        let mut size = camera.physical_viewport_size().filter(|size| size.min_element() > 0)?;
        let (view, fitted) = match entity
            .get::<Draft>()
            .and_then(|it| Some((it, it.volume?, it.fitted?)))
        {
            Some((draft, whole, fitted)) => {
                if let Some((_, cover)) =
                    draft.distortion_map.zip(entity.get::<LensState>().and_then(|it| it.cover))
                {
                    size =
                        canvas_size(cover).round().clamp(Vec2::ONE, Vec2::splat(4096.0)).as_uvec2();
                }
                let shown = camera.sub_camera_view.map_or(Ok(whole), |it| tile_of(whole, &it));
                let far = Some(fitted.far() + draft.eye_offset)
                    .filter(|far| far.is_finite() || !draft.is_parallel());
                let volume = (shown.unwrap_or(whole), far.unwrap_or(whole.far()));
                (View::of_viewer((draft.frame, draft.eye_offset), volume, size), fitted)
            }
            None => {
                let (frame, shown) = read_foreign(entity)?;
                (View::of_viewer((frame, 0.0), (shown, shown.far()), size), shown)
            }
        };
        Some(Self { camera: entity.id(), viewer: entity.id(), view: view.ok()?, fitted })
    }

    fn beyond(&self, pane: &Pane, glimpse: &Glimpse) -> Option<(Self, Link)> {
        let (plane, opening) = pane.plane.zip(pane.opening)?;
        let (view, scale) = self.view.beyond((pane, plane, &opening), glimpse).ok()?;
        let link = Link {
            surface: pane.surface,
            viewer: self.viewer,
            seen_by: self.camera,
            image_from_world: opening.passage.inverse(),
            is_mirror: opening.is_mirror,
            bounds: view.bounds,
            nearest: glimpse.distances[0] * scale,
        };
        Some((Self { view, ..*self }, link))
    }

    /// Does for a helper what Bevy and the earlier steps do for other cameras. Returns whether it is active.
    fn set_up(&self, world: &mut World, link: Link) -> Option<bool> {
        let (View { frame, eye_offset, size: full_size, tile, .. }, size) =
            (self.view, self.view.tile.size());
        let viewer = world.get::<Camera>(self.viewer).cloned().unwrap_or_default();
        world.get_entity_mut(self.camera).ok()?.insert_if_new(new_helper(link));
        let mut helper = world.get_entity_mut(self.camera).ok()?;
        let (mut marker, mut camera, mut draft, mut target, mut pose, mut local) = helper
            .get_components_mut::<(
                &mut HelperCamera,
                &mut Camera,
                &mut Draft,
                &mut RenderTarget,
                &mut GlobalTransform,
                &mut Transform,
            )>()
            .ok()?;
        (marker.link, *target) = (link, RenderTarget::None { size });
        *pose = frame.world_from_frame().as_mat4().into();
        *local = pose.compute_transform();
        camera.order = viewer.order;
        camera.clear_color = match viewer.clear_color {
            ClearColorConfig::None => ClearColorConfig::Default,
            color => color,
        };
        camera.sub_camera_view =
            Some(SubCameraView { full_size, offset: tile.min.as_vec2(), size });
        camera.computed.target_info =
            Some(RenderTargetInfo { physical_size: size, scale_factor: 1.0 });
        (draft.frame, draft.eye_offset) = (frame, eye_offset);
        (draft.volume, draft.fitted) = (self.view.slanted_volume().ok(), Some(self.fitted));
        [draft.grid, draft.whole_grid] =
            [size, full_size].map(|it| PixelGrid::new(it).unwrap_or_default());
        Some(camera.is_active)
    }

    fn canvas(&self, world: &World) -> Canvas {
        let flip = world.get::<Draft>(self.camera).map_or(Vec2::ONE, flip_of);
        Canvas { camera: self.camera, tile: self.view.tile, flip }
    }
}
