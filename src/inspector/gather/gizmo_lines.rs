//! The lines that the game has drawn with Bevy's gizmos.

use crate::gizmos::ViewingGizmoGroup;
use bevy::{
    camera::visibility::RenderLayers, ecs::system::SystemParam, gizmos::GizmoHandles, prelude::*,
};
use core::any::TypeId;

const MOST_LINES: usize = 2000;

#[derive(SystemParam)]
pub(in crate::inspector) struct GizmoLines<'w> {
    groups: Option<Res<'w, GizmoHandles>>,
    settings: Option<Res<'w, GizmoConfigStore>>,
    assets: Option<Res<'w, Assets<GizmoAsset>>>,
}

impl GizmoLines<'_> {
    /// In world space. The view draws the camera itself, so this crate's own are left out.
    pub(in crate::inspector) fn of_last_frame(
        &self,
        layers: &RenderLayers,
    ) -> Vec<([Vec3; 2], Srgba)> {
        let groups = self.groups.iter().flat_map(|it| it.handles().iter());
        let others = groups.filter(|it| *it.0 != TypeId::of::<ViewingGizmoGroup>());
        let is_drawn = |group| {
            self.settings
                .as_ref()
                .and_then(|it| it.get_config_dyn(group))
                .is_some_and(|it| it.0.render_layers.intersects(layers))
        };
        let assets = others
            .filter(|it| is_drawn(it.0))
            .filter_map(|it| self.assets.as_ref()?.get(it.1.as_ref()?));
        let lines = assets.flat_map(|asset| {
            let it = asset.buffer().buffer();
            let listed =
                it.list_positions.as_chunks().0.iter().zip(it.list_colors.iter().step_by(2));
            listed.chain(it.strip_positions.array_windows().zip(it.strip_colors))
        });
        // Strips are parted by a NaN.
        let whole = lines.filter(|(ends, _)| ends[0].is_finite() && ends[1].is_finite());
        whole.take(MOST_LINES).map(|(ends, color)| (*ends, (*color).into())).collect()
    }
}
