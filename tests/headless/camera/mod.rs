//! The core.

mod bad_input;
mod culling;
mod foreign;
mod frustum;
mod hard_use;
mod lifecycle;
mod order;
mod ownership;
mod pipeline;
mod same_frame;
mod scenes;
pub mod schedule;
mod viewport;
mod windows;

use super::*;
