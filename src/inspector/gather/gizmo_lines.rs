//! The lines that the game has drawn with Bevy's gizmos.

use crate::gizmos::ViewingGizmoGroup;
use bevy::{
    camera::visibility::RenderLayers, ecs::system::SystemParam, gizmos::GizmoHandles, prelude::*,
};
use core::any::TypeId;

const MAX_LINES: usize = 2000;

#[derive(SystemParam)]
pub(in crate::inspector) struct GizmoLines<'w> {
    groups: Option<Res<'w, GizmoHandles>>,
    settings: Option<Res<'w, GizmoConfigStore>>,
    assets: Option<Res<'w, Assets<GizmoAsset>>>,
}

impl GizmoLines<'_> {
    /// Returns the lines in world space. This crate's gizmos are left out, because the outside view
    /// draws the camera itself.
    pub(in crate::inspector) fn of_last_frame(
        &self,
        layers: &RenderLayers,
    ) -> Vec<([Vec3; 2], Srgba)> {
        let (Some(groups), Some(settings), Some(assets)) =
            (&self.groups, &self.settings, &self.assets)
        else {
            return Vec::new();
        };
        let is_drawn = |group: &TypeId| {
            let config = settings.get_config_dyn(group);
            *group != TypeId::of::<ViewingGizmoGroup>()
                && config.is_some_and(|(config, _)| config.render_layers.intersects(layers))
        };
        let drawn = groups.handles().iter().filter(|(group, _)| is_drawn(group));
        let lines =
            drawn.filter_map(|(_, handle)| assets.get(handle.as_ref()?)).flat_map(|asset| {
                let buffer = asset.buffer().buffer();
                let (pairs, _) = buffer.list_positions.as_chunks();
                let listed = pairs.iter().zip(buffer.list_colors.iter().step_by(2));
                listed.chain(buffer.strip_positions.array_windows().zip(buffer.strip_colors))
            });
        // Line strips are separated by a NaN.
        let whole = lines.filter(|(ends, _)| ends[0].is_finite() && ends[1].is_finite());
        whole.take(MAX_LINES).map(|(ends, color)| (*ends, (*color).into())).collect()
    }
}
