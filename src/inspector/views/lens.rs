//! A thin lens from the side, with the rays of a point in focus and of the traced point, and the
//! traced point's circle of confusion.

use super::View;
use crate::{
    LensFocus,
    gizmos::palette,
    inspector::{model::numbers::short, widgets::theme},
};
use bevy_egui::egui::{Align2, Color32, FontId, Sense, Shape, Stroke, Ui, pos2, vec2};

/// How many times too far from the sensor the rays are drawn to meet.
const EXAGGERATION: f32 = 4.0;

impl View<'_> {
    /// The traced point's distance, and the diameter of its circle of confusion in physical pixels.
    fn blur(&self, focus: LensFocus) -> Option<(f64, f64)> {
        let (lens, pipeline, distance) =
            (focus.lens().ok()?, &self.snapshot.pipeline, -self.trace().in_view.z);
        let sensor =
            f64::from(focus.focal_length) * pipeline.volume()?.window_at(1.0).size().y.abs();
        let pixels = lens.blur_diameter(distance) / sensor * f64::from(pipeline.grid().size().y);
        (distance > focus.focal_length.into() && pixels.is_finite()).then_some((distance, pixels))
    }
}

pub(in crate::inspector) fn show(ui: &mut Ui, view: &mut View, focus: LensFocus) {
    let Ok(lens) = focus.lens() else { return };
    view.entity_chooser(ui);
    let (blur, sharp_at) = (view.blur(focus), f64::from(focus.focus_distance));
    theme::card(ui, |ui| {
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 150.0), Sense::hover());
        let painter = ui.painter_at(rect);
        let at = |share: f32, down: f32| {
            pos2(rect.left() + share * rect.width(), rect.center().y - 6.0 + down)
        };
        let label = |share, down, text: &str, color| {
            painter.text(
                at(share, down),
                Align2::CENTER_CENTER,
                text,
                FontId::proportional(12.0),
                color,
            );
        };
        let (middle, sensor, radius) = (0.46, 0.72, (70.0 / focus.f_number).min(56.0));
        painter.line_segment([at(0.0, 0.0), at(0.82, 0.0)], (1.0, theme::CONTROL));
        let farthest = blur.map_or(sharp_at, |(distance, _)| distance.max(sharp_at));
        let rays = |distance: f64, color: Color32| {
            let source = at(middle - 0.08 - 0.36 * (distance / farthest) as f32, 0.0);
            let defocus = (lens.image_distance(distance) / lens.image_distance(sharp_at)) as f32;
            let meeting = defocus.powf(EXAGGERATION).clamp(0.55, 9.0);
            let spread = radius * (1.0 - meeting.recip());
            for side in [-1.0, -0.5, 0.5, 1.0] {
                let ray = vec![source, at(middle, side * radius), at(sensor, side * spread)];
                painter.line(ray, Stroke::new(1.0, color.gamma_multiply(0.8)));
            }
            painter.circle_filled(source, 3.5, color);
            painter.line_segment([at(sensor, -spread), at(sensor, spread)], (4.0, color));
        };
        painter.line_segment(
            [at(sensor, -60.0), at(sensor, 60.0)],
            (2.0, theme::color(palette::VIEWPORT)),
        );
        rays(sharp_at, theme::GOOD);
        let glass = theme::color(palette::CAMERA);
        painter.add(Shape::ellipse_filled(
            at(middle, 0.0),
            vec2(6.0, 60.0),
            glass.gamma_multiply(0.25),
        ));
        for side in [-1.0, 1.0] {
            painter.line_segment(
                [at(middle, side * radius), at(middle, side * 64.0)],
                (4.0, theme::MUTED),
            );
        }
        label(middle, 73.0, &format!("lens, f/{}", short(focus.f_number.into())), glass);
        label(sensor, 73.0, "sensor", theme::color(palette::VIEWPORT));
        label(0.16, 58.0, &format!("in focus, at {}", short(sharp_at)), theme::GOOD);
        if let Some((distance, pixels)) = blur {
            let color = theme::color(palette::TRACE);
            rays(distance, color);
            label(0.16, 73.0, &format!("the point, at {distance:.2}"), color);
            painter.circle_filled(
                at(0.9, 0.0),
                (pixels as f32 / 2.0 / ui.pixels_per_point()).clamp(0.7, 40.0),
                color,
            );
            label(0.9, 73.0, &format!("blur, {pixels:.1} px"), color);
        }
        theme::note(
            ui,
            "1/focal length = 1/distance + 1/image distance. The rays are not to scale.",
        );
    });
}
