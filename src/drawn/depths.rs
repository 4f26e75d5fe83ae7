//! The range of depths that a camera's view contains.

use crate::{camera::Draft, math::try_bounds_of};
use bevy::{
    camera::{
        primitives::Aabb,
        visibility::{NoFrustumCulling, RenderLayers},
    },
    ecs::system::SystemParam,
    light::FogVolume,
    prelude::*,
};

/// Finds the distances at which a camera draws anything, from bounding boxes.
#[derive(SystemParam)]
pub(crate) struct DrawnDepths<'w, 's> {
    bounded: Query<
        'w,
        's,
        (
            Entity,
            &'static GlobalTransform,
            Option<&'static Aabb>,
            &'static InheritedVisibility,
            Option<&'static RenderLayers>,
        ),
        (
            Or<(With<Aabb>, With<FogVolume>)>,
            Without<Camera>,
            Without<PointLight>,
            Without<SpotLight>,
        ),
    >,
    unbounded: Query<
        'w,
        's,
        &'static InheritedVisibility,
        (With<Mesh3d>, With<NoFrustumCulling>, Without<Aabb>),
    >,
    layers: Query<'w, 's, &'static RenderLayers>,
    visibilities: Query<'w, 's, &'static Visibility>,
    parents: Query<'w, 's, &'static ChildOf>,
}

impl DrawnDepths<'_, '_> {
    /// Returns the least and the greatest distance of anything in the draft's volume, along the view
    /// direction from the rendered eye. It is `None` if the volume is empty or a mesh has no bounds.
    pub(crate) fn in_view(&self, camera: Entity, draft: &Draft) -> Option<[f64; 2]> {
        let volume = draft.volume.filter(|_| !self.has_unbounded_mesh())?;
        let (view_from_world, drawn) = (
            draft.rendered_frame().frame_from_world(),
            self.layers.get(camera).ok().unwrap_or_default(),
        );
        let depths_of = volume.box_depth_ranges();
        let shown = self.bounded.iter().filter(|(entity, _, _, inherited, layers)| {
            (inherited.get() || self.is_about_to_be_shown(*entity))
                && drawn.intersects(layers.unwrap_or_default())
        });
        let spans = shown.filter_map(|(_, transform, bounds, ..)| {
            let corners = bounds
                .map_or([Vec3A::splat(-0.5), Vec3A::splat(0.5)], |aabb| [aabb.min(), aabb.max()]);
            depths_of(
                view_from_world * transform.to_matrix().as_dmat4(),
                corners.map(|corner| corner.as_dvec3()),
            )
        });
        try_bounds_of(spans.flatten())
    }

    /// A game may have visibility propagated later in the frame than this is read.
    fn is_about_to_be_shown(&self, entity: Entity) -> bool {
        let lineage = [entity].into_iter().chain(self.parents.iter_ancestors(entity));
        let mut settings = lineage.map_while(|entity| self.visibilities.get(entity).ok());
        self.visibilities.contains(entity)
            && settings.find(|setting| **setting != Visibility::Inherited)
                != Some(&Visibility::Hidden)
    }

    pub(crate) fn has_unbounded_mesh(&self) -> bool {
        self.unbounded.iter().any(|visibility| visibility.get())
    }
}
