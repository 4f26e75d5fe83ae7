use super::{
    Drawing, Line, WireMesh,
    occluders::{Occluder, Occluders},
};
use crate::math::{Pipeline, ProjectionKind, clip_segment};
use bevy::math::{DMat3, DMat4, DVec3, DVec4, Vec3, Vec4Swizzles};

/// A line counts as this share of its mesh's size nearer than it is, so that the faces on which it
/// lies do not hide it.
const LIFT: f64 = 2e-5;

/// Shorter pieces than this many pixels are what the lift leaves at corners.
const LEAST_PIECE: f64 = 0.05;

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
/// The curve along which two meshes pass through each other is not drawn.
#[derive(Clone, Debug)]
pub struct Wireframe<'a> {
    meshes: Vec<(&'a WireMesh, DMat4)>,
    segments: Vec<[DVec3; 2]>,
    crease_angle: f32,
}

impl Default for Wireframe<'_> {
    fn default() -> Self {
        Self { meshes: Vec::new(), segments: Vec::new(), crease_angle: 30_f32.to_radians() }
    }
}

impl<'a> Wireframe<'a> {
    /// Nothing to draw yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a mesh, placed by its model matrix.
    pub fn add_mesh(&mut self, mesh: &'a WireMesh, world_from_model: DMat4) -> &mut Self {
        self.meshes.push((mesh, world_from_model));
        self
    }

    /// Adds bare segments. Meshes can hide them, and those that are not finite are left out.
    pub fn add_segments(&mut self, segments: impl IntoIterator<Item = [Vec3; 2]>) -> &mut Self {
        self.segments.extend(segments.into_iter().map(|ends| ends.map(|end| end.as_dvec3())));
        self
    }

    /// Sets how many radians two faces must turn for their edge to be a crease. Default: 30°. Zero
    /// draws every facet.
    pub fn set_crease_angle(&mut self, crease_angle: f32) -> &mut Self {
        self.crease_angle = crease_angle;
        self
    }

    /// Takes everything through `pipeline`.
    pub fn draw(&self, pipeline: &Pipeline, mode: WireframeMode) -> Drawing {
        let projector = Projector::new(pipeline);
        let hides =
            matches!(mode, WireframeMode::HiddenLinesRemoved | WireframeMode::HiddenLinesDashed);
        let mut occluders = Vec::new();
        let mut strokes: Vec<_> = (self.segments.iter())
            .filter_map(|&ends| projector.stroke(ends, ends[0].distance(ends[1])))
            .collect();

        for &(mesh, world_from_model) in &self.meshes {
            let in_world = |index: u32| {
                world_from_model.transform_point3(mesh.positions[index as usize].as_dvec3())
            };
            let clip_from_model = projector.clip_from_world * world_from_model;
            let in_clip: Vec<_> = mesh
                .positions
                .iter()
                .map(|point| clip_from_model * point.as_dvec3().extend(1.0))
                .collect();
            let triangles = || {
                mesh.triangles.iter().map(|corners| corners.map(|index| in_clip[index as usize]))
            };
            // Bevy's own projections have a positive determinant; each mirror negates it.
            let handedness = projector.clip_from_world.determinant().signum()
                * world_from_model.determinant().signum();
            let faces_eye: Vec<_> =
                triangles().map(|corners| is_anticlockwise(corners, handedness)).collect();
            if hides {
                occluders.reserve(mesh.triangles.len());
                for triangle in triangles() {
                    Occluder::push_clipped(
                        triangle,
                        |clip| projector.to_picture(clip),
                        &mut occluders,
                    );
                }
            }

            let size = world_from_model.transform_vector3(DVec3::splat(mesh.size.into())).length();
            for edge in &mesh.edges {
                let [first, second] = edge
                    .faces
                    .map_or([true; 2], |faces| faces.map(|face| faces_eye[face as usize]));
                let is_silhouette = first != second && !edge.is_flat();
                let is_dropped = mode == WireframeMode::BackFacesRemoved && !first && !second;
                if (is_silhouette || edge.is_crease(self.crease_angle)) && !is_dropped {
                    strokes.extend(projector.stroke(edge.ends.map(in_world), size));
                }
            }
        }

        let occluders = Occluders::new(occluders);
        let (mut lines, mut hidden) = (Vec::new(), Vec::new());
        for stroke in strokes {
            let [start, end] = stroke.map(DVec3::truncate);
            occluders.hidden_stretches(
                stroke,
                (LEAST_PIECE / start.distance(end)).min(0.25),
                &mut hidden,
            );
            let cuts = || [0.0].into_iter().chain(hidden.iter().flatten().copied()).chain([1.0]);
            for (index, (from, to)) in cuts().zip(cuts().skip(1)).enumerate() {
                let hidden = index % 2 == 1;
                if from < to && (!hidden || mode == WireframeMode::HiddenLinesDashed) {
                    lines.push(Line {
                        start: start.lerp(end, from),
                        end: start.lerp(end, to),
                        hidden,
                    });
                }
            }
        }
        Drawing::new(pipeline.grid().size(), lines)
    }
}

/// The winding in homogeneous coordinates, which is right for triangles across the eye plane too.
fn is_anticlockwise([a, b, c]: [DVec4; 3], handedness: f64) -> bool {
    let (first, second) = ((b - a).xyw(), (c - a).xyw());
    let noise = 1e-9 * a.xyw().length() * first.length() * second.length();
    DMat3::from_cols(a.xyw(), first, second).determinant() * handedness > noise
}

/// The matrices, multiplied once for all the points.
struct Projector {
    clip_from_world: DMat4,
    pixel_from_canonical: DMat4,
    /// Homogeneous: a direction for a parallel view.
    eye: DVec4,
}

impl Projector {
    fn new(pipeline: &Pipeline) -> Self {
        Self {
            clip_from_world: pipeline.clip_from_world(),
            pixel_from_canonical: pipeline.pixel_from_canonical(),
            eye: match pipeline.kind() {
                ProjectionKind::Perspective => pipeline.frame().origin().extend(1.0),
                ProjectionKind::Parallel => pipeline.frame().w().extend(0.0),
            },
        }
    }

    fn to_picture(&self, clip: DVec4) -> DVec3 {
        self.pixel_from_canonical.transform_point3(clip.truncate() / clip.w)
    }

    /// Multiplies, clips and divides a world-space segment, and lifts its depth.
    fn stroke(&self, [start, end]: [DVec3; 2], size: f64) -> Option<[DVec3; 2]> {
        let to_clip = |point: DVec3| self.clip_from_world * point.extend(1.0);
        let ends = clip_segment(to_clip(start), to_clip(end))?.map(|fraction| {
            let point = start.lerp(end, fraction);
            let toward_eye = self.eye.truncate() - point * self.eye.w;
            // Never more than a part of the way, or the point would pass the eye.
            let lift = (LIFT * size / toward_eye.length()).min(0.5 / self.eye.w);
            self.to_picture(to_clip(point + toward_eye * lift))
        });
        let length = ends[0].truncate().distance(ends[1].truncate());
        (length > 1e-6 && length.is_finite()).then_some(ends)
    }
}
