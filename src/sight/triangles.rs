//! Clips, culls and projects one part's triangles as the GPU does, and explains why none is left.

use super::{culling::ScreenBounds, lighting::Illumination, view::View};
use crate::{
    drawn::{Opacity, Part, PosedMesh, Sight},
    math::{TriangleClipper, clip_segment},
};
use bevy::{
    math::{DVec2, DVec3},
    prelude::*,
};

/// A part is edge on if, for all its faces, the cosine between the normal and the view ray is less.
const EDGE_ON_COSINE: f64 = 0.02;

pub(super) struct ProjectedTriangles {
    pub(super) entity: Entity,
    pub(super) opacity: Opacity,
    /// In pixels, with the reversed-Z depth as z.
    pub(super) triangles: Vec<([DVec3; 3], Illumination)>,
    has_holes: bool,
    /// Whether it has holes and is not clipped, so that its opaque texels are certainly in view.
    pub(super) is_unclipped_cutout: bool,
    has_area: bool,
    /// The greatest cosine between normal and view ray among the faces in the volume, culled or not.
    max_cosine: Option<f64>,
}

impl ProjectedTriangles {
    pub(super) fn of(part: &Part, posed: &PosedMesh, view: &View, is_subject: bool) -> Self {
        let (shape, projector, material) =
            (part.geometry.shape, &view.projector, part.material.ok());
        let mut projected = Self {
            entity: part.entity,
            opacity: part.opacity().unwrap_or(Opacity::Opaque),
            triangles: Vec::new(),
            has_area: shape.triangles.is_empty(),
            has_holes: false,
            is_unclipped_cutout: false,
            max_cosine: None,
        };
        let material = material.filter(|_| part.geometry.read_error.is_none());
        let winding = material.map_or(0.0, |material| material.winding) * view.winding;
        let needs_light = is_subject && material.is_some_and(|material| material.needs_light);
        let in_world: Vec<_> =
            posed.positions.iter().map(|position| posed.in_world(*position)).collect();
        let in_clip: Vec<_> = in_world.iter().map(|point| projector.to_clip(*point)).collect();
        let mut clipper = TriangleClipper::default();
        for indices in &shape.triangles {
            let corners @ [a, b, c] = indices.map(|index| in_world[index as usize]);
            let Some(normal) = (b - a).cross(c - a).try_normalize() else { continue };
            projected.has_area = true;
            let polygon = clipper.clip(indices.map(|index| in_clip[index as usize]));
            let Some((first, _)) = polygon.first() else { continue };
            let facing = projector.facing((a + b + c) / 3.0, normal);
            projected.max_cosine = Some(facing.abs().max(projected.max_cosine.unwrap_or(0.0)));
            if facing * winding >= 0.0 {
                let normals = indices.iter().filter_map(|index| shape.normals.get(*index as usize));
                let illumination = if needs_light {
                    view.lighting.illumination(
                        corners,
                        normal * facing.signum(),
                        spread_of(normals),
                    )
                } else {
                    Illumination::Lit
                };
                projected.triangles.extend(polygon.array_windows().skip(1).map(
                    |[(b, _), (c, _)]| {
                        ([first, b, c].map(|corner| projector.to_screen(*corner)), illumination)
                    },
                ));
            }
        }

        let lines = shape.lines.iter().map(|ends| ends.map(|index| in_clip[index as usize]));
        let points = shape.points.iter().map(|index| [in_clip[*index as usize]; 2]);
        for [start, end] in lines.chain(points) {
            if let Some(kept) = clip_segment(start, end) {
                projected
                    .add_line(kept.map(|fraction| projector.to_screen(start.lerp(end, fraction))));
            }
        }
        projected
    }

    /// Returns an opaque rectangle that covers `bounds`, as a conservative proxy for a part.
    pub(super) fn rectangle(entity: Entity, bounds: &ScreenBounds, view: &View) -> Self {
        let [min, max] = [bounds.min, bounds.max]
            .map(|corner| corner.clamp(DVec2::NEG_ONE, view.pipeline.grid().size().as_dvec2()));
        let triangles = ScreenBounds { min, max, ..*bounds }
            .triangles()
            .map(|triangle| (triangle, Illumination::Lit))
            .into();
        Self {
            entity,
            opacity: Opacity::Opaque,
            triangles,
            has_holes: false,
            is_unclipped_cutout: false,
            has_area: true,
            max_cosine: Some(1.0),
        }
    }

    /// Adds a line as a quad that is one pixel wide.
    fn add_line(&mut self, [start, end]: [DVec3; 2]) {
        let along = (end - start).truncate().normalize_or(DVec2::X) / 2.0;
        let [along, across] = [along, along.perp()].map(|offset| offset.extend(0.0));
        let [a, b] = [start - along, end + along];
        let quad = [[a - across, b - across, b + across], [a - across, b + across, a + across]];
        self.triangles.extend(quad.map(|triangle| (triangle, Illumination::Lit)));
        self.max_cosine = Some(1.0);
    }

    /// Projects a part that is asked about. It fails if no triangle of it reaches the rasteriser.
    pub(super) fn of_subject(part: &Part, view: &View) -> Result<Self, Sight> {
        let posed = part.geometry.posed();
        let projected = Self::of(part, &posed, view, true);
        let in_world =
            || part.geometry.shape.used(&posed.positions).map(|position| posed.in_world(position));
        if projected.max_cosine.is_none() {
            let outside = view.planes.outside(&in_world().collect::<Vec<_>>());
            let is_flattened = part.geometry.can_deform()
                || (view.drawn.transform_of)(part.entity)
                    .is_some_and(|transform| transform.to_matrix().as_dmat4().determinant() == 0.0);
            return Err(match (projected.has_area, part.geometry.read_error) {
                _ if outside == Some(Sight::NotFinite) => Sight::NotFinite,
                (false, _) if is_flattened => Sight::ZeroScale { part: None },
                (false, _) => Sight::NoMesh { part: None },
                (true, read_error) => match (outside, projected.opacity) {
                    (None, Opacity::Unknown(what)) if read_error.is_some() => {
                        Sight::Unknown { because_of: part.entity, what }
                    }
                    _ => outside.unwrap_or(Sight::AroundView { part: None }),
                },
            });
        }
        let size = projected.bounds().size().max_element();
        let is_whole =
            || in_world().all(|point| TriangleClipper::outcode(view.projector.to_clip(point)) == 0);
        if !projected.triangles.is_empty() && size < 1.0 && is_whole() {
            return Err(Sight::SmallerThanPixel { part: None, pixels: size });
        }
        let has_holes = part.material?.has_holes;
        if view.planes.is_culled(part) {
            Err(Sight::StaleBounds { part: None })
        } else if !projected.triangles.is_empty() {
            Ok(Self { has_holes, is_unclipped_cutout: has_holes && is_whole(), ..projected })
        } else if projected.is_edge_on() {
            Err(Sight::EdgeOn { part: None })
        } else if encloses_eye(part, &posed, view) {
            Err(Sight::CameraInside { part: None })
        } else {
            Err(Sight::FacesAway { part: None })
        }
    }

    /// Returns why a sample that passes the depth test may still not be drawn.
    pub(super) fn why_uncertain(&self) -> Option<&'static str> {
        match self.opacity {
            Opacity::Unknown(what) => Some(what),
            _ => self.has_holes.then_some("holes, and only a part of it shows"),
        }
    }

    pub(super) fn bounds(&self) -> ScreenBounds {
        ScreenBounds::around(self.triangles.iter().flat_map(|(corners, _)| *corners))
    }

    fn is_edge_on(&self) -> bool {
        self.max_cosine.is_some_and(|cosine| cosine < EDGE_ON_COSINE)
    }

    /// Explains triangles that are rasterised but cover no sample.
    pub(super) fn why_no_pixel(&self, view: &View) -> Sight {
        let ScreenBounds { min, max, .. } = self.bounds();
        if view.pipeline.distort_pixel(min.midpoint(max)).is_none() {
            return Sight::AroundView { part: None };
        }
        let area = |([a, b, c], _): &([DVec3; 3], _)| (b - a).cross(c - a).z.abs() / 2.0;
        let thickness =
            self.triangles.iter().map(area).sum::<f64>() / self.bounds().size().length();
        if self.is_edge_on() {
            Sight::EdgeOn { part: None }
        } else {
            Sight::SmallerThanPixel { part: None, pixels: thickness.max(0.0) }
        }
    }
}

/// Returns how much a face's vertex normals differ. Light from that far behind it can still illumination it.
fn spread_of<'a>(mut normals: impl Iterator<Item = &'a Vec3>) -> f64 {
    let first = normals.next().copied().unwrap_or_default();
    normals.map(|normal| normal.distance(first)).fold(0.0, f32::max).into()
}

/// Sums the solid angles of the faces (Van Oosterom and Strackee, 1983), so that a few holes in the
/// mesh do not matter.
pub(super) fn encloses_eye(part: &Part, posed: &PosedMesh, view: &View) -> bool {
    let middle = view.pipeline.grid().size().as_dvec2() / 2.0 - 0.5;
    let Some(eye) = view.pipeline.point_at_pixel(middle, 1.0) else { return false };
    let solid_angles = part.geometry.shape.triangles.iter().map(|indices| {
        let toward = |index: u32| posed.in_world(posed.positions[index as usize]) - eye;
        let [a, b, c] = indices.map(|index| toward(index).normalize_or_zero());
        2.0 * a.dot(b.cross(c)).atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a))
    });
    solid_angles.sum::<f64>().abs() > 3.0 * core::f64::consts::PI
}
