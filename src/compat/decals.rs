//! A forward decal is projected as seen from the eye, under a parallel projection too. So the shaders
//! are given an eye that is very far back, unless fog needs the real one.

use crate::render::*;
use bevy::{
    light::VolumetricFog,
    pbr::{DistanceFog, decal::ForwardDecal},
    prelude::*,
    render::{
        Extract, Render, RenderSystems,
        renderer::RenderQueue,
        view::{ExtractedView, ViewUniformOffset, ViewUniforms},
    },
};

#[derive(Resource, Default)]
struct HasDecals(bool);

pub(super) fn plugin(app: &mut App) {
    in_renderer(app, |renderer| {
        Views::<Parallel>::set_up(renderer);
        let extract = |decals: Extract<Query<(), With<ForwardDecal>>>,
                       mut has: ResMut<HasDecals>| has.0 = !decals.is_empty();
        let has_work = Views::<Parallel>::any.and_then(|has: Res<HasDecals>| has.0);
        renderer.init_resource::<HasDecals>().add_systems(ExtractSchedule, extract).add_systems(
            Render,
            pretend_distant_eye.run_if(has_work).in_set(RenderSystems::PrepareResourcesFlush),
        );
    });
}

fn pretend_distant_eye(
    views: Query<
        (&ExtractedView, &ViewUniformOffset),
        (Without<DistanceFog>, Without<VolumetricFog>),
    >,
    (parallel, uniforms, queue): (Res<Views<Parallel>>, Res<ViewUniforms>, Res<RenderQueue>),
) {
    for (view, start) in parallel.keys().filter_map(|view| views.get(*view).ok()) {
        let eye = far_behind(view);
        view_uniform::set(&queue, (&uniforms, start), view_uniform::WORLD_POSITION, eye.as_ref());
    }
}
