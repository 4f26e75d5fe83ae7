//! An egui panel that shows and edits any camera, with every matrix live.
//!
//! `model` is plain data, `widgets` and `views` are functions of a `Ui` and that data, and `feed`
//! is the one system that reads it, with `gather`, and writes edits back. `surface` puts the panel on the
//! window, and `input` divides the user's input between it and the game.

mod editing;
mod feed;
mod gather;
mod input;
mod model;
mod panel;
mod placement;
mod plugin;
mod projector;
mod saving;
mod settings;
mod surface;
#[cfg(test)]
mod tests;
mod views;
mod widgets;

pub use bevy_egui;
pub use plugin::{InspectorSystems, ViewingInspectorPlugin};
pub use settings::{Factor, InspectorTab, ViewingInspector};
pub use surface::InspectorContext;
