//! What one camera draws of one entity.

use super::{
    Opacity, SceneSnapshot, Shape, Sight, WireMeshError,
    material::{MaterialProperties, NotDrawn},
    shape::bounds_of,
};
use crate::math::box_corners;
use bevy::{
    asset::LoadState,
    camera::{primitives::Aabb, visibility::RenderLayers},
    ecs::{intern::Interner, system::SystemParam},
    math::{DMat4, DVec3},
    prelude::*,
};
use std::{borrow::Cow, sync::LazyLock};

/// What is read from the world itself. Users' systems hold this, so it must never borrow more.
#[derive(SystemParam)]
pub(crate) struct VisibilitySettings<'w, 's> {
    layers: Query<'w, 's, &'static RenderLayers>,
    visibility: Query<'w, 's, &'static Visibility>,
    parents: Query<'w, 's, &'static ChildOf>,
    children: Query<'w, 's, &'static Children>,
    boxes: Query<'w, 's, &'static Aabb>,
}

impl VisibilitySettings<'_, '_> {
    pub(crate) fn family(&self, root: Entity) -> impl Iterator<Item = Entity> {
        core::iter::once(root).chain(self.children.iter_descendants(root))
    }

    pub(crate) fn is_below(&self, entity: Entity, root: Entity) -> bool {
        self.parents.iter_ancestors(entity).any(|ancestor| ancestor == root)
    }

    /// Why `camera` leaves out `entity`, whatever and wherever it is.
    pub(crate) fn switched_off(&self, camera: Entity, entity: Entity) -> Option<Sight> {
        let decider = core::iter::once(entity)
            .chain(self.parents.iter_ancestors(entity))
            .map_while(|entity| Some((entity, *self.visibility.get(entity).ok()?)))
            .find(|(_, visibility)| *visibility != Visibility::Inherited);
        if let Some((by, Visibility::Hidden)) = decider {
            return Some(Sight::Hidden { by });
        }
        self.on_other_layer(camera, entity)
    }

    pub(crate) fn on_other_layer(&self, camera: Entity, entity: Entity) -> Option<Sight> {
        let [drawn, own] = [camera, entity].map(|it| self.layers.get(it).ok().unwrap_or_default());
        (!drawn.intersects(own))
            .then(|| Sight::OnOtherLayer { part: None, layer: own.iter().next() })
    }
}

/// All that `SightCheck` and `WireframeCapture` borrow.
#[derive(SystemParam)]
pub(crate) struct DrawnWorld<'w, 's> {
    pub(crate) cameras: Query<'w, 's, &'static Camera>,
    transforms: Query<'w, 's, &'static GlobalTransform>,
    pub(crate) switches: VisibilitySettings<'w, 's>,
    pub(crate) survey: Res<'w, SceneSnapshot>,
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
        Drawn { camera, survey: &self.survey, switches: &self.switches, transform_of }
    }
}

/// The world as one camera draws it.
pub(crate) struct Drawn<'a> {
    pub(crate) camera: Entity,
    pub(crate) survey: &'a SceneSnapshot,
    pub(crate) switches: &'a VisibilitySettings<'a, 'a>,
    pub(crate) transform_of: &'a dyn Fn(Entity) -> Option<GlobalTransform>,
}

/// Where an entity's surface is, whether or not it is drawn.
pub(crate) struct Form<'a> {
    /// A cube around it, if the mesh is `unread`.
    pub(crate) shape: &'a Shape,
    pub(crate) unread: Option<WireMeshError>,
    world_from_model: DMat4,
    /// Into the space of `world_from_model`.
    joints: Vec<Mat4>,
    morph_weights: &'a [f32],
}

/// A shape's positions after morphing and skinning.
pub(crate) struct Posed<'a> {
    pub(crate) positions: Cow<'a, [Vec3]>,
    pub(crate) world_from_model: DMat4,
}

pub(crate) struct Part<'a> {
    pub(crate) entity: Entity,
    pub(crate) form: Form<'a>,
    /// Or why it is not drawn after all. A reason of place is the better answer where both hold.
    pub(crate) finish: Result<MaterialProperties, Sight>,
    pub(crate) is_2d: bool,
    /// In world space, the box that Bevy culls it by.
    pub(crate) culling_box: Option<(DMat4, Aabb)>,
    /// Whether it is giving way to another level of detail, and whether more than half of it has.
    pub(crate) is_fading: bool,
    pub(crate) is_faded: bool,
}

static CUBE: LazyLock<Shape> =
    LazyLock::new(|| Shape::read(&Cuboid::from_length(2.0).into()).unwrap_or_default());

impl<'a> Drawn<'a> {
    /// `None` for an entity that has nothing to draw.
    pub(crate) fn part(&self, entity: Entity) -> Option<Result<Part<'a>, Sight>> {
        let thing = self.survey.things.get(&entity)?;
        let transform = (self.transform_of)(entity)?;
        if let Some(sight) = self.switches.switched_off(self.camera, entity) {
            return Some(Err(sight));
        }
        let bounds = self.switches.boxes.get(entity).ok();
        let mut part = match self.form(entity)? {
            Ok(form) => Part {
                entity,
                form,
                finish: self.finish(entity)?,
                culling_box: (bounds.filter(|_| thing.is_culled_by_bounds))
                    .map(|bounds| (transform.to_matrix().as_dmat4(), *bounds)),
                is_2d: thing.is_2d == Some(true),
                is_fading: false,
                is_faded: false,
            },
            Err(sight) => return Some(Err(sight)),
        };
        if let Some((range, eye)) = thing.range.as_ref().and_then(|it| Some((it, self.eye()?))) {
            let middle = bounds.filter(|_| range.use_aabb).map_or(Vec3A::ZERO, |it| it.center);
            let distance = transform.transform_point(middle.into()).distance(eye);
            if range.is_culled(distance) {
                return Some(Err(Sight::OutOfRange { part: None, distance: distance.into() }));
            }
            let margins = [&range.start_margin, &range.end_margin];
            let [first, last] = margins.map(|margin| margin.start.midpoint(margin.end));
            part.is_fading = margins.iter().any(|margin| margin.contains(&distance));
            part.is_faded = !(first..last).contains(&distance);
        }
        Some(Ok(part))
    }

    /// Why its mesh, which has loaded, cannot be read.
    pub(crate) fn mesh_error(&self, entity: Entity) -> Option<WireMeshError> {
        let mesh = self.survey.things.get(&entity)?.mesh.ok()??;
        self.survey.shapes.get(&mesh)?.as_ref().err().copied()
    }

    fn eye(&self) -> Option<Vec3> {
        Some((self.transform_of)(self.camera)?.translation())
    }

    pub(crate) fn finish(&self, entity: Entity) -> Option<Result<MaterialProperties, Sight>> {
        let thing = self.survey.things.get(&entity)?;
        let output = self.survey.surroundings.outputs.iter().find(|it| it.camera == self.camera);
        Some(match thing.is_2d.zip(output.and_then(|it| it.is_2d)) {
            Some((is_2d, camera)) if is_2d != camera => {
                Err(Sight::WrongCamera { part: None, is_2d })
            }
            _ => (thing.finish.and_then(|finish| match output {
                Some(output) if !output.is_multisampled => Ok(MaterialProperties {
                    cover: finish.single_sampled.ok_or(NotDrawn::Alpha)?,
                    ..finish
                }),
                _ => Ok(finish),
            }))
            .map_err(|lack| self.explain(lack)),
        })
    }

    pub(crate) fn form(&self, entity: Entity) -> Option<Result<Form<'a>, Sight>> {
        let thing = self.survey.things.get(&entity)?;
        let shape = match thing.mesh {
            Ok(Some(mesh)) => self.survey.shapes.get(&mesh)?.as_ref().map_err(|error| *error),
            Ok(None) => Err(WireMeshError::NoPositions),
            Err(lack) => return Some(Err(self.explain(lack))),
        };
        let mut form = Form {
            shape: shape.unwrap_or(&CUBE),
            unread: shape.err(),
            world_from_model: (self.transform_of)(entity)?.to_matrix().as_dmat4(),
            joints: Vec::new(),
            morph_weights: &self.survey.morph_weights[thing.morph_weights.clone()],
        };
        match (shape, self.switches.boxes.get(entity)) {
            (Ok(shape), _) if shape.is_empty() => return Some(Err(Sight::NoMesh { part: None })),
            (Ok(shape), _) if shape.influences.is_empty() => {}
            (Ok(_), _) => self.skin(&mut form, &self.survey.joints[thing.joints.clone()]),
            (Err(_), Ok(bounds)) => {
                form.world_from_model *= DMat4::from_translation(bounds.center.as_dvec3())
                    * DMat4::from_scale(bounds.half_extents.as_dvec3());
            }
            (Err(_), Err(_)) => {
                let unknown = |what| Sight::Unknown { because_of: entity, what };
                return Some(Err(form.doubt().map_or(Sight::NoMesh { part: None }, unknown)));
            }
        }
        Some(Ok(form))
    }

    /// A skinned mesh goes by its joints alone. They are measured from the first, to keep `f32` fine.
    fn skin(&self, form: &mut Form, joints: &[(Entity, Mat4)]) {
        let place = |joint| (self.transform_of)(joint).unwrap_or_default().to_matrix();
        let Some(origin) = joints.first().map(|it| place(it.0).w_axis.truncate()) else { return };
        form.world_from_model = DMat4::from_translation(origin.as_dvec3());
        let moved = |it: &(Entity, Mat4)| Mat4::from_translation(-origin) * place(it.0) * it.1;
        form.joints = joints.iter().map(moved).collect();
    }

    fn explain(&self, lack: NotDrawn) -> Sight {
        // `Sight` is `Copy`, so each path that is ever asked about is kept for good.
        static PATHS: Interner<str> = Interner::new();
        let (part, server) = (None, self.survey.server.as_ref());
        let path_of = |id| server.and_then(|server| server.get_path(id)).unwrap_or_default();
        let text_of = |id| PATHS.intern(&path_of(id).to_string()).0;
        match lack {
            NotDrawn::Mesh => Sight::NoMesh { part },
            NotDrawn::Material => Sight::NoMaterial { part },
            NotDrawn::Alpha => Sight::Transparent { part },
            #[cfg(feature = "gltf")]
            NotDrawn::Spawning(id) => Sight::Loading { part, path: text_of(id) },
            NotDrawn::Asset(id) => {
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

impl<'a> Form<'a> {
    pub(crate) fn can_deform(&self) -> bool {
        !self.joints.is_empty() || !self.shape.morphs.is_empty()
    }

    /// Why its surface is not known. A sprite's is: it fills its box.
    pub(crate) fn doubt(&self) -> Option<&'static str> {
        match self.unread? {
            WireMeshError::NoPositions => None,
            WireMeshError::NotOnCpu => Some("a mesh that is on the GPU alone"),
            _ => Some("a mesh with a bad vertex or index"),
        }
    }

    fn morphs(&self) -> impl Iterator<Item = (&(Vec<Vec3>, Vec3), f32)> {
        self.shape.morphs.iter().zip(self.morph_weights.iter().copied()).filter(|it| it.1 != 0.0)
    }

    pub(crate) fn posed(&self) -> Posed<'a> {
        let mut positions = Cow::from(&self.shape.positions);
        for ((moves, _), weight) in self.morphs() {
            positions.to_mut().iter_mut().zip(moves).for_each(|(it, step)| *it += weight * step);
        }
        if !self.joints.is_empty() {
            for (position, (joints, weights)) in
                positions.to_mut().iter_mut().zip(&self.shape.influences)
            {
                let pulls = joints.iter().zip(weights).filter_map(|(joint, weight)| {
                    Some(self.joints.get(usize::from(*joint))?.transform_point3(*position) * weight)
                });
                *position = pulls.sum();
            }
        }
        Posed { positions, world_from_model: self.world_from_model }
    }

    /// The corners of a box around it in world space, found without reading its vertices.
    pub(crate) fn corners(&self) -> [DVec3; 8] {
        let reach: Vec3 = self.morphs().map(|((_, most), weight)| most * weight.abs()).sum();
        let corners = |[low, high]: [Vec3; 2]| box_corners(low.as_dvec3(), high.as_dvec3());
        let mut around = corners([self.shape.bounds[0] - reach, self.shape.bounds[1] + reach]);
        if !self.joints.is_empty() {
            let moved = |joint: &Mat4| around.map(|it| joint.transform_point3(it.as_vec3()));
            around = corners(bounds_of(self.joints.iter().flat_map(moved)));
        }
        around.map(|corner| self.world_from_model.transform_point3(corner))
    }
}

impl Posed<'_> {
    pub(crate) fn in_world(&self, position: Vec3) -> DVec3 {
        self.world_from_model.transform_point3(position.as_dvec3())
    }
}

impl Part<'_> {
    /// How it hides what is behind it, if it is drawn.
    pub(crate) fn cover(&self) -> Option<Opacity> {
        let cover = self.finish.ok()?.cover;
        Some(self.form.doubt().filter(|_| cover != Opacity::Glass).map_or(cover, Opacity::Unknown))
    }
}
