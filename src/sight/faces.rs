//! One part's triangles as they reach the GPU's rasteriser, and why none may.

use super::{View, lighting::Shade, place::Footprint};
use crate::{
    drawn::{Opacity, Part, Posed, Sight},
    math::{TriangleClipper, clip_segment},
};
use bevy::{
    math::{DVec2, DVec3},
    prelude::*,
};

/// Faces whose cosine to the eye is all below this are edge on.
const GRAZING: f64 = 0.02;

pub(super) struct Faces {
    pub(super) entity: Entity,
    pub(super) cover: Opacity,
    /// In picture space.
    pub(super) triangles: Vec<([DVec3; 3], Shade)>,
    /// If it has holes, whether all of it is in the volume. Only then is some solid part sure to be.
    pub(super) holes: Option<bool>,
    has_area: bool,
    /// The greatest cosine to the eye among the faces in the volume, culled or not.
    most_facing: Option<f64>,
}

impl Faces {
    pub(super) fn of(part: &Part, posed: &Posed, view: &View, is_subject: bool) -> Self {
        let (shape, projector, finish) = (part.form.shape, &view.projector, part.finish.ok());
        let mut faces = Self {
            entity: part.entity,
            cover: part.cover().unwrap_or(Opacity::Solid),
            triangles: Vec::new(),
            has_area: shape.triangles.is_empty(),
            holes: None,
            most_facing: None,
        };
        let finish = finish.filter(|_| part.form.unread.is_none());
        let winding = finish.map_or(0.0, |finish| finish.winding) * view.winding;
        let needs_light = is_subject && finish.is_some_and(|finish| finish.needs_light);
        let in_world: Vec<_> = posed.positions.iter().map(|it| posed.in_world(*it)).collect();
        let in_clip: Vec<_> = in_world.iter().map(|it| projector.to_clip(*it)).collect();
        let mut clipper = TriangleClipper::default();
        for indices in &shape.triangles {
            let corners @ [a, b, c] = indices.map(|index| in_world[index as usize]);
            let Some(normal) = (b - a).cross(c - a).try_normalize() else { continue };
            faces.has_area = true;
            let polygon = clipper.clip(indices.map(|index| in_clip[index as usize]));
            let Some(first) = polygon.first() else { continue };
            let facing = projector.facing((a + b + c) / 3.0, normal);
            faces.most_facing = Some(facing.abs().max(faces.most_facing.unwrap_or(0.0)));
            if facing * winding >= 0.0 {
                let normals = indices.iter().filter_map(|index| shape.normals.get(*index as usize));
                let shade = match needs_light {
                    true => {
                        view.lighting.shade(corners, normal * facing.signum(), spread_of(normals))
                    }
                    false => Shade::Lit,
                };
                faces.triangles.extend(
                    polygon.array_windows().skip(1).map(|[b, c]| {
                        ([first.0, b.0, c.0].map(|it| projector.to_picture(it)), shade)
                    }),
                );
            }
        }

        let lines = shape.lines.iter().map(|ends| ends.map(|index| in_clip[index as usize]));
        let points = shape.points.iter().map(|index| [in_clip[*index as usize]; 2]);
        for [start, end] in lines.chain(points) {
            if let Some(kept) = clip_segment(start, end) {
                faces.add_line(kept.map(|it| projector.to_picture(start.lerp(end, it))));
            }
        }
        faces
    }

    /// A rectangle that is seen wherever the part might be.
    pub(super) fn around(entity: Entity, footprint: &Footprint, view: &View) -> Self {
        let [low, high] = [footprint.low, footprint.high]
            .map(|it| it.clamp(DVec2::NEG_ONE, view.pipeline.grid().size().as_dvec2()));
        let triangles =
            Footprint { low, high, ..*footprint }.triangles().map(|it| (it, Shade::Lit)).into();
        Self {
            entity,
            cover: Opacity::Solid,
            triangles,
            holes: None,
            has_area: true,
            most_facing: Some(1.0),
        }
    }

    /// One pixel wide.
    fn add_line(&mut self, [start, end]: [DVec3; 2]) {
        let along = (end - start).truncate().normalize_or(DVec2::X) / 2.0;
        let [along, across] = [along, along.perp()].map(|it| it.extend(0.0));
        let [a, b] = [start - along, end + along];
        let quad = [[a - across, b - across, b + across], [a - across, b + across, a + across]];
        self.triangles.extend(quad.map(|triangle| (triangle, Shade::Lit)));
        self.most_facing = Some(1.0);
    }

    /// The faces of a part that has some to draw.
    pub(super) fn of_subject(part: &Part, view: &View) -> Result<Self, Sight> {
        let posed = part.form.posed();
        let faces = Self::of(part, &posed, view, true);
        let in_world = || part.form.shape.used(&posed.positions).map(|it| posed.in_world(it));
        if faces.most_facing.is_none() {
            let outside = view.planes.outside(in_world().collect::<Vec<_>>().into_iter());
            let is_flattened = part.form.can_deform()
                || (view.drawn.transform_of)(part.entity)
                    .is_some_and(|it| it.to_matrix().as_dmat4().determinant() == 0.0);
            return Err(match (faces.has_area, part.form.unread) {
                _ if outside == Some(Sight::NotFinite) => Sight::NotFinite,
                (false, _) if is_flattened => Sight::ZeroScale { part: None },
                (false, _) => Sight::NoMesh { part: None },
                (true, unread) => match (outside, faces.cover) {
                    (None, Opacity::Unknown(what)) if unread.is_some() => {
                        Sight::Unknown { because_of: part.entity, what }
                    }
                    _ => outside.unwrap_or(Sight::AroundView { part: None }),
                },
            });
        }
        let size = faces.footprint().size().max_element();
        let is_whole =
            || in_world().all(|point| TriangleClipper::sides(view.projector.to_clip(point)) == 0);
        if !faces.triangles.is_empty() && size < 1.0 && is_whole() {
            return Err(Sight::SmallerThanPixel { part: None, pixels: size });
        }
        part.finish?;
        if view.planes.is_culled(part) {
            Err(Sight::StaleBounds { part: None })
        } else if !faces.triangles.is_empty() {
            Ok(Self { holes: part.finish?.has_holes.then(is_whole), ..faces })
        } else if faces.is_edge_on() {
            Err(Sight::EdgeOn { part: None })
        } else if encloses_eye(part, &posed, view) {
            Err(Sight::CameraInside { part: None })
        } else {
            Err(Sight::FacesAway { part: None })
        }
    }

    /// Why an uncovered sample of it may still be no pixel.
    pub(super) fn doubt(&self) -> Option<&'static str> {
        match self.cover {
            Opacity::Unknown(what) => Some(what),
            _ => self.holes.map(|_| "holes, and only a part of it shows"),
        }
    }

    pub(super) fn footprint(&self) -> Footprint {
        Footprint::around(self.triangles.iter().flat_map(|it| it.0))
    }

    fn is_edge_on(&self) -> bool {
        self.most_facing.is_some_and(|cosine| cosine < GRAZING)
    }

    /// For faces that are drawn, and fall between the samples.
    pub(super) fn why_no_pixel(&self, view: &View) -> Sight {
        let Footprint { low, high, .. } = self.footprint();
        if view.pipeline.distort_pixel(low.midpoint(high)).is_none() {
            return Sight::AroundView { part: None };
        }
        let area = |([a, b, c], _): &([DVec3; 3], _)| (b - a).cross(c - a).z.abs() / 2.0;
        let thickness =
            self.triangles.iter().map(area).sum::<f64>() / self.footprint().size().length();
        match self.is_edge_on() {
            true => Sight::EdgeOn { part: None },
            false => Sight::SmallerThanPixel { part: None, pixels: thickness.max(0.0) },
        }
    }
}

/// How far apart a face's vertex normals are, which lets light reach around it.
fn spread_of<'a>(mut normals: impl Iterator<Item = &'a Vec3>) -> f64 {
    let first = normals.next().copied().unwrap_or_default();
    normals.map(|normal| normal.distance(first)).fold(0.0, f32::max).into()
}

/// By the solid angle of its faces, so that a few holes do not matter.
pub(super) fn encloses_eye(part: &Part, posed: &Posed, view: &View) -> bool {
    let middle = view.pipeline.grid().size().as_dvec2() / 2.0 - 0.5;
    let Some(eye) = view.pipeline.point_at_pixel(middle, 1.0) else { return false };
    let solid_angles = part.form.shape.triangles.iter().map(|indices| {
        let toward = |index: u32| posed.in_world(posed.positions[index as usize]) - eye;
        let [a, b, c] = indices.map(|index| toward(index).normalize_or_zero());
        2.0 * a.dot(b.cross(c)).atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a))
    });
    solid_angles.sum::<f64>().abs() > 3.0 * core::f64::consts::PI
}
