//! Reads a camera's components into [`Inputs`], and writes them back.

use super::model::{Inputs, PoseInput, ProjectionInput};
use crate::{camera::*, gizmos::ViewingGizmos, rigs::SlantedNearPlane};
use bevy::prelude::*;

/// The camera before the panel first changed it.
#[derive(Component)]
#[component(clone_behavior = Ignore)]
struct Original {
    inputs: Inputs,
    had_pipeline: bool,
}

pub(super) fn read(camera: EntityRef) -> Inputs {
    let own = camera
        .get()
        .copied()
        .map(ProjectionInput::Frustum)
        .or(camera.get().copied().map(ProjectionInput::Orthographic));
    let transform = || PoseInput::Transform(camera.get().copied().unwrap_or_default());
    Inputs {
        pose: camera.get().copied().map_or_else(transform, PoseInput::LookAt),
        projection: own.unwrap_or(match camera.get() {
            Some(&Projection::Perspective(PerspectiveProjection { fov, near, far, .. })) => {
                ProjectionInput::BevyPerspective { fov, near, far }
            }
            Some(&Projection::Orthographic(OrthographicProjection {
                scale, near, far, ..
            })) => ProjectionInput::BevyOrthographic { scale, near, far },
            _ => ProjectionInput::Other,
        }),
        screen: camera.get().copied(),
        oblique_plane: camera.get().copied(),
        lens: camera.get().copied(),
        letterbox: camera.get().copied(),
        blend: camera.get().copied(),
        #[cfg(feature = "effects")]
        focus: camera.get().copied(),
        gizmos: camera.get().copied(),
    }
}

pub(super) fn remember_original(camera: &mut EntityWorldMut) {
    let had_pipeline = camera.contains::<ViewingPipeline>();
    let original = Original { inputs: read(camera.as_readonly()), had_pipeline };
    camera.insert_if_new(original);
}

pub(super) fn reset(mut camera: EntityWorldMut) {
    if let Some(Original { inputs, had_pipeline }) = camera.take() {
        let gizmos = camera.get().copied();
        write(camera.remove::<SlantedNearPlane>(), Inputs { gizmos, ..inputs });
        if !had_pipeline && gizmos.is_none() && !camera.contains::<LookAtCamera>() {
            camera.remove::<ViewingPipeline>();
        }
    }
}

pub(super) fn write(camera: &mut EntityWorldMut, inputs: Inputs) {
    match inputs.pose {
        PoseInput::LookAt(pose) => set(camera, Some(pose)),
        PoseInput::Transform(transform) => set(camera, Some(transform)),
    }
    match inputs.projection {
        ProjectionInput::Frustum(frustum) => set(camera, Some(frustum)),
        ProjectionInput::Orthographic(ortho) => set(camera, Some(ortho)),
        foreign => write_foreign(camera, foreign),
    }
    set(camera, inputs.screen);
    set(camera, inputs.oblique_plane);
    set(camera, inputs.blend);
    #[cfg(feature = "effects")]
    set(camera, inputs.focus);
    set::<ViewingGizmos>(camera, inputs.gizmos);
}

fn write_foreign(camera: &mut EntityWorldMut, input: ProjectionInput) {
    camera.remove::<(FrustumProjection, OrthoVolume)>();
    if read(camera.as_readonly()).projection == input {
        return;
    }
    match (camera.get_mut::<Projection>().as_deref_mut(), input) {
        (
            Some(Projection::Perspective(own)),
            ProjectionInput::BevyPerspective { fov, near, far },
        ) => {
            (own.fov, own.near, own.far) = (fov, near, far);
        }
        (
            Some(Projection::Orthographic(own)),
            ProjectionInput::BevyOrthographic { scale, near, far },
        ) => {
            (own.scale, own.near, own.far) = (scale, near, far);
        }
        _ => {}
    }
}

fn set<C: Component + PartialEq>(camera: &mut EntityWorldMut, value: Option<C>) {
    if let Some(value) = value.filter(|value| camera.get() != Some(value)) {
        camera.insert(value);
    }
}
