//! A copy of what decides how entities are drawn, kept while some system asks.
//!
//! `SightCheck` and `WireframeCapture` stand in users' systems beside whatever those write. If they
//! borrowed materials, meshes or lights themselves, Bevy would refuse a system that edits one.

use super::{
    Opacity, Shape, WireMeshError,
    material::{MaterialProperties, NotDrawn},
    surroundings::{Surroundings, SurroundingsReader},
};
use crate::camera::{AddStep, Step};
use bevy::{
    camera::{
        primitives::Aabb,
        visibility::{NoCpuCulling, NoFrustumCulling, VisibilityClass, VisibilityRange},
    },
    ecs::{
        archetype::{Archetype, ArchetypeId},
        component::{ComponentId, Components},
        entity::EntityHashMap,
        query::QueryData,
        system::{RunSystemOnce, SystemParam},
    },
    light::cluster::ClusterVisibilityClass,
    mesh::{
        morph::{MeshMorphWeights, MorphWeights},
        skinning::{SkinnedMesh, SkinnedMeshInverseBindposes},
    },
    platform::{collections::HashMap, sync::Arc},
    prelude::*,
};
use core::{any::TypeId, ops::Range};

#[derive(Resource, Default)]
pub(crate) struct SceneSnapshot {
    pub(super) things: EntityHashMap<Thing>,
    pub(super) shapes: HashMap<AssetId<Mesh>, Result<Shape, WireMeshError>>,
    /// Each with its inverse bind pose.
    pub(super) joints: Vec<(Entity, Mat4)>,
    pub(super) morph_weights: Vec<f32>,
    pub(super) server: Option<AssetServer>,
    pub(crate) surroundings: Surroundings,
    subscribers: Arc<()>,
}

/// An entity that is drawn, or is meant to be.
pub(super) struct Thing {
    /// Without one, its `Aabb` stands for it.
    pub(super) mesh: Result<Option<AssetId<Mesh>>, NotDrawn>,
    pub(super) finish: Result<MaterialProperties, NotDrawn>,
    /// `None` if it is not known which cameras draw it.
    pub(super) is_2d: Option<bool>,
    pub(super) range: Option<VisibilityRange>,
    pub(super) is_culled_by_bounds: bool,
    pub(super) joints: Range<usize>,
    pub(super) morph_weights: Range<usize>,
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

/// Keeps the [`SceneSnapshot`] current for as long as it lives.
pub(crate) struct Subscription(#[allow(dead_code, reason = "it is counted")] Arc<()>);

impl FromWorld for Subscription {
    fn from_world(world: &mut World) -> Self {
        let mut survey = world.get_resource_or_init::<SceneSnapshot>();
        let subscription = Self(survey.subscribers.clone());
        survey.shapes.clear();
        // None of its parameters can be missing.
        _ = world.run_system_once(keep_current);
        subscription
    }
}

impl SceneSnapshot {
    fn is_wanted(&self) -> bool {
        Arc::strong_count(&self.subscribers) > 1
    }

    pub(crate) fn entities(&self) -> impl ExactSizeIterator<Item = Entity> {
        self.things.keys().copied()
    }
}

pub(crate) fn plugin(app: &mut App) {
    let has_work = |survey: Res<SceneSnapshot>| survey.is_wanted() || !survey.things.is_empty();
    // It only reads, and nothing that it reads is written by Bevy this late.
    let system = keep_current.ambiguous_with_all();
    app.init_resource::<SceneSnapshot>().add_step(Step::SyncComponents, system.run_if(has_work));
}

fn keep_current(mut survey: ResMut<SceneSnapshot>, mut reader: SnapshotReader) {
    let is_wanted = survey.is_wanted();
    if !is_wanted {
        *survey = default();
    }
    reader.update(&mut survey, |_| is_wanted);
}

#[derive(QueryData)]
struct Renderable {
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

/// What an entity is drawn with. These types are generic, or in crates that we do not depend on,
/// so they are known by their paths in the type registry.
#[derive(Clone, Copy)]
enum Look {
    Nothing,
    Sprite,
    /// See [`DrawnWithoutMaterial`].
    Surface,
    Material(Opacity),
}

#[derive(SystemParam)]
pub(crate) struct SnapshotReader<'w, 's> {
    renderables: Query<'w, 's, Renderable, Or<(With<Mesh3d>, With<Mesh2d>, With<Aabb>)>>,
    meshes: Option<Res<'w, Assets<Mesh>>>,
    mesh_events: Option<MessageReader<'w, 's, AssetEvent<Mesh>>>,
    bind_poses: Option<Res<'w, Assets<SkinnedMeshInverseBindposes>>>,
    shared_weights: Query<'w, 's, &'static MorphWeights>,
    #[cfg(feature = "effects")]
    materials: super::material::Materials<'w, 's>,
    #[cfg(feature = "gltf")]
    scenes: super::scenes::Scenes<'w, 's>,
    surroundings: SurroundingsReader<'w, 's>,
    drawn_without_material: Option<Res<'w, DrawnWithoutMaterial>>,
    server: Option<Res<'w, AssetServer>>,
    types: (Res<'w, AppTypeRegistry>, &'w Components),
    looks: Local<'s, HashMap<ArchetypeId, Look>>,
    has_materials: Local<'s, Option<bool>>,
}

impl SnapshotReader<'_, '_> {
    pub(crate) fn update(
        &mut self,
        survey: &mut SceneSnapshot,
        is_wanted: impl Fn(Entity) -> bool,
    ) {
        #[cfg(feature = "effects")]
        self.materials.forget_changed(survey.things.is_empty());
        for event in self.mesh_events.iter_mut().flat_map(|events| events.read()) {
            if let AssetEvent::Modified { id } | AssetEvent::Removed { id } = event {
                survey.shapes.remove(id);
            }
        }
        self.surroundings.read(&mut survey.surroundings);
        survey.things.clear();
        survey.joints.clear();
        survey.morph_weights.clear();
        survey.server = self.server.as_deref().cloned();

        let registry = self.types.0.read();
        // An app with no materials at all is a test of geometry, where everything counts as drawn.
        let has_materials = *self.has_materials.get_or_insert_with(|| {
            registry.iter().any(|it| it.type_info().type_path().contains("::MeshMaterial"))
        });
        for it in self.renderables.iter().filter(|it| is_wanted(it.entity)) {
            let look = *self.looks.entry(it.archetype.id()).or_insert_with(|| {
                let components = it.archetype.components().iter();
                let types = components.filter_map(|id| self.types.1.get_info(*id)?.type_id());
                let mut paths =
                    types.filter_map(|id| Some(registry.get_type_info(id)?.type_path()));
                let mut registered = self.drawn_without_material.iter().flat_map(|ids| &ids.0);
                let is_surface = registered.any(|id| it.archetype.contains(*id));
                paths.find_map(look_of).unwrap_or(if is_surface {
                    Look::Surface
                } else {
                    Look::Nothing
                })
            });
            let handle = it.mesh_3d.map(|it| it.id()).or(it.mesh_2d.map(|it| it.id()));
            let (mut mesh, mut alpha) = (Ok(None), [1.0; 2]);
            if let Some((id, meshes)) = handle.zip(self.meshes.as_ref()) {
                mesh = meshes.get(id).ok_or(NotDrawn::Asset(id.untyped())).map(|asset| {
                    let shape = survey.shapes.entry(id).or_insert_with(|| Shape::read(asset));
                    alpha = shape.as_ref().map_or(alpha, |shape| shape.alpha);
                    Some(id)
                });
            }
            let is_light = |class: &TypeId| *class == TypeId::of::<ClusterVisibilityClass>();
            let finish = match look {
                _ if it.classes.is_some_and(|classes| classes.iter().any(is_light)) => continue,
                Look::Material(cover) if handle.is_some() => Ok(MaterialProperties::plain(cover)),
                Look::Surface if handle.is_some() => Ok(MaterialProperties {
                    winding: 1.0,
                    ..MaterialProperties::plain(Opacity::Solid)
                }),
                Look::Sprite => {
                    Ok(MaterialProperties::plain(Opacity::Patchy("a picture that may have holes")))
                }
                _ if !has_materials => Ok(MaterialProperties::plain(Opacity::Solid)),
                _ if handle.is_some() => Err(NotDrawn::Material),
                _ if it.classes.is_none_or(|classes| classes.is_empty()) => Err(NotDrawn::Mesh),
                _ => Ok(MaterialProperties::plain(Opacity::Unknown("a renderer of its own"))),
            };
            #[cfg(feature = "effects")]
            let finish = self.materials.finish_of(it.entity, alpha).unwrap_or(finish);

            let [first_joint, first_weight] = [survey.joints.len(), survey.morph_weights.len()];
            if let Some((skin, assets)) = it.skin.zip(self.bind_poses.as_ref()) {
                let joints = skin.joints.iter().copied();
                match assets.get(&skin.inverse_bindposes) {
                    Some(poses) => survey.joints.extend(joints.zip(poses.iter().copied())),
                    None => mesh = Err(NotDrawn::Asset(skin.inverse_bindposes.id().untyped())),
                }
            }
            survey.morph_weights.extend(match it.morph {
                Some(MeshMorphWeights::Value { weights }) => &weights[..],
                Some(MeshMorphWeights::Reference(owner)) => {
                    self.shared_weights.get(*owner).map_or(&[][..], MorphWeights::weights)
                }
                None => &[],
            });
            let is_sprite = matches!(look, Look::Sprite);
            let thing = Thing {
                mesh,
                finish,
                is_2d: (handle.is_some() || is_sprite).then_some(it.mesh_3d.is_none()),
                range: it.range.cloned(),
                is_culled_by_bounds: it.never_culled == (false, false),
                joints: first_joint..survey.joints.len(),
                morph_weights: first_weight..survey.morph_weights.len(),
            };
            survey.things.insert(it.entity, thing);
        }

        #[cfg(feature = "gltf")]
        for (root, lack) in self.scenes.unspawned().filter(|it| is_wanted(it.0)) {
            let thing = Thing {
                mesh: Err(lack),
                finish: Err(lack),
                is_2d: None,
                range: None,
                is_culled_by_bounds: false,
                joints: 0..0,
                morph_weights: 0..0,
            };
            survey.things.insert(root, thing);
        }
    }
}

fn look_of(type_path: &str) -> Option<Look> {
    if ["bevy_sprite::sprite::Sprite", "bevy_sprite::text2d::Text2d"].contains(&type_path) {
        return Some(Look::Sprite);
    }
    let (wrapper, material) = type_path.split_once('<')?;
    let is_material =
        wrapper.ends_with("::MeshMaterial3d") || wrapper.ends_with("::MeshMaterial2d");
    is_material.then(|| {
        Look::Material(if material.starts_with("bevy_sprite_render::") {
            Opacity::Patchy("a 2D material that may have holes")
        } else if material == "bevy_pbr::pbr_material::StandardMaterial>" {
            Opacity::Unknown("a material that takes this crate's feature `effects` to read")
        } else {
            Opacity::Unknown("a custom material")
        })
    })
}
