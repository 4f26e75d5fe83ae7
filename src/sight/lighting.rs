//! Decides whether any light reaches a face. A doubtful case counts as lit, and shadows are ignored.

use crate::drawn::{CameraOutput, Drawn};
use bevy::math::DVec3;

/// How a face is lit.
#[derive(Clone, Copy)]
pub(super) enum Illumination {
    Lit,
    Dark,
    /// Some points may be lit. `normal` is on the side that is seen, and the shading normals may
    /// differ from it by about `spread` radians.
    Partly {
        normal: DVec3,
        spread: f64,
    },
}

/// The lights that a camera sees, or `None` if ambient light reaches every face.
pub(super) struct Lighting(Option<Vec<LightCone>>);

struct LightCone {
    origin: DVec3,
    forward: DVec3,
    range: Option<f64>,
    angle: f64,
}

impl Lighting {
    pub(super) fn new(drawn: &Drawn, output: Option<&CameraOutput>) -> Self {
        let lights = drawn.snapshot.lights.iter();
        let shown = lights
            .filter(|light| drawn.visibility.why_hidden(drawn.camera, light.entity).is_none());
        let cones = shown.filter_map(|light| {
            let transform = (drawn.transform_of)(light.entity)?;
            Some(LightCone {
                origin: transform.translation().as_dvec3(),
                forward: -transform.affine().z_axis.as_dvec3().normalize_or_zero(),
                range: light.range.map(f64::from),
                angle: light.angle.into(),
            })
        });
        Self(output.is_some_and(|output| !output.has_ambient_light).then(|| cones.collect()))
    }

    pub(super) fn illumination(
        &self,
        corners: [DVec3; 3],
        normal: DVec3,
        spread: f64,
    ) -> Illumination {
        let center = corners.iter().sum::<DVec3>() / 3.0;
        let radius = || corners.iter().map(|corner| corner.distance(center)).fold(0.0, f64::max);
        match &self.0 {
            None => Illumination::Lit,
            Some(_) if self.reaches(center, radius(), normal, spread) => {
                Illumination::Partly { normal, spread }
            }
            Some(_) => Illumination::Dark,
        }
    }

    /// Returns whether light reaches a face anywhere within `radius` of the point `center`.
    pub(super) fn reaches(&self, center: DVec3, radius: f64, normal: DVec3, spread: f64) -> bool {
        self.0.iter().flatten().any(|cone| {
            let Some(range) = cone.range else { return -normal.dot(cone.forward) > -spread };
            let away = center - cone.origin;
            let (height, distance) = (-normal.dot(away), away.length());
            let off_axis = || away.angle_between(cone.forward) - (radius / distance).asin();
            height > -spread * distance
                && height.max(distance - radius) < range
                && (distance <= radius || off_axis() < cone.angle)
        })
    }
}
