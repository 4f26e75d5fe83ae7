use super::{model::Factor, placement::Placement};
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
    /// The camera that is inspected. If it is `None` or despawned, the panel picks the main 3D one.
    pub camera: Option<Entity>,
    /// The open tab.
    pub tab: InspectorTab,
    /// The matrix that the Pipeline tab shows.
    pub factor: Factor,
    /// The convention of the GPU, Depth and Export tabs. Default: Bevy's.
    pub convention: Convention,
    /// The entity that gives the model matrix, and that the Trace and Why tabs are about.
    pub entity: Option<Entity>,
    /// The traced point, in the space of [`entity`](Self::entity), or in world space without one.
    pub point: Vec3,
    /// Whether the outside view stays beside the panel while another tab is open. Default: `false`.
    pub is_outside_pinned: bool,
    /// The stage of the pipeline that the outside view shows, from 0 to 5. Default: 0.
    ///
    /// 0 is world space. 1 to 5 come after the view matrix M_cam, the perspective matrix P, the
    /// perspective divide, the orthographic matrix M_orth and the viewport matrix M_view.
    /// Fractions blend between two stages, and other values are clamped.
    pub outside_step: f32,
    pub(super) placement: Placement,
    pub(super) capture: InputCapture,
}

/// The part of the window and of the input that the panel captured when it was last drawn.
#[derive(Clone, Debug, Default)]
pub(super) struct InputCapture {
    /// In logical pixels.
    pub(super) area: Option<Rect>,
    /// Whether it waits for a click anywhere: to close a menu, or to pick in the image.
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
        self.capture.has_pointer
    }

    /// The part of the window that the panel and its pinned outside view cover, in logical pixels,
    /// or `None` while the panel is hidden.
    ///
    /// Use it to lay out viewports beside the panel, which the user may dock at either side or float.
    pub fn covered_area(&self) -> Option<Rect> {
        self.capture.area.filter(|_| self.visible)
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
            capture: InputCapture::default(),
        }
    }
}

/// A page of the inspector.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InspectorTab {
    /// The coordinate spaces in order, and the details of one matrix between them.
    #[default]
    Pipeline,
    /// Every matrix at once.
    AllMatrices,
    /// The projection matrix in the clip space of each graphics API.
    Gpu,
    /// A point projected through each stage, and a pixel unprojected to its ray.
    Trace,
    /// Why an entity is culled, clipped, occluded or hidden.
    Why,
    /// Depth and depth-buffer precision against distance.
    Depth,
    /// Code to copy, and the view as SVG.
    Export,
    /// Imports a projection matrix from another tool.
    Paste,
    /// The camera from outside, among the game's meshes.
    Outside,
}
