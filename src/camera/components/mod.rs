//! Plain data and its methods. Nothing here runs by itself.

mod frustum;
mod look_at;
mod modifiers;
mod motion;
mod ortho;
mod output;
mod ownership;
mod reframing;
mod screen;
mod stereo;
mod taxonomy;

pub use frustum::FrustumProjection;
pub use look_at::LookAtCamera;
pub use modifiers::{FrameEntity, LookAtEntity, ParallelBlend, SlantedNearPlane, UnscaledView};
pub use ortho::OrthoVolume;
pub use output::{InvalidCamera, ViewingPipeline};
pub use screen::ScreenWindow;
pub use stereo::StereoPair;
pub use taxonomy::{ParallelView, PerspectiveView};

use crate::math::ViewingError;

/// Why a constructor filled a component with NaN. Constructors do not fail, so that they can stand
/// in a `spawn`; this lets the camera report the argument that was wrong and not the NaN.
#[derive(Clone, Copy, Debug, Default)]
struct Rejection(Option<ViewingError>);

impl Rejection {
    /// Once the user has written over the NaN, the old reason has lapsed.
    fn explain(self, value: f32) -> Result<(), ViewingError> {
        self.0.filter(|_| value.is_nan()).map_or(Ok(()), Err)
    }
}

impl PartialEq for Rejection {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}
