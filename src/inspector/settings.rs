use super::placement::Placement;
use crate::math::Convention;
use bevy::prelude::*;

/// What the inspector shows. The panel writes it as the user clicks, and so can the app.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_viewing::{inspector::InspectorTab, prelude::*};
/// fn explain(mut inspector: ResMut<ViewingInspector>, player: Single<Entity, With<Mesh3d>>) {
///     inspector.visible = true;
///     inspector.tab = InspectorTab::Why;
///     inspector.entity = Some(*player);
/// }
/// ```
#[derive(Resource, Clone, Debug)]
pub struct ViewingInspector {
    /// Whether the panel is shown. Default: `true`.
    pub visible: bool,
    /// The key that shows and hides it. Default: F2.
    pub toggle_key: Option<KeyCode>,
    /// The camera on show. If it is `None` or despawned, the panel picks the main 3D one.
    pub camera: Option<Entity>,
    /// The open tab.
    pub tab: InspectorTab,
    /// The matrix that the Pipeline tab shows.
    pub factor: Factor,
    /// The convention of the GPU, Depth and Export tabs. Default: Bevy's.
    pub convention: Convention,
    /// The entity that gives M_model, and that the Trace and Why tabs are about.
    pub entity: Option<Entity>,
    /// The traced point, in the space of [`entity`](Self::entity), or in world space without one.
    pub point: Vec3,
    /// Whether the outside view stays beside the panel while another tab is open. Default: `false`.
    pub is_outside_pinned: bool,
    /// How far the outside view has carried the scene: 0 is the world, and 1 to 5 are after M_cam, P,
    /// the divide, M_orth and M_view. Clamped to that range. Default: 0.
    pub outside_step: f32,
    pub(super) placement: Placement,
    pub(super) claim: Claim,
}

/// What the panel took of the window and the input when it was last drawn.
#[derive(Clone, Debug, Default)]
pub(super) struct Claim {
    /// In logical pixels.
    pub(super) area: Option<Rect>,
    /// Whether it waits for a click anywhere: to close a menu, or to pick in the picture.
    pub(super) is_modal: bool,
    pub(super) has_pointer: bool,
    pub(super) has_keyboard: bool,
}

impl ViewingInspector {
    /// Whether the pointer is on the panel, or in a drag that began there.
    ///
    /// Meanwhile the game gets no mouse input and its `Window` has no cursor position, so only code
    /// that reads the raw events of winit needs to ask.
    pub fn has_pointer(&self) -> bool {
        self.claim.has_pointer
    }

    /// The part of the window that the panel and its pinned outside view cover, in logical pixels, for laying viewports out
    /// beside it. `None` while it is hidden. The user may dock it at either side, or float it.
    pub fn covered_area(&self) -> Option<Rect> {
        self.claim.area.filter(|_| self.visible)
    }

    pub(super) fn shows_outside(&self) -> bool {
        !self.placement.is_folded && (self.is_outside_pinned || self.tab == InspectorTab::Outside)
    }

    pub(super) fn asks_why(&self) -> bool {
        let is_in_outside = self.tab == InspectorTab::Outside && self.entity.is_some();
        !self.placement.is_folded && (self.tab == InspectorTab::Why || is_in_outside)
    }
}

impl Default for ViewingInspector {
    fn default() -> Self {
        Self {
            visible: true,
            toggle_key: Some(KeyCode::F2),
            camera: None,
            tab: InspectorTab::default(),
            factor: Factor::default(),
            convention: Convention::Bevy,
            entity: None,
            point: Vec3::ZERO,
            is_outside_pinned: false,
            outside_step: 0.0,
            placement: Placement::default(),
            claim: Claim::default(),
        }
    }
}

/// A page of the inspector.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InspectorTab {
    /// The spaces in a row, and one matrix between them in detail.
    #[default]
    Pipeline,
    /// Every matrix at once.
    AllMatrices,
    /// From the lecture's matrix to a graphics API's.
    Gpu,
    /// A point forwards, and a pixel backwards.
    Trace,
    /// Why an entity is not seen.
    Why,
    /// Depth and its resolution against distance.
    Depth,
    /// Code to copy, and the view as SVG.
    Export,
    /// Another tool's matrix, and each way to read it.
    Paste,
    /// The camera from outside, among the game's meshes.
    Outside,
}

/// A matrix between two neighbouring spaces of the pipeline.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Factor {
    /// M_model.
    WorldFromModel,
    /// M_cam.
    #[default]
    ViewFromWorld,
    /// P.
    BoxFromView,
    /// M_orth.
    CanonicalFromBox,
    /// M_view.
    PixelFromCanonical,
}
