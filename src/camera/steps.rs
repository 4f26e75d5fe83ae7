//! How a capability joins the core: ordered steps, and the draft camera that they refine.

use super::OrderSets;
use crate::math::{DistortionMap, Fit, Frame3, PixelGrid, ViewVolume};
use bevy::{
    app::AnimationSystems,
    camera::{CameraUpdateSystems, visibility::VisibilitySystems},
    ecs::system::ScheduleSystem,
    light::SimulationLightSystems,
    prelude::*,
};

/// The plugin's system sets in [`PostUpdate`]. An edit that is made before [`Pose`](Self::Pose),
/// for example anywhere in `Update`, takes effect in the same frame.
///
/// Most systems need neither: as with Bevy's own camera, `Camera::world_to_viewport` has this
/// frame's projection after `CameraUpdateSystems`, and `GlobalTransform` has the camera's final pose
/// after `TransformSystems::Propagate`.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ViewingSystems {
    /// Writes `Transform`. It runs after animation, and before `CameraUpdateSystems` and transform
    /// propagation.
    Pose,
    /// Writes `Projection`, `Frustum` and [`ViewingPipeline`](super::ViewingPipeline), and the depth
    /// range of `Camera::clip_from_view` where that depends on the pose. It runs after transform
    /// propagation and `CameraUpdateSystems`, and before frustum culling and shadow cascades.
    Projection,
    /// Inserts and removes [`InvalidCamera`](super::InvalidCamera), and logs warnings. It runs after
    /// `Projection`.
    Report,
}

/// The steps in their order. Systems of one step must not depend on each other.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Step {
    /// Writes the pose and projection components from a camera's other components.
    WriteInputs,
    /// The core turns `LookAtCamera` into `Transform`.
    ApplyLookAt,
    /// Turns a camera toward other entities.
    FollowEntities,
    /// Moves a camera until other entities fill its image.
    FrameEntities,
    /// Runs first in `CameraUpdateSystems`, before Bevy measures each camera's render target.
    BeforeTargetsAreMeasured,
    /// Runs last in transform propagation, and rewrites a camera's own `GlobalTransform`.
    CorrectGlobalTransform,
    /// Writes the viewport, and the projection components from edits of a stand-in.
    PrepareInputs,
    /// The core fits the view volume to the viewport, and starts the [`Draft`] with it.
    FitVolume,
    /// Changes the draft's field of view and eye offset.
    ReshapeVolume,
    /// Widens the draft's field of view to all that a lens samples.
    WidenVolume,
    /// Moves the draft's near and far planes in on what is drawn.
    TightenDepth,
    /// Gives the draft an oblique near plane.
    ClipNearPlane,
    /// Drafts helper cameras from the finished drafts.
    DeriveHelpers,
    /// The core turns the draft into `Projection` and `ViewingPipeline`.
    WriteProjection,
    /// Makes other components agree with the result.
    SyncComponents,
    /// Logs and queues commands. In any other step, commands would add a sync point to every frame.
    Report,
}

/// The other run of a step that runs twice in a frame.
///
/// The steps from `ApplyLookAt` to `FrameEntities` run again at the end of transform propagation,
/// for what physics or a floating origin has moved since. Those from `PrepareInputs` to
/// `WidenVolume` also run ahead, at the end of `CameraUpdateSystems`, so that UI is laid out with
/// this frame's projection.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Repeated(pub(crate) Step);

#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum LastIn {
    CameraUpdate,
    Propagation,
}

/// A camera on its way through the steps. Marking it as changed has the camera derived again.
#[derive(Component, Default)]
#[component(clone_behavior = Ignore)]
pub(crate) struct Draft {
    /// The last valid `GlobalTransform`.
    pub(crate) frame: Frame3,
    /// How far behind that the rendered eye is, in view units.
    pub(crate) eye_offset: f64,
    /// The view volume, before it is cut to a sub-view. `None` if the projection is not ours.
    pub(crate) volume: Option<ViewVolume>,
    /// How the image of that volume is distorted.
    pub(crate) distortion_map: Option<DistortionMap>,
    /// The volume before any step refined it.
    pub(crate) fitted: Option<ViewVolume>,
    /// Whether the `ViewingPipeline` has ever been filled in.
    pub(crate) is_published: bool,
    /// The last valid viewport.
    pub(crate) grid: PixelGrid,
    /// The same, or the whole image of which the viewport shows a sub-view.
    pub(crate) whole_grid: PixelGrid,
    pub(super) last_good_input: Option<(ViewVolume, Fit)>,
    /// Where `LookAtCamera` last put, or found, the camera in its parent's space.
    pub(super) last_translation: Option<Vec3>,
    /// The last `Camera::clip_from_view` that was derived in `CameraUpdateSystems`.
    pub(super) early_matrix: Mat4,
    /// The last one that was derived by all steps.
    pub(super) final_matrix: Mat4,
}

impl Draft {
    #[cfg(feature = "effects")]
    pub(crate) fn is_parallel(&self) -> bool {
        self.volume.is_some_and(|volume| volume.kind() == crate::math::ProjectionKind::Parallel)
    }

    #[cfg(feature = "effects")]
    pub(crate) fn is_orthographic_with_oblique_near(&self) -> bool {
        self.is_parallel()
            && self.volume.is_some_and(|volume| volume.slanted_near_plane().is_some())
    }

    /// The pose that is rendered from.
    pub(crate) fn rendered_frame(&self) -> Frame3 {
        self.frame.moved_back(self.eye_offset)
    }
}

/// Required by each component that refines the draft. Such a camera is drafted anew in every frame,
/// so a step need not watch for changes, nor undo anything when its component is removed.
#[derive(Component, Clone, Default)]
pub(crate) struct Refined;

pub(crate) trait AddStep {
    /// Give the systems a run condition: it costs less than waking a thread that finds no work.
    fn add_step<M>(
        &mut self,
        step: impl SystemSet + Copy,
        systems: impl IntoScheduleConfigs<ScheduleSystem, M>,
    ) -> &mut Self;

    /// Adds a system to both runs of a step. See [`Repeated`].
    fn add_repeated_step<M, N>(
        &mut self,
        step: Step,
        system: impl IntoScheduleConfigs<ScheduleSystem, M> + Copy,
        condition: impl SystemCondition<N> + Copy,
    ) -> &mut Self {
        self.add_step(step, system.run_if(condition))
            .add_step(Repeated(step), system.run_if(condition))
    }
}

impl AddStep for App {
    fn add_step<M>(
        &mut self,
        step: impl SystemSet + Copy,
        systems: impl IntoScheduleConfigs<ScheduleSystem, M>,
    ) -> &mut Self {
        self.add_systems(PostUpdate, systems.in_set(step).ambiguous_with(step))
    }
}

pub(super) fn plugin(app: &mut App) {
    use Step::*;
    // These orders join only sets that Bevy has already ordered against each other.
    app.configure_sets(
        PostUpdate,
        (
            ViewingSystems::Pose.before(CameraUpdateSystems).before(TransformSystems::Propagate),
            ViewingSystems::Projection
                .after(TransformSystems::Propagate)
                .after(CameraUpdateSystems)
                .before(VisibilitySystems::UpdateFrusta)
                .before(SimulationLightSystems::UpdateDirectionalLightCascades),
            ViewingSystems::Report.after(ViewingSystems::Projection),
            (BeforeTargetsAreMeasured, LastIn::CameraUpdate).chain().in_set(CameraUpdateSystems),
            LastIn::Propagation.in_set(TransformSystems::Propagate),
        ),
    );
    app.configure_sets(
        PostUpdate,
        (
            (WriteInputs, ApplyLookAt, FollowEntities, FrameEntities)
                .chain()
                .in_set(ViewingSystems::Pose),
            (
                Repeated(PrepareInputs),
                Repeated(FitVolume),
                Repeated(ReshapeVolume),
                Repeated(WidenVolume),
                Repeated(WriteProjection),
            )
                .chain()
                .in_set(LastIn::CameraUpdate),
            (
                Repeated(ApplyLookAt),
                Repeated(FollowEntities),
                Repeated(FrameEntities),
                CorrectGlobalTransform,
            )
                .chain()
                .in_set(LastIn::Propagation),
            (
                PrepareInputs,
                FitVolume,
                ReshapeVolume,
                WidenVolume,
                TightenDepth,
                ClipNearPlane,
                DeriveHelpers,
                WriteProjection,
                SyncComponents,
            )
                .chain()
                .in_set(ViewingSystems::Projection),
            Report.in_set(ViewingSystems::Report),
        ),
    );
    app.prefer_order(TransformSystems::Propagate, LastIn::Propagation)
        .prefer_order(BeforeTargetsAreMeasured, CameraUpdateSystems)
        .prefer_order(CameraUpdateSystems, LastIn::CameraUpdate)
        .prefer_order(AnimationSystems, ViewingSystems::Pose)
        .prefer_order(VisibilitySystems::CalculateBounds, TightenDepth)
        .prefer_order(VisibilitySystems::VisibilityPropagate, TightenDepth)
        // Bevy's UI requires this. Without it the order would change from frame to frame.
        .prefer_order(LastIn::CameraUpdate, TransformSystems::Propagate);
}
