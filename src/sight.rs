//! Why an entity is, or is not, in a camera's picture.

use crate::math::{ClipPlane, Convention, Pipeline};
use crate::{camera::ViewingPipeline, drawn::MeshBounds};
use bevy::{
    camera::visibility::RenderLayers,
    ecs::system::SystemParam,
    math::{DVec2, DVec3, DVec4},
    prelude::*,
};
use core::fmt;

/// The answer to "why can't I see it?". Its `Display` gives the number and the remedy in plain words.
///
/// Distances are in view units, to the nearest part of the entity's bounding boxes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Sight {
    /// Its bounds reach into the picture. Something else may still stand in front of it.
    InView,
    /// `Camera::is_active` is false.
    CameraInactive,
    /// It or an ancestor is `Visibility::Hidden`.
    #[non_exhaustive]
    Hidden {
        /// The entity that is set to hidden.
        by: Entity,
    },
    /// It shares no `RenderLayers` with the camera.
    #[non_exhaustive]
    OnOtherLayer {
        /// Its lowest layer, if it has any.
        layer: Option<usize>,
    },
    /// Its transform or bounds hold a NaN or an infinity.
    NotFinite,
    /// It is wholly behind the eye.
    #[non_exhaustive]
    BehindEye {
        /// How far behind.
        distance: f64,
    },
    /// It is wholly outside one plane of the volume.
    #[non_exhaustive]
    Outside {
        /// Which plane.
        plane: ClipPlane,
        /// How far outside.
        distance: f64,
    },
    /// It is in view, but under a pixel both wide and high.
    #[non_exhaustive]
    SmallerThanPixel {
        /// The larger of its width and height, in physical pixels.
        pixels: f64,
    },
}

impl fmt::Display for Sight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::InView => write!(
                f,
                "It is in view. If you cannot see it, something covers it, its faces point away, or it has no material or light."
            ),
            Self::CameraInactive => write!(f, "The camera is inactive. Set Camera::is_active."),
            Self::Hidden { by } => {
                write!(f, "It is hidden by Visibility::Hidden on {by}. Set that to Inherited.")
            }
            Self::OnOtherLayer { layer: Some(layer) } => write!(
                f,
                "It is on render layer {layer}, which the camera does not draw. Add that layer to the camera's RenderLayers."
            ),
            Self::OnOtherLayer { layer: None } => {
                write!(f, "It is on no render layer. Give it one of the camera's RenderLayers.")
            }
            Self::NotFinite => {
                write!(f, "Its position or size is not a finite number. Check its Transform.")
            }
            Self::BehindEye { distance } => write!(
                f,
                "It is {distance:.3} behind the eye. Turn the camera round, or move it back."
            ),
            Self::Outside { plane: ClipPlane::Near, distance } => write!(
                f,
                "It is {distance:.3} before the near plane. Lower near, or move the camera back."
            ),
            Self::Outside { plane: ClipPlane::Far, distance } => write!(
                f,
                "It is {distance:.3} beyond the far plane. Raise far, or move the camera closer."
            ),
            Self::Outside { plane, distance } => write!(
                f,
                "It is {distance:.3} off the {plane} side of the picture. Aim the camera that way, or widen the window."
            ),
            Self::SmallerThanPixel { pixels } => write!(
                f,
                "It is in view, but only {pixels:.3} pixels across. Move closer, zoom in, or scale it up."
            ),
        }
    }
}

/// A system parameter that says why an entity is, or is not, in a camera's picture.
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
    cameras: Query<'w, 's, &'static Camera>,
    pipelines: Query<'w, 's, &'static ViewingPipeline>,
    transforms: Query<'w, 's, &'static GlobalTransform>,
    layers: Query<'w, 's, &'static RenderLayers>,
    visibility: Query<'w, 's, &'static Visibility>,
    parents: Query<'w, 's, &'static ChildOf>,
    bounds: MeshBounds<'w, 's>,
}

impl SightCheck<'_, '_> {
    /// Judges `entity` by its own and its descendants' bounding boxes, or by its origin if there are
    /// none. If parts fare differently, the answer is for the one that is closest to being seen.
    ///
    /// `None` if `camera` is not a camera with a [`ViewingPipeline`], or `entity` has no transform.
    pub fn explain(&self, camera: Entity, entity: Entity) -> Option<Sight> {
        self.explain_through(camera, self.pipelines.get(camera).ok()?, entity)
    }

    pub(crate) fn explain_through(
        &self,
        camera: Entity,
        pipeline: &Pipeline,
        entity: Entity,
    ) -> Option<Sight> {
        let settings = self.cameras.get(camera).ok()?;
        let origin = self.transforms.get(entity).ok()?.translation().as_dvec3();
        if !settings.is_active {
            return Some(Sight::CameraInactive);
        }
        let parts = self.bounds.parts(entity, |part| self.transforms.get(part).ok().copied());
        let judge = |part, points: &[DVec3]| {
            self.switched_off(camera, part).unwrap_or_else(|| by_geometry(pipeline, points))
        };
        let sights = parts.iter().map(|(part, corners)| judge(*part, corners));
        let best = sights.min_by(|a, b| {
            remoteness(a).partial_cmp(&remoteness(b)).unwrap_or(core::cmp::Ordering::Equal)
        });
        Some(best.unwrap_or_else(|| judge(entity, &[origin])))
    }

    /// Why `part` is not drawn wherever it is.
    pub(crate) fn switched_off(&self, camera: Entity, part: Entity) -> Option<Sight> {
        let decider = core::iter::once(part)
            .chain(self.parents.iter_ancestors(part))
            .map_while(|entity| Some((entity, *self.visibility.get(entity).ok()?)))
            .find(|(_, visibility)| *visibility != Visibility::Inherited);
        if let Some((by, Visibility::Hidden)) = decider {
            return Some(Sight::Hidden { by });
        }
        let [drawn, own] =
            [camera, part].map(|entity| self.layers.get(entity).ok().unwrap_or_default());
        (!drawn.intersects(own)).then(|| Sight::OnOtherLayer { layer: own.iter().next() })
    }
}

fn remoteness(sight: &Sight) -> (u8, f64) {
    match *sight {
        Sight::InView => (0, 0.0),
        Sight::SmallerThanPixel { pixels } => (1, -pixels),
        Sight::Outside { distance, .. } => (2, distance),
        Sight::BehindEye { distance } => (3, distance),
        _ => (4, 0.0),
    }
}

fn by_geometry(pipeline: &Pipeline, points: &[DVec3]) -> Sight {
    let traces: Vec<_> = points.iter().map(|point| pipeline.trace(*point)).collect();
    if traces.iter().any(|trace| !trace.in_view.is_finite()) {
        return Sight::NotFinite;
    }
    let least = |measure: &dyn Fn(DVec4) -> f64| {
        traces.iter().map(|trace| measure(trace.in_view)).fold(f64::INFINITY, f64::min)
    };
    let behind = least(&|point| point.z);
    let clip_from_view = pipeline.clip_from_view_in(Convention::Bevy);
    for plane in ClipPlane::ALL {
        let inward = clip_from_view.transpose() * plane.in_clip_space();
        let distance = least(&|point| -inward.dot(point) / inward.truncate().length());
        if traces.iter().all(|trace| plane.excludes(clip_from_view * trace.in_view)) {
            return if behind > 0.0 && pipeline.is_clipped_for_being_behind(plane) {
                Sight::BehindEye { distance: behind }
            } else {
                Sight::Outside { plane, distance }
            };
        }
    }
    let pixels = || traces.iter().map(|trace| trace.divided.truncate());
    let extent =
        pixels().fold(DVec2::NEG_INFINITY, DVec2::max) - pixels().fold(DVec2::INFINITY, DVec2::min);
    if points.len() > 1 && extent.max_element() < 1.0 {
        Sight::SmallerThanPixel { pixels: extent.max_element() }
    } else {
        Sight::InView
    }
}
