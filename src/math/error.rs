//! The error type of the mathematics, and the checks of input values that produce it.

use super::Convention;
use bevy::math::{DMat4, DVec3, DVec4, UVec2};
use thiserror::Error;

/// The reason why some values do not describe a valid camera. Each message gives the offending
/// value and says how to fix it.
#[derive(Clone, Copy, Debug, PartialEq, Error)]
#[non_exhaustive]
pub enum ViewingError {
    /// A number is NaN or infinite.
    #[error("{input} holds {value}; use a finite number")]
    #[non_exhaustive]
    NotFinite {
        /// The name of the field or argument.
        input: &'static str,
        /// The offending value.
        value: f64,
    },
    /// A length, such as a frustum's `near`, is zero or negative.
    #[error("{input} is {value}; use a value above 0")]
    #[non_exhaustive]
    NotPositive {
        /// The name of the field or argument.
        input: &'static str,
        /// The offending value.
        value: f64,
    },
    /// A number lies outside the range in which it has a meaning.
    #[error("{input} is {value}; use a value between {min} and {max}")]
    #[non_exhaustive]
    OutOfRange {
        /// The name of the field or argument.
        input: &'static str,
        /// The offending value.
        value: f64,
        /// The lower end of the range.
        min: f64,
        /// The upper end of the range.
        max: f64,
    },
    /// The far plane is not beyond the near plane, so the view volume has no depth.
    #[error("far ({far}) is not beyond near ({near}); raise far or lower near")]
    #[non_exhaustive]
    FarNotBeyondNear {
        /// The distance to the near plane.
        near: f64,
        /// The distance to the far plane.
        far: f64,
    },
    /// Two opposite sides of a view volume or a rectangle coincide.
    #[error("{input} are both {value}; move them apart")]
    #[non_exhaustive]
    EmptyWindow {
        /// The names of the two sides.
        input: &'static str,
        /// The position of both.
        value: f64,
    },
    /// A field of view lies outside (0, π).
    #[error("the field of view is {radians} radians; use an angle above 0 and below π (180°)")]
    #[non_exhaustive]
    FieldOfView {
        /// The angle that was given.
        radians: f64,
    },
    /// The eye and the target coincide, so there is no view direction.
    #[error("eye and target are both at {eye}; move one of them")]
    #[non_exhaustive]
    EyeOnTarget {
        /// The position of both.
        eye: DVec3,
    },
    /// A direction, such as `up`, has no length.
    #[error("{input} is the zero vector; give it a direction")]
    #[non_exhaustive]
    ZeroDirection {
        /// The name of the field or argument.
        input: &'static str,
    },
    /// The viewport has no pixels.
    #[error("the viewport is {} by {} pixels; make it at least 1 by 1", size.x, size.y)]
    #[non_exhaustive]
    EmptyViewport {
        /// The viewport's size in physical pixels.
        size: UVec2,
    },
    /// A frame's axes are linearly dependent, for example because a scale is zero.
    #[error("the axes have determinant {determinant}; use a finite scale other than 0")]
    #[non_exhaustive]
    DegenerateFrame {
        /// The determinant of the axes.
        determinant: f64,
    },
    /// A matrix that should be a rotation contains a scale, a shear or a reflection.
    #[error(
        "the rotation has determinant {determinant} and is {deviation} from orthonormal; use a pure rotation"
    )]
    #[non_exhaustive]
    NotARotation {
        /// The determinant of the matrix, which is 1 for a rotation.
        determinant: f64,
        /// The largest absolute element of RᵀR − I.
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
    /// An oblique near plane's normal points toward the eye, so it would clip the wrong side.
    #[error(
        "the oblique near plane faces the eye (by {amount}); its normal must point away from the eye"
    )]
    #[non_exhaustive]
    PlaneFacesEye {
        /// The eye's signed distance from the plane. For a parallel projection, it is the z of the
        /// normal in view space.
        amount: f64,
    },
    /// A matrix is not the projection matrix of any view volume of the requested kind.
    #[error(
        "row {row}, column {column} of the matrix is {value}, which is impossible for this kind of projection; {}", matrix_hint(*would_fit, *is_transposed)
    )]
    #[non_exhaustive]
    NotAViewVolume {
        /// The row, counted from 1.
        row: usize,
        /// The column, counted from 1.
        column: usize,
        /// The value of that element.
        value: f64,
        /// A convention in which the matrix would be a valid projection.
        would_fit: Option<Convention>,
        /// Whether the matrix must be transposed to fit that convention.
        is_transposed: bool,
    },
    /// A matrix that should be a rigid transform has a last row other than (0, 0, 0, 1).
    #[error(
        "the pose's last row is {last_row}, not [0, 0, 0, 1]; transpose it, or leave out the projection"
    )]
    #[non_exhaustive]
    NotAPose {
        /// The last row of the matrix.
        last_row: DVec4,
    },
    /// The number of distortion coefficients matches none of OpenCV's models.
    #[error("there are {count} distortion coefficients; give 4, 5, 8, 12 or 14")]
    #[non_exhaustive]
    CoefficientCount {
        /// The number of coefficients that were given.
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
        /// What is missing, and how to fix it.
        reason: &'static str,
    },
    /// A portal's exit is despawned or has no transform.
    #[error("the exit is gone, or has no Transform; point the portal at an entity that has one")]
    #[non_exhaustive]
    NoExit,
}

impl ViewingError {
    /// Returns the name of the field or argument to correct, so that a UI can show the message
    /// beside it. The wording may change, so match on the variant to tell errors apart.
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
            Self::NotAViewVolume { .. } | Self::TooExtreme { .. } | Self::NotAPose { .. } => {
                "matrix"
            }
            Self::CoefficientCount { .. } => "distortion",
            Self::NotFlat { .. } | Self::NoSurface { .. } => "mesh",
            Self::NoExit => "exit",
        }
    }
}

fn matrix_hint(would_fit: Option<Convention>, is_transposed: bool) -> String {
    match would_fit {
        Some(convention) if is_transposed => {
            format!("transposed, it would fit Convention::{convention:?}")
        }
        Some(convention) => format!("it would fit Convention::{convention:?}"),
        None => String::from(
            "check whether it is perspective or orthographic, and remove any skew or view matrix. \
             Use MatrixReading for a matrix with a shear, an oblique near plane or no depth row",
        ),
    }
}

/// Checks of input values. Most return the value, so that they can be used inside an expression.
pub(crate) mod check {
    use super::{DMat4, DVec3, ViewingError};
    use core::f64::consts::PI;

    /// Recovers the decimal that the user typed into an `f32`, so that a message says 0.1 instead
    /// of 0.10000000149011612.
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

    /// Checks that two bounds are finite and different.
    pub(crate) fn apart(input: &'static str, low: f64, high: f64) -> Result<(), ViewingError> {
        if (finite(input, high)? - finite(input, low)?).is_normal() {
            Ok(())
        } else {
            let value = as_typed(low);
            Err(ViewingError::EmptyWindow { input, value })
        }
    }

    pub(crate) fn all_finite(input: &'static str, values: &[f64]) -> Result<(), ViewingError> {
        values.iter().try_for_each(|value| finite(input, *value).map(drop))
    }

    pub(crate) fn point(input: &'static str, point: DVec3) -> Result<DVec3, ViewingError> {
        all_finite(input, &point.to_array()).map(|()| point)
    }

    pub(crate) fn matrix(matrix: DMat4) -> Result<(), ViewingError> {
        all_finite("matrix", &matrix.to_cols_array())
    }

    /// Returns the unit vector along `vector`.
    pub(crate) fn direction(input: &'static str, vector: DVec3) -> Result<DVec3, ViewingError> {
        point(input, vector)?.try_normalize().ok_or(ViewingError::ZeroDirection { input })
    }

    /// Returns tan(fov/2), which is half the extent of the view at distance 1.
    pub(crate) fn half_extent_of_fov(radians: f64) -> Result<f64, ViewingError> {
        if radians > 0.0 && radians < PI {
            Ok((radians / 2.0).tan())
        } else {
            let radians = as_typed(radians);
            Err(ViewingError::FieldOfView { radians })
        }
    }
}
