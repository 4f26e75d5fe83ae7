use crate::math::box_corners;
use bevy::{camera::primitives::Aabb, ecs::system::SystemParam, math::DVec3, prelude::*};

/// The bounding boxes of an entity and its descendants.
#[derive(SystemParam)]
pub(crate) struct MeshBounds<'w, 's> {
    children: Query<'w, 's, &'static Children>,
    boxes: Query<'w, 's, &'static Aabb>,
}

impl MeshBounds<'_, '_> {
    /// Each part that has a box, with its corners in world space.
    pub(crate) fn parts(
        &self,
        root: Entity,
        transform_of: impl Fn(Entity) -> Option<GlobalTransform>,
    ) -> Vec<(Entity, [DVec3; 8])> {
        core::iter::once(root)
            .chain(self.children.iter_descendants(root))
            .filter_map(|part| {
                let bounds = self.boxes.get(part).ok()?;
                let world_from_part = transform_of(part)?.to_matrix().as_dmat4();
                let corners = box_corners(bounds.min().as_dvec3(), bounds.max().as_dvec3());
                Some((part, corners.map(|corner| world_from_part.transform_point3(corner))))
            })
            .collect()
    }
}
