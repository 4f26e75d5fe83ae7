//! One projection at a time, and the former one back when the last is removed.

use super::{Draft, FrustumProjection, OrthoVolume, projection::DerivedProjection};
use crate::math::{Fit, ViewVolume, ViewingError};
use crate::version::OnInsert;
use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};

/// Whichever of the two projections a camera has.
#[derive(Clone, Copy)]
pub(crate) enum VolumeInput {
    Frustum(FrustumProjection),
    Ortho(OrthoVolume),
}

impl VolumeInput {
    pub(crate) fn of(
        frustum: Option<&FrustumProjection>,
        ortho: Option<&OrthoVolume>,
    ) -> Option<Self> {
        frustum.copied().map(Self::Frustum).or(ortho.copied().map(Self::Ortho))
    }

    pub(crate) fn checked(self) -> Result<(ViewVolume, Fit), ViewingError> {
        match self {
            Self::Frustum(frustum) => Ok((frustum.volume()?, frustum.fit)),
            Self::Ortho(ortho) => Ok((ortho.volume()?, ortho.fit)),
        }
    }

    pub(crate) fn default_of_kind(self) -> Self {
        match self {
            Self::Frustum(_) => Self::Frustum(default()),
            Self::Ortho(_) => Self::Ortho(default()),
        }
    }
}

/// The last `Projection` that the camera was given by anyone else.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Default, Clone)]
#[type_path = "bevy_viewing"]
pub(crate) struct FormerProjection {
    projection: Option<Projection>,
    /// Whether the camera has been derived. If it has a new `Draft` all the same, it is a clone or
    /// was loaded, and the `Projection` that came with it is ours or a stand-in.
    is_in_use: bool,
}

impl FormerProjection {
    pub(super) fn replace(
        this: &mut Mut<Self>,
        projection: &mut Mut<Projection>,
        derived: DerivedProjection,
        draft: &Draft,
    ) {
        if !matches!(&**projection, Projection::Custom(custom) if custom.get() == Some(&derived)) {
            this.keep(projection, draft);
            **projection = Projection::custom(derived);
        }
        this.bypass_change_detection().is_in_use = true;
    }

    /// Takes anyone else's projection, and leaves one of ours in its place.
    pub(crate) fn keep(&mut self, found: &mut Projection, draft: &Draft) {
        if !is_ours(found) {
            let found = core::mem::replace(found, ours_for_now());
            if draft.is_published || !self.is_in_use {
                self.projection = Some(found);
            }
        }
    }
}

/// Until the camera is derived.
fn ours_for_now() -> Projection {
    Projection::custom(DerivedProjection::new(default(), 0.0))
}

/// A scene cannot hold a custom projection, and loads a custom perspective in its place.
fn is_ours(projection: &Projection) -> bool {
    matches!(projection, Projection::Custom(custom)
        if custom.get::<DerivedProjection>().is_some() || custom.get::<PerspectiveProjection>().is_some())
}

/// At once, because ours may be removed before the frame ends.
pub(super) fn keep_inserted_projection(
    inserted: OnInsert<Projection>,
    mut cameras: Query<(&Projection, &mut FormerProjection, &Draft)>,
) {
    if let Ok((projection, mut former, draft)) = cameras.get_mut(inserted.entity) {
        former.keep(&mut projection.clone(), draft);
    }
}

pub(super) fn take_over<Inserted: Component, Other: Component>(
    mut world: DeferredWorld,
    context: HookContext,
) {
    world.commands().entity(context.entity).queue_silenced(|mut camera: EntityWorldMut| {
        // With both in one bundle, the two hooks must not remove each other.
        if camera.contains::<Inserted>() {
            // `Projection` is not a required component, or it could displace `Camera2d`'s.
            camera.remove::<Other>().insert_if_new(ours_for_now());
        }
    });
}

pub(super) fn hand_back(mut world: DeferredWorld, context: HookContext) {
    world.commands().entity(context.entity).queue_silenced(|mut camera: EntityWorldMut| {
        if camera.contains::<FrustumProjection>() || camera.contains::<OrthoVolume>() {
            return;
        }
        if let Some(mut draft) = camera.get_mut::<Draft>() {
            (draft.volume, draft.fitted, draft.last_good_input) = (None, None, None);
        }
        let former = camera.take::<FormerProjection>().and_then(|former| former.projection);
        if camera.get().is_some_and(is_ours) {
            // The camera may never have had another one, or a custom one that a scene has lost.
            let usual = if camera.contains::<Camera2d>() {
                OrthographicProjection::default_2d().into()
            } else {
                Projection::default()
            };
            camera.insert(former.filter(|former| !is_ours(former)).unwrap_or(usual));
        }
    });
}
