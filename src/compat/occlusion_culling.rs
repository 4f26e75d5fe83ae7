//! Occlusion culling takes one cell of the matrix for the distance of near, and whatever is nearer for
//! being that far. Where that cell is well beyond near it would cull what is seen, so it is left off.

use crate::camera::Draft;
use crate::render::*;
use bevy::{
    prelude::*,
    render::{Render, occlusion_culling::OcclusionCulling},
};

/// With far this many times near, the cell is 5% beyond it.
const SHALLOW: f64 = 20.0;

struct Misjudged;

impl ViewKind for Misjudged {
    type Data = ();

    fn of(draft: &Draft, (): ()) -> Option<Self> {
        let volume = draft.volume?;
        let is_shallow = !draft.is_parallel() && volume.far() < SHALLOW * volume.near();
        (is_shallow || volume.near() < 0.0 || volume.slanted_near_plane().is_some()).then_some(Self)
    }
}

pub(super) fn plugin(app: &mut App) {
    in_renderer(app, |renderer| {
        Views::<Misjudged>::set_up(renderer);
        renderer
            .add_systems(Render, on_extracted_views(switch_off.run_if(Views::<Misjudged>::any)));
    });
}

fn switch_off(views: Res<Views<Misjudged>>, mut commands: Commands) {
    for view in views.keys() {
        commands.entity(*view).try_remove::<OcclusionCulling>();
    }
}
