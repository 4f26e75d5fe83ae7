//! The view volume and its projection matrices.

use crate::math::{
    Convention, Fit, ProjectionKind, ViewWindow, ViewingError, Windowing3, check, from_rows,
    impl_nearly_equal, volumes::oblique,
};
use bevy::math::{DMat4, DVec2, DVec3, DVec4, Mat4};

/// The part of view space that a camera draws: a frustum for a perspective projection, or a box for
/// a parallel one. The constructors check their arguments, so a `ViewVolume` is always valid.
///
/// `near` and `far` are distances along the view direction. The formulas follow Marschner and
/// Shirley, and use the planes' z coordinates n = −near and f = −far.
#[doc(alias = "view frustum")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViewVolume {
    kind: ProjectionKind,
    window: ViewWindow,
    near: f64,
    far: f64,
    picture_normal: DVec3,
    slanted_near_plane: Option<DVec4>,
}

impl ViewVolume {
    /// Creates a perspective volume. `window` gives its bounds on the near plane, and `far` may be
    /// infinite.
    ///
    /// # Errors
    /// Returns an error if a value is not finite, `near` ≤ 0, `far` ≤ `near`, or the window is
    /// empty.
    #[doc(alias("glFrustum", "makePerspective", "frustum_rh_gl", "off-axis"))]
    pub fn frustum(window: ViewWindow, near: f64, far: f64) -> Result<Self, ViewingError> {
        Self::new(ProjectionKind::Perspective, window, near, far)
    }

    /// Creates an orthographic volume. `near` may be zero or negative.
    ///
    /// # Errors
    /// Returns an error if a value is not finite, `far` ≤ `near`, or the window is empty.
    #[doc(alias("glOrtho", "Ortho", "makeOrthographic", "orthographic_rh"))]
    pub fn orthographic(window: ViewWindow, near: f64, far: f64) -> Result<Self, ViewingError> {
        Self::new(ProjectionKind::Parallel, window, near, far)
    }

    /// Creates the volume of an oblique parallel projection.
    ///
    /// `window` lies on a tilted image plane whose normal in view space is `picture_normal`. The
    /// projection lines still run along the view direction, and P stretches x and y. For an oblique
    /// *near plane*, see [`ViewVolume::with_slanted_near_plane`].
    ///
    /// # Errors
    /// Returns the errors of [`ViewVolume::orthographic`], and an error if the image plane does not
    /// face the viewer.
    pub fn oblique(
        window: ViewWindow,
        near: f64,
        far: f64,
        picture_normal: DVec3,
    ) -> Result<Self, ViewingError> {
        let volume = Self::orthographic(window, near, far)?;
        let picture_normal = check::direction("picture_normal", picture_normal)?;
        check::within("picture_normal's z", picture_normal.z, 1e-3, 1.0)?;
        Self { picture_normal, ..volume }.checked_for_gpu()
    }

    pub(crate) fn new(
        kind: ProjectionKind,
        window: ViewWindow,
        near: f64,
        far: f64,
    ) -> Result<Self, ViewingError> {
        match kind {
            ProjectionKind::Perspective => check::positive("near", near)?,
            ProjectionKind::Parallel => check::finite("near", near)?,
        };
        if kind == ProjectionKind::Parallel || far != f64::INFINITY {
            check::finite("far", far)?;
        }
        if far <= near {
            let [near, far] = [near, far].map(check::as_typed);
            return Err(ViewingError::FarNotBeyondNear { near, far });
        }
        Self { kind, window, near, far, picture_normal: DVec3::Z, slanted_near_plane: None }
            .with_window(window)
    }

    /// Returns this volume with different left, right, bottom and top bounds.
    ///
    /// # Errors
    /// Returns an error if the window is empty or not finite.
    pub fn with_window(self, window: ViewWindow) -> Result<Self, ViewingError> {
        let window = window.checked()?;
        Self { window, ..self }.checked_for_gpu()
    }

    /// Returns this volume with its window fitted to a viewport whose aspect ratio (width divided
    /// by height) is `aspect`.
    ///
    /// # Errors
    /// Returns an error if the fitted window is empty or not finite.
    pub fn fitted(self, fit: Fit, aspect: f64) -> Result<Self, ViewingError> {
        self.with_window(self.window.fitted(fit, aspect))
    }

    /// Returns this volume with an oblique near plane, which clips in place of its near plane.
    ///
    /// `plane` is (a, b, c, d) in view space, and keeps the points with ax + by + cz + d ≥ 0. The
    /// far plane tilts with it: it touches the original far plane at one corner and lies beyond it
    /// elsewhere. The method is from Lengyel, "Oblique View Frustum Depth Projection and Clipping".
    ///
    /// # Errors
    /// Returns an error if the plane is not finite, if its normal is zero, or if it keeps the side
    /// that the eye is on.
    #[doc(alias("oblique near plane", "CalculateObliqueMatrix", "near_clip_plane"))]
    pub fn with_slanted_near_plane(self, plane: DVec4) -> Result<Self, ViewingError> {
        check::direction("normal", plane.truncate())?;
        check::finite("point", plane.w)?;
        let plane = plane / plane.truncate().length();
        let amount = match self.kind {
            ProjectionKind::Perspective => plane.w,
            ProjectionKind::Parallel => plane.z,
        };
        if amount >= 0.0 {
            return Err(ViewingError::PlaneFacesEye { amount });
        }
        Self { slanted_near_plane: Some(plane), ..self }.checked_for_gpu()
    }

    fn checked_for_gpu(self) -> Result<Self, ViewingError> {
        invertible_in_f32(self.rounded_for_bevy()).map(|()| self)
    }

    /// Returns whether the projection is perspective or parallel.
    pub fn kind(&self) -> ProjectionKind {
        self.kind
    }

    /// Returns the left, right, bottom and top bounds. For a frustum, they lie on the near plane.
    pub fn window(&self) -> ViewWindow {
        self.window
    }

    /// Returns the distance to the near plane, in view-space units.
    #[doc(alias("nearClipPlane", "znear"))]
    pub fn near(&self) -> f64 {
        self.near
    }

    /// Returns the distance to the far plane, in view-space units. It is infinite if there is none.
    #[doc(alias("farClipPlane", "zfar"))]
    pub fn far(&self) -> f64 {
        self.far
    }

    /// Returns the unit normal of the image plane in view space. It is +z unless the projection is
    /// oblique.
    pub fn picture_normal(&self) -> DVec3 {
        self.picture_normal
    }

    /// Returns the oblique near plane in view space, with a unit normal, if there is one. See
    /// [`ViewVolume::with_slanted_near_plane`].
    pub fn slanted_near_plane(&self) -> Option<DVec4> {
        self.slanted_near_plane
    }

    /// Returns the horizontal and vertical fields of view in radians, measured between opposite
    /// side planes. Both are zero for a parallel projection.
    #[doc(alias = "fieldOfView")]
    pub fn fov(&self) -> DVec2 {
        let [l, r, b, t] = self.window.edges().map(|edge| edge.atan2(self.near));
        match self.kind {
            ProjectionKind::Perspective => DVec2::new(r - l, t - b).abs(),
            ProjectionKind::Parallel => DVec2::ZERO,
        }
    }

    /// Returns whether the image is mirrored, which reverses the winding order of triangles.
    pub fn is_mirrored(&self) -> bool {
        self.window.size().element_product() < 0.0
    }

    /// Returns the perspective matrix P, which maps this volume to an axis-aligned box. It is the
    /// identity for an orthographic projection.
    pub fn box_from_view(&self) -> DMat4 {
        if self.kind == ProjectionKind::Parallel {
            return oblique::stretch(self.picture_normal, self.picture_normal.z.recip());
        }
        let (n, [a, b]) = (-self.near, self.perspective_depth_row());
        from_rows([[n, 0.0, 0.0, 0.0], [0.0, n, 0.0, 0.0], [0.0, 0.0, a, b], [0.0, 0.0, 1.0, 0.0]])
    }

    /// Returns the inverse of P, computed in closed form.
    pub fn view_from_box(&self) -> DMat4 {
        if self.kind == ProjectionKind::Parallel {
            return oblique::stretch(self.picture_normal, self.picture_normal.z);
        }
        let (n, [a, b]) = (-self.near, self.perspective_depth_row());
        from_rows([
            [1.0 / n, 0.0, 0.0, 0.0],
            [0.0, 1.0 / n, 0.0, 0.0],
            [0.0, 0.0, 0.0, 1.0],
            [0.0, 0.0, 1.0 / b, -a / b],
        ])
    }

    fn perspective_depth_row(&self) -> [f64; 2] {
        let (n, f) = (-self.near, -self.far);
        if f.is_finite() { [n + f, -f * n] } else { [2.0 * n, -n * n] }
    }

    /// Returns the z of the box's far side. If there is no far plane, P maps infinity to 2n.
    pub(crate) fn box_far(&self) -> f64 {
        if self.far.is_finite() { -self.far } else { -2.0 * self.near }
    }

    /// Returns M_orth as a windowing transform from the box to the canonical view volume [−1, 1]³,
    /// with near at +1.
    pub fn windowing(&self) -> Windowing3 {
        let [l, r, b, t] = self.window.edges();
        Windowing3 {
            source: [DVec3::new(l, b, self.box_far()), DVec3::new(r, t, -self.near)],
            target: [DVec3::NEG_ONE, DVec3::ONE],
        }
    }

    /// Returns M_orth, which maps the box to the canonical view volume.
    pub fn canonical_from_box(&self) -> DMat4 {
        self.windowing().target_from_source()
    }

    /// Returns M_per = M_orth · P, which maps view space to the canonical view volume.
    pub fn canonical_from_view(&self) -> DMat4 {
        self.canonical_from_box() * self.box_from_view()
    }

    /// Returns the inverse of M_per, computed in closed form.
    pub fn view_from_canonical(&self) -> DMat4 {
        self.view_from_box() * self.windowing().source_from_target()
    }

    /// Returns S, the matrix after M_orth that moves the oblique near plane to depth +1. It changes
    /// only depth, and is the identity if there is no such plane.
    pub fn slanted_from_canonical(&self) -> DMat4 {
        let Some(plane) = self.slanted_near_plane else {
            return DMat4::IDENTITY;
        };
        let in_cube = self.view_from_canonical().transpose() * plane * self.kind.sign_of_w();
        let at_deepest_corner = in_cube.x.abs() + in_cube.y.abs() - in_cube.z + in_cube.w;
        // If the plane hides the whole volume, any positive scale clips everything.
        let min_scale = match self.kind {
            ProjectionKind::Perspective => 1e-3,
            ProjectionKind::Parallel => 1e-3 * (self.far - self.near),
        };
        let depth_row = DVec4::W - 2.0 * in_cube / at_deepest_corner.max(min_scale);
        DMat4::from_cols(DVec4::X, DVec4::Y, depth_row, DVec4::W).transpose()
    }

    /// Returns the projection matrix that maps `convention`'s view space to its clip space. It
    /// includes any oblique near plane.
    #[doc(alias("projection matrix", "projectionMatrix"))]
    pub fn clip_from_view_in(&self, convention: Convention) -> DMat4 {
        let mut matrix = convention.clip_from_canonical(self.kind)
            * self.slanted_from_canonical()
            * self.canonical_from_view()
            * DMat4::from_scale(convention.view_signs());
        // The elements of this column are unitless, and cancel to zero for a centred window or an
        // infinite far plane. Rounding to f32 would keep the error that f64 leaves in them.
        let cancelling = match self.kind {
            ProjectionKind::Perspective => &mut matrix.z_axis,
            ProjectionKind::Parallel => &mut matrix.w_axis,
        };
        *cancelling = cancelling.map(|value| if value.abs() < 1e-14 { 0.0 } else { value });
        matrix
    }

    /// Returns Bevy's projection matrix. This is the only place where the product is rounded.
    pub(crate) fn rounded_for_bevy(&self) -> Mat4 {
        self.clip_from_view_in(Convention::Bevy).as_mat4()
    }

    /// Returns the view-space corners of the cross-section at `distance` along the view direction.
    /// Their order in the image is bottom right, top right, top left and bottom left.
    #[doc(alias("CalculateFrustumCorners", "get_frustum_corners"))]
    pub fn corners_at(&self, distance: f64) -> [DVec3; 4] {
        let [l, r, b, t] = self.window.edges();
        [(r, b), (r, t), (l, t), (l, b)].map(|corner| self.point_at(corner.into(), distance))
    }

    /// Returns the bounds of the cross-section at `distance`.
    pub(crate) fn window_at(&self, distance: f64) -> ViewWindow {
        match self.kind {
            ProjectionKind::Perspective => self.window.scaled(distance / self.near),
            ProjectionKind::Parallel => self.window,
        }
    }

    /// Returns the view-space point at `distance` that projects to the point `on_window`.
    pub(crate) fn point_at(&self, on_window: DVec2, distance: f64) -> DVec3 {
        match self.kind {
            ProjectionKind::Perspective => (on_window * distance / self.near).extend(-distance),
            ProjectionKind::Parallel => {
                self.view_from_box().transform_point3(on_window.extend(-distance))
            }
        }
    }
}

impl Default for ViewVolume {
    /// Returns Bevy's default perspective at 16:9, with a vertical field of view of 45°, a near
    /// plane at 0.1 and a far plane at 1000.
    fn default() -> Self {
        let height = 0.2 * core::f64::consts::FRAC_PI_8.tan();
        Self {
            kind: ProjectionKind::Perspective,
            window: ViewWindow::around(DVec2::ZERO, DVec2::new(height * 16.0 / 9.0, height)),
            near: 0.1,
            far: 1000.0,
            picture_normal: DVec3::Z,
            slanted_near_plane: None,
        }
    }
}

/// Checks that a projection matrix has an inverse in `f32`, because Bevy inverts it without
/// checking.
pub(in crate::math) fn invertible_in_f32(matrix: Mat4) -> Result<(), ViewingError> {
    if matrix.is_finite() && matrix.determinant().is_normal() && matrix.inverse().is_finite() {
        Ok(())
    } else {
        let determinant = matrix.as_dmat4().determinant();
        Err(ViewingError::TooExtreme { determinant })
    }
}

impl_nearly_equal!(
    ViewVolume,
    f64,
    |volume| (volume.window.edges().into_iter())
        .chain([volume.near, volume.far])
        .chain(volume.picture_normal.to_array())
        .chain(volume.slanted_near_plane.unwrap_or_default().to_array()),
    volume.kind
);
