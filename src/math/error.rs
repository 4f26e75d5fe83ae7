use super::Convention;
use bevy::math::{DVec3, DVec4, UVec2};
use thiserror::Error;

/// Why some values describe no camera. Each message gives the value and the remedy.
#[derive(Clone, Copy, Debug, PartialEq, Error)]
#[non_exhaustive]
pub enum ViewingError {
    /// A number is NaN or infinite.
    #[error("{input} holds {value}; use a finite number")]
    #[non_exhaustive]
    NotFinite {
        /// The field or argument.
        input: &'static str,
        /// What it holds.
        value: f64,
    },
    /// A length, such as a frustum's `near`, is zero or negative.
    #[error("{input} is {value}; use a value above 0")]
    #[non_exhaustive]
    NotPositive {
        /// The field or argument.
        input: &'static str,
        /// What it holds.
        value: f64,
    },
    /// A number lies outside the range in which it has a meaning.
    #[error("{input} is {value}; use a value between {min} and {max}")]
    #[non_exhaustive]
    OutOfRange {
        /// The field or argument.
        input: &'static str,
        /// What it holds.
        value: f64,
        /// The lower end of the range.
        min: f64,
        /// The upper end of the range.
        max: f64,
    },
    /// The volume has no depth.
    #[error("far ({far}) is not beyond near ({near}); raise far or lower near")]
    #[non_exhaustive]
    FarNotBeyondNear {
        /// The distance to the near plane.
        near: f64,
        /// The distance to the far plane.
        far: f64,
    },
    /// Two opposite sides of a window or box coincide.
    #[error("{input} are both {value}; move them apart")]
    #[non_exhaustive]
    EmptyWindow {
        /// The two sides.
        input: &'static str,
        /// Where both are.
        value: f64,
    },
    /// A field of view lies outside (0, π).
    #[error("the field of view is {radians} radians; use an angle above 0 and below π (180°)")]
    #[non_exhaustive]
    FieldOfView {
        /// The angle.
        radians: f64,
    },
    /// There is no direction to look in.
    #[error("eye and target are both at {eye}; move one of them")]
    #[non_exhaustive]
    EyeOnTarget {
        /// Where both are.
        eye: DVec3,
    },
    /// A direction, such as `up`, has no length.
    #[error("{input} is the zero vector; give it a direction")]
    #[non_exhaustive]
    ZeroDirection {
        /// The field or argument.
        input: &'static str,
    },
    /// The viewport has no pixels.
    #[error("the viewport is {} by {} pixels; make it at least 1 by 1", size.x, size.y)]
    #[non_exhaustive]
    EmptyViewport {
        /// Its size in physical pixels.
        size: UVec2,
    },
    /// A frame's axes do not span space, as under a scale of zero.
    #[error("the axes have determinant {determinant}; use a finite scale other than 0")]
    #[non_exhaustive]
    DegenerateFrame {
        /// The determinant of the axes.
        determinant: f64,
    },
    /// A matrix that must be a rotation scales, shears or mirrors.
    #[error(
        "the rotation has determinant {determinant} and is {deviation} from orthonormal; use a pure rotation"
    )]
    #[non_exhaustive]
    NotARotation {
        /// Its determinant, 1 for a rotation.
        determinant: f64,
        /// The largest cell of RᵀR − I.
        deviation: f64,
    },
    /// The eye is on or behind a physical screen.
    #[error(
        "the eye is {distance} in front of the screen; move it in front, or check the order of the corners"
    )]
    #[non_exhaustive]
    EyeBehindScreen {
        /// The signed distance from the screen's plane.
        distance: f64,
    },
    /// A physical screen's edges do not meet at a right angle.
    #[error("the screen's edges meet at {degrees}°; give three corners of a rectangle")]
    #[non_exhaustive]
    ScreenNotRectangular {
        /// The angle at the bottom-left corner.
        degrees: f64,
    },
    /// A slanted near plane keeps the side that it is seen from.
    #[error(
        "the slanted near plane faces the eye (by {amount}); its normal must point away from the eye"
    )]
    #[non_exhaustive]
    PlaneFacesEye {
        /// The eye's signed distance from the plane; for a parallel view, the normal's view z.
        amount: f64,
    },
    /// A given matrix is not M_orth · P for any volume of the wanted kind.
    #[error(
        "row {row}, column {column} of the matrix is {value}, which no such volume gives; {}", advice(would_fit.map(|it| (it, *is_transposed)))
    )]
    #[non_exhaustive]
    NotAViewVolume {
        /// The row, counted from 1.
        row: usize,
        /// The column, counted from 1.
        column: usize,
        /// What the cell holds.
        value: f64,
        /// A convention in which it is a camera.
        would_fit: Option<Convention>,
        /// Whether it must be transposed for that.
        is_transposed: bool,
    },
    /// A matrix that must only turn and move has a last row other than (0, 0, 0, 1).
    #[error(
        "the pose's last row is {last_row}, not [0, 0, 0, 1]; transpose it, or leave out the projection"
    )]
    #[non_exhaustive]
    NotAPose {
        /// That row.
        last_row: DVec4,
    },
    /// No lens model has so many coefficients.
    #[error("there are {count} distortion coefficients; give 4, 5, 8, 12 or 14")]
    #[non_exhaustive]
    CoefficientCount {
        /// How many there are.
        count: usize,
    },
    /// The projection matrix or its inverse overflows the GPU's `f32`.
    #[error(
        "the projection has determinant {determinant:e}, which f32 cannot invert; use less extreme sizes and distances"
    )]
    #[non_exhaustive]
    TooExtreme {
        /// The determinant of the matrix.
        determinant: f64,
    },
    /// The mesh of a mirror or a portal does not lie in one plane.
    #[error(
        "the mesh is not flat: a vertex is {deviation:.4} from its plane; use a flat one, such as a Rectangle, a Circle or a Plane3d"
    )]
    #[non_exhaustive]
    NotFlat {
        /// How far the farthest vertex is from the plane, in the mesh's own units.
        deviation: f64,
    },
    /// A mirror or a portal has no triangles that can be read.
    #[error("there is no surface: {reason}")]
    #[non_exhaustive]
    NoSurface {
        /// What is missing, and the remedy.
        reason: &'static str,
    },
    /// A portal's exit is despawned or has no transform.
    #[error("the exit is gone, or has no Transform; lead the portal to an entity that has one")]
    #[non_exhaustive]
    NoExit,
}

impl ViewingError {
    /// The name of the field or argument to correct, for showing the message beside it. The
    /// wording may change: match on the variant to tell errors apart.
    pub fn input(&self) -> &'static str {
        match self {
            Self::NotFinite { input, .. }
            | Self::NotPositive { input, .. }
            | Self::OutOfRange { input, .. }
            | Self::EmptyWindow { input, .. }
            | Self::ZeroDirection { input } => input,
            Self::FarNotBeyondNear { .. } => "far",
            Self::FieldOfView { .. } => "fov",
            Self::EyeOnTarget { .. } => "target",
            Self::EmptyViewport { .. } => "viewport",
            Self::DegenerateFrame { .. } => "scale",
            Self::NotARotation { .. } => "rotation",
            Self::EyeBehindScreen { .. } => "eye",
            Self::ScreenNotRectangular { .. } => "corners",
            Self::PlaneFacesEye { .. } => "normal",
            Self::NotAViewVolume { .. } | Self::TooExtreme { .. } => "matrix",
            Self::NotAPose { .. } => "matrix",
            Self::CoefficientCount { .. } => "distortion",
            Self::NotFlat { .. } | Self::NoSurface { .. } => "mesh",
            Self::NoExit => "exit",
        }
    }
}

fn advice(would_fit: Option<(Convention, bool)>) -> String {
    match would_fit {
        Some((convention, false)) => format!("it would fit Convention::{convention:?}"),
        Some((convention, true)) => format!("transposed, it would fit Convention::{convention:?}"),
        None => "check its kind, and take out any skew or view matrix. MatrixReading takes a shear, a slanted near plane or a missing depth".into(),
    }
}

/// Each check hands the value back, so that it can stand where the value is used.
pub(crate) mod check {
    use super::{DVec3, ViewingError};
    use core::f64::consts::PI;

    /// Inputs arrive as `f32`: report 0.1, not 0.10000000149011612.
    pub(crate) fn as_typed(value: f64) -> f64 {
        let narrow = value as f32;
        if f64::from(narrow) == value { narrow.to_string().parse().unwrap_or(value) } else { value }
    }

    pub(crate) fn finite(input: &'static str, value: f64) -> Result<f64, ViewingError> {
        if value.is_finite() { Ok(value) } else { Err(ViewingError::NotFinite { input, value }) }
    }

    pub(crate) fn positive(input: &'static str, value: f64) -> Result<f64, ViewingError> {
        if finite(input, value)? > 0.0 {
            Ok(value)
        } else {
            let value = as_typed(value);
            Err(ViewingError::NotPositive { input, value })
        }
    }

    pub(crate) fn within(
        input: &'static str,
        value: f64,
        min: f64,
        max: f64,
    ) -> Result<f64, ViewingError> {
        if (min..=max).contains(&value) {
            Ok(value)
        } else {
            Err(ViewingError::OutOfRange { input, value: as_typed(value), min, max })
        }
    }

    pub(crate) fn apart(input: &'static str, low: f64, high: f64) -> Result<(), ViewingError> {
        if (finite(input, high)? - finite(input, low)?).is_normal() {
            Ok(())
        } else {
            let value = as_typed(low);
            Err(ViewingError::EmptyWindow { input, value })
        }
    }

    pub(crate) fn point(input: &'static str, point: DVec3) -> Result<DVec3, ViewingError> {
        for value in point.to_array() {
            finite(input, value)?;
        }
        Ok(point)
    }

    /// The unit vector along `vector`.
    pub(crate) fn direction(input: &'static str, vector: DVec3) -> Result<DVec3, ViewingError> {
        point(input, vector)?.try_normalize().ok_or(ViewingError::ZeroDirection { input })
    }

    /// tan(fov/2): half the window's extent at distance 1.
    pub(crate) fn half_extent_of_fov(radians: f64) -> Result<f64, ViewingError> {
        if radians > 0.0 && radians < PI {
            Ok((radians / 2.0).tan())
        } else {
            let radians = as_typed(radians);
            Err(ViewingError::FieldOfView { radians })
        }
    }
}
