//! A software depth test at the GPU's sample positions. An occluder is rasterised only when a sample
//! that is still visible lies within its bounds.

use super::{
    culling::ScreenBounds,
    lighting::Illumination,
    triangles::{ProjectedTriangles, encloses_eye},
    view::View,
};
use crate::drawn::{Opacity, Part, Sight};
use bevy::{
    math::{DVec2, DVec3, dvec2},
    platform::collections::HashMap,
    prelude::*,
};
use core::cmp::Reverse;

/// The standard 4× MSAA sample positions, from a pixel's bottom-left corner. Scaled to a block of up
/// to 4×4 pixels, they still hit every row and every column, so no thin gap is missed.
const SAMPLE_POSITIONS: [DVec2; 4] =
    [dvec2(0.375, 0.875), dvec2(0.875, 0.625), dvec2(0.125, 0.375), dvec2(0.625, 0.125)];

/// A subject that spans more pixels than this is sampled in blocks.
const MAX_SAMPLES_PER_SIDE: f64 = 480.0;

/// The depth buffer cannot tell apart two depths whose ratio is less than this.
const DEPTH_TOLERANCE: f32 = 1.0 + 2.0 * f32::EPSILON;

/// What happens to a sample of the subject.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Outcome {
    Seen,
    Dark,
    /// It is behind the occluder with this index, which may have holes.
    MaybeCovered(u32),
    Covered(u32),
    /// It is replaced by the entry of [`View::overpaints`] with this index.
    PaintedOver(u32),
    Empty,
}

#[derive(Clone, Copy)]
struct Sample {
    depth: f32,
    subject: u32,
    outcome: Outcome,
}

impl Sample {
    fn may_be_seen(&self) -> bool {
        matches!(self.outcome, Outcome::Seen | Outcome::Dark | Outcome::MaybeCovered(_))
    }
}

struct SampleGrid {
    origin: DVec2,
    step: DVec2,
    count: UVec2,
    samples: Vec<Sample>,
}

/// Returns the best outcome of any sample of the subjects, or `None` if they cover no sample.
pub(super) fn test_samples(subjects: &[ProjectedTriangles], view: &View) -> Option<Sight> {
    let area = ScreenBounds::around(
        subjects.iter().flat_map(|subject| &subject.triangles).flat_map(|(corners, _)| *corners),
    );
    let first = area.min.round().max(DVec2::ZERO);
    let last = area.max.round().min(view.pipeline.grid().size().as_dvec2() - 1.0);
    if !first.cmple(last).all() {
        return None;
    }
    let step = ((last - first + 1.0) / MAX_SAMPLES_PER_SIDE).ceil();
    let occluders: Vec<_> = view
        .occluders()
        .iter()
        .filter(|(_, bounds)| bounds.min.cmple(area.max).all() && bounds.max.cmpge(area.min).all())
        .collect();
    let mut drawn: Vec<Option<ProjectedTriangles>> = occluders.iter().map(|_| None).collect();

    let mut counts = HashMap::<(Outcome, u32), usize>::new();
    let passes = if view.is_multisampled || step != DVec2::ONE { 4 } else { 1 };
    for offset in SAMPLE_POSITIONS.iter().take(passes).map(|offset| offset * step) {
        let origin = first + if view.is_multisampled { offset - 0.5 } else { offset.floor() };
        let count = (((last + 0.5 - origin) / step).floor() + 1.0).as_uvec2();
        let mut grid = SampleGrid::of(subjects, origin, step, count, view);
        if grid.has_visible_sample(subjects, &occluders, &mut drawn, view) {
            return Some(Sight::InView);
        }
        let key = |sample: &Sample| (sample.outcome, sample.subject);
        for run in grid.samples.chunk_by(|a, b| key(a) == key(b)) {
            *counts.entry(key(&run[0])).or_default() += run.len();
        }
    }

    let sight_of = |(outcome, subject): (Outcome, u32)| {
        let is_uncovered = || {
            counts.keys().all(|(outcome, owner)| {
                *owner != subject
                    || matches!(outcome, Outcome::Seen | Outcome::Dark | Outcome::Empty)
            })
        };
        let subject = &subjects[subject as usize];
        let sight = match outcome {
            Outcome::Seen if subject.is_unclipped_cutout && is_uncovered() => Sight::InView,
            Outcome::Seen => {
                Sight::Unknown { because_of: subject.entity, what: subject.why_uncertain()? }
            }
            Outcome::Dark => Sight::NoLight { part: None },
            Outcome::MaybeCovered(by) => {
                match drawn[by as usize]
                    .as_ref()
                    .map(|occluder| (occluder.entity, occluder.opacity))?
                {
                    (because_of, Opacity::Cutout(what) | Opacity::Unknown(what)) => {
                        Sight::Unknown { because_of, what }
                    }
                    _ => return None,
                }
            }
            Outcome::Covered(by) => {
                Sight::Covered { part: None, by: occluders[by as usize].0.entity }
            }
            Outcome::PaintedOver(by) => Sight::PaintedOver { by: view.overpaints[by as usize].0 },
            Outcome::Empty => return None,
        };
        Some(sight.about(subject.entity, view.root))
    };
    let sights = counts.iter().filter_map(|(&key, &count)| Some((sight_of(key)?, count, key)));
    let best = sights.min_by_key(|(sight, count, key)| (rank(sight).0, Reverse(*count), *key));
    best.map(|(sight, ..)| sight)
}

/// Orders the reasons: the less the rank, the closer the entity is to being seen.
pub(super) fn rank(sight: &Sight) -> (u8, f64) {
    use Sight::*;
    match *sight {
        InView => (0, 0.0),
        Unknown { .. } => (1, 0.0),
        NoLight { .. } => (2, 0.0),
        NoLabel { .. } | LoadFailed { .. } | Loading { .. } => (3, 0.0),
        Covered { .. } | PaintedOver { .. } => (4, 0.0),
        NoMaterial { .. } | Transparent { .. } | WrongCamera { .. } | StaleBounds { .. } => {
            (5, 0.0)
        }
        CameraInside { .. } | FacesAway { .. } | EdgeOn { .. } => (6, 0.0),
        SmallerThanPixel { pixels, .. } => (7, -pixels),
        ZeroScale { .. } | AroundView { .. } => (8, 0.0),
        Outside { distance, .. } => (9, distance),
        BehindEye { distance, .. } => (10, distance),
        OutOfRange { .. } | NotFinite => (11, 0.0),
        CameraInactive | Hidden { .. } | OnOtherLayer { .. } => (12, 0.0),
        NoMesh { .. } => (13, 0.0),
    }
}

impl SampleGrid {
    fn of(
        subjects: &[ProjectedTriangles],
        origin: DVec2,
        step: DVec2,
        count: UVec2,
        view: &View,
    ) -> Self {
        let empty = Sample { depth: f32::MIN, subject: 0, outcome: Outcome::Empty };
        let mut grid =
            Self { origin, step, count, samples: vec![empty; count.element_product() as usize] };
        let world_from_pixel = view.pipeline.world_from_screen();
        for (subject, projected) in (0..).zip(subjects) {
            for &(triangle, illumination) in &projected.triangles {
                grid.rasterize(triangle, |sample, at| {
                    let point = || {
                        world_from_pixel
                            .project_point3((origin + at.truncate() * step).extend(at.z))
                    };
                    if at.z as f32 > sample.depth {
                        let outcome = match illumination {
                            Illumination::Lit => Outcome::Seen,
                            Illumination::Partly { normal, spread }
                                if view.lighting.reaches(point(), 0.0, normal, spread) =>
                            {
                                Outcome::Seen
                            }
                            _ => Outcome::Dark,
                        };
                        *sample = Sample { depth: at.z as f32, subject, outcome };
                    }
                });
            }
        }
        for (by, (_, area)) in (0..).zip(&view.overpaints) {
            for triangle in area.triangles() {
                grid.rasterize(triangle, |sample, _| {
                    if sample.may_be_seen() {
                        sample.outcome = Outcome::PaintedOver(by);
                    }
                });
            }
        }
        grid
    }

    /// Rasterises the occluders in front of each sample, nearest first, until one sample is certainly
    /// seen. `drawn` keeps their triangles for the next pass.
    fn has_visible_sample(
        &mut self,
        subjects: &[ProjectedTriangles],
        occluders: &[&(Part, ScreenBounds)],
        drawn: &mut [Option<ProjectedTriangles>],
        view: &View,
    ) -> bool {
        let mut waiting: Vec<_> = occluders.iter().map(|(_, bounds)| *bounds).enumerate().collect();
        let mut is_done = vec![false; occluders.len()];
        let width = self.count.x as usize;
        for row in 0..self.count.y as usize {
            if !self.samples[row * width..][..width].iter().any(Sample::may_be_seen) {
                continue;
            }
            let y = self.origin.y + row as f64 * self.step.y;
            waiting.retain(|(index, bounds)| !is_done[*index] && bounds.max.y >= y);
            let in_row: Vec<_> = waiting.iter().filter(|(_, bounds)| bounds.min.y <= y).collect();
            for column in 0..width {
                let (at, x) = (row * width + column, self.origin.x + column as f64 * self.step.x);
                for &&(index, bounds) in &in_row {
                    let sample = self.samples[at];
                    if !sample.may_be_seen() || bounds.nearest < sample.depth.into() {
                        break;
                    }
                    if !is_done[index] && (bounds.min.x..=bounds.max.x).contains(&x) {
                        let projected = || project_occluder(&occluders[index].0, view);
                        self.occlude(drawn[index].get_or_insert_with(projected), index as u32);
                        is_done[index] = true;
                    }
                }
                if self.samples[at].outcome == Outcome::Seen
                    && view.pipeline.distort_pixel(dvec2(x, y)).is_none()
                {
                    self.samples[at].outcome = Outcome::Empty;
                }
                let Sample { outcome, subject, .. } = self.samples[at];
                if outcome == Outcome::Seen && subjects[subject as usize].why_uncertain().is_none()
                {
                    return true;
                }
            }
        }
        false
    }

    fn occlude(&mut self, projected: &ProjectedTriangles, by: u32) {
        for (triangle, _) in &projected.triangles {
            self.rasterize(*triangle, |sample, at| {
                if sample.may_be_seen() && at.z as f32 > sample.depth * DEPTH_TOLERANCE {
                    sample.outcome = match (projected.opacity, sample.outcome) {
                        (Opacity::Opaque, _) => Outcome::Covered(by),
                        (_, Outcome::Seen) => Outcome::MaybeCovered(by),
                        (_, outcome) => outcome,
                    };
                }
            });
        }
    }

    /// Visits each sample inside a projected triangle, with its column, row and depth.
    fn rasterize(&mut self, triangle: [DVec3; 3], mut visit: impl FnMut(&mut Sample, DVec3)) {
        let mut corners =
            triangle.map(|corner| ((corner.truncate() - self.origin) / self.step).extend(corner.z));
        corners.sort_unstable_by(|a, b| a.y.total_cmp(&b.y));
        let [bottom, middle, top] = corners;
        // The ranges are half open, so that two triangles share no sample and leave none out.
        let within = |from: f64, to: f64, count| from.ceil() as u32..(to.ceil() as u32).min(count);
        for row in within(bottom.y, top.y, self.count.y) {
            let y = f64::from(row);
            let cross = |a: DVec3, b: DVec3| a + (b - a) * ((y - a.y) / (b.y - a.y));
            let short = if y < middle.y { cross(bottom, middle) } else { cross(middle, top) };
            let long = cross(bottom, top);
            let (left, right) = if short.x < long.x { (short, long) } else { (long, short) };
            let slope = (right.z - left.z) / (right.x - left.x);
            for column in within(left.x, right.x, self.count.x) {
                let depth = left.z + slope * (f64::from(column) - left.x);
                visit(
                    &mut self.samples[(row * self.count.x + column) as usize],
                    DVec3::new(column.into(), y, depth),
                );
            }
        }
    }
}

fn project_occluder(part: &Part, view: &View) -> ProjectedTriangles {
    let posed = part.geometry.posed();
    let mut projected = ProjectedTriangles::of(part, &posed, view, false);
    if view.planes.is_culled(part) {
        projected.triangles.clear();
    } else if part.geometry.read_error.is_some() && encloses_eye(part, &posed, view) {
        // A mesh that cannot be read may be anywhere in its box, even right in front of the eye.
        projected.triangles =
            ProjectedTriangles::rectangle(part.entity, &ScreenBounds::EVERYWHERE, view).triangles;
    }
    if part.is_fading {
        projected.opacity = Opacity::Cutout("a VisibilityRange in which it is fading");
    }
    projected
}
