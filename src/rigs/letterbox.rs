use crate::{camera::*, math::check};
use bevy::{
    camera::{CameraOutputMode, RenderTarget, Viewport},
    ecs::{lifecycle::HookContext, query::QueryData, world::DeferredWorld},
    prelude::*,
};

/// Keeps the picture's shape by setting the camera's viewport, with bars beside it or above and below.
///
/// A viewport that you set is the room that it has. Removing this gives that back. The bars are
/// cleared by the target's first camera, so they have this colour only if that is this one.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::{Letterbox, prelude::*};
/// fn spawn(mut commands: Commands) {
///     commands.spawn((Camera3d::default(), Letterbox::new(21.0 / 9.0)));
///     commands.spawn((Camera2d, OrthoVolume::new(0.0, 320.0, 0.0, 180.0, -9.0, 9.0), Letterbox::default()));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(Camera, ViewingPipeline, Room)]
#[component(on_remove = give_back)]
#[non_exhaustive]
pub struct Letterbox {
    /// The picture's width over its height. Default: `None`, which is the shape of the window of the
    /// [`FrustumProjection`] or the [`OrthoVolume`].
    pub aspect: Option<f32>,
    /// The colour of the bars. Default: black.
    pub color: Color,
}

impl Letterbox {
    /// A picture `aspect` times as wide as high.
    pub const fn new(aspect: f32) -> Self {
        Self { aspect: Some(aspect), color: Color::BLACK }
    }
}

impl Default for Letterbox {
    fn default() -> Self {
        Self { aspect: None, color: Color::BLACK }
    }
}

/// A saved scene holds it, or the boxed viewport would come back as the user's own.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Default, Clone)]
#[type_path = "bevy_viewing"]
#[type_name = "LetterboxRoom"]
struct Room {
    /// The user's, once it has been replaced.
    own: Option<(Option<Viewport>, CameraOutputMode)>,
    /// The viewport as it was left, and the target's size then.
    written: Option<(URect, UVec2)>,
    last_good_aspect: Option<f64>,
}

pub(super) fn plugin(app: &mut App) {
    // Without these Bevy cannot save a camera that has a viewport.
    type Depths = core::ops::Range<f32>;
    app.register_type::<Depths>()
        .register_type_data::<Depths, ReflectSerialize>()
        .register_type_data::<Depths, ReflectDeserialize>();
    app.register_type::<Letterbox>()
        .register_type::<Room>()
        .add_step(Step::PrepareInputs, letterbox.run_if(any_with_component::<Letterbox>));
}

fn give_back(mut world: DeferredWorld, context: HookContext) {
    let own =
        world.get_mut::<Room>(context.entity).and_then(|mut room| core::mem::take(&mut *room).own);
    if let Some((own, mut camera)) = own.zip(world.get_mut::<Camera>(context.entity)) {
        (camera.viewport, camera.output_mode) = own;
    }
    forget_error::<Letterbox>(world, context);
}

#[derive(QueryData)]
#[query_data(mutable)]
struct Boxed {
    name: NameOrEntity,
    settings: &'static Letterbox,
    camera: &'static mut Camera,
    target: &'static RenderTarget,
    projection: Option<&'static mut Projection>,
    frustum: Option<&'static FrustumProjection>,
    ortho: Option<&'static OrthoVolume>,
    room: &'static mut Room,
    error_log: &'static mut ErrorLog,
}

fn letterbox(mut cameras: Query<Boxed>, mut sizes: TargetSizes) {
    let is_headless = sizes.is_headless();
    for mut it in &mut cameras {
        sizes.update(&mut it.camera, it.target, is_headless);
        let input = VolumeInput::of(it.frustum, it.ortho);
        let asked =
            it.settings.aspect.map(|aspect| check::positive("aspect", aspect.into())).transpose();
        let of_window =
            || Some(input?.checked().ok()?.0.window().size().abs()).map(|size| size.x / size.y);
        let aspect =
            it.error_log.record::<Letterbox, _>(asked).and_then(|asked| asked.or_else(of_window));
        if input.is_none() && it.settings.aspect.is_none() {
            it.error_log.warn_once(
                &it.name,
                "its Letterbox has no shape to keep; use Letterbox::new(aspect)",
            );
        }
        let room = it.room.bypass_change_detection();
        room.last_good_aspect = aspect.or(room.last_good_aspect);
        let target = it.camera.physical_target_size().filter(|size| size.min_element() > 0);
        if let Some((aspect, target)) = room.last_good_aspect.zip(target)
            && fit(&mut it.camera, room, aspect, target, it.settings.color)
            && let Some((projection, size)) =
                it.projection.as_mut().zip(it.camera.logical_viewport_size())
            && input.is_none()
        {
            // Bevy has sized its own projection for this frame already.
            projection.update(size.x, size.y);
            it.camera.computed.clip_from_view = projection.get_clip_from_view();
        }
    }
}

fn area_of(viewport: &Viewport) -> URect {
    URect {
        min: viewport.physical_position,
        max: viewport.physical_position.saturating_add(viewport.physical_size),
    }
}

/// Returns whether the viewport changed.
fn fit(
    camera: &mut Mut<Camera>,
    room: &mut Room,
    aspect: f64,
    target: UVec2,
    color: Color,
) -> bool {
    let found = camera.viewport.as_ref().map(area_of);
    let (own, _) = room.own.get_or_insert_with(|| (camera.viewport.clone(), camera.output_mode));
    if let Some((written, last_target)) = room.written {
        // Bevy trims and rescales a viewport when its target changes.
        let mut trimmed =
            Viewport { physical_position: written.min, physical_size: written.size(), ..default() };
        trimmed.clamp_to_size(target);
        if found != Some(area_of(&trimmed)) && (own.is_some() || last_target == target) {
            own.clone_from(&camera.viewport);
        }
    }
    let mut viewport = own.clone().unwrap_or(Viewport { physical_size: target, ..default() });
    viewport.clamp_to_size(target);
    let whole = viewport.physical_size.as_dvec2();
    let size = whole.min(whole.yx() * bevy::math::dvec2(aspect, aspect.recip())).round().as_uvec2();
    let size = size.max(UVec2::ONE).min(viewport.physical_size);
    viewport.physical_position += (viewport.physical_size - size) / 2;
    viewport.physical_size = size;
    room.written = Some((area_of(&viewport), target));

    if let CameraOutputMode::Write { blend_state, clear_color } = camera.output_mode
        && !matches!(clear_color, ClearColorConfig::Custom(it) if it == color)
    {
        camera.output_mode = CameraOutputMode::Write { blend_state, clear_color: color.into() };
    }
    let is_new = found != Some(area_of(&viewport));
    if is_new {
        camera.viewport = Some(viewport);
    }
    is_new
}
