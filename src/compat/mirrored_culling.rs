//! A mirrored projection and a mirrored pose each reverse the winding of triangles. Inverting
//! back-face culling is all that can be done for it in the main world; `mirrored_image` does the rest.

use crate::camera::{AddStep, Draft, Step};
use bevy::prelude::*;

/// Marks a camera whose `invert_culling` is ours to set, and to clear when it is mirrored no more.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Default, Clone)]
#[type_path = "bevy_viewing"]
struct MirroredCulling;

type ViewChanged = Or<(Changed<Projection>, Changed<GlobalTransform>, With<MirroredCulling>)>;

pub(super) fn plugin(app: &mut App) {
    let has_work = |cameras: Query<(&Draft, Has<MirroredCulling>), ViewChanged>| {
        cameras.iter().any(|(draft, is_marked)| is_marked || is_reversed(draft).is_some())
    };
    app.register_type::<MirroredCulling>()
        .add_step(Step::SyncComponents, invert_culling.run_if(has_work))
        .add_step(Step::Report, update_markers.run_if(has_work));
}

/// `None` if there is no mirror at all.
fn is_reversed(draft: &Draft) -> Option<bool> {
    let [projection, pose] = [draft.volume?.is_mirrored(), draft.frame.is_left_handed()];
    (projection || pose).then_some(projection != pose)
}

fn invert_culling(mut cameras: Query<(&Draft, &mut Camera, Has<MirroredCulling>)>) {
    for (draft, mut camera, is_marked) in &mut cameras {
        if let Some(wanted) = is_reversed(draft).or(is_marked.then_some(false))
            && camera.invert_culling != wanted
        {
            camera.invert_culling = wanted;
        }
    }
}

fn update_markers(cameras: Query<(Entity, &Draft, Has<MirroredCulling>)>, mut commands: Commands) {
    for (camera, draft, is_marked) in &cameras {
        match (is_reversed(draft).is_some(), is_marked) {
            (true, false) => _ = commands.entity(camera).try_insert(MirroredCulling),
            (false, true) => _ = commands.entity(camera).try_remove::<MirroredCulling>(),
            _ => {}
        }
    }
}
