use super::{MeshBounds, transform::without_scale, volume::VolumeInput};
use crate::{
    camera::{components::*, engine::frame_of, state::CameraState},
    math::{Convention, Framing, ViewVolume, ViewingError, check},
};
use bevy::{
    ecs::{entity::Entities, query::QueryData},
    math::DVec3,
    prelude::*,
};

#[derive(QueryData)]
#[query_data(mutable)]
pub(in crate::camera) struct Framer {
    entity: Entity,
    request: &'static FrameEntity,
    is_unscaled: Has<UnscaledView>,
    pipeline: &'static ViewingPipeline,
    state: &'static mut CameraState,
    pose: Option<&'static mut LookAtCamera>,
    frustum: Option<&'static mut FrustumProjection>,
    ortho: Option<&'static mut OrthoVolume>,
    projection: Option<&'static mut Projection>,
}

pub(in crate::camera) fn frame_entities(
    mut cameras: Query<Framer>,
    bounds: MeshBounds,
    mut transforms: ParamSet<(TransformHelper, Query<&mut Transform>)>,
    entities: &Entities,
) {
    for mut camera in &mut cameras {
        let current = transforms.p0();
        let transform_of = |entity| current.compute_global_transform(entity).ok();
        let subject = camera.request.entity;
        if entities.contains_spawned(subject) {
            let corners: Vec<_> =
                bounds.parts(subject, transform_of).into_iter().flat_map(|part| part.1).collect();
            // The viewport's shape is known from the camera's second frame.
            if corners.is_empty() || !camera.state.is_derived {
                continue;
            }
            let world_from_view = transform_of(camera.entity).unwrap_or_default();
            if let Ok(mut transform) = transforms.p1().get_mut(camera.entity)
                && let Err(error) = camera.frame(&corners, &world_from_view, &mut transform)
            {
                warn!("Camera {} cannot frame {subject}: {error}.", camera.entity);
            }
        }
        camera.state.has_framed = true;
    }
}

/// Apart from [`frame_entities`], whose commands would stall every frame's schedule at a sync point.
pub(in crate::camera) fn finish_framing(
    mut cameras: Query<(Entity, &mut CameraState), With<FrameEntity>>,
    mut commands: Commands,
) {
    for (camera, mut state) in &mut cameras {
        if core::mem::take(&mut state.bypass_change_detection().has_framed) {
            commands.entity(camera).try_remove::<FrameEntity>();
        }
    }
}

impl FramerItem<'_, '_> {
    fn fitted_volume(&self) -> Result<ViewVolume, ViewingError> {
        match VolumeInput::of(self.frustum.as_deref(), self.ortho.as_deref()) {
            Some(input) => {
                let (volume, fit) = input.checked()?;
                volume.fitted(fit, self.pipeline.grid().aspect())
            }
            None => self.pipeline.volume().map_or_else(
                || {
                    ViewVolume::from_matrix(
                        self.pipeline.clip_from_view().as_dmat4(),
                        Convention::Bevy,
                    )
                },
                Ok,
            ),
        }
    }

    fn frame(
        &mut self,
        corners: &[DVec3],
        world_from_view: &GlobalTransform,
        transform: &mut Mut<Transform>,
    ) -> Result<(), ViewingError> {
        let volume = self.fitted_volume()?;
        let scaled = frame_of(world_from_view)?;
        let rendered = if self.is_unscaled { without_scale(scaled)? } else { scaled };
        let view_from_world = rendered.frame_from_world();
        let in_view: Vec<_> =
            corners.iter().map(|corner| view_from_world.transform_point3(*corner)).collect();
        let framing = Framing::of_balls(&in_view, 0.0, &volume)?;

        let parent_from_world = transform.to_matrix().as_dmat4() * scaled.frame_from_world();
        let [eye, target] = framing.eye_and_target(parent_from_world * rendered.world_from_frame());
        check::point("the framing eye", eye.as_dvec3())?;
        match &mut self.pose {
            Some(pose) => (pose.eye, pose.target) = (eye, target),
            None => transform.translation = eye,
        }

        let (near, far) = if self.request.tight_depth {
            (framing.near as f32, framing.far as f32)
        } else {
            (framing.near.min(volume.near()) as f32, framing.far.max(volume.far()) as f32)
        };
        if let Some(frustum) = &mut self.frustum {
            **frustum = frustum.with_depth_range(near, far);
        } else if let Some(ortho) = &mut self.ortho {
            **ortho =
                ortho.with_window(ortho.window().scaled(framing.zoom)).with_depth_range(near, far);
        } else {
            match self.projection.as_deref_mut() {
                Some(Projection::Perspective(perspective)) => {
                    perspective.near = near;
                    perspective.far = perspective.far.max(framing.far as f32);
                }
                Some(Projection::Orthographic(ortho)) => {
                    ortho.scale *= framing.zoom as f32;
                    (ortho.near, ortho.far) = (near, far);
                }
                _ => {}
            }
        }
        Ok(())
    }
}
