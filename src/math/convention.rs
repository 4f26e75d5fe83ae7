//! The kinds of projection, and the clip-space conventions of graphics APIs and engines.

use crate::math::from_rows;
use bevy::math::{DMat4, DVec3, dvec3};
use core::fmt;

/// Whether a projection is perspective or parallel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ProjectionKind {
    /// The projection lines meet at the eye, and the view volume is a frustum.
    Perspective,
    /// The projection lines are parallel, as in an orthographic or an oblique projection, and the
    /// view volume is a box.
    #[doc(alias = "Orthographic")]
    Parallel,
}

impl ProjectionKind {
    /// Returns the sign of the w that the lectures' P gives to visible points.
    pub(in crate::math) const fn sign_of_w(self) -> f64 {
        match self {
            Self::Perspective => -1.0,
            Self::Parallel => 1.0,
        }
    }
}

/// The view-space axes and the clip space that a graphics API or an engine uses.
///
/// Each variant gives the depths of the near and far planes in normalized device coordinates (NDC).
/// Unless it says otherwise, the camera looks down −z, and y is up in both view space and clip
/// space.
#[doc(alias("clip space", "NDC", "handedness", "coordinateSystem"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Convention {
    /// Near is at +1 and far at −1. This is M_per = M_orth · P as Marschner and Shirley define it.
    /// Under perspective, visible points have a negative w.
    #[default]
    Lecture,
    /// Near is at 1 and far at 0, which is known as reversed-Z.
    #[doc(alias = "reversed-Z")]
    Bevy,
    /// Near is at −1 and far at +1, as in OpenGL, WebGL and glam's `perspective_rh_gl`.
    #[doc(alias("WebGL", "WebGLCoordinateSystem"))]
    OpenGl,
    /// Near is at 0 and far at 1, as in Direct3D, WebGPU and glam's `perspective_rh`.
    #[doc(alias("WebGPU", "WebGPUCoordinateSystem", "DirectX"))]
    Direct3d,
    /// Near is at 0 and far at 1, and y points down in clip space.
    Vulkan,
    /// The camera looks down +z. Near is at 0 and far at 1, as in glam's `perspective_lh`.
    Direct3dLeftHanded,
    /// The camera looks down +z, as Unity's transforms do. Near is at −1 and far at +1. For Unity's
    /// `Camera.projectionMatrix`, use [`OpenGl`](Self::OpenGl) instead.
    Unity,
    /// The camera looks down +z. Near is at 1 and far at 0.
    Unreal,
    /// The camera looks down +z, and y points down in both view space and clip space, as in
    /// computer vision and Gaussian splatting. Near is at 0 and far at 1.
    #[doc(alias = "COLMAP")]
    OpenCv,
}

impl Convention {
    /// A list of all conventions.
    pub const ALL: &[Self] = &[
        Self::Lecture,
        Self::Bevy,
        Self::OpenGl,
        Self::Direct3d,
        Self::Vulkan,
        Self::Direct3dLeftHanded,
        Self::Unity,
        Self::Unreal,
        Self::OpenCv,
    ];

    /// Returns the NDC depths of the near plane and the far plane.
    pub const fn depth_range(self) -> [f64; 2] {
        match self {
            Self::Lecture => [1.0, -1.0],
            Self::Bevy | Self::Unreal => [1.0, 0.0],
            Self::OpenGl | Self::Unity => [-1.0, 1.0],
            Self::Direct3d | Self::Vulkan | Self::Direct3dLeftHanded | Self::OpenCv => [0.0, 1.0],
        }
    }

    /// Returns the signs that convert between this convention's view space and Bevy's.
    pub(crate) const fn view_signs(self) -> DVec3 {
        match self {
            Self::Lecture | Self::Bevy | Self::OpenGl | Self::Direct3d | Self::Vulkan => DVec3::ONE,
            Self::Direct3dLeftHanded | Self::Unity | Self::Unreal => dvec3(1.0, 1.0, -1.0),
            Self::OpenCv => dvec3(1.0, -1.0, -1.0),
        }
    }

    /// Returns the sign of y at the top of this convention's clip space.
    pub(crate) const fn top(self) -> f64 {
        if matches!(self, Self::Vulkan | Self::OpenCv) { -1.0 } else { 1.0 }
    }

    /// Returns the fixed matrix that takes the canonical view volume to this convention's clip
    /// space.
    ///
    /// It remaps depth and y. For a perspective projection it also negates all four coordinates,
    /// because a GPU clips points with a negative w. A convention that looks down +z additionally
    /// negates that axis of view space before P, which is not part of this matrix.
    pub fn clip_from_canonical(self, kind: ProjectionKind) -> DMat4 {
        let [near, far] = self.depth_range();
        let depth_map = from_rows([
            [1.0, 0.0, 0.0, 0.0],
            [0.0, self.top(), 0.0, 0.0],
            [0.0, 0.0, (near - far) / 2.0, (near + far) / 2.0],
            [0.0, 0.0, 0.0, 1.0],
        ]);
        match self {
            Self::Lecture => depth_map,
            _ => depth_map * kind.sign_of_w(),
        }
    }
}

impl fmt::Display for Convention {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Lecture => "Lecture",
            Self::Bevy => "Bevy",
            Self::OpenGl => "OpenGL",
            Self::Direct3d => "Direct3D",
            Self::Vulkan => "Vulkan",
            Self::Direct3dLeftHanded => "Direct3D LH",
            Self::Unity => "Unity",
            Self::Unreal => "Unreal",
            Self::OpenCv => "OpenCV",
        })
    }
}
