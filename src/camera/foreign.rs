//! Reads a camera whose projection is Bevy's own or another crate's.

use crate::math::{Convention, Frame3, Pipeline, PixelGrid, ViewVolume, ViewWindow, ViewingError};
use bevy::{camera::RenderTarget, prelude::*};

pub(super) fn is_sized_by_renderer(camera: &Camera, target: &RenderTarget) -> bool {
    !matches!(target, RenderTarget::None { .. })
        && camera.logical_viewport_size().is_some_and(|size| size.min_element() > 0.0)
}

/// Does what Bevy's renderer would have done, for a camera that it has not sized.
pub(super) fn resize(projection: &mut Mut<Projection>, camera: &mut Mut<Camera>, grid: PixelGrid) {
    let size = (grid.size().as_dvec2() / grid.scale_factor()).as_vec2();
    if !size.is_finite() || size.min_element() <= 0.0 {
        return;
    }
    let before = projection.get_clip_from_view();
    projection.bypass_change_detection().update(size.x, size.y);
    let after = projection.get_clip_from_view();
    if after.is_finite() && after != before {
        projection.set_changed();
    }
    let clip_from_view = match &camera.sub_camera_view {
        Some(tile) => projection.get_clip_from_view_for_sub(tile),
        None => projection.get_clip_from_view(),
    };
    if clip_from_view.is_finite() && camera.clip_from_view() != clip_from_view {
        camera.computed.clip_from_view = clip_from_view;
    }
}

/// Any camera's pipeline and errors, whether or not it has a `ViewingPipeline`.
#[cfg(feature = "inspector")]
pub(crate) fn read_camera(entity: EntityRef) -> (Pipeline, Vec<ViewingError>) {
    use super::{InvalidCamera, ViewingPipeline, frame_of};
    if let Some(pipeline) = entity.get::<ViewingPipeline>() {
        return (**pipeline, entity.get().map_or(&[][..], InvalidCamera::errors).to_vec());
    }
    let Ok((camera, target, projection, transform)) =
        entity.get_components::<(&Camera, &RenderTarget, &Projection, &GlobalTransform)>()
    else {
        return default();
    };
    let (frame, grid) = (frame_of(transform), super::viewport::grid_of(camera, target));
    let mut sane = Pipeline::default();
    (sane.frame, sane.grid) = (frame.unwrap_or_default(), grid.ok().flatten().unwrap_or(sane.grid));
    let found = read(projection, camera, sane.frame, sane.grid);
    let errors = [frame.err(), grid.err(), found.err()];
    (found.unwrap_or(sane), errors.into_iter().flatten().collect())
}

/// The pose and the volume of a camera whose projection is not ours, before it is published.
#[cfg(feature = "portals")]
pub(crate) fn read_foreign(entity: EntityRef) -> Option<(Frame3, ViewVolume)> {
    let (camera, projection, transform) =
        entity.get_components::<(&Camera, &Projection, &GlobalTransform)>().ok()?;
    let pipeline = read(projection, camera, super::frame_of(transform).ok()?, default()).ok()?;
    let slanted = || ViewVolume::factor(camera.clip_from_view().as_dmat4(), Convention::Bevy).ok();
    Some((pipeline.frame, pipeline.volume().or_else(slanted)?))
}

pub(super) fn read(
    projection: &Projection,
    camera: &Camera,
    frame: Frame3,
    grid: PixelGrid,
) -> Result<Pipeline, ViewingError> {
    let stated = stated_volume(projection).transpose()?;
    let rendered = camera.clip_from_view();
    let is_rendered = |volume: &ViewVolume| {
        approx::relative_eq!(
            volume.rounded_for_bevy().to_cols_array()[..],
            rendered.to_cols_array()[..],
            epsilon = 1e-7,
            max_relative = 1e-4
        )
    };
    // The fields are more exact than factoring, but know nothing of a sub-view.
    let volume = stated.filter(is_rendered).or_else(|| {
        ViewVolume::factor(rendered.as_dmat4(), Convention::Bevy)
            .ok()
            .filter(|volume| volume.slanted_near_plane().is_none())
    });
    Pipeline::from_rendered(frame, rendered, volume, grid)
}

fn stated_volume(projection: &Projection) -> Option<Result<ViewVolume, ViewingError>> {
    match projection {
        Projection::Perspective(perspective) => Some(perspective_volume(perspective)),
        Projection::Orthographic(ortho) => {
            let Rect { min, max } = ortho.area;
            let window = ViewWindow::from_edges([min.x, max.x, min.y, max.y].map(f64::from));
            Some(ViewVolume::orthographic(window, ortho.near.into(), ortho.far.into()))
        }
        Projection::Custom(_) => None,
    }
}

fn perspective_volume(perspective: &PerspectiveProjection) -> Result<ViewVolume, ViewingError> {
    let near = perspective.near.into();
    let window =
        ViewWindow::from_fov_y(perspective.fov.into(), perspective.aspect_ratio.into(), near)?;
    // Bevy's `far` is not in its matrix, and culls no mesh.
    let volume = ViewVolume::frustum(window, near, f64::INFINITY)?;
    let plane = perspective.near_clip_plane;
    if plane.truncate() == Vec3::NEG_Z {
        return Ok(volume);
    }
    Ok(volume.with_slanted_near_plane(plane.as_dvec4()).unwrap_or(volume))
}
