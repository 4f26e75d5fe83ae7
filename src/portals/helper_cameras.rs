//! Decides which views of surfaces are rendered, and keeps a helper camera for each.

use super::{
    components::{IsSurface, PortalLimits},
    settings::{CopiedSettings, unsupported_effects},
    surfaces::{Surface, Surfaces},
    view::{View, VisibleRegion},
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

/// Marks a camera that renders the image in a [`Mirror`](super::Mirror) or a [`Portal`](super::Portal).
///
/// The plugin spawns a helper for each surface and each camera that has it in view, and despawns it
/// when the surface leaves the view. Helpers are `Disabled` from `First` until
/// [`ViewingSystems::Projection`], so the game's systems in between do not find them. **Later in the
/// frame, and in observers, `Single<&Camera>` needs `Without<HelperCamera>`.**
///
/// A helper copies the rendering settings of its viewer, and copies each again when it changes. To
/// give a helper other settings, insert them when this component is added:
///
/// ```
/// # use bevy::{camera::visibility::RenderLayers, prelude::*};
/// # use bevy_viewing::portals::HelperCamera;
/// // The player's own body is on layer 1, and is seen only in mirrors.
/// let mut app = App::new();
/// app.world_mut().register_component_hooks::<HelperCamera>().on_add(|mut world, added| {
///     world.commands().entity(added.entity).insert(RenderLayers::from_layers(&[0, 1]));
/// });
/// ```
///
/// An observer of this component's `Add` event works in the same way.
#[doc(alias("reflection camera", "virtual camera"))]
#[derive(Component, Clone, Copy, Debug, Reflect)]
#[reflect(Component, Debug, Clone)]
#[type_path = "bevy_viewing"]
pub struct HelperCamera {
    // A helper that is cloned, or loaded from a scene, is despawned in the next frame.
    #[reflect(ignore, clone)]
    pub(crate) link: Link,
}

/// How a helper camera relates to its surface and its viewer.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "inspector"), allow(dead_code, reason = "the panel shows it"))]
pub(crate) struct Link {
    surface: Entity,
    viewer: Entity,
    /// The viewer, or the helper in whose image the surface appears.
    pub(crate) seen_by: Entity,
    /// Maps a point from where it really is to where it appears to be, behind the surface.
    pub(crate) image_from_world: DMat4,
    pub(crate) is_mirror: bool,
    pub(super) culling_planes: [DVec4; 6],
    /// The distance along the view direction to the nearest visible point of the surface.
    pub(super) nearest_distance: f64,
}

impl Default for Link {
    fn default() -> Self {
        Self {
            surface: Entity::PLACEHOLDER,
            viewer: Entity::PLACEHOLDER,
            seen_by: Entity::PLACEHOLDER,
            image_from_world: DMat4::IDENTITY,
            is_mirror: false,
            culling_planes: default(),
            nearest_distance: 0.0,
        }
    }
}

impl HelperCamera {
    /// Returns the entity with the `Mirror` or the `Portal`.
    pub fn surface(&self) -> Entity {
        self.link.surface
    }

    /// Returns the game's camera in whose image this helper's image ends up.
    pub fn viewer(&self) -> Entity {
        self.link.viewer
    }
}

/// The surfaces that each camera draws in this frame, in order of recursion depth.
#[derive(Resource, Default)]
pub(super) struct SurfaceViews(pub(super) Vec<SurfaceView>);

/// One surface as one camera sees it.
pub(super) struct SurfaceView {
    /// An index into [`Surfaces`].
    pub(super) surface: usize,
    pub(super) seen_by: CameraTile,
    pub(super) draws_before_near: bool,
    /// `None` if the surface is drawn without an image.
    pub(super) helper: Option<CameraTile>,
}

/// A camera, and where its pixels lie in the viewer's image.
#[derive(Clone, Copy)]
pub(super) struct CameraTile {
    pub(super) camera: Entity,
    pub(super) tile: URect,
    /// −1 along an axis in which the camera renders reversed and flips its image afterwards, else 1.
    pub(super) flip: Vec2,
}

/// The helper cameras, keyed by the camera that sees the surface and by the surface's mesh entity.
#[derive(Resource, Default)]
struct Helpers(HashMap<[Entity; 2], (Entity, CopiedSettings)>);

/// A viewer or a helper camera, whose view may contain surfaces.
struct CameraView {
    camera: Entity,
    viewer: Entity,
    view: View,
    /// The volume before any step refined it.
    fitted: ViewVolume,
}

pub(super) fn plugin(app: &mut App) {
    let has_work = any_match_filter::<IsSurface>
        .or_else(any_match_filter::<(With<HelperCamera>, Allow<Disabled>)>)
        .or_else(|surface_views: Res<SurfaceViews>| !surface_views.0.is_empty());
    app.register_type::<HelperCamera>()
        .init_resource::<Helpers>()
        .init_resource::<SurfaceViews>()
        .add_systems(First, disable_helpers.run_if(any_with_component::<HelperCamera>))
        .add_step(Step::DeriveHelpers, update_helpers.run_if(has_work))
        // So that a game's systems with no order of their own never find the helpers.
        .fence(Step::DeriveHelpers, Step::DeriveHelpers, Step::DeriveHelpers);
}

fn disable_helpers(helpers: Query<Entity, With<HelperCamera>>, mut commands: Commands) {
    for helper in &helpers {
        commands.entity(helper).try_insert(Disabled);
    }
}

fn update_helpers(
    world: &mut World,
    viewers: &mut QueryState<EntityRef, (With<Camera3d>, Without<HelperCamera>)>,
    existing: &mut QueryState<Entity, (With<HelperCamera>, Allow<Disabled>)>,
) {
    let mut unused: Vec<_> = existing.iter(world).collect();
    // Even those that will be despawned: Bevy's renderer misses the despawn of a disabled camera.
    for helper in &unused {
        _ = world.get_entity_mut(*helper).map(|mut helper| _ = helper.remove::<Disabled>());
    }
    let mut cameras: Vec<_> = viewers.iter(world).filter_map(CameraView::of_viewer).collect();
    let limits = world.get_resource::<PortalLimits>().copied().unwrap_or_default();
    let surfaces = core::mem::take(&mut world.resource_mut::<Surfaces>().0);
    let mut known = core::mem::take(&mut world.resource_mut::<Helpers>().0);
    let (mut kept, mut surface_views) = (HashMap::new(), Vec::new());

    for depth in 0..=limits.depth {
        let mut next = Vec::new();
        for (parent, index, region) in surfaces_in_view(world, &cameras, &surfaces) {
            let surface = &surfaces[index];
            let wanted = region
                .filter(|_| depth < limits.depth)
                .and_then(|region| parent.through(surface, &region));
            let is_over_limit = wanted.is_some() && kept.len() >= limits.cameras;
            if depth == 0 && wanted.is_some() {
                warn_of_limits(world, surface.owner, parent, is_over_limit);
            }
            // The game's observers run during these changes, and may despawn either camera.
            let helper = wanted.filter(|_| !is_over_limit).and_then(|(mut helper, link)| {
                let key = [parent.camera, surface.entity];
                let found = known.remove(&key).filter(|(helper, _)| unused.contains(helper));
                let (camera, mut copied) =
                    found.unwrap_or_else(|| (world.spawn_empty().id(), default()));
                unused.retain(|helper| *helper != camera);
                helper.camera = camera;
                copied.update(world, parent.viewer, camera);
                kept.insert(key, (camera, copied));
                helper.set_up(world, link).filter(|is_active| *is_active)?;
                let tile = helper.tile(world);
                next.push(helper);
                Some(tile)
            });
            let (seen_by, draws_before_near) = (parent.tile(world), parent.view.draws_before_near);
            surface_views.push(SurfaceView { surface: index, seen_by, draws_before_near, helper });
        }
        cameras = next;
        if cameras.is_empty() {
            break;
        }
    }
    unused.into_iter().for_each(|helper| _ = world.try_despawn(helper));
    world.resource_mut::<Surfaces>().0 = surfaces;
    world.resource_mut::<Helpers>().0 = kept;
    world.resource_mut::<SurfaceViews>().0 = surface_views;
}

/// Returns the surfaces in each camera's view, largest first. A surface that is not flat has no
/// region, and is left to the GPU to clip.
fn surfaces_in_view<'a>(
    world: &World,
    cameras: &'a [CameraView],
    surfaces: &[Surface],
) -> Vec<(&'a CameraView, usize, Option<VisibleRegion>)> {
    let mut found = Vec::new();
    for parent in cameras {
        let layers = world.get::<RenderLayers>(parent.camera).unwrap_or_default();
        let drawn = surfaces
            .iter()
            .enumerate()
            .filter(|(_, surface)| surface.is_drawn(layers, parent.view.frame.origin()));
        found.extend(drawn.filter_map(|(index, surface)| match surface.plane {
            Some(plane) => Some((parent, index, Some(parent.view.visible_region(surface, plane)?))),
            None => Some((parent, index, None)),
        }));
    }
    let area = |region: &Option<VisibleRegion>| region.as_ref().map_or(0.0, |region| region.area);
    found.sort_by(|(.., a), (.., b)| area(b).total_cmp(&area(a)));
    found
}

fn warn_of_limits(world: &mut World, surface: Entity, parent: &CameraView, is_over_limit: bool) {
    let is_parallel = parent.view.volume.kind() == ProjectionKind::Parallel;
    let over_limit = "it shows no image, because larger surfaces use all of PortalLimits::cameras; raise that limit, or merge the surfaces of one plane into one mesh";
    let Ok(viewer) = world.get_entity(parent.viewer) else { return };
    for message in
        unsupported_effects(world, viewer, is_parallel).chain(is_over_limit.then_some(over_limit))
    {
        if let Ok(mut surface) = world.get_entity_mut(surface)
            && let Ok((name, mut error_log)) =
                surface.get_components_mut::<(NameOrEntity, &mut ErrorLog)>()
        {
            error_log.warn_once(name, message);
        }
    }
}

/// The marker is inserted with the camera, so that observers of new cameras can recognise a helper.
/// The viewer's settings are inserted earlier, so that they do not overwrite what observers set.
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

impl CameraView {
    fn of_viewer(entity: EntityRef) -> Option<Self> {
        let camera = entity.get::<Camera>().filter(|camera| camera.is_active)?;
        let mut size = camera.physical_viewport_size().filter(|size| size.min_element() > 0)?;
        let (view, fitted) = match entity
            .get::<Draft>()
            .and_then(|draft| Some((draft, draft.volume?, draft.fitted?)))
        {
            Some((draft, whole, fitted)) => {
                if let Some((_, cover)) =
                    draft.distortion_map.zip(entity.get::<LensState>().and_then(|lens| lens.cover))
                {
                    size =
                        canvas_size(cover).round().clamp(Vec2::ONE, Vec2::splat(4096.0)).as_uvec2();
                }
                let shown =
                    camera.sub_camera_view.map_or(Ok(whole), |sub_view| tile_of(whole, &sub_view));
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

    fn through(&self, surface: &Surface, region: &VisibleRegion) -> Option<(Self, Link)> {
        let (plane, opening) = surface.plane.zip(surface.opening)?;
        let (view, scale) = self.view.through((surface, plane, &opening), region).ok()?;
        let link = Link {
            surface: surface.owner,
            viewer: self.viewer,
            seen_by: self.camera,
            image_from_world: opening.world_from_image.inverse(),
            is_mirror: opening.is_mirror,
            culling_planes: view.culling_planes,
            nearest_distance: region.distances[0] * scale,
        };
        Some((Self { view, ..*self }, link))
    }

    /// Computes for a helper what Bevy and the earlier steps have computed for other cameras by now.
    /// Returns whether the helper is active, or `None` if an observer has despawned it.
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
        (draft.volume, draft.fitted) = (self.view.clipped_volume().ok(), Some(self.fitted));
        [draft.grid, draft.whole_grid] =
            [size, full_size].map(|size| PixelGrid::new(size).unwrap_or_default());
        Some(camera.is_active)
    }

    fn tile(&self, world: &World) -> CameraTile {
        let flip = world.get::<Draft>(self.camera).map_or(Vec2::ONE, flip_of);
        CameraTile { camera: self.camera, tile: self.view.tile, flip }
    }
}
