use crate::camera::state::{CameraState, Faults};
use crate::math::{Pipeline, ViewingError};
use bevy::prelude::*;

/// What a camera renders with, as a read-only [`Pipeline`]: every factor, and points through them.
///
/// It comes with [`LookAtCamera`](super::LookAtCamera),
/// [`FrustumProjection`](super::FrustumProjection) and [`OrthoVolume`](super::OrthoVolume). Add it
/// to any other camera to read that one. It is current after
/// [`ViewingSystems::Projection`](crate::ViewingSystems::Projection).
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// fn under_cursor(pipeline: Single<&ViewingPipeline>, window: Single<&Window>) {
///     let Some(cursor) = window.cursor_position() else { return };
///     let pixel = pipeline.grid().pixel_from_viewport(cursor);
///     info!("M = {}", pipeline.pixel_from_world());
///     info!("the cursor sees along {:?}", pipeline.ray_through_pixel(pixel));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Deref, Reflect)]
#[reflect(Component, Default, Debug, Clone)]
#[type_path = "bevy_viewing"]
#[require(Transform, CameraState, Faults)]
pub struct ViewingPipeline {
    // A scene keeps only that the component is there.
    #[reflect(ignore, clone)]
    pub(crate) pipeline: Pipeline,
}

/// On a camera for as long as one of its inputs is bad. Meanwhile it keeps its last good state.
///
/// A bad value in one of Bevy's own projections is reported too, but Bevy renders with it.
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
pub struct InvalidCamera(pub(crate) Vec<ViewingError>);

impl InvalidCamera {
    /// What is wrong: at least one error, and at most one for each component.
    pub fn errors(&self) -> &[ViewingError] {
        &self.0
    }
}
