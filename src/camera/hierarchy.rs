//! Where entities are in this frame, for the steps that move a camera by other entities.

use bevy::{
    ecs::system::SystemParam,
    math::{Affine3A, DAffine3},
    prelude::*,
};

/// Reads places in the world and moves cameras, before or after transform propagation.
///
/// Bevy's `Transform`s give a place at any time. Under a root that has none, as with big_space's
/// floating origin, another crate propagates, and a place is known only once that has run.
#[derive(SystemParam)]
pub(crate) struct Hierarchy<'w, 's, const IS_PROPAGATED: bool> {
    transforms: Query<'w, 's, &'static mut Transform>,
    propagated: Query<'w, 's, &'static mut GlobalTransform>,
    parents: Query<'w, 's, &'static ChildOf>,
    children: Query<'w, 's, &'static Children>,
}

impl<const IS_PROPAGATED: bool> Hierarchy<'_, '_, IS_PROPAGATED> {
    /// `None` if the entity or one of its ancestors has no `Transform`.
    pub(crate) fn compose_transforms(&self, entity: Entity) -> Option<GlobalTransform> {
        let own = GlobalTransform::from(*self.transforms.get(entity).ok()?);
        let mut ancestors = self.parents.iter_ancestors(entity);
        ancestors
            .try_fold(own, |below, ancestor| Some(*self.transforms.get(ancestor).ok()? * below))
    }

    pub(crate) fn world_from(&self, entity: Entity) -> Option<GlobalTransform> {
        let propagated = || self.propagated.get(entity).ok().copied().filter(|_| IS_PROPAGATED);
        self.compose_transforms(entity).or_else(propagated)
    }

    /// The space that the entity's `Transform` is in. With a floating origin that is its grid cell.
    pub(crate) fn world_from_parent(&self, entity: Entity) -> Option<Affine3A> {
        let Ok(child_of) = self.parents.get(entity) else { return Some(Affine3A::IDENTITY) };
        match self.compose_transforms(child_of.parent()) {
            Some(parent) => Some(parent.affine()),
            None => {
                let parent_from_entity = self.transforms.get(entity).ok()?.compute_affine();
                Some(self.world_from(entity)?.affine() * parent_from_entity.inverse())
            }
        }
    }

    /// Lets `edit` move and turn the camera. After propagation, the `GlobalTransform`s of the camera
    /// and its descendants go along.
    pub(crate) fn move_camera<T>(
        &mut self,
        camera: Entity,
        edit: impl FnOnce(&mut Mut<Transform>) -> T,
    ) -> Option<T> {
        let world_from_parent = IS_PROPAGATED.then(|| self.world_from_parent(camera)).flatten();
        let mut transform = self.transforms.get_mut(camera).ok()?;
        let before = *transform;
        let outcome = edit(&mut transform);
        if let Some(world_from_parent) = world_from_parent.filter(|_| *transform != before) {
            let in_parent = rigid_part(*transform) * rigid_part(before).inverse();
            let world_from_parent = world_from_parent.as_daffine3();
            self.move_propagated(
                camera,
                world_from_parent * in_parent * world_from_parent.inverse(),
            );
        }
        Some(outcome)
    }

    fn move_propagated(&mut self, camera: Entity, motion: DAffine3) {
        if !motion.is_finite() {
            return;
        }
        for entity in [camera].into_iter().chain(self.children.iter_descendants(camera)) {
            if let Ok(mut transform) = self.propagated.get_mut(entity) {
                *transform = (motion * transform.affine().as_daffine3()).as_affine3a().into();
            }
        }
    }
}

fn rigid_part(transform: Transform) -> DAffine3 {
    let rotation = transform.rotation.as_dquat().normalize();
    DAffine3::from_rotation_translation(rotation, transform.translation.as_dvec3())
}
