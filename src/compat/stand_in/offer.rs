//! The nearest built-in projection to a volume, and edits of it carried back to our components.

use crate::{
    camera::{FrustumProjection, OrthoVolume, VolumeInput},
    math::{PixelGrid, ProjectionKind, ViewVolume, check},
};
use bevy::{camera::ScalingMode, prelude::*};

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

pub(super) fn nearest_built_in(
    volume: ViewVolume,
    grid: PixelGrid,
    unit: ControllerScale,
) -> Projection {
    let (window, near, far) = (volume.window(), volume.near() as f32, volume.far() as f32);
    let size = window.size().abs();
    if volume.kind() == ProjectionKind::Perspective {
        return Projection::Perspective(PerspectiveProjection {
            // From the window's height, not its angles, so that the focal length is right off axis.
            fov: 2.0 * (size.y / 2.0).atan2(volume.near()) as f32,
            aspect_ratio: (size.x / size.y) as f32,
            near,
            far: far.min(f32::MAX),
            near_clip_plane: Vec4::new(0.0, 0.0, -1.0, -near),
        });
    }
    let scale = match unit {
        ControllerScale::Own(scale) => scale,
        _ => (size.y * grid.scale_factor() / f64::from(grid.size().y)) as f32,
    };
    let area = Rect::from_center_size(window.center().as_vec2(), size.as_vec2());
    Projection::Orthographic(OrthographicProjection {
        near,
        far,
        viewport_origin: -area.min / area.size(),
        scaling_mode: ScalingMode::Fixed {
            width: area.width() / scale,
            height: area.height() / scale,
        },
        scale,
        area,
    })
}

/// Whether `projection` is the stand-in of `input` in a viewport of some shape, and so is no edit.
pub(super) fn describes(projection: &Projection, input: VolumeInput) -> bool {
    let measure = |projection: &Projection| match projection {
        Projection::Perspective(PerspectiveProjection { fov, aspect_ratio, near, far, .. }) => {
            Some((*aspect_ratio, [*fov, 0.0, *near, *far]))
        }
        Projection::Orthographic(OrthographicProjection {
            scaling_mode: ScalingMode::Fixed { width, height },
            scale,
            near,
            far,
            ..
        }) => Some((width / height, [width * scale, height * scale, *near, *far])),
        _ => None,
    };
    let compare = || {
        let ((aspect, found), (volume, fit)) = (measure(projection)?, input.checked().ok()?);
        let fitted = volume.fitted(fit, aspect.into()).ok()?;
        let (_, own) = measure(&nearest_built_in(fitted, default(), default()))?;
        Some(approx::relative_eq!(found[..], own[..], epsilon = 0.0, max_relative = 1e-6))
    };
    compare().unwrap_or(false)
}

/// Only what differs from the offer is carried over, so nothing drifts. `None` if that is no frustum.
pub(super) fn edited_frustum(
    frustum: FrustumProjection,
    offered: &PerspectiveProjection,
    left: &PerspectiveProjection,
) -> Option<FrustumProjection> {
    let mut edited = frustum;
    // Code that writes one angle in every frame finds it a rounding away.
    if approx::relative_ne!(left.fov, offered.fov, epsilon = 0.0, max_relative = 1e-6) {
        let [from, to] =
            [offered, left].map(|side| check::half_extent_of_fov(side.fov.into()).ok());
        edited = edited.with_window(edited.window().scaled(to? / from?));
    }
    if (left.near, left.far) != (offered.near, offered.far) {
        let near = if left.near == offered.near { frustum.near } else { left.near };
        let far = if left.far == offered.far { frustum.far } else { left.far };
        edited = edited.with_depth_range(near, far);
    }
    edited.volume().is_ok().then_some(edited)
}

/// `None` if the edits make no valid volume, or cannot be carried over.
pub(super) fn edited_ortho(
    ortho: OrthoVolume,
    offered: &OrthographicProjection,
    left: &OrthographicProjection,
    unit: &mut ControllerScale,
) -> Option<OrthoVolume> {
    let shape = |ortho: &OrthographicProjection| match ortho.scaling_mode {
        ScalingMode::Fixed { width, height } => Some((width, height, ortho.viewport_origin)),
        _ => None,
    };
    let mut edited = ortho;
    if left.scale != offered.scale && left.scale.is_normal() {
        let zoom = offered.scale / left.scale;
        // No scroll doubles the image in one frame: such a first value is another unit.
        let is_other_unit =
            matches!(unit, ControllerScale::Unknown) && !(0.5..=2.0).contains(&zoom);
        *unit = match unit {
            ControllerScale::Unknown | ControllerScale::PerPixel if !is_other_unit => {
                ControllerScale::PerPixel
            }
            _ => ControllerScale::Own(left.scale),
        };
        if !is_other_unit {
            edited.zoom(zoom);
        }
    }
    if (left.near, left.far) != (offered.near, offered.far) {
        edited = edited.with_depth_range(left.near, left.far);
    }
    (edited.volume().is_ok() && (edited != ortho || shape(left) == shape(offered)))
        .then_some(edited)
}
