mod calibration;
mod distortion;
mod glam;
mod imported;
mod lines;
mod misprints;
mod properties;
mod worked_values;

use bevy::math::{DVec3, UVec2, dvec3};
use bevy_viewing::math::*;

/// The eye of the example camera, whose matrices were worked out independently of the crate.
const EYE: DVec3 = dvec3(6.0, 7.5, 8.0);

fn example_volume() -> ViewVolume {
    ViewVolume::frustum(ViewWindow::new(-1.0, 1.0, -0.75, 0.75), 2.0, 20.0).unwrap()
}

fn vga_pipeline(frame: Frame3, volume: ViewVolume) -> Pipeline {
    Pipeline::new(frame, volume, PixelGrid::new(UVec2::new(640, 480)).unwrap())
}

fn example_camera() -> Pipeline {
    vga_pipeline(Frame3::look_at(EYE, DVec3::ZERO, DVec3::Y).unwrap(), example_volume())
}
