//! Everything that needs no display and no GPU. One program, because each one links the engine.

#[path = "../common/mod.rs"]
mod common;
mod engine;
mod inspector;
mod math;
mod plugin;
mod support;
mod wireframe;
