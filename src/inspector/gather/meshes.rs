//! The game's meshes around a camera, for the outside view.

use super::{frames_between_looks, outlines::outline_of};
use crate::{
    inspector::model::{Fate, Scenery, Thing},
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

/// All are counted, but only so many are kept for drawing.
const MOST_THINGS: usize = 2500;
/// Among more meshes than this, all are boxes.
const MOST_OUTLINED: usize = 300;
const READ_IN_A_FRAME: usize = 16;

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
    kept: Local<'s, Kept>,
}

#[derive(Default)]
struct Kept {
    scenery: Scenery,
    outlines: HashMap<AssetId<Mesh>, Option<Arc<[[Vec3; 2]]>>>,
    changing: Vec<AssetId<Mesh>>,
    /// The camera and the frame of the last call.
    last: Option<(Entity, u32)>,
    frames_left: usize,
}

impl Meshes<'_, '_> {
    pub(in crate::inspector) fn scenery(&self) -> &Scenery {
        &self.kept.scenery
    }

    pub(in crate::inspector) fn forget(&mut self) {
        *self.kept = default();
    }

    pub(in crate::inspector) fn update(&mut self, camera: EntityRef, pipeline: &Pipeline) {
        let frame = self.frame.as_ref().map_or(0, |frame| frame.0);
        if self.kept.last.is_none_or(|it| it.0 != camera.id() || frame.wrapping_sub(it.1) > 1) {
            self.forget();
        }
        self.kept.last = Some((camera.id(), frame));
        // A mesh is a box for as long as it changes in every frame.
        let Kept { outlines, changing, .. } = &mut *self.kept;
        changing.drain(..).for_each(|id| _ = outlines.remove(&id));
        for change in self.changes.iter_mut().flat_map(|changes| changes.read()) {
            if let AssetEvent::Modified { id } | AssetEvent::Removed { id } = *change {
                outlines.insert(id, None);
                changing.push(id);
            }
        }
        if self.kept.frames_left == 0 {
            self.look_around(camera, pipeline);
            self.kept.frames_left = frames_between_looks(self.kept.scenery.counts.iter().sum());
        }
        self.kept.frames_left -= 1;
    }

    fn look_around(&mut self, camera: EntityRef, pipeline: &Pipeline) {
        let (layers, is_2d) =
            (camera.get::<RenderLayers>().unwrap_or_default(), camera.contains::<Camera2d>());
        let eye = camera.get::<GlobalTransform>().map_or(Vec3A::ZERO, |it| it.translation_vec3a());
        // Measured from the camera, which keeps `f32` fine far from the origin.
        let from_eye = bevy::math::DMat4::from_translation(eye.as_dvec3());
        let clip = (pipeline.clip_from_world() * from_eye).transpose();
        let planes = ClipPlane::ALL.map(|plane| (clip * plane.in_clip_space()).as_vec4());

        let Scenery { things, counts, depth } = &mut self.kept.scenery;
        *counts = [0; 3];
        things.clear();
        let is_light = |class: &TypeId| *class == TypeId::of::<ClusterVisibilityClass>();
        for it in self.renderables.iter().filter(|it| it.visibility.get() && it.is_3d != is_2d) {
            let bounds = it.bounds.copied().unwrap_or_default();
            let world_from_box = Affine3A {
                matrix3: it.transform.affine().matrix3
                    * Mat3A::from_diagonal(bounds.half_extents.into()),
                translation: it.transform.affine().transform_point3a(bounds.center),
            };
            let distance = world_from_box.translation.distance(eye);
            let is_left_out = it
                .layers
                .map_or(!layers.intersects(&RenderLayers::layer(0)), |own| !own.intersects(layers))
                || it.range.is_some_and(|range| range.is_culled(distance))
                || !it.is_3d && it.classes.iter().any(is_light);
            if is_left_out || !world_from_box.is_finite() {
                continue;
            }
            let fate = match fate_of(world_from_box, eye, &planes) {
                // Bevy leaves these to the GPU, wherever they are.
                _ if it.bounds.is_none() => Fate::Clipped,
                Fate::Culled if it.is_never_culled => Fate::Clipped,
                fate => fate,
            };
            counts[fate as usize] += 1;

            let size = (world_from_box.matrix3.abs() * Vec3A::ONE).max_element();
            let weight = size / (size + distance).max(f32::MIN_POSITIVE);
            things.push(Thing {
                entity: it.entity,
                world_from_box,
                middle: bounds.center.into(),
                fate,
                size,
                weight,
                outline: None,
            });
        }
        let heavier = |a: &Thing, b: &Thing| b.weight.total_cmp(&a.weight);
        if things.len() > MOST_THINGS {
            things.select_nth_unstable_by(MOST_THINGS, heavier);
            things.truncate(MOST_THINGS);
        }
        things.sort_unstable_by(heavier);
        *depth = usual_depth(things, pipeline);
        if things.len() <= MOST_OUTLINED {
            self.add_outlines();
        }
    }

    fn add_outlines(&mut self) {
        let (Kept { scenery, outlines, .. }, mut reads_left) = (&mut *self.kept, READ_IN_A_FRAME);
        for thing in &mut scenery.things {
            let Ok(((in_3d, in_2d), transform)) = self.rigid.get(thing.entity) else { continue };
            let Some(id) = in_3d.map(|it| it.id()).or(in_2d.map(|it| it.id())) else { continue };
            let is_new = reads_left > 0 && !outlines.contains_key(&id);
            if let Some(mesh) = self.assets.as_ref().and_then(|it| it.get(id)).filter(|_| is_new) {
                outlines.insert(id, outline_of(mesh));
                reads_left -= 1;
            }
            // With no `Aabb`, only its outline says how large it is.
            thing.size = if thing.size == 0.0 { f32::INFINITY } else { thing.size };
            thing.outline = outlines.get(&id).cloned().flatten().map(|it| (it, transform.affine()));
        }
    }
}

fn usual_depth(things: &[Thing], pipeline: &Pipeline) -> Option<f64> {
    let (shown, gaze) =
        (things.iter().filter(|it| it.fate != Fate::Culled), -pipeline.view_from_world().row(2));
    let mut depths: Vec<_> =
        shown.map(|it| gaze.dot(it.world_from_box.translation.as_dvec3().extend(1.0))).collect();
    let rank = depths.len() * 9 / 10;
    (rank < depths.len()).then(|| *depths.select_nth_unstable_by(rank, f64::total_cmp).1)
}

/// By the same test of a box against each plane as Bevy's.
fn fate_of(world_from_box: Affine3A, eye: Vec3A, planes: &[Vec4; 6]) -> Fate {
    let (middle, axes) =
        ((world_from_box.translation - eye).extend(1.0), world_from_box.matrix3.transpose());
    let mut fate = Fate::Drawn;
    for plane in planes {
        let (inside, reach) =
            (plane.dot(middle), (axes * Vec3A::from_vec4(*plane)).abs().element_sum());
        if inside < -reach {
            return Fate::Culled;
        }
        fate = if inside < reach { Fate::Clipped } else { fate };
    }
    fate
}
