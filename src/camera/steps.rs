//! The one seam between the core and a capability: ordered steps, and the draft that they refine.

use crate::math::{DistortionMap, Fit, Frame3, PixelGrid, ViewVolume};
use bevy::{
    app::AnimationSystems,
    camera::{CameraUpdateSystems, visibility::VisibilitySystems},
    ecs::system::ScheduleSystem,
    light::SimulationLightSystems,
    prelude::*,
    transform::systems::{propagate_parent_transforms, sync_simple_transforms},
};

/// The plugin's steps in [`PostUpdate`]. An edit made before [`Pose`](Self::Pose), as anywhere in
/// `Update`, shows in that same frame.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ViewingSystems {
    /// Writes `Transform`. Runs after animation and before transform propagation.
    Pose,
    /// Writes `Projection`, `Camera::clip_from_view`, `Frustum` and [`ViewingPipeline`](super::ViewingPipeline). Runs after
    /// transform propagation and `CameraUpdateSystems`, and before culling and shadow cascades.
    /// Order systems that project points after it.
    Projection,
    /// Inserts and removes [`InvalidCamera`](super::InvalidCamera), and logs warnings. Runs after `Projection`.
    Report,
}

/// In their order. Systems of one step must not depend on each other.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Step {
    /// Writes the three components from a camera's other components.
    WriteInputs,
    /// The core's: `LookAtCamera` becomes `Transform`.
    ApplyLookAt,
    /// Turns a camera by other entities' transforms.
    FollowEntities,
    /// Moves it by them.
    FrameEntities,
    /// The core's, at the end of propagation: a bad `GlobalTransform` is replaced.
    CorrectGlobalTransform,
    /// Writes the projection components and the viewport.
    PrepareInputs,
    /// The core's: fills in the [`Draft`].
    FitVolume,
    /// Changes the draft's window and eye.
    ReshapeVolume,
    /// Widens it to all that a lens needs.
    WidenVolume,
    /// Moves its near and far. Bounds and inherited visibility are current.
    TightenDepth,
    /// Cuts the draft's volume.
    ClipNearPlane,
    /// Drafts further cameras from the finished ones.
    DeriveHelpers,
    /// The core's: the draft becomes `Projection` and `ViewingPipeline`.
    WriteProjection,
    /// Makes other components agree with the result.
    SyncComponents,
    /// Logs and uses commands.
    Report,
}

/// A camera on its way through the steps. Marking it as changed has the camera derived again.
#[derive(Component, Default)]
#[component(clone_behavior = Ignore)]
pub(crate) struct Draft {
    /// The last good `GlobalTransform`.
    pub(crate) frame: Frame3,
    /// How far behind that the rendered eye is, in view units.
    pub(crate) eye_offset: f64,
    /// Before it is cut to a sub-view. `None` if the projection is not ours.
    pub(crate) volume: Option<ViewVolume>,
    /// What is done to the picture of that volume.
    pub(crate) distortion_map: Option<DistortionMap>,
    /// The volume before any step refined it.
    pub(crate) fitted: Option<ViewVolume>,
    /// Whether the `ViewingPipeline` has ever been filled in.
    pub(crate) is_published: bool,
    /// The last good viewport.
    pub(crate) grid: PixelGrid,
    /// The same, or the whole picture of which it shows a sub-view.
    pub(crate) whole_grid: PixelGrid,
    pub(super) last_good_input: Option<(ViewVolume, Fit)>,
}

impl Draft {
    #[cfg(feature = "effects")]
    pub(crate) fn is_parallel(&self) -> bool {
        self.volume.is_some_and(|volume| volume.kind() == crate::math::ProjectionKind::Parallel)
    }

    #[cfg(feature = "effects")]
    pub(crate) fn is_orthographic_with_oblique_near(&self) -> bool {
        self.is_parallel() && self.volume.is_some_and(|it| it.slanted_near_plane().is_some())
    }

    /// The pose that is rendered from.
    pub(crate) fn rendered_frame(&self) -> Frame3 {
        self.frame.backed_away(self.eye_offset)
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
        step: Step,
        systems: impl IntoScheduleConfigs<ScheduleSystem, M>,
    ) -> &mut Self;
}

impl AddStep for App {
    fn add_step<M>(
        &mut self,
        step: Step,
        systems: impl IntoScheduleConfigs<ScheduleSystem, M>,
    ) -> &mut Self {
        self.add_systems(PostUpdate, systems.in_set(step).ambiguous_with(step))
    }
}

pub(super) fn plugin(app: &mut App) {
    use Step::*;
    // Bevy's UI puts `CameraUpdateSystems` before propagation, so nothing that needs this frame's
    // `GlobalTransform` can run ahead of it. The projection is derived after both.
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
            (WriteInputs, ApplyLookAt, FollowEntities, FrameEntities)
                .chain()
                .in_set(ViewingSystems::Pose),
            CorrectGlobalTransform
                .in_set(TransformSystems::Propagate)
                .after(propagate_parent_transforms)
                .after(sync_simple_transforms),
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
            TightenDepth
                .after(VisibilitySystems::CalculateBounds)
                .after(VisibilitySystems::VisibilityPropagate),
            Report.in_set(ViewingSystems::Report),
        ),
    );
}
