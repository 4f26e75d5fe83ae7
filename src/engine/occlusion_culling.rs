//! Occlusion culling takes one cell of the matrix for the distance of near, and whatever is nearer for
//! being that far. Where that cell is well beyond near it would cull what is seen, so it is left off.

use super::renderer::*;
use crate::camera::Draft;
use bevy::{
    prelude::*,
    render::{Extract, Render, occlusion_culling::OcclusionCulling, sync_world::RenderEntity},
};

/// With far this many times near, the cell is 5% beyond it.
const SHALLOW: f64 = 20.0;

#[derive(Resource, Default)]
struct Misjudged(Vec<Entity>);

pub(super) fn plugin(app: &mut App) {
    in_renderer(app, |renderer| {
        let switch_off = switch_off.run_if(|views: Res<Misjudged>| !views.0.is_empty());
        renderer
            .init_resource::<Misjudged>()
            .add_systems(ExtractSchedule, extract)
            .add_systems(Render, on_extracted_views(switch_off));
    });
}

fn is_misjudged(draft: &Draft) -> bool {
    draft.volume.is_some_and(|volume| {
        let is_shallow = !draft.is_parallel() && volume.far() < SHALLOW * volume.near();
        is_shallow || volume.near() < 0.0 || volume.slanted_near_plane().is_some()
    })
}

fn extract(
    cameras: Extract<Query<(RenderEntity, &Draft), With<OcclusionCulling>>>,
    mut views: ResMut<Misjudged>,
) {
    views.0.clear();
    views.0.extend(cameras.iter().filter(|it| is_misjudged(it.1)).map(|it| it.0));
}

fn switch_off(views: Res<Misjudged>, mut commands: Commands) {
    for view in &views.0 {
        commands.entity(*view).try_remove::<OcclusionCulling>();
    }
}
