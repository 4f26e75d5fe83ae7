use super::{Drawing, WireMesh, WireMeshError, Wireframe, WireframeMode, sketch::Placed};
use crate::{
    camera::ViewingPipeline,
    drawn::{DrawnWorld, Opacity, Shape, Sight, Subscription},
    math::{Pipeline, Projector},
};
use bevy::{ecs::system::SystemParam, platform::collections::HashMap, prelude::*};
use std::borrow::Cow;

/// What a [`WireframeCapture`] drew, and what it could not.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Capture {
    /// The lines.
    pub drawing: Drawing,
    /// The entities that were left out, and why. Those that are hidden, on another layer, for
    /// another kind of camera or at another level of detail are not listed.
    pub skipped: Vec<(Entity, WireMeshError)>,
}

/// A system parameter that draws the world's meshes as lines, as one camera sees them: posed, at one
/// level of detail, and without their culled faces. Glass, and a material that may have holes,
/// hides nothing. A custom material counts as solid.
///
/// Like [`SightCheck`](crate::SightCheck), it sees the world as it was last rendered. It finds every
/// mesh's edges anew: to draw a large scene every frame, keep [`WireMesh`]es and use a [`Wireframe`].
///
/// ```no_run
/// # use bevy::prelude::*;
/// # use bevy_viewing::{prelude::*, wireframe::WireframeMode};
/// fn save(capture: WireframeCapture, camera: Single<Entity, With<Camera>>) -> Result {
///     if let Some(capture) = capture.draw(*camera, WireframeMode::HiddenLinesDashed) {
///         std::fs::write("view.svg", capture.drawing.to_svg("The view"))?;
///     }
///     Ok(())
/// }
/// ```
#[derive(SystemParam)]
pub struct WireframeCapture<'w, 's> {
    pipelines: Query<'w, 's, &'static ViewingPipeline>,
    world: DrawnWorld<'w, 's>,
    _subscription: Local<'s, Subscription>,
}

impl WireframeCapture<'_, '_> {
    /// Draws each mesh that `camera` draws. `None` if it has no [`ViewingPipeline`].
    pub fn draw(&self, camera: Entity, mode: WireframeMode) -> Option<Capture> {
        Some(self.draw_through(camera, self.pipelines.get(camera).ok()?, mode, None))
    }

    /// The same with a [crease angle](Wireframe::set_crease_angle) in radians.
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
        let mut entities: Vec<_> = self.world.survey.entities().collect();
        entities.sort_unstable_by_key(|entity| entity.index_u32());

        // Entities share the edges of a mesh, unless they bend it.
        let mut wires = HashMap::<(*const Shape, Option<Entity>), _>::new();
        let (mut shown, mut skipped) = (Vec::new(), Vec::new());
        for entity in entities {
            let Some(part) = drawn.part(entity) else { continue };
            match part.and_then(|part| Ok((part.finish?, part))) {
                Ok((_, part)) if part.is_faded => {}
                Ok((_, part)) if let Some(error) = part.form.unread => {
                    skipped.push((entity, error))
                }
                Ok((finish, part)) => {
                    let (shape, posed) = (part.form.shape, part.form.posed());
                    let key =
                        (shape as _, matches!(posed.positions, Cow::Owned(_)).then_some(entity));
                    match wires.entry(key).or_insert_with(|| WireMesh::of(shape, &posed.positions))
                    {
                        Ok(_) => shown.push((key, posed.world_from_model, finish, part.is_2d)),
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
            |(key, world_from_model, finish, is_2d)| {
                Some(Placed {
                    mesh: wires.get(&key)?.as_ref().ok()?,
                    world_from_model,
                    winding: finish.winding * winding,
                    hides: is_2d || matches!(finish.cover, Opacity::Solid | Opacity::Unknown(_)),
                })
            },
        ));
        Capture { drawing: wireframe.draw(pipeline, mode), skipped }
    }
}
