//! Under a parallel projection Bevy reads near, and the direction of view, from the matrix's depth
//! row, which an oblique near plane takes over. So lights are clustered with the plain matrix, and
//! shading is given a perspective from very far back.

use crate::{
    camera::{Draft, Refined, ViewingPipeline},
    render::*,
};
use bevy::{
    core_pipeline::{Core3d, Core3dSystems, core_3d::main_opaque_pass_3d},
    pbr::deferred::deferred_lighting,
    prelude::*,
    render::{
        renderer::{RenderContext, ViewQuery},
        view::{ExtractedView, ViewUniformOffset, ViewUniforms},
    },
};

struct ObliqueNear;

impl ViewKind for ObliqueNear {
    type Data = ();

    fn of(draft: &Draft, (): ()) -> Option<Self> {
        draft.is_orthographic_with_oblique_near().then_some(Self)
    }
}

pub(super) fn plugin(app: &mut App) {
    let has_work = |drafts: Query<&Draft, With<Refined>>| {
        drafts.iter().any(Draft::is_orthographic_with_oblique_near)
    };
    app.add_override(Reader::LightClustering, use_plain_near_plane.run_if(has_work));
    in_renderer(app, |renderer| {
        // Clustering on the GPU reads the same cell, so this waits until that is done.
        let pretend_distant_eye = pretend_distant_eye
            .run_if(Views::<ObliqueNear>::any)
            .after(super::ambient_occlusion::pretend_distant_eye::<false>)
            .before(deferred_lighting)
            .before(main_opaque_pass_3d)
            .in_set(Core3dSystems::MainPass);
        Views::<ObliqueNear>::set_up(renderer);
        renderer.add_systems(Core3d, pretend_distant_eye);
    });
}

fn use_plain_near_plane(
    mut cameras: Query<(Entity, &Draft, &ViewingPipeline, &mut Camera)>,
    mut overrides: ResMut<Overrides>,
) {
    for (entity, draft, pipeline, mut camera) in &mut cameras {
        if let Some(volume) =
            pipeline.volume().filter(|_| draft.is_orthographic_with_oblique_near())
        {
            let plain = volume.narrowed(volume.near(), volume.far()).rounded_for_bevy();
            overrides.edit(entity, &mut camera).computed.clip_from_view = plain;
        }
    }
}

/// Fog is measured from the same eye, which then stays at the camera.
fn pretend_distant_eye(
    view: ViewQuery<(&ExtractedView, &ViewUniformOffset, Has<DistanceFog>)>,
    (oblique, uniforms): (Res<Views<ObliqueNear>>, Res<ViewUniforms>),
    mut context: RenderContext,
) {
    if oblique.contains_key(&view.entity()) {
        let (view, start, has_fog) = view.into_inner();
        let mut write = |field, floats: &[f32]| {
            view_uniform::overwrite(&mut context, (&uniforms, start), field, floats);
        };
        // Bevy takes exactly 1 in the last cell for a parallel projection.
        write(view_uniform::CLIP_FROM_VIEW + 60, &[1.0_f32.next_up()]);
        if !has_fog {
            write(view_uniform::WORLD_POSITION, far_behind(view).as_ref());
        }
    }
}
