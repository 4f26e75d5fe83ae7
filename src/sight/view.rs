//! What all the tests for one camera and one entity share.

use super::{
    culling::{FrustumPlanes, ScreenBounds},
    lighting::Lighting,
};
use crate::{
    drawn::{Drawn, Opacity, Part},
    math::{Pipeline, Projector},
};
use bevy::{camera::NormalizedRenderTarget, ecs::entity::EntityHashSet, math::dvec3, prelude::*};
use core::cell::OnceCell;

pub(super) struct View<'a> {
    /// The entity that is asked about.
    pub(super) root: Entity,
    pub(super) drawn: Drawn<'a>,
    pub(super) pipeline: &'a Pipeline,
    pub(super) projector: Projector,
    pub(super) planes: FrustumPlanes,
    /// −1 if the GPU takes the faces that point at the eye for back faces, and otherwise 1.
    pub(super) winding: f64,
    pub(super) is_multisampled: bool,
    pub(super) lighting: Lighting,
    /// The later cameras that replace a rectangle of this camera's image.
    pub(super) overpaints: Vec<(Entity, ScreenBounds)>,
    occluders: OnceCell<Vec<(Part<'a>, ScreenBounds)>>,
}

impl<'a> View<'a> {
    pub(super) fn new(
        root: Entity,
        drawn: Drawn<'a>,
        pipeline: &'a Pipeline,
        settings: &Camera,
        cameras: &Query<&Camera>,
    ) -> Self {
        let (output, projector) =
            (drawn.snapshot.output_of(drawn.camera), Projector::new(pipeline));
        let target = output.and_then(|output| output.target.as_ref());
        let target = target.filter(|target| !matches!(target, NormalizedRenderTarget::None { .. }));
        let overpaints = (drawn.snapshot.outputs.iter())
            .filter(|other| {
                other.paints_over && target.is_some() && other.target.as_ref() == target
            })
            .filter_map(|other| {
                Some((other.camera, overpainted_area(settings, cameras.get(other.camera).ok()?)?))
            });
        Self {
            root,
            pipeline,
            planes: FrustumPlanes::new(pipeline),
            winding: projector.winding(settings.invert_culling),
            projector,
            is_multisampled: output.is_none_or(|output| output.is_multisampled),
            lighting: Lighting::new(&drawn, output),
            overpaints: overpaints.collect(),
            occluders: OnceCell::new(),
            drawn,
        }
    }

    /// Returns everything else that the camera draws and that can hide the root, nearest first.
    pub(super) fn occluders(&self) -> &[(Part<'a>, ScreenBounds)] {
        self.occluders.get_or_init(|| {
            let own: EntityHashSet = self.drawn.visibility.family(self.root).collect();
            let mut occluders: Vec<_> = (self.drawn.snapshot.entities())
                .filter(|entity| !own.contains(entity))
                .filter_map(|entity| {
                    let part = self.drawn.part(entity)?.ok()?;
                    part.opacity().filter(|opacity| *opacity != Opacity::Translucent)?;
                    let bounds = ScreenBounds::of_box(part.geometry.corners(), &self.projector)?;
                    Some((part, bounds))
                })
                .collect();
            occluders.sort_unstable_by(|(a, a_bounds), (b, b_bounds)| {
                b_bounds.nearest.total_cmp(&a_bounds.nearest).then(a.entity.cmp(&b.entity))
            });
            occluders
        })
    }
}

/// Returns the viewport of `other` in the pixels of `own`, if `other` is rendered later.
fn overpainted_area(own: &Camera, other: &Camera) -> Option<ScreenBounds> {
    let (viewport, area) = own.physical_viewport_rect().zip(other.physical_viewport_rect())?;
    let [left, bottom] = [viewport.min.x, viewport.max.y].map(f64::from);
    let corners = [area.min, area.max].map(|corner| corner.as_dvec2());
    let corners = corners.map(|corner| dvec3(corner.x - left - 0.5, bottom - corner.y - 0.5, 1.0));
    (other.order > own.order).then(|| ScreenBounds::around(corners))
}
