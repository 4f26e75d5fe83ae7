//! The one system that gathers what the panel shows, draws it, and carries out what was asked.

use super::{
    InspectorTab, ViewingInspector, editing,
    model::{EntityFacts, Inputs, Request, Scratch, Snapshot},
    panel, saving,
    settings::bevy_rect,
    views::{self, View},
    widgets::theme,
};
use crate::camera::*;
use bevy::{
    camera::{RenderTarget, primitives::Aabb},
    ecs::{resource::IsResource, system::SystemParam},
    math::DVec2,
    picking::mesh_picking::ray_cast::{MeshRayCast, MeshRayCastSettings},
    prelude::*,
};
use bevy_egui::{EguiContext, PrimaryEguiContext, egui};

/// A menu lists no more than this; its search field finds the rest.
const MOST_IN_MENU: usize = 200;

#[derive(SystemParam)]
pub(super) struct Scene<'w, 's> {
    cameras: Query<'w, 's, EntityRef<'static>, (With<Camera>, Without<IsResource>)>,
    things: Query<
        'w,
        's,
        (Entity, &'static GlobalTransform),
        Or<(With<Name>, With<Aabb>, With<Mesh3d>)>,
    >,
    transforms: Query<'w, 's, &'static GlobalTransform>,
    names: Query<'w, 's, &'static Name>,
    children: Query<'w, 's, &'static Children>,
    bounded: Query<'w, 's, (), With<Aabb>>,
    sight: SightCheck<'w, 's>,
    capture: WireframeCapture<'w, 's>,
}

pub(super) fn feed_panel(
    mut world: ParamSet<(Query<&mut EguiContext, With<PrimaryEguiContext>>, Scene)>,
    mut settings: ResMut<ViewingInspector>,
    mut scratch: Local<Scratch>,

    mut commands: Commands,
) {
    let Ok(context) = world.p0().single_mut().map(|mut context| context.get_mut().clone()) else {
        return;
    };
    let scene = world.p1();
    let camera = scene.chosen_camera(settings.camera);
    settings.camera = camera.map(|camera| camera.id());
    settings.entity = settings.entity.filter(|entity| scene.transforms.contains(*entity));
    let Some((camera, pipeline)) =
        camera.and_then(|camera| Some((camera, camera.get::<ViewingPipeline>()?)))
    else {
        if let Some(camera) = settings.camera {
            commands.entity(camera).try_insert(ViewingPipeline::default());
        }
        let area = panel::dock(&context, |ui| _ = theme::note(ui, "Waiting for a camera."));
        return claim_input(&context, area, false, &mut settings);
    };

    let snapshot = Snapshot {
        camera_name: scene.name_of(camera.id()),
        pipeline: **pipeline,
        errors: camera.get().map_or(&[], InvalidCamera::errors),
        entity: settings.entity.and_then(|entity| scene.facts(camera.id(), entity, settings.tab)),
        is_on_window: matches!(camera.get(), Some(RenderTarget::Window(_))),
        is_2d: camera.contains::<Camera2d>(),
        cameras: &|filter| scene.search(scene.cameras.iter().map(|camera| camera.id()), filter),
        entities: &|filter| scene.search(scene.things.iter().map(|thing| thing.0), filter),
    };
    let (mut inputs, mut requests) = (editing::read(camera), Vec::new());
    let mut view = View {
        snapshot: &snapshot,
        settings: &mut settings,
        scratch: &mut scratch,
        requests: &mut requests,
    };
    let area = panel::dock(&context, |ui| panel::show(ui, &mut view, &mut inputs));
    if snapshot.is_on_window {
        views::overlay::show(&context, &mut view, context.content_rect().with_max_x(area.left()));
    }

    claim_input(&context, area, scratch.is_picking, &mut settings);
    for request in requests {
        if request == Request::SaveSvg {
            let capture = scene.capture.draw(camera.id(), scratch.svg_mode);
            scratch.svg_outcome = capture.map(|capture| {
                saving::save_svg(&capture, &snapshot.camera_name, &scratch.svg_path)
            });
        }
        if let Request::PickAt(pixel) = request {
            scratch.pixel = pixel;
        }
        carry_out(request, camera.id(), inputs, settings.entity, &mut commands);
    }
}

fn carry_out(
    request: Request,
    camera: Entity,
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
        Request::Reset => _ = commands.entity(camera).queue_silenced(editing::reset),
        Request::FrameEntity => {
            commands.entity(camera).queue_silenced(move |mut camera: EntityWorldMut| {
                editing::remember_original(&mut camera);
                if let Some(subject) = subject {
                    camera.insert(FrameEntity::new(subject).with_tight_depth(false));
                }
            });
        }
        Request::PickAt(pixel) => commands.run_system_cached_with(pick, (camera, pixel)),
        Request::SaveSvg => {}
    }
}

fn pick(
    In((camera, pixel)): In<(Entity, DVec2)>,
    pipelines: Query<&ViewingPipeline>,
    transforms: Query<&GlobalTransform>,
    sight: SightCheck,
    mut ray_cast: MeshRayCast,
    mut settings: ResMut<ViewingInspector>,
) {
    let Some(ray) =
        pipelines.get(camera).ok().and_then(|pipeline| pipeline.ray_through_pixel(pixel))
    else {
        return;
    };
    let is_drawn = |mesh| {
        matches!(sight.explain(camera, mesh), Some(Sight::InView | Sight::SmallerThanPixel { .. }))
    };
    if let Some((entity, hit)) =
        ray_cast.cast_ray(ray, &MeshRayCastSettings::default().with_filter(&is_drawn)).first()
        && let Ok(transform) = transforms.get(*entity)
    {
        settings.entity = Some(*entity);
        settings.point = transform.affine().inverse().transform_point3(hit.point);
    }
}

fn claim_input(
    context: &egui::Context,
    area: egui::Rect,
    is_picking: bool,
    settings: &mut ViewingInspector,
) {
    let press_origin = context.input(|input| input.pointer.press_origin());
    let focused = context
        .memory(|memory| memory.focused())
        .filter(|id| egui::TextEdit::load_state(context, *id).is_some())
        .and_then(|id| context.read_response(id));
    let is_modal = is_picking || context.any_popup_open();
    let claim = &mut settings.claim;
    claim.area = Some(bevy_rect(area, context.zoom_factor()));
    claim.owns_gesture =
        if is_modal { Some(true) } else { press_origin.map(|origin| area.contains(origin)) };
    claim.has_keyboard = focused.is_some_and(|widget| area.intersects(widget.rect));
}

impl Scene<'_, '_> {
    /// Prefers a camera that uses this crate, then a 3D one, then the one drawn first.
    fn chosen_camera(&self, wanted: Option<Entity>) -> Option<EntityRef<'_>> {
        wanted.and_then(|camera| self.cameras.get(camera).ok()).or_else(|| {
            self.cameras.iter().min_by_key(|camera| {
                let order =
                    camera.get::<Camera>().map(|settings| (!settings.is_active, settings.order));
                (
                    !camera.contains::<ViewingPipeline>(),
                    !camera.contains::<Camera3d>(),
                    order,
                    camera.id().index_u32(),
                )
            })
        })
    }

    fn name_of(&self, entity: Entity) -> String {
        self.names.get(entity).map_or_else(|_| format!("Entity {entity}"), |name| name.to_string())
    }

    fn search(
        &self,
        entities: impl Iterator<Item = Entity>,
        filter: &str,
    ) -> Vec<(Entity, String)> {
        let filter = filter.to_lowercase();
        let named = entities.map(|entity| (entity, self.name_of(entity)));
        let mut found: Vec<_> =
            named.filter(|(_, name)| name.to_lowercase().contains(&filter)).collect();
        found.sort_by_cached_key(|(entity, name)| (!self.names.contains(*entity), name.clone()));
        found.truncate(MOST_IN_MENU);
        found
    }

    fn facts(&self, camera: Entity, entity: Entity, tab: InspectorTab) -> Option<EntityFacts> {
        let is_asked_why = tab == InspectorTab::Why;
        let mut parts = [entity].into_iter().chain(self.children.iter_descendants(entity));
        Some(EntityFacts {
            name: self.name_of(entity),
            world_from_model: self.transforms.get(entity).ok()?.to_matrix().as_dmat4(),
            sight: is_asked_why.then(|| self.sight.explain(camera, entity)).flatten(),
            has_bounds: is_asked_why && parts.any(|part| self.bounded.contains(part)),
        })
    }
}
