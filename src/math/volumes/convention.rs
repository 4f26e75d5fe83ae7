use crate::math::{ProjectionKind, from_rows};
use bevy::math::{DMat4, DVec3, dvec3};
use core::fmt;

/// Which way a tool's camera looks, and where its projection matrix puts y, near and far.
///
/// Unless a variant says otherwise, the camera looks down −z, and y is up in view and in clip space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Convention {
    /// Near at +1, far at −1: M_per itself. Under perspective, visible points have a negative w.
    #[default]
    Lecture,
    /// Near at 1, far at 0: reversed z.
    Bevy,
    /// Near at −1, far at +1. WebGL too.
    OpenGl,
    /// Near at 0, far at 1. Plain WebGPU too.
    Direct3d,
    /// Near at 0, far at 1, and y down in clip space.
    Vulkan,
    /// Looks down +z. Near at 0, far at 1.
    Direct3dLeftHanded,
    /// Looks down +z, as Unity's transforms do. Near at −1, far at +1. Unity's own
    /// `projectionMatrix` is [`OpenGl`](Self::OpenGl).
    Unity,
    /// Looks down +z. Near at 1, far at 0.
    Unreal,
    /// Computer vision and splatting: looks down +z, with y down in view and in clip space. Near at
    /// 0, far at 1.
    OpenCv,
}

impl Convention {
    /// Every convention.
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

    /// The depths of the near and the far plane, after the divide.
    pub const fn depth_range(self) -> [f64; 2] {
        match self {
            Self::Lecture => [1.0, -1.0],
            Self::Bevy | Self::Unreal => [1.0, 0.0],
            Self::OpenGl | Self::Unity => [-1.0, 1.0],
            Self::Direct3d | Self::Vulkan | Self::Direct3dLeftHanded | Self::OpenCv => [0.0, 1.0],
        }
    }

    /// The signs that take its view space to ours, and back.
    pub(crate) const fn view_signs(self) -> DVec3 {
        match self {
            Self::Lecture | Self::Bevy | Self::OpenGl | Self::Direct3d | Self::Vulkan => DVec3::ONE,
            Self::Direct3dLeftHanded | Self::Unity | Self::Unreal => dvec3(1.0, 1.0, -1.0),
            Self::OpenCv => dvec3(1.0, -1.0, -1.0),
        }
    }

    /// The sign of y at the top of its clip space.
    pub(crate) const fn top(self) -> f64 {
        if matches!(self, Self::Vulkan | Self::OpenCv) { -1.0 } else { 1.0 }
    }

    /// The fixed matrix that takes the lecture's canonical cube to this convention's clip space.
    ///
    /// It remaps depth and y, and for perspective negates everything, because a GPU clips a negative
    /// w. A convention that looks down +z also negates that axis of view space, before P.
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
