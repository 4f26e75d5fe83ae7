//! What the remedies that reach into Bevy's renderer share.

use crate::{camera::Draft, version::clips_from_world};
use bevy::{
    anti_alias::{contrast_adaptive_sharpening::cas, fxaa::fxaa, smaa::smaa},
    core_pipeline::{
        Core3dSystems, FullscreenShader, prepass::PreviousViewData, tonemapping::tonemapping,
    },
    ecs::{change_detection::Tick, component::Mutable},
    prelude::*,
    render::{
        Extract, RenderSystems,
        render_resource::*,
        renderer::{RenderContext, RenderDevice},
        sync_world::RenderEntity,
        view::{ExtractedView, ViewUniform, ViewUniformOffset, ViewUniforms},
    },
};
use core::marker::PhantomData;

/// Sets the render world up once every plugin is in, if there is one.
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
    systems: impl IntoScheduleConfigs<bevy::ecs::system::ScheduleSystem, M>,
) -> impl IntoScheduleConfigs<bevy::ecs::system::ScheduleSystem, ()> {
    systems.after(RenderSystems::ExtractCommands).before(RenderSystems::PrepareAssets)
}

/// For passes after all that reads depth or motion, and before UI.
pub(crate) fn after_post_processing<M>(
    pass: impl IntoScheduleConfigs<bevy::ecs::system::ScheduleSystem, M>,
) -> impl IntoScheduleConfigs<bevy::ecs::system::ScheduleSystem, ()> {
    let pass = pass.after(tonemapping).after(fxaa).after(smaa).after(cas);
    #[cfg(feature = "inspector")]
    let pass = pass.before(bevy_egui::render::egui_pass);
    pass.in_set(Core3dSystems::PostProcess)
}

/// Those of them that finish the pinhole picture.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Finishing;

pub(crate) fn fullscreen_pipeline(
    label: &'static str,
    layout: &BindGroupLayoutDescriptor,
    corners: &FullscreenShader,
    shader: &Handle<Shader>,
    target: ColorTargetState,
) -> RenderPipelineDescriptor {
    RenderPipelineDescriptor {
        label: Some(label.into()),
        layout: vec![layout.clone()],
        vertex: corners.to_vertex_state(),
        fragment: Some(FragmentState {
            shader: shader.clone(),
            targets: vec![Some(target)],
            ..default()
        }),
        ..default()
    }
}

pub(crate) fn settings_buffer(device: &RenderDevice, contents: &[u8]) -> Buffer {
    device.create_buffer_with_data(&BufferInitDescriptor {
        label: None,
        contents,
        usage: BufferUsages::UNIFORM,
    })
}

/// Where a field starts in a view's uniform, in bytes.
pub(crate) mod view_uniform {
    use super::*;

    pub const WORLD_FROM_VIEW: u64 = ViewUniform::METADATA.offset(3);
    pub const CLIP_FROM_VIEW: u64 = ViewUniform::METADATA.offset(5);
    pub const VIEW_FROM_CLIP: u64 = ViewUniform::METADATA.offset(6);
    pub const WORLD_POSITION: u64 = ViewUniform::METADATA.offset(7);
    pub const VIEWPORT: u64 = ViewUniform::METADATA.offset(9);
    pub const MAIN_PASS_VIEWPORT: u64 = ViewUniform::METADATA.offset(10);
    pub const LOD_POSITION: u64 = ViewUniform::METADATA.offset(12);

    /// Changes a field for the passes that follow, in the order of the GPU's commands.
    pub fn overwrite(
        context: &mut RenderContext,
        (uniforms, view): (&ViewUniforms, &ViewUniformOffset),
        field: u64,
        floats: &[f32],
    ) {
        let Some(buffer) = uniforms.uniforms.buffer() else { return };
        let values = context.render_device().create_buffer_with_data(&BufferInitDescriptor {
            label: None,
            contents: bytemuck::cast_slice(floats),
            usage: BufferUsages::COPY_SRC,
        });
        let at = u64::from(view.offset) + field;
        context.command_encoder().copy_buffer_to_buffer(&values, 0, buffer, at, values.size());
    }
}

/// An eye from which a parallel view looks all but the same: a thousand windows back.
pub(crate) fn far_behind(view: &ExtractedView) -> Vec3 {
    let window = view.clip_from_view.inverse();
    let size = 2.0 * window.x_axis.xy().length().max(window.y_axis.xy().length());
    view.world_from_view.transform_point(window.w_axis.xy().extend(1000.0 * size))
}

/// The user's values of a component, kept until `First` while the renderer is shown
/// others. Neither swap counts as a change, and a value that was written meanwhile stays.
#[derive(Resource)]
pub(crate) struct SetAside<C>(Vec<(Entity, C, Tick)>);

impl<C: Component<Mutability = Mutable> + Clone> SetAside<C> {
    pub(crate) fn plugin(app: &mut App) {
        app.insert_resource(Self(Vec::new()))
            .add_systems(First, Self::put_back.run_if(|it: Res<Self>| !it.0.is_empty()));
    }

    pub(crate) fn edit(&mut self, entity: Entity, mut value: Mut<C>, edit: impl FnOnce(&mut C)) {
        self.0.push((entity, value.clone(), value.last_changed()));
        edit(value.bypass_change_detection());
    }

    fn put_back(mut values: Query<&mut C>, mut set_aside: ResMut<Self>) {
        for (entity, own, tick) in set_aside.0.drain(..) {
            if let Some(mut value) =
                values.get_mut(entity).ok().filter(|it| it.last_changed() == tick)
            {
                *value.bypass_change_detection() = own;
            }
        }
    }
}

/// Does to last frame's view what was done to this frame's, so that it does not pass for motion.
pub(crate) fn change_clip_space(previous: &mut PreviousViewData, new_from_old: Mat4) {
    clips_from_world(previous).for_each(|matrix| *matrix = new_from_old * *matrix);
    previous.clip_from_view = new_from_old * previous.clip_from_view;
    previous.world_from_clip *= new_from_old.inverse();
    previous.view_from_clip *= new_from_old.inverse();
}

/// What a remedy looks for in a `Camera3d`.
pub(crate) trait ViewKind: Send + Sync + 'static {
    fn includes(draft: &Draft, projection: &Projection) -> bool;
}

/// This frame's cameras of one kind, by their entities in the render world.
#[derive(Resource, Deref)]
pub(crate) struct Views<K: ViewKind>(#[deref] Vec<Entity>, PhantomData<K>);

impl<K: ViewKind> Views<K> {
    pub(crate) fn set_up(renderer: &mut SubApp) {
        if !renderer.world().contains_resource::<Self>() {
            renderer.insert_resource(Self(Vec::new(), PhantomData));
            renderer.add_systems(ExtractSchedule, Self::extract);
        }
    }

    pub(crate) fn any(views: Res<Self>) -> bool {
        !views.is_empty()
    }

    fn extract(
        cameras: Extract<Query<(RenderEntity, &Draft, &Projection), With<Camera3d>>>,
        mut views: ResMut<Self>,
    ) {
        views.0.clear();
        views.0.extend(cameras.iter().filter(|it| K::includes(it.1, it.2)).map(|it| it.0));
    }
}

pub(crate) struct Parallel;

impl ViewKind for Parallel {
    fn includes(draft: &Draft, _: &Projection) -> bool {
        draft.is_parallel()
    }
}
