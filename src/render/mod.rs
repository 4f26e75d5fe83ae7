//! What is shared by everything that reaches into Bevy's renderer.

mod overrides;
#[cfg(feature = "effects")]
mod passes;
#[cfg(feature = "effects")]
pub(crate) mod view_uniform;
#[cfg(feature = "effects")]
mod views;

pub(crate) use overrides::{AddOverride, Overrides, OverridesPlugin, Reader};
#[cfg(feature = "effects")]
pub(crate) use {passes::*, views::*};
