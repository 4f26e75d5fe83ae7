use crate::{
    camera::*,
    math::{ViewVolume, ViewingError, check},
};
use bevy::prelude::*;

/// An oblique near plane: clips at a world-space plane in place of the near plane, for planar
/// reflections, portals and water. The method is Lengyel's, "Oblique View Frustum Depth Projection
/// and Clipping" (2005).
///
/// It acts on a camera with a [`FrustumProjection`] or an [`OrthoVolume`], as the matrix
/// [S](crate::math::Pipeline::slanted_from_canonical).
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// fn spawn(mut commands: Commands) {
///     // A camera under the water that draws only what is above the surface.
///     commands.spawn((
///         Camera3d::default(),
///         LookAtCamera::new(Vec3::new(0.0, -2.0, 8.0), Vec3::ZERO),
///         FrustumProjection::default(),
///         SlantedNearPlane::new(Vec3::ZERO, Vec3::Y),
///     ));
/// }
/// ```
#[doc(alias("oblique near plane", "CalculateObliqueMatrix", "near_clip_plane", "clipping plane"))]
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(Refined)]
#[component(on_remove = forget_error::<Self>)]
#[non_exhaustive]
pub struct SlantedNearPlane {
    /// Any point on the plane, in world space.
    pub point: Vec3,
    /// Points to the side that is kept, away from the eye. In world space, of any length.
    pub normal: Vec3,
}

impl SlantedNearPlane {
    /// Creates the plane through `point` that keeps the side to which `normal` points.
    pub const fn new(point: Vec3, normal: Vec3) -> Self {
        Self { point, normal }
    }

    fn cut(&self, volume: ViewVolume, draft: &Draft) -> Result<ViewVolume, ViewingError> {
        let normal = check::direction("normal", self.normal.as_dvec3())?;
        let in_world = normal.extend(-normal.dot(check::point("point", self.point.as_dvec3())?));
        volume.with_slanted_near_plane(
            draft.rendered_frame().world_from_frame().transpose() * in_world,
        )
    }
}

impl Default for SlantedNearPlane {
    /// Keeps what is above y = 0, as a camera under water does for its reflection.
    fn default() -> Self {
        Self::new(Vec3::ZERO, Vec3::Y)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.register_type::<SlantedNearPlane>()
        .add_step(Step::ClipNearPlane, slant.run_if(any_with_component::<SlantedNearPlane>));
}

/// A bad plane is recorded, and the last good one is kept.
fn slant(mut cameras: Query<(&SlantedNearPlane, &ViewingPipeline, &mut Draft, &mut ErrorLog)>) {
    for (plane, last, mut draft, mut error_log) in &mut cameras {
        let outcome = draft.volume.map(|volume| plane.cut(volume, &draft)).transpose();
        let held =
            || draft.volume?.with_slanted_near_plane(last.volume()?.slanted_near_plane()?).ok();
        let slanted = error_log.record::<SlantedNearPlane, _>(outcome).unwrap_or_else(held);
        draft.volume = slanted.or(draft.volume);
    }
}
