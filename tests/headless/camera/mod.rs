//! The core.

mod bad_input;
mod culling;
mod foreign;
mod frustum;
mod hard_use;
mod order;
mod ownership;
mod pipeline;
mod scenes;
mod schedule;
mod viewport;

use super::*;
