//! What the systems remember about each camera. None of it is saved or cloned.

use crate::math::{Fit, Flattening, ViewVolume, ViewingError};
use bevy::{ecs::lifecycle::HookContext, ecs::world::DeferredWorld, prelude::*};

/// A change to this makes the systems derive the camera again.
#[derive(Component, Default)]
#[component(clone_behavior = Ignore)]
pub(super) struct CameraState {
    /// What [`Projection`] held before ours replaced it.
    pub(super) former_projection: Option<Projection>,
    /// The last valid input, before fitting.
    pub(super) last_input: Option<(ViewVolume, Fit)>,
    /// The volume in [`Projection`], before it is cut to a sub-view.
    pub(super) volume: Option<ViewVolume>,
    /// What a `ParallelBlend` has done to the pose, for the volume to match.
    pub(super) flattening: Option<Flattening>,
    /// With `UnscaledView`, the length of a view unit along the gaze, in the parent's space.
    pub(super) unscaled_unit: Option<f64>,
    /// Whether `Camera::invert_culling` is ours to set.
    pub(super) sets_culling: bool,
    /// The built-in projection that stands in for ours between frames, if one is wanted.
    pub(super) stand_in: StandInState,
    /// Whether the `ViewingPipeline` has ever been filled in.
    pub(super) is_derived: bool,
    /// Whether a `FrameEntity` has been served in this frame.
    pub(super) has_framed: bool,
}

impl CameraState {
    /// How far a `ParallelBlend` has moved the eye back, in view units.
    pub(super) fn retreat(&self) -> f32 {
        self.flattening.map_or(0.0, |flattening| flattening.retreat() as f32)
    }
}

/// Removing a component changes no tick, so its hook does.
pub(super) fn derive_again(mut world: DeferredWorld, context: HookContext) {
    if let Some(mut state) = world.get_mut::<CameraState>(context.entity) {
        state.set_changed();
    }
}

/// The inputs that can be bad independently of each other.
#[derive(Clone, Copy)]
pub(super) enum Input {
    Screen,
    Pose,
    Blend,
    Transform,
    Viewport,
    Volume,
    Slant,
    #[cfg_attr(not(feature = "effects"), expect(dead_code))]
    Lens,
}

pub(super) type Errors = [Option<ViewingError>; 8];

/// Each input's present error, and the one that the user was last warned of.
#[derive(Component, Default)]
#[component(clone_behavior = Ignore)]
pub(super) struct Faults {
    pub(super) present: Errors,
    pub(super) reported: Errors,
}

/// Keeps the outcome of checking one input, and marks a change only if there is one.
pub(super) fn record<T>(
    faults: &mut Mut<Faults>,
    input: Input,
    outcome: Result<T, ViewingError>,
) -> Option<T> {
    let error = outcome.as_ref().err().copied();
    if error != faults.present[input as usize] {
        faults.present[input as usize] = error;
    }
    outcome.ok()
}

/// The hook for a component that takes its error with it when it is removed.
pub(super) fn forget_error<const INPUT: usize>(mut world: DeferredWorld, context: HookContext) {
    if let Some(mut faults) = world.get_mut::<Faults>(context.entity) {
        faults.present[INPUT] = None;
    }
}

#[derive(Default)]
pub(super) struct StandInState {
    /// Our projection, while the stand-in has its place.
    pub(super) parked: Option<Projection>,
    /// The `scale`, `near` and `far` that an orthographic stand-in was given.
    pub(super) offered: Option<[f32; 3]>,
    pub(super) scale: ControllerScale,
}

/// What a controller means by an orthographic `scale`. The first value that it writes tells.
#[derive(Clone, Copy, Default)]
pub(super) enum ControllerScale {
    #[default]
    Unknown,
    /// It multiplies what it finds, and takes that for world units per logical pixel.
    PerPixel,
    /// It writes a number of its own, last seen as this.
    Own(f32),
}
