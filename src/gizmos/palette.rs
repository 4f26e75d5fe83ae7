//! The colours of the gizmos and the inspector, for drawings that should match them.

use bevy::color::Srgba;

/// x and u, y and v, z and w.
pub const AXES: [Srgba; 3] =
    [Srgba::rgb(0.96, 0.45, 0.45), Srgba::rgb(0.5, 0.84, 0.45), Srgba::rgb(0.45, 0.66, 1.0)];

/// M_model.
pub const MODEL: Srgba = Srgba::rgb(0.74, 0.77, 0.82);

/// M_cam, and the eye, target and up that make it.
pub const CAMERA: Srgba = Srgba::rgb(0.33, 0.84, 0.86);

/// P, and the sides of the view volume.
pub const PROJECTION: Srgba = Srgba::rgb(1.0, 0.74, 0.3);

/// M_orth, and the far plane.
pub const NORMALIZATION: Srgba = Srgba::rgb(0.75, 0.62, 1.0);

/// M_view, and the near plane, which is the picture.
pub const VIEWPORT: Srgba = Srgba::rgb(1.0, 0.56, 0.78);

/// The traced point and its projector.
pub const TRACE: Srgba = Srgba::rgb(1.0, 0.95, 0.4);

/// The horizon, and products of several factors.
pub const NEUTRAL: Srgba = Srgba::rgb(0.9, 0.92, 0.95);
