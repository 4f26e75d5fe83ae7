//! A mirrored window and a mirrored pose each reverse the winding of triangles. This is all that
//! can be done for it from the main world; `mirrored_image` does the rest.

use crate::camera::{AddStep, Draft, Step};
use bevy::{ecs::entity::EntityHashSet, prelude::*};

/// The cameras whose `invert_culling` is ours to set.
#[derive(Resource, Default)]
struct Mirrored(EntityHashSet);

pub(super) fn plugin(app: &mut App) {
    let has_work = |drafts: Query<&Draft, Or<(Changed<Projection>, Changed<GlobalTransform>)>>,
                    known: Res<Mirrored>| {
        !known.0.is_empty() || drafts.iter().any(|draft| is_reversed(draft).is_some())
    };
    app.init_resource::<Mirrored>().add_step(Step::SyncComponents, invert_culling.run_if(has_work));
}

/// `None` if there is no mirror at all.
fn is_reversed(draft: &Draft) -> Option<bool> {
    let [window, pose] = [draft.volume?.is_mirrored(), draft.frame.is_left_handed()];
    (window || pose).then_some(window != pose)
}

fn invert_culling(mut cameras: Query<(Entity, &Draft, &mut Camera)>, mut known: ResMut<Mirrored>) {
    known.0.retain(|camera| cameras.contains(*camera));
    for (entity, draft, mut camera) in &mut cameras {
        let wanted = match is_reversed(draft) {
            Some(is_reversed) => {
                known.0.insert(entity);
                is_reversed
            }
            None if known.0.remove(&entity) => false,
            None => continue,
        };
        if camera.invert_culling != wanted {
            camera.invert_culling = wanted;
        }
    }
}
