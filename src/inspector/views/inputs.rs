//! Every input of the camera.

use super::View;
use crate::{
    camera::{FrustumProjection, OrthoVolume},
    gizmos::ViewingGizmos,
    inspector::{
        InspectorTab,
        model::{Inputs, PoseInput, ProjectionInput, Request, numbers::short, presets},
        widgets::{controls, fields::Form, theme},
    },
    math::{Fit, ProjectionKind, ViewVolume},
};
use bevy::prelude::*;
use bevy_egui::egui::{Align2, FontId, Ui};
use core::f32::consts::PI;

const FITS: [(Fit, &str); 5] = [
    (Fit::Stretch, "Stretch"),
    (Fit::KeepHeight, "Keep height"),
    (Fit::KeepWidth, "Keep width"),
    (Fit::Contain, "Contain"),
    (Fit::Cover, "Cover"),
];

pub(in crate::inspector) fn show(ui: &mut Ui, view: &mut View, inputs: &mut Inputs) {
    let mut form = Form::new(view.snapshot.errors);
    form.row(ui, |form, ui| toolbar(ui, form, view, inputs));
    match &mut inputs.screen {
        Some(screen) => {
            theme::note(ui, "A ScreenWindow sets the pose and the frustum. Its corners:");
            form.row(ui, |form, ui| form.vector(ui, "low left", &mut screen.bottom_left, 0.02));
            form.row(ui, |form, ui| form.vector(ui, "low right", &mut screen.bottom_right, 0.02));
            form.row(ui, |form, ui| form.vector(ui, "top left", &mut screen.top_left, 0.02));
            form.row(ui, |form, ui| form.vector(ui, "eye", &mut screen.eye, 0.02));
            form.row(ui, |form, ui| near_and_far(ui, form, &mut screen.near, &mut screen.far));
        }
        None => {
            pose(ui, &mut form, &mut inputs.pose);
            ui.add_space(3.0);
            projection(ui, &mut form, &mut inputs.projection, view.snapshot.pipeline.volume());
            fitted_bounds(ui, inputs.projection, view.snapshot.pipeline.volume());
        }
    }
    modifiers(ui, &mut form, inputs);
    form.row(ui, |form, ui| form.is_edited |= gizmo_checkboxes(ui, &mut inputs.gizmos));
    if form.finish(ui) {
        view.requests.push(Request::ApplyInputs);
    }
}

fn toolbar(ui: &mut Ui, form: &mut Form, view: &mut View, inputs: &mut Inputs) {
    let pipeline = &view.snapshot.pipeline;
    if inputs.screen.is_none() {
        let own = match inputs.projection {
            ProjectionInput::Frustum(_) => Some(ProjectionKind::Perspective),
            ProjectionInput::Orthographic(_) => Some(ProjectionKind::Parallel),
            _ => None,
        };
        for (kind, label, hint) in [
            (Some(ProjectionKind::Perspective), "Perspective", "Uses a FrustumProjection"),
            (Some(ProjectionKind::Parallel), "Orthographic", "Uses an OrthoVolume"),
            (None, "Bevy's own", "Uses the camera's own Projection"),
        ] {
            if theme::hint(controls::toggle(ui, label, own == kind), hint).clicked() && own != kind
            {
                match kind {
                    Some(kind) => inputs.convert(kind, pipeline),
                    None => inputs.projection = ProjectionInput::Other,
                }
                form.is_edited = true;
            }
        }
        controls::menu(ui, "Presets", 76.0, |ui| {
            if let Some(preset) = ui.horizontal_top(preset_columns).inner {
                preset.apply(inputs, pipeline);
                form.is_edited = true;
            }
        });
        let paste = controls::toggle(ui, "Paste", view.settings.tab == InspectorTab::Paste);
        if theme::hint(paste, "Imports a projection matrix from another tool").clicked() {
            view.settings.tab = InspectorTab::Paste;
        }
    }
    if theme::hint(controls::button(ui, "Reset"), "Undoes every edit that was made in this panel")
        .clicked()
    {
        view.requests.push(Request::Reset);
    }
}

fn preset_columns(ui: &mut Ui) -> Option<presets::Preset> {
    let mut chosen = None;
    ui.spacing_mut().item_spacing.x = 18.0;
    for (group, members) in presets::GROUPS {
        ui.vertical(|ui| {
            ui.label(theme::muted(group));
            for (label, preset) in members {
                if controls::menu_item(ui, label, false) {
                    chosen = Some(*preset);
                }
            }
        });
    }
    chosen
}

fn pose(ui: &mut Ui, form: &mut Form, input: &mut PoseInput) {
    match input {
        PoseInput::LookAt(pose) => {
            let step = pose.distance().max(0.5) / 250.0;
            form.row(ui, |form, ui| form.vector(ui, "eye", &mut pose.eye, step));
            form.row(ui, |form, ui| form.vector(ui, "target", &mut pose.target, step));
            form.row(ui, |form, ui| form.vector(ui, "up", &mut pose.up, 0.01));
        }
        PoseInput::Transform(transform) => {
            let mut edited = *transform;
            form.row(ui, |form, ui| form.vector(ui, "eye", &mut edited.translation, 0.05));
            form.row(ui, |form, ui| {
                let (mut yaw, mut pitch, mut roll) = edited.rotation.to_euler(EulerRot::YXZ);
                if form.angle(ui, "yaw", &mut yaw)
                    | form.angle(ui, "pitch", &mut pitch)
                    | form.angle(ui, "roll", &mut roll)
                {
                    edited.rotation = Quat::from_euler(EulerRot::YXZ, yaw, pitch, roll);
                }
            });
            // Nothing validates Bevy's own components before they reach the GPU.
            if edited.is_finite() {
                *transform = edited;
            }
        }
    }
}

fn projection(
    ui: &mut Ui,
    form: &mut Form,
    input: &mut ProjectionInput,
    fitted: Option<ViewVolume>,
) {
    match input {
        ProjectionInput::Frustum(frustum) => {
            frustum_fields(ui, form, frustum, fitted.unwrap_or_default())
        }
        ProjectionInput::Orthographic(ortho) => orthographic_fields(ui, form, ortho),
        ProjectionInput::BevyPerspective { fov, near, far } => {
            form.row(ui, |form, ui| {
                let (mut new_fov, mut new_near, mut new_far) = (*fov, *near, *far);
                near_and_far(ui, form, &mut new_near, &mut new_far);
                form.angle(ui, "fov", &mut new_fov);
                if FrustumProjection::from_fov_y(new_fov, new_near, new_far).volume().is_ok() {
                    (*fov, *near, *far) = (new_fov, new_near, new_far);
                }
            });
            theme::note(
                ui,
                "Bevy's perspective matrix has an infinite far plane, so far clips nothing.",
            );
        }
        ProjectionInput::BevyOrthographic { scale, near, far } => form.row(ui, |form, ui| {
            let (mut new_scale, mut new_near, mut new_far) = (*scale, *near, *far);
            near_and_far(ui, form, &mut new_near, &mut new_far);
            form.number(ui, "scale", &mut new_scale, *scale / 200.0);
            if OrthoVolume::from_height(new_scale, new_near, new_far).volume().is_ok() {
                (*scale, *near, *far) = (new_scale, new_near, new_far);
            }
        }),
        ProjectionInput::Other => {
            _ = theme::note(ui, "This custom projection can be inspected here, but not edited.")
        }
    }
}

/// A hand calculation from the fields alone would disagree with the matrices.
fn fitted_bounds(ui: &mut Ui, input: ProjectionInput, rendered: Option<ViewVolume>) {
    if let (
        ProjectionInput::Frustum(FrustumProjection { fit, .. })
        | ProjectionInput::Orthographic(OrthoVolume { fit, .. }),
        Some(volume),
    ) = (input, rendered)
        && fit != Fit::Stretch
    {
        let [l, r, b, t] = volume.window().edges().map(short);
        let (_, line) = ui.allocate_space([ui.available_width(), 14.0].into());
        let text = format!("Fitted to the aspect ratio: l, r, b, t = {l}, {r}, {b}, {t}");
        ui.painter().text(
            line.left_center(),
            Align2::LEFT_CENTER,
            text,
            FontId::proportional(12.0),
            theme::MUTED,
        );
    }
}

fn frustum_fields(
    ui: &mut Ui,
    form: &mut Form,
    frustum: &mut FrustumProjection,
    fitted: ViewVolume,
) {
    let step = frustum.near / 400.0;
    form.row(ui, |form, ui| {
        form.number(ui, "left", &mut frustum.left, step);
        form.number(ui, "right", &mut frustum.right, step);
        form.is_edited |= fit_menu(ui, &mut frustum.fit);
    });
    form.row(ui, |form, ui| {
        form.number(ui, "bottom", &mut frustum.bottom, step);
        form.number(ui, "top", &mut frustum.top, step);
        // The vertical field of view that the frustum would have if it were symmetric.
        let half_height = (frustum.window().size().y / 2.0).abs() as f32;
        let mut fov = 2.0
            * half_height.atan2(if frustum.near > 0.0 {
                frustum.near
            } else {
                fitted.near() as f32
            });
        if form.angle(ui, "fov", &mut fov) && fov.is_finite() {
            let widening = frustum.near * (fov.clamp(1e-3, PI - 1e-2) / 2.0).tan() / half_height;
            let widened = frustum.with_window(frustum.window().scaled(widening.into()));
            *frustum = if widened.volume().is_ok() {
                widened
            } else {
                FrustumProjection::from_fov_y(fov, frustum.near, frustum.far)
            };
        }
    });
    form.row(ui, |form, ui| {
        near_and_far(ui, form, &mut frustum.near, &mut frustum.far);
        let mut is_infinite = frustum.far == f32::INFINITY;
        if controls::checkbox(ui, "infinite far plane", &mut is_infinite) {
            frustum.far = if is_infinite { f32::INFINITY } else { 100.0 * fitted.near() as f32 };
            form.is_edited = true;
        }
    });
}

fn orthographic_fields(ui: &mut Ui, form: &mut Form, ortho: &mut OrthoVolume) {
    let step = (ortho.window().size().abs().max_element() / 400.0) as f32;
    form.row(ui, |form, ui| {
        form.number(ui, "left", &mut ortho.left, step);
        form.number(ui, "right", &mut ortho.right, step);
        form.is_edited |= fit_menu(ui, &mut ortho.fit);
    });
    // In an oblique projection, a unit of depth is drawn `ratio` long, in the direction `angle`.
    let shear = -ortho.picture_normal.truncate() / ortho.picture_normal.z;
    let (mut ratio, mut angle) =
        (shear.length(), if shear == Vec2::ZERO { PI / 4.0 } else { shear.to_angle() });
    let mut is_oblique_edited = false;
    form.row(ui, |form, ui| {
        form.number(ui, "bottom", &mut ortho.bottom, step);
        form.number(ui, "top", &mut ortho.top, step);
        is_oblique_edited |= form.number(ui, "oblique", &mut ratio, 0.005);
    });
    form.row(ui, |form, ui| {
        near_and_far(ui, form, &mut ortho.near, &mut ortho.far);
        is_oblique_edited |= form.angle(ui, "angle", &mut angle);
    });
    if is_oblique_edited {
        ortho.picture_normal = (-Vec2::from_angle(angle) * ratio.max(0.0)).extend(1.0).normalize();
    }
}

fn near_and_far(ui: &mut Ui, form: &mut Form, near: &mut f32, far: &mut f32) {
    form.number(ui, "near", near, near.abs().max(0.2) / 100.0);
    form.number(ui, "far", far, far.abs().max(0.2) / 200.0);
}

fn fit_menu(ui: &mut Ui, fit: &mut Fit) -> bool {
    theme::field_label(ui, "fit");
    controls::choice(ui, fit, &FITS, 100.0)
}

fn modifiers(ui: &mut Ui, form: &mut Form, inputs: &mut Inputs) {
    if let Some(plane) = &mut inputs.oblique_plane {
        theme::note(ui, "Oblique near plane");
        form.row(ui, |form, ui| form.vector(ui, "point", &mut plane.point, 0.02));
        form.row(ui, |form, ui| form.vector(ui, "normal", &mut plane.normal, 0.01));
    }
    if let Some(blend) = &mut inputs.blend {
        form.row(ui, |form, ui| {
            if form.number(ui, "amount", &mut blend.amount, 0.004) {
                blend.amount = blend.amount.clamp(0.0, 1.0);
            }
            theme::note(ui, "from perspective (0) to orthographic (1)");
        });
    }
    #[cfg(feature = "effects")]
    if let Some(lens) = &mut inputs.focus {
        form.row(ui, |form, ui| {
            form.number(ui, "focal", &mut lens.focal_length, 0.001);
            form.number(ui, "f-number", &mut lens.f_number, 0.01);
            form.number(ui, "focus", &mut lens.focus_distance, 0.03);
        });
    }
}

fn gizmo_checkboxes(ui: &mut Ui, gizmos: &mut Option<ViewingGizmos>) -> bool {
    let mut shown =
        gizmos.unwrap_or(ViewingGizmos { volume: false, pose: false, axes: false, ..default() });
    theme::field_label(ui, "gizmos");
    let is_changed = controls::checkbox(ui, "volume", &mut shown.volume)
        | controls::checkbox(ui, "eye, target", &mut shown.pose)
        | controls::checkbox(ui, "u, v, w", &mut shown.axes)
        | controls::checkbox(ui, "vanishing points", &mut shown.vanishing_points);
    if is_changed {
        *gizmos = Some(shown);
    }
    is_changed
}
