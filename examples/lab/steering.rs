//! A small camera controller that orbits, pans and zooms with the mouse.

use bevy::{
    input::mouse::{AccumulatedMouseScroll, MouseScrollUnit},
    prelude::*,
};
use bevy_viewing::prelude::*;

const RADIANS_PER_PIXEL: f32 = 0.008;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, steer);
}

fn steer(
    window: Single<&Window>,
    buttons: Res<ButtonInput<MouseButton>>,
    scroll: Res<AccumulatedMouseScroll>,
    camera: Single<(&Camera, &ViewingPipeline, &mut LookAtCamera, Option<&mut OrthoVolume>)>,
    mut drag_position: Local<Option<Vec2>>,
) {
    let Some(cursor) = window.cursor_position() else { return };
    let (camera, pipeline, mut pose, ortho) = camera.into_inner();
    let is_hovered =
        camera.logical_viewport_rect().is_some_and(|viewport| viewport.contains(cursor));
    let is_dragging = drag_position.is_some() || is_hovered && buttons.get_just_pressed().len() > 0;
    let previous = *drag_position;
    *drag_position = (is_dragging && buttons.get_pressed().len() > 0).then_some(cursor);
    if let Some(from) = previous
        && drag_position.is_some()
        && from != cursor
    {
        if buttons.pressed(MouseButton::Left) {
            let turn = (cursor - from) * RADIANS_PER_PIXEL;
            pose.orbit(-turn.x, turn.y);
        } else if let Some(offset) = movement_at_target(pipeline, pose.target, from, cursor) {
            pose.pan(-offset);
        }
    }
    if is_hovered && scroll.delta.y != 0.0 {
        let notches =
            scroll.delta.y / if scroll.unit == MouseScrollUnit::Pixel { 50.0 } else { 1.0 };
        match ortho {
            Some(mut ortho) => ortho.zoom(1.1_f32.powf(notches)),
            None => pose.zoom(1.1_f32.powf(notches)),
        }
    }
}

/// How far the cursor moved in view space at the target's depth, so that the target follows the cursor.
fn movement_at_target(
    pipeline: &ViewingPipeline,
    target: Vec3,
    from: Vec2,
    to: Vec2,
) -> Option<Vec2> {
    let depth = pipeline.trace(target.as_dvec3()).divided.z;
    let [from, to] = [from, to]
        .map(|cursor| pipeline.point_at_pixel(pipeline.grid().pixel_from_viewport(cursor), depth));
    Some(pipeline.view_from_world().transform_vector3(to? - from?).truncate().as_vec2())
}
