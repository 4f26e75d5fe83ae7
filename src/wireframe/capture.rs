use super::{Drawing, WireMesh, WireMeshError, Wireframe, WireframeMode};
use crate::{camera::ViewingPipeline, math::Pipeline, sight::SightCheck};
use bevy::{ecs::system::SystemParam, platform::collections::HashMap, prelude::*};

/// What a [`WireframeCapture`] drew, and what it could not.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Capture {
    /// The lines.
    pub drawing: Drawing,
    /// The entities whose meshes could not be read, and why.
    pub skipped: Vec<(Entity, WireMeshError)>,
}

/// A system parameter that draws the world's meshes as lines, as one camera sees them.
///
/// It reads every mesh anew. To draw a large scene every frame, keep [`WireMesh`]es and use a
/// [`Wireframe`].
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
    models: Query<'w, 's, (Entity, &'static Mesh3d, &'static GlobalTransform)>,
    meshes: Option<Res<'w, Assets<Mesh>>>,
    sight: SightCheck<'w, 's>,
}

impl WireframeCapture<'_, '_> {
    /// Draws each loaded `Mesh3d` that is not hidden and is on one of the camera's render layers.
    /// `None` if `camera` has no [`ViewingPipeline`].
    pub fn draw(&self, camera: Entity, mode: WireframeMode) -> Option<Capture> {
        Some(self.draw_through(camera, self.pipelines.get(camera).ok()?, mode))
    }

    pub(crate) fn draw_through(
        &self,
        camera: Entity,
        pipeline: &Pipeline,
        mode: WireframeMode,
    ) -> Capture {
        let shown = || {
            self.models
                .iter()
                .filter(|(entity, ..)| self.sight.switched_off(camera, *entity).is_none())
        };
        let mut wires = HashMap::new();
        for (_, handle, _) in shown() {
            if let Some(mesh) = self.meshes.as_ref().and_then(|meshes| meshes.get(handle)) {
                wires.entry(handle.id()).or_insert_with(|| WireMesh::new(mesh));
            }
        }
        let (mut wireframe, mut skipped) = (Wireframe::new(), Vec::new());
        for (entity, handle, transform) in shown() {
            match wires.get(&handle.id()) {
                Some(Ok(wire)) => _ = wireframe.add_mesh(wire, transform.to_matrix().as_dmat4()),
                Some(Err(error)) => skipped.push((entity, *error)),
                None => {}
            }
        }
        Capture { drawing: wireframe.draw(pipeline, mode), skipped }
    }
}
