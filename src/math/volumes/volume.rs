use crate::math::{
    Convention, Fit, ViewWindow, ViewingError, Windowing3, check, from_rows, impl_nearly_equal,
    volumes::oblique,
};
use bevy::math::{DMat4, DVec2, DVec3, DVec4, Mat4};

/// Whether the projectors meet in the eye.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ProjectionKind {
    /// They meet in the eye: the volume is a frustum.
    Perspective,
    /// They are parallel: the volume is a box.
    Parallel,
}

impl ProjectionKind {
    /// The sign of the w that the lecture's P gives to visible points.
    pub(in crate::math) const fn sign_of_w(self) -> f64 {
        match self {
            Self::Perspective => -1.0,
            Self::Parallel => 1.0,
        }
    }
}

/// The part of view space that is drawn: a frustum or a box. It is always valid.
///
/// `near` and `far` are distances along the gaze. The formulas use n = −near and f = −far.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViewVolume {
    kind: ProjectionKind,
    window: ViewWindow,
    near: f64,
    far: f64,
    picture_normal: DVec3,
    pub(in crate::math) slanted_near_plane: Option<DVec4>,
}

impl ViewVolume {
    /// A perspective volume whose `window` lies on the near plane. `far` may be infinite.
    ///
    /// # Errors
    /// A value is not finite, `near` ≤ 0, `far` ≤ `near`, or the window is empty.
    pub fn frustum(window: ViewWindow, near: f64, far: f64) -> Result<Self, ViewingError> {
        Self::new(ProjectionKind::Perspective, window, near, far)
    }

    /// An orthographic box. `near` may be zero or negative.
    ///
    /// # Errors
    /// A value is not finite, `far` ≤ `near`, or the window is empty.
    pub fn orthographic(window: ViewWindow, near: f64, far: f64) -> Result<Self, ViewingError> {
        Self::new(ProjectionKind::Parallel, window, near, far)
    }

    /// A parallel volume whose `window` lies on a slanted picture plane, with the view-space normal
    /// `picture_normal`. The projectors stay along the gaze, and P stretches x and y.
    ///
    /// # Errors
    /// As [`ViewVolume::orthographic`], or the picture plane does not face the viewer.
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

    /// The same volume with another window.
    ///
    /// # Errors
    /// The window is empty or not finite.
    pub fn with_window(self, window: ViewWindow) -> Result<Self, ViewingError> {
        let window = window.checked()?;
        Self { window, ..self }.checked_for_gpu()
    }

    /// The same volume with its window fitted to a viewport `aspect` times as wide as high.
    ///
    /// # Errors
    /// The fitted window is empty or not finite.
    pub fn fitted(self, fit: Fit, aspect: f64) -> Result<Self, ViewingError> {
        self.with_window(self.window.fitted(fit, aspect))
    }

    pub(in crate::math) fn checked_for_gpu(self) -> Result<Self, ViewingError> {
        invertible_in_f32(self.rounded_for_bevy()).map(|()| self)
    }

    /// Perspective or parallel.
    pub fn kind(&self) -> ProjectionKind {
        self.kind
    }

    /// l, r, b and t.
    pub fn window(&self) -> ViewWindow {
        self.window
    }

    /// The distance to the near plane, in view units.
    pub fn near(&self) -> f64 {
        self.near
    }

    /// The distance to the far plane, in view units; infinite if there is none.
    pub fn far(&self) -> f64 {
        self.far
    }

    /// The picture plane's unit normal in view space: +z unless the volume is oblique.
    pub fn picture_normal(&self) -> DVec3 {
        self.picture_normal
    }

    /// The angles between the left and right planes and between the bottom and top planes, in
    /// radians. Zero for a parallel volume.
    pub fn fov(&self) -> DVec2 {
        let [l, r, b, t] = self.window.edges().map(|edge| edge.atan2(self.near));
        match self.kind {
            ProjectionKind::Perspective => DVec2::new(r - l, t - b).abs(),
            ProjectionKind::Parallel => DVec2::ZERO,
        }
    }

    /// Whether the picture is a mirror image, which reverses the winding of triangles.
    pub fn is_mirrored(&self) -> bool {
        self.window.size().element_product() < 0.0
    }

    /// P, from view space to an axis-aligned box.
    pub fn box_from_view(&self) -> DMat4 {
        if self.kind == ProjectionKind::Parallel {
            return oblique::stretch(self.picture_normal, self.picture_normal.z.recip());
        }
        let (n, [a, b]) = (-self.near, self.perspective_depth_row());
        from_rows([[n, 0.0, 0.0, 0.0], [0.0, n, 0.0, 0.0], [0.0, 0.0, a, b], [0.0, 0.0, 1.0, 0.0]])
    }

    /// The inverse of P, in closed form.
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

    /// The z of the box's far side. With no far plane, P brings infinity to 2n.
    pub(crate) fn box_far(&self) -> f64 {
        if self.far.is_finite() { -self.far } else { -2.0 * self.near }
    }

    /// M_orth as its three steps: the box onto the cube [−1, 1]³, near at +1.
    pub fn windowing(&self) -> Windowing3 {
        let [l, r, b, t] = self.window.edges();
        Windowing3 {
            source: [DVec3::new(l, b, self.box_far()), DVec3::new(r, t, -self.near)],
            target: [DVec3::NEG_ONE, DVec3::ONE],
        }
    }

    /// M_orth, from the box to the canonical cube.
    pub fn canonical_from_box(&self) -> DMat4 {
        self.windowing().target_from_source()
    }

    /// M_per = M_orth · P.
    pub fn canonical_from_view(&self) -> DMat4 {
        self.canonical_from_box() * self.box_from_view()
    }

    /// The inverse of M_per, in closed form.
    pub fn view_from_canonical(&self) -> DMat4 {
        self.view_from_box() * self.windowing().source_from_target()
    }

    /// The projection matrix in `convention`, from that one's view space, slanted near plane included.
    pub fn clip_from_view_in(&self, convention: Convention) -> DMat4 {
        let mut matrix = convention.clip_from_canonical(self.kind)
            * self.slanted_from_canonical()
            * self.canonical_from_view()
            * DMat4::from_scale(convention.view_signs());
        // This column has no unit. Its cells cancel to zero for a centred window or an infinite
        // far plane, and f32 would keep the residue that f64 leaves there.
        let cancelling = match self.kind {
            ProjectionKind::Perspective => &mut matrix.z_axis,
            ProjectionKind::Parallel => &mut matrix.w_axis,
        };
        *cancelling = cancelling.map(|cell| if cell.abs() < 1e-14 { 0.0 } else { cell });
        matrix
    }

    /// The one place where the product is rounded.
    pub(crate) fn rounded_for_bevy(&self) -> Mat4 {
        self.clip_from_view_in(Convention::Bevy).as_mat4()
    }

    /// The corners of the cross-section at `distance` along the gaze, in view space: the picture's
    /// bottom right, top right, top left and bottom left.
    pub fn corners_at(&self, distance: f64) -> [DVec3; 4] {
        let [l, r, b, t] = self.window.edges();
        [(r, b), (r, t), (l, t), (l, b)].map(|corner| self.point_at(corner.into(), distance))
    }

    /// The window carried along the projectors to `distance`.
    pub(crate) fn window_at(&self, distance: f64) -> ViewWindow {
        match self.kind {
            ProjectionKind::Perspective => self.window.scaled(distance / self.near),
            ProjectionKind::Parallel => self.window,
        }
    }

    /// The point at `distance` on the projector through a point of the window.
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
    /// Bevy's default perspective at 16:9, with a far plane: 45° high, from 0.1 to 1000.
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

/// Bevy inverts the projection in `f32` without looking at it first.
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
