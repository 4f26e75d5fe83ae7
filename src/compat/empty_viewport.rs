//! An empty viewport stops Bevy's renderer for good, but a camera with an empty target is skipped.

use crate::{
    camera::Draft,
    render::{AddOverride, Overrides, Reader},
};
use bevy::prelude::*;

pub(super) fn plugin(app: &mut App) {
    app.add_override(Reader::Extraction, empty_the_target);
}

fn empty_the_target(
    mut cameras: Query<(Entity, &mut Camera), With<Draft>>,
    mut overrides: ResMut<Overrides>,
) {
    for (entity, mut camera) in &mut cameras {
        if camera
            .viewport
            .as_ref()
            .is_some_and(|viewport| viewport.physical_size.min_element() == 0)
            && let Some(target) = &mut overrides.edit(entity, &mut camera).computed.target_info
        {
            target.physical_size = UVec2::ZERO;
        }
    }
}
