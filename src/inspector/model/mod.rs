//! What the panel shows and edits, as plain data.

pub(super) mod code;
mod dragging;
pub(super) mod formulas;
mod inputs;
mod matrices;
pub(super) mod numbers;
mod orbit;
pub(super) mod pasted;
pub(super) mod presets;
mod scene_meshes;
mod stages;
mod state;

pub(super) use inputs::{Inputs, PoseInput, ProjectionInput};
pub use matrices::Factor;
pub(super) use matrices::{Matrices, MatrixId};
pub(super) use orbit::Gesture;
pub(super) use scene_meshes::{CullResult, SceneMesh, SceneMeshes};
#[cfg(test)]
pub(super) use stages::BoundingSphere;
pub(super) use stages::{DrawnVolume, Morph, STAGES, Stage};
pub(super) use state::PanelState;

use crate::{
    Sight,
    math::{Pipeline, ViewingError},
};
use bevy::{
    math::{DMat4, DVec2},
    prelude::*,
};

/// An entry of a menu. One with no entity is a heading.
pub(super) type MenuEntry = (Option<Entity>, String);

/// Lists the entities whose names contain some text. It runs only while a menu is open.
pub(super) type Search<'a> = &'a dyn Fn(&str) -> Vec<MenuEntry>;

/// Everything that the panel reads in one frame.
pub(super) struct Snapshot<'a> {
    pub(super) camera_name: String,
    pub(super) pipeline: Pipeline,
    pub(super) errors: &'a [ViewingError],
    pub(super) entity: Option<EntityFacts>,
    pub(super) surface_view: Option<SurfaceView>,
    /// The camera's pose is given in its parent's space.
    pub(super) world_from_parent: DMat4,
    /// The meshes and the gizmo lines are empty while the outside view is closed.
    pub(super) scene_meshes: &'a SceneMeshes,
    pub(super) gizmo_lines: &'a [([Vec3; 2], Srgba)],
    /// The unseen meshes near the view volume, and whether the search for them has finished.
    pub(super) unseen: (&'a [Unseen], bool),
    pub(super) name_of: &'a dyn Fn(Entity) -> String,
    pub(super) is_on_window: bool,
    pub(super) is_2d: bool,
    /// Whether the camera has a `sub_camera_view`.
    pub(super) is_tiled: bool,
    pub(super) cameras: Search<'a>,
    pub(super) entities: Search<'a>,
}

/// Describes a helper camera, which renders the view in a mirror or a portal.
#[cfg_attr(not(feature = "portals"), allow(dead_code, reason = "there is no such camera"))]
pub(super) struct SurfaceView {
    pub(super) name: String,
    pub(super) is_mirror: bool,
    pub(super) image_from_world: DMat4,
}

/// Why an entity is unseen, with the finding and the advice as sentences.
pub(super) type Answer = (Sight, [String; 2]);

pub(super) struct Unseen {
    pub(super) entity: Entity,
    pub(super) name: String,
    pub(super) finding: String,
}

pub(super) struct EntityFacts {
    pub(super) name: String,
    pub(super) world_from_model: DMat4,
    pub(super) answer: Option<Answer>,
    pub(super) has_bounds: bool,
}

impl Snapshot<'_> {
    pub(super) fn world_from_model(&self) -> DMat4 {
        self.entity.as_ref().map_or(DMat4::IDENTITY, |entity| entity.world_from_model)
    }
}

/// Something that the user asked for, and that needs access to the world.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Request {
    ApplyInputs,
    /// Applies these inputs, and removes the oblique near plane if they have none.
    Replace(Box<Inputs>),
    Reset,
    FrameEntity,
    PickAt(DVec2),
    SaveSvg,
}
