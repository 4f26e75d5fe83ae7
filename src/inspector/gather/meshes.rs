//! The game's meshes around a camera, for the outside view.

use super::{frames_between_scans, outlines::outline_of};
use crate::{
    inspector::model::{CullResult, SceneMesh, SceneMeshes},
    math::{ClipPlane, Pipeline},
};
use bevy::{
    camera::{
        primitives::Aabb,
        visibility::{NoFrustumCulling, RenderLayers, VisibilityClass, VisibilityRange},
    },
    diagnostic::FrameCount,
    ecs::{query::QueryData, system::SystemParam},
    light::cluster::ClusterVisibilityClass,
    math::Affine3A,
    mesh::skinning::SkinnedMesh,
    platform::{collections::HashMap, sync::Arc},
    prelude::*,
};
use core::any::TypeId;

/// All meshes are counted, but only this many are drawn.
const MAX_MESHES: usize = 2500;
/// With more meshes than this, all are drawn as bounding boxes.
const MAX_OUTLINED: usize = 300;
const OUTLINES_PER_FRAME: usize = 16;

#[derive(QueryData)]
struct Renderable {
    entity: Entity,
    transform: &'static GlobalTransform,
    visibility: &'static InheritedVisibility,
    classes: &'static VisibilityClass,
    bounds: Option<&'static Aabb>,
    layers: Option<&'static RenderLayers>,
    range: Option<&'static VisibilityRange>,
    is_3d: Has<Mesh3d>,
    is_never_culled: Has<NoFrustumCulling>,
}

#[derive(SystemParam)]
pub(in crate::inspector) struct Meshes<'w, 's> {
    renderables: Query<'w, 's, Renderable, Or<(With<Aabb>, With<Mesh3d>, With<Mesh2d>)>>,
    rigid: Query<
        'w,
        's,
        (AnyOf<(&'static Mesh3d, &'static Mesh2d)>, &'static GlobalTransform),
        Without<SkinnedMesh>,
    >,
    assets: Option<Res<'w, Assets<Mesh>>>,
    changes: Option<MessageReader<'w, 's, AssetEvent<Mesh>>>,
    frame: Option<Res<'w, FrameCount>>,
    cache: Local<'s, MeshCache>,
}

#[derive(Default)]
struct MeshCache {
    scene_meshes: SceneMeshes,
    outlines: HashMap<AssetId<Mesh>, Option<Arc<[[Vec3; 2]]>>>,
    changing: Vec<AssetId<Mesh>>,
    /// The camera and the frame of the last call.
    last: Option<(Entity, u32)>,
    frames_left: usize,
    is_outdated: bool,
}

impl Meshes<'_, '_> {
    pub(in crate::inspector) fn scene_meshes(&self) -> &SceneMeshes {
        &self.cache.scene_meshes
    }

    pub(in crate::inspector) fn mark_outdated(&mut self) {
        self.cache.is_outdated = true;
    }

    /// Whether a later frame will find other meshes, or more outlines.
    pub(in crate::inspector) fn is_pending(&self) -> bool {
        self.cache.is_outdated
    }

    pub(in crate::inspector) fn forget(&mut self) {
        *self.cache = default();
    }

    pub(in crate::inspector) fn update(&mut self, camera: EntityRef, pipeline: &Pipeline) {
        let frame = self.frame.as_ref().map_or(0, |frame| frame.0);
        if self.cache.last.is_none_or(|(last_camera, last_frame)| {
            last_camera != camera.id() || frame.wrapping_sub(last_frame) > 1
        }) {
            self.forget();
        }
        self.cache.last = Some((camera.id(), frame));
        // A mesh is drawn as its bounding box for as long as it changes in every frame.
        let MeshCache { outlines, changing, .. } = &mut *self.cache;
        changing.drain(..).for_each(|id| _ = outlines.remove(&id));
        for change in self.changes.iter_mut().flat_map(|changes| changes.read()) {
            if let AssetEvent::Modified { id } | AssetEvent::Removed { id } = *change {
                outlines.insert(id, None);
                changing.push(id);
            }
        }
        if self.cache.frames_left == 0 {
            self.cache.is_outdated = false;
            self.scan(camera, pipeline);
            self.cache.frames_left =
                frames_between_scans(self.cache.scene_meshes.counts.iter().sum());
        }
        self.cache.frames_left -= 1;
        self.cache.is_outdated |= !self.cache.changing.is_empty();
    }

    fn scan(&mut self, camera: EntityRef, pipeline: &Pipeline) {
        let (layers, is_2d) =
            (camera.get::<RenderLayers>().unwrap_or_default(), camera.contains::<Camera2d>());
        let eye =
            camera.get::<GlobalTransform>().map_or(Vec3A::ZERO, |pose| pose.translation_vec3a());
        // Working relative to the camera keeps `f32` precise far from the origin.
        let from_eye = bevy::math::DMat4::from_translation(eye.as_dvec3());
        let clip = (pipeline.clip_from_world() * from_eye).transpose();
        let planes = ClipPlane::ALL.map(|plane| (clip * plane.in_clip_space()).as_vec4());

        let SceneMeshes { largest, counts, depth } = &mut self.cache.scene_meshes;
        *counts = [0; 3];
        largest.clear();
        let is_light = |class: &TypeId| *class == TypeId::of::<ClusterVisibilityClass>();
        for candidate in self
            .renderables
            .iter()
            .filter(|candidate| candidate.visibility.get() && candidate.is_3d != is_2d)
        {
            let bounds = candidate.bounds.copied().unwrap_or_default();
            let world_from_box = Affine3A {
                matrix3: candidate.transform.affine().matrix3
                    * Mat3A::from_diagonal(bounds.half_extents.into()),
                translation: candidate.transform.affine().transform_point3a(bounds.center),
            };
            let distance = world_from_box.translation.distance(eye);
            let is_left_out = candidate
                .layers
                .map_or(!layers.intersects(&RenderLayers::layer(0)), |own| !own.intersects(layers))
                || candidate.range.is_some_and(|range| range.is_culled(distance))
                || !candidate.is_3d && candidate.classes.iter().any(is_light);
            if is_left_out || !world_from_box.is_finite() {
                continue;
            }
            let cull_result = match cull(world_from_box, eye, &planes) {
                // Bevy leaves these to the GPU, wherever they are.
                _ if candidate.bounds.is_none() => CullResult::Clipped,
                CullResult::Culled if candidate.is_never_culled => CullResult::Clipped,
                cull_result => cull_result,
            };
            counts[cull_result as usize] += 1;

            let size = (world_from_box.matrix3.abs() * Vec3A::ONE).max_element();
            let apparent_size = size / (size + distance).max(f32::MIN_POSITIVE);
            largest.push(SceneMesh {
                entity: candidate.entity,
                world_from_box,
                center: bounds.center.into(),
                cull_result,
                size,
                apparent_size,
                outline: None,
            });
        }
        let larger_first =
            |a: &SceneMesh, b: &SceneMesh| b.apparent_size.total_cmp(&a.apparent_size);
        if largest.len() > MAX_MESHES {
            largest.select_nth_unstable_by(MAX_MESHES, larger_first);
            largest.truncate(MAX_MESHES);
        }
        largest.sort_unstable_by(larger_first);
        *depth = typical_depth(largest, pipeline);
        if largest.len() <= MAX_OUTLINED {
            self.add_outlines();
        }
    }

    fn add_outlines(&mut self) {
        let (MeshCache { scene_meshes, outlines, .. }, mut reads_left) =
            (&mut *self.cache, OUTLINES_PER_FRAME);
        for scene_mesh in &mut scene_meshes.largest {
            let Ok(((in_3d, in_2d), transform)) = self.rigid.get(scene_mesh.entity) else {
                continue;
            };
            let Some(id) = in_3d.map(|mesh| mesh.id()).or(in_2d.map(|mesh| mesh.id())) else {
                continue;
            };
            let is_new = reads_left > 0 && !outlines.contains_key(&id);
            if let Some(mesh) =
                self.assets.as_ref().and_then(|assets| assets.get(id)).filter(|_| is_new)
            {
                outlines.insert(id, outline_of(mesh));
                reads_left -= 1;
            }
            // With no `Aabb`, only its outline says how large it is.
            scene_mesh.size = if scene_mesh.size == 0.0 { f32::INFINITY } else { scene_mesh.size };
            scene_mesh.outline =
                outlines.get(&id).cloned().flatten().map(|lines| (lines, transform.affine()));
        }
        self.cache.is_outdated |= reads_left == 0;
    }
}

fn typical_depth(largest: &[SceneMesh], pipeline: &Pipeline) -> Option<f64> {
    let (shown, view_direction) = (
        largest.iter().filter(|mesh| mesh.cull_result != CullResult::Culled),
        -pipeline.view_from_world().row(2),
    );
    let mut depths: Vec<_> = shown
        .map(|mesh| view_direction.dot(mesh.world_from_box.translation.as_dvec3().extend(1.0)))
        .collect();
    let rank = depths.len() * 9 / 10;
    (rank < depths.len()).then(|| *depths.select_nth_unstable_by(rank, f64::total_cmp).1)
}

/// Tests a box against each plane, as Bevy's frustum culling does.
fn cull(world_from_box: Affine3A, eye: Vec3A, planes: &[Vec4; 6]) -> CullResult {
    let (center, axes) =
        ((world_from_box.translation - eye).extend(1.0), world_from_box.matrix3.transpose());
    let mut cull_result = CullResult::Drawn;
    for plane in planes {
        let (inside, reach) =
            (plane.dot(center), (axes * Vec3A::from_vec4(*plane)).abs().element_sum());
        if inside < -reach {
            return CullResult::Culled;
        }
        cull_result = if inside < reach { CullResult::Clipped } else { cull_result };
    }
    cull_result
}
