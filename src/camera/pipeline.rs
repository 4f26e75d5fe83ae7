//! The pose, the volume and the viewport become one `Pipeline`, and Bevy's camera is made to agree.

use super::{
    AddStep, Draft, ErrorLog, FormerProjection, FrustumProjection, OrthoVolume, Record, Refined,
    Repeated, Step, VolumeInput, foreign, frame_of,
    projection::{DerivedProjection, clip_from_camera, tile_of},
    viewport::{TargetSizes, grid_of},
};
use crate::math::{Pipeline, PixelGrid};
use bevy::{
    camera::{RenderTarget, Viewport, primitives::Frustum},
    ecs::query::{QueryData, QueryFilter},
    prelude::*,
};

/// The matrices that a camera renders with, as a read-only [`Pipeline`]. It also projects points to
/// pixels and casts rays through pixels.
///
/// It comes with [`LookAtCamera`](super::LookAtCamera),
/// [`FrustumProjection`](super::FrustumProjection) and [`OrthoVolume`](super::OrthoVolume). Add it
/// to any other camera to read that camera's matrices. It is current after
/// [`ViewingSystems::Projection`](crate::ViewingSystems::Projection).
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::prelude::*;
/// fn under_cursor(pipeline: Single<&ViewingPipeline>, window: Single<&Window>) {
///     let Some(cursor) = window.cursor_position() else { return };
///     let pixel = pipeline.grid().pixel_from_viewport(cursor);
///     info!("M = {}", pipeline.pixel_from_world());
///     info!("the cursor sees along {:?}", pipeline.ray_through_pixel(pixel));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Deref, Reflect)]
#[reflect(Component, Default, Debug, Clone)]
#[type_path = "bevy_viewing"]
#[require(Transform, Draft, ErrorLog)]
pub struct ViewingPipeline {
    // A scene keeps only that the component is there.
    #[reflect(ignore, clone)]
    pub(crate) pipeline: Pipeline,
}

type ProjectionChanged = Or<(
    With<Refined>,
    Changed<FrustumProjection>,
    Changed<OrthoVolume>,
    Changed<Camera>,
    Changed<Projection>,
    Changed<RenderTarget>,
)>;

type AnyInputChanged =
    Or<(ProjectionChanged, Changed<GlobalTransform>, Changed<ViewingPipeline>, Changed<Draft>)>;

pub(super) fn plugin(app: &mut App) {
    let is_any_refined = any_with_component::<Refined>;
    app.add_step(
        Repeated(Step::FitVolume),
        draft_early.run_if(has_work::<(With<FormerProjection>, ProjectionChanged)>),
    )
    .add_step(Repeated(Step::WriteProjection), publish_refined_early.run_if(is_any_refined))
    .add_step(Step::FitVolume, draft_cameras.run_if(has_work::<(With<Draft>, AnyInputChanged)>))
    .add_step(Step::WriteProjection, publish_refined.run_if(is_any_refined));
}

fn has_work<Filter: QueryFilter>(
    cameras: Query<(), Filter>,
    windows: Query<(), Changed<Window>>,
) -> bool {
    !windows.is_empty() || !cameras.is_empty()
}

#[derive(QueryData)]
#[query_data(mutable)]
struct Viewer {
    frustum: Option<Ref<'static, FrustumProjection>>,
    ortho: Option<Ref<'static, OrthoVolume>>,
    transform: Ref<'static, GlobalTransform>,
    output: &'static mut ViewingPipeline,
    draft: &'static mut Draft,
    error_log: &'static mut ErrorLog,
}

/// Missing from an entity that uses `LookAtCamera` without being a camera.
#[derive(QueryData)]
#[query_data(mutable)]
struct BevyCamera {
    camera: &'static mut Camera,
    projection: &'static mut Projection,
    former: Option<&'static mut FormerProjection>,
    culling: &'static mut Frustum,
    target: &'static RenderTarget,
}

/// Gives `Camera` this frame's projection before UI is laid out, as Bevy does for its own.
fn draft_early(
    mut viewers: Query<(Viewer, BevyCamera, Has<Refined>), With<FormerProjection>>,
    mut sizes: TargetSizes,
) {
    let is_headless = sizes.is_headless();
    for (mut viewer, mut bevy, is_refined) in &mut viewers {
        sizes.update(&mut bevy.camera, bevy.target, is_headless);
        if is_refined || viewer.has_new_volume() || bevy.has_changed() {
            viewer.fit_volume(&bevy);
            if !is_refined {
                write_early_matrix(&mut viewer.draft, &mut bevy.camera);
            }
        }
    }
}

fn publish_refined_early(mut cameras: Query<(&mut Draft, &mut Camera), With<Refined>>) {
    for (mut draft, mut camera) in &mut cameras {
        write_early_matrix(&mut draft, &mut camera);
    }
}

/// Later steps may change the depth range. While nothing else changes, the camera keeps the matrix
/// that they made, so that an idle frame writes nothing.
fn write_early_matrix(draft: &mut Mut<Draft>, camera: &mut Mut<Camera>) {
    let draft = draft.bypass_change_detection();
    let Some(volume) = draft.volume else { return };
    let shown = camera.sub_camera_view.and_then(|tile| tile_of(volume, &tile).ok());
    let pipeline = Pipeline::new(draft.frame, shown.unwrap_or(volume), draft.grid);
    let matrix = clip_from_camera(&pipeline, draft.eye_offset);
    let is_new = core::mem::replace(&mut draft.early_matrix, matrix) != matrix;
    let wanted = if is_new { matrix } else { draft.final_matrix };
    if camera.clip_from_view() != wanted {
        camera.computed.clip_from_view = wanted;
    }
}

/// A camera that no step refines is published at once.
fn draft_cameras(
    mut viewers: Query<(Viewer, Option<BevyCamera>, Has<Refined>)>,
    mut sizes: TargetSizes,
) {
    let is_headless = sizes.is_headless();
    for (mut viewer, mut bevy, is_refined) in &mut viewers {
        let mut has_new_optics = is_refined || viewer.has_new_inputs();
        if let Some(bevy) = &mut bevy {
            sizes.update(&mut bevy.camera, bevy.target, is_headless);
            has_new_optics |= bevy.has_changed();
        }
        if !has_new_optics && !viewer.transform.is_changed() {
            continue;
        }
        let draft = viewer.draft.bypass_change_detection();
        draft.frame = frame_of(&viewer.transform).unwrap_or(draft.frame);
        if let Some(bevy) = bevy.as_ref().filter(|_| has_new_optics) {
            viewer.fit_volume(bevy);
        }
        if !is_refined {
            viewer.publish(bevy, has_new_optics, is_headless);
        }
    }
}

fn publish_refined(
    mut viewers: Query<(Viewer, Option<BevyCamera>), With<Refined>>,
    mut sizes: TargetSizes,
) {
    for (mut viewer, bevy) in &mut viewers {
        viewer.publish(bevy, true, sizes.is_headless());
    }
}

impl ViewerItem<'_, '_> {
    fn has_new_inputs(&self) -> bool {
        self.draft.is_changed() || self.output.is_changed() || self.has_new_volume()
    }

    fn has_new_volume(&self) -> bool {
        self.frustum.as_ref().is_some_and(Ref::is_changed)
            || self.ortho.as_ref().is_some_and(Ref::is_changed)
    }

    /// Never fails: a bad input is recorded, and the last good one is fitted in its place.
    fn fit_volume(&mut self, bevy: &BevyCameraItem) {
        let (draft, camera) = (self.draft.bypass_change_detection(), &bevy.camera);
        draft.grid = grid_of(camera, bevy.target).ok().flatten().unwrap_or(draft.grid);
        let whole = camera.sub_camera_view.and_then(|tile| PixelGrid::new(tile.full_size).ok());
        draft.whole_grid = whole.unwrap_or(draft.grid);
        let aspect = draft.whole_grid.aspect();

        draft.fitted =
            VolumeInput::of(self.frustum.as_deref(), self.ortho.as_deref()).map(|given| {
                let outcome = given
                    .checked()
                    .and_then(|(volume, fit)| Ok(((volume, fit), volume.fitted(fit, aspect)?)));
                if let Some((input, fitted)) = self.error_log.record::<Projection, _>(outcome) {
                    draft.last_good_input = Some(input);
                    return fitted;
                }
                let held =
                    draft.last_good_input.map_or_else(|| given.default_of_kind().checked(), Ok);
                let fitted = held.and_then(|(volume, fit)| volume.fitted(fit, aspect));
                fitted.ok().or(draft.fitted).unwrap_or_default()
            });
        (draft.volume, draft.eye_offset, draft.distortion_map) = (draft.fitted, 0.0, None);
    }

    fn publish(&mut self, bevy: Option<BevyCameraItem>, has_new_optics: bool, is_headless: bool) {
        let mut pipeline = self.output.pipeline;
        (pipeline.frame, pipeline.grid) = (self.draft.rendered_frame(), self.draft.grid);
        if let Some(mut bevy) = bevy {
            // A camera that only moves keeps its matrix.
            if has_new_optics {
                pipeline = self.publish_optics(&mut bevy, pipeline, is_headless);
            }
            // Bevy does this too, but only if its camera plugin is there.
            if is_headless && frame_of(&self.transform).is_ok() {
                bevy.update_culling(&self.transform);
            }
        }
        self.output.set_if_neq(ViewingPipeline { pipeline });
        self.draft.bypass_change_detection().is_published = true;
    }

    fn publish_optics(
        &mut self,
        bevy: &mut BevyCameraItem,
        last: Pipeline,
        is_headless: bool,
    ) -> Pipeline {
        let grid = grid_of(&bevy.camera, bevy.target);
        let Some(volume) = self.draft.volume else {
            self.error_log.record::<Viewport, _>(grid);
            if is_headless || !foreign::is_sized_by_renderer(&bevy.camera, bevy.target) {
                foreign::resize(&mut bevy.projection, &mut bevy.camera, last.grid);
            }
            let read = foreign::read(&bevy.projection, &bevy.camera, last.frame, last.grid);
            return self.error_log.record::<Projection, _>(read).unwrap_or(last);
        };
        let derived = DerivedProjection::new(volume, self.draft.eye_offset);
        let shown = bevy.camera.sub_camera_view.map_or(Ok(volume), |tile| tile_of(volume, &tile));
        self.error_log.record::<Viewport, _>(grid.and(shown));
        let mut pipeline = Pipeline::new(last.frame, shown.unwrap_or(volume), last.grid);
        pipeline.distortion_map = self.draft.distortion_map;
        let clip_from_view = clip_from_camera(&pipeline, self.draft.eye_offset);
        self.draft.bypass_change_detection().final_matrix = clip_from_view;
        if bevy.camera.clip_from_view() != clip_from_view {
            bevy.camera.computed.clip_from_view = clip_from_view;
        }
        if let Some(former) = &mut bevy.former {
            FormerProjection::replace(former, &mut bevy.projection, derived, &self.draft);
        }
        pipeline
    }
}

impl BevyCameraItem<'_, '_> {
    fn has_changed(&self) -> bool {
        self.camera.is_changed() || self.projection.is_changed()
    }

    fn update_culling(&mut self, transform: &GlobalTransform) {
        let culling = self.projection.compute_frustum(transform);
        let planes = |frustum: &Frustum| {
            frustum.half_spaces.map(|plane| plane.normal_d().to_array().map(f32::to_bits))
        };
        if planes(&culling) != planes(&self.culling) {
            *self.culling = culling;
        }
    }
}
