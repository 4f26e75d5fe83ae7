//! The colours of the gizmos and the inspector, for drawings that should match them.

use bevy::color::Srgba;

/// The colours of the world axes x, y and z, and of the camera axes u, v and w.
pub const AXES: [Srgba; 3] =
    [Srgba::rgb(0.96, 0.45, 0.45), Srgba::rgb(0.5, 0.84, 0.45), Srgba::rgb(0.45, 0.66, 1.0)];

/// The colour of the model matrix M_model.
pub const MODEL: Srgba = Srgba::rgb(0.74, 0.77, 0.82);

/// The colour of the view matrix M_cam, and of the eye, target and up that define it.
pub const CAMERA: Srgba = Srgba::rgb(0.33, 0.84, 0.86);

/// The colour of the perspective matrix P, and of the sides of the view volume.
pub const PROJECTION: Srgba = Srgba::rgb(1.0, 0.74, 0.3);

/// The colour of the orthographic projection matrix M_orth, and of the far plane.
pub const NORMALIZATION: Srgba = Srgba::rgb(0.75, 0.62, 1.0);

/// The colour of the viewport matrix M_view, and of the near plane.
pub const VIEWPORT: Srgba = Srgba::rgb(1.0, 0.56, 0.78);

/// The colour of the traced point and its projection line.
pub const TRACE: Srgba = Srgba::rgb(1.0, 0.95, 0.4);

/// The colour of the horizon, and of products of several matrices.
pub const NEUTRAL: Srgba = Srgba::rgb(0.9, 0.92, 0.95);
