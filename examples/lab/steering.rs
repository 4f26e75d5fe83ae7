//! Orbit, pan and zoom with the mouse, in whichever view the pointer is.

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
    mut cameras: Query<(
        Entity,
        &Camera,
        &ViewingPipeline,
        &mut LookAtCamera,
        Option<&mut OrthoVolume>,
    )>,
    mut drag: Local<Option<(Entity, Vec2)>>,
) {
    let Some(cursor) = window.cursor_position() else { return };
    let notches = match scroll.unit {
        MouseScrollUnit::Line => scroll.delta.y,
        MouseScrollUnit::Pixel => scroll.delta.y / 50.0,
    };
    if buttons.get_pressed().len() == 0 {
        *drag = None;
    }
    for (entity, camera, pipeline, mut pose, ortho) in &mut cameras {
        let is_hovered =
            camera.logical_viewport_rect().is_some_and(|viewport| viewport.contains(cursor));
        if is_hovered && buttons.get_just_pressed().len() > 0 {
            *drag = Some((entity, cursor));
        }
        if let Some((_, last)) =
            drag.filter(|(dragged, last)| *dragged == entity && *last != cursor)
        {
            if buttons.pressed(MouseButton::Left) {
                let turn = (cursor - last) * RADIANS_PER_PIXEL;
                pose.orbit(-turn.x, turn.y);
            } else if let Some(offset) = slide_at_target(pipeline, pose.target, last, cursor) {
                pose.pan(-offset);
            }
            *drag = Some((entity, cursor));
        }
        if is_hovered && notches != 0.0 {
            let factor = 1.1_f32.powf(notches);
            match ortho {
                Some(mut ortho) => ortho.zoom(factor),
                None => pose.zoom(factor),
            }
        }
    }
}

/// How far the cursor moved in view space at the target's depth, so that the target sticks to it.
fn slide_at_target(pipeline: &ViewingPipeline, target: Vec3, from: Vec2, to: Vec2) -> Option<Vec2> {
    let depth = pipeline.trace(target.as_dvec3()).divided.z;
    let [from, to] = [from, to]
        .map(|cursor| pipeline.point_at_pixel(pipeline.grid().pixel_from_viewport(cursor), depth));
    Some(pipeline.view_from_world().transform_vector3(to? - from?).truncate().as_vec2())
}
