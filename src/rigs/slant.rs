use crate::{
    camera::*,
    math::{ViewVolume, ViewingError, check},
};
use bevy::prelude::*;

/// Clips at a world-space plane in place of the near plane, for mirrors, portals and water.
///
/// It acts on a camera with one of this crate's two projections, as the step
/// [S](crate::math::Pipeline::slanted_from_canonical).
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
    /// The plane through `point` that keeps the side to which `normal` points.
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
