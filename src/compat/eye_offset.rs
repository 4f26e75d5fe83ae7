//! A step may move the rendered eye back. To the game the camera stays where it is, and the move is
//! part of its matrix. Bevy's renderer needs a plain perspective from the moved eye, so it is given
//! that from `Last` until `First`, and so is light clustering if the CPU does it.

use crate::camera::{Draft, Refined, ViewingPipeline, ViewingSystems};
use bevy::{
    camera::visibility::VisibilitySystems,
    light::{SimulationLightSystems, cluster::GlobalClusterSettings},
    prelude::*,
};

/// A camera's transform and matrix.
type View = (GlobalTransform, Mat4);

/// Each camera that is moved, with the game's view and the renderer's.
#[derive(Resource, Default)]
pub(super) struct MovedEyes(pub(super) Vec<(Entity, View, View)>);

/// Shows light clustering the view that is rendered, if the CPU does it.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct ForClustersOnCpu;

#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct MovingEyes;

impl MovedEyes {
    pub(super) fn swap(
        &mut self,
        entity: Entity,
        rendered: View,
        transform: &mut Mut<GlobalTransform>,
        camera: &mut Mut<Camera>,
    ) {
        self.0.push((entity, (**transform, camera.clip_from_view()), rendered));
        show(rendered, transform, camera);
    }
}

pub(super) fn plugin(app: &mut App) {
    let is_any_distant =
        |drafts: Query<&Draft, With<Refined>>| drafts.iter().any(|it| it.eye_offset > 0.0);
    let is_any_moved = |moved: Res<MovedEyes>| !moved.0.is_empty();
    app.init_resource::<MovedEyes>()
        .add_systems(First, put_eyes_back.run_if(is_any_moved))
        .configure_sets(
            PostUpdate,
            ForClustersOnCpu
                .run_if(|it: Option<Res<GlobalClusterSettings>>| {
                    it.is_some_and(|it| it.gpu_clustering.is_none())
                })
                .after(ViewingSystems::Projection)
                .after(VisibilitySystems::CheckVisibility)
                .after(SimulationLightSystems::UpdateDirectionalLightCascades)
                .before(SimulationLightSystems::AssignLightsToClusters),
        )
        .add_systems(
            PostUpdate,
            (
                move_eyes
                    .run_if(is_any_distant)
                    .in_set(ForClustersOnCpu)
                    .in_set(MovingEyes)
                    .ambiguous_with_all(),
                put_eyes_back
                    .run_if(is_any_moved)
                    .after(SimulationLightSystems::AssignLightsToClusters)
                    .after(ForClustersOnCpu)
                    .before(SimulationLightSystems::UpdateLightFrusta)
                    .ambiguous_with_all(),
            ),
        )
        .add_systems(Last, move_eyes.run_if(is_any_distant).ambiguous_with_all());
}

fn move_eyes(
    mut cameras: Query<
        (Entity, &Draft, &ViewingPipeline, &mut GlobalTransform, &mut Camera),
        With<Refined>,
    >,
    mut moved: ResMut<MovedEyes>,
) {
    for (entity, draft, pipeline, mut transform, mut camera) in &mut cameras {
        if draft.eye_offset > 0.0 {
            let rendered = (pipeline.world_from_view().as_mat4().into(), pipeline.clip_from_view());
            moved.swap(entity, rendered, &mut transform, &mut camera);
        }
    }
}

fn put_eyes_back(
    mut cameras: Query<(&mut GlobalTransform, &mut Camera)>,
    mut moved: ResMut<MovedEyes>,
) {
    for (entity, games, rendered) in moved.0.drain(..).rev() {
        if let Ok((mut transform, mut camera)) = cameras.get_mut(entity)
            && *transform == rendered.0
        {
            show(games, &mut transform, &mut camera);
        }
    }
}

fn show(view: View, transform: &mut Mut<GlobalTransform>, camera: &mut Mut<Camera>) {
    *transform.bypass_change_detection() = view.0;
    camera.bypass_change_detection().computed.clip_from_view = view.1;
}
