//! Reflection matrices, and the transform from a portal to its exit.

use crate::{
    camera::frame_of,
    math::{ViewingError, check},
};
use bevy::{
    math::{DMat4, DVec4},
    prelude::*,
};

/// Returns the reflection I − 2 n pᵀ in the plane p, whose normal n has unit length.
pub(super) fn reflection(plane: DVec4) -> DMat4 {
    let normal = plane.with_w(0.0);
    let [x, y, z, w] = DVec4::AXES.map(|axis| axis - 2.0 * normal * plane.dot(axis));
    DMat4::from_cols(x, y, z, w)
}

pub(super) fn exit_from_entrance(
    portal: &GlobalTransform,
    exit: &GlobalTransform,
) -> Result<DMat4, ViewingError> {
    Ok(frame_of(exit)?.world_from_frame() * frame_of(portal)?.frame_from_world())
}

/// Transforms a ray from a [`Portal`](super::Portal) to its exit, to continue a ray cast there.
///
/// The arguments and the result are in world space. If the ray starts where it hits the portal, the
/// result starts at the matching point of the exit.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::portals::carry_ray;
/// let portal = GlobalTransform::from_xyz(0.0, 0.0, -3.0);
/// let exit = GlobalTransform::from_xyz(40.0, 0.0, 0.0);
/// let ray = carry_ray(Ray3d::new(vec3(0.5, 0.0, -3.0), Dir3::NEG_Z), &portal, &exit)?;
/// assert_eq!(ray, Ray3d::new(vec3(40.5, 0.0, 0.0), Dir3::NEG_Z));
/// # Ok::<(), bevy_viewing::math::ViewingError>(())
/// ```
///
/// # Errors
/// Fails if a value is not finite or a scale is zero.
pub fn carry_ray(
    ray: Ray3d,
    portal: &GlobalTransform,
    exit: &GlobalTransform,
) -> Result<Ray3d, ViewingError> {
    transform_ray(ray, exit_from_entrance(portal, exit)?)
}

pub(super) fn transform_ray(ray: Ray3d, matrix: DMat4) -> Result<Ray3d, ViewingError> {
    let origin = matrix.transform_point3(ray.origin.as_dvec3()).as_vec3();
    check::point("origin", origin.as_dvec3())?;
    let direction =
        check::direction("direction", matrix.transform_vector3(ray.direction.as_dvec3()))?;
    Ok(Ray3d::new(origin, Dir3::new_unchecked(direction.as_vec3())))
}

/// Teleports a transform from a [`Portal`](super::Portal) to its exit.
///
/// The arguments and the result are in world space. The scale is multiplied by the exit's scale and
/// divided by the portal's. A camera that is teleported sees what it saw through the portal.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::portals::carry_transform;
/// let portal = GlobalTransform::from_xyz(0.0, 0.0, -3.0);
/// let exit = GlobalTransform::from_xyz(40.0, 0.0, 0.0);
/// let player = carry_transform(Transform::from_xyz(0.5, 0.0, -3.25), &portal, &exit)?;
/// assert_eq!(player.translation, vec3(40.5, 0.0, -0.25));
/// # Ok::<(), bevy_viewing::math::ViewingError>(())
/// ```
///
/// # Errors
/// Fails if a value is not finite or a scale is zero.
#[doc(alias = "teleport")]
pub fn carry_transform(
    transform: Transform,
    portal: &GlobalTransform,
    exit: &GlobalTransform,
) -> Result<Transform, ViewingError> {
    let carried =
        exit_from_entrance(portal, exit)? * frame_of(&transform.into())?.world_from_frame();
    let (scale, rotation, translation) = carried.to_scale_rotation_translation();
    let (scale, translation) = (scale.as_vec3(), translation.as_vec3());
    check::point("scale", scale.as_dvec3())?;
    check::point("translation", translation.as_dvec3())?;
    Ok(Transform { translation, rotation: rotation.normalize().as_quat(), scale })
}
