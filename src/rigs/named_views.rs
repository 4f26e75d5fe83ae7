//! The named projections of drawing and of the lectures. +y is up, and the front faces +z.

use crate::camera::{FrustumProjection, LookAtCamera, OrthoVolume};
use crate::math::{ViewingError, along_projectors, check};
use bevy::{
    math::{DQuat, DVec3},
    prelude::*,
};
use core::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, PI};

/// A named parallel projection, for a world with +y up whose front faces +z. Angles are radians.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// fn spawn(mut commands: Commands) {
///     let view = ParallelView::Cabinet { angle: 30_f32.to_radians() };
///     commands.spawn((Camera3d::default(), view.camera(Vec3::ZERO, 20.0, 8.0)));
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ParallelView {
    /// From +z.
    Front,
    /// From −z.
    Back,
    /// From −x.
    Left,
    /// From +x.
    Right,
    /// From +y, with the front at the bottom of the picture.
    Top,
    /// From −y, with the front at the top of the picture.
    Bottom,
    /// From (1, 1, 1): all three axes are shortened alike.
    Isometric,
    /// From halfway between +x and +z, which are shortened alike.
    Dimetric {
        /// The angle above the ground. 30° gives the 2:1 tiles of pixel art.
        pitch: f32,
    },
    /// From any direction: each axis has its own scale.
    Trimetric {
        /// The angle from +z toward +x.
        yaw: f32,
        /// The angle above the ground.
        pitch: f32,
    },
    /// The front keeps its true shape, and depth recedes at a slant.
    Oblique {
        /// The direction in which −z is drawn, anticlockwise from the picture's right.
        angle: f32,
        /// How long a unit of depth is drawn, from 0 to 100.
        ratio: f32,
    },
    /// Oblique, with depth at full length.
    Cavalier {
        /// The direction in which −z is drawn, anticlockwise from the picture's right.
        angle: f32,
    },
    /// Oblique, with depth at half length.
    Cabinet {
        /// The direction in which −z is drawn, anticlockwise from the picture's right.
        angle: f32,
    },
    /// The ground plan keeps its true shape, and heights are drawn upright at full length.
    Military {
        /// How far the plan is turned clockwise; usually 45°.
        angle: f32,
    },
    /// The view of many 2D games: a unit of floor and a unit of wall are both drawn 1 high.
    TopDown,
}

impl ParallelView {
    /// The camera that centres `target` and shows `height` world units from bottom to top.
    ///
    /// The eye is `distance` from the target, and the box runs from the eye to as far beyond the
    /// target. Bevy draws sun shadows up to 150 units from the eye by default.
    pub fn camera(self, target: Vec3, distance: f32, height: f32) -> (LookAtCamera, OrthoVolume) {
        let volume = OrthoVolume::from_height(height, 0.0, 2.0 * distance);
        let (picture_plane, angle, ratio) = match self.construction() {
            Ok(construction) => construction,
            Err(error) => return (LookAtCamera::rejected(error), volume),
        };
        let (turn, picture_normal) = along_projectors(angle, ratio);
        let orientation = picture_plane * turn;
        let [right, up, backward] = DVec3::AXES.map(|axis| tidy(orientation * axis));
        // Where +y gives the same picture it is the better up, because orbits then stay level.
        let up = if right.y == 0.0 && up.y > 1e-3 { Vec3::Y } else { up.as_vec3() };
        (
            LookAtCamera::facing(target, backward, distance).with_up(up),
            volume.with_picture_normal(tidy(picture_normal).as_vec3()),
        )
    }

    /// The orientation that faces the picture plane, and the angle and ratio of receding depth.
    fn construction(self) -> Result<(DQuat, f64, f64), ViewingError> {
        let square = |yaw, pitch| Ok((swung(yaw, pitch), 0.0, 0.0));
        let oblique = |angle, ratio| Ok((DQuat::IDENTITY, radians("angle", angle)?, ratio));
        let plan = |yaw| Ok((swung(yaw, FRAC_PI_2), -FRAC_PI_2, 1.0));
        match self {
            Self::Front => square(0.0, 0.0),
            Self::Back => square(PI, 0.0),
            Self::Left => square(-FRAC_PI_2, 0.0),
            Self::Right => square(FRAC_PI_2, 0.0),
            Self::Top => square(0.0, FRAC_PI_2),
            Self::Bottom => square(0.0, -FRAC_PI_2),
            Self::Isometric => square(FRAC_PI_4, FRAC_1_SQRT_2.atan()),
            Self::Dimetric { pitch } => square(FRAC_PI_4, radians("pitch", pitch)?),
            Self::Trimetric { yaw, pitch } => {
                square(radians("yaw", yaw)?, radians("pitch", pitch)?)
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

/// A perspective view named for how many world axes have a vanishing point.
///
/// `yaw` (from +z toward +x) and `pitch` (above the ground) place the eye, in radians. One- and
/// two-point views shift the window to centre the target instead of turning toward it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum PerspectiveView {
    /// The gaze is along −z, so only depth converges.
    OnePoint {
        /// Within ±90°.
        yaw: f32,
        /// Within ±90°.
        pitch: f32,
    },
    /// The gaze is level, so verticals stay vertical.
    TwoPoint {
        /// A multiple of 90° gives one point.
        yaw: f32,
        /// Within ±90°.
        pitch: f32,
    },
    /// The gaze is on the target.
    ThreePoint {
        /// A multiple of 90° gives two points.
        yaw: f32,
        /// Zero gives two points.
        pitch: f32,
    },
}

impl PerspectiveView {
    /// The camera that centres `target` from `distance`, with a window that would span `fov` radians
    /// vertically if it were centred. Near and far are 1/100 of the distance and 100 times it.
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
        let pose = LookAtCamera::facing(target, swung(yaw, pitch) * DVec3::Z, distance);
        match self {
            Self::OnePoint { .. } => frustum.shifted_to_target(pose, DVec3::NEG_Z),
            Self::TwoPoint { .. } => {
                frustum.shifted_to_target(pose, swung(yaw, 0.0) * DVec3::NEG_Z)
            }
            Self::ThreePoint { .. } => (pose, frustum),
        }
    }
}

fn radians(input: &'static str, angle: f32) -> Result<f64, ViewingError> {
    check::finite(input, angle.into())
}

/// The orientation of a camera that has swung from the front by `yaw` and then up by `pitch`.
fn swung(yaw: f64, pitch: f64) -> DQuat {
    DQuat::from_rotation_y(yaw) * DQuat::from_rotation_x(-pitch)
}

/// Clears what the cosine of a right angle leaves behind.
fn tidy(vector: DVec3) -> DVec3 {
    vector.map(|part| if part.abs() < 1e-12 { 0.0 } else { part })
}
