//! A camera's volume, axes and vanishing points, drawn in the world.

mod draw;
pub mod palette;

use crate::camera::{ViewingPipeline, ViewingSystems};
use bevy::{gizmos::GizmoPlugin, prelude::*};

/// Draws each camera's [`ViewingGizmos`]. The inspector adds it. It does nothing in an app
/// without Bevy's gizmos.
#[derive(Clone, Copy, Debug, Default)]
pub struct ViewingGizmosPlugin;

impl Plugin for ViewingGizmosPlugin {
    fn build(&self, app: &mut App) {
        app.register_type::<ViewingGizmos>();
        self.finish(app);
    }

    /// Bevy's gizmos may have been added since.
    fn finish(&self, app: &mut App) {
        if app.is_plugin_added::<GizmoPlugin>() && !app.is_plugin_added::<Drawing>() {
            app.add_plugins(Drawing);
        }
    }

    /// An app may add it whether or not the inspector has.
    fn is_unique(&self) -> bool {
        false
    }
}

struct Drawing;

impl Plugin for Drawing {
    fn build(&self, app: &mut App) {
        app.init_gizmo_group::<ViewingGizmoGroup>().add_systems(
            PostUpdate,
            draw::draw_cameras
                .run_if(any_with_component::<ViewingGizmos>)
                .after(ViewingSystems::Projection),
        );
    }
}

/// The group to look up in `GizmoConfigStore` for these gizmos' line width, render layers and so on.
#[derive(Clone, Copy, Debug, Default, Reflect, GizmoConfigGroup)]
#[reflect(Default)]
#[type_path = "bevy_viewing"]
pub struct ViewingGizmoGroup;

/// What to draw of this camera. Most of it shows only from a second camera.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// fn show(mut commands: Commands, camera: Single<Entity, With<FrustumProjection>>) {
///     commands.entity(*camera).insert(ViewingGizmos::default().with_vanishing_points(true));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(ViewingPipeline)]
#[non_exhaustive]
pub struct ViewingGizmos {
    /// The volume as rendered, with its near and far planes. Default: `true`.
    pub volume: bool,
    /// The eye, and a `LookAtCamera`'s target and up. Default: `true`.
    pub pose: bool,
    /// The u, v and w axes. Default: `true`.
    pub axes: bool,
    /// The world axes' vanishing points and the ground's horizon, on the near plane. They show in
    /// the camera's own picture too. Default: `false`.
    pub vanishing_points: bool,
    /// A world-space point whose projector to draw. The inspector sets it. Default: `None`.
    pub traced_point: Option<Vec3>,
    /// The length of the axes, in view units. Default: 1.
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
