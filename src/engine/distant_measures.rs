//! Fog, levels of detail and focus are measured from the camera, however far back its rendered eye is.

use super::{distant_eye::MovedEyes, in_renderer};
use crate::{
    camera::{Draft, Refined},
    version::auxiliary_entity,
};
use bevy::{
    pbr::DistanceFog,
    post_process::dof::DepthOfField,
    prelude::*,
    render::{
        Extract, Render, RenderSystems,
        camera::ExtractedCamera,
        render_resource::ShaderType,
        renderer::RenderQueue,
        view::{
            ExtractedView, RenderShadowLodOrigin, ViewUniform, ViewUniformOffset, ViewUniforms,
        },
    },
};

/// Where `world_position` and `lod_view_world_position` are in a view's uniform.
const FOG_EYE: u64 = ViewUniform::METADATA.offset(7);
const LOD_EYE: u64 = ViewUniform::METADATA.offset(12);

/// Each moved camera in the main world, with its own position and the rendered one.
#[derive(Resource, Default)]
struct Eyes(Vec<(Entity, Vec3, Vec3)>);

/// Each camera's own focal distance and greatest depth, and the focal distance in their place.
#[derive(Resource, Default)]
struct SetAside(Vec<(Entity, [f32; 2], f32)>);

pub(super) fn plugin(app: &mut App) {
    let has_work = any_match_filter::<(With<Refined>, With<DepthOfField>)>;
    app.init_resource::<SetAside>()
        .add_systems(First, restore_focus.run_if(|it: Res<SetAside>| !it.0.is_empty()))
        .add_systems(Last, push_focus_back.run_if(has_work));
    in_renderer(app, |renderer| {
        renderer.init_resource::<Eyes>().add_systems(ExtractSchedule, extract_eyes).add_systems(
            Render,
            measure_from_cameras
                .run_if(|eyes: Res<Eyes>| !eyes.0.is_empty())
                .in_set(RenderSystems::PrepareResourcesFlush),
        );
    });
}

fn push_focus_back(
    mut cameras: Query<(Entity, &Draft, &mut DepthOfField)>,
    mut set_aside: ResMut<SetAside>,
) {
    for (camera, draft, mut effect) in cameras.iter_mut().filter(|it| it.1.retreat > 0.0) {
        let (own, effect) =
            ([effect.focal_distance, effect.max_depth], effect.bypass_change_detection());
        [effect.focal_distance, effect.max_depth] = own.map(|it| it + draft.retreat as f32);
        set_aside.0.push((camera, own, effect.focal_distance));
    }
}

fn restore_focus(mut effects: Query<&mut DepthOfField>, mut set_aside: ResMut<SetAside>) {
    for (camera, own, ours) in set_aside.0.drain(..) {
        if let Some(mut effect) =
            effects.get_mut(camera).ok().filter(|it| it.focal_distance == ours)
        {
            let effect = effect.bypass_change_detection();
            [effect.focal_distance, effect.max_depth] = own;
        }
    }
}

fn extract_eyes(moved: Extract<Option<Res<MovedEyes>>>, mut eyes: ResMut<Eyes>) {
    eyes.0.clear();
    for (camera, own, rendered) in moved.iter().flat_map(|moved| &moved.0) {
        eyes.0.push((*camera, own.0.translation(), rendered.0.translation()));
    }
}

/// Highlights use the fog's eye too, so that one is changed only where there is fog.
fn measure_from_cameras(
    eyes: Res<Eyes>,
    views: Query<(&ExtractedView, &ViewUniformOffset, Has<ExtractedCamera>, Has<DistanceFog>)>,
    shadow_origin: Option<Res<RenderShadowLodOrigin>>,
    (uniforms, queue): (Res<ViewUniforms>, Res<RenderQueue>),
) {
    let Some(buffer) = uniforms.uniforms.buffer() else { return };
    for (view, start, is_camera, has_fog) in &views {
        let ids = view.retained_view_entity;
        let camera = if is_camera { Some(*ids.main_entity) } else { auxiliary_entity(ids) };
        let is_measured_from = |(entity, _, rendered): &&(Entity, Vec3, Vec3)| match &shadow_origin
        {
            Some(origin) if camera.is_none() => origin.0 == *rendered,
            _ => camera == Some(*entity),
        };
        if let Some((_, own, _)) = eyes.0.iter().find(is_measured_from) {
            for field in [LOD_EYE].into_iter().chain(has_fog.then_some(FOG_EYE)) {
                queue.write_buffer(
                    buffer,
                    u64::from(start.offset) + field,
                    bytemuck::bytes_of(own),
                );
            }
        }
    }
}
