//! The system parameter, and the search for the part of a model that is closest to being seen.

use super::{
    culling::ScreenBounds,
    occlusion::{rank, test_samples},
    triangles::ProjectedTriangles,
    view::View,
};
use crate::{
    camera::ViewingPipeline,
    drawn::{DrawnWorld, Part, Sight, Subscription},
    math::Pipeline,
};
use bevy::{ecs::system::SystemParam, prelude::*};
use core::cmp::Ordering;

/// This many of a model's largest parts are tested first, because one of them is usually seen.
const FIRST_BATCH: usize = 8;

/// A batch with more triangles is first tested as bounding rectangles, which may be wholly occluded.
const MAX_BATCH_TRIANGLES: usize = 50_000;

/// A system parameter that explains why a camera does or does not show an entity.
///
/// It repeats on the CPU what the renderer does: skinning, frustum culling, back-face culling and
/// the depth test. Meshes, materials and lights count as they were at the end of the last
/// [`ViewingSystems::Projection`](crate::ViewingSystems), so the same system is free to edit them.
/// While any system has this parameter, the crate keeps a copy of each mesh's positions, normals and
/// indices, and updates it where the world changes.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// fn explain(
///     check: SightCheck,
///     camera: Single<Entity, With<Camera>>,
///     meshes: Query<Entity, With<Mesh3d>>,
/// ) {
///     for sight in meshes.iter().filter_map(|mesh| check.explain(*camera, mesh)) {
///         info!("{sight}");
///     }
/// }
/// # bevy::ecs::system::assert_is_system(explain);
/// ```
#[doc(alias("frustum culling", "occlusion query", "visibility test", "isVisible"))]
#[derive(SystemParam)]
pub struct SightCheck<'w, 's> {
    pipelines: Query<'w, 's, &'static ViewingPipeline>,
    query: SightQuery<'w, 's>,
    _subscription: Local<'s, Subscription>,
}

impl SightCheck<'_, '_> {
    /// Returns whether `camera` shows `entity` or any of its descendants and, if not, why not.
    ///
    /// If the parts of a model have different reasons, the answer is for the part that is closest to
    /// being seen. An entity that has nothing to draw is tested by its origin.
    ///
    /// Returns `None` if `camera` is not a camera with a [`ViewingPipeline`], or if `entity` has no
    /// transform.
    pub fn explain(&self, camera: Entity, entity: Entity) -> Option<Sight> {
        self.query.explain(camera, self.pipelines.get(camera).ok()?, entity)
    }
}

/// A [`SightCheck`] for a caller that holds its own [`Subscription`], and only when it needs one.
#[derive(SystemParam)]
pub(crate) struct SightQuery<'w, 's> {
    pub(super) world: DrawnWorld<'w, 's>,
}

impl SightQuery<'_, '_> {
    pub(crate) fn explain(
        &self,
        camera: Entity,
        pipeline: &Pipeline,
        root: Entity,
    ) -> Option<Sight> {
        let settings = self.world.cameras.get(camera).ok()?;
        let origin = self.world.transform_of(root)?.translation().as_dvec3();
        if !settings.is_active {
            return Some(Sight::CameraInactive);
        }
        let transform_of = |entity| self.world.transform_of(entity);
        let drawn = self.world.drawn_by(camera, &transform_of);
        let view = View::new(root, drawn, pipeline, settings, &self.world.cameras);
        explain_parts(&view)
            .or_else(|| self.world.visibility.why_hidden(camera, root))
            .or_else(|| view.planes.outside(&[origin]))
            .or(Some(Sight::NoMesh { part: None }))
    }
}

/// Returns `None` if neither the root nor any descendant has anything to draw.
fn explain_parts(view: &View) -> Option<Sight> {
    let (mut reasons, mut in_volume) = (Vec::new(), Vec::new());
    for entity in view.drawn.visibility.family(view.root) {
        match view.drawn.part(entity).map(|part| test_bounds(part?, view)) {
            Some(Ok(part)) => in_volume.push(part),
            Some(Err(sight)) => reasons.push(sight.about(entity, view.root)),
            None => {}
        }
    }
    in_volume.sort_by(|(_, a), (_, b)| b.area().total_cmp(&a.area()));
    let (first, rest) = in_volume.split_at(FIRST_BATCH.min(in_volume.len()));
    let mut pending = vec![rest, first];
    while let Some(batch) = pending.pop().filter(|_| reasons.last() != Some(&Sight::InView)) {
        let count: usize = batch.iter().map(|(part, _)| part.geometry.shape.triangles.len()).sum();
        if count <= MAX_BATCH_TRIANGLES {
            test_triangles(batch, view, &mut reasons);
            continue;
        }
        let rectangles: Vec<_> = batch
            .iter()
            .map(|(part, bounds)| ProjectedTriangles::rectangle(part.entity, bounds, view))
            .collect();
        match test_samples(&rectangles, view) {
            Some(sight @ (Sight::Covered { .. } | Sight::PaintedOver { .. })) => {
                reasons.push(sight)
            }
            _ if batch.len() == 1 => test_triangles(batch, view, &mut reasons),
            _ => pending.extend([&batch[batch.len() / 2..], &batch[..batch.len() / 2]]),
        }
    }
    reasons.into_iter().min_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap_or(Ordering::Equal))
}

/// Tests a part's bounding box against the view volume.
fn test_bounds<'a>(part: Part<'a>, view: &View) -> Result<(Part<'a>, ScreenBounds), Sight> {
    let corners = part.geometry.corners();
    match view.planes.outside(&corners) {
        Some(sight) => Err(sight),
        None => Ok((part, ScreenBounds::of_box(corners, &view.projector).unwrap_or_default())),
    }
}

/// Adds the reasons of `parts`. If one of them is seen, that is the last reason added.
fn test_triangles(parts: &[(Part, ScreenBounds)], view: &View, reasons: &mut Vec<Sight>) {
    let mut subjects = Vec::new();
    for (part, _) in parts {
        match ProjectedTriangles::of_subject(part, view) {
            Ok(triangles) => subjects.push(triangles),
            Err(sight) => reasons.push(sight.about(part.entity, view.root)),
        }
    }
    match test_samples(&subjects, view) {
        Some(sight) => reasons.push(sight),
        None => reasons.extend(
            subjects
                .iter()
                .map(|subject| subject.why_no_pixel(view).about(subject.entity, view.root)),
        ),
    }
}
