//! Why an entity is, or is not, in a camera's picture.

#[cfg(feature = "inspector")]
mod candidates;
mod faces;
mod lighting;
mod place;
mod samples;

use crate::{
    camera::ViewingPipeline,
    drawn::{Drawn, DrawnWorld, Opacity, Output, Part, Sight, Subscription},
    math::{Pipeline, Projector},
};
use bevy::{ecs::system::SystemParam, prelude::*};
use faces::Faces;
use lighting::Lighting;
use place::{Footprint, Planes};

/// Of a model with many parts, one of the largest few is usually seen.
const FIRST_TRIED: usize = 8;

/// Parts with more triangles than this are first tried as rectangles, which may be covered whole.
const MOST_AT_ONCE: usize = 50_000;

/// A system parameter that says why an entity is, or is not, in a camera's picture.
///
/// It draws the entity and what stands before it on the CPU, posed and culled as the GPU does, as
/// they were at the end of the last [`ViewingSystems::Projection`](crate::ViewingSystems). While any
/// system holds one, the crate keeps a copy of each mesh's positions, normals and indices.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// fn explain(check: SightCheck, camera: Single<Entity, With<Camera>>, meshes: Query<Entity, With<Mesh3d>>) {
///     for sight in meshes.iter().filter_map(|mesh| check.explain(*camera, mesh)) {
///         info!("{sight}");
///     }
/// }
/// ```
#[derive(SystemParam)]
pub struct SightCheck<'w, 's> {
    pipelines: Query<'w, 's, &'static ViewingPipeline>,
    judge: SightQuery<'w, 's>,
    _subscription: Local<'s, Subscription>,
}

impl SightCheck<'_, '_> {
    /// Judges `entity` with its descendants, or by its origin if none of them has anything to draw.
    /// If parts fare differently, the answer is for the one that is closest to being seen.
    ///
    /// `None` if `camera` is not a camera with a [`ViewingPipeline`], or `entity` has no transform.
    pub fn explain(&self, camera: Entity, entity: Entity) -> Option<Sight> {
        self.judge.explain(camera, self.pipelines.get(camera).ok()?, entity)
    }
}

/// A [`SightCheck`] for those who subscribe to the survey only at times.
#[derive(SystemParam)]
pub(crate) struct SightQuery<'w, 's> {
    world: DrawnWorld<'w, 's>,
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
        let output = self.world.survey.surroundings.outputs.iter().find(|it| it.camera == camera);
        let projector = Projector::new(pipeline);
        let view = View {
            root,
            pipeline,
            planes: Planes::new(pipeline),
            winding: projector.winding(settings.invert_culling),
            projector,
            is_multisampled: output.is_none_or(|it| it.is_multisampled),
            lighting: Lighting::new(&drawn, output),
            overpaints: output.map_or(Vec::new(), |it| self.overpaints(settings, it)),
            obstacles: default(),
            drawn,
        };
        view.best_part().or_else(|| {
            let by_place = || view.planes.outside([origin].into_iter());
            let sight = self.world.switches.switched_off(camera, root).or_else(by_place);
            sight.or(Some(Sight::NoMesh { part: None }))
        })
    }

    /// The later cameras that leave nothing of this one's picture, and where, in its pixels.
    fn overpaints(&self, own: &Camera, output: &Output) -> Vec<(Entity, Rect)> {
        let outputs = self.world.survey.surroundings.outputs.iter();
        let is_shown =
            |target| !matches!(target, &bevy::camera::NormalizedRenderTarget::None { .. });
        let sharing = outputs.filter(|it| it.paints_over && it.target == output.target);
        let later =
            sharing.filter(|it| it.target.as_ref().is_some_and(is_shown)).filter_map(|it| {
                let other = self
                    .world
                    .cameras
                    .get(it.camera)
                    .ok()
                    .filter(|other| other.order > own.order)?;
                let [own, area] = [own.physical_viewport_rect()?, other.physical_viewport_rect()?];
                let corner = vec2(own.min.x as f32, own.max.y as f32);
                let [a, b] =
                    [area.min, area.max].map(|it| (it.as_vec2() - corner) * vec2(1.0, -1.0));
                Some((it.camera, Rect::from_corners(a - 0.5, b - 0.5)))
            });
        later.collect()
    }
}

/// One question.
struct View<'a> {
    root: Entity,
    drawn: Drawn<'a>,
    pipeline: &'a Pipeline,
    projector: Projector,
    planes: Planes,
    /// −1 if the GPU takes faces toward the eye for back faces.
    winding: f64,
    is_multisampled: bool,
    lighting: Lighting,
    overpaints: Vec<(Entity, Rect)>,
    obstacles: core::cell::OnceCell<Vec<(Part<'a>, Footprint)>>,
}

impl<'a> View<'a> {
    fn best_part(&self) -> Option<Sight> {
        let (mut reasons, mut hopefuls) = (Vec::new(), Vec::new());
        for entity in self.drawn.switches.family(self.root) {
            match self.drawn.part(entity).map(|part| self.admit(part?)) {
                Some(Ok(hopeful)) => hopefuls.push(hopeful),
                Some(Err(sight)) => reasons.push(sight.about(entity, self.root)),
                None => {}
            }
        }
        hopefuls.sort_by(|a, b| b.1.area().total_cmp(&a.1.area()));
        let (first, rest) = hopefuls.split_at(FIRST_TRIED.min(hopefuls.len()));
        let mut pending = vec![rest, first];
        while let Some(batch) = pending.pop().filter(|_| reasons.last() != Some(&Sight::InView)) {
            let triangles: usize = batch.iter().map(|it| it.0.form.shape.triangles.len()).sum();
            if triangles <= MOST_AT_ONCE {
                self.look_closely(batch, &mut reasons);
                continue;
            }
            let boxes: Vec<_> =
                batch.iter().map(|(part, it)| Faces::around(part.entity, it, self)).collect();
            match samples::look(&boxes, self) {
                Some(sight @ (Sight::Covered { .. } | Sight::PaintedOver { .. })) => {
                    reasons.push(sight)
                }
                _ if batch.len() == 1 => self.look_closely(batch, &mut reasons),
                _ => pending.extend([&batch[batch.len() / 2..], &batch[..batch.len() / 2]]),
            }
        }
        reasons.into_iter().min_by(|a, b| {
            remoteness(a).partial_cmp(&remoteness(b)).unwrap_or(core::cmp::Ordering::Equal)
        })
    }

    /// Adds the parts' reasons, with that of their samples last.
    fn look_closely(&self, parts: &[(Part, Footprint)], reasons: &mut Vec<Sight>) {
        let mut subjects = Vec::new();
        for (part, _) in parts {
            match Faces::of_subject(part, self) {
                Ok(faces) => subjects.push(faces),
                Err(sight) => reasons.push(sight.about(part.entity, self.root)),
            }
        }
        match samples::look(&subjects, self) {
            Some(sight) => reasons.push(sight),
            None => reasons.extend(
                subjects.iter().map(|it| it.why_no_pixel(self).about(it.entity, self.root)),
            ),
        }
    }

    /// The reasons that need no look at its triangles.
    fn admit(&self, part: Part<'a>) -> Result<(Part<'a>, Footprint), Sight> {
        let corners = part.form.corners();
        if let Some(sight) = self.planes.outside(corners.into_iter()) {
            return Err(sight);
        }
        let footprint = Footprint::of(corners, &self.projector).unwrap_or_default();
        Ok((part, footprint))
    }

    /// All that the camera draws apart from the entity in question, and that can hide it. Nearest first.
    fn find_obstacles(&self) -> Vec<(Part<'a>, Footprint)> {
        let own: bevy::ecs::entity::EntityHashSet = self.drawn.switches.family(self.root).collect();
        let others = self.drawn.survey.entities().filter(|entity| !own.contains(entity));
        let parts = others.filter_map(|entity| self.drawn.part(entity)?.ok());
        let hiding = parts.filter(|part| part.cover().is_some_and(|cover| cover != Opacity::Glass));
        let placed = |part: Part<'a>| {
            let footprint = Footprint::of(part.form.corners(), &self.projector)?;
            Some((part, footprint))
        };
        let mut all: Vec<_> = hiding.filter_map(placed).collect();
        all.sort_unstable_by(|a, b| {
            b.1.nearest.total_cmp(&a.1.nearest).then(a.0.entity.cmp(&b.0.entity))
        });
        all
    }
}

/// The less, the closer to being seen.
fn remoteness(sight: &Sight) -> (u8, f64) {
    use Sight::*;
    match *sight {
        InView => (0, 0.0),
        Unknown { .. } => (1, 0.0),
        NoLight { .. } => (2, 0.0),
        NoLabel { .. } | LoadFailed { .. } | Loading { .. } => (3, 0.0),
        Covered { .. } | PaintedOver { .. } => (4, 0.0),
        NoMaterial { .. } | Transparent { .. } | WrongCamera { .. } | StaleBounds { .. } => {
            (5, 0.0)
        }
        CameraInside { .. } | FacesAway { .. } | EdgeOn { .. } => (6, 0.0),
        SmallerThanPixel { pixels, .. } => (7, -pixels),
        ZeroScale { .. } | AroundView { .. } => (8, 0.0),
        Outside { distance, .. } => (9, distance),
        BehindEye { distance, .. } => (10, distance),
        OutOfRange { .. } | NotFinite => (11, 0.0),
        CameraInactive | Hidden { .. } | OnOtherLayer { .. } => (12, 0.0),
        NoMesh { .. } => (13, 0.0),
    }
}
