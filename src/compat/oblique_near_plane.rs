//! Under a parallel projection Bevy reads near, and the direction of view, from the matrix's depth
//! row, which a slanted near plane takes over. So lights are clustered with the unslanted matrix, and
//! shading is told of a perspective from very far back.

use super::eye_offset::{ForClustersOnCpu, MovedEyes};
use crate::camera::{Draft, Refined, ViewingPipeline};
use crate::render::*;
use bevy::{
    camera::visibility::VisibilitySystems,
    core_pipeline::{Core3d, Core3dSystems, core_3d::main_opaque_pass_3d},
    pbr::deferred::deferred_lighting,
    prelude::*,
    render::{
        renderer::{RenderContext, ViewQuery},
        view::{ExtractedView, ViewUniformOffset, ViewUniforms},
    },
};

struct SlantedBox;

impl ViewKind for SlantedBox {
    fn includes(draft: &Draft, _: &Projection) -> bool {
        draft.is_orthographic_with_oblique_near()
    }
}

pub(super) fn plugin(app: &mut App) {
    let has_work = |drafts: Query<&Draft, With<Refined>>| {
        drafts.iter().any(Draft::is_orthographic_with_oblique_near)
    };
    app.init_resource::<MovedEyes>().add_systems(
        PostUpdate,
        unslant_for_clusters
            .run_if(has_work)
            .after(VisibilitySystems::CheckVisibility)
            .after(crate::ViewingSystems::Projection)
            .before(ForClustersOnCpu)
            .ambiguous_with_all(),
    );
    in_renderer(app, |renderer| {
        // Clustering on the GPU reads the same cell, so this waits until that is done.
        let tell_of_eye = tell_of_eye
            .run_if(Views::<SlantedBox>::any)
            .after(super::ambient_occlusion::tell_of_eye::<false>)
            .before(deferred_lighting)
            .before(main_opaque_pass_3d)
            .in_set(Core3dSystems::MainPass);
        Views::<SlantedBox>::set_up(renderer);
        renderer.add_systems(Core3d, tell_of_eye);
    });
}

fn unslant_for_clusters(
    mut cameras: Query<(Entity, &Draft, &ViewingPipeline, &mut GlobalTransform, &mut Camera)>,
    mut moved: ResMut<MovedEyes>,
) {
    for (entity, draft, pipeline, mut transform, mut camera) in &mut cameras {
        if let Some(volume) =
            pipeline.volume().filter(|_| draft.is_orthographic_with_oblique_near())
        {
            let plain = volume.narrowed(volume.near(), volume.far()).rounded_for_bevy();
            moved.swap(entity, (*transform, plain), &mut transform, &mut camera);
        }
    }
}

/// Fog is measured from the same eye, which then stays at the camera.
fn tell_of_eye(
    view: ViewQuery<(&ExtractedView, &ViewUniformOffset, Has<DistanceFog>)>,
    (slanted, uniforms): (Res<Views<SlantedBox>>, Res<ViewUniforms>),
    mut context: RenderContext,
) {
    if slanted.contains(&view.entity()) {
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
