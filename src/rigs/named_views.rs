//! The named projections of technical drawing, for a world in which +y is up and the front faces
//! +z.

use crate::camera::{FrustumProjection, LookAtCamera, OrthoVolume};
use crate::math::{ViewingError, along_projectors, check};
use bevy::{
    math::{DQuat, DVec3},
    prelude::*,
};
use core::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, PI};

/// A named parallel projection: an orthographic view along an axis, an axonometric view such as the
/// isometric one, or an oblique projection.
///
/// The world has +y up, and an object's front faces +z. Angles are in radians.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// fn spawn(mut commands: Commands) {
///     let view = ParallelView::Cabinet { angle: 30_f32.to_radians() };
///     commands.spawn((Camera3d::default(), view.camera(Vec3::ZERO, 20.0, 8.0)));
/// }
/// ```
#[doc(alias("isometric camera", "axonometric", "multiview"))]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ParallelView {
    /// The view from +z.
    Front,
    /// The view from −z.
    Back,
    /// The view from −x.
    Left,
    /// The view from +x.
    Right,
    /// The view from +y, with the front at the bottom of the image.
    Top,
    /// The view from −y, with the front at the top of the image.
    Bottom,
    /// The view from (1, 1, 1), in which all three axes are equally foreshortened.
    Isometric,
    /// A view from halfway between +x and +z, in which those two axes are equally foreshortened.
    Dimetric {
        /// The angle above the ground. 30° gives the 2:1 tiles of pixel art.
        pitch: f32,
    },
    /// A view from any direction, in which each axis has its own scale.
    Trimetric {
        /// The angle from +z toward +x.
        yaw: f32,
        /// The angle above the ground.
        pitch: f32,
    },
    /// An oblique projection, in which the front keeps its true shape and depth recedes at an angle.
    Oblique {
        /// The direction in which −z is drawn, anticlockwise from the image's right.
        angle: f32,
        /// The length at which a unit of depth is drawn, from 0 to 100.
        ratio: f32,
    },
    /// An oblique projection that draws depth at full length.
    Cavalier {
        /// The direction in which −z is drawn, anticlockwise from the image's right.
        angle: f32,
    },
    /// An oblique projection that draws depth at half length.
    Cabinet {
        /// The direction in which −z is drawn, anticlockwise from the image's right.
        angle: f32,
    },
    /// An oblique projection in which the ground plan keeps its true shape, and heights are drawn
    /// vertically at full length.
    Military {
        /// The angle by which the plan is rotated clockwise, which is usually 45°.
        angle: f32,
    },
    /// The oblique view of many 2D games, in which a unit of floor and a unit of wall are both
    /// drawn one unit high.
    TopDown,
}

impl ParallelView {
    /// Returns the components of a camera that is centred on `target` and shows `height` world
    /// units from bottom to top.
    ///
    /// The eye is `distance` from the target, and the view volume extends from the eye to the same
    /// distance beyond the target. By default, Bevy draws the shadows of directional lights only up
    /// to 150 units from the eye.
    pub fn camera(self, target: Vec3, distance: f32, height: f32) -> (LookAtCamera, OrthoVolume) {
        let volume = OrthoVolume::from_height(height, 0.0, 2.0 * distance);
        let (facing_image_plane, angle, ratio) = match self.parameters() {
            Ok(parameters) => parameters,
            Err(error) => return (LookAtCamera::rejected(error), volume),
        };
        let (rotation, picture_normal) = along_projectors(angle, ratio);
        let orientation = facing_image_plane * rotation;
        let [right, up, backward] = DVec3::AXES.map(|axis| snap_to_zero(orientation * axis));
        // Prefer +y as up where it gives the same image, because orbits then stay level.
        let up = if right.y == 0.0 && up.y > 1e-3 { Vec3::Y } else { up.as_vec3() };
        (
            LookAtCamera::facing(target, backward, distance).with_up(up),
            volume.with_picture_normal(snap_to_zero(picture_normal).as_vec3()),
        )
    }

    /// Returns the orientation that faces the image plane, and the angle and ratio of receding
    /// depth.
    fn parameters(self) -> Result<(DQuat, f64, f64), ViewingError> {
        let orthographic = |yaw, pitch| Ok((orientation_from(yaw, pitch), 0.0, 0.0));
        let oblique = |angle, ratio| Ok((DQuat::IDENTITY, radians("angle", angle)?, ratio));
        let plan = |yaw| Ok((orientation_from(yaw, FRAC_PI_2), -FRAC_PI_2, 1.0));
        match self {
            Self::Front => orthographic(0.0, 0.0),
            Self::Back => orthographic(PI, 0.0),
            Self::Left => orthographic(-FRAC_PI_2, 0.0),
            Self::Right => orthographic(FRAC_PI_2, 0.0),
            Self::Top => orthographic(0.0, FRAC_PI_2),
            Self::Bottom => orthographic(0.0, -FRAC_PI_2),
            Self::Isometric => orthographic(FRAC_PI_4, FRAC_1_SQRT_2.atan()),
            Self::Dimetric { pitch } => orthographic(FRAC_PI_4, radians("pitch", pitch)?),
            Self::Trimetric { yaw, pitch } => {
                orthographic(radians("yaw", yaw)?, radians("pitch", pitch)?)
            }
            Self::Oblique { angle, ratio } => {
                oblique(angle, check::within("ratio", ratio.into(), 0.0, 100.0)?)
            }
            Self::Cavalier { angle } => oblique(angle, 1.0),
            Self::Cabinet { angle } => oblique(angle, 0.5),
            Self::Military { angle } => plan(radians("angle", angle)?),
            Self::TopDown => plan(0.0),
        }
    }
}

/// A one-, two- or three-point perspective, named for how many world axes have a vanishing point.
///
/// `yaw` (from +z toward +x) and `pitch` (above the ground) place the eye, and are in radians. One-
/// and two-point views centre the target with a lens shift instead of turning toward it.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// fn spawn(mut commands: Commands) {
///     let view = PerspectiveView::TwoPoint { yaw: 0.6, pitch: 0.3 };
///     commands.spawn((Camera3d::default(), view.camera(Vec3::ZERO, 12.0, 45_f32.to_radians())));
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum PerspectiveView {
    /// The camera looks along −z, so only lines along z converge.
    OnePoint {
        /// The angle from +z toward +x, within ±90°.
        yaw: f32,
        /// The angle above the ground, within ±90°.
        pitch: f32,
    },
    /// The camera is level, so vertical lines stay vertical.
    TwoPoint {
        /// The angle from +z toward +x. A multiple of 90° gives a one-point perspective.
        yaw: f32,
        /// The angle above the ground, within ±90°.
        pitch: f32,
    },
    /// The camera looks straight at the target.
    ThreePoint {
        /// The angle from +z toward +x. A multiple of 90° gives a two-point perspective.
        yaw: f32,
        /// The angle above the ground. Zero gives a two-point perspective.
        pitch: f32,
    },
}

impl PerspectiveView {
    /// Returns the components of a camera that is centred on `target` from `distance` away.
    ///
    /// `fov` is the vertical field of view in radians, before any lens shift. The near plane is at
    /// 1/100 of the distance, and the far plane at 100 times the distance.
    pub fn camera(
        self,
        target: Vec3,
        distance: f32,
        fov: f32,
    ) -> (LookAtCamera, FrustumProjection) {
        let (Self::OnePoint { yaw, pitch }
        | Self::TwoPoint { yaw, pitch }
        | Self::ThreePoint { yaw, pitch }) = self;
        let frustum = FrustumProjection::from_fov_y(fov, distance / 100.0, distance * 100.0);
        let (yaw, pitch) = match (radians("yaw", yaw), radians("pitch", pitch)) {
            (Ok(yaw), Ok(pitch)) => (yaw, pitch),
            (Err(error), _) | (_, Err(error)) => return (LookAtCamera::rejected(error), frustum),
        };
        let pose = LookAtCamera::facing(target, orientation_from(yaw, pitch) * DVec3::Z, distance);
        match self {
            Self::OnePoint { .. } => frustum.shifted_to_target(pose, DVec3::NEG_Z),
            Self::TwoPoint { .. } => {
                frustum.shifted_to_target(pose, orientation_from(yaw, 0.0) * DVec3::NEG_Z)
            }
            Self::ThreePoint { .. } => (pose, frustum),
        }
    }
}

fn radians(input: &'static str, angle: f32) -> Result<f64, ViewingError> {
    check::finite(input, angle.into())
}

/// Returns the orientation of a camera that has orbited from the front by `yaw`, then up by
/// `pitch`.
fn orientation_from(yaw: f64, pitch: f64) -> DQuat {
    DQuat::from_rotation_y(yaw) * DQuat::from_rotation_x(-pitch)
}

/// Removes the rounding error that the cosine of a right angle leaves in a component.
fn snap_to_zero(vector: DVec3) -> DVec3 {
    vector.map(|part| if part.abs() < 1e-12 { 0.0 } else { part })
}
