//! The one system that gathers what the panel shows, draws it, and carries out what was asked.

use super::{
    InspectorTab, ViewingInspector, editing,
    gather::{gizmo_lines::GizmoLines, meshes::Meshes, unseen::*},
    model::{Answer, EntityFacts, Inputs, MenuEntry, PanelState, Request, Snapshot, SurfaceView},
    panel,
    redraw::SceneWatch,
    saving,
    views::{self, View},
    window::PanelWindow,
};
use crate::{
    camera::*,
    drawn::VisibilitySettings,
    math::{Pipeline, Verdict},
    rigs::*,
    sight::SightQuery,
};
use bevy::{
    camera::{NormalizedRenderTarget, RenderTarget, primitives::Aabb},
    ecs::{resource::IsResource, system::SystemParam},
    math::DVec2,
    picking::mesh_picking::ray_cast::{MeshRayCast, MeshRayCastSettings},
    prelude::*,
    window::PrimaryWindow,
};
use bevy_egui::{egui, helpers::egui_rect_into_rect};

/// A menu lists no more entities than this. Its search field finds the rest.
const MAX_MENU_ENTRIES: usize = 200;

#[derive(SystemParam)]
pub(super) struct SceneQueries<'w, 's> {
    cameras: Query<'w, 's, EntityRef<'static>, (With<Camera>, Without<IsResource>)>,
    named_or_bounded: Query<
        'w,
        's,
        (Entity, &'static GlobalTransform),
        Or<(With<Name>, With<Aabb>, With<Mesh3d>)>,
    >,
    transforms: Query<'w, 's, &'static GlobalTransform>,
    names: Query<'w, 's, &'static Name>,
    children: Query<'w, 's, &'static Children>,
    bounded: Query<'w, 's, (), Or<(With<Aabb>, With<Mesh3d>)>>,
    window: Res<'w, PanelWindow>,
    primary_window: Query<'w, 's, Entity, With<PrimaryWindow>>,
    #[cfg(feature = "portals")]
    helpers: super::gather::helper_cameras::HelperCameras<'w, 's>,
    sight_query: SightQuery<'w, 's>,
    gizmo_lines: GizmoLines<'w>,
    model_roots: ModelRoots<'w, 's>,
}

/// The panel is drawn at `scale`. Without a scene snapshot, it does not ask why anything is unseen.
pub(super) fn feed_panel(
    In((context, scale, has_snapshot)): In<(egui::Context, f32, bool)>,
    (scene, mut meshes): (SceneQueries, Meshes),
    mut settings: ResMut<ViewingInspector>,
    (mut state, mut last_answer, mut unseen): (
        Local<PanelState>,
        Local<LastAnswer>,
        Local<UnseenList>,
    ),
    saved: Option<ResMut<saving::Saved>>,
    mut watch: ResMut<SceneWatch>,
    mut commands: Commands,
) {
    if let Some(outcome) = saved.and_then(|mut saved| saved.0.take()) {
        state.svg_outcome = Some(outcome);
    }
    let is_chosen = |camera: &Entity| Some(*camera) != state.default_camera;
    let chosen = settings.camera.filter(is_chosen).and_then(|camera| scene.camera(camera));
    let camera = chosen.or_else(|| scene.main_camera());
    settings.camera = camera.map(|camera| camera.id());
    state.default_camera = settings.camera.filter(|_| chosen.is_none());
    settings.entity = settings.entity.filter(|entity| scene.transforms.contains(*entity));
    let Some(camera) = camera else {
        let mut placement = settings.placement;
        let area = placement
            .show(&context, scale, |ui, placement| panel::show_empty(ui, &mut settings, placement));
        settings.placement = placement;
        return capture_input(&context, area * scale, false, &mut settings);
    };

    if core::mem::take(&mut watch.has_changed) {
        last_answer.mark_outdated();
        unseen.mark_outdated();
        meshes.mark_outdated();
    }
    let (pipeline, errors) = read_camera(camera);
    let name_of = |entity| scene.name_of(entity);
    let asked = settings.entity.filter(|_| has_snapshot).map(|entity| (camera.id(), entity));
    let answer = last_answer.get(asked, &pipeline, (&scene.sight_query, &name_of));
    let surface_view = scene.surface_view(camera.id());
    let is_listing = has_snapshot && surface_view.is_none() && settings.tab == InspectorTab::Why;
    unseen.update(
        is_listing.then_some(camera.id()),
        &pipeline,
        (&scene.sight_query, &name_of),
        &scene.model_roots,
    );
    if state.orbited.replace(camera.id()) != Some(camera.id()) {
        state.orbit = default();
    }
    let is_looking = settings.shows_outside() && state.orbit.frozen.is_none();
    match (is_looking, state.orbit.frozen) {
        (true, _) => meshes.update(camera, &pipeline),
        (false, None) => meshes.forget(),
        (false, Some(_)) => {}
    }
    let is_pending =
        last_answer.is_pending() || unseen.is_pending() || is_looking && meshes.is_pending();
    if is_pending {
        context.request_repaint();
    }
    watch.watches_meshes = !is_pending && (has_snapshot || is_looking);
    let gizmo_lines = if is_looking {
        scene.gizmo_lines.of_last_frame(camera.get().unwrap_or_default())
    } else {
        Vec::new()
    };
    let parent =
        camera.get::<ChildOf>().and_then(|child_of| scene.transforms.get(child_of.parent()).ok());
    let snapshot = Snapshot {
        camera_name: surface_view
            .as_ref()
            .map_or_else(|| scene.name_of(camera.id()), |surface| surface.name.clone()),
        surface_view,
        world_from_parent: parent.copied().unwrap_or_default().to_matrix().as_dmat4(),
        scene_meshes: meshes.scene_meshes(),
        gizmo_lines: &gizmo_lines,
        unseen: (&unseen.lines, unseen.is_complete),
        name_of: &name_of,
        pipeline,
        errors: &errors,
        entity: settings.entity.and_then(|entity| scene.facts(entity, answer)),
        is_on_window: scene.is_on_window(camera),
        is_2d: camera.contains::<Camera2d>(),
        is_tiled: camera.get::<Camera>().is_some_and(|settings| settings.sub_camera_view.is_some()),
        cameras: &|filter| scene.camera_entries(filter),
        entities: &|filter| {
            scene.search(scene.named_or_bounded.iter().map(|(entity, _)| entity), filter)
        },
    };
    let (mut inputs, mut requests) = (editing::read(camera), Vec::new());
    let mut view = View {
        snapshot: &snapshot,
        settings: &mut settings,
        state: &mut state,
        requests: &mut requests,
    };
    let area = panel::show(&context, scale, &mut view, &mut inputs);
    if snapshot.is_on_window && !view.settings.placement.is_folded {
        views::overlay::show(&context, &mut view);
    } else {
        state.is_picking = false;
    }

    capture_input(&context, area * scale, state.is_picking, &mut settings);
    // A helper camera has no inputs.
    requests.retain(|request| snapshot.surface_view.is_none() || *request == Request::SaveSvg);
    for request in requests {
        if request == Request::SaveSvg {
            let (title, path) = (snapshot.camera_name.clone(), state.svg_path.clone());
            commands.queue(saving::save_view(camera.id(), pipeline, state.svg_mode, title, path));
        }
        if let Request::PickAt(pixel) = request {
            state.pixel = pixel;
        }
        execute(request, (camera.id(), pipeline), inputs, settings.entity, &mut commands);
    }
}

fn execute(
    request: Request,
    (camera, pipeline): (Entity, Pipeline),
    inputs: Inputs,
    subject: Option<Entity>,
    commands: &mut Commands,
) {
    match request {
        Request::ApplyInputs => {
            commands.entity(camera).queue_silenced(move |mut camera: EntityWorldMut| {
                editing::remember_original(&mut camera);
                editing::write(&mut camera, inputs);
            });
        }
        Request::Replace(inputs) => {
            commands.entity(camera).queue_silenced(move |mut camera: EntityWorldMut| {
                editing::remember_original(&mut camera);
                editing::write(camera.remove::<SlantedNearPlane>(), *inputs);
            });
        }
        Request::Reset => _ = commands.entity(camera).queue_silenced(editing::reset),
        Request::FrameEntity => {
            commands.entity(camera).queue_silenced(move |mut camera: EntityWorldMut| {
                editing::remember_original(&mut camera);
                if let Some(subject) = subject {
                    camera.insert(FrameEntity::new(subject).with_margin(0.05));
                }
            });
        }
        Request::PickAt(pixel) => commands.run_system_cached_with(pick, (camera, pipeline, pixel)),
        Request::SaveSvg => {}
    }
}

fn pick(
    In((camera, pipeline, pixel)): In<(Entity, Pipeline, DVec2)>,
    transforms: Query<&GlobalTransform>,
    visibility: VisibilitySettings,
    mut ray_cast: MeshRayCast,
    mut settings: ResMut<ViewingInspector>,
) {
    let Some(ray) = pipeline.ray_through_pixel(pixel) else { return };
    let is_drawn = |mesh| visibility.why_hidden(camera, mesh).is_none();
    let all_hits = MeshRayCastSettings::default().with_filter(&is_drawn).never_early_exit();
    let is_in_volume = |point: Vec3| pipeline.trace(point.as_dvec3()).verdict == Verdict::Visible;
    if let Some((entity, hit)) =
        ray_cast.cast_ray(ray, &all_hits).iter().find(|(_, hit)| is_in_volume(hit.point))
        && let Ok(transform) = transforms.get(*entity)
    {
        settings.entity = Some(*entity);
        settings.point = transform.affine().inverse().transform_point3(hit.point);
    }
}

fn capture_input(
    context: &egui::Context,
    area: egui::Rect,
    is_picking: bool,
    settings: &mut ViewingInspector,
) {
    let capture = &mut settings.capture;
    capture.area = Some(egui_rect_into_rect(area * context.zoom_factor()));
    capture.is_modal = is_picking || context.any_popup_open();
    capture.has_keyboard = context.memory(|memory| memory.focused().is_some());
}

impl SceneQueries<'_, '_> {
    fn camera(&self, entity: Entity) -> Option<EntityRef<'_>> {
        let found = self.cameras.get(entity).ok();
        #[cfg(feature = "portals")]
        let found = found.or(self.helpers.get(entity));
        found
    }

    #[allow(unused_variables, reason = "without portals there are no helpers")]
    fn surface_view(&self, camera: Entity) -> Option<SurfaceView> {
        cfg_select! {
            feature = "portals" => { self.helpers.surface_view(camera, &|entity| self.name_of(entity)) }
            _ => { None }
        }
    }

    fn camera_entries(&self, filter: &str) -> Vec<MenuEntry> {
        let lines = self.search(self.cameras.iter().map(|camera| camera.id()), filter);
        #[cfg(feature = "portals")]
        let lines = [lines, self.helpers.entries(filter, &|entity| self.name_of(entity))].concat();
        lines
    }

    /// The camera that most likely shows the game's world, and not its HUD, a mirror or a map.
    fn main_camera(&self) -> Option<EntityRef<'_>> {
        self.cameras.iter().min_by_key(|camera| {
            let settings = camera.get::<Camera>();
            let pixels = settings.and_then(Camera::physical_viewport_size).unwrap_or_default();
            (
                !settings.is_some_and(|settings| settings.is_active),
                !camera.contains::<Camera3d>(),
                !self.is_on_window(*camera),
                !camera.contains::<ViewingPipeline>(),
                // Rounded, because split-screen viewports may differ by a pixel.
                core::cmp::Reverse((pixels / 8).as_u64vec2().element_product()),
                settings.map(|settings| settings.order),
                camera.id().index_u32(),
            )
        })
    }

    fn is_on_window(&self, camera: EntityRef) -> bool {
        let primary = self.primary_window.single().ok();
        let target = camera.get::<RenderTarget>().and_then(|target| target.normalize(primary));
        matches!(target, Some(NormalizedRenderTarget::Window(window)) if Some(window.entity()) == self.window.0)
    }

    fn name_of(&self, entity: Entity) -> String {
        match (self.names.get(entity), self.cameras.get(entity)) {
            (Ok(name), _) => name.to_string(),
            (_, Ok(camera)) => self.describe(camera),
            _ => format!("Entity {entity}"),
        }
    }

    fn describe(&self, camera: EntityRef) -> String {
        let kind = match (camera.contains::<Camera3d>(), camera.contains::<Camera2d>()) {
            (true, _) => "3D camera",
            (_, true) => "2D camera",
            _ => "Camera",
        };
        let detail = match (camera.get::<Camera>(), camera.get()) {
            (Some(Camera { is_active: false, .. }), _) => ", inactive".into(),
            (_, Some(RenderTarget::Window(_))) if !self.is_on_window(camera) => {
                ", other window".into()
            }
            (_, Some(RenderTarget::Image(_) | RenderTarget::TextureView(_))) => {
                ", to a texture".into()
            }
            (Some(Camera { order, .. }), _) if *order != 0 => format!(", order {order}"),
            _ => String::new(),
        };
        format!("{kind}{detail} ({})", camera.id())
    }

    fn search(&self, entities: impl Iterator<Item = Entity>, filter: &str) -> Vec<MenuEntry> {
        let filter = filter.to_lowercase();
        let named = entities.map(|entity| (entity, self.name_of(entity)));
        let mut found: Vec<_> =
            named.filter(|(_, name)| name.to_lowercase().contains(&filter)).collect();
        found.sort_by_cached_key(|(entity, name)| (!self.names.contains(*entity), name.clone()));
        found
            .into_iter()
            .take(MAX_MENU_ENTRIES)
            .map(|(entity, name)| (Some(entity), name))
            .collect()
    }

    fn facts(&self, entity: Entity, answer: Option<Answer>) -> Option<EntityFacts> {
        let mut parts = [entity].into_iter().chain(self.children.iter_descendants(entity));
        Some(EntityFacts {
            name: self.name_of(entity),
            world_from_model: self.transforms.get(entity).ok()?.to_matrix().as_dmat4(),
            has_bounds: answer.is_some() && parts.any(|part| self.bounded.contains(part)),
            answer,
        })
    }
}
