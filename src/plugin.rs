use crate::{
    camera::{self, add_once},
    compat, drawn, lens, render, rigs,
};
use bevy::prelude::*;

/// Turns this crate's components into Bevy's `Transform`, `Projection` and `Frustum`, and fills
/// each [`ViewingPipeline`](crate::ViewingPipeline).
///
/// It needs no renderer. Without one it sizes each camera from its viewport, its window or
/// `RenderTarget::None`, so that cameras can be tested headless:
///
/// ```
/// use bevy::{camera::RenderTarget, prelude::*};
/// use bevy_viewing::prelude::*;
///
/// let mut app = App::new();
/// app.add_plugins((MinimalPlugins, TransformPlugin, ViewingPlugin));
/// let camera = app.world_mut().spawn((
///     LookAtCamera::new(Vec3::new(0.0, 0.0, 5.0), Vec3::ZERO),
///     FrustumProjection::from_fov_y(1.0, 0.1, 100.0),
///     RenderTarget::None { size: UVec2::new(640, 480) },
/// )).id();
/// app.update();
///
/// let mut projected = [Vec3::ZERO];
/// let pipeline = app.world().get::<ViewingPipeline>(camera).unwrap();
/// pipeline.project_points(&[Vec3::ZERO], &mut projected);
/// assert!(projected[0].abs_diff_eq(Vec3::new(320.0, 240.0, 5.0), 1e-3));
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct ViewingPlugin;

impl Plugin for ViewingPlugin {
    fn build(&self, app: &mut App) {
        add_once(app, camera::plugin);
        add_once(app, drawn::plugin);
        add_once(app, render::OverridesPlugin);
        add_once(app, rigs::plugin);
        add_once(app, compat::plugin);
        add_once(app, lens::plugin);
    }

    /// An app may add it whether or not the inspector has.
    fn is_unique(&self) -> bool {
        false
    }
}
