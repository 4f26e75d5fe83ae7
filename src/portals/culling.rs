//! Frustum culling for helper cameras and their shadow maps, narrowed to what the surface can show.

use super::helper_cameras::HelperCamera;
use crate::{
    camera::{ViewingPipeline, ViewingSystems, half_space},
    compat::CascadeShift,
    math::bounds_of,
};
use bevy::{
    camera::{
        primitives::{CascadesFrusta, Frustum},
        visibility::VisibilitySystems,
    },
    light::{CascadeShadowConfig, SimulationLightSystems, cascade::Cascades},
    math::{DVec3, DVec4},
    prelude::*,
};

/// The greatest radius of Bevy's shadow filters, in texels.
const FILTER_RADIUS: f64 = 16.0;

pub(super) fn plugin(app: &mut App) {
    let systems = (
        narrow_frusta
            .after(VisibilitySystems::UpdateFrusta)
            .before(VisibilitySystems::CheckVisibility),
        narrow_shadow_frusta
            .after(SimulationLightSystems::UpdateLightFrusta)
            .before(SimulationLightSystems::CheckLightVisibility),
    );
    let systems = systems.after(ViewingSystems::Projection);
    app.add_systems(PostUpdate, systems.distributive_run_if(any_with_component::<HelperCamera>));
}

fn narrow_frusta(mut helpers: Query<(&HelperCamera, &ViewingPipeline, &mut Frustum)>) {
    for (helper, pipeline, mut frustum) in &mut helpers {
        let mut planes = helper.link.culling_planes;
        // Bevy culls meshes against the first five planes only. Far is the more useful one there,
        // since the GPU clips at the surface's plane anyway.
        if pipeline.volume().is_some_and(|volume| volume.far().is_finite()) {
            planes.swap(4, 5);
        }
        frustum.half_spaces = planes.map(half_space);
    }
}

/// Narrows only the culling frusta. The cascades themselves still cover the viewer's whole image, so
/// that shadows are as soft and as stable as they are outside the surface.
fn narrow_shadow_frusta(
    helpers: Query<(Entity, &HelperCamera, &ViewingPipeline)>,
    mut suns: Query<(&CascadeShadowConfig, &Cascades, &mut CascadesFrusta)>,
    shift: CascadeShift,
) {
    for (config, cascades, mut frusta) in &mut suns {
        let config = shift.apply(config);
        for (entity, helper, pipeline) in &helpers {
            let (Some(cascades), Some(frusta), Some(volume)) =
                (cascades.cascades.get(&entity), frusta.frusta.get_mut(&entity), pipeline.volume())
            else {
                continue;
            };
            let mut start = helper.link.nearest_distance;
            for ((cascade, frustum), end) in cascades.iter().zip(frusta).zip(&config.bounds) {
                let end = f64::from(*end);
                let corners = [start, end].map(|distance| volume.corners_at(distance));
                let corners = corners.as_flattened().iter();
                let corners =
                    corners.map(|corner| pipeline.world_from_view().transform_point3(*corner));
                let [x, y] = [cascade.world_from_cascade.x_axis, cascade.world_from_cascade.y_axis]
                    .map(|axis| axis.truncate().as_dvec3());
                let side = |inward: DVec3| {
                    let [edge, _] = bounds_of(corners.clone().map(|corner| corner.dot(inward)));
                    inward.extend(FILTER_RADIUS * f64::from(cascade.texel_size) - edge)
                };
                let excludes_everything = DVec4::new(0.0, 0.0, 1.0, -1e20);
                for (plane, inward) in frustum.half_spaces.iter_mut().zip([x, -x, y, -y]) {
                    *plane =
                        half_space(if start < end { side(inward) } else { excludes_everything });
                }
                start = helper
                    .link
                    .nearest_distance
                    .max(end * f64::from(1.0 - config.overlap_proportion));
            }
        }
    }
}
