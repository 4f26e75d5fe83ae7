//! A helper draws only what its surface can show, in its shadow maps too.

use super::HelperCamera;
use crate::camera::{ViewingPipeline, ViewingSystems, half_space};
use bevy::{
    camera::{
        primitives::{CascadesFrusta, Frustum},
        visibility::VisibilitySystems,
    },
    light::{CascadeShadowConfig, SimulationLightSystems, cascade::Cascades},
    math::{DVec3, DVec4},
    prelude::*,
};

/// How far around a point its shadow is looked up, in texels.
const FILTER_REACH: f64 = 16.0;

pub(super) fn plugin(app: &mut App) {
    let systems = (
        cull_to_outlines
            .after(VisibilitySystems::UpdateFrusta)
            .before(VisibilitySystems::CheckVisibility),
        cull_shadow_casters
            .after(SimulationLightSystems::UpdateLightFrusta)
            .before(SimulationLightSystems::CheckLightVisibility),
    );
    let systems = systems.after(ViewingSystems::Projection).ambiguous_with_all();
    app.add_systems(PostUpdate, systems.distributive_run_if(any_with_component::<HelperCamera>));
}

fn cull_to_outlines(mut helpers: Query<(&HelperCamera, &ViewingPipeline, &mut Frustum)>) {
    for (helper, pipeline, mut frustum) in &mut helpers {
        let mut planes = helper.link.bounds;
        // Bevy culls meshes against five planes. The surface's still clips.
        if pipeline.volume().is_some_and(|volume| volume.far().is_finite()) {
            planes.swap(4, 5);
        }
        frustum.half_spaces = planes.map(half_space);
    }
}

/// The cascades stay those of the whole picture, so that shadows are as soft and as steady as outside.
fn cull_shadow_casters(
    helpers: Query<(Entity, &HelperCamera, &ViewingPipeline)>,
    mut suns: Query<(&CascadeShadowConfig, &Cascades, &mut CascadesFrusta)>,
) {
    for (config, cascades, mut frusta) in &mut suns {
        for (entity, helper, pipeline) in &helpers {
            let (Some(cascades), Some(frusta), Some(volume)) =
                (cascades.cascades.get(&entity), frusta.frusta.get_mut(&entity), pipeline.volume())
            else {
                continue;
            };
            let mut start = helper.link.nearest;
            for ((cascade, frustum), end) in cascades.iter().zip(frusta).zip(&config.bounds) {
                let end = f64::from(*end);
                let corners = [start, end].map(|distance| volume.corners_at(distance));
                let corners = corners.as_flattened().iter();
                let corners = corners.map(|it| pipeline.world_from_view().transform_point3(*it));
                let [x, y] = [cascade.world_from_cascade.x_axis, cascade.world_from_cascade.y_axis]
                    .map(|axis| axis.truncate().as_dvec3());
                let side = |inward: DVec3| {
                    let edge = corners.clone().map(|it| it.dot(inward)).fold(f64::MAX, f64::min);
                    inward.extend(FILTER_REACH * f64::from(cascade.texel_size) - edge)
                };
                let nothing = DVec4::new(0.0, 0.0, 1.0, -1e20);
                for (plane, inward) in frustum.half_spaces.iter_mut().zip([x, -x, y, -y]) {
                    *plane = half_space(if start < end { side(inward) } else { nothing });
                }
                start = helper.link.nearest.max(end * f64::from(1.0 - config.overlap_proportion));
            }
        }
    }
}
