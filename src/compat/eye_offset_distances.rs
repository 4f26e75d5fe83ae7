//! Fog, levels of detail and focus are measured from the camera, however far back its rendered eye is.

use super::eye_offset::MovedEyes;
use crate::render::*;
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
        renderer::RenderQueue,
        view::{ExtractedView, RenderShadowLodOrigin, ViewUniformOffset, ViewUniforms},
    },
};

/// Each moved camera in the main world, with its own position and the rendered one.
#[derive(Resource, Default)]
struct Eyes(Vec<(Entity, Vec3, Vec3)>);

pub(super) fn plugin(app: &mut App) {
    let has_work = any_match_filter::<(With<Refined>, With<DepthOfField>)>;
    app.add_plugins(SetAside::<DepthOfField>::plugin)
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
    mut set_aside: ResMut<SetAside<DepthOfField>>,
) {
    for (camera, draft, effect) in cameras.iter_mut().filter(|it| it.1.eye_offset > 0.0) {
        set_aside.edit(camera, effect, |effect| {
            effect.focal_distance += draft.eye_offset as f32;
            effect.max_depth += draft.eye_offset as f32;
        });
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
            for field in [view_uniform::LOD_POSITION]
                .into_iter()
                .chain(has_fog.then_some(view_uniform::WORLD_POSITION))
            {
                queue.write_buffer(
                    buffer,
                    u64::from(start.offset) + field,
                    bytemuck::bytes_of(own),
                );
            }
        }
    }
}
