//! An egui panel that shows and edits any camera, with every matrix live.
//!
//! `model` is plain data, `widgets` and `views` are functions of a `Ui` and that data, and `feed`
//! is the one system that gathers it and writes edits back.

mod editing;
mod feed;
mod input_guard;
mod model;
mod panel;
mod plugin;
mod projector;
mod saving;
mod settings;
#[cfg(test)]
mod tests;
mod views;
mod widgets;

pub use bevy_egui;
pub use plugin::{InspectorSystems, ViewingInspectorPlugin};
pub use settings::{Factor, InspectorTab, ViewingInspector};
