//! This frame's mirrors and portals, checked and in world space.

use super::{
    Mirror, Portal,
    outline::{Flat, Outline},
    passage::*,
};
use crate::{
    camera::{AddStep, ErrorLog, Record, Step},
    math::{ViewingError, check},
};
use bevy::{
    camera::visibility::{RenderLayers, VisibilityRange},
    ecs::system::SystemParam,
    math::{DMat4, DVec3, DVec4},
    platform::{collections::HashMap, sync::Arc},
    prelude::*,
};

#[derive(Resource, Default)]
pub(super) struct Panes(pub(super) Vec<Pane>);

/// One visible mesh of a mirror or a portal.
pub(super) struct Pane {
    /// The entity with the component.
    pub(super) surface: Entity,
    pub(super) mesh: Entity,
    pub(super) outline: Arc<Outline>,
    pub(super) world_from_model: DMat4,
    layers: RenderLayers,
    range: Option<VisibilityRange>,
    /// With a unit normal out of the front. `None` if it is not flat.
    pub(super) plane: Option<DVec4>,
    /// `None` if it is plain.
    pub(super) opening: Option<Opening>,
}

#[derive(Clone, Copy)]
pub(super) struct Opening {
    /// From where things seem to be, to where they are.
    pub(super) passage: DMat4,
    pub(super) is_mirror: bool,
    pub(super) tint: Vec3,
    pub(super) strength: f32,
}

impl Pane {
    pub(super) fn is_drawn(&self, layers: &RenderLayers, eye: DVec3) -> bool {
        let distance = self.world_from_model.w_axis.truncate().distance(eye) as f32;
        layers.intersects(&self.layers)
            && !self.range.as_ref().is_some_and(|it| it.is_culled(distance))
    }
}

pub(super) type IsSurface = Or<(With<Mirror>, With<Portal>)>;

pub(super) fn plugin(app: &mut App) {
    let has_work =
        any_match_filter::<IsSurface>.or_else(|outlines: Res<Outlines>| !outlines.0.is_empty());
    app.init_resource::<Panes>()
        .init_resource::<Outlines>()
        .add_step(Step::ClipNearPlane, gather.run_if(has_work).ambiguous_with_all());
}

/// Each with whether it was asked for in this frame.
#[derive(Resource, Default)]
struct Outlines(HashMap<AssetId<Mesh>, (Arc<Outline>, bool)>);

#[derive(SystemParam)]
struct Scene<'w, 's> {
    meshes: Query<
        'w,
        's,
        (
            &'static Mesh3d,
            &'static GlobalTransform,
            Option<(&'static InheritedVisibility, Option<&'static RenderLayers>)>,
            Option<&'static VisibilityRange>,
        ),
    >,
    transforms: Query<'w, 's, &'static GlobalTransform>,
    children: Query<'w, 's, &'static Children>,
    surfaces: Query<'w, 's, (), IsSurface>,
    #[cfg(feature = "gltf")]
    scenes: Query<'w, 's, (), (With<WorldAssetRoot>, Without<Children>)>,
    assets: Option<Res<'w, Assets<Mesh>>>,
    outlines: ResMut<'w, Outlines>,
    /// Without Bevy's camera plugin, nothing says that an entity is visible.
    propagation: Option<Res<'w, bevy::camera::visibility::VisibleEntityRanges>>,
}

fn gather(
    mut surfaces: Query<(Entity, Option<&Mirror>, Option<&Portal>, &mut ErrorLog), IsSurface>,
    mut changes: Option<MessageReader<AssetEvent<Mesh>>>,
    (mut scene, mut panes): (Scene, ResMut<Panes>),
    mut meshes: Local<Vec<Entity>>,
) {
    for change in changes.iter_mut().flat_map(|changes| changes.read()) {
        if let AssetEvent::Modified { id } | AssetEvent::Removed { id } = change {
            scene.outlines.0.remove(id);
        }
    }
    panes.0.clear();
    for (surface, mirror, portal, mut error_log) in &mut surfaces {
        meshes.clear();
        scene.find_meshes(surface, &mut meshes);
        let opening = scene.opening_of(surface, mirror, portal);
        let mut best = scene.without_meshes(surface);
        for (index, &mesh) in meshes.iter().enumerate() {
            let outcome = scene.add_pane(surface, mesh, opening.ok(), &mut panes.0);
            // A model's frame is not flat, and that is no error while its glass is.
            best = if index == 0 { outcome } else { best.or(outcome) };
        }
        error_log.record::<Pane, _>(opening.and(best));
    }
    scene.outlines.0.retain(|_, (_, is_used)| core::mem::take(is_used));
}

impl Scene<'_, '_> {
    fn find_meshes(&self, surface: Entity, found: &mut Vec<Entity>) {
        if self.meshes.contains(surface) {
            return found.push(surface);
        }
        let is_free = |mesh: &Entity| self.meshes.contains(*mesh) && !self.surfaces.contains(*mesh);
        found.extend(self.children.iter_descendants(surface).filter(is_free));
    }

    #[allow(unused_variables, reason = "only a scene can still be loading")]
    fn without_meshes(&self, surface: Entity) -> Result<(), ViewingError> {
        #[cfg(feature = "gltf")]
        if self.scenes.contains(surface) {
            return Ok(());
        }
        Err(ViewingError::NoSurface {
            reason: "no Mesh3d is on or below the entity; add a flat one",
        })
    }

    /// A mirror's passage is filled in for each mesh.
    fn opening_of(
        &self,
        surface: Entity,
        mirror: Option<&Mirror>,
        portal: Option<&Portal>,
    ) -> Result<Opening, ViewingError> {
        let clear =
            Opening { passage: DMat4::IDENTITY, is_mirror: false, tint: Vec3::ONE, strength: 1.0 };
        if let Some(portal) = portal {
            let [entrance, exit] = self
                .transforms
                .get_many([surface, portal.exit])
                .map_err(|_| ViewingError::NoExit)?;
            return Ok(Opening { passage: exit_from_entrance(entrance, exit)?, ..clear });
        }
        let Mirror { tint, strength } = mirror.copied().unwrap_or_default();
        let tint = check::point("tint", tint.to_linear().to_vec3().as_dvec3())?;
        let strength = check::finite("strength", strength.into())?.clamp(0.0, 1.0) as f32;
        Ok(Opening { is_mirror: true, tint: tint.as_vec3().max(Vec3::ZERO), strength, ..clear })
    }

    fn add_pane(
        &mut self,
        surface: Entity,
        mesh: Entity,
        opening: Option<Opening>,
        panes: &mut Vec<Pane>,
    ) -> Result<(), ViewingError> {
        let Ok((handle, transform, visibility, range)) = self.meshes.get(mesh) else {
            return Ok(());
        };
        // It may still be loading.
        let Some(asset) = self.assets.as_ref().and_then(|it| it.get(handle)) else { return Ok(()) };
        let read = || (Arc::new(Outline::read(asset)), true);
        let (outline, is_used) = self.outlines.0.entry(handle.id()).or_insert_with(read);
        *is_used = true;

        let world_from_model = transform.to_matrix().as_dmat4();
        let plane =
            outline.flat.as_ref().map_err(|it| *it).and_then(|it| plane_of(it, world_from_model));
        let opening = opening.filter(|it| it.strength > 0.0).zip(plane.ok()).map(|(it, plane)| {
            Opening { passage: if it.is_mirror { reflection(plane) } else { it.passage }, ..it }
        });
        let is_visible = self.propagation.is_none() || visibility.is_none_or(|it| it.0.get());
        if is_visible && world_from_model.is_finite() {
            panes.push(Pane {
                surface,
                mesh,
                outline: outline.clone(),
                world_from_model,
                layers: visibility.and_then(|it| it.1).cloned().unwrap_or_default(),
                range: range.cloned(),
                plane: plane.ok(),
                opening,
            });
        }
        plane.map(drop)
    }
}

/// A negative scale does not change which side is the front, and the scale across the mesh may be 0.
fn plane_of(flat: &Flat, world_from_model: DMat4) -> Result<DVec4, ViewingError> {
    let point = flat.hull.first().copied().unwrap_or_default();
    let point = check::point("transform", world_from_model.transform_point3(point))?;
    let (u, v) = flat.normal.any_orthonormal_pair();
    let [u, v] = [u, v].map(|tangent| world_from_model.transform_vector3(tangent));
    let determinant = world_from_model.determinant();
    let normal = u.cross(v).try_normalize().ok_or(ViewingError::DegenerateFrame { determinant })?;
    let normal = if determinant < 0.0 { -normal } else { normal };
    Ok(normal.extend(-normal.dot(point)))
}
