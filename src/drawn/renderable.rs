//! What the components of one entity say about how it is drawn.

use super::material::{MaterialProperties, NotDrawn, Opacity};
use bevy::{
    camera::{
        primitives::Aabb,
        visibility::{NoCpuCulling, NoFrustumCulling, VisibilityClass, VisibilityRange},
    },
    ecs::{
        archetype::{Archetype, ArchetypeId},
        component::{ComponentId, Components},
        query::QueryData,
        system::SystemParam,
    },
    light::cluster::ClusterVisibilityClass,
    mesh::{
        morph::{MeshMorphWeights, MorphWeights},
        skinning::{SkinnedMesh, SkinnedMeshInverseBindposes},
    },
    platform::collections::HashMap,
    prelude::*,
};
use core::any::TypeId;

/// An entity that is drawn, or is meant to be.
pub(super) struct Renderable {
    /// Without a mesh, the entity's `Aabb` stands for its shape.
    pub(super) mesh: Option<AssetId<Mesh>>,
    #[cfg(feature = "effects")]
    pub(super) standard_material: Option<super::standard_material::MaterialInstance>,
    /// What is known of its material, if that is not a `StandardMaterial` that can be read.
    pub(super) other_material: Result<MaterialProperties, NotDrawn>,
    /// `None` if it is not known which kind of camera draws it.
    pub(super) is_2d: Option<bool>,
    pub(super) range: Option<VisibilityRange>,
    pub(super) is_frustum_culled: bool,
    pub(super) inverse_bind_poses: Option<AssetId<SkinnedMeshInverseBindposes>>,
    pub(super) joints: Vec<Entity>,
    pub(super) morph_weights: Vec<f32>,
}

/// The components whose plugins draw the front faces of an entity's mesh, even without a material.
#[derive(Resource, Default)]
pub(crate) struct DrawnWithoutMaterial(Vec<ComponentId>);

#[allow(dead_code, reason = "with some sets of features, no plugin does")]
impl DrawnWithoutMaterial {
    pub(crate) fn register<C: Component>(world: &mut World) {
        let component = world.register_component::<C>();
        world.get_resource_or_init::<Self>().0.push(component);
    }

    pub(crate) fn is_registered(world: &World, component: ComponentId) -> bool {
        world.get_resource::<Self>().is_some_and(|registered| registered.0.contains(&component))
    }
}

/// What draws the entities of an archetype.
#[derive(Clone, Copy)]
enum Renderer {
    Unknown,
    Sprite,
    /// See [`DrawnWithoutMaterial`].
    WithoutMaterial,
    Material(Opacity),
}

impl Renderer {
    /// Materials are generic, and sprites are in a crate that this one does not depend on, so both
    /// are recognised by their paths in the type registry.
    fn from_type_path(type_path: &str) -> Option<Self> {
        if ["bevy_sprite::sprite::Sprite", "bevy_sprite::text2d::Text2d"].contains(&type_path) {
            return Some(Self::Sprite);
        }
        let (wrapper, material) = type_path.split_once('<')?;
        let is_material =
            wrapper.ends_with("::MeshMaterial3d") || wrapper.ends_with("::MeshMaterial2d");
        is_material.then(|| {
            Self::Material(if material.starts_with("bevy_sprite_render::") {
                Opacity::Cutout("a 2D material that may have holes")
            } else if material == "bevy_pbr::pbr_material::StandardMaterial>" {
                Opacity::Unknown("a material that takes this crate's feature `effects` to read")
            } else {
                Opacity::Unknown("a custom material")
            })
        })
    }
}

#[derive(QueryData)]
struct RenderableComponents {
    entity: Entity,
    archetype: &'static Archetype,
    mesh_3d: Option<&'static Mesh3d>,
    mesh_2d: Option<&'static Mesh2d>,
    classes: Option<&'static VisibilityClass>,
    range: Option<&'static VisibilityRange>,
    skin: Option<&'static SkinnedMesh>,
    morph: Option<&'static MeshMorphWeights>,
    never_culled: (Has<NoFrustumCulling>, Has<NoCpuCulling>),
}

#[derive(SystemParam)]
pub(super) struct RenderableReader<'w, 's> {
    entities: Query<'w, 's, RenderableComponents, Or<(With<Mesh3d>, With<Mesh2d>, With<Aabb>)>>,
    shared_weights: Query<'w, 's, &'static MorphWeights>,
    drawn_without_material: Option<Res<'w, DrawnWithoutMaterial>>,
    registry: Res<'w, AppTypeRegistry>,
    components: &'w Components,
    renderers: Local<'s, HashMap<ArchetypeId, Renderer>>,
    app_has_materials: Local<'s, Option<bool>>,
}

impl RenderableReader<'_, '_> {
    pub(super) fn entities(&self) -> impl Iterator<Item = Entity> {
        self.entities.iter().map(|found| found.entity)
    }

    /// Returns `None` if the entity is gone, is disabled or has nothing to draw.
    pub(super) fn read(&mut self, entity: Entity) -> Option<Renderable> {
        let found = self.entities.get(entity).ok()?;
        let mesh = found.mesh_3d.map(|mesh| mesh.id()).or(found.mesh_2d.map(|mesh| mesh.id()));
        let classes = found.classes.map_or(&[][..], |classes| classes.as_slice());
        // A light has an `Aabb` for the space that it lights.
        if mesh.is_none() && classes.contains(&TypeId::of::<ClusterVisibilityClass>()) {
            return None;
        }
        let known = self.renderers.get(&found.archetype.id()).copied();
        let renderer = known.unwrap_or_else(|| self.renderer_of(found.archetype));
        self.renderers.insert(found.archetype.id(), renderer);
        let app_has_materials = *self.app_has_materials.get_or_insert_with(|| {
            let registry = self.registry.read();
            registry.iter().any(|entry| entry.type_info().type_path().contains("::MeshMaterial"))
        });

        let two_sided = |opacity| Ok(MaterialProperties::two_sided(opacity));
        let other_material = match renderer {
            Renderer::Material(opacity) if mesh.is_some() => two_sided(opacity),
            Renderer::WithoutMaterial if mesh.is_some() => Ok(MaterialProperties {
                winding: 1.0,
                ..MaterialProperties::two_sided(Opacity::Opaque)
            }),
            Renderer::Sprite => two_sided(Opacity::Cutout("an image that may have holes")),
            // An app with no materials at all works with geometry alone, so all of it counts.
            _ if !app_has_materials => two_sided(Opacity::Opaque),
            _ if mesh.is_some() => Err(NotDrawn::NoMaterial),
            _ if classes.is_empty() => Err(NotDrawn::NoMesh),
            _ => two_sided(Opacity::Unknown("a renderer of its own")),
        };
        let morph_weights = match found.morph {
            Some(MeshMorphWeights::Value { weights }) => &weights[..],
            Some(MeshMorphWeights::Reference(owner)) => {
                self.shared_weights.get(*owner).map_or(&[][..], MorphWeights::weights)
            }
            None => &[],
        };
        let is_sprite = matches!(renderer, Renderer::Sprite);
        Some(Renderable {
            mesh,
            #[cfg(feature = "effects")]
            standard_material: None,
            other_material,
            is_2d: (mesh.is_some() || is_sprite).then_some(found.mesh_3d.is_none()),
            range: found.range.cloned(),
            is_frustum_culled: found.never_culled == (false, false),
            inverse_bind_poses: found.skin.map(|skin| skin.inverse_bindposes.id()),
            joints: found.skin.map(|skin| skin.joints.clone()).unwrap_or_default(),
            morph_weights: morph_weights.to_vec(),
        })
    }

    fn renderer_of(&self, archetype: &Archetype) -> Renderer {
        let registry = self.registry.read();
        let from_component = |id: &ComponentId| {
            let type_id = self.components.get_info(*id)?.type_id()?;
            Renderer::from_type_path(registry.get_type_info(type_id)?.type_path())
        };
        let mut registered = self.drawn_without_material.iter().flat_map(|ids| &ids.0);
        match archetype.components().iter().find_map(from_component) {
            Some(renderer) => renderer,
            None if registered.any(|id| archetype.contains(*id)) => Renderer::WithoutMaterial,
            None => Renderer::Unknown,
        }
    }
}
