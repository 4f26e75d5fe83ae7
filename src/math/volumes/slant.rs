use crate::math::{ProjectionKind, ViewVolume, ViewingError, check};
use bevy::math::{DMat4, DVec4};

impl ViewVolume {
    /// The same volume, clipped by `plane` in place of its near plane.
    ///
    /// `plane` is (a, b, c, d) in view space, and keeps the points with ax + by + cz + d ≥ 0. The
    /// far plane tilts with it: it touches the old one at a corner and lies beyond it elsewhere.
    ///
    /// # Errors
    /// The plane is not finite, has no normal, or keeps the side that it is seen from.
    pub fn with_slanted_near_plane(mut self, plane: DVec4) -> Result<Self, ViewingError> {
        check::direction("normal", plane.truncate())?;
        check::finite("point", plane.w)?;
        let plane = plane / plane.truncate().length();
        let amount = match self.kind() {
            ProjectionKind::Perspective => plane.w,
            ProjectionKind::Parallel => plane.z,
        };
        if amount >= 0.0 {
            return Err(ViewingError::PlaneFacesEye { amount });
        }
        self.slanted_near_plane = Some(plane);
        self.checked_for_gpu()
    }

    /// The plane given to [`ViewVolume::with_slanted_near_plane`], with a unit normal.
    pub fn slanted_near_plane(&self) -> Option<DVec4> {
        self.slanted_near_plane
    }

    /// S, the step after M_orth that moves the slanted near plane to depth +1. It changes depth
    /// alone, and is the identity if there is no such plane.
    pub fn slanted_from_canonical(&self) -> DMat4 {
        let Some(plane) = self.slanted_near_plane else {
            return DMat4::IDENTITY;
        };
        let in_cube = self.view_from_canonical().transpose() * plane * self.kind().sign_of_w();
        let at_deepest_corner = in_cube.x.abs() + in_cube.y.abs() - in_cube.z + in_cube.w;
        // The plane may hide the whole volume; any positive scale then clips everything.
        let least = match self.kind() {
            ProjectionKind::Perspective => 1e-3,
            ProjectionKind::Parallel => 1e-3 * (self.far() - self.near()),
        };
        let depth_row = DVec4::W - 2.0 * in_cube / at_deepest_corner.max(least);
        DMat4::from_cols(DVec4::X, DVec4::Y, depth_row, DVec4::W).transpose()
    }
}
