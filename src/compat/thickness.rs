//! Reflections and contact shadows take 1/depth for distance over near, which holds only with no far
//! plane. Their `thickness` is scaled to be right in the middle of the depths that are in view.

use crate::render::SetAside;
use crate::{camera::*, drawn::DrawnDepths, math::Convention};
use bevy::{
    pbr::{ContactShadows, ScreenSpaceReflections},
    prelude::*,
};

type HasThickness = Or<(With<ContactShadows>, With<ScreenSpaceReflections>)>;

pub(super) fn plugin(app: &mut App) {
    let has_work = any_match_filter::<(With<Draft>, HasThickness)>;
    app.add_plugins((
        SetAside::<ContactShadows>::plugin,
        SetAside::<ScreenSpaceReflections>::plugin,
    ))
    .add_systems(Last, scale_thickness.run_if(has_work).ambiguous_with_all());
}

fn scale_thickness(
    mut cameras: Query<
        (Entity, &Draft, Option<&mut ContactShadows>, Option<&mut ScreenSpaceReflections>),
        HasThickness,
    >,
    depths: DrawnDepths,
    mut shadows_aside: ResMut<SetAside<ContactShadows>>,
    mut reflections_aside: ResMut<SetAside<ScreenSpaceReflections>>,
) {
    for (camera, draft, shadows, reflections) in &mut cameras {
        let Some(scale) = scale_for(draft, || depths.in_view(camera, draft)) else { continue };
        if let Some(shadows) = shadows {
            shadows_aside.edit(camera, shadows, |it| it.thickness *= scale);
        }
        if let Some(reflections) = reflections {
            reflections_aside.edit(camera, reflections, |it| it.thickness *= scale);
        }
    }
}

fn scale_for(draft: &Draft, in_view: impl FnOnce() -> Option<[f64; 2]>) -> Option<f32> {
    let volume =
        draft.volume.filter(|it| it.far().is_finite() || it.slanted_near_plane().is_some())?;
    let matrix = volume.clip_from_view_in(Convention::Bevy);
    let [nearest, farthest] = in_view().unwrap_or([volume.near(), volume.far()]);
    // Under perspective, near things fill more of the picture.
    let middle = if draft.is_parallel() {
        nearest.midpoint(farthest)
    } else {
        2.0 / (nearest.recip() + farthest.recip())
    };
    let [here, behind] = [middle, middle + 1.0]
        .map(|it| matrix * volume.point_at(volume.window().center(), it).extend(1.0));
    // How fast w/z grows with distance, over how fast the shaders take it to grow.
    let scale = (behind.w * here.z - here.w * behind.z) / (here.z * here.z) * matrix.w_axis.z;
    Some(scale as f32).filter(|scale| scale.is_normal())
}
