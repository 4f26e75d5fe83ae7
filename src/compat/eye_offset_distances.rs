//! Fog, levels of detail and focus are measured from the camera, however far back its rendered eye is.

use super::eye_offset::is_any_eye_offset;
use crate::{
    camera::{Draft, Refined},
    render::*,
    version::auxiliary_entity,
};
use bevy::{
    pbr::DistanceFog,
    post_process::dof::DepthOfField,
    prelude::*,
    render::{
        Render, RenderSystems,
        camera::ExtractedCamera,
        renderer::RenderQueue,
        view::{ExtractedView, RenderShadowLodOrigin, ViewUniformOffset, ViewUniforms},
    },
};

struct MovedEye {
    /// In the main world.
    camera: Entity,
    own_position: Vec3,
    rendered_position: Vec3,
}

impl ViewKind for MovedEye {
    type Data = (Entity, &'static GlobalTransform);

    fn of(draft: &Draft, (camera, rendered): (Entity, &GlobalTransform)) -> Option<Self> {
        (draft.eye_offset > 0.0).then(|| Self {
            camera,
            own_position: draft.frame.origin().as_vec3(),
            rendered_position: rendered.translation(),
        })
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_override(Reader::Extraction, shift_focus.run_if(is_any_eye_offset));
    in_renderer(app, |renderer| {
        Views::<MovedEye>::set_up(renderer);
        let measure = measure_from_cameras.run_if(Views::<MovedEye>::any);
        renderer.add_systems(Render, measure.in_set(RenderSystems::PrepareResourcesFlush));
    });
}

fn shift_focus(
    mut cameras: Query<(Entity, &Draft, &mut DepthOfField), With<Refined>>,
    mut overrides: ResMut<Overrides>,
) {
    for (camera, draft, mut effect) in &mut cameras {
        let effect = overrides.edit(camera, &mut effect);
        effect.focal_distance += draft.eye_offset as f32;
        effect.max_depth += draft.eye_offset as f32;
    }
}

/// Highlights use the same position as fog, so that one is changed only where there is fog.
fn measure_from_cameras(
    eyes: Res<Views<MovedEye>>,
    views: Query<(&ExtractedView, &ViewUniformOffset, Has<ExtractedCamera>, Has<DistanceFog>)>,
    shadow_origin: Option<Res<RenderShadowLodOrigin>>,
    (uniforms, queue): (Res<ViewUniforms>, Res<RenderQueue>),
) {
    for (view, start, is_camera, has_fog) in &views {
        let ids = view.retained_view_entity;
        let camera = if is_camera { Some(*ids.main_entity) } else { auxiliary_entity(ids) };
        let is_measured_from = |eye: &&MovedEye| match &shadow_origin {
            Some(origin) if camera.is_none() => origin.0 == eye.rendered_position,
            _ => camera == Some(eye.camera),
        };
        let Some(eye) = eyes.values().find(is_measured_from) else { continue };
        let position = eye.own_position.as_ref();
        view_uniform::set(&queue, (&uniforms, start), view_uniform::LOD_POSITION, position);
        if has_fog {
            view_uniform::set(&queue, (&uniforms, start), view_uniform::WORLD_POSITION, position);
        }
    }
}
