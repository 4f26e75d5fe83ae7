//! Collects meshes and segments, and removes their hidden lines.

use super::{
    bvh::{Bounds, Bvh},
    drawing::Drawing,
    faces::{Face, OVERLAP},
    intervals::Intervals,
    line::Line,
    mesh::WireMesh,
    projection::{Candidate, MeshInstance, ProjectedScene},
};
use crate::math::Pipeline;
use bevy::math::{DMat4, DVec3, DVec4, Vec3};

/// Lines shorter than this many pixels are left over from rounding at corners, and are dropped.
const MIN_LINE_LENGTH: f64 = 0.05;

/// Fewer searches than this take less time than starting a thread.
const MIN_WORK_PER_THREAD: usize = 500;

/// Selects how a [`Wireframe`] treats lines that are behind faces.
#[doc(alias("hidden line removal", "HLR"))]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WireframeMode {
    /// Draws every line, as if faces were transparent.
    AllEdges,
    /// Removes the edges whose faces all point away from the eye. This is exact for one convex mesh.
    BackFacesRemoved,
    /// Removes the lines behind any face of any mesh, whichever way the face points.
    #[default]
    HiddenLinesRemoved,
    /// Draws every line, and marks those behind a face as [`hidden`](Line::hidden).
    HiddenLinesDashed,
}

/// Meshes and segments in world space, to be drawn as lines.
///
/// It draws the creases, boundaries and silhouettes of each mesh, but not the diagonals of flat faces.
/// It also draws the lines where the near or far plane cuts a mesh, and where two meshes, or two
/// unconnected parts of one, intersect. A large drawing uses every core. The
/// [module's documentation](super) has an example.
#[derive(Clone, Debug, Default)]
pub struct Wireframe<'a> {
    pub(super) meshes: Vec<MeshInstance<'a>>,
    segments: Vec<[DVec3; 2]>,
    pub(super) crease_angle: Option<f32>,
}

impl<'a> Wireframe<'a> {
    /// Creates an empty wireframe.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a mesh, placed by its model matrix.
    pub fn add_mesh(&mut self, mesh: &'a WireMesh, world_from_model: DMat4) -> &mut Self {
        self.meshes.push(MeshInstance { mesh, world_from_model, winding: 0.0, hides: true });
        self
    }

    /// Adds line segments in world space. Meshes can hide them. Those that are not finite are skipped.
    pub fn add_segments(&mut self, segments: impl IntoIterator<Item = [Vec3; 2]>) -> &mut Self {
        self.segments.extend(segments.into_iter().map(|ends| ends.map(|end| end.as_dvec3())));
        self
    }

    /// Draws each edge whose faces' normals differ by more than this many radians, however the mesh
    /// is shaded. Zero draws the outline of every flat face.
    ///
    /// By default a crease needs 30°, and vertex normals that differ across the edge. A smooth-shaded
    /// hexagonal prism is therefore drawn like the cylinder that it approximates.
    pub fn set_crease_angle(&mut self, crease_angle: f32) -> &mut Self {
        self.crease_angle = Some(crease_angle);
        self
    }

    /// Draws everything as the camera of `pipeline` sees it.
    pub fn draw(&self, pipeline: &Pipeline, mode: WireframeMode) -> Drawing {
        let mut projected = ProjectedScene::new(pipeline);
        self.segments.iter().for_each(|ends| projected.add_segment(*ends));
        let is_connected =
            matches!(self.meshes[..], [only] if only.mesh.components.is_sorted_by(|a, b| a == b));
        let needs_hidden_intersections = !is_connected
            && matches!(mode, WireframeMode::AllEdges | WireframeMode::HiddenLinesDashed);
        self.meshes.iter().for_each(|mesh| {
            projected.add_mesh(mesh, self.crease_angle, needs_hidden_intersections)
        });
        let ProjectedScene { mut candidates, faces, inverse_w, .. } = projected;
        let bvh = Bvh::new(
            faces.iter().map(|face| (Bounds::around(face.corners, OVERLAP), face.component)),
        );
        let occluders = Occluders { faces, bvh, inverse_w };

        if !is_connected {
            candidates.extend(on_all_cores(occluders.faces.len(), |faces| {
                occluders.intersections(faces)
            }));
        }
        let lines = on_all_cores(candidates.len(), |some| occluders.lines(&candidates[some], mode));
        Drawing::new(pipeline, lines)
    }
}

struct Occluders {
    faces: Vec<Face>,
    bvh: Bvh,
    inverse_w: DVec4,
}

impl Occluders {
    /// Returns the lines where these faces intersect those of later components.
    fn intersections(&self, faces: core::ops::Range<usize>) -> Vec<Candidate> {
        let mut found = Vec::new();
        for index in faces {
            let own = &self.faces[index];
            self.bvh.search(
                self.bvh.bounds(index),
                own.component.saturating_add(1),
                &mut |other| {
                    let other = &self.faces[other];
                    found.extend(own.intersect(other, self.inverse_w).map(|segment| Candidate {
                        segment,
                        is_back: own.is_back || other.is_back,
                        is_culled: own.is_culled || other.is_culled,
                    }));
                    true
                },
            );
        }
        found
    }

    fn lines(&self, candidates: &[Candidate], mode: WireframeMode) -> Vec<Line> {
        use WireframeMode::*;
        let (mut lines, mut hidden) = (Vec::new(), Intervals::default());
        for Candidate { segment, is_back, is_culled } in candidates {
            let [start, end] = segment.ends.map(DVec3::truncate);
            let length = start.distance(end);
            let is_dropped =
                mode == BackFacesRemoved && *is_back || mode == HiddenLinesRemoved && *is_culled;
            if is_dropped || !(length > 1e-6 && length.is_finite()) {
                continue;
            }
            hidden.restart(MIN_LINE_LENGTH / length);
            if matches!(mode, HiddenLinesRemoved | HiddenLinesDashed) {
                let bounds =
                    Bounds::around([0, 1, 1].map(|end| segment.ends[end]), 0.0).and_nearer();
                self.bvh.search(&bounds, 0, &mut |face| {
                    let face = Some(&self.faces[face]).filter(|face| face.hides);
                    face.and_then(|face| face.hides(segment, self.inverse_w))
                        .is_none_or(|interval| hidden.cover(interval))
                });
            }
            let is_kept = |is_hidden: bool| {
                mode == HiddenLinesDashed && is_hidden
                    || !is_hidden && (mode != HiddenLinesDashed || !is_culled)
            };
            lines.extend(hidden.parts().filter(|(_, is_hidden)| is_kept(*is_hidden)).map(
                |([from, to], hidden)| Line {
                    start: start.lerp(end, from),
                    end: start.lerp(end, to),
                    hidden,
                },
            ));
        }
        lines
    }
}

/// Splits `0..count` among threads, and concatenates their results in order.
fn on_all_cores<T: Send>(
    count: usize,
    work: impl Fn(core::ops::Range<usize>) -> Vec<T> + Sync,
) -> Vec<T> {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let useful_threads = count / MIN_WORK_PER_THREAD;
    let threads = if useful_threads > 1 { useful_threads.min(cores()) } else { 1 };
    let share = &|thread: usize| work(count * thread / threads..count * (thread + 1) / threads);
    std::thread::scope(|scope| {
        let start = |thread| std::thread::Builder::new().spawn_scoped(scope, move || share(thread));
        let others: Vec<_> = (1..threads).map(|thread| (thread, start(thread))).collect();
        let mut all = share(0);
        for (thread, other) in others {
            let result = other.ok().and_then(|other| other.join().ok());
            all.extend(result.unwrap_or_else(|| share(thread)));
        }
        all
    })
}
