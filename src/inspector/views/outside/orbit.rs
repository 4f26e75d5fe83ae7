//! From where the outside view looks. It follows the camera, and is itself a parallel projection.

use crate::{
    inspector::model::{Ball, Hull, Morph, STAGES, Scenery, reach_of},
    math::Pipeline,
};
use bevy::math::{DMat4, DQuat, DVec2, DVec3, dvec2, dvec3};
use bevy_egui::egui::{PointerButton, Response, Ui, Vec2};

const RADIANS_PER_POINT: f64 = 0.01;
const USUAL_ANGLES: DVec2 = dvec2(1.25, 0.36);
/// In points.
const MARGIN: f64 = 22.0;
/// A camera that is spawned has its pose and its size after so many frames.
const SETTLING: u8 = 3;

pub(in crate::inspector) struct Orbit {
    pub(in crate::inspector) frozen: Option<Pipeline>,
    pub(super) is_playing: bool,
    /// Yaw from behind the camera, and pitch.
    angles: DVec2,
    zoom: f64,
    /// In radii of the ball.
    pan: DVec2,
    /// What is shown, and how far into the volume.
    framing: Option<(Ball, f64)>,
    /// The corners of what fills the canvas.
    extent: [DVec3; 2],
    /// In frames.
    age: u8,
    /// Once the user has edited here, the view stays put, so that a handle stays under the pointer.
    is_held: bool,
}

impl Default for Orbit {
    fn default() -> Self {
        Self {
            frozen: None,
            is_playing: false,
            angles: USUAL_ANGLES,
            zoom: 1.0,
            pan: DVec2::ZERO,
            framing: None,
            extent: [DVec3::NEG_ONE, DVec3::ONE],
            age: 0,
            is_held: false,
        }
    }
}

impl Orbit {
    pub(super) fn reset(&mut self) {
        *self = Self { frozen: self.frozen, ..Self::default() };
    }

    pub(super) fn hold(&mut self) {
        self.is_held = true;
    }

    /// Takes the user's input. The morph leads to the points of the canvas that `response` is for.
    pub(super) fn look(
        &mut self,
        ui: &Ui,
        response: &Response,
        (pipeline, scenery): (&Pipeline, &Scenery),
        step: f32,
    ) -> (Hull, Morph) {
        self.is_held &= step == 0.0;
        let (hull, own, ball) = self.frame(pipeline, scenery);
        // The pixels end up facing the user.
        let facing = f64::from(step - (STAGES.len() - 1) as f32).clamp(0.0, 1.0);
        let turn = |angles: DVec2| {
            let turn = DQuat::from_rotation_x(angles.y) * DQuat::from_rotation_y(-angles.x);
            DMat4::from_quat(turn.slerp(DQuat::IDENTITY, facing))
        };
        // Fitted from the usual angles, so that it keeps its size while it is orbited.
        let usual = Morph::new(pipeline, &hull, own, step.into()).then(turn(USUAL_ANGLES));
        if !self.is_held {
            self.extent = hull.extent(&usual, step.into());
        }
        let [low, high] = self.extent;
        let [middle, size] = [response.rect.center().to_vec2(), response.rect.size()].map(in_f64);
        let unit = ((size - 2.0 * MARGIN) / (high - low).truncate()).min_element();
        self.steer(ui, response, unit);
        let scale = self.zoom * unit;
        let on_canvas = DMat4::from_translation((middle + self.pan * scale).extend(0.0))
            * DMat4::from_scale(dvec3(scale, -scale, scale))
            * DMat4::from_translation(-low.midpoint(high))
            * turn(self.angles);
        let morph = Morph::new(pipeline, &hull, ball, step.into()).then(on_canvas);
        (hull, morph)
    }

    fn steer(&mut self, ui: &Ui, response: &Response, unit: f64) {
        let moved = in_f64(response.drag_delta());
        if response.dragged_by(PointerButton::Primary) {
            self.angles += moved * dvec2(-RADIANS_PER_POINT, RADIANS_PER_POINT);
            self.angles.y = self.angles.y.clamp(-1.57, 1.57);
        } else if response.dragged() && unit.is_normal() {
            self.pan += moved / (unit * self.zoom);
        }
        if let Some(pointer) = response.hover_pos().filter(|_| unit.is_normal()) {
            // Taken, so that the panel does not scroll too.
            let (scroll, pinch) = ui
                .input_mut(|it| (core::mem::take(&mut it.smooth_scroll_delta).y, it.zoom_delta()));
            let zoom = (self.zoom * f64::from(pinch * (scroll / 200.0).exp())).clamp(0.02, 1e4);
            let offset = in_f64(pointer - response.rect.center());
            self.pan += offset / unit * (zoom.recip() - self.zoom.recip());
            self.zoom = zoom;
        }
    }

    /// Returns the ball around the hull, and the one that is shown.
    fn frame(&mut self, pipeline: &Pipeline, scenery: &Scenery) -> (Hull, Ball, Ball) {
        self.age = self.age.saturating_add(1);
        let (last, wanted) =
            (self.framing.filter(|_| self.age > SETTLING), reach_of(pipeline, scenery));
        // Small changes are ignored, or the drawing would breathe as meshes come and go.
        let is_steady = |reach: &f64| self.is_held || (0.6..1.6).contains(&(wanted / reach));
        let reach = last.map(|it| it.1).filter(is_steady).unwrap_or(wanted);
        let hull = Hull::of(pipeline, reach);
        let own = Ball::around(pipeline, &hull);
        self.is_held &=
            last.is_some_and(|(held, _)| held.middle.distance(own.middle) < 1.5 * held.radius);
        let ball = match last {
            Some((held, _)) if self.is_held => held,
            Some((last, _)) if last.heading.is_finite() => Ball { heading: last.heading, ..own },
            _ => own,
        };
        // A far plane that is dragged away stays in the drawing.
        let reach = if self.is_held { reach.max(hull.depth) } else { reach };
        self.framing = Some((ball, reach));
        (hull, own, ball)
    }
}

pub(super) fn in_f64(vector: Vec2) -> DVec2 {
    dvec2(vector.x.into(), vector.y.into())
}
