use super::{
    FormerProjection, OrthoVolume, ViewingPipeline,
    errors::Rejection,
    ownership::{hand_back, take_over},
};
use crate::math::{
    Convention, Fit, Intrinsics, ProjectionKind, ViewVolume, ViewWindow, ViewingError, check,
    impl_nearly_equal,
};
use bevy::{math::DVec2, prelude::*};

/// A perspective projection, given by the frustum's bounds on the near plane as in OpenGL's
/// `glFrustum`. It replaces Bevy's [`Projection`].
///
/// The bounds need not be centred, which gives an off-axis projection, and the far plane both clips
/// and culls. Inserting this component removes an [`OrthoVolume`], and removing it restores the
/// camera's former projection. All lengths are in view space.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// let ordinary = FrustumProjection::from_fov_y(60_f32.to_radians(), 0.1, 100.0);
/// let off_axis = FrustumProjection::new(-0.02, 0.1, -0.03, 0.06, 0.1, f32::INFINITY)
///     .with_fit(Fit::Contain);
/// assert!(ordinary.volume().is_ok() && off_axis.volume().is_ok());
/// ```
#[doc(alias(
    "glFrustum",
    "PerspectiveCamera",
    "makePerspective",
    "off-axis",
    "asymmetric frustum"
))]
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(Camera, ViewingPipeline, FormerProjection)]
#[component(on_insert = take_over::<Self, OrthoVolume>, on_remove = hand_back)]
pub struct FrustumProjection {
    /// The x of the image's left edge on the near plane. If it is greater than `right`, the image is mirrored.
    pub left: f32,
    /// The x of the image's right edge on the near plane.
    pub right: f32,
    /// The y of the image's bottom edge on the near plane.
    pub bottom: f32,
    /// The y of the image's top edge on the near plane.
    pub top: f32,
    /// The distance to the near plane, above 0. The bounds lie on that plane, so changing this alone
    /// changes the field of view; [`with_depth_range`](Self::with_depth_range) does not.
    pub near: f32,
    /// The distance to the far plane, or `f32::INFINITY`.
    pub far: f32,
    /// How the bounds are fitted to a viewport of another aspect ratio.
    pub fit: Fit,
    #[reflect(ignore, clone)]
    rejection: Rejection,
}

impl FrustumProjection {
    /// Creates a frustum with exactly these bounds, [stretched](Fit::Stretch) over the viewport.
    #[doc(alias = "frustum_rh")]
    pub const fn new(left: f32, right: f32, bottom: f32, top: f32, near: f32, far: f32) -> Self {
        Self { left, right, bottom, top, near, far, fit: Fit::Stretch, rejection: Rejection(None) }
    }

    /// Creates a symmetric frustum with a vertical field of view of `fov` radians. Its width follows
    /// the viewport's aspect ratio.
    #[doc(alias("gluPerspective", "perspective_rh", "fieldOfView"))]
    pub fn from_fov_y(fov: f32, near: f32, far: f32) -> Self {
        let window = ViewWindow::from_fov_y(fov.into(), 1.0, window_distance(near));
        Self::from_window(window, near, far).with_fit(Fit::KeepHeight)
    }

    /// Creates a symmetric frustum with a horizontal field of view of `fov` radians. Its height
    /// follows the viewport's aspect ratio.
    pub fn from_fov_x(fov: f32, near: f32, far: f32) -> Self {
        Self::from_fov_y(fov, near, far).with_fit(Fit::KeepWidth)
    }

    /// Creates the frustum of a physical camera. `focal_length` and `sensor_size` are in the same
    /// unit, such as millimetres. A viewport of another aspect ratio [crops](Fit::Cover) the sensor.
    #[doc(alias("physical camera", "setFocalLength"))]
    pub fn from_lens(focal_length: f32, sensor_size: Vec2, near: f32, far: f32) -> Self {
        let window = || {
            let size = DVec2::new(
                check::positive("the sensor's width", sensor_size.x.into())?,
                check::positive("the sensor's height", sensor_size.y.into())?,
            );
            let scale =
                window_distance(near) / check::positive("focal_length", focal_length.into())?;
            Ok(ViewWindow::around(DVec2::ZERO, size * scale))
        };
        Self::from_window(window(), near, far).with_fit(Fit::Cover)
    }

    /// Creates the frustum of a calibrated camera. Its image is [stretched](Fit::Stretch) over the
    /// viewport.
    #[doc(alias = "cameraMatrix")]
    pub fn from_intrinsics(intrinsics: Intrinsics, near: f32, far: f32) -> Self {
        Self::from_window(intrinsics.window(window_distance(near)), near, far)
    }

    /// Creates the frustum whose projection matrix in `convention` is `clip_from_view`.
    ///
    /// # Errors
    /// As [`ViewVolume::from_matrix`], or the matrix is a parallel projection, or has an oblique near
    /// plane, which needs a [`MatrixReading`](crate::math::MatrixReading).
    pub fn from_matrix(clip_from_view: Mat4, convention: Convention) -> Result<Self, ViewingError> {
        volume_of_kind(clip_from_view, convention, ProjectionKind::Perspective)
            .map(Self::from_volume)
    }

    /// Returns this frustum with another [`Fit`].
    #[must_use]
    pub const fn with_fit(self, fit: Fit) -> Self {
        Self { fit, ..self }
    }

    /// Returns a frustum with the same field of view, and other near and far distances.
    #[must_use]
    pub fn with_depth_range(self, near: f32, far: f32) -> Self {
        let window = self.window().scaled(window_distance(near) / window_distance(self.near));
        Self { near, far, ..self.with_window(window) }
    }

    /// Returns this frustum with a lens shift. Its bounds move right and up by fractions of their own
    /// width and height, before fitting. See also [`upright_verticals`](Self::upright_verticals).
    #[doc(alias("lensShift", "filmOffset"))]
    #[must_use]
    pub fn with_shift(self, shift: Vec2) -> Self {
        let window = self.window();
        self.with_window(window.shifted(shift.as_dvec2() * window.size()))
    }

    /// Returns the view volume, before it is fitted to a viewport.
    ///
    /// # Errors
    /// As [`ViewVolume::frustum`], or a constructor was given a bad argument.
    pub fn volume(&self) -> Result<ViewVolume, ViewingError> {
        self.rejection.explain(self.left)?;
        ViewVolume::frustum(self.window(), self.near.into(), self.far.into())
    }

    pub(crate) fn window(&self) -> ViewWindow {
        ViewWindow::from_edges([self.left, self.right, self.bottom, self.top].map(f64::from))
    }

    pub(crate) fn with_window(self, window: ViewWindow) -> Self {
        let [left, right, bottom, top] = window.edges().map(|edge| edge as f32);
        Self { left, right, bottom, top, ..self }
    }

    pub(crate) fn from_volume(volume: ViewVolume) -> Self {
        Self::from_window(Ok(volume.window()), volume.near() as f32, volume.far() as f32)
    }

    pub(crate) fn from_window(
        window: Result<ViewWindow, ViewingError>,
        near: f32,
        far: f32,
    ) -> Self {
        let blank = Self::new(f32::NAN, f32::NAN, f32::NAN, f32::NAN, near, far);
        match window {
            Ok(window) => blank.with_window(window),
            Err(error) => Self { rejection: Rejection(Some(error)), ..blank },
        }
    }
}

impl Default for FrustumProjection {
    /// A vertical field of view of 45°, with near at 0.1 and far at 1000, like Bevy's default.
    fn default() -> Self {
        Self::from_fov_y(core::f32::consts::FRAC_PI_4, 0.1, 1000.0)
    }
}

/// A bad `near` would wipe out the field of view too, so meanwhile the bounds are kept at distance 1.
fn window_distance(near: f32) -> f64 {
    if near > 0.0 && near.is_finite() { near.into() } else { 1.0 }
}

pub(super) fn volume_of_kind(
    clip_from_view: Mat4,
    convention: Convention,
    kind: ProjectionKind,
) -> Result<ViewVolume, ViewingError> {
    let volume = ViewVolume::from_matrix(clip_from_view.as_dmat4(), convention)?;
    let (row, column) = match volume.slanted_near_plane() {
        _ if volume.kind() != kind => (4, 4),
        Some(plane) => (3, if plane.x.abs() < plane.y.abs() { 2 } else { 1 }),
        None => return Ok(volume),
    };
    let value = check::as_typed(clip_from_view.row(row - 1)[column - 1].into());
    Err(ViewingError::NotAViewVolume { row, column, value, would_fit: None, is_transposed: false })
}

impl_nearly_equal!(
    FrustumProjection,
    f32,
    |frustum| [frustum.left, frustum.right, frustum.bottom, frustum.top, frustum.near, frustum.far],
    frustum.fit
);
