//! The render world's side: helpers draw just before their viewer, each on a texture of its own, and
//! the surface copies that pixel for pixel.

mod draw;

use super::{
    helpers::{Canvas, Showings},
    outline::Outline,
    panes::{Opening, Panes},
};
use crate::render::{in_renderer, on_extracted_views};
use bevy::{
    camera::NormalizedRenderTarget,
    platform::sync::Arc,
    prelude::*,
    render::{
        Extract, Render, RenderSystems,
        camera::{ExtractedCamera, SortedCameras, TemporalJitter, sort_cameras},
        sync_world::{MainEntity, RenderEntity},
        texture::{FallbackImage, OutputColorAttachment},
        view::{
            ViewTargetAttachments, clear_view_attachments, prepare_view_attachments,
            prepare_view_targets,
        },
    },
};

/// In the order of [`Showings`].
#[derive(Resource, Default)]
struct Surfaces(Vec<Surface>);

/// A pane in one view. Cameras are entities of the render world.
struct Surface {
    mesh: MainEntity,
    outline: Arc<Outline>,
    world_from_model: Mat4,
    view: Canvas,
    reaches_eye: bool,
    picture: Option<(Canvas, Opening)>,
}

impl Surfaces {
    /// Each helper, with the view that shows its picture.
    fn links(&self) -> impl DoubleEndedIterator<Item = (Canvas, Canvas)> {
        self.0.iter().filter_map(|surface| Some((surface.picture?.0, surface.view)))
    }
}

pub(super) fn plugin(app: &mut App) {
    in_renderer(app, |renderer| {
        let systems = (
            on_extracted_views(name_targets),
            order_helpers.in_set(RenderSystems::CreateViews).after(sort_cameras),
            pretend_outputs
                .in_set(RenderSystems::PrepareViews)
                .after(clear_view_attachments)
                .after(prepare_view_attachments)
                .before(prepare_view_targets),
            share_jitter.in_set(RenderSystems::Queue),
        );
        renderer
            .init_resource::<Surfaces>()
            .add_systems(ExtractSchedule, extract)
            .add_systems(Render, systems.distributive_run_if(has_surfaces));
        draw::set_up(renderer);
    });
}

fn has_surfaces(surfaces: Res<Surfaces>) -> bool {
    !surfaces.0.is_empty()
}

fn extract(
    (showings, panes): (Extract<Res<Showings>>, Extract<Res<Panes>>),
    cameras: Extract<Query<RenderEntity>>,
    mut surfaces: ResMut<Surfaces>,
) {
    let rendered = |it: Canvas| Some(Canvas { camera: cameras.get(it.camera).ok()?, ..it });
    surfaces.0.clear();
    surfaces.0.extend(showings.0.iter().filter_map(|showing| {
        let pane = panes.0.get(showing.pane)?;
        Some(Surface {
            mesh: pane.mesh.into(),
            outline: pane.outline.clone(),
            world_from_model: pane.world_from_model.as_mat4(),
            view: rendered(showing.camera)?,
            reaches_eye: showing.reaches_eye,
            picture: showing.helper.and_then(rendered).zip(pane.opening),
        })
    }));
}

/// Bevy shares textures among the cameras of a target, so each helper gets a name of its own.
fn name_of(helper: Entity) -> NormalizedRenderTarget {
    NormalizedRenderTarget::None { width: helper.index_u32(), height: 0 }
}

fn name_targets(mut cameras: Query<&mut ExtractedCamera>, surfaces: Res<Surfaces>) {
    for (helper, _) in surfaces.links() {
        if let Ok(mut camera) = cameras.get_mut(helper.camera) {
            camera.target = Some(name_of(helper.camera));
        }
    }
}

/// No `order` would do: a screen that is seen in a mirror must be rendered before it.
fn order_helpers(mut sorted: ResMut<SortedCameras>, surfaces: Res<Surfaces>) {
    for (helper, view) in surfaces.links() {
        let [from, to] =
            [helper, view].map(|it| sorted.0.iter().position(|at| at.entity == it.camera));
        if let Some((from, to)) = from.zip(to) {
            let helper = sorted.0.remove(from);
            sorted.0.insert(to - usize::from(from < to), helper);
        }
    }
}

/// Bevy skips a camera with no output. A helper never writes to this one.
fn pretend_outputs(
    mut outputs: ResMut<ViewTargetAttachments>,
    (surfaces, fallback): (Res<Surfaces>, Res<FallbackImage>),
) {
    let image = &fallback.d2;
    let output = OutputColorAttachment::new(image.texture_view.clone(), image.texture.format());
    outputs.extend(surfaces.links().map(|(helper, _)| (name_of(helper.camera), output.clone())));
}

/// The viewer's TAA then smooths the reflection too.
fn share_jitter(mut jitters: Query<&mut TemporalJitter>, surfaces: Res<Surfaces>) {
    for (helper, view) in surfaces.links() {
        if let Ok([mut own, shared]) = jitters.get_many_mut([helper.camera, view.camera]) {
            own.offset = shared.offset * view.flip * helper.flip;
        }
    }
}
