//! Handles on the eye, the target and the six planes, which edit the camera as they are dragged.

use crate::{
    gizmos::palette,
    inspector::{
        model::{DrawnVolume, Inputs, Morph, Snapshot},
        widgets::theme,
    },
};
use bevy::math::{DVec2, DVec3, Vec3Swizzles};
use bevy::utils::default;
use bevy_egui::egui::{
    Align2, CursorIcon, FontId, Rect, Sense, Ui, Vec2, WidgetInfo, WidgetType, pos2, vec2,
};

#[derive(Clone, Copy)]
enum Handle {
    Eye,
    Target,
    Near,
    Far,
    /// The index of the left, right, bottom or top plane.
    Edge(usize),
}

/// Returns whether `inputs` was edited.
pub(super) fn show(
    ui: &Ui,
    canvas: Rect,
    (snapshot, drawn, morph): (&Snapshot, &DrawnVolume, &Morph),
    inputs: &mut Inputs,
) -> bool {
    let volume = snapshot.pipeline.volume().unwrap_or_default();
    let in_world = |on_window, distance| {
        snapshot.pipeline.world_from_view().transform_point3(volume.point_at(on_window, distance))
    };
    let center = volume.window().center();
    let view_direction = in_world(center, volume.near() + 1.0) - in_world(center, volume.near());
    let pose = inputs
        .screen
        .map_or(inputs.pose.look_at(), |screen| crate::LookAtCamera::new(screen.eye, screen.eye));
    let placed =
        |point: bevy::math::Vec3| snapshot.world_from_parent.transform_point3(point.as_dvec3());

    // Each handle has a position. One that slides also has its displacement per unit of its value.
    let mut handles =
        vec![("near", Handle::Near, in_world(center, volume.near()), Some(view_direction))];
    handles.extend(
        inputs
            .has_far()
            .then(|| ("far", Handle::Far, in_world(center, drawn.distance), Some(view_direction))),
    );
    if inputs.screen.is_none() {
        let edges = ["left", "right", "bottom", "top"].into_iter().zip(volume.window().edges());
        handles.extend(edges.enumerate().map(|(index, (name, edge))| {
            let (on_edge, axis) = if index < 2 {
                (center.with_x(edge), DVec2::X)
            } else {
                (center.with_y(edge), DVec2::Y)
            };
            let place = in_world(on_edge, drawn.distance);
            (
                name,
                Handle::Edge(index),
                place,
                Some(in_world(on_edge + axis, drawn.distance) - place),
            )
        }));
        handles.push(("target", Handle::Target, placed(pose.target), None));
        let line = [pose.eye, pose.target]
            .map(|point| morph.place(placed(point)))
            .map(|point| pos2(point.x as f32, point.y as f32));
        ui.painter_at(canvas)
            .line_segment(line, (1.0, theme::color(palette::CAMERA).gamma_multiply(0.5)));
    }
    let has_volume = inputs.has_editable_volume() && snapshot.pipeline.volume().is_some();
    handles.retain(|(_, handle, ..)| match handle {
        Handle::Target => !snapshot.is_2d,
        // The edges that are drawn are those of the sub-view, and not the camera's own.
        Handle::Edge(_) => has_volume && !snapshot.is_tiled,
        _ => has_volume,
    });
    handles.push(("eye", Handle::Eye, placed(pose.eye), None));

    // In a `ParallelBlend`, distances are drawn from an eye that is farther back.
    let eye_offset = -snapshot.pipeline.view_from_world().transform_point3(placed(pose.eye)).z;
    let (mut taken, mut is_edited) = (Vec::new(), false);
    // Later handles have priority, and any that would be under them is moved aside.
    for (name, handle, place, direction) in handles.into_iter().rev() {
        let at = morph.place(place).xy();
        let moved = grip(ui, canvas, (name, handle), at, &mut taken);
        let along = |direction: DVec3| {
            let direction = morph.place(place + direction) - morph.place(place);
            // The lower bound keeps a handle that is seen end-on from moving too fast.
            moved.dot(direction.xy())
                / direction.xy().length_squared().max(0.05 * direction.length_squared())
        };
        let in_world = morph.world_from_drawn().transform_vector3(moved.extend(0.0));
        let shift = snapshot.world_from_parent.inverse().transform_vector3(in_world).as_vec3();
        let slide = direction.map_or(0.0, along);
        if moved == DVec2::ZERO || !(shift.is_finite() && slide.is_finite()) {
            continue;
        }
        match handle {
            Handle::Eye if snapshot.is_2d => inputs.move_pose(shift, shift),
            Handle::Eye => inputs.move_pose(shift, default()),
            Handle::Target => inputs.move_pose(default(), shift),
            Handle::Near => inputs.change_depths(|[near, far]| [near + slide as f32, far]),
            // The drag starts where the handle is drawn, which may be short of the far plane.
            Handle::Far => inputs
                .change_depths(|[near, _]| [near, (drawn.distance - eye_offset + slide) as f32]),
            Handle::Edge(index) => inputs.move_edge(volume, index, slide),
        }
        is_edited = true;
    }
    is_edited
}

/// Returns how far it was dragged in this frame, in points.
fn grip(
    ui: &Ui,
    canvas: Rect,
    (name, handle): (&str, Handle),
    at: DVec2,
    taken: &mut Vec<Rect>,
) -> DVec2 {
    let id = ui.id().with(name);
    let mut area = Rect::from_center_size(pos2(at.x as f32, at.y as f32), Vec2::splat(14.0));
    if !area.is_finite() || !canvas.contains(area.center()) && !ui.ctx().is_being_dragged(id) {
        return DVec2::ZERO;
    }
    while taken.iter().any(|other| other.shrink(3.0).intersects(area.shrink(3.0))) {
        area = area.translate(vec2(0.0, 4.0));
    }
    taken.push(area);
    let response = ui.interact(area, id, Sense::DRAG).on_hover_cursor(CursorIcon::Grab);
    response
        .widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, format!("Handle of {name}")));
    let color = theme::color(match handle {
        Handle::Eye | Handle::Target => palette::CAMERA,
        Handle::Near => palette::VIEWPORT,
        Handle::Far => palette::NORMALIZATION,
        Handle::Edge(_) => palette::PROJECTION,
    });
    let (painter, is_lit) = (ui.painter_at(canvas), response.hovered() || response.dragged());
    painter.circle(area.center(), if is_lit { 6.0 } else { 4.5 }, color, (1.5, theme::CANVAS));
    if is_lit || matches!(handle, Handle::Eye | Handle::Target) {
        let label = painter.layout_no_wrap(name.into(), FontId::proportional(12.0), color);
        let place = Align2::CENTER_BOTTOM.anchor_size(area.center_top(), label.size());
        painter.rect_filled(place.expand2(vec2(2.0, 0.0)), 2.0, theme::CANVAS.gamma_multiply(0.8));
        painter.galley(place.min, label, color);
    }
    super::gesture::to_dvec2(response.drag_delta())
}
