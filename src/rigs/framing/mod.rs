//! Moving a camera until something fills its image.

mod controllers;
mod model;
mod subject;

use super::unscaled::Unscaler;
use crate::{
    camera::*,
    drawn::{Drawn, SceneSnapshot, SnapshotReader, VisibilitySettings},
    math::{Convention, Frame3, Framing, ViewVolume, ViewingError, check},
};
use bevy::{
    ecs::{
        entity::{Entities, EntityHashSet},
        query::QueryData,
        template::EntityTemplate,
    },
    prelude::*,
    window::RequestRedraw,
};
use controllers::Handover;
use model::{Model, Readiness};

/// The margin of a model that can deform.
const ROOM_TO_MOVE: f32 = 0.08;

/// Games start a model's animation in the frame after it has spawned, or the next.
const FRAMES_TO_POSE: u32 = 3;

/// An entity that has had nothing to frame for this many frames gets a warning.
const PATIENCE: u32 = 300;

/// Zoom to fit: moves a camera once, without turning it, so that what it draws of an entity and its
/// descendants fills the image. It works on Bevy's own projections too, and updates the focus of an
/// orbit controller.
///
/// It can be inserted while a model loads: it waits for the camera's second frame, and until every
/// scene, mesh and texture under the entity has loaded and is posed. It then rewrites the pose and
/// the projection, and removes itself. Meshes that are not drawn count only if none is drawn.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// fn show(model: Entity, camera: Entity, commands: &mut Commands) {
///     commands.entity(camera).insert(FrameEntity::new(model).with_margin(0.1));
/// }
/// ```
#[doc(alias("zoom to fit", "frame selected", "fitToBox"))]
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect, FromTemplate)]
#[reflect(Component, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(ViewingPipeline, Progress)]
#[non_exhaustive]
pub struct FrameEntity {
    /// What to frame.
    #[entities]
    pub entity: Entity,
    /// Whether near and far close in on the meshes, which any later move then cuts. Default: `false`;
    /// they only widen, and leave room to animate, orbit and zoom.
    pub tight_depth: bool,
    /// The share of the image that stays free at each edge, from 0 to 0.49. Default: `None`, which
    /// is 0.08 for a model with a skin or morph targets, and 0 for any other.
    #[reflect(default)]
    pub margin: Option<f32>,
    /// Whether the model spans the image both ways, and is cropped one way, as far as the
    /// eye can stay outside it. Default: `false`.
    #[reflect(default)]
    pub fill: bool,
}

impl FrameEntity {
    /// Frames `entity` whole.
    pub const fn new(entity: Entity) -> Self {
        Self { entity, tight_depth: false, margin: None, fill: false }
    }

    /// Sets [`tight_depth`](Self::tight_depth).
    #[must_use]
    pub const fn with_tight_depth(self, tight_depth: bool) -> Self {
        Self { tight_depth, ..self }
    }

    /// Sets [`margin`](Self::margin).
    #[must_use]
    pub const fn with_margin(self, margin: f32) -> Self {
        Self { margin: Some(margin), ..self }
    }

    /// Sets [`fill`](Self::fill).
    #[must_use]
    pub const fn with_fill(self, fill: bool) -> Self {
        Self { fill, ..self }
    }
}

impl FrameEntityTemplate {
    /// For `bsn!`, where `entity` may be a `#Name`.
    pub fn new(entity: impl Into<EntityTemplate>) -> Self {
        Self { entity: entity.into(), ..default() }
    }
}

#[derive(Component, Default)]
#[component(clone_behavior = Ignore)]
struct Progress {
    frames_empty: u32,
    frames_ready: u32,
    needs_next_frame: bool,
    is_over: bool,
    handover: Option<Handover>,
}

pub(super) fn plugin(app: &mut App) {
    let has_work = any_with_component::<FrameEntity>;
    app.register_type::<FrameEntity>()
        .add_plugins(controllers::plugin)
        .add_step(Step::FrameEntities, frame_entities::<false>.run_if(has_work))
        .add_step(Repeated(Step::FrameEntities), frame_entities::<true>.run_if(has_work))
        .add_step(Step::Report, finish_framing.run_if(has_work));
}

#[derive(QueryData)]
#[query_data(mutable)]
struct Framer {
    entity: Entity,
    request: &'static FrameEntity,
    pipeline: &'static ViewingPipeline,
    draft: &'static Draft,
    error_log: &'static mut ErrorLog,
    progress: &'static mut Progress,
    pose: Option<&'static mut LookAtCamera>,
    frustum: Option<&'static mut FrustumProjection>,
    ortho: Option<&'static mut OrthoVolume>,
    projection: Option<&'static mut Projection>,
}

/// A camera is framed before transform propagation, unless a floating origin is involved.
fn frame_entities<const IS_PROPAGATED: bool>(
    mut cameras: Query<Framer>,
    (mut reader, mut snapshot, visibility): (
        SnapshotReader,
        Local<SceneSnapshot>,
        VisibilitySettings,
    ),
    mut hierarchy: Hierarchy<IS_PROPAGATED>,
    unscaler: Unscaler,
    entities: &Entities,
) {
    let is_due = |entities: [Entity; 2]| {
        entities.iter().any(|&entity| hierarchy.compose_transforms(entity).is_none())
            == IS_PROPAGATED
    };
    let mut cameras: Vec<_> = (cameras.iter_mut())
        .filter(|camera| !camera.progress.is_over && is_due([camera.entity, camera.request.entity]))
        .collect();
    if cameras.is_empty() {
        return;
    }
    let families = cameras.iter().flat_map(|camera| visibility.family(camera.request.entity));
    let wanted: EntityHashSet = families.collect();
    reader.update(&mut snapshot, |entity| wanted.contains(&entity));

    for camera in &mut cameras {
        let transform_of = |entity| hierarchy.world_from(entity);
        let (own, subject) = (camera.entity, camera.request.entity);
        let drawn = Drawn {
            camera: own,
            snapshot: &snapshot,
            visibility: &visibility,
            transform_of: &transform_of,
        };
        let warn =
            |why: &dyn core::fmt::Display| warn!("Camera {own} cannot frame {subject}: {why}");
        let progress = &mut *camera.progress;
        progress.needs_next_frame = true;
        match Model::of(subject, &drawn) {
            _ if !entities.contains_spawned(subject) => warn(&"it has been despawned."),
            Err(Readiness::Loading) => continue,
            Err(Readiness::Empty) => {
                progress.frames_empty = progress.frames_empty.saturating_add(1);
                progress.needs_next_frame = progress.frames_empty < PATIENCE;
                if progress.frames_empty == PATIENCE {
                    warn(
                        &"it has no mesh or scene, nor have its descendants. It is framed once it has.",
                    );
                }
                continue;
            }
            Err(Readiness::Never(sight)) => warn(&sight),
            Ok(model) => {
                progress.frames_ready += 1;
                // The viewport's shape is known from the camera's second frame.
                if !camera.draft.is_published
                    || model.can_deform && progress.frames_ready < FRAMES_TO_POSE
                {
                    continue;
                }
                if let Some(sight) = model.left_out {
                    warn!("Camera {own} frames only a part of {subject}. {sight}");
                }
                let poses = frame_of(&transform_of(own).unwrap_or_default())
                    .and_then(|scaled| Ok([scaled, unscaler.rendered(own, scaled, transform_of)?]));
                let outcome =
                    hierarchy.move_camera(own, |transform| camera.frame(model, poses?, transform));
                camera.progress.handover = outcome.and_then(|outcome| {
                    outcome.inspect_err(|error| warn(&format!("{error}."))).ok()
                });
            }
        }
        camera.progress.is_over = true;
    }
    if cameras.iter().all(|camera| camera.progress.is_over) {
        *snapshot = default();
    }
}

/// Apart from [`frame_entities`], whose commands would stall every frame's schedule at a sync point.
fn finish_framing(
    mut cameras: Query<(Entity, &mut Progress), With<FrameEntity>>,
    mut commands: Commands,
) {
    for (camera, mut progress) in &mut cameras {
        if progress.is_over {
            commands.entity(camera).try_remove::<FrameEntity>();
            if let Some(handover) = core::mem::take(&mut *progress).handover {
                commands.entity(camera).try_insert(handover);
            }
        } else if progress.needs_next_frame {
            // An app that redraws only on input would otherwise wait for the next mouse move.
            commands.queue(|world: &mut World| {
                let redraws = world.get_resource_mut::<Messages<RequestRedraw>>();
                redraws.map(|mut redraws| redraws.write(RequestRedraw));
            });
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
        model: Model,
        [scaled, rendered]: [Frame3; 2],
        transform: &mut Mut<Transform>,
    ) -> Result<Handover, ViewingError> {
        let (volume, view_from_world) = (self.fitted_volume()?, rendered.frame_from_world());
        let mut points = model.points;
        points.iter_mut().for_each(|point| *point = view_from_world.transform_point3(*point));
        let margin =
            self.request.margin.unwrap_or(if model.can_deform { ROOM_TO_MOVE } else { 0.0 });
        let margin = check::within("margin", margin.into(), 0.0, 0.49)?;
        let framing = Framing::of_points(&points, &volume, margin, self.request.fill)?;

        let parent_from_world = transform.to_matrix().as_dmat4() * scaled.frame_from_world();
        let [eye, target] = framing.eye_and_target(parent_from_world * rendered.world_from_frame());
        check::point("the framing eye", eye.as_dvec3())?;
        match &mut self.pose {
            Some(pose) => {
                (pose.eye, pose.target) = (eye, target);
                pose.drive(transform, &mut self.error_log);
            }
            None => transform.translation = eye,
        }

        let tight = [framing.near, framing.far];
        let depths =
            if self.request.tight_depth { tight } else { volume.padded_depth_range(tight) };
        let [near, far] = depths.map(|depth| depth as f32);
        if let Some(frustum) = &mut self.frustum {
            **frustum = frustum.with_depth_range(near, far);
        } else if let Some(ortho) = &mut self.ortho {
            **ortho =
                ortho.with_window(ortho.window().scaled(framing.zoom)).with_depth_range(near, far);
        } else {
            match self.projection.as_deref_mut() {
                Some(Projection::Perspective(perspective)) => {
                    perspective.near = near;
                    perspective.far = perspective.far.max((20.0 * framing.far) as f32);
                }
                Some(Projection::Orthographic(ortho)) => {
                    ortho.scale *= framing.zoom as f32;
                    (ortho.near, ortho.far) = (near, far);
                }
                _ => {}
            }
        }
        Ok(Handover { target, distance: eye.distance(target) })
    }
}
