use super::{
    FormerProjection, FrustumProjection, ViewingPipeline,
    errors::Rejection,
    frustum::volume_of_kind,
    ownership::{hand_back, take_over},
};
use crate::math::{
    Convention, Fit, ProjectionKind, ViewVolume, ViewWindow, ViewingError, check, impl_nearly_equal,
};
use bevy::prelude::*;

/// An orthographic or oblique projection, given by its bounds as in OpenGL's `glOrtho`. It replaces
/// Bevy's [`Projection`].
///
/// Inserting this component removes a [`FrustumProjection`], and removing it restores the camera's
/// former projection. All lengths are in view space. For isometric, cabinet and other named views,
/// see [`ParallelView`](crate::ParallelView).
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// fn spawn(mut commands: Commands) {
///     // A 2D camera that always shows at least 320 by 180 units.
///     let volume = OrthoVolume::new(0.0, 320.0, 0.0, 180.0, -1000.0, 1000.0);
///     commands.spawn((Camera2d, volume.with_fit(Fit::Contain)));
/// }
/// ```
#[doc(alias("glOrtho", "OrthographicCamera", "orthographic", "orthographic_rh"))]
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(Camera, ViewingPipeline, FormerProjection)]
#[component(on_insert = take_over::<Self, FrustumProjection>, on_remove = hand_back)]
pub struct OrthoVolume {
    /// The x of the image's left edge. If it is greater than `right`, the image is mirrored.
    pub left: f32,
    /// The x of the image's right edge.
    pub right: f32,
    /// The y of the image's bottom edge.
    pub bottom: f32,
    /// The y of the image's top edge.
    pub top: f32,
    /// The distance to the near plane. A negative value puts it behind the eye.
    pub near: f32,
    /// The distance to the far plane, which must be finite.
    pub far: f32,
    /// How the bounds are fitted to a viewport of another aspect ratio.
    pub fit: Fit,
    /// The normal of the image plane, on which the bounds lie. Default: +z. Any other direction
    /// makes the view oblique; near and far are still measured along the view direction.
    pub picture_normal: Vec3,
    #[reflect(ignore, clone)]
    rejection: Rejection,
}

impl OrthoVolume {
    /// Creates a volume with exactly these bounds, [stretched](Fit::Stretch) over the viewport.
    pub const fn new(left: f32, right: f32, bottom: f32, top: f32, near: f32, far: f32) -> Self {
        Self {
            left,
            right,
            bottom,
            top,
            near,
            far,
            fit: Fit::Stretch,
            picture_normal: Vec3::Z,
            rejection: Rejection(None),
        }
    }

    /// Creates a centred volume that is `height` units high. Its width follows the viewport's aspect
    /// ratio.
    #[doc(alias = "orthographicSize")]
    pub fn from_height(height: f32, near: f32, far: f32) -> Self {
        let rejection = Rejection(check::positive("height", height.into()).err());
        let half = if rejection.0.is_some() { f32::NAN } else { height / 2.0 };
        Self { rejection, ..Self::new(-half, half, -half, half, near, far) }
            .with_fit(Fit::KeepHeight)
    }

    /// Creates the volume whose projection matrix in `convention` is `clip_from_view`.
    ///
    /// # Errors
    /// As [`ViewVolume::from_matrix`], or the matrix is a perspective projection, or needs a
    /// [`MatrixReading`](crate::math::MatrixReading).
    pub fn from_matrix(clip_from_view: Mat4, convention: Convention) -> Result<Self, ViewingError> {
        volume_of_kind(clip_from_view, convention, ProjectionKind::Parallel).map(Self::from_volume)
    }

    /// Returns this volume with another [`Fit`].
    #[must_use]
    pub const fn with_fit(self, fit: Fit) -> Self {
        Self { fit, ..self }
    }

    /// Returns this volume with other near and far distances.
    #[must_use]
    pub const fn with_depth_range(self, near: f32, far: f32) -> Self {
        Self { near, far, ..self }
    }

    /// Returns this volume with another [`picture_normal`](Self::picture_normal).
    #[must_use]
    pub const fn with_picture_normal(self, picture_normal: Vec3) -> Self {
        Self { picture_normal, ..self }
    }

    /// Magnifies the image by `factor` about the view axis. A factor that is not positive is ignored.
    pub fn zoom(&mut self, factor: f32) {
        let zoomed = self.with_window(self.window().scaled(f64::from(factor).recip()));
        if factor > 0.0 && zoomed.volume().is_ok() {
            *self = zoomed;
        }
    }

    /// Returns the view volume, before it is fitted to a viewport.
    ///
    /// # Errors
    /// As [`ViewVolume::oblique`], or a constructor was given a bad argument.
    pub fn volume(&self) -> Result<ViewVolume, ViewingError> {
        self.rejection.explain(self.left)?;
        let normal = self.picture_normal.as_dvec3();
        ViewVolume::oblique(self.window(), self.near.into(), self.far.into(), normal)
    }

    pub(crate) fn window(&self) -> ViewWindow {
        ViewWindow::from_edges([self.left, self.right, self.bottom, self.top].map(f64::from))
    }

    pub(crate) fn with_window(self, window: ViewWindow) -> Self {
        let [left, right, bottom, top] = window.edges().map(|edge| edge as f32);
        Self { left, right, bottom, top, ..self }
    }

    pub(crate) fn from_volume(volume: ViewVolume) -> Self {
        Self::new(0.0, 0.0, 0.0, 0.0, volume.near() as f32, volume.far() as f32)
            .with_window(volume.window())
            .with_picture_normal(volume.picture_normal().as_vec3())
    }
}

impl Default for OrthoVolume {
    /// A volume that is 10 units high, with near at 0 and far at 1000.
    fn default() -> Self {
        Self::from_height(10.0, 0.0, 1000.0)
    }
}

impl_nearly_equal!(
    OrthoVolume,
    f32,
    |ortho| [ortho.left, ortho.right, ortho.bottom, ortho.top, ortho.near, ortho.far]
        .into_iter()
        .chain(ortho.picture_normal.to_array()),
    ortho.fit
);
