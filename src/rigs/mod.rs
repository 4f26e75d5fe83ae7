//! Components and constructors that make or refine a pose and a view volume, one in each file.

mod blend;
#[cfg(feature = "effects")]
mod focus;
mod follow;
mod framing;
mod imported;
mod lens_moves;
mod letterbox;
mod motion;
mod named_views;
mod screen;
mod slant;
mod stereo;
mod tight_depth;
mod unscaled;

pub use blend::ParallelBlend;
#[cfg(feature = "effects")]
pub use focus::LensFocus;
pub use follow::LookAtEntity;
pub use framing::FrameEntity;
pub use letterbox::Letterbox;
pub use named_views::{ParallelView, PerspectiveView};
pub use screen::ScreenWindow;
pub use slant::SlantedNearPlane;
pub use stereo::StereoPair;
pub use tight_depth::TightDepth;
#[cfg(feature = "gltf")]
pub(crate) use unscaled::UnscaledBelow;
pub use unscaled::UnscaledView;

use bevy::prelude::*;

pub(crate) fn plugin(app: &mut App) {
    app.add_plugins(blend::plugin);
    #[cfg(feature = "effects")]
    app.add_plugins(focus::plugin);
    app.add_plugins(follow::plugin);
    app.add_plugins(framing::plugin);
    app.add_plugins(letterbox::plugin);
    app.add_plugins(screen::plugin);
    app.add_plugins(slant::plugin);
    app.add_plugins(tight_depth::plugin);
    app.add_plugins(unscaled::plugin);
}
