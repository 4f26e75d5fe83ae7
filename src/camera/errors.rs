//! Bad input: each component's error, `InvalidCamera`, and one warning for each mistake.

use super::{AddStep, Step};
use crate::math::ViewingError;
use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};
use core::any::TypeId;

/// Marks a camera for as long as one of its inputs is invalid. Meanwhile the camera keeps its last
/// valid state.
///
/// A bad value in one of Bevy's own projections is reported too, but Bevy renders with it. A mirror
/// or a portal carries its errors in this way too, and is a plain surface meanwhile.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// fn show(cameras: Query<&InvalidCamera>) {
///     for error in cameras.iter().flat_map(InvalidCamera::errors) {
///         println!("{}: {error}", error.input());
///     }
/// }
/// ```
#[derive(Component, Clone, Debug, PartialEq)]
#[component(immutable, clone_behavior = Ignore)]
pub struct InvalidCamera(Vec<ViewingError>);

impl InvalidCamera {
    /// Returns what is wrong: at least one error, and at most one for each component.
    pub fn errors(&self) -> &[ViewingError] {
        &self.0
    }
}

/// Why a constructor filled a component with NaN. Constructors do not fail, so that they can stand
/// in a `spawn`; this lets the camera report the argument that was wrong and not the NaN.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rejection(pub(super) Option<ViewingError>);

impl Rejection {
    /// Once the user has written over the NaN, the old reason has lapsed.
    pub(super) fn explain(self, value: f32) -> Result<(), ViewingError> {
        self.0.filter(|_| value.is_nan()).map_or(Ok(()), Err)
    }
}

impl PartialEq for Rejection {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

#[derive(Component, Default)]
#[component(clone_behavior = Ignore)]
pub(crate) struct ErrorLog {
    errors: Vec<Fault>,
    warnings: Vec<&'static str>,
    role: Role,
}

/// What warnings call the entity.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(not(feature = "portals"), allow(dead_code, reason = "there are only cameras"))]
pub(crate) enum Role {
    #[default]
    Camera,
    Surface,
    /// Users do not set it up, so warnings about it name its surface.
    Helper,
}

struct Fault {
    /// The type of the input that is, or was, bad.
    input: TypeId,
    present: Option<ViewingError>,
    reported: Option<ViewingError>,
}

impl From<Role> for ErrorLog {
    fn from(role: Role) -> Self {
        Self { role, ..default() }
    }
}

impl ErrorLog {
    pub(super) fn of<Input: 'static>(&self) -> Option<ViewingError> {
        self.errors.iter().find(|fault| fault.input == TypeId::of::<Input>())?.present
    }
}

pub(crate) trait Record {
    /// Keeps the outcome of checking one input, and marks a change only if there is one.
    fn record<Input: 'static, T>(&mut self, outcome: Result<T, ViewingError>) -> Option<T>;

    /// For what is allowed but will not do what the user expects.
    fn warn_once(&mut self, camera: impl core::fmt::Display, message: &'static str);
}

impl Record for Mut<'_, ErrorLog> {
    fn record<Input: 'static, T>(&mut self, outcome: Result<T, ViewingError>) -> Option<T> {
        let (input, present) = (TypeId::of::<Input>(), outcome.as_ref().err().copied());
        if present != self.of::<Input>() {
            match self.errors.iter_mut().find(|fault| fault.input == input) {
                Some(fault) => fault.present = present,
                None => self.errors.push(Fault { input, present, reported: None }),
            }
        }
        outcome.ok()
    }

    fn warn_once(&mut self, camera: impl core::fmt::Display, message: &'static str) {
        if self.role != Role::Helper && !self.warnings.contains(&message) {
            self.bypass_change_detection().warnings.push(message);
            warn!("{:?} {camera}: {message}.", self.role);
        }
    }
}

/// The hook for a component that takes its error with it when it is removed.
pub(crate) fn forget_error<Input: 'static>(mut world: DeferredWorld, context: HookContext) {
    if let Some(mut error_log) = world.get_mut::<ErrorLog>(context.entity) {
        error_log.record::<Input, _>(Ok(()));
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_step(Step::Report, report_errors.run_if(any_match_filter::<Changed<ErrorLog>>));
}

fn report_errors(
    mut cameras: Query<
        (Entity, NameOrEntity, &mut ErrorLog, Option<&InvalidCamera>),
        Changed<ErrorLog>,
    >,
    mut commands: Commands,
) {
    // A value that is dragged from one bad number to the next is still one mistake, and so is
    // one that comes and goes as the camera moves.
    let mistake = |error: ViewingError| (core::mem::discriminant(&error), error.input());
    for (entity, name, mut error_log, shown) in &mut cameras {
        let error_log = error_log.bypass_change_detection();
        for Fault { present, reported, .. } in &mut error_log.errors {
            if let Some(error) = present
                && reported.replace(*error).map(mistake) != Some(mistake(*error))
            {
                warn!("{:?} {name}: {error}.", error_log.role);
            }
        }

        let errors: Vec<_> = error_log.errors.iter().filter_map(|fault| fault.present).collect();
        // By their text, because a NaN is not equal to itself.
        let text = |errors: &[ViewingError]| format!("{errors:?}");
        if errors.is_empty() {
            if shown.is_some() {
                commands.entity(entity).try_remove::<InvalidCamera>();
            }
        } else if shown.is_none_or(|shown| text(shown.errors()) != text(&errors)) {
            commands.entity(entity).try_insert(InvalidCamera(errors));
        }
    }
}
