mod agreement;
mod calibration;
mod distortion;
mod imported;
mod lines;
mod misprints;
mod properties;
mod worked_values;

use bevy::math::{DVec3, UVec2, dvec3};
use bevy_viewing::math::*;

const EYE: DVec3 = dvec3(6.0, 7.5, 8.0);

fn worked_volume() -> ViewVolume {
    ViewVolume::frustum(ViewWindow::new(-1.0, 1.0, -0.75, 0.75), 2.0, 20.0).unwrap()
}

fn on_vga(frame: Frame3, volume: ViewVolume) -> Pipeline {
    Pipeline::new(frame, volume, PixelGrid::new(UVec2::new(640, 480)).unwrap())
}

fn worked_camera() -> Pipeline {
    on_vga(Frame3::look_at(EYE, DVec3::ZERO, DVec3::Y).unwrap(), worked_volume())
}
