//! Reflections and contact shadows take 1/depth for distance over near, which holds only with no far
//! plane. Their `thickness` is scaled to be right in the middle of the depths that are in view.

use crate::render::{AddOverride, Overrides, Reader};
use crate::{camera::*, drawn::DrawnDepths, math::Convention};
use bevy::{
    pbr::{ContactShadows, ScreenSpaceReflections},
    prelude::*,
};

type HasThickness = Or<(With<ContactShadows>, With<ScreenSpaceReflections>)>;

pub(super) fn plugin(app: &mut App) {
    let has_work = any_match_filter::<(With<Draft>, HasThickness)>;
    app.add_override(Reader::Extraction, scale_thickness.run_if(has_work));
}

fn scale_thickness(
    mut cameras: Query<
        (Entity, &Draft, Option<&mut ContactShadows>, Option<&mut ScreenSpaceReflections>),
        HasThickness,
    >,
    depths: DrawnDepths,
    mut overrides: ResMut<Overrides>,
) {
    for (camera, draft, shadows, reflections) in &mut cameras {
        let Some(scale) = scale_for(draft, || depths.in_view(camera, draft)) else { continue };
        if let Some(mut shadows) = shadows {
            overrides.edit(camera, &mut shadows).thickness *= scale;
        }
        if let Some(mut reflections) = reflections {
            overrides.edit(camera, &mut reflections).thickness *= scale;
        }
    }
}

fn scale_for(draft: &Draft, in_view: impl FnOnce() -> Option<[f64; 2]>) -> Option<f32> {
    let volume = draft
        .volume
        .filter(|volume| volume.far().is_finite() || volume.slanted_near_plane().is_some())?;
    let matrix = volume.clip_from_view_in(Convention::Bevy);
    let [nearest, farthest] = in_view().unwrap_or([volume.near(), volume.far()]);
    // Under perspective, near things fill more of the image.
    let middle = if draft.is_parallel() {
        nearest.midpoint(farthest)
    } else {
        2.0 / (nearest.recip() + farthest.recip())
    };
    let [here, behind] = [middle, middle + 1.0]
        .map(|depth| matrix * volume.point_at(volume.window().center(), depth).extend(1.0));
    // How fast w/z grows with distance, over how fast the shaders take it to grow.
    let scale = (behind.w * here.z - here.w * behind.z) / (here.z * here.z) * matrix.w_axis.z;
    Some(scale as f32).filter(|scale| scale.is_normal())
}
