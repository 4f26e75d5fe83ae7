use crate::math::{ProjectionKind, from_rows};
use bevy::math::DMat4;
use core::fmt;

/// Where a projection matrix puts the near and far planes. All are right-handed and look down −z.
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
}

impl Convention {
    /// Every convention.
    pub const ALL: &[Self] = &[Self::Lecture, Self::Bevy, Self::OpenGl, Self::Direct3d];

    /// The depths of the near and the far plane, after the divide.
    pub const fn depth_range(self) -> [f64; 2] {
        match self {
            Self::Lecture => [1.0, -1.0],
            Self::Bevy => [1.0, 0.0],
            Self::OpenGl => [-1.0, 1.0],
            Self::Direct3d => [0.0, 1.0],
        }
    }

    /// The fixed matrix that takes the lecture's canonical cube to this convention's clip space.
    ///
    /// It remaps depth, and for perspective negates everything, because a GPU clips a negative w.
    pub fn clip_from_canonical(self, kind: ProjectionKind) -> DMat4 {
        let [near, far] = self.depth_range();
        let depth_map = from_rows([
            [1.0, 0.0, 0.0, 0.0],
            [0.0, 1.0, 0.0, 0.0],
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
        })
    }
}
