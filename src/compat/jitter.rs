//! Bevy adds TAA's jitter to the matrix's z column, so under a parallel projection it grows with depth.

use crate::render::*;
use bevy::{
    core_pipeline::prepass::PreviousViewData,
    prelude::*,
    render::{Render, RenderSystems, camera::TemporalJitter, view::ExtractedView},
};

pub(super) fn plugin(app: &mut App) {
    in_renderer(app, |renderer| {
        Views::<Parallel>::set_up(renderer);
        let shift = shift_images.run_if(Views::<Parallel>::any);
        renderer.add_systems(
            Render,
            shift.after(RenderSystems::Queue).before(RenderSystems::PrepareResources),
        );
    });
}

fn shift_images(
    mut views: Query<(&mut ExtractedView, &mut TemporalJitter, Option<&mut PreviousViewData>)>,
    parallel: Res<Views<Parallel>>,
) {
    for entity in parallel.keys() {
        let Ok((mut view, mut jitter, previous)) = views.get_mut(*entity) else { continue };
        let pixels = core::mem::take(&mut jitter.offset);
        let shift = Mat4::from_translation(
            (pixels * vec2(-2.0, 2.0) / view.viewport.zw().as_vec2()).extend(0.0),
        );
        view.clip_from_view = shift * view.clip_from_view;
        if let Some(mut previous) = previous {
            change_clip_space(&mut previous, shift);
        }
    }
}
