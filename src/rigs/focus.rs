use crate::{
    camera::*,
    math::{ProjectionKind, ThinLens, ViewingError, check},
};
use bevy::{post_process::dof::DepthOfField, prelude::*};

/// A thin lens that drives Bevy's [`DepthOfField`] on a perspective camera. Lengths are in view
/// units, so 50 mm is 0.05.
///
/// It writes `focal_distance`, `aperture_f_stops`, and the `sensor_height` on which this lens gives
/// the camera's field of view. The blur is then that of [`ThinLens::blur_diameter`], in a viewport
/// too.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// fn spawn(mut commands: Commands) {
///     commands.spawn((
///         Camera3d::default(),
///         FrustumProjection::from_lens(85.0, Vec2::new(36.0, 24.0), 0.1, 100.0),
///         LensFocus::new(0.085, 1.4, 2.0),
///     ));
/// }
/// ```
#[doc(alias("depth of field", "bokeh", "aperture"))]
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(DepthOfField, ViewingPipeline)]
#[component(on_remove = forget_error::<Self>)]
#[non_exhaustive]
pub struct LensFocus {
    /// The lens's focal length.
    pub focal_length: f32,
    /// The focal length over the aperture's diameter. `f32::INFINITY` is a pinhole.
    pub f_number: f32,
    /// The distance along the optical axis at which the image is sharp.
    pub focus_distance: f32,
}

impl LensFocus {
    /// Creates a lens of `focal_length` at f/`f_number`, focused at `focus_distance`.
    pub const fn new(focal_length: f32, f_number: f32, focus_distance: f32) -> Self {
        Self { focal_length, f_number, focus_distance }
    }

    /// Returns the lens as a plain value, for calculations.
    ///
    /// # Errors
    /// The f-number is not positive, or as [`ThinLens::new`].
    pub fn lens(&self) -> Result<ThinLens, ViewingError> {
        if self.f_number != f32::INFINITY {
            check::positive("f_number", self.f_number.into())?;
        }
        let focal_length = f64::from(self.focal_length);
        ThinLens::new(
            focal_length,
            focal_length / f64::from(self.f_number),
            self.focus_distance.into(),
        )
    }
}

impl Default for LensFocus {
    /// 50 mm at f/2.8, focused at 10 m.
    fn default() -> Self {
        Self::new(0.05, 2.8, 10.0)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.register_type::<LensFocus>()
        .add_step(Step::SyncComponents, focus_lenses.run_if(any_with_component::<LensFocus>));
}

fn focus_lenses(
    mut cameras: Query<
        (&LensFocus, &Camera, &ViewingPipeline, &Draft, &mut DepthOfField, &mut ErrorLog),
        Or<(Changed<LensFocus>, Changed<ViewingPipeline>, Changed<Camera>)>,
    >,
) {
    for (focus, camera, pipeline, draft, mut effect, mut error_log) in &mut cameras {
        let volume = draft.volume.or(pipeline.volume());
        if error_log.record::<LensFocus, _>(focus.lens()).is_some()
            && let Some(volume) =
                volume.filter(|volume| volume.kind() == ProjectionKind::Perspective)
        {
            let sensor_height =
                focus.focal_length * (volume.window().size().y.abs() / volume.near()) as f32;
            // Bevy takes the sensor to be as high as the render target, not as the image.
            let shown =
                pipeline.volume().unwrap_or(volume).window().size().y / volume.window().size().y;
            let picture_height = pipeline.grid().size().y as f32 / shown as f32;
            let target_height =
                camera.physical_target_size().map_or(picture_height, |size| size.y.max(1) as f32);
            let f_stops = focus.f_number * target_height / picture_height;
            let wanted = (focus.focus_distance, f_stops.min(f32::MAX), sensor_height);
            if (effect.focal_distance, effect.aperture_f_stops, effect.sensor_height) != wanted {
                (effect.focal_distance, effect.aperture_f_stops, effect.sensor_height) = wanted;
            }
        }
    }
}
