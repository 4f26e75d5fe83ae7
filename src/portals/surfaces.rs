//! Validates this frame's mirrors and portals, and collects their meshes in world space.

use super::{
    components::{IsSurface, Mirror, Portal},
    surface_mesh::{PlanarHull, SurfaceMesh},
    transforms::{exit_from_entrance, reflection},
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
pub(super) struct Surfaces(pub(super) Vec<Surface>);

/// One visible mesh of a mirror or a portal.
pub(super) struct Surface {
    /// The entity with the `Mirror` or the `Portal`.
    pub(super) owner: Entity,
    /// The entity with the `Mesh3d`, which is the owner or one of its descendants.
    pub(super) entity: Entity,
    pub(super) mesh: Arc<SurfaceMesh>,
    pub(super) world_from_model: DMat4,
    layers: RenderLayers,
    range: Option<VisibilityRange>,
    /// The plane in world space, with a unit normal out of the front. `None` if the mesh is not flat.
    pub(super) plane: Option<DVec4>,
    /// `None` if the surface shows no image, because it is invalid or its strength is 0.
    pub(super) opening: Option<Opening>,
}

/// What is seen in a surface.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    /// Maps a point from where it appears to be, behind the surface, to where it really is.
    pub(super) world_from_image: DMat4,
    pub(super) is_mirror: bool,
    pub(super) tint: Vec3,
    pub(super) strength: f32,
}

impl Surface {
    pub(super) fn is_drawn(&self, layers: &RenderLayers, eye: DVec3) -> bool {
        let distance = self.world_from_model.w_axis.truncate().distance(eye) as f32;
        layers.intersects(&self.layers)
            && !self.range.as_ref().is_some_and(|range| range.is_culled(distance))
    }
}

pub(super) fn plugin(app: &mut App) {
    let has_work =
        any_match_filter::<IsSurface>.or_else(|cache: Res<MeshCache>| !cache.0.is_empty());
    app.init_resource::<Surfaces>()
        .init_resource::<MeshCache>()
        .add_step(Step::ClipNearPlane, collect_surfaces.run_if(has_work));
}

/// The meshes that have been analysed, each with whether it was used in this frame.
#[derive(Resource, Default)]
struct MeshCache(HashMap<AssetId<Mesh>, (Arc<SurfaceMesh>, bool)>);

#[derive(SystemParam)]
struct SurfaceReader<'w, 's> {
    meshes: Query<
        'w,
        's,
        (
            &'static Mesh3d,
            &'static GlobalTransform,
            Option<&'static InheritedVisibility>,
            Option<&'static RenderLayers>,
            Option<&'static VisibilityRange>,
        ),
    >,
    transforms: Query<'w, 's, &'static GlobalTransform>,
    children: Query<'w, 's, &'static Children>,
    owners: Query<'w, 's, (), IsSurface>,
    #[cfg(feature = "gltf")]
    scenes: Query<'w, 's, (), (With<WorldAssetRoot>, Without<Children>)>,
    assets: Option<Res<'w, Assets<Mesh>>>,
    cache: ResMut<'w, MeshCache>,
    /// Without Bevy's camera plugin, `InheritedVisibility` is never computed.
    propagation: Option<Res<'w, bevy::camera::visibility::VisibleEntityRanges>>,
}

fn collect_surfaces(
    mut owners: Query<(Entity, Option<&Mirror>, Option<&Portal>, &mut ErrorLog), IsSurface>,
    mut changes: Option<MessageReader<AssetEvent<Mesh>>>,
    (mut reader, mut surfaces): (SurfaceReader, ResMut<Surfaces>),
    mut meshes: Local<Vec<Entity>>,
) {
    for change in changes.iter_mut().flat_map(|changes| changes.read()) {
        if let AssetEvent::Modified { id } | AssetEvent::Removed { id } = change {
            reader.cache.0.remove(id);
        }
    }
    surfaces.0.clear();
    for (owner, mirror, portal, mut error_log) in &mut owners {
        meshes.clear();
        reader.find_meshes(owner, &mut meshes);
        let opening = reader.opening_of(owner, mirror, portal);
        let mut best = reader.check_missing_meshes(owner);
        for (index, &mesh) in meshes.iter().enumerate() {
            let outcome = reader.add_surface(owner, mesh, opening.ok(), &mut surfaces.0);
            // One flat mesh is enough: the model of a mirror may have a frame around its glass.
            best = if index == 0 { outcome } else { best.or(outcome) };
        }
        error_log.record::<IsSurface, _>(opening.and(best));
    }
    reader.cache.0.retain(|_, (_, is_used)| core::mem::take(is_used));
}

impl SurfaceReader<'_, '_> {
    fn find_meshes(&self, owner: Entity, found: &mut Vec<Entity>) {
        if self.meshes.contains(owner) {
            return found.push(owner);
        }
        let is_own = |mesh: &Entity| self.meshes.contains(*mesh) && !self.owners.contains(*mesh);
        found.extend(self.children.iter_descendants(owner).filter(is_own));
    }

    #[allow(unused_variables, reason = "only a scene can still be loading")]
    fn check_missing_meshes(&self, owner: Entity) -> Result<(), ViewingError> {
        #[cfg(feature = "gltf")]
        if self.scenes.contains(owner) {
            return Ok(());
        }
        Err(ViewingError::NoSurface {
            reason: "no Mesh3d is on or below the entity; add a flat one",
        })
    }

    /// For a mirror, the matrix is left to be filled in for each mesh.
    fn opening_of(
        &self,
        owner: Entity,
        mirror: Option<&Mirror>,
        portal: Option<&Portal>,
    ) -> Result<Opening, ViewingError> {
        let clear = Opening {
            world_from_image: DMat4::IDENTITY,
            is_mirror: false,
            tint: Vec3::ONE,
            strength: 1.0,
        };
        if let Some(portal) = portal {
            let [entrance, exit] =
                self.transforms.get_many([owner, portal.exit]).map_err(|_| ViewingError::NoExit)?;
            return Ok(Opening { world_from_image: exit_from_entrance(entrance, exit)?, ..clear });
        }
        let Mirror { tint, strength } = mirror.copied().unwrap_or_default();
        let tint = check::point("tint", tint.to_linear().to_vec3().as_dvec3())?;
        let strength = check::finite("strength", strength.into())?.clamp(0.0, 1.0) as f32;
        Ok(Opening { is_mirror: true, tint: tint.as_vec3().max(Vec3::ZERO), strength, ..clear })
    }

    fn add_surface(
        &mut self,
        owner: Entity,
        mesh: Entity,
        opening: Option<Opening>,
        surfaces: &mut Vec<Surface>,
    ) -> Result<(), ViewingError> {
        let Ok((handle, transform, visibility, layers, range)) = self.meshes.get(mesh) else {
            return Ok(());
        };
        // The mesh may still be loading.
        let Some(asset) = self.assets.as_ref().and_then(|assets| assets.get(handle)) else {
            return Ok(());
        };
        let read = || (Arc::new(SurfaceMesh::read(asset)), true);
        let (surface_mesh, is_used) = self.cache.0.entry(handle.id()).or_insert_with(read);
        *is_used = true;

        let world_from_model = transform.to_matrix().as_dmat4();
        let plane = surface_mesh
            .planar
            .as_ref()
            .map_err(|error| *error)
            .and_then(|planar| plane_of(planar, world_from_model));
        let opening = match (opening.filter(|opening| opening.strength > 0.0), plane) {
            (Some(mirror), Ok(plane)) if mirror.is_mirror => {
                Some(Opening { world_from_image: reflection(plane), ..mirror })
            }
            (portal, plane) => portal.filter(|_| plane.is_ok()),
        };
        let is_visible =
            self.propagation.is_none() || visibility.is_none_or(|visibility| visibility.get());
        if is_visible && world_from_model.is_finite() {
            surfaces.push(Surface {
                owner,
                entity: mesh,
                mesh: surface_mesh.clone(),
                world_from_model,
                layers: layers.cloned().unwrap_or_default(),
                range: range.cloned(),
                plane: plane.ok(),
                opening,
            });
        }
        plane.map(drop)
    }
}

/// Returns the plane in world space. A negative scale does not change which side is the front, and
/// the scale along the normal may be 0.
fn plane_of(planar: &PlanarHull, world_from_model: DMat4) -> Result<DVec4, ViewingError> {
    let point = planar.hull.first().copied().unwrap_or_default();
    let point = check::point("transform", world_from_model.transform_point3(point))?;
    let (u, v) = planar.normal.any_orthonormal_pair();
    let [u, v] = [u, v].map(|tangent| world_from_model.transform_vector3(tangent));
    let determinant = world_from_model.determinant();
    let normal = u.cross(v).try_normalize().ok_or(ViewingError::DegenerateFrame { determinant })?;
    let normal = if determinant < 0.0 { -normal } else { normal };
    Ok(normal.extend(-normal.dot(point)))
}
