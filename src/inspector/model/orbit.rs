//! The orbit camera of the outside view. It follows the inspected camera, and is orthographic.

use super::{
    scene_meshes::SceneMeshes,
    stages::{BoundingSphere, DrawnVolume, Morph, STAGES, depth_of_interest},
};
use crate::math::Pipeline;
use bevy::math::{DMat4, DQuat, DVec2, DVec3, dvec2, dvec3};

const RADIANS_PER_POINT: f64 = 0.01;
const DEFAULT_ANGLES: DVec2 = dvec2(1.25, 0.36);
/// In points.
const MARGIN: f64 = 22.0;
/// A camera that has just been spawned has its pose and its size after this many frames.
const SETTLING_FRAMES: u8 = 3;

/// What the user did on the canvas in one frame. Lengths are in points.
pub(in crate::inspector) struct Gesture {
    pub(in crate::inspector) orbit: DVec2,
    pub(in crate::inspector) pan: DVec2,
    pub(in crate::inspector) zoom: f64,
    /// The point that zooming keeps in place, relative to the centre of the canvas.
    pub(in crate::inspector) zoom_center: DVec2,
}

pub(in crate::inspector) struct Orbit {
    pub(in crate::inspector) frozen: Option<Pipeline>,
    pub(in crate::inspector) is_playing: bool,
    /// Yaw from behind the camera, and pitch.
    angles: DVec2,
    zoom: f64,
    /// In radii of the bounding sphere.
    pan: DVec2,
    /// The sphere that is shown, and how deep into the view volume it reaches.
    framing: Option<(BoundingSphere, f64)>,
    /// The bounds of what fills the canvas.
    extent: [DVec3; 2],
    /// In frames.
    age: u8,
    /// After an edit the view stops following, so that a handle stays under the pointer.
    is_held: bool,
}

impl Default for Orbit {
    fn default() -> Self {
        Self {
            frozen: None,
            is_playing: false,
            angles: DEFAULT_ANGLES,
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
    pub(in crate::inspector) fn reset(&mut self) {
        *self = Self { frozen: self.frozen, ..Self::default() };
    }

    pub(in crate::inspector) fn hold(&mut self) {
        self.is_held = true;
    }

    /// Applies `gesture`. The morph that is returned maps world space to the points of the canvas.
    pub(in crate::inspector) fn update(
        &mut self,
        gesture: &Gesture,
        [canvas_center, canvas_size]: [DVec2; 2],
        (pipeline, meshes): (&Pipeline, &SceneMeshes),
        step: f32,
    ) -> (DrawnVolume, Morph) {
        self.is_held &= step == 0.0;
        let (volume, own_sphere, shown_sphere) = self.frame(pipeline, meshes);
        // In the last stage the view turns, so that the pixels face the user.
        let facing = f64::from(step - (STAGES.len() - 1) as f32).clamp(0.0, 1.0);
        let rotation = |angles: DVec2| {
            let rotation = DQuat::from_rotation_x(angles.y) * DQuat::from_rotation_y(-angles.x);
            DMat4::from_quat(rotation.slerp(DQuat::IDENTITY, facing))
        };
        let morph = |sphere| Morph::new(pipeline, &volume, sphere, step.into());
        if !self.is_held {
            // Fitting from the default angles keeps the drawing's size while the user orbits.
            let fitted = morph(own_sphere).then(rotation(DEFAULT_ANGLES));
            self.extent = volume.extent(&fitted, step.into());
        }
        let [min, max] = self.extent;
        let points_per_unit = ((canvas_size - 2.0 * MARGIN) / (max - min).truncate()).min_element();
        self.steer(gesture, points_per_unit);
        let scale = self.zoom * points_per_unit;
        let on_canvas = DMat4::from_translation((canvas_center + self.pan * scale).extend(0.0))
            * DMat4::from_scale(dvec3(scale, -scale, scale))
            * DMat4::from_translation(-min.midpoint(max))
            * rotation(self.angles);
        let morph = morph(shown_sphere).then(on_canvas);
        (volume, morph)
    }

    fn steer(&mut self, gesture: &Gesture, points_per_unit: f64) {
        self.angles += gesture.orbit * dvec2(-RADIANS_PER_POINT, RADIANS_PER_POINT);
        self.angles.y = self.angles.y.clamp(-1.57, 1.57);
        let zoom = (self.zoom * gesture.zoom).clamp(0.02, 1e4);
        if points_per_unit.is_normal() && zoom.is_finite() {
            self.pan += gesture.pan / (points_per_unit * self.zoom);
            self.pan += gesture.zoom_center / points_per_unit * (zoom.recip() - self.zoom.recip());
            self.zoom = zoom;
        }
    }

    /// Returns the volume to draw, the sphere around it, and the sphere that is shown.
    fn frame(
        &mut self,
        pipeline: &Pipeline,
        meshes: &SceneMeshes,
    ) -> (DrawnVolume, BoundingSphere, BoundingSphere) {
        self.age = self.age.saturating_add(1);
        let last = self.framing.filter(|_| self.age > SETTLING_FRAMES);
        let wanted = depth_of_interest(pipeline, meshes);
        // Small changes are ignored, or the drawing would pulse as meshes come and go.
        let is_steady = |depth: &f64| self.is_held || (0.6..1.6).contains(&(wanted / depth));
        let depth = last.map(|(_, depth)| depth).filter(is_steady).unwrap_or(wanted);
        let volume = DrawnVolume::of(pipeline, depth);
        let own = BoundingSphere::around(pipeline, &volume);
        self.is_held &=
            last.is_some_and(|(held, _)| held.center.distance(own.center) < 1.5 * held.radius);
        let shown = match last {
            Some((held, _)) if self.is_held => held,
            Some((last, _)) if last.heading.is_finite() => {
                BoundingSphere { heading: last.heading, ..own }
            }
            _ => own,
        };
        // A far plane that is dragged away stays in the drawing.
        let depth = if self.is_held { depth.max(volume.depth) } else { depth };
        self.framing = Some((shown, depth));
        (volume, own, shown)
    }
}
