//! Lens distortion: the component, and the render passes that apply it.

#[cfg(feature = "effects")]
mod distort;
#[cfg(feature = "effects")]
mod order;
#[cfg(feature = "effects")]
mod target;

#[cfg(feature = "portals")]
pub(crate) use target::canvas_size;

use crate::{
    camera::*,
    math::{Distortion, DistortionMap, PinholeImage, ProjectionKind},
};
use bevy::prelude::*;

/// Renders a camera with the lens distortion of a real, calibrated camera. The bounds of its
/// [`FrustumProjection`], as [`from_intrinsics`](FrustumProjection::from_intrinsics) makes them, are
/// those of the distorted image.
///
/// A wider and finer pinhole image is rendered, and distorted before UI is drawn. That needs the
/// feature `effects` and a `Camera3d`. What is over 75° from the optical axis is black. Mesh picking
/// follows the lens, and so do [`project_points`](crate::math::Pipeline::project_points) and
/// [`ray_through_pixel`](crate::math::Pipeline::ray_through_pixel). Use those in place of
/// `Camera::world_to_viewport` and `viewport_to_world`, which know only the pinhole image.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::{CalibratedLens, math::Distortion, prelude::*};
/// fn spawn(distortion: Distortion, commands: &mut Commands) {
///     let intrinsics = Intrinsics::opencv(800.0, 800.0, 319.5, 239.5, UVec2::new(640, 480));
///     commands.spawn((
///         Camera3d::default(),
///         FrustumProjection::from_intrinsics(intrinsics, 0.1, 100.0),
///         CalibratedLens(distortion),
///     ));
/// }
/// ```
#[doc(alias("lens distortion", "distCoeffs", "fisheye"))]
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Deref, DerefMut, Reflect)]
#[reflect(Component, Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(Refined, LensState)]
#[component(on_remove = forget_error::<Self>)]
pub struct CalibratedLens(pub Distortion);

/// Finding the pinhole image that covers the distorted one takes thousands of rays, so it is kept while its inputs stay.
#[derive(Component, Clone, Default)]
pub(crate) struct LensState {
    lens: Distortion,
    inputs: Option<(DistortionMap, UVec2)>,
    pub(crate) cover: Option<PinholeImage>,
}

pub(crate) fn plugin(app: &mut App) {
    #[cfg(feature = "effects")]
    app.add_plugins(target::plugin);
    app.register_type::<CalibratedLens>().add_repeated_step(
        Step::WidenVolume,
        widen,
        any_with_component::<CalibratedLens>,
    );
}

fn widen(
    mut cameras: Query<(
        NameOrEntity,
        &CalibratedLens,
        &Camera,
        Has<Camera2d>,
        &mut Draft,
        &mut LensState,
        &mut ErrorLog,
    )>,
    #[cfg(not(feature = "effects"))] mut sizes: TargetSizes,
) {
    let can_render = cfg_select! {
        feature = "effects" => { true }
        _ => { sizes.is_headless() }
    };
    for (name, lens, camera, is_2d, mut draft, mut last, mut error_log) in &mut cameras {
        let last = last.bypass_change_detection();
        last.lens = error_log.record::<CalibratedLens, _>(lens.checked()).unwrap_or(last.lens);
        if last.lens == Distortion::default() {
            continue;
        }
        let is_plain = can_render && !is_2d && camera.sub_camera_view.is_none();
        let Some(volume) =
            draft.volume.filter(|volume| is_plain && volume.kind() == ProjectionKind::Perspective)
        else {
            error_log.warn_once(&name, "its CalibratedLens is left out; that needs a FrustumProjection on a Camera3d with no sub-view, and the feature `effects`");
            continue;
        };
        let (distortion_map, pixels) = (
            DistortionMap { lens: last.lens, image_bounds: volume.window_at(1.0) },
            draft.grid.size(),
        );
        // Moving near rounds the bounds anew.
        let is_same = |(old, size): (DistortionMap, UVec2)| {
            (old.lens, size) == (distortion_map.lens, pixels)
                && approx::relative_eq!(
                    old.image_bounds,
                    distortion_map.image_bounds,
                    max_relative = 1e-6
                )
        };
        if !last.inputs.is_some_and(is_same) {
            (last.inputs, last.cover) =
                (Some((distortion_map, pixels)), distortion_map.pinhole_image(pixels));
        }
        let widened = last
            .cover
            .and_then(|cover| volume.with_window(cover.slopes.scaled(volume.near())).ok());
        match widened {
            Some(_) => (draft.volume, draft.distortion_map) = (widened, last.inputs.map(|(map, _)| map)),
            None => error_log.warn_once(&name, "its CalibratedLens is left out, because no ray reaches its image; check the coefficients and the intrinsics"),
        }
        if widened.and(last.cover).is_some_and(|cover| cover.has_gaps) {
            error_log.warn_once(&name, "a part of its image is black: there the CalibratedLens sees over 75° from the optical axis, or its polynomial turns back. Narrow the field of view, or calibrate with points in the corners");
        }
    }
}
