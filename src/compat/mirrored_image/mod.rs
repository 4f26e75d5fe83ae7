//! Prepasses, fog volumes and every material's idea of a front face assume a view with no mirror in
//! it. So the renderer is given the plain view, and the finished picture is flipped before UI is
//! drawn. The main world keeps the mirrored matrix, which is what picking needs.

mod flip;

use super::eye_offset::{ForClustersOnCpu, MovedEyes, MovingEyes};
use crate::camera::Draft;
use crate::render::*;
use bevy::{
    core_pipeline::prepass::PreviousViewData,
    ecs::entity::EntityHashMap,
    prelude::*,
    render::{Extract, Render, sync_world::RenderEntity, view::ExtractedView},
};

/// The signs that take the mirrors out of a view.
#[derive(Clone, Copy)]
pub(super) struct Mirroring {
    /// Of the pose's x axis.
    pose: f32,
    /// Of the picture's x and y.
    picture: Vec2,
}

impl Mirroring {
    fn of(draft: &Draft) -> Option<Self> {
        let pose = if draft.frame.is_left_handed() { -1.0 } else { 1.0 };
        let picture = draft.volume?.window().size().signum().as_vec2() * vec2(pose, 1.0);
        (pose < 0.0 || picture != Vec2::ONE).then_some(Self { pose, picture })
    }

    fn in_view(self) -> Mat4 {
        Mat4::from_scale(vec3(self.pose, 1.0, 1.0))
    }

    fn in_clip(self) -> Mat4 {
        Mat4::from_scale(self.picture.extend(1.0))
    }

    pub(super) fn plain_matrix(self, clip_from_view: Mat4) -> Mat4 {
        self.in_clip() * clip_from_view * self.in_view()
    }

    fn plain_pose(self, world_from_view: GlobalTransform) -> GlobalTransform {
        (world_from_view.to_matrix() * self.in_view()).into()
    }
}

/// Negative along each axis in which the renderer draws a camera's picture the other way round.
#[cfg(feature = "portals")]
pub(crate) fn flip_of(draft: &Draft) -> Vec2 {
    Mirroring::of(draft).map_or(Vec2::ONE, |signs| signs.picture)
}

/// By their entities in the render world.
#[derive(Resource, Default)]
pub(super) struct MirroredViews(pub(super) EntityHashMap<Mirroring>);

impl MirroredViews {
    fn any(views: Res<Self>) -> bool {
        !views.0.is_empty()
    }

    fn flip_of(&self, view: Entity) -> Option<Vec2> {
        Some(self.0.get(&view)?.picture).filter(|signs| *signs != Vec2::ONE)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<MovedEyes>().add_systems(
        PostUpdate,
        unmirror_for_clusters.in_set(ForClustersOnCpu).after(MovingEyes).ambiguous_with_all(),
    );
    in_renderer(app, |renderer| {
        renderer
            .init_resource::<MirroredViews>()
            .add_systems(ExtractSchedule, extract)
            .add_systems(Render, on_extracted_views(unmirror.run_if(MirroredViews::any)));
        flip::set_up(renderer);
    });
}

fn unmirror_for_clusters(
    mut cameras: Query<(Entity, &Draft, &mut GlobalTransform, &mut Camera), With<Camera3d>>,
    mut moved: ResMut<MovedEyes>,
) {
    for (entity, draft, mut transform, mut camera) in &mut cameras {
        if let Some(signs) = Mirroring::of(draft) {
            let plain = (signs.plain_pose(*transform), signs.plain_matrix(camera.clip_from_view()));
            moved.swap(entity, plain, &mut transform, &mut camera);
        }
    }
}

fn extract(
    cameras: Extract<Query<(RenderEntity, &Draft), With<Camera3d>>>,
    mut views: ResMut<MirroredViews>,
) {
    views.0.clear();
    views.0.extend(cameras.iter().filter_map(|(view, draft)| Some((view, Mirroring::of(draft)?))));
}

fn unmirror(
    mut views: Query<(&mut ExtractedView, Option<&mut PreviousViewData>)>,
    mirrored: Res<MirroredViews>,
) {
    for (entity, signs) in &mirrored.0 {
        let Ok((mut view, previous)) = views.get_mut(*entity) else { continue };
        view.world_from_view = signs.plain_pose(view.world_from_view);
        view.clip_from_view = signs.plain_matrix(view.clip_from_view);
        view.invert_culling = false;
        if let Some(previous) = previous.map(Mut::into_inner) {
            previous.view_from_world = signs.in_view() * previous.view_from_world;
            change_clip_space(previous, signs.in_clip());
            previous.clip_from_view *= signs.in_view();
            previous.view_from_clip = signs.in_view() * previous.view_from_clip;
        }
    }
}
