//! From a camera's inputs to the volume that it renders: fit, flatten, slant.

use crate::{
    camera::{
        components::*,
        state::{CameraState, Faults, Input, record},
    },
    math::{Fit, Frame3, ViewVolume, ViewingError, check},
};
use bevy::prelude::*;

/// Whichever of the two projections a camera has.
#[derive(Clone, Copy)]
pub(super) enum VolumeInput {
    Frustum(FrustumProjection),
    Box(OrthoVolume),
}

impl VolumeInput {
    pub(super) fn of(
        frustum: Option<&FrustumProjection>,
        ortho: Option<&OrthoVolume>,
    ) -> Option<Self> {
        frustum.copied().map(Self::Frustum).or(ortho.copied().map(Self::Box))
    }

    pub(super) fn checked(self) -> Result<(ViewVolume, Fit), ViewingError> {
        match self {
            Self::Frustum(frustum) => Ok((frustum.volume()?, frustum.fit)),
            Self::Box(ortho) => Ok((ortho.volume()?, ortho.fit)),
        }
    }

    fn default_of_its_kind(self) -> Self {
        match self {
            Self::Frustum(_) => Self::Frustum(default()),
            Self::Box(_) => Self::Box(default()),
        }
    }

    /// Never fails: a bad input is recorded, and the last good one is fitted in its place.
    pub(super) fn derive(
        self,
        aspect: f64,
        state: &mut CameraState,
        faults: &mut Mut<Faults>,
    ) -> ViewVolume {
        let flattening = state.flattening;
        let shaped = |(volume, fit): (ViewVolume, Fit)| {
            let fitted = volume.fitted(fit, aspect)?;
            flattening.map_or(Ok(fitted), |flattening| flattening.flatten(fitted))
        };
        let outcome = self.checked().and_then(|input| Ok((input, shaped(input)?)));
        if let Some((input, volume)) = record(faults, Input::Volume, outcome) {
            state.last_input = Some(input);
            return volume;
        }
        let fallback = state.last_input.map_or_else(|| self.default_of_its_kind().checked(), Ok);
        fallback.and_then(shaped).ok().or(state.volume).unwrap_or_default()
    }
}

/// Never fails: a bad plane is recorded, and the last good one is kept.
pub(super) fn slanted(
    volume: ViewVolume,
    plane: Option<&SlantedNearPlane>,
    frame: Frame3,
    state: &CameraState,
    faults: &mut Mut<Faults>,
) -> ViewVolume {
    let outcome = plane.map_or(Ok(volume), |plane| {
        let normal = check::direction("normal", plane.normal.as_dvec3())?;
        let in_world = normal.extend(-normal.dot(check::point("point", plane.point.as_dvec3())?));
        volume.with_slanted_near_plane(frame.world_from_frame().transpose() * in_world)
    });
    record(faults, Input::Slant, outcome)
        .or_else(|| volume.with_slanted_near_plane(state.volume?.slanted_near_plane()?).ok())
        .unwrap_or(volume)
}
