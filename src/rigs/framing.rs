use super::unscaled::Unscaler;
use crate::{
    camera::*,
    drawn::MeshBounds,
    math::{Convention, Fit, Frame3, Framing, Subject, ViewVolume, ViewingError, check},
};
use bevy::{
    ecs::{entity::Entities, query::QueryData, template::EntityTemplate},
    math::DVec3,
    prelude::*,
};

impl FrustumProjection {
    /// Moves the camera, without turning it, until `subject` just fills a viewport `aspect` times
    /// as wide as high, and closes near and far in on it.
    ///
    /// ```
    /// # use bevy::prelude::*;
    /// # use bevy_viewing::prelude::*;
    /// let ball = Subject::Sphere { center: Vec3::ZERO, radius: 1.0 };
    /// let frustum = FrustumProjection::from_fov_y(60_f32.to_radians(), 0.1, 100.0);
    /// let (pose, frustum) = frustum.framing(LookAtCamera::default(), ball, 16.0 / 9.0)?;
    /// assert!((pose.distance() - 2.0).abs() < 1e-5 && (frustum.far - 3.0).abs() < 0.01);
    /// # Ok::<(), ViewingError>(())
    /// ```
    ///
    /// # Errors
    /// The camera is bad, the subject has no size, or `aspect` is not positive.
    pub fn framing(
        self,
        pose: LookAtCamera,
        subject: Subject,
        aspect: f32,
    ) -> Result<(LookAtCamera, Self), ViewingError> {
        let (pose, framing) = frame_subject(pose, self.volume()?, self.fit, subject, aspect)?;
        Ok((pose, self.with_depth_range(framing.near as f32, framing.far as f32)))
    }
}

impl OrthoVolume {
    /// Moves the camera, without turning it, and scales the window until `subject` just fills a
    /// viewport `aspect` times as wide as high. Near and far close in on it.
    ///
    /// # Errors
    /// The camera is bad, the subject has no size, or `aspect` is not positive.
    pub fn framing(
        self,
        pose: LookAtCamera,
        subject: Subject,
        aspect: f32,
    ) -> Result<(LookAtCamera, Self), ViewingError> {
        let (pose, framing) = frame_subject(pose, self.volume()?, self.fit, subject, aspect)?;
        let zoomed = self.with_window(self.window().scaled(framing.zoom));
        Ok((pose, zoomed.with_depth_range(framing.near as f32, framing.far as f32)))
    }
}

fn frame_subject(
    pose: LookAtCamera,
    volume: ViewVolume,
    fit: Fit,
    subject: Subject,
    aspect: f32,
) -> Result<(LookAtCamera, Framing), ViewingError> {
    let frame = pose.frame()?;
    let fitted = volume.fitted(fit, check::positive("aspect", aspect.into())?)?;
    let framing = Framing::of_subject(subject, frame.frame_from_world(), &fitted)?;
    let [eye, target] = framing.eye_and_target(frame.world_from_frame());
    Ok((LookAtCamera::new(eye, target).with_up(pose.up), framing))
}

/// Moves a camera once, without turning it, so that an entity's meshes and its descendants' fill
/// the picture. It works on Bevy's own projections too.
///
/// It waits for the camera's second frame and for the first mesh with bounds, so it can be inserted
/// while a model loads. It then rewrites the pose and the projection, and removes itself.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect, FromTemplate)]
#[reflect(Component, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(ViewingPipeline, IsServed)]
#[non_exhaustive]
pub struct FrameEntity {
    /// What to frame.
    #[entities]
    pub entity: Entity,
    /// Whether near and far close in on the meshes, or only widen to hold them. Default: `true`.
    pub tight_depth: bool,
}

impl FrameEntity {
    /// Frames `entity`, with tight near and far planes.
    pub const fn new(entity: Entity) -> Self {
        Self { entity, tight_depth: true }
    }

    /// Sets [`tight_depth`](Self::tight_depth).
    #[must_use]
    pub const fn with_tight_depth(self, tight_depth: bool) -> Self {
        Self { tight_depth, ..self }
    }
}

impl FrameEntityTemplate {
    /// For `bsn!`, where `entity` may be a `#Name`.
    pub fn new(entity: impl Into<EntityTemplate>) -> Self {
        Self { entity: entity.into(), ..default() }
    }
}

#[derive(Component, Default)]
struct IsServed(bool);

pub(super) fn plugin(app: &mut App) {
    app.register_type::<FrameEntity>()
        .add_step(Step::Place, frame_entities.run_if(any_with_component::<FrameEntity>))
        .add_step(Step::Report, finish_framing.run_if(any_with_component::<FrameEntity>));
}

#[derive(QueryData)]
#[query_data(mutable)]
struct Framer {
    entity: Entity,
    request: &'static FrameEntity,
    pipeline: &'static ViewingPipeline,
    draft: &'static Draft,
    faults: &'static mut Faults,
    is_served: &'static mut IsServed,
    pose: Option<&'static mut LookAtCamera>,
    frustum: Option<&'static mut FrustumProjection>,
    ortho: Option<&'static mut OrthoVolume>,
    projection: Option<&'static mut Projection>,
}

fn frame_entities(
    mut cameras: Query<Framer>,
    bounds: MeshBounds,
    mut transforms: ParamSet<(TransformHelper, Query<&mut Transform>)>,
    unscaler: Unscaler,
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
            if corners.is_empty() || !camera.draft.is_published {
                continue;
            }
            let poses =
                frame_of(&transform_of(camera.entity).unwrap_or_default()).and_then(|scaled| {
                    Ok([scaled, unscaler.rendered(camera.entity, scaled, &current)?])
                });
            if let Ok(mut transform) = transforms.p1().get_mut(camera.entity)
                && let Err(error) =
                    poses.and_then(|poses| camera.frame(&corners, poses, &mut transform))
            {
                warn!("Camera {} cannot frame {subject}: {error}.", camera.entity);
            }
        }
        camera.is_served.0 = true;
    }
}

/// Apart from [`frame_entities`], whose commands would stall every frame's schedule at a sync point.
fn finish_framing(
    mut cameras: Query<(Entity, &mut IsServed), With<FrameEntity>>,
    mut commands: Commands,
) {
    for (camera, mut is_served) in &mut cameras {
        if core::mem::take(&mut is_served.0) {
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
        [scaled, rendered]: [Frame3; 2],
        transform: &mut Mut<Transform>,
    ) -> Result<(), ViewingError> {
        let volume = self.fitted_volume()?;
        let view_from_world = rendered.frame_from_world();
        let in_view: Vec<_> =
            corners.iter().map(|corner| view_from_world.transform_point3(*corner)).collect();
        let framing = Framing::of_balls(&in_view, 0.0, &volume)?;

        let parent_from_world = transform.to_matrix().as_dmat4() * scaled.frame_from_world();
        let [eye, target] = framing.eye_and_target(parent_from_world * rendered.world_from_frame());
        check::point("the framing eye", eye.as_dvec3())?;
        match &mut self.pose {
            Some(pose) => {
                (pose.eye, pose.target) = (eye, target);
                pose.drive(transform, &mut self.faults);
            }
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
