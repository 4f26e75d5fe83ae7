//! SSAO keeps depth in 16 bits, which a deep orthographic volume spreads too thin, and takes its radius and its
//! direction of view from an eye. So far is brought close behind what is in view, and the pass is
//! given an eye that is very far back.

use crate::render::*;
use crate::{camera::*, drawn::DrawnDepths, version::OnAdd};
use bevy::{
    core_pipeline::{
        Core3d, Core3dSystems, core_3d::main_opaque_pass_3d, deferred::node::late_deferred_prepass,
    },
    pbr::{ScreenSpaceAmbientOcclusion as Ssao, deferred::deferred_lighting},
    prelude::*,
    render::{
        renderer::{RenderContext, ViewQuery},
        view::{ExtractedView, ViewUniformOffset, ViewUniforms},
    },
};

/// The room left before and behind what is in view, in its depths. Only far costs precision.
const ROOM: [f64; 2] = [50.0, 1.0];

/// How far back the eye is said to be, in widths of the volume.
const DISTANCE: f32 = 100.0;

pub(super) fn plugin(app: &mut App) {
    let has_work = any_match_filter::<(With<Ssao>, With<Refined>)>;
    app.add_observer(refine_orthographic_cameras)
        .add_step(Step::TightenDepth, tighten.run_if(has_work));
    in_renderer(app, |renderer| {
        Views::<Parallel>::set_up(renderer);
        // The pass cannot be named, but it runs between these.
        let before =
            pretend_distant_eye::<true>.after(late_deferred_prepass).in_set(Core3dSystems::Prepass);
        let after = pretend_distant_eye::<false>
            .before(deferred_lighting)
            .before(main_opaque_pass_3d)
            .in_set(Core3dSystems::MainPass);
        renderer.add_systems(Core3d, (before, after).run_if(Views::<Parallel>::any));
    });
}

fn refine_orthographic_cameras(
    added: OnAdd<(Ssao, OrthoVolume)>,
    orthographic: Query<(), (With<Ssao>, With<OrthoVolume>)>,
    mut commands: Commands,
) {
    if orthographic.contains(added.entity) {
        commands.entity(added.entity).try_insert(Refined);
    }
}

fn tighten(
    mut cameras: Query<(NameOrEntity, &mut Draft, &mut ErrorLog), With<Ssao>>,
    depths: DrawnDepths,
) {
    for (name, mut draft, mut error_log) in &mut cameras {
        let Some(volume) = draft.volume.filter(|_| draft.is_parallel() || draft.eye_offset > 0.0)
        else {
            continue;
        };
        if let Some([nearest, farthest]) = depths.in_view(name.entity, &draft) {
            let depth = (farthest - nearest).max(volume.window().size().abs().min_element() / 2.0);
            draft.volume =
                Some(volume.narrowed(nearest - ROOM[0] * depth, farthest + ROOM[1] * depth));
        } else if volume.far() - volume.near() > 200.0 && depths.has_unbounded_mesh() {
            error_log.warn_once(name, "ambient occlusion has bands in a deep orthographic volume, and far cannot be brought closer for it while a NoFrustumCulling mesh has no Aabb; insert one, or lower far");
        }
    }
}

/// Rewrites the view's two matrices in place, in the order of the GPU's commands.
pub(super) fn pretend_distant_eye<const IS_FAR_BACK: bool>(
    view: ViewQuery<(&ExtractedView, &ViewUniformOffset), With<Ssao>>,
    (parallel, uniforms): (Res<Views<Parallel>>, Res<ViewUniforms>),
    mut context: RenderContext,
) {
    if !parallel.contains_key(&view.entity()) {
        return;
    }
    let (view, start) = view.into_inner();
    let (mut clip_from_view, mut view_from_clip) =
        (view.clip_from_view, view.clip_from_view.inverse());
    if IS_FAR_BACK {
        // It divides its radius by the distance, and reads no other cell of this matrix.
        let distance =
            DISTANCE * 2.0 * view_from_clip.x_axis.length().max(view_from_clip.y_axis.length());
        view_from_clip.w_axis.z = -distance - view_from_clip.z_axis.z.abs();
        clip_from_view.x_axis.x *= -view_from_clip.w_axis.z;
    }
    let matrices = [clip_from_view, view_from_clip];
    let field = view_uniform::CLIP_FROM_VIEW;
    view_uniform::overwrite(
        &mut context,
        (&uniforms, start),
        field,
        bytemuck::cast_slice(&matrices),
    );
}
