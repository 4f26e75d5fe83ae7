//! The settings of the gizmos: what to draw for each camera, and the group that styles the lines.

use crate::camera::ViewingPipeline;
use bevy::prelude::*;

/// The configuration group of these gizmos. Look it up in `GizmoConfigStore` to set their line
/// width, render layers and so on.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::gizmos::ViewingGizmoGroup;
/// fn thicken_lines(mut store: ResMut<GizmoConfigStore>) {
///     let (config, _) = store.config_mut::<ViewingGizmoGroup>();
///     config.line.width = 4.0;
/// }
/// ```
#[derive(Clone, Copy, Debug, Default, Reflect, GizmoConfigGroup)]
#[reflect(Default)]
#[type_path = "bevy_viewing"]
pub struct ViewingGizmoGroup;

/// Add this to a camera to draw its view volume, pose and axes. It needs
/// [`ViewingGizmosPlugin`](super::ViewingGizmosPlugin).
///
/// Most of the lines lie outside the camera's own view, so they are only visible from a second
/// camera.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// fn spawn(mut commands: Commands) {
///     commands.spawn((
///         Camera3d::default(),
///         FrustumProjection::from_fov_y(45_f32.to_radians(), 1.0, 10.0),
///         ViewingGizmos::default().with_vanishing_points(true),
///     ));
/// }
/// ```
#[doc(alias("CameraHelper", "DrawFrustum", "frustum gizmo"))]
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(ViewingPipeline)]
#[non_exhaustive]
pub struct ViewingGizmos {
    /// Whether to draw the view volume as it is rendered, with its near and far planes. Default:
    /// `true`.
    pub volume: bool,
    /// Whether to draw the eye, and the target and up of a `LookAtCamera`. Default: `true`.
    pub pose: bool,
    /// Whether to draw the camera's axes u (right), v (up) and w (backward). Default: `true`.
    pub axes: bool,
    /// Whether to draw the vanishing points of the world axes and the horizon of the ground. They
    /// are on the near plane, so they also appear in the camera's own image. Default: `false`.
    pub vanishing_points: bool,
    /// A world-space point whose projection line is drawn. The inspector sets it. Default: `None`.
    pub traced_point: Option<Vec3>,
    /// The length of the axes, in view-space units. Default: 1.
    pub size: f32,
}

impl ViewingGizmos {
    /// Sets [`volume`](Self::volume).
    #[must_use]
    pub const fn with_volume(self, volume: bool) -> Self {
        Self { volume, ..self }
    }

    /// Sets [`pose`](Self::pose).
    #[must_use]
    pub const fn with_pose(self, pose: bool) -> Self {
        Self { pose, ..self }
    }

    /// Sets [`axes`](Self::axes).
    #[must_use]
    pub const fn with_axes(self, axes: bool) -> Self {
        Self { axes, ..self }
    }

    /// Sets [`vanishing_points`](Self::vanishing_points).
    #[must_use]
    pub const fn with_vanishing_points(self, vanishing_points: bool) -> Self {
        Self { vanishing_points, ..self }
    }

    /// Sets [`size`](Self::size).
    #[must_use]
    pub const fn with_size(self, size: f32) -> Self {
        Self { size, ..self }
    }
}

impl Default for ViewingGizmos {
    fn default() -> Self {
        Self {
            volume: true,
            pose: true,
            axes: true,
            vanishing_points: false,
            traced_point: None,
            size: 1.0,
        }
    }
}
