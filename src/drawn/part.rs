//! What one camera draws of one entity.

use super::{
    geometry::Geometry,
    material::{MaterialProperties, NotDrawn, Opacity},
    reasons::Sight,
    renderable::Renderable,
    shape::{Shape, WireMeshError},
    snapshot::SceneSnapshot,
    visibility::VisibilitySettings,
};
use bevy::{
    asset::LoadState,
    camera::primitives::Aabb,
    ecs::{intern::Interner, system::SystemParam},
    math::DMat4,
    prelude::*,
};
use std::sync::LazyLock;

/// Everything that `SightCheck` and `WireframeCapture` borrow.
#[derive(SystemParam)]
pub(crate) struct DrawnWorld<'w, 's> {
    pub(crate) cameras: Query<'w, 's, &'static Camera>,
    transforms: Query<'w, 's, &'static GlobalTransform>,
    pub(crate) visibility: VisibilitySettings<'w, 's>,
    pub(crate) snapshot: Res<'w, SceneSnapshot>,
}

impl DrawnWorld<'_, '_> {
    pub(crate) fn transform_of(&self, entity: Entity) -> Option<GlobalTransform> {
        self.transforms.get(entity).ok().copied()
    }

    pub(crate) fn drawn_by<'a>(
        &'a self,
        camera: Entity,
        transform_of: &'a dyn Fn(Entity) -> Option<GlobalTransform>,
    ) -> Drawn<'a> {
        Drawn { camera, snapshot: &self.snapshot, visibility: &self.visibility, transform_of }
    }
}

/// The world as one camera draws it.
///
/// Its methods return `None` for an entity that has nothing to draw, and a [`Sight`] as the error
/// for one that is meant to be drawn and is not.
pub(crate) struct Drawn<'a> {
    pub(crate) camera: Entity,
    pub(crate) snapshot: &'a SceneSnapshot,
    pub(crate) visibility: &'a VisibilitySettings<'a, 'a>,
    pub(crate) transform_of: &'a dyn Fn(Entity) -> Option<GlobalTransform>,
}

/// One entity's mesh and material. A model is made of many parts.
pub(crate) struct Part<'a> {
    pub(crate) entity: Entity,
    pub(crate) geometry: Geometry<'a>,
    /// An error here still leaves a part, because being outside the view is the better answer.
    pub(crate) material: Result<MaterialProperties, Sight>,
    pub(crate) is_2d: bool,
    /// The `Aabb` that Bevy culls the entity by, and the matrix from it to world space.
    pub(crate) culling_box: Option<(DMat4, Aabb)>,
    /// Whether it is cross-fading with another level of detail.
    pub(crate) is_fading: bool,
    /// Whether the other level of detail has the greater share.
    pub(crate) is_mostly_faded: bool,
}

impl Part<'_> {
    /// Returns how it occludes what is behind it, or `None` if it is not drawn.
    pub(crate) fn opacity(&self) -> Option<Opacity> {
        Some(match (self.material.ok()?.opacity, self.geometry.why_unknown()) {
            (opacity @ Opacity::Translucent, _) | (opacity, None) => opacity,
            (_, Some(reason)) => Opacity::Unknown(reason),
        })
    }
}

static CUBE: LazyLock<Shape> =
    LazyLock::new(|| Shape::read(&Cuboid::from_length(2.0).into()).unwrap_or_default());

impl<'a> Drawn<'a> {
    pub(crate) fn part(&self, entity: Entity) -> Option<Result<Part<'a>, Sight>> {
        let renderable = self.renderable(entity)?;
        let transform = (self.transform_of)(entity)?;
        if let Some(sight) = self.visibility.why_hidden(self.camera, entity) {
            return Some(Err(sight));
        }
        Some(renderable.and_then(|renderable| self.part_of(entity, renderable, transform)))
    }

    pub(crate) fn geometry(&self, entity: Entity) -> Option<Result<Geometry<'a>, Sight>> {
        let (renderable, transform) = self.renderable(entity).zip((self.transform_of)(entity))?;
        Some(renderable.and_then(|renderable| self.geometry_of(entity, renderable, transform)))
    }

    pub(crate) fn material(&self, entity: Entity) -> Option<Result<MaterialProperties, Sight>> {
        Some(self.renderable(entity)?.and_then(|renderable| self.material_of(renderable)))
    }

    /// Returns why the entity's mesh, which has loaded, cannot be read.
    pub(crate) fn mesh_error(&self, entity: Entity) -> Option<WireMeshError> {
        let mesh = self.renderable(entity)?.ok()?.mesh?;
        self.snapshot.shapes.get(mesh).ok()?.as_ref().err().copied()
    }

    fn renderable(&self, entity: Entity) -> Option<Result<&'a Renderable, Sight>> {
        match self.snapshot.pending_scenes.get(&entity) {
            Some(reason) => Some(Err(self.explain(*reason))),
            None => self.snapshot.renderables.get(&entity).map(Ok),
        }
    }

    fn part_of(
        &self,
        entity: Entity,
        renderable: &'a Renderable,
        transform: GlobalTransform,
    ) -> Result<Part<'a>, Sight> {
        let aabb = self.visibility.aabbs.get(entity).ok();
        let culling_aabb = aabb.filter(|_| renderable.is_frustum_culled);
        let mut part = Part {
            entity,
            geometry: self.geometry_of(entity, renderable, transform)?,
            material: self.material_of(renderable),
            culling_box: culling_aabb.map(|aabb| (transform.to_matrix().as_dmat4(), *aabb)),
            is_2d: renderable.is_2d == Some(true),
            is_fading: false,
            is_mostly_faded: false,
        };
        if let Some(range) = &renderable.range
            && let Some(camera) = (self.transform_of)(self.camera)
        {
            let center = aabb.filter(|_| range.use_aabb).map_or(Vec3A::ZERO, |aabb| aabb.center);
            let distance = transform.transform_point(center.into()).distance(camera.translation());
            if range.is_culled(distance) {
                return Err(Sight::OutOfRange { part: None, distance: distance.into() });
            }
            let margins = [&range.start_margin, &range.end_margin];
            let [start, end] = margins.map(|margin| margin.start.midpoint(margin.end));
            part.is_fading = margins.iter().any(|margin| margin.contains(&distance));
            part.is_mostly_faded = !(start..end).contains(&distance);
        }
        Ok(part)
    }

    fn material_of(&self, renderable: &Renderable) -> Result<MaterialProperties, Sight> {
        let output = self.snapshot.output_of(self.camera);
        if let Some(is_2d) = renderable.is_2d
            && output.is_some_and(|output| output.is_2d == Some(!is_2d))
        {
            return Err(Sight::WrongCamera { part: None, is_2d });
        }
        let explain = |reason| self.explain(reason);
        let mut material = self.snapshot.material_of(renderable).map_err(explain)?;
        if output.is_some_and(|output| !output.is_multisampled) {
            material.opacity =
                material.opacity_without_msaa.ok_or(NotDrawn::Transparent).map_err(explain)?;
        }
        Ok(material)
    }

    fn geometry_of(
        &self,
        entity: Entity,
        renderable: &'a Renderable,
        transform: GlobalTransform,
    ) -> Result<Geometry<'a>, Sight> {
        let explain = |reason| self.explain(reason);
        let inverse_bind_poses = match renderable.inverse_bind_poses {
            Some(id) => &self.snapshot.inverse_bind_poses.get(id).map_err(explain)?[..],
            None => &[],
        };
        let shape = match renderable.mesh {
            Some(id) => self.snapshot.shapes.get(id).map_err(explain)?.as_ref(),
            None => Err(&WireMeshError::NoPositions),
        };
        let mut geometry = Geometry {
            shape: shape.unwrap_or(&CUBE),
            read_error: shape.err().copied(),
            world_from_model: transform.to_matrix().as_dmat4(),
            joints: Vec::new(),
            morph_weights: &renderable.morph_weights,
        };
        match (shape, self.visibility.aabbs.get(entity)) {
            (Ok(shape), _) if shape.is_empty() => return Err(Sight::NoMesh { part: None }),
            (Ok(shape), _) if shape.joint_weights.is_empty() => {}
            (Ok(_), _) => self.skin(&mut geometry, &renderable.joints, inverse_bind_poses),
            (Err(_), Ok(aabb)) => {
                geometry.world_from_model *= DMat4::from_translation(aabb.center.as_dvec3())
                    * DMat4::from_scale(aabb.half_extents.as_dvec3());
            }
            (Err(_), Err(_)) => {
                let unknown = |what| Sight::Unknown { because_of: entity, what };
                return Err(geometry.why_unknown().map_or(Sight::NoMesh { part: None }, unknown));
            }
        }
        Ok(geometry)
    }

    /// A skinned mesh is placed by its joints alone. Their matrices are taken relative to the first
    /// joint, to keep the precision of `f32` far from the origin.
    fn skin(&self, geometry: &mut Geometry, joints: &[Entity], inverse_bind_poses: &[Mat4]) {
        let world_from_joint = |joint| (self.transform_of)(joint).unwrap_or_default().to_matrix();
        let Some((first, _)) = joints.first().zip(inverse_bind_poses.first()) else { return };
        let origin = world_from_joint(*first).w_axis.truncate();
        let skinning_matrix = |(joint, inverse_bind_pose): (&Entity, &Mat4)| {
            Mat4::from_translation(-origin) * world_from_joint(*joint) * *inverse_bind_pose
        };
        geometry.world_from_model = DMat4::from_translation(origin.as_dvec3());
        geometry.joints = joints.iter().zip(inverse_bind_poses).map(skinning_matrix).collect();
    }

    fn explain(&self, reason: NotDrawn) -> Sight {
        // `Sight` is `Copy`, so each path that is ever asked about is kept until the app exits.
        static PATHS: Interner<str> = Interner::new();
        let (part, server) = (None, self.snapshot.server.as_ref());
        let path_of = |id| server.and_then(|server| server.get_path(id)).unwrap_or_default();
        let text_of = |id| PATHS.intern(&path_of(id).to_string()).0;
        match reason {
            NotDrawn::NoMesh => Sight::NoMesh { part },
            NotDrawn::NoMaterial => Sight::NoMaterial { part },
            NotDrawn::Transparent => Sight::Transparent { part },
            #[cfg(feature = "gltf")]
            NotDrawn::Spawning(id) => Sight::Loading { part, path: text_of(id) },
            NotDrawn::MissingAsset(id) => {
                let path = text_of(id);
                let is_whole_file = path_of(id).label().is_none()
                    && [".glb", ".gltf"].iter().any(|end| path.to_lowercase().ends_with(end));
                match server.and_then(|server| server.get_load_state(id)) {
                    _ if is_whole_file => Sight::NoLabel { part, path },
                    Some(LoadState::Loading) => Sight::Loading { part, path },
                    _ => Sight::LoadFailed { part, path },
                }
            }
        }
    }
}
