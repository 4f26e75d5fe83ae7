//! The matrices that lead through a surface.

use crate::{
    camera::frame_of,
    math::{ViewingError, check},
};
use bevy::{
    math::{DMat4, DVec4},
    prelude::*,
};

/// I − 2 n pᵀ, for the plane p with the unit normal n.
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

/// Where a ray that enters a [`Portal`](super::Portal) comes out, all in world space. Start it where
/// it meets the portal, and it comes out on the exit.
///
/// # Errors
/// A value is not finite, or a scale is zero.
pub fn carry_ray(
    ray: Ray3d,
    portal: &GlobalTransform,
    exit: &GlobalTransform,
) -> Result<Ray3d, ViewingError> {
    carried(ray, exit_from_entrance(portal, exit)?)
}

pub(super) fn carried(ray: Ray3d, passage: DMat4) -> Result<Ray3d, ViewingError> {
    let origin = passage.transform_point3(ray.origin.as_dvec3()).as_vec3();
    check::point("origin", origin.as_dvec3())?;
    let direction =
        check::direction("direction", passage.transform_vector3(ray.direction.as_dvec3()))?;
    Ok(Ray3d::new(origin, Dir3::new_unchecked(direction.as_vec3())))
}

/// Where a thing that goes through a [`Portal`](super::Portal) comes out, all in world space. It
/// grows by the exit's scale over the portal's. A camera that is carried sees what it saw in the portal.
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
/// A value is not finite, or a scale is zero.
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
