//! A built-in `Projection` makes Bevy's shaders turn depth into distance by a formula that holds only
//! for that projection. They are shown a custom one, for which they use the matrix.

use super::renderer::*;
use crate::camera::Draft;
use bevy::{
    prelude::*,
    render::{Extract, Render, sync_world::RenderEntity},
};

#[derive(Resource, Default)]
struct StandingIn(Vec<Entity>);

pub(super) fn plugin(app: &mut App) {
    in_renderer(app, |renderer| {
        let hide = hide_stand_ins.run_if(|views: Res<StandingIn>| !views.0.is_empty());
        renderer
            .init_resource::<StandingIn>()
            .add_systems(ExtractSchedule, extract)
            .add_systems(Render, on_extracted_views(hide));
    });
}

fn extract(
    cameras: Extract<Query<(RenderEntity, &Draft, &Projection), With<Camera3d>>>,
    mut views: ResMut<StandingIn>,
) {
    let standing_in =
        cameras.iter().filter(|it| it.1.volume.is_some() && !matches!(it.2, Projection::Custom(_)));
    views.0.clear();
    views.0.extend(standing_in.map(|it| it.0));
}

fn hide_stand_ins(mut projections: Query<&mut Projection>, views: Res<StandingIn>) {
    for view in &views.0 {
        if let Ok(mut projection) = projections.get_mut(*view) {
            *projection = Projection::custom(PerspectiveProjection::default());
        }
    }
}
