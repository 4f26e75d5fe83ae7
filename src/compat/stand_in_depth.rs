//! A built-in `Projection` makes Bevy's shaders turn depth into distance by a formula that holds only
//! for that projection. They are shown a custom one, for which they use the matrix.

use crate::camera::Draft;
use crate::render::*;
use bevy::{prelude::*, render::Render};

struct StandingIn;

impl ViewKind for StandingIn {
    type Data = &'static Projection;

    fn of(draft: &Draft, projection: &Projection) -> Option<Self> {
        (draft.volume.is_some() && !matches!(projection, Projection::Custom(_))).then_some(Self)
    }
}

pub(super) fn plugin(app: &mut App) {
    in_renderer(app, |renderer| {
        Views::<StandingIn>::set_up(renderer);
        renderer.add_systems(
            Render,
            on_extracted_views(hide_stand_ins.run_if(Views::<StandingIn>::any)),
        );
    });
}

fn hide_stand_ins(mut projections: Query<&mut Projection>, views: Res<Views<StandingIn>>) {
    for view in views.keys() {
        if let Ok(mut projection) = projections.get_mut(*view) {
            *projection = Projection::custom(PerspectiveProjection::default());
        }
    }
}
