//! What the panel remembers between frames, beyond the public `ViewingInspector`.

use super::{code::Language, matrices::MatrixId, orbit::Orbit};
use crate::wireframe::WireframeMode;
use bevy::{math::DVec2, prelude::*};

pub(in crate::inspector) struct PanelState {
    /// The camera that the panel chose by itself, and may replace with a better one.
    pub(in crate::inspector) default_camera: Option<Entity>,
    /// The camera that `orbit` follows.
    pub(in crate::inspector) orbited: Option<Entity>,
    pub(in crate::inspector) orbit: Orbit,
    pub(in crate::inspector) search: String,
    pub(in crate::inspector) pasted: String,
    pub(in crate::inspector) is_picking: bool,
    /// The pixel that the Trace tab unprojects.
    pub(in crate::inspector) pixel: DVec2,
    /// The distance under the pointer in a depth plot.
    pub(in crate::inspector) hovered_distance: Option<f64>,
    /// The range that the depth plots are zoomed to.
    pub(in crate::inspector) zoomed_distances: Option<[f64; 2]>,
    pub(in crate::inspector) folded_to: MatrixId,
    pub(in crate::inspector) exported: MatrixId,
    pub(in crate::inspector) language: Language,
    pub(in crate::inspector) svg_path: String,
    pub(in crate::inspector) svg_mode: WireframeMode,
    pub(in crate::inspector) svg_outcome: Option<Result<String, String>>,
}

impl Default for PanelState {
    fn default() -> Self {
        Self {
            default_camera: None,
            orbited: None,
            orbit: default(),
            search: String::new(),
            pasted: String::new(),
            is_picking: false,
            pixel: DVec2::ZERO,
            hovered_distance: None,
            zoomed_distances: None,
            folded_to: MatrixId::Camera,
            exported: MatrixId::Whole,
            language: Language::Rust,
            svg_path: "view.svg".into(),
            svg_mode: default(),
            svg_outcome: None,
        }
    }
}
