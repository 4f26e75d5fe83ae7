//! Dots on the eye, the target, near, far and the window's edges, which edit the camera as they are dragged.

use crate::{
    gizmos::palette,
    inspector::{
        model::{Hull, Inputs, Morph, Snapshot},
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
    /// Of l, r, b and t.
    Edge(usize),
}

/// Returns whether `inputs` was edited.
pub(super) fn show(
    ui: &Ui,
    canvas: Rect,
    (snapshot, hull, morph): (&Snapshot, &Hull, &Morph),
    inputs: &mut Inputs,
) -> bool {
    let volume = snapshot.pipeline.volume().unwrap_or_default();
    let in_world = |on_window, distance| {
        snapshot.pipeline.world_from_view().transform_point3(volume.point_at(on_window, distance))
    };
    let middle = volume.window().center();
    let gaze = in_world(middle, volume.near() + 1.0) - in_world(middle, volume.near());
    let pose =
        inputs.screen.map_or(inputs.pose.look_at(), |it| crate::LookAtCamera::new(it.eye, it.eye));
    let placed =
        |point: bevy::math::Vec3| snapshot.world_from_parent.transform_point3(point.as_dvec3());

    // Each with its place, and for one that slides, the way that a unit of it leads.
    let mut handles = vec![("near", Handle::Near, in_world(middle, volume.near()), Some(gaze))];
    handles.extend(
        inputs.has_far().then(|| ("far", Handle::Far, in_world(middle, hull.distance), Some(gaze))),
    );
    if inputs.screen.is_none() {
        let edges = ["left", "right", "bottom", "top"].into_iter().zip(volume.window().edges());
        handles.extend(edges.enumerate().map(|(index, (name, edge))| {
            let (on_edge, axis) = if index < 2 {
                (middle.with_x(edge), DVec2::X)
            } else {
                (middle.with_y(edge), DVec2::Y)
            };
            let place = in_world(on_edge, hull.distance);
            (
                name,
                Handle::Edge(index),
                place,
                Some(in_world(on_edge + axis, hull.distance) - place),
            )
        }));
        handles.push(("target", Handle::Target, placed(pose.target), None));
        let line = [pose.eye, pose.target]
            .map(|it| morph.place(placed(it)))
            .map(|it| pos2(it.x as f32, it.y as f32));
        ui.painter_at(canvas)
            .line_segment(line, (1.0, theme::color(palette::CAMERA).gamma_multiply(0.5)));
    }
    let has_volume = inputs.has_editable_volume() && snapshot.pipeline.volume().is_some();
    handles.retain(|it| match it.1 {
        Handle::Target => !snapshot.is_2d,
        // The edges that are drawn are the tile's.
        Handle::Edge(_) => has_volume && !snapshot.is_tiled,
        _ => has_volume,
    });
    handles.push(("eye", Handle::Eye, placed(pose.eye), None));

    // In a blend, distances are drawn from an eye that is farther back.
    let eye_offset = -snapshot.pipeline.view_from_world().transform_point3(placed(pose.eye)).z;
    let (mut taken, mut is_edited) = (Vec::new(), false);
    // The last is on top, and one that would be under it steps aside.
    for (name, handle, place, way) in handles.into_iter().rev() {
        let at = morph.place(place).xy();
        let moved = grip(ui, canvas, (name, handle), at, &mut taken);
        let along = |way: DVec3| {
            let way = morph.place(place + way) - morph.place(place);
            // Seen end on, it would race.
            moved.dot(way.xy()) / way.xy().length_squared().max(0.05 * way.length_squared())
        };
        let in_world = morph.world_from_drawn().transform_vector3(moved.extend(0.0));
        let shift = snapshot.world_from_parent.inverse().transform_vector3(in_world).as_vec3();
        let slide = way.map_or(0.0, along);
        if moved == DVec2::ZERO || !(shift.is_finite() && slide.is_finite()) {
            continue;
        }
        match handle {
            Handle::Eye if snapshot.is_2d => inputs.move_pose(shift, shift),
            Handle::Eye => inputs.move_pose(shift, default()),
            Handle::Target => inputs.move_pose(default(), shift),
            Handle::Near => inputs.change_depths(|[near, far]| [near + slide as f32, far]),
            // It starts from where it is drawn.
            Handle::Far => inputs
                .change_depths(|[near, _]| [near, (hull.distance - eye_offset + slide) as f32]),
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
    while taken.iter().any(|it| it.shrink(3.0).intersects(area.shrink(3.0))) {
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
    super::orbit::in_f64(response.drag_delta())
}
