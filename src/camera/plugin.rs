use super::{
    components::*,
    engine::{self, BuiltinStandIn},
    state::Faults,
    systems,
};
use bevy::{
    app::AnimationSystems,
    camera::{CameraUpdateSystems, visibility::VisibilitySystems},
    light::SimulationLightSystems,
    prelude::*,
    transform::systems::{propagate_parent_transforms, sync_simple_transforms},
};

/// Turns this crate's components into Bevy's `Transform`, `Projection` and `Frustum`, and fills
/// each [`ViewingPipeline`].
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

/// The plugin's steps in [`PostUpdate`]. An edit made before [`Pose`](Self::Pose), as anywhere in
/// `Update`, shows in that same frame.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ViewingSystems {
    /// Writes `Transform`. Runs after animation and before transform propagation.
    Pose,
    /// Writes `Projection`, `Camera::clip_from_view`, `Frustum` and [`ViewingPipeline`]. Runs after
    /// transform propagation and `CameraUpdateSystems`, and before culling and shadow cascades.
    /// Order systems that project points after it.
    Projection,
    /// Inserts and removes [`InvalidCamera`], and logs warnings. Runs after `Projection`.
    Report,
}

impl Plugin for ViewingPlugin {
    fn build(&self, app: &mut App) {
        if !app.is_plugin_added::<Systems>() {
            app.add_plugins(Systems);
        }
    }

    /// An app may add it whether or not the inspector has.
    fn is_unique(&self) -> bool {
        false
    }
}

struct Systems;

impl Plugin for Systems {
    fn build(&self, app: &mut App) {
        register_components(app);
        // Bevy's UI puts `CameraUpdateSystems` before propagation, so nothing that needs this
        // frame's `GlobalTransform` can run ahead of it. The projection is derived after both.
        app.configure_sets(
            PostUpdate,
            (
                ViewingSystems::Pose
                    .after(AnimationSystems)
                    .before(CameraUpdateSystems)
                    .before(TransformSystems::Propagate),
                ViewingSystems::Projection
                    .after(TransformSystems::Propagate)
                    .after(CameraUpdateSystems)
                    .before(VisibilitySystems::UpdateFrusta)
                    .before(SimulationLightSystems::UpdateDirectionalLightCascades),
                ViewingSystems::Report.after(ViewingSystems::Projection),
            ),
        )
        // A condition costs less than waking a thread for a system that finds nothing to do.
        .add_systems(
            PostUpdate,
            (
                (
                    systems::look_through_screens.run_if(any_with_component::<ScreenWindow>),
                    systems::apply_poses.run_if(any_match_filter::<systems::PoseChanged>),
                    // These read other entities' transforms, which the step above may have moved.
                    (
                        systems::follow_entities,
                        systems::frame_entities,
                        systems::measure_unscaled_units,
                        systems::apply_poses,
                    )
                        .chain()
                        .run_if(
                            any_match_filter::<
                                Or<(With<LookAtEntity>, With<FrameEntity>, systems::UnscaledBlend)>,
                            >,
                        ),
                )
                    .chain()
                    .in_set(ViewingSystems::Pose),
                (
                    systems::hold_last_good_transform.run_if(systems::has_bad_transform),
                    systems::remove_scale.run_if(any_with_component::<UnscaledView>),
                )
                    .chain()
                    .in_set(TransformSystems::Propagate)
                    .after(propagate_parent_transforms)
                    .after(sync_simple_transforms),
                systems::derive_projections
                    .run_if(systems::has_projection_work)
                    .in_set(ViewingSystems::Projection),
                systems::finish_framing
                    .run_if(any_with_component::<FrameEntity>)
                    .in_set(ViewingSystems::Report),
                systems::report_errors
                    .run_if(any_match_filter::<Changed<Faults>>)
                    .in_set(ViewingSystems::Report),
            ),
        )
        .add_plugins(engine::remedies);
    }
}

fn register_components(app: &mut App) {
    app.register_type::<LookAtCamera>()
        .register_type::<FrustumProjection>()
        .register_type::<OrthoVolume>()
        .register_type::<ViewingPipeline>()
        .register_type::<LookAtEntity>()
        .register_type::<FrameEntity>()
        .register_type::<ScreenWindow>()
        .register_type::<SlantedNearPlane>()
        .register_type::<ParallelBlend>()
        .register_type::<UnscaledView>()
        .register_type::<BuiltinStandIn>();
}
