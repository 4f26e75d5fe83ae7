//! A depth test where the GPU takes its samples. Only obstacles that matter are ever drawn.

use super::{
    View,
    faces::{Faces, encloses_eye},
    lighting::Shade,
    place::Footprint,
    remoteness,
};
use crate::drawn::{Opacity, Part, Sight};
use bevy::{
    math::{DVec2, DVec3, dvec2},
    platform::collections::HashMap,
    prelude::*,
};

/// The four samples of a pixel, from its bottom-left corner. Over a block of up to four by four
/// pixels they meet every row and column, so no slit is missed.
const PATTERN: [DVec2; 4] =
    [dvec2(0.375, 0.875), dvec2(0.875, 0.625), dvec2(0.125, 0.375), dvec2(0.625, 0.125)];

/// A subject that spans more pixels than this is sampled in blocks.
const MOST_ALONG_A_SIDE: f64 = 480.0;

/// Depths this close are one to the depth buffer.
const TIE: f32 = 1.0 + 2.0 * f32::EPSILON;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Fate {
    Seen,
    Dark,
    /// By this obstacle, which may have holes.
    Veiled(u32),
    Covered(u32),
    /// By this one of the view's overpaints.
    PaintedOver(u32),
    Empty,
}

#[derive(Clone, Copy)]
struct Sample {
    depth: f32,
    subject: u32,
    fate: Fate,
}

impl Sample {
    fn is_open(&self) -> bool {
        matches!(self.fate, Fate::Seen | Fate::Dark | Fate::Veiled(_))
    }
}

struct Lattice {
    origin: DVec2,
    step: DVec2,
    count: UVec2,
    samples: Vec<Sample>,
}

/// The best fate of any sample of the subjects. `None` if they cover no sample.
pub(super) fn look(subjects: &[Faces], view: &View) -> Option<Sight> {
    let area = Footprint::around(subjects.iter().flat_map(|it| &it.triangles).flat_map(|it| it.0));
    let first = area.low.round().max(DVec2::ZERO);
    let last = area.high.round().min(view.pipeline.grid().size().as_dvec2() - 1.0);
    if !first.cmple(last).all() {
        return None;
    }
    let step = ((last - first + 1.0) / MOST_ALONG_A_SIDE).ceil();
    let all = view.obstacles.get_or_init(|| view.find_obstacles()).iter();
    let obstacles: Vec<_> = all
        .filter(|(_, it)| it.low.cmple(area.high).all() && it.high.cmpge(area.low).all())
        .collect();
    let mut drawn: Vec<Option<Faces>> = obstacles.iter().map(|_| None).collect();

    let mut tally = HashMap::<(Fate, u32), usize>::new();
    let passes = if view.is_multisampled || step != DVec2::ONE { 4 } else { 1 };
    for offset in PATTERN.iter().take(passes).map(|offset| offset * step) {
        let origin = first + if view.is_multisampled { offset - 0.5 } else { offset.floor() };
        let count = (((last + 0.5 - origin) / step).floor() + 1.0).as_uvec2();
        let mut lattice = Lattice::of(subjects, origin, step, count, view);
        if lattice.shows_through(subjects, &obstacles, &mut drawn, view) {
            return Some(Sight::InView);
        }
        let key = |sample: &Sample| (sample.fate, sample.subject);
        for run in lattice.samples.chunk_by(|a, b| key(a) == key(b)) {
            *tally.entry(key(&run[0])).or_default() += run.len();
        }
    }

    let sight_of = |(fate, subject): (Fate, u32)| {
        let is_uncovered = || {
            tally
                .keys()
                .all(|it| it.1 != subject || matches!(it.0, Fate::Seen | Fate::Dark | Fate::Empty))
        };
        let subject = &subjects[subject as usize];
        let sight = match fate {
            Fate::Seen if subject.holes == Some(true) && is_uncovered() => Sight::InView,
            Fate::Seen => Sight::Unknown { because_of: subject.entity, what: subject.doubt()? },
            Fate::Dark => Sight::NoLight { part: None },
            Fate::Veiled(by) => {
                match drawn[by as usize].as_ref().map(|it| (it.entity, it.cover))? {
                    (because_of, Opacity::Patchy(what) | Opacity::Unknown(what)) => {
                        Sight::Unknown { because_of, what }
                    }
                    _ => return None,
                }
            }
            Fate::Covered(by) => Sight::Covered { part: None, by: obstacles[by as usize].0.entity },
            Fate::PaintedOver(by) => Sight::PaintedOver { by: view.overpaints[by as usize].0 },
            Fate::Empty => return None,
        };
        Some(sight.about(subject.entity, view.root))
    };
    let sights = tally.iter().filter_map(|(&key, &count)| Some((sight_of(key)?, count, key)));
    sights.min_by_key(|it| (remoteness(&it.0).0, core::cmp::Reverse(it.1), it.2)).map(|it| it.0)
}

impl Lattice {
    fn of(subjects: &[Faces], origin: DVec2, step: DVec2, count: UVec2, view: &View) -> Self {
        let empty = Sample { depth: f32::MIN, subject: 0, fate: Fate::Empty };
        let mut lattice =
            Self { origin, step, count, samples: vec![empty; count.element_product() as usize] };
        let world_from_picture = view.pipeline.world_from_picture();
        for (subject, faces) in (0..).zip(subjects) {
            for &(triangle, shade) in &faces.triangles {
                lattice.fill(triangle, |sample, at| {
                    let point = || {
                        world_from_picture
                            .project_point3((origin + at.truncate() * step).extend(at.z))
                    };
                    if at.z as f32 > sample.depth {
                        let fate = match shade {
                            Shade::Lit => Fate::Seen,
                            Shade::Partly(normal, spread)
                                if view.lighting.reaches(point(), 0.0, normal, spread) =>
                            {
                                Fate::Seen
                            }
                            _ => Fate::Dark,
                        };
                        *sample = Sample { depth: at.z as f32, subject, fate };
                    }
                });
            }
        }
        for (by, (_, area)) in (0..).zip(&view.overpaints) {
            for triangle in
                (Footprint { low: area.min.as_dvec2(), high: area.max.as_dvec2(), nearest: 1.0 })
                    .triangles()
            {
                lattice.fill(triangle, |sample, _| {
                    if sample.is_open() {
                        sample.fate = Fate::PaintedOver(by);
                    }
                });
            }
        }
        lattice
    }

    /// Draws the obstacles before each open sample, nearest first, until one sample is surely seen.
    fn shows_through(
        &mut self,
        subjects: &[Faces],
        obstacles: &[&(Part, Footprint)],
        drawn: &mut [Option<Faces>],
        view: &View,
    ) -> bool {
        let mut waiting: Vec<_> = obstacles.iter().map(|it| it.1).enumerate().collect();
        let mut is_done = vec![false; obstacles.len()];
        let width = self.count.x as usize;
        for row in 0..self.count.y as usize {
            if !self.samples[row * width..][..width].iter().any(Sample::is_open) {
                continue;
            }
            let y = self.origin.y + row as f64 * self.step.y;
            waiting.retain(|(index, it)| !is_done[*index] && it.high.y >= y);
            let in_row: Vec<_> = waiting.iter().filter(|it| it.1.low.y <= y).collect();
            for column in 0..width {
                let (at, x) = (row * width + column, self.origin.x + column as f64 * self.step.x);
                for &&(index, footprint) in &in_row {
                    let sample = self.samples[at];
                    if !sample.is_open() || footprint.nearest < sample.depth.into() {
                        break;
                    }
                    if !is_done[index] && (footprint.low.x..=footprint.high.x).contains(&x) {
                        let faces = || faces_of_obstacle(&obstacles[index].0, view);
                        self.hide(drawn[index].get_or_insert_with(faces), index as u32);
                        is_done[index] = true;
                    }
                }
                if self.samples[at].fate == Fate::Seen
                    && view.pipeline.distort_pixel(dvec2(x, y)).is_none()
                {
                    self.samples[at].fate = Fate::Empty;
                }
                let Sample { fate, subject, .. } = self.samples[at];
                if fate == Fate::Seen && subjects[subject as usize].doubt().is_none() {
                    return true;
                }
            }
        }
        false
    }

    fn hide(&mut self, faces: &Faces, by: u32) {
        for (triangle, _) in &faces.triangles {
            self.fill(*triangle, |sample, at| {
                if sample.is_open() && at.z as f32 > sample.depth * TIE {
                    sample.fate = match (faces.cover, sample.fate) {
                        (Opacity::Solid, _) => Fate::Covered(by),
                        (_, Fate::Seen) => Fate::Veiled(by),
                        (_, fate) => fate,
                    };
                }
            });
        }
    }

    /// Visits the samples in a picture-space triangle, each with its column, row and depth.
    fn fill(&mut self, triangle: [DVec3; 3], mut visit: impl FnMut(&mut Sample, DVec3)) {
        let mut corners =
            triangle.map(|it| ((it.truncate() - self.origin) / self.step).extend(it.z));
        corners.sort_unstable_by(|a, b| a.y.total_cmp(&b.y));
        let [low, middle, high] = corners;
        // Half open, so that two triangles share no sample and leave none out.
        let within = |from: f64, to: f64, count| from.ceil() as u32..(to.ceil() as u32).min(count);
        for row in within(low.y, high.y, self.count.y) {
            let y = f64::from(row);
            let cross = |a: DVec3, b: DVec3| a + (b - a) * ((y - a.y) / (b.y - a.y));
            let short = if y < middle.y { cross(low, middle) } else { cross(middle, high) };
            let long = cross(low, high);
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

fn faces_of_obstacle(part: &Part, view: &View) -> Faces {
    let posed = part.form.posed();
    let mut faces = Faces::of(part, &posed, view, false);
    if view.planes.is_culled(part) {
        faces.triangles.clear();
    } else if part.form.unread.is_some() && encloses_eye(part, &posed, view) {
        // A mesh that cannot be read may be anywhere in its box, right before the eye too.
        faces.triangles = Faces::around(part.entity, &Footprint::EVERYWHERE, view).triangles;
    }
    if part.is_fading {
        faces.cover = Opacity::Patchy("a VisibilityRange in which it is fading");
    }
    faces
}
