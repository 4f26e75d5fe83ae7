use crate::math::{ViewingError, check, impl_nearly_equal};
use bevy::math::{DAffine3, DMat3, DMat4, DQuat, DVec2, DVec3};

/// Below this sine of the angle between gaze and up, `f32` inputs cannot say which way is right.
const ALONG_UP: f64 = 1e-6;

/// An origin and two axes in the plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame2(DMat3);

impl Frame2 {
    /// The frame with this origin and these axes, all in world space.
    ///
    /// # Errors
    /// A value is not finite, or the axes lie along one line.
    pub fn new(origin: DVec2, u: DVec2, v: DVec2) -> Result<Self, ViewingError> {
        check::point("origin", origin.extend(0.0))?;
        spanning(u.perp_dot(v))?;
        let columns = DMat3::from_cols(u.extend(0.0), v.extend(0.0), origin.extend(1.0));
        Ok(Self(columns))
    }

    /// The frame matrix [u v e].
    pub fn world_from_frame(&self) -> DMat3 {
        self.0
    }

    /// The inverse of the frame matrix.
    pub fn frame_from_world(&self) -> DMat3 {
        self.0.inverse()
    }
}

/// An origin e and axes u, v, w in space. As a camera's pose it looks down −w, with v up.
///
/// The axes are orthonormal unless the frame came from [`Frame3::new`] or a scaled entity.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Frame3(DAffine3);

impl Frame3 {
    /// The frame with this origin and these axes, all in world space.
    ///
    /// # Errors
    /// A value is not finite, or the axes lie in one plane.
    pub fn new(origin: DVec3, u: DVec3, v: DVec3, w: DVec3) -> Result<Self, ViewingError> {
        let frame = DAffine3::from_cols(u, v, w, check::point("origin", origin)?);
        spanning(frame.matrix3.determinant())?;
        Ok(Self(frame))
    }

    /// An orthonormal frame completed from one vector. u is the world axis least along `w` (x
    /// before y before z), made perpendicular to it.
    ///
    /// # Errors
    /// A value is not finite, or `w` is zero.
    pub fn from_w(origin: DVec3, w: DVec3) -> Result<Self, ViewingError> {
        let w = check::direction("w", w)?;
        Self::orthonormal(origin, least_along(w), w)
    }

    /// The camera frame w = −gaze/|gaze|, u = up × w/|up × w|, v = w × u.
    ///
    /// Within 10⁻⁶ radians of looking along `up`, u is the world axis least along `up`: for a
    /// camera that looks straight down or up the y axis, +x is to the right.
    ///
    /// # Errors
    /// A value is not finite, or `gaze` or `up` is zero.
    pub fn from_gaze(eye: DVec3, gaze: DVec3, up: DVec3) -> Result<Self, ViewingError> {
        let eye = check::point("eye", eye)?;
        let w = -check::direction("gaze", gaze)?;
        let up = check::direction("up", up)?;
        let right = up.cross(w);
        if right.length() < ALONG_UP {
            Self::orthonormal(eye, least_along(up), w)
        } else {
            Self::orthonormal(eye, right, w)
        }
    }

    /// [`Frame3::from_gaze`] with the gaze `target − eye`.
    ///
    /// # Errors
    /// A value is not finite, `eye` is on `target`, or `up` is zero.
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

    /// The origin e, in world space: a camera's eye.
    pub fn origin(&self) -> DVec3 {
        self.0.translation
    }

    /// The first axis, in world space: a camera's right.
    pub fn u(&self) -> DVec3 {
        self.0.matrix3.x_axis
    }

    /// The second axis, in world space: a camera's up.
    pub fn v(&self) -> DVec3 {
        self.0.matrix3.y_axis
    }

    /// The third axis, in world space: opposite to a camera's gaze.
    pub fn w(&self) -> DVec3 {
        self.0.matrix3.z_axis
    }

    /// The frame matrix [u v w e].
    pub fn world_from_frame(&self) -> DMat4 {
        self.0.into()
    }

    /// M_cam: the product of [`Frame3::rotation_factor`] and [`Frame3::translation_factor`].
    pub fn frame_from_world(&self) -> DMat4 {
        self.rotation_factor() * self.translation_factor()
    }

    /// M_cam's left factor, which takes u, v, w onto x, y, z. For orthonormal axes its rows are
    /// u, v, w; otherwise it undoes their scale too.
    pub fn rotation_factor(&self) -> DMat4 {
        DMat4::from_mat3(self.0.matrix3.inverse())
    }

    /// M_cam's right factor: the translation by −e.
    pub fn translation_factor(&self) -> DMat4 {
        DMat4::from_translation(-self.origin())
    }

    /// Moved by `distance` of its own units along w.
    pub(crate) fn backed_away(self, distance: f64) -> Self {
        Self(DAffine3 { translation: self.origin() + self.w() * distance, ..self.0 })
    }

    /// Only for orthonormal axes.
    pub(crate) fn orientation(&self) -> DQuat {
        DQuat::from_mat3(&self.0.matrix3).normalize()
    }

    pub(crate) fn is_left_handed(&self) -> bool {
        self.0.matrix3.determinant() < 0.0
    }
}

fn spanning(determinant: f64) -> Result<(), ViewingError> {
    if determinant.is_normal() {
        Ok(())
    } else {
        Err(ViewingError::DegenerateFrame { determinant })
    }
}

fn least_along(direction: DVec3) -> DVec3 {
    DVec3::AXES[direction.abs().min_position()]
}

impl_nearly_equal!(Frame2, f64, |frame| frame.0.to_cols_array(), ());
impl_nearly_equal!(Frame3, f64, |frame| frame.0.to_cols_array(), ());
