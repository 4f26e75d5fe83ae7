use crate::{camera::*, drawn::DrawnDepths, math::ProjectionKind};
use bevy::prelude::*;

/// Room before and behind, as a share of the depth in view, or of the volume's width if that is flat.
const SLACK: f64 = 0.01;

/// Fits the near and far planes to what is in view, in every frame, so that depth precision is as
/// high as it can be and z-fighting stops. The [`FrustumProjection`] or [`OrthoVolume`] is not
/// overwritten: its near and far are the widest range that is used.
///
/// It reads each entity's `Aabb`. Things without one, such as gizmos, are clipped where they stick
/// out. While a `NoFrustumCulling` mesh has none, the planes stay where they were given.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::{TightDepth, prelude::*};
/// fn spawn(mut commands: Commands) {
///     commands.spawn((Camera3d::default(), OrthoVolume::from_height(10.0, 0.0, 1e6), TightDepth));
/// }
/// ```
#[doc(alias("z-fighting", "auto near far"))]
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(Refined)]
pub struct TightDepth;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<TightDepth>()
        .add_step(Step::TightenDepth, tighten.run_if(any_with_component::<TightDepth>));
}

fn tighten(mut cameras: Query<(Entity, &mut Draft), With<TightDepth>>, depths: DrawnDepths) {
    for (camera, mut draft) in &mut cameras {
        if let Some((volume, [nearest, farthest])) =
            draft.volume.zip(depths.in_view(camera, &draft))
        {
            let size = volume.window_at(nearest).size().abs().min_element();
            let slack = SLACK * (farthest - nearest).max(size);
            // Under perspective it is near that counts, however deep the rest is.
            let before = match volume.kind() {
                ProjectionKind::Perspective => slack.min(SLACK * nearest),
                ProjectionKind::Parallel => slack,
            };
            draft.volume = Some(volume.narrowed(nearest - before, farthest + slack));
        }
    }
}
