//! An egui panel that shows and edits any camera, with every matrix live.
//!
//! Add [`ViewingInspectorPlugin`] to get the panel, and control it through [`ViewingInspector`].

// `model` is plain data, and `widgets` and `views` draw that data without touching the world. `feed`
// is the one system that reads the world, with `gather`, and writes edits back. `input` divides the
// user's input between the panel and the game, and `backend` runs egui and paints on the window.

mod backend;
mod editing;
mod feed;
mod gather;
mod input;
mod model;
mod panel;
mod placement;
mod plugin;
mod redraw;
mod saving;
mod settings;
#[cfg(test)]
mod tests;
mod traced_point;
mod views;
mod widgets;
mod window;

pub use backend::{InspectorContext, InspectorSystems};
pub use bevy_egui;
pub use model::Factor;
pub use plugin::ViewingInspectorPlugin;
pub use settings::{InspectorTab, ViewingInspector};
