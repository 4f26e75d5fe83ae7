//! Coordinate frames in two and three dimensions.

use crate::math::{ViewingError, check, impl_nearly_equal};
use bevy::math::{DAffine3, DMat3, DMat4, DQuat, DVec2, DVec3};

/// If the sine of the angle between the view direction and up is smaller than this, `f32` inputs
/// are too coarse to determine the camera's right.
const MIN_SINE_TO_UP: f64 = 1e-6;

/// A coordinate frame in the plane: an origin e and the axes u and v.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame2(DMat3);

impl Frame2 {
    /// Creates the frame with this origin and these axes, all in world space.
    ///
    /// # Errors
    /// Returns an error if a value is not finite, or the axes lie along one line.
    pub fn new(origin: DVec2, u: DVec2, v: DVec2) -> Result<Self, ViewingError> {
        check::point("origin", origin.extend(0.0))?;
        check_independent(u.perp_dot(v))?;
        let columns = DMat3::from_cols(u.extend(0.0), v.extend(0.0), origin.extend(1.0));
        Ok(Self(columns))
    }

    /// Returns the matrix [u v e], which maps frame coordinates to world space.
    pub fn world_from_frame(&self) -> DMat3 {
        self.0
    }

    /// Returns the matrix that maps world space to frame coordinates.
    pub fn frame_from_world(&self) -> DMat3 {
        self.0.inverse()
    }
}

/// A coordinate frame in space: an origin e and the axes u, v and w. As a camera's pose, it looks
/// down −w, with u to the right and v up.
///
/// The axes are orthonormal unless the frame came from [`Frame3::new`] or from a scaled entity.
#[doc(alias("pose", "basis"))]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Frame3(DAffine3);

impl Frame3 {
    /// Creates the frame with this origin and these axes, all in world space.
    ///
    /// # Errors
    /// Returns an error if a value is not finite, or the axes lie in one plane.
    pub fn new(origin: DVec3, u: DVec3, v: DVec3, w: DVec3) -> Result<Self, ViewingError> {
        let frame = DAffine3::from_cols(u, v, w, check::point("origin", origin)?);
        check_independent(frame.matrix3.determinant())?;
        Ok(Self(frame))
    }

    /// Completes an orthonormal frame from one vector. u is the world axis that is least aligned
    /// with `w`, made perpendicular to it. In a tie, x is chosen before y, and y before z.
    ///
    /// # Errors
    /// Returns an error if a value is not finite, or `w` is zero.
    #[doc(alias = "orthonormal basis")]
    pub fn from_w(origin: DVec3, w: DVec3) -> Result<Self, ViewingError> {
        let w = check::direction("w", w)?;
        Self::orthonormal(origin, least_aligned_axis(w), w)
    }

    /// Creates a camera's frame from its view direction `gaze`.
    ///
    /// The axes are w = −gaze/|gaze|, u = up × w/|up × w| and v = w × u, as in Marschner and
    /// Shirley.
    ///
    /// If the camera looks along `up` to within 10⁻⁶ radians, u is the world axis that is least
    /// aligned with `up`. A camera that looks straight down or up the y axis thus has +x to its
    /// right.
    ///
    /// # Errors
    /// Returns an error if returns an error if a value is not finite, or `gaze` or `up` is zero.
    #[doc(alias("look_to_rh", "LookRotation"))]
    pub fn from_gaze(eye: DVec3, gaze: DVec3, up: DVec3) -> Result<Self, ViewingError> {
        let eye = check::point("eye", eye)?;
        let w = -check::direction("gaze", gaze)?;
        let up = check::direction("up", up)?;
        let right = up.cross(w);
        if right.length() < MIN_SINE_TO_UP {
            Self::orthonormal(eye, least_aligned_axis(up), w)
        } else {
            Self::orthonormal(eye, right, w)
        }
    }

    /// Creates the frame of a camera at `eye` that looks at `target`. See [`Frame3::from_gaze`].
    ///
    /// # Errors
    /// Returns an error if a value is not finite, `eye` is on `target`, or `up` is zero.
    #[doc(alias("gluLookAt", "lookAt", "look_at_rh"))]
    pub fn look_at(eye: DVec3, target: DVec3, up: DVec3) -> Result<Self, ViewingError> {
        if check::point("eye", eye)? == check::point("target", target)? {
            let eye = eye.map(check::as_typed);
            return Err(ViewingError::EyeOnTarget { eye });
        }
        Self::from_gaze(eye, target - eye, up)
    }

    fn orthonormal(origin: DVec3, right: DVec3, w: DVec3) -> Result<Self, ViewingError> {
        let u = right.reject_from_normalized(w).normalize();
        Self::new(origin, u, w.cross(u), w)
    }

    /// Returns the origin e in world space. For a camera, this is the eye.
    pub fn origin(&self) -> DVec3 {
        self.0.translation
    }

    /// Returns the first axis in world space. For a camera, it points right.
    pub fn u(&self) -> DVec3 {
        self.0.matrix3.x_axis
    }

    /// Returns the second axis in world space. For a camera, it points up.
    pub fn v(&self) -> DVec3 {
        self.0.matrix3.y_axis
    }

    /// Returns the third axis in world space. For a camera, it is opposite to the view direction.
    pub fn w(&self) -> DVec3 {
        self.0.matrix3.z_axis
    }

    /// Returns the matrix [u v w e], which maps frame coordinates to world space.
    pub fn world_from_frame(&self) -> DMat4 {
        self.0.into()
    }

    /// Returns the matrix that maps world space to frame coordinates. For a camera, this is the
    /// view matrix M_cam. It is [`Frame3::rotation_factor`] times [`Frame3::translation_factor`].
    #[doc(alias("M_cam", "view matrix"))]
    pub fn frame_from_world(&self) -> DMat4 {
        self.rotation_factor() * self.translation_factor()
    }

    /// Returns the left factor of the view matrix, which takes u, v and w to x, y and z. For
    /// orthonormal axes its rows are u, v and w. For other axes it also undoes their scale.
    pub fn rotation_factor(&self) -> DMat4 {
        DMat4::from_mat3(self.0.matrix3.inverse())
    }

    /// Returns the right factor of the view matrix, which is the translation by −e.
    pub fn translation_factor(&self) -> DMat4 {
        DMat4::from_translation(-self.origin())
    }

    /// Returns this frame moved along w by `distance`, measured in the frame's own units.
    pub(crate) fn moved_back(self, distance: f64) -> Self {
        Self(DAffine3 { translation: self.origin() + self.w() * distance, ..self.0 })
    }

    /// Returns the rotation of the axes, which must be orthonormal.
    pub(crate) fn orientation(&self) -> DQuat {
        DQuat::from_mat3(&self.0.matrix3).normalize()
    }

    pub(crate) fn is_left_handed(&self) -> bool {
        self.0.matrix3.determinant() < 0.0
    }
}

fn check_independent(determinant: f64) -> Result<(), ViewingError> {
    if determinant.is_normal() {
        Ok(())
    } else {
        Err(ViewingError::DegenerateFrame { determinant })
    }
}

fn least_aligned_axis(direction: DVec3) -> DVec3 {
    DVec3::AXES[direction.abs().min_position()]
}

impl_nearly_equal!(Frame2, f64, |frame| frame.0.to_cols_array(), ());
impl_nearly_equal!(Frame3, f64, |frame| frame.0.to_cols_array(), ());
