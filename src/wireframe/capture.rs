//! Draws the meshes of the world as a wireframe.

use super::{
    drawing::Drawing,
    mesh::WireMesh,
    projection::MeshInstance,
    scene::{Wireframe, WireframeMode},
};
use crate::{
    camera::ViewingPipeline,
    drawn::{DrawnWorld, MaterialProperties, Opacity, Shape, Sight, Subscription, WireMeshError},
    math::{Pipeline, Projector},
};
use bevy::{ecs::system::SystemParam, platform::collections::HashMap, prelude::*};
use std::borrow::Cow;

/// The result of a [`WireframeCapture`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Capture {
    /// The lines that were drawn.
    pub drawing: Drawing,
    /// The entities that could not be drawn, each with the reason. Entities that are hidden, on
    /// another layer, for another kind of camera or at another level of detail are not listed.
    pub skipped: Vec<(Entity, WireMeshError)>,
}

/// A system parameter that draws the world's meshes as lines, as one camera sees them.
///
/// Meshes are skinned and morphed, one level of detail is chosen, and culled faces are left out. A
/// translucent material, or one that may have holes, hides nothing. A custom material counts as
/// opaque. A mesh that has no material is skipped, unless you call
/// [`set_material_required`](Self::set_material_required).
///
/// Like [`SightCheck`](crate::SightCheck), it sees the world as it was last rendered. Each call
/// finds the edges of every mesh again. To draw a large scene in every frame, keep [`WireMesh`]es and
/// use a [`Wireframe`].
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::{prelude::*, wireframe::WireframeMode};
/// fn save(capture: WireframeCapture, camera: Single<Entity, With<Camera>>) -> Result {
///     if let Some(capture) = capture.draw(*camera, WireframeMode::HiddenLinesDashed) {
///         std::fs::write("view.svg", capture.drawing.to_svg("The view"))?;
///     }
///     Ok(())
/// }
/// # bevy::ecs::system::assert_is_system::<(), Result, _>(save);
/// ```
#[doc(alias("SVGRenderer", "line drawing", "hidden line removal"))]
#[derive(SystemParam)]
pub struct WireframeCapture<'w, 's> {
    pipelines: Query<'w, 's, &'static ViewingPipeline>,
    world: DrawnWorld<'w, 's>,
    includes_meshes_without_material: Local<'s, bool>,
    _subscription: Local<'s, Subscription>,
}

impl WireframeCapture<'_, '_> {
    /// Sets whether a mesh needs a material to be drawn, as it does in Bevy's renderer. Default: `true`.
    ///
    /// With `false`, a mesh that has no material is drawn as if it were opaque and two-sided, which
    /// suits an app that only makes line drawings. The setting lasts for later runs of this system,
    /// and affects no other system.
    ///
    /// ```
    /// # use bevy::prelude::*;
    /// # use bevy_viewing::{prelude::*, wireframe::WireframeMode};
    /// fn count_lines(mut capture: WireframeCapture, camera: Single<Entity, With<Camera>>) {
    ///     capture.set_material_required(false);
    ///     if let Some(capture) = capture.draw(*camera, WireframeMode::HiddenLinesRemoved) {
    ///         info!("{} lines", capture.drawing.lines().len());
    ///     }
    /// }
    /// # bevy::ecs::system::assert_is_system(count_lines);
    /// ```
    pub fn set_material_required(&mut self, is_required: bool) -> &mut Self {
        *self.includes_meshes_without_material = !is_required;
        self
    }

    /// Draws each mesh that `camera` draws. Returns `None` if `camera` has no [`ViewingPipeline`].
    pub fn draw(&self, camera: Entity, mode: WireframeMode) -> Option<Capture> {
        Some(self.draw_through(camera, self.pipelines.get(camera).ok()?, mode, None))
    }

    /// Does the same as [`draw`](Self::draw), with a [crease angle](Wireframe::set_crease_angle) in radians.
    pub fn draw_with_crease_angle(
        &self,
        camera: Entity,
        mode: WireframeMode,
        crease_angle: f32,
    ) -> Option<Capture> {
        Some(self.draw_through(camera, self.pipelines.get(camera).ok()?, mode, Some(crease_angle)))
    }

    pub(crate) fn draw_through(
        &self,
        camera: Entity,
        pipeline: &Pipeline,
        mode: WireframeMode,
        crease_angle: Option<f32>,
    ) -> Capture {
        let transform_of = |entity| self.world.transform_of(entity);
        let drawn = self.world.drawn_by(camera, &transform_of);
        let mut entities: Vec<_> = self.world.snapshot.entities().collect();
        entities.sort_unstable_by_key(|entity| entity.index_u32());

        let without_material = |sight| match sight {
            Sight::NoMaterial { .. } if *self.includes_meshes_without_material => {
                Ok(MaterialProperties::two_sided(Opacity::Opaque))
            }
            _ => Err(sight),
        };
        // Entities share the edges of a mesh, unless they deform it.
        let mut wire_meshes = HashMap::<(*const Shape, Option<Entity>), _>::new();
        let (mut shown, mut skipped) = (Vec::new(), Vec::new());
        for entity in entities {
            let Some(part) = drawn.part(entity) else { continue };
            match part.and_then(|part| Ok((part.material.or_else(without_material)?, part))) {
                Ok((_, part)) if part.is_mostly_faded => {}
                Ok((_, part)) if let Some(error) = part.geometry.read_error => {
                    skipped.push((entity, error))
                }
                Ok((material, part)) => {
                    let (shape, posed) = (part.geometry.shape, part.geometry.posed());
                    let key =
                        (shape as _, matches!(posed.positions, Cow::Owned(_)).then_some(entity));
                    match wire_meshes
                        .entry(key)
                        .or_insert_with(|| WireMesh::of(shape, &posed.positions))
                    {
                        Ok(_) => shown.push((key, posed.world_from_model, material, part.is_2d)),
                        Err(error) => skipped.push((entity, *error)),
                    }
                }
                Err(Sight::Hidden { .. } | Sight::OnOtherLayer { .. }) => {}
                Err(Sight::OutOfRange { .. } | Sight::WrongCamera { .. }) => {}
                Err(sight) => skipped.push((
                    entity,
                    drawn.mesh_error(entity).unwrap_or(WireMeshError::Undrawn(sight)),
                )),
            }
        }

        let is_inverted = self.world.cameras.get(camera).is_ok_and(|camera| camera.invert_culling);
        let winding = Projector::new(pipeline).winding(is_inverted);
        let mut wireframe = Wireframe::new();
        wireframe.crease_angle = crease_angle;
        wireframe.meshes.extend(shown.into_iter().filter_map(
            |(key, world_from_model, material, is_2d)| {
                Some(MeshInstance {
                    mesh: wire_meshes.get(&key)?.as_ref().ok()?,
                    world_from_model,
                    winding: material.winding * winding,
                    hides: is_2d
                        || matches!(material.opacity, Opacity::Opaque | Opacity::Unknown(_)),
                })
            },
        ));
        Capture { drawing: wireframe.draw(pipeline, mode), skipped }
    }
}
