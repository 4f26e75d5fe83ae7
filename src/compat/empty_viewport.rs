//! An empty viewport stops Bevy's renderer for good, but an empty target is skipped. Bevy measures
//! the target again when the viewport's size changes.

use crate::camera::{AddStep, Draft, Step};
use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    let has_work =
        |cameras: Query<&Camera, (With<Draft>, Changed<Camera>)>| cameras.iter().any(is_fatal);
    app.add_step(Step::SyncComponents, empty_the_target.run_if(has_work));
}

fn is_fatal(camera: &Camera) -> bool {
    camera.viewport.as_ref().is_some_and(|viewport| viewport.physical_size.min_element() == 0)
        && camera.physical_target_size().is_some_and(|size| size != UVec2::ZERO)
}

fn empty_the_target(mut cameras: Query<&mut Camera, With<Draft>>) {
    for mut camera in cameras.iter_mut().filter(|camera| is_fatal(camera)) {
        if let Some(target) = &mut camera.computed.target_info {
            target.physical_size = UVec2::ZERO;
        }
    }
}
