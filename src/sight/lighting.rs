//! Whether any light reaches a face. In doubt it does, and shadows are not cast.

use crate::drawn::{Drawn, Output};
use bevy::math::DVec3;

/// How a face is lit.
#[derive(Clone, Copy)]
pub(super) enum Shade {
    Lit,
    Dark,
    /// It depends on the point. This is the normal on the side that is seen, and about how many
    /// radians the shading may turn from it.
    Partly(DVec3, f64),
}

/// `None` where light comes from all sides.
pub(super) struct Lighting(Option<Vec<Beam>>);

struct Beam {
    origin: DVec3,
    forward: DVec3,
    range: Option<f64>,
    angle: f64,
}

impl Lighting {
    pub(super) fn new(drawn: &Drawn, output: Option<&Output>) -> Self {
        let lamps = drawn.survey.surroundings.lamps.iter();
        let shown =
            lamps.filter(|it| drawn.switches.switched_off(drawn.camera, it.entity).is_none());
        let beams = shown.filter_map(|lamp| {
            let transform = (drawn.transform_of)(lamp.entity)?;
            Some(Beam {
                origin: transform.translation().as_dvec3(),
                forward: -transform.affine().z_axis.as_dvec3().normalize_or_zero(),
                range: lamp.range.map(f64::from),
                angle: lamp.angle.into(),
            })
        });
        Self(output.is_some_and(|it| !it.has_ambient_light).then(|| beams.collect()))
    }

    pub(super) fn shade(&self, corners: [DVec3; 3], normal: DVec3, spread: f64) -> Shade {
        let middle = corners.iter().sum::<DVec3>() / 3.0;
        let radius = || corners.iter().map(|corner| corner.distance(middle)).fold(0.0, f64::max);
        match &self.0 {
            None => Shade::Lit,
            Some(_) if self.reaches(middle, radius(), normal, spread) => {
                Shade::Partly(normal, spread)
            }
            Some(_) => Shade::Dark,
        }
    }

    /// Whether light falls within `radius` of a point of a face.
    pub(super) fn reaches(&self, middle: DVec3, radius: f64, normal: DVec3, spread: f64) -> bool {
        self.0.iter().flatten().any(|beam| {
            let Some(range) = beam.range else { return -normal.dot(beam.forward) > -spread };
            let away = middle - beam.origin;
            let (height, distance) = (-normal.dot(away), away.length());
            let off_axis = || away.angle_between(beam.forward) - (radius / distance).asin();
            height > -spread * distance
                && height.max(distance - radius) < range
                && (distance <= radius || off_axis() < beam.angle)
        })
    }
}
