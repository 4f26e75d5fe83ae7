//! The one system that makes `Projection`, `Camera`, `Frustum` and `ViewingPipeline` agree.

use super::{
    foreign,
    viewport::{TargetSizes, grid_of},
    volume::{VolumeInput, slanted},
};
use crate::{
    camera::{
        components::*,
        engine::{DerivedProjection, StandInsPlaced, frame_of, take_stand_in_out, tile_of},
        state::{CameraState, Faults, Input, record},
    },
    math::{Pipeline, PixelGrid, ViewVolume},
};
use bevy::{
    camera::{RenderTarget, primitives::Frustum},
    ecs::query::QueryData,
    prelude::*,
};

#[derive(QueryData)]
#[query_data(mutable)]
pub(in crate::camera) struct Viewer {
    frustum: Option<Ref<'static, FrustumProjection>>,
    ortho: Option<&'static mut OrthoVolume>,
    slant: Option<Ref<'static, SlantedNearPlane>>,
    transform: Ref<'static, GlobalTransform>,
    output: &'static mut ViewingPipeline,
    state: &'static mut CameraState,
    faults: &'static mut Faults,
}

/// Missing from an entity that uses `LookAtCamera` without being a camera.
#[derive(QueryData)]
#[query_data(mutable)]
pub(in crate::camera) struct BevyCamera {
    camera: &'static mut Camera,
    projection: &'static mut Projection,
    culling: &'static mut Frustum,
    target: &'static RenderTarget,
}

type AnyInputChanged = Or<(
    Changed<GlobalTransform>,
    Changed<FrustumProjection>,
    Changed<OrthoVolume>,
    Changed<SlantedNearPlane>,
    Changed<Camera>,
    Changed<Projection>,
    Changed<RenderTarget>,
    Changed<ViewingPipeline>,
    Changed<CameraState>,
)>;

pub(in crate::camera) fn has_projection_work(
    viewers: Query<(), (With<CameraState>, AnyInputChanged)>,
    windows: Query<(), Changed<Window>>,
    stand_ins: Res<StandInsPlaced>,
) -> bool {
    stand_ins.is_changed() || !windows.is_empty() || !viewers.is_empty()
}

pub(in crate::camera) fn derive_projections(
    mut viewers: Query<(Viewer, Option<BevyCamera>)>,
    mut sizes: TargetSizes,
) {
    let is_headless = sizes.is_headless();
    for (mut viewer, mut bevy) in &mut viewers {
        let mut has_new_optics = viewer.has_new_inputs();
        if let Some(bevy) = &mut bevy {
            sizes.update(&mut bevy.camera, bevy.target, is_headless);
            if viewer.state.stand_in.parked.is_some() {
                has_new_optics |= take_stand_in_out(
                    bevy.projection.bypass_change_detection(),
                    viewer.ortho.as_mut(),
                    &mut viewer.state.bypass_change_detection().stand_in,
                );
            }
            has_new_optics |= bevy.camera.is_changed() || bevy.projection.is_changed();
        }
        if !has_new_optics && !viewer.transform.is_changed() {
            continue;
        }

        let mut pipeline = viewer.output.pipeline;
        let frame = frame_of(&viewer.transform).ok();
        pipeline.frame = frame.unwrap_or(pipeline.frame);
        if let Some(bevy) = &mut bevy {
            // A camera that only moves keeps its matrix, unless a world-space plane is part of it.
            if has_new_optics || viewer.slant.is_some() {
                pipeline = viewer.derive_optics(bevy, pipeline, is_headless);
            }
            if let Some(volume) = viewer.state.volume {
                let is_left_handed = pipeline.frame.is_left_handed();
                viewer.keep_faces_right_way_round(&mut bevy.camera, volume, is_left_handed);
            }
            // Bevy does this too, but only if its camera plugin is there.
            if is_headless && frame.is_some() {
                *bevy.culling = bevy.projection.compute_frustum(&viewer.transform);
            }
        }
        viewer.output.set_if_neq(ViewingPipeline { pipeline });
        viewer.state.bypass_change_detection().is_derived = true;
    }
}

impl ViewerItem<'_, '_> {
    fn has_new_inputs(&self) -> bool {
        self.state.is_changed()
            || self.output.is_changed()
            || self.frustum.as_ref().is_some_and(Ref::is_changed)
            || self.ortho.as_ref().is_some_and(Mut::is_changed)
            || self.slant.as_ref().is_some_and(Ref::is_changed)
    }

    fn derive_optics(
        &mut self,
        bevy: &mut BevyCameraItem,
        last: Pipeline,
        is_headless: bool,
    ) -> Pipeline {
        let grid = grid_of(&bevy.camera);
        let usable_grid = grid.ok().flatten().unwrap_or(last.grid);
        let Some(input) = VolumeInput::of(self.frustum.as_deref(), self.ortho.as_deref()) else {
            record(&mut self.faults, Input::Viewport, grid);
            return self.read_foreign(bevy, last, usable_grid, is_headless);
        };

        let tile = bevy.camera.sub_camera_view;
        let whole = tile.map_or(Ok(usable_grid), |tile| PixelGrid::new(tile.full_size));
        let state = self.state.bypass_change_detection();
        let volume = input.derive(whole.unwrap_or(usable_grid).aspect(), state, &mut self.faults);
        let volume = slanted(volume, self.slant.as_deref(), last.frame, state, &mut self.faults);
        state.volume = Some(volume);
        install(volume, &mut bevy.projection, state);

        let shown = tile.map_or(Ok(volume), |tile| tile_of(volume, &tile));
        record(&mut self.faults, Input::Viewport, grid.and(shown));
        let pipeline = Pipeline::new(last.frame, shown.unwrap_or(volume), usable_grid);
        if bevy.camera.clip_from_view() != pipeline.clip_from_view() {
            bevy.camera.computed.clip_from_view = pipeline.clip_from_view();
        }
        pipeline
    }

    fn read_foreign(
        &mut self,
        bevy: &mut BevyCameraItem,
        mut last: Pipeline,
        grid: PixelGrid,
        is_headless: bool,
    ) -> Pipeline {
        let is_sized_by_bevy = !is_headless
            && !matches!(bevy.target, RenderTarget::None { .. })
            && bevy.camera.logical_viewport_size().is_some_and(|size| size.min_element() > 0.0);
        if !is_sized_by_bevy {
            let before = bevy.projection.get_clip_from_view();
            foreign::resize(bevy.projection.bypass_change_detection(), &mut bevy.camera, grid);
            let after = bevy.projection.get_clip_from_view();
            if after.is_finite() && after != before {
                bevy.projection.set_changed();
            }
        }
        record(&mut self.faults, Input::Slant, Ok(()));
        last.grid = grid;
        let read = foreign::read(&bevy.projection, &bevy.camera, last.frame, grid);
        record(&mut self.faults, Input::Volume, read).unwrap_or(last)
    }

    /// A mirrored window and a mirrored pose each reverse the winding of triangles.
    fn keep_faces_right_way_round(
        &mut self,
        camera: &mut Mut<Camera>,
        volume: ViewVolume,
        is_left_handed: bool,
    ) {
        let has_mirror = volume.is_mirrored() || is_left_handed;
        let is_reversed = volume.is_mirrored() != is_left_handed;
        if (has_mirror || self.state.sets_culling) && camera.invert_culling != is_reversed {
            camera.invert_culling = is_reversed;
        }
        self.state.bypass_change_detection().sets_culling = has_mirror;
    }
}

fn install(volume: ViewVolume, projection: &mut Mut<Projection>, state: &mut CameraState) {
    let derived = DerivedProjection::new(volume);
    if let Projection::Custom(custom) = projection.bypass_change_detection()
        && let Some(installed) = custom.get_mut::<DerivedProjection>()
    {
        if *installed != derived {
            *installed = derived;
            projection.set_changed();
        }
    } else {
        let found = core::mem::replace(&mut **projection, Projection::custom(derived));
        // A scene cannot hold a custom projection, and loads this in its place.
        let is_placeholder =
            matches!(&found, Projection::Custom(it) if it.get::<PerspectiveProjection>().is_some());
        if !is_placeholder {
            state.former_projection.get_or_insert(found);
        }
    }
}
