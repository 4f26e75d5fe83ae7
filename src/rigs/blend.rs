use crate::{
    camera::*,
    math::{DollyZoom, ViewingError, check},
};
use bevy::prelude::*;

/// Blends a perspective camera toward an orthographic one with a dolly zoom, which keeps the size
/// of things at its target. The camera needs a [`LookAtCamera`] and a [`FrustumProjection`], and
/// neither is overwritten. Animate [`amount`](Self::amount) for a smooth transition.
///
/// Between 0 and 1 the rendered eye moves back, to at most 200 times its distance, while the field
/// of view narrows. The camera's `Transform` stays, and so do its children, its listener, lights,
/// shadows, fog and levels of detail. [`ViewingPipeline`] has the eye that is rendered from.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// fn spawn(mut commands: Commands) {
///     let camera = (Camera3d::default(), LookAtCamera::default(), FrustumProjection::default());
///     commands.spawn((camera, ParallelBlend::new(0.0)));
/// }
///
/// fn flatten(mut blend: Single<&mut ParallelBlend>, time: Res<Time>) {
///     blend.amount = (blend.amount + time.delta_secs()).min(1.0);
/// }
/// ```
#[doc(alias("dolly zoom", "perspective to orthographic"))]
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(Refined, LastGoodBlend, bevy::light::cluster::ClusterConfig)]
#[component(on_remove = forget_error::<Self>)]
#[non_exhaustive]
pub struct ParallelBlend {
    /// From 0, the frustum as it is, to 1, exactly parallel; clamped to that range. Default: 0.
    pub amount: f32,
}

impl ParallelBlend {
    /// A blend that stands at `amount`.
    pub const fn new(amount: f32) -> Self {
        Self { amount }
    }
}

#[derive(Component, Clone, Default)]
struct LastGoodBlend(Option<DollyZoom>);

pub(super) fn plugin(app: &mut App) {
    app.register_type::<ParallelBlend>().add_repeated_step(
        Step::ReshapeVolume,
        flatten,
        any_with_component::<ParallelBlend>,
    );
}

fn flatten(
    mut cameras: Query<(
        &ParallelBlend,
        (Option<&LookAtCamera>, Has<FrustumProjection>, Option<&ChildOf>),
        &mut LastGoodBlend,
        &mut Draft,
        &mut ErrorLog,
    )>,
    parents: Query<&GlobalTransform>,
) {
    for (blend, (pose, has_frustum, parent), mut last, mut draft, mut error_log) in &mut cameras {
        let Some((pose, frustum)) = pose.zip(draft.volume).filter(|_| has_frustum) else {
            error_log.record::<ParallelBlend, _>(Ok(()));
            continue;
        };
        let flattened = |dolly_zoom: DollyZoom| -> Result<_, ViewingError> {
            let eye = draft.frame.moved_back(dolly_zoom.eye_offset()).origin().abs().max_element();
            check::finite("the blended eye", (eye as f32).into())?;
            Ok((dolly_zoom, dolly_zoom.flatten(frustum)?))
        };
        // A bad pose is an error of its own.
        let fresh = pose.frame().ok().and_then(|frame| {
            let parent = parent.and_then(|child_of| parents.get(child_of.parent()).ok().copied());
            let in_world = parent.unwrap_or_default().affine().matrix3.as_dmat3() * frame.w();
            // The volume is in view units, which scales stretch. Without one, only rounding does.
            let stretch = in_world.length() / draft.frame.w().length();
            let stretch = if (stretch - 1.0).abs() < 1e-6 { 1.0 } else { stretch };
            let dolly_zoom = DollyZoom::new(blend.amount.into(), pose.exact_distance() * stretch);
            error_log.record::<ParallelBlend, _>(dolly_zoom.and_then(flattened))
        });
        if let Some((dolly_zoom, volume)) = fresh.or_else(|| flattened(last.0?).ok()) {
            (last.0, draft.eye_offset, draft.volume) =
                (Some(dolly_zoom), dolly_zoom.eye_offset(), Some(volume));
        }
    }
}
