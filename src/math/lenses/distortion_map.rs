//! Rendering with lens distortion: a wider pinhole image is rendered first, and then resampled.
//!
//! A ray's *slope* is its view-space x and y divided by its distance along the view direction.
//! These are normalized image coordinates, with y up.

use crate::math::{Convention, Distortion, ViewWindow, try_bounds_of};
use bevy::math::{DMat2, DVec2, DVec3, UVec2, dvec2};

/// Slightly more than tan 75°. One pinhole image cannot cover much more, because its size grows
/// without bound toward 90°.
pub(crate) const MAX_SLOPE: f64 = 3.74;

/// A grid of this many cells per side finds the outline and the finest detail of any smooth lens.
const GRID_CELLS: u32 = 48;

/// The signs that convert between view space and OpenCV's axes.
const OPENCV_SIGNS: DVec3 = Convention::OpenCv.view_signs();

/// The mapping between the final, distorted image and the rays that it shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DistortionMap {
    pub(crate) lens: Distortion,
    /// The bounds of the final image, as distorted slopes.
    pub(crate) image_bounds: ViewWindow,
}

/// The pinhole image that a [`DistortionMap`] samples.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PinholeImage {
    pub(crate) slopes: ViewWindow,
    /// The size in pixels that it needs to supply the final image's finest detail.
    pub(crate) size: DVec2,
    /// Whether part of the final image stays black.
    pub(crate) has_gaps: bool,
}

impl DistortionMap {
    /// Returns the slope of the ray that the final image shows at `uv`, which is (0, 0) at the
    /// bottom left and (1, 1) at the top right.
    pub(in crate::math) fn slope_at(&self, uv: DVec2) -> Option<DVec2> {
        let distorted = self.image_bounds.point_from_uv(uv);
        let ray = self.lens.unproject(distorted * OPENCV_SIGNS.truncate())? * OPENCV_SIGNS;
        (ray.z < 0.0).then(|| ray.truncate() / -ray.z)
    }

    /// Projects a view-space point to its `uv` in the final image.
    pub(in crate::math) fn uv_of(&self, point: DVec3) -> Option<DVec2> {
        let distorted = self.lens.project(point * OPENCV_SIGNS)? * OPENCV_SIGNS.truncate();
        Some(self.image_bounds.uv_from_point(distorted))
    }

    /// Divides the final image into a grid of `cells`, and returns the slopes at their corners, row
    /// by row from the bottom.
    pub(crate) fn slopes(&self, cells: UVec2) -> Vec<Option<DVec2>> {
        let corners = (0..=cells.y).flat_map(|y| (0..=cells.x).map(move |x| UVec2::new(x, y)));
        corners.map(|corner| self.slope_at(corner.as_dvec2() / cells.as_dvec2())).collect()
    }

    /// Returns the pinhole image that a final image of `pixels` needs, or `None` if the lens shows
    /// nothing.
    pub(crate) fn pinhole_image(&self, pixels: UVec2) -> Option<PinholeImage> {
        let (slopes, row) = (self.slopes(UVec2::splat(GRID_CELLS)), GRID_CELLS as usize + 1);
        let is_shown =
            |slope: &Option<DVec2>| slope.is_some_and(|slope| slope.length() <= MAX_SLOPE);
        let has_gaps = !slopes.iter().all(is_shown);
        let clamped = slopes.iter().flatten().map(|slope| slope.clamp_length_max(MAX_SLOPE));
        let [low, high] = try_bounds_of(clamped)?;
        // Near a fold the slope changes quickly between grid points, so the margin is wider.
        let size = (high - low) * if has_gaps { 1.06 } else { 1.005 };
        let cell = pixels.as_dvec2() / f64::from(GRID_CELLS);
        let densities =
            (0..slopes.len() - row).filter(|index| index % row + 1 < row).filter_map(|index| {
                let [here, right, above] =
                    [slopes[index]?, slopes[index + 1]?, slopes[index + row]?];
                let slope_from_pixel =
                    DMat2::from_cols((right - here) / cell.x, (above - here) / cell.y);
                let pixel_from_slope = slope_from_pixel.inverse();
                Some(dvec2(pixel_from_slope.x_axis.length(), pixel_from_slope.y_axis.length()))
            });
        let density = densities.reduce(DVec2::max).filter(|density| density.is_finite())?;
        Some(PinholeImage {
            slopes: ViewWindow::around(low.midpoint(high), size),
            size: density * size,
            has_gaps,
        })
    }
}
