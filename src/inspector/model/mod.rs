//! What the panel shows and edits, as plain data.

pub(super) mod code;
mod dragging;
pub(super) mod formulas;
mod inputs;
mod matrices;
pub(super) mod numbers;
pub(super) mod pasted;
pub(super) mod presets;
mod scenery;
mod stages;

pub(super) use inputs::{Inputs, PoseInput, ProjectionInput};
pub(super) use matrices::{Matrices, MatrixId};
pub(super) use scenery::{Fate, Scenery, Thing};
pub(super) use stages::{Ball, Hull, Morph, STAGES, Stage, reach_of};

use crate::{
    Sight,
    math::{Pipeline, ViewingError},
    wireframe::WireframeMode,
};
use bevy::{
    math::{DMat4, DVec2},
    prelude::*,
};

/// A line of a menu. With no entity, it is a heading.
pub(super) type Line = (Option<Entity>, String);

/// Lists the entities whose names contain some text. It runs only while a menu is open.
pub(super) type Search<'a> = &'a dyn Fn(&str) -> Vec<Line>;

/// Everything that the panel reads in one frame.
pub(super) struct Snapshot<'a> {
    pub(super) camera_name: String,
    pub(super) pipeline: Pipeline,
    pub(super) errors: &'a [ViewingError],
    pub(super) entity: Option<EntityFacts>,
    pub(super) passage: Option<Passage>,
    /// The space of the camera's own pose.
    pub(super) world_from_parent: DMat4,
    /// These two are empty while the outside view is closed.
    pub(super) scenery: &'a Scenery,
    pub(super) gizmo_lines: &'a [([Vec3; 2], Srgba)],
    /// What is near the view and not in it, and whether the search has ended.
    pub(super) unseen: (&'a [Unseen], bool),
    pub(super) name_of: &'a dyn Fn(Entity) -> String,
    pub(super) is_on_window: bool,
    pub(super) is_2d: bool,
    /// Whether it shows a sub-view.
    pub(super) is_tiled: bool,
    pub(super) cameras: Search<'a>,
    pub(super) entities: Search<'a>,
}

/// Of a camera that renders for a mirror or a portal.
#[cfg_attr(not(feature = "portals"), allow(dead_code, reason = "there is no such camera"))]
pub(super) struct Passage {
    pub(super) name: String,
    pub(super) is_mirror: bool,
    pub(super) image_from_world: DMat4,
}

/// Why an entity is unseen, with the finding and the remedy in words.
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

/// What the panel remembers that is of no use to the app.
pub(super) struct Scratch {
    /// The camera that the panel chose by itself, and may choose anew.
    pub(super) default_camera: Option<Entity>,
    /// The camera that `orbit` is for.
    pub(super) orbited: Option<Entity>,
    pub(super) orbit: super::views::outside::Orbit,
    pub(super) search: String,
    pub(super) pasted: String,
    pub(super) is_picking: bool,
    pub(super) pixel: DVec2,
    pub(super) folded_to: MatrixId,
    pub(super) exported: MatrixId,
    pub(super) language: code::Language,
    pub(super) svg_path: String,
    pub(super) svg_mode: WireframeMode,
    pub(super) svg_outcome: Option<Result<String, String>>,
}

impl Default for Scratch {
    fn default() -> Self {
        Self {
            default_camera: None,
            orbited: None,
            orbit: default(),
            search: String::new(),
            pasted: String::new(),
            is_picking: false,
            pixel: DVec2::ZERO,
            folded_to: MatrixId::Camera,
            exported: MatrixId::Whole,
            language: code::Language::Rust,
            svg_path: "view.svg".into(),
            svg_mode: default(),
            svg_outcome: None,
        }
    }
}

/// What the user asked for that needs the world.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Request {
    ApplyInputs,
    /// With these, and without a slanted plane if they have none.
    Replace(Box<Inputs>),
    Reset,
    FrameEntity,
    PickAt(DVec2),
    SaveSvg,
}
