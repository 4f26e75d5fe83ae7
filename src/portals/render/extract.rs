//! Copies this frame's surface views into the render world.

use crate::portals::{
    helper_cameras::{CameraTile, SurfaceViews},
    surface_mesh::SurfaceMesh,
    surfaces::{Opening, Surfaces},
};
use bevy::{
    platform::sync::Arc,
    prelude::*,
    render::{
        Extract,
        sync_world::{MainEntity, RenderEntity},
    },
};

/// In the order of [`SurfaceViews`].
#[derive(Resource, Default)]
pub(super) struct ExtractedSurfaces(pub(super) Vec<ExtractedSurface>);

/// One surface as one camera sees it. The cameras are entities of the render world.
pub(super) struct ExtractedSurface {
    pub(super) entity: MainEntity,
    pub(super) mesh: Arc<SurfaceMesh>,
    pub(super) world_from_model: Mat4,
    pub(super) view: CameraTile,
    pub(super) draws_before_near: bool,
    /// The helper camera that renders the surface's image, and how that image is blended.
    pub(super) image: Option<(CameraTile, Opening)>,
}

impl ExtractedSurface {
    pub(super) fn helper(&self) -> Option<CameraTile> {
        self.image.map(|(helper, _)| helper)
    }
}

impl ExtractedSurfaces {
    /// Returns each helper camera with the camera that shows its image.
    pub(super) fn helpers(&self) -> impl Iterator<Item = (CameraTile, CameraTile)> {
        self.0.iter().filter_map(|surface| Some((surface.helper()?, surface.view)))
    }
}

pub(super) fn has_surfaces(surfaces: Res<ExtractedSurfaces>) -> bool {
    !surfaces.0.is_empty()
}

pub(super) fn extract_surfaces(
    (views, surfaces): (Extract<Res<SurfaceViews>>, Extract<Res<Surfaces>>),
    cameras: Extract<Query<RenderEntity>>,
    mut extracted: ResMut<ExtractedSurfaces>,
) {
    let in_render_world =
        |tile: CameraTile| Some(CameraTile { camera: cameras.get(tile.camera).ok()?, ..tile });
    extracted.0.clear();
    extracted.0.extend(views.0.iter().filter_map(|view| {
        let surface = surfaces.0.get(view.surface)?;
        Some(ExtractedSurface {
            entity: surface.entity.into(),
            mesh: surface.mesh.clone(),
            world_from_model: surface.world_from_model.as_mat4(),
            view: in_render_world(view.seen_by)?,
            draws_before_near: view.draws_before_near,
            image: view.helper.and_then(in_render_world).zip(surface.opening),
        })
    }));
}
