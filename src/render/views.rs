//! Finds the cameras that need a workaround, and changes their views in the render world.

use crate::{camera::Draft, version::clips_from_world};
use bevy::{
    camera::NormalizedRenderTarget,
    core_pipeline::prepass::PreviousViewData,
    ecs::{
        entity::EntityHashMap,
        query::{QueryItem, ReadOnlyQueryData},
        system::ScheduleSystem,
    },
    prelude::*,
    render::{Extract, RenderSystems, sync_world::RenderEntity, view::ExtractedView},
};

/// Sets the render world up once every plugin is added, if there is one.
pub(crate) fn in_renderer(app: &mut App, set_up: fn(&mut SubApp)) {
    struct InRenderer(fn(&mut SubApp));

    impl Plugin for InRenderer {
        fn build(&self, _: &mut App) {}

        fn finish(&self, app: &mut App) {
            app.get_sub_app_mut(bevy::render::RenderApp).map(self.0);
        }

        fn is_unique(&self) -> bool {
            false
        }
    }

    app.add_plugins(InRenderer(set_up));
}

/// For systems that change an extracted view before Bevy has chosen pipelines by it.
pub(crate) fn on_extracted_views<M>(
    systems: impl IntoScheduleConfigs<ScheduleSystem, M>,
) -> impl IntoScheduleConfigs<ScheduleSystem, ()> {
    systems.after(RenderSystems::ExtractCommands).before(RenderSystems::PrepareAssets)
}

/// What the render world needs to know of each `Camera3d` of one kind.
pub(crate) trait ViewKind: Sized + Send + Sync + 'static {
    /// What is read from the camera besides its draft.
    type Data: ReadOnlyQueryData;

    /// `None` if the camera is not of this kind.
    fn of(draft: &Draft, data: QueryItem<Self::Data>) -> Option<Self>;
}

/// This frame's cameras of one kind, by their entities in the render world.
#[derive(Resource, Deref, DerefMut)]
pub(crate) struct Views<K: ViewKind>(EntityHashMap<K>);

impl<K: ViewKind> Views<K> {
    pub(crate) fn set_up(renderer: &mut SubApp) {
        if !renderer.world().contains_resource::<Self>() {
            renderer.insert_resource(Self(default())).add_systems(ExtractSchedule, Self::extract);
        }
    }

    pub(crate) fn any(views: Res<Self>) -> bool {
        !views.is_empty()
    }

    fn extract(
        cameras: Extract<Query<(RenderEntity, &Draft, K::Data), With<Camera3d>>>,
        mut views: ResMut<Self>,
    ) {
        views.clear();
        for (view, draft, data) in &cameras {
            views.extend(K::of(draft, data).map(|kind| (view, kind)));
        }
    }
}

/// A camera with an orthographic or an oblique projection.
pub(crate) struct Parallel;

impl ViewKind for Parallel {
    type Data = ();

    fn of(draft: &Draft, (): ()) -> Option<Self> {
        draft.is_parallel().then_some(Self)
    }
}

/// An eye from which a parallel view looks almost the same: a thousand times its size back.
pub(crate) fn far_behind(view: &ExtractedView) -> Vec3 {
    let view_from_clip = view.clip_from_view.inverse();
    let size = 2.0 * view_from_clip.x_axis.xy().length().max(view_from_clip.y_axis.xy().length());
    view.world_from_view.transform_point(view_from_clip.w_axis.xy().extend(1000.0 * size))
}

/// Does to last frame's view what was done to this frame's, so that it does not pass for motion.
pub(crate) fn change_clip_space(previous: &mut PreviousViewData, new_from_old: Mat4) {
    clips_from_world(previous).for_each(|matrix| *matrix = new_from_old * *matrix);
    previous.clip_from_view = new_from_old * previous.clip_from_view;
    previous.world_from_clip *= new_from_old.inverse();
    previous.view_from_clip *= new_from_old.inverse();
}

/// A render target that no other camera has. Bevy shares textures among the cameras of one target,
/// and tells targets with no image apart by their size alone. No real one is 0 pixels high.
pub(crate) fn unshared_target(view: Entity) -> NormalizedRenderTarget {
    NormalizedRenderTarget::None { width: view.index_u32(), height: 0 }
}
