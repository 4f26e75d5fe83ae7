//! Lens distortion as the last step of the pipeline, and the intrinsics of the final image.

use crate::math::{Distortion, Intrinsics, MAX_SLOPE, Pipeline, ProjectionKind};
use bevy::math::{DVec2, DVec3};

impl Pipeline {
    /// Returns the lens distortion that is applied after the viewport matrix, if there is one.
    ///
    /// With a lens, the pipeline's matrices describe the wider pinhole image that is rendered
    /// first and then distorted.
    #[doc(alias = "distortion")]
    pub fn lens(&self) -> Option<Distortion> {
        Some(self.distortion_map?.lens)
    }

    /// Returns the intrinsics of the rendered image, in physical pixels, or `None` if the
    /// projection is not perspective. A mirrored axis has a negative focal length.
    #[doc(alias("cameraMatrix", "K"))]
    pub fn intrinsics(&self) -> Option<Intrinsics> {
        let volume = self.volume().filter(|volume| volume.kind() == ProjectionKind::Perspective)?;
        let distorted = self.distortion_map.map(|map| map.image_bounds.scaled(volume.near()));
        let (window, size) = (distorted.unwrap_or(volume.window()), self.grid.size());
        let pixels_per_unit = size.as_dvec2() / window.size();
        let focal = (pixels_per_unit * volume.near()).as_vec2();
        let (cx, cy) = (-window.left * pixels_per_unit.x, window.top * pixels_per_unit.y);
        Some(Intrinsics::colmap(focal.x, focal.y, cx as f32, cy as f32, size))
    }

    /// Projects a view-space point to a pixel of the distorted image. The pixel may be outside it.
    pub(crate) fn distorted_from_view(&self, point: DVec3) -> Option<DVec2> {
        Some(self.distortion_map?.uv_of(point)? * self.grid.size().as_dvec2() - 0.5)
    }

    /// Maps a pixel of the pinhole image to the distorted image, or to `None` if it is not shown.
    pub(crate) fn distort_pixel(&self, pixel: DVec2) -> Option<DVec2> {
        let Some(volume) = self.distortion_map.and(self.volume()) else { return Some(pixel) };
        let size = self.grid.size().as_dvec2();
        let slope = volume.window_at(1.0).point_from_uv((pixel + 0.5) / size);
        let distorted = self.distorted_from_view(slope.extend(-1.0))?;
        let from_corner = distorted + 0.5;
        let is_inside = from_corner.cmpge(DVec2::ZERO).all() && from_corner.cmple(size).all();
        // Where the polynomial folds back, a ray lands on a pixel that shows a different ray.
        (is_inside && self.undistort_pixel(distorted)?.distance(pixel) < 1e-3).then_some(distorted)
    }

    /// Maps a pixel of the distorted image to the pinhole image, or to `None` if it stays black.
    pub(crate) fn undistort_pixel(&self, pixel: DVec2) -> Option<DVec2> {
        let Some((map, volume)) = self.distortion_map.zip(self.volume()) else {
            return Some(pixel);
        };
        let size = self.grid.size().as_dvec2();
        let slope =
            map.slope_at((pixel + 0.5) / size).filter(|slope| slope.length() <= MAX_SLOPE)?;
        Some(volume.window_at(1.0).uv_from_point(slope) * size - 0.5)
    }
}
