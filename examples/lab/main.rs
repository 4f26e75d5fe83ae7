//! An interactive tour of the viewing pipeline: a camera's image, the same camera seen from outside,
//! and its matrices in the inspector.
//!
//! With no display, or with `--headless`, it prints the matrices and writes the view as SVG.

#[path = "../common/mod.rs"]
mod common;
mod headless;
mod layout;
mod lessons;
mod steering;

use bevy::prelude::*;
use bevy_viewing::prelude::*;

fn main() -> AppExit {
    if std::env::args().any(|argument| argument == "--headless") || !headless::has_display() {
        return headless::run();
    }
    let mut app = common::app("lab");
    app.world_mut().resource_mut::<ViewingInspector>().visible = true;
    app.add_plugins((layout::plugin, lessons::plugin, steering::plugin)).run()
}

fn first_camera() -> (LookAtCamera, FrustumProjection) {
    (
        LookAtCamera::new(vec3(6.5, 5.0, 9.0), vec3(0.0, 1.2, 0.0)),
        FrustumProjection::from_fov_y(42_f32.to_radians(), 4.0, 18.0),
    )
}
