use super::{
    Drawing, Line, WireMesh,
    facets::{Facet, OVERLAP},
    sketch::{Candidate, Placed, Sketch},
    stretches::Stretches,
    tree::{Bounds, Tree},
};
use crate::math::Pipeline;
use bevy::math::{DMat4, DVec3, DVec4, Vec3};

/// Shorter pieces than this many pixels are what rounding leaves at corners.
const LEAST_PIECE: f64 = 0.05;

/// Fewer searches than this are done before a thread has started.
const LEAST_FOR_A_THREAD: usize = 500;

/// Which lines a [`Wireframe`] leaves out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WireframeMode {
    /// None: everything is seen through.
    AllEdges,
    /// Those whose faces all point away. This is exact for one convex mesh.
    BackFacesRemoved,
    /// Those behind any face of any mesh, whichever way it points.
    #[default]
    HiddenLinesRemoved,
    /// None, but those behind a face are marked [`hidden`](Line::hidden).
    HiddenLinesDashed,
}

/// Meshes and segments in world space, to be drawn as lines.
///
/// Of a mesh it draws the creases, borders and silhouettes, and never the diagonals of a flat face.
/// It adds the lines where near or far cuts a mesh, and where meshes, or unconnected pieces of one,
/// pass through each other. A large drawing uses every core.
#[derive(Clone, Debug, Default)]
pub struct Wireframe<'a> {
    pub(super) meshes: Vec<Placed<'a>>,
    segments: Vec<[DVec3; 2]>,
    pub(super) crease_angle: Option<f32>,
}

impl<'a> Wireframe<'a> {
    /// Nothing to draw yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a mesh, placed by its model matrix.
    pub fn add_mesh(&mut self, mesh: &'a WireMesh, world_from_model: DMat4) -> &mut Self {
        self.meshes.push(Placed { mesh, world_from_model, winding: 0.0, hides: true });
        self
    }

    /// Adds bare segments. Meshes can hide them, and those that are not finite are left out.
    pub fn add_segments(&mut self, segments: impl IntoIterator<Item = [Vec3; 2]>) -> &mut Self {
        self.segments.extend(segments.into_iter().map(|ends| ends.map(|end| end.as_dvec3())));
        self
    }

    /// Makes a crease of each edge where faces turn by more than this many radians, however they
    /// are shaded. Zero draws every facet.
    ///
    /// By default a crease needs 30°, and vertex normals that break there: a smooth-shaded hexagon
    /// is drawn as the circle that it stands for.
    pub fn set_crease_angle(&mut self, crease_angle: f32) -> &mut Self {
        self.crease_angle = Some(crease_angle);
        self
    }

    /// Takes everything through `pipeline`.
    pub fn draw(&self, pipeline: &Pipeline, mode: WireframeMode) -> Drawing {
        let mut sketch = Sketch::new(pipeline);
        self.segments.iter().for_each(|ends| sketch.add_segment(*ends));
        let is_one_piece =
            matches!(self.meshes[..], [only] if only.mesh.pieces.is_sorted_by(|a, b| a == b));
        let hidden_meetings = !is_one_piece
            && matches!(mode, WireframeMode::AllEdges | WireframeMode::HiddenLinesDashed);
        self.meshes.iter().for_each(|it| sketch.add_mesh(it, self.crease_angle, hidden_meetings));
        let Sketch { mut candidates, facets, inverse_w, .. } = sketch;
        let tree =
            Tree::new(facets.iter().map(|it| (Bounds::around(it.corners, OVERLAP), it.piece)));
        let solids = Solids { facets, tree, inverse_w };

        if !is_one_piece {
            candidates.extend(on_all_cores(solids.facets.len(), |facets| solids.meetings(facets)));
        }
        let lines = on_all_cores(candidates.len(), |some| solids.lines(&candidates[some], mode));
        Drawing::new(pipeline, lines)
    }
}

struct Solids {
    facets: Vec<Facet>,
    tree: Tree,
    inverse_w: DVec4,
}

impl Solids {
    /// Where these facets meet those of later pieces.
    fn meetings(&self, facets: core::ops::Range<usize>) -> Vec<Candidate> {
        let mut found = Vec::new();
        for index in facets {
            let own = &self.facets[index];
            self.tree.search(self.tree.bounds(index), own.piece.saturating_add(1), &mut |other| {
                let other = &self.facets[other];
                found.extend(own.meets(other, self.inverse_w).map(|wire| Candidate {
                    wire,
                    is_back: own.is_back || other.is_back,
                    is_culled: own.is_culled || other.is_culled,
                }));
                true
            });
        }
        found
    }

    fn lines(&self, candidates: &[Candidate], mode: WireframeMode) -> Vec<Line> {
        use WireframeMode::*;
        let (mut lines, mut hidden) = (Vec::new(), Stretches::default());
        for Candidate { wire, is_back, is_culled } in candidates {
            let [start, end] = wire.ends.map(DVec3::truncate);
            let length = start.distance(end);
            let is_dropped =
                mode == BackFacesRemoved && *is_back || mode == HiddenLinesRemoved && *is_culled;
            if is_dropped || !(length > 1e-6 && length.is_finite()) {
                continue;
            }
            hidden.restart(LEAST_PIECE / length);
            if matches!(mode, HiddenLinesRemoved | HiddenLinesDashed) {
                let bounds = Bounds::around([0, 1, 1].map(|end| wire.ends[end]), 0.0).and_nearer();
                self.tree.search(&bounds, 0, &mut |facet| {
                    let facet = Some(&self.facets[facet]).filter(|facet| facet.hides);
                    facet
                        .and_then(|it| it.hides(wire, self.inverse_w))
                        .is_none_or(|it| hidden.cover(it))
                });
            }
            let is_kept = |is_hidden: bool| {
                mode == HiddenLinesDashed && is_hidden
                    || !is_hidden && (mode != HiddenLinesDashed || !is_culled)
            };
            lines.extend(hidden.parts().filter(|it| is_kept(it.1)).map(|([from, to], hidden)| {
                Line { start: start.lerp(end, from), end: start.lerp(end, to), hidden }
            }));
        }
        lines
    }
}

/// Shares out the numbers below `count`, and joins the results in their order.
fn on_all_cores<T: Send>(
    count: usize,
    work: impl Fn(core::ops::Range<usize>) -> Vec<T> + Sync,
) -> Vec<T> {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let most = count / LEAST_FOR_A_THREAD;
    let threads = if most > 1 { most.min(cores()) } else { 1 };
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
