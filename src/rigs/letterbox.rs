use crate::{camera::*, math::check};
use bevy::{
    camera::{CameraOutputMode, RenderTarget, Viewport},
    ecs::{lifecycle::HookContext, query::QueryData, world::DeferredWorld},
    prelude::*,
};

/// Keeps the image's aspect ratio by setting the camera's viewport, with bars above and below it
/// (letterbox) or beside it (pillarbox).
///
/// If you set a viewport, the image is fitted into that, and removing this component restores it.
/// The target's first camera clears the bars, so they have this colour only if that is this camera.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::{Letterbox, prelude::*};
/// fn spawn(mut commands: Commands) {
///     commands.spawn((Camera3d::default(), Letterbox::new(21.0 / 9.0)));
///     commands.spawn((Camera2d, OrthoVolume::new(0.0, 320.0, 0.0, 180.0, -9.0, 9.0), Letterbox::default()));
/// }
/// ```
#[doc(alias("pillarbox", "aspect ratio"))]
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Default, Debug, Clone, PartialEq)]
#[type_path = "bevy_viewing"]
#[require(Camera, ViewingPipeline, Room)]
#[component(on_remove = give_back)]
#[non_exhaustive]
pub struct Letterbox {
    /// The image's width over its height. Default: `None`, which is the aspect ratio of the
    /// [`FrustumProjection`] or the [`OrthoVolume`].
    pub aspect: Option<f32>,
    /// The colour of the bars. Default: black.
    pub color: Color,
}

impl Letterbox {
    /// An image `aspect` times as wide as high.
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
    /// The target's scale factor before Bevy measured it in this frame.
    #[reflect(ignore)]
    scale_factor: Option<f32>,
}

pub(super) fn plugin(app: &mut App) {
    // Without these Bevy cannot save a camera that has a viewport.
    type Depths = core::ops::Range<f32>;
    app.register_type::<Depths>()
        .register_type_data::<Depths, ReflectSerialize>()
        .register_type_data::<Depths, ReflectDeserialize>();
    // Bevy trims and rescales viewports when it measures targets, which is no edit of the user's.
    let has_work = any_with_component::<Letterbox>;
    app.register_type::<Letterbox>()
        .register_type::<Room>()
        .add_step(Step::BeforeTargetsAreMeasured, take_viewport_edits.run_if(has_work))
        .add_step(Repeated(Step::PrepareInputs), fit_viewports.run_if(has_work))
        .add_step(
            Step::PrepareInputs,
            (take_viewport_edits, fit_viewports).chain().run_if(has_work),
        );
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
struct LetterboxedCamera {
    name: NameOrEntity,
    settings: &'static Letterbox,
    camera: &'static mut Camera,
    target: Ref<'static, RenderTarget>,
    projection: Option<&'static mut Projection>,
    frustum: Option<&'static FrustumProjection>,
    ortho: Option<&'static OrthoVolume>,
    room: &'static mut Room,
    error_log: &'static mut ErrorLog,
}

fn take_viewport_edits(mut cameras: Query<(&Camera, &mut Room), With<Letterbox>>) {
    for (camera, mut room) in &mut cameras {
        let room = room.bypass_change_detection();
        room.scale_factor = camera.target_scaling_factor();
        let (own, _) =
            room.own.get_or_insert_with(|| (camera.viewport.clone(), camera.output_mode));
        if room.written.is_none_or(|(written, _)| Some(written) != area_of(camera)) {
            own.clone_from(&camera.viewport);
        }
    }
}

fn fit_viewports(mut cameras: Query<LetterboxedCamera>, mut sizes: TargetSizes) {
    let is_headless = sizes.is_headless();
    for mut boxed in &mut cameras {
        sizes.update(&mut boxed.camera, &boxed.target, is_headless);
        let aspect = boxed.aspect();
        let (camera, room) = (&mut boxed.camera, boxed.room.bypass_change_detection());
        if !is_headless && !boxed.target.is_changed() {
            room.follow_scale_factor(camera);
        }
        let target = camera.physical_target_size().unwrap_or_default();
        let area_before = area_of(camera);
        room.last_good_aspect = aspect.or(room.last_good_aspect);
        if let Some(aspect) = room.last_good_aspect.filter(|_| target.min_element() > 0) {
            let viewport = room.viewport_for(aspect, target);
            write_viewport(camera, viewport, boxed.settings.color);
        }
        room.written = area_of(camera).map(|area| (area, target));
        if area_of(&boxed.camera) != area_before {
            boxed.resize_bevy_projection();
        }
    }
}

impl LetterboxedCameraItem<'_, '_> {
    fn aspect(&mut self) -> Option<f64> {
        let input = VolumeInput::of(self.frustum, self.ortho);
        if input.is_none() && self.settings.aspect.is_none() {
            let message = "its Letterbox has no shape to keep; use Letterbox::new(aspect)";
            self.error_log.warn_once(&self.name, message);
        }
        let asked = self.settings.aspect.map(|aspect| check::positive("aspect", aspect.into()));
        self.error_log.record::<Letterbox, _>(asked.transpose())?.or_else(|| {
            let (volume, _) = input?.checked().ok()?;
            let size = volume.window().size().abs();
            Some(size.x / size.y)
        })
    }

    /// Bevy has already sized its own projection for this frame.
    fn resize_bevy_projection(&mut self) {
        if let (None, None, Some(projection)) = (self.frustum, self.ortho, &mut self.projection)
            && let Some(size) = self.camera.logical_viewport_size()
            && size.min_element() > 0.0
        {
            projection.update(size.x, size.y);
            let clip_from_view = match &self.camera.sub_camera_view {
                Some(tile) => projection.get_clip_from_view_for_sub(tile),
                None => projection.get_clip_from_view(),
            };
            if clip_from_view.is_finite() {
                self.camera.computed.clip_from_view = clip_from_view;
            }
        }
    }
}

impl Room {
    /// Rescales the user's viewport as Bevy would have done.
    fn follow_scale_factor(&mut self, camera: &Camera) {
        if let Some((old, new)) = self.scale_factor.zip(camera.target_scaling_factor())
            && let Some((Some(own), _)) = &mut self.own
            && old != new
        {
            for pixels in [&mut own.physical_position, &mut own.physical_size] {
                *pixels = (pixels.as_vec2() * (new / old)).as_uvec2();
            }
        }
    }

    fn viewport_for(&self, aspect: f64, target: UVec2) -> Viewport {
        let own = self.own.as_ref().and_then(|(viewport, _)| viewport.clone());
        let mut viewport = own.unwrap_or(Viewport { physical_size: target, ..default() });
        viewport.clamp_to_size(target);
        let whole = viewport.physical_size.as_dvec2();
        let size = whole.min(whole.yx() * bevy::math::dvec2(aspect, aspect.recip()));
        let size = size.round().as_uvec2().max(UVec2::ONE).min(viewport.physical_size);
        viewport.physical_position += (viewport.physical_size - size) / 2;
        viewport.physical_size = size;
        viewport
    }
}

fn area_of(camera: &Camera) -> Option<URect> {
    let Viewport { physical_position: min, physical_size, .. } = *camera.viewport.as_ref()?;
    Some(URect { min, max: min.saturating_add(physical_size) })
}

fn write_viewport(camera: &mut Mut<Camera>, viewport: Viewport, bar_color: Color) {
    if let CameraOutputMode::Write { blend_state, clear_color } = camera.output_mode
        && !matches!(clear_color, ClearColorConfig::Custom(color) if color == bar_color)
    {
        camera.output_mode = CameraOutputMode::Write { blend_state, clear_color: bar_color.into() };
    }
    let place = |viewport: &Viewport| (viewport.physical_position, viewport.physical_size);
    if camera.viewport.as_ref().map(place) != Some(place(&viewport)) {
        camera.viewport = Some(viewport);
    }
}
