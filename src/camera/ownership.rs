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
    Box(OrthoVolume),
}

impl VolumeInput {
    pub(crate) fn of(
        frustum: Option<&FrustumProjection>,
        ortho: Option<&OrthoVolume>,
    ) -> Option<Self> {
        frustum.copied().map(Self::Frustum).or(ortho.copied().map(Self::Box))
    }

    pub(crate) fn checked(self) -> Result<(ViewVolume, Fit), ViewingError> {
        match self {
            Self::Frustum(frustum) => Ok((frustum.volume()?, frustum.fit)),
            Self::Box(ortho) => Ok((ortho.volume()?, ortho.fit)),
        }
    }

    pub(crate) fn default_of_kind(self) -> Self {
        match self {
            Self::Frustum(_) => Self::Frustum(default()),
            Self::Box(_) => Self::Box(default()),
        }
    }
}

/// The last `Projection` that the camera was given by anyone else.
#[derive(Component, Default)]
#[component(clone_behavior = Ignore)]
pub(crate) struct FormerProjection(Option<Projection>);

impl FormerProjection {
    pub(super) fn replace(&mut self, projection: &mut Mut<Projection>, derived: DerivedProjection) {
        if !matches!(&**projection, Projection::Custom(it) if it.get() == Some(&derived)) {
            self.keep(projection);
            **projection = Projection::custom(derived);
        }
    }

    /// Takes anyone else's projection, and leaves one of ours in its place.
    pub(crate) fn keep(&mut self, found: &mut Projection) {
        if !is_ours(found) {
            self.0 = Some(core::mem::replace(found, ours_for_now()));
        }
    }
}

/// Until the camera is derived.
fn ours_for_now() -> Projection {
    Projection::custom(DerivedProjection::new(default(), 0.0))
}

/// A scene cannot hold a custom projection, and loads a custom perspective in its place.
fn is_ours(projection: &Projection) -> bool {
    matches!(projection, Projection::Custom(it)
        if it.get::<DerivedProjection>().is_some() || it.get::<PerspectiveProjection>().is_some())
}

/// At once, because ours may be removed before the frame ends.
pub(super) fn keep_inserted_projection(
    inserted: OnInsert<Projection>,
    mut cameras: Query<(&Projection, &mut FormerProjection)>,
) {
    if let Ok((projection, mut former)) = cameras.get_mut(inserted.entity) {
        former.keep(&mut projection.clone());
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
        let former = camera.take::<FormerProjection>().and_then(|former| former.0);
        if camera.get().is_some_and(is_ours) {
            // A loaded or cloned camera has never had another one.
            let usual = if camera.contains::<Camera2d>() {
                OrthographicProjection::default_2d().into()
            } else {
                Projection::default()
            };
            camera.insert(former.unwrap_or(usual));
        }
    });
}
