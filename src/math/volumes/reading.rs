//! Another tool's projection matrix, in each way that it can be meant.

use super::{factoring::Normalized, oblique::along_projectors};
use crate::math::{Convention, ViewVolume, ViewingError, bounds_of};
use bevy::math::{DMat4, DQuat, DVec2};

/// What a projection matrix means in one convention: a volume, and for a shear a turn of the camera.
///
/// It takes all that [`ViewVolume::from_matrix`] does, and the textbook's oblique shear.
/// [`at`](Self::at) puts it on a camera.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MatrixReading {
    /// The convention.
    pub convention: Convention,
    /// Whether rows and columns had to be swapped.
    pub is_transposed: bool,
    /// The volume. For a shear, near and far are widened to hold all that the matrix shows.
    pub volume: ViewVolume,
    /// From facing the picture plane to looking along the projectors, in view space. The identity
    /// unless the matrix shears.
    pub turn: DQuat,
}

impl MatrixReading {
    /// Reads `clip_from_view`, or a multiple of it.
    ///
    /// # Errors
    /// No camera has this matrix in this convention. The error names one in which it would fit.
    pub fn new(clip_from_view: DMat4, convention: Convention) -> Result<Self, ViewingError> {
        Self::of(clip_from_view, convention, None)
            .map_err(|it| it.with_hint(clip_from_view, convention))
    }

    /// Ignores the third row, as for a matrix that has no depth. `near` and `far` are distances.
    ///
    /// # Errors
    /// As [`new`](Self::new), or `near` and `far` make no volume.
    pub fn without_depth(
        clip_from_view: DMat4,
        convention: Convention,
        near: f64,
        far: f64,
    ) -> Result<Self, ViewingError> {
        Self::of(clip_from_view, convention, Some([near, far]))
    }

    /// Every convention that fits, by rows or by columns. The likelier come first: those with an
    /// upright picture, and with near before the eye.
    pub fn all(clip_from_view: DMat4) -> Vec<Self> {
        Self::all_with(clip_from_view, None)
    }

    pub(crate) fn all_with(matrix: DMat4, depths: Option<[f64; 2]>) -> Vec<Self> {
        let ways = [(false, matrix), (true, matrix.transpose())];
        let tried =
            ways.into_iter().flat_map(|way| Convention::ALL.iter().map(move |it| (way, *it)));
        let fitting = tried.filter_map(|((is_transposed, matrix), convention)| {
            Normalized::new(matrix, convention).ok().filter(|it| it.has_usual_sign)?;
            Some(Self { is_transposed, ..Self::of(matrix, convention, depths).ok()? })
        });
        let mut all: Vec<_> = fitting.collect();
        // A matrix that is its own transpose has one reading in each convention.
        all.retain(|it| !it.is_transposed || matrix != matrix.transpose());
        // Transposed, a centred frustum is a multiple of another one. Tools write w as ±z or 1.
        let has_unit_w = |it: &Self| {
            let last = if it.is_transposed { matrix.w_axis } else { matrix.row(3) };
            (last.abs().max_element() - 1.0).abs() < 1e-3
        };
        if all.iter().any(has_unit_w) {
            all.retain(has_unit_w);
        }
        all.sort_by_key(Self::oddness);
        all
    }

    fn oddness(&self) -> impl Ord + use<> {
        let is_upright = self.volume.window().size().min_element() > 0.0;
        (
            self.volume.slanted_near_plane().is_some(),
            !is_upright,
            self.volume.near() < -0.1 * self.volume.far(),
        )
    }

    fn of(
        matrix: DMat4,
        convention: Convention,
        depths: Option<[f64; 2]>,
    ) -> Result<Self, ViewingError> {
        let mut normal = Normalized::new(matrix, convention)?;
        let shear = normal.take_shear();
        let volume = normal.volume(depths)?;
        let plain = Self { convention, is_transposed: false, volume, turn: DQuat::IDENTITY };
        if shear == DVec2::ZERO {
            return Ok(plain);
        }
        if volume.slanted_near_plane().is_some() || volume.picture_normal().z < 1.0 {
            return Err(normal.wrong_cell(0, 2));
        }
        let (turn, picture_normal) = along_projectors(shear.to_angle(), shear.length());
        let corners = [volume.near(), volume.far()].map(|distance| volume.corners_at(distance));
        let sheared = corners.as_flattened().iter().map(|it| it + shear.extend(0.0) * it.z);
        let distances = sheared.map(|corner| -(turn.inverse() * corner).z);
        let [near, far] = bounds_of(distances);
        Ok(Self {
            turn,
            volume: ViewVolume::oblique(volume.window(), near, far, picture_normal)?,
            ..plain
        })
    }
}

impl ViewingError {
    /// Adds the reading of `matrix` that is nearest to what was asked for.
    pub(crate) fn with_hint(mut self, matrix: DMat4, asked: Convention) -> Self {
        if let Self::NotAViewVolume { would_fit, is_transposed, .. } = &mut self {
            let distance = |it: &MatrixReading| {
                let is_other_depth = it.convention.depth_range() != asked.depth_range();
                (it.oddness(), it.convention != asked, is_other_depth, it.is_transposed)
            };
            let nearest = MatrixReading::all(matrix).into_iter().min_by_key(distance);
            let nearest = nearest.filter(|it| it.convention != asked || it.is_transposed);
            *would_fit = nearest.map(|it| it.convention);
            *is_transposed = nearest.is_some_and(|it| it.is_transposed);
        }
        self
    }
}
