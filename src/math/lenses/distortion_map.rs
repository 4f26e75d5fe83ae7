//! A lens as the last step of the pipeline. A wider pinhole picture is rendered, and then bent.
//!
//! A *slope* is a ray's x and y over its distance along the gaze, in view space.

use super::distortion::VISION_SIGNS;
use crate::math::{Distortion, Pipeline, ViewVolume, ViewWindow, try_bounds_of};
use bevy::math::{DMat2, DVec2, DVec3, UVec2, dvec2};

/// tan 75°, and a little more. One flat picture cannot hold much more: its size grows without bound.
pub(crate) const MAX_SLOPE: f64 = 3.74;

/// Enough to find the outline and the finest detail of any smooth lens.
const CELLS_FOR_COVER: u32 = 48;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DistortionMap {
    pub(crate) lens: Distortion,
    /// The bent slopes that the finished picture shows.
    pub(crate) picture: ViewWindow,
}

/// The pinhole picture that a [`DistortionMap`] is made from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PinholeImage {
    pub(crate) slopes: ViewWindow,
    /// How many of the finished picture's pixels it takes to hold its finest detail.
    pub(crate) size: DVec2,
    /// Whether some of the finished picture stays black.
    pub(crate) has_gaps: bool,
}

impl ViewWindow {
    fn corner(&self) -> DVec2 {
        dvec2(self.left, self.bottom)
    }
}

impl DistortionMap {
    /// `at` is a fraction of the finished picture from its bottom left.
    fn slope_at(&self, at: DVec2) -> Option<DVec2> {
        let bent = self.picture.corner() + at * self.picture.size();
        let ray = self.lens.unproject(bent * VISION_SIGNS.truncate())? * VISION_SIGNS;
        (ray.z < 0.0).then(|| ray.truncate() / -ray.z)
    }

    /// The slopes at the corners of `cells` over the finished picture, by rows from the bottom.
    pub(crate) fn slopes(&self, cells: UVec2) -> Vec<Option<DVec2>> {
        let corners = (0..=cells.y).flat_map(|y| (0..=cells.x).map(move |x| UVec2::new(x, y)));
        corners.map(|corner| self.slope_at(corner.as_dvec2() / cells.as_dvec2())).collect()
    }

    /// For a finished picture of `pixels`. `None` if the lens shows nothing in it.
    pub(crate) fn pinhole_image(&self, pixels: UVec2) -> Option<PinholeImage> {
        let (slopes, row) =
            (self.slopes(UVec2::splat(CELLS_FOR_COVER)), CELLS_FOR_COVER as usize + 1);
        let is_shown = |slope: &Option<DVec2>| slope.is_some_and(|it| it.length() <= MAX_SLOPE);
        let has_gaps = !slopes.iter().all(is_shown);
        let held = slopes.iter().flatten().map(|slope| slope.clamp_length_max(MAX_SLOPE));
        let [low, high] = try_bounds_of(held)?;
        // At a fold the slope changes fast between the corners.
        let size = (high - low) * if has_gaps { 1.06 } else { 1.005 };
        let cell = pixels.as_dvec2() / f64::from(CELLS_FOR_COVER);
        let densities = (0..slopes.len() - row).filter(|at| at % row + 1 < row).filter_map(|at| {
            let [here, right, above] = [slopes[at]?, slopes[at + 1]?, slopes[at + row]?];
            let slope_from_pixel =
                DMat2::from_cols((right - here) / cell.x, (above - here) / cell.y);
            let pixel_from_slope = slope_from_pixel.inverse();
            Some(dvec2(pixel_from_slope.x_axis.length(), pixel_from_slope.y_axis.length()))
        });
        let density = densities.reduce(DVec2::max).filter(|it| it.is_finite())?;
        Some(PinholeImage {
            slopes: ViewWindow::around(low.midpoint(high), size),
            size: density * size,
            has_gaps,
        })
    }
}

impl Pipeline {
    /// The lens that bends the picture after M_view. The matrices are then those of the wider pinhole
    /// picture that it is made from.
    pub fn lens(&self) -> Option<Distortion> {
        Some(self.distortion_map?.lens)
    }

    fn lens_and_volume(&self) -> Option<(DistortionMap, ViewVolume)> {
        self.distortion_map.zip(self.volume())
    }

    /// The pixel of the finished picture at which a view-space point lands, be it inside or not.
    pub(crate) fn distorted_from_view(&self, point: DVec3) -> Option<DVec2> {
        let DistortionMap { lens, picture } = self.distortion_map?;
        let bent = lens.project(point * VISION_SIGNS)? * VISION_SIGNS.truncate();
        Some((bent - picture.corner()) / picture.size() * self.grid.size().as_dvec2() - 0.5)
    }

    /// Where the finished picture shows a pixel of the pinhole picture, if it does.
    pub(crate) fn distort_pixel(&self, pixel: DVec2) -> Option<DVec2> {
        let Some((_, volume)) = self.lens_and_volume() else { return Some(pixel) };
        let (window, size) = (volume.window_at(1.0), self.grid.size().as_dvec2());
        let slope = window.corner() + (pixel + 0.5) / size * window.size();
        let bent = self.distorted_from_view(slope.extend(-1.0))?;
        let is_inside = (bent + 0.5).cmpge(DVec2::ZERO).all() && (bent + 0.5).cmple(size).all();
        // Past a fold, a ray lands where another is shown.
        (is_inside && self.undistort_pixel(bent)?.distance(pixel) < 1e-3).then_some(bent)
    }

    /// The pixel of the pinhole picture that the finished one shows. `None` where that is black.
    pub(crate) fn undistort_pixel(&self, pixel: DVec2) -> Option<DVec2> {
        let Some((distortion_map, volume)) = self.lens_and_volume() else { return Some(pixel) };
        let (window, size) = (volume.window_at(1.0), self.grid.size().as_dvec2());
        let slope =
            distortion_map.slope_at((pixel + 0.5) / size).filter(|it| it.length() <= MAX_SLOPE)?;
        Some((slope - window.corner()) / window.size() * size - 0.5)
    }
}
