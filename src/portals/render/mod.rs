//! Rendering. Each helper camera renders to its own texture just before the camera that sees its
//! surface, and the surface then copies that texture pixel for pixel.

mod draw;
mod extract;

use crate::render::{in_renderer, on_extracted_views, unshared_target};
use bevy::{
    prelude::*,
    render::{
        Render, RenderSystems,
        camera::{ExtractedCamera, SortedCameras, TemporalJitter, sort_cameras},
        texture::{FallbackImage, OutputColorAttachment},
        view::{
            ViewTargetAttachments, clear_view_attachments, prepare_view_attachments,
            prepare_view_targets,
        },
    },
};
use extract::{ExtractedSurfaces, extract_surfaces, has_surfaces};

pub(super) fn plugin(app: &mut App) {
    in_renderer(app, |renderer| {
        let systems = (
            on_extracted_views(assign_target_keys),
            order_helpers.in_set(RenderSystems::CreateViews).after(sort_cameras),
            add_placeholder_outputs
                .in_set(RenderSystems::PrepareViews)
                .after(clear_view_attachments)
                .after(prepare_view_attachments)
                .before(prepare_view_targets),
            share_jitter.in_set(RenderSystems::Queue),
        );
        renderer
            .init_resource::<ExtractedSurfaces>()
            .add_systems(ExtractSchedule, extract_surfaces)
            .add_systems(Render, systems.distributive_run_if(has_surfaces));
        draw::set_up(renderer);
    });
}

fn assign_target_keys(mut cameras: Query<&mut ExtractedCamera>, surfaces: Res<ExtractedSurfaces>) {
    for (helper, _) in surfaces.helpers() {
        if let Ok(mut camera) = cameras.get_mut(helper.camera) {
            camera.target = Some(unshared_target(helper.camera));
        }
    }
}

/// Moves each helper to just before the camera that shows its image. `Camera::order` cannot express
/// this, since a render target that is seen in a mirror must be rendered before the mirror's helper.
fn order_helpers(mut sorted: ResMut<SortedCameras>, surfaces: Res<ExtractedSurfaces>) {
    for (helper, view) in surfaces.helpers() {
        let [from, to] = [helper, view]
            .map(|tile| sorted.0.iter().position(|camera| camera.entity == tile.camera));
        if let Some((from, to)) = from.zip(to) {
            let helper = sorted.0.remove(from);
            sorted.0.insert(to - usize::from(from < to), helper);
        }
    }
}

/// Bevy skips a camera that has no output, so each helper gets one that it never writes to.
fn add_placeholder_outputs(
    mut outputs: ResMut<ViewTargetAttachments>,
    (surfaces, fallback): (Res<ExtractedSurfaces>, Res<FallbackImage>),
) {
    let image = &fallback.d2;
    let output = OutputColorAttachment::new(image.texture_view.clone(), image.texture.format());
    outputs.extend(
        surfaces.helpers().map(|(helper, _)| (unshared_target(helper.camera), output.clone())),
    );
}

/// Gives each helper its viewer's jitter, so that the viewer's TAA also smooths the reflection.
fn share_jitter(mut jitters: Query<&mut TemporalJitter>, surfaces: Res<ExtractedSurfaces>) {
    for (helper, view) in surfaces.helpers() {
        if let Ok([mut own, shared]) = jitters.get_many_mut([helper.camera, view.camera]) {
            own.offset = shared.offset * view.flip * helper.flip;
        }
    }
}
