//! A still plot of a few curves, painted directly to keep the open panel cheap.

use super::theme;
use bevy::math::DVec2;
use bevy_egui::egui::{Align2, Color32, FontId, Stroke, Ui, pos2, vec2};

const HEIGHT: f32 = 132.0;

pub(in crate::inspector) struct Curve {
    pub(in crate::inspector) points: Vec<DVec2>,
    pub(in crate::inspector) color: Color32,
}

/// The axes run over the finite points, with y widened to whole numbers. `label` writes x's and y's marks.
pub(in crate::inspector) fn plot(
    ui: &mut Ui,
    curves: &[Curve],
    least_y_step: f64,
    label: [fn(f64) -> String; 2],
) {
    let (_, whole) = ui.allocate_space(vec2(ui.available_width(), HEIGHT));
    let area = whole.with_min_x(whole.left() + 44.0).with_max_x(whole.right() - 26.0);
    let area = area.with_min_y(area.top() + 6.0).with_max_y(area.bottom() - 18.0);

    let low = curves.iter().flat_map(finite).fold(DVec2::INFINITY, DVec2::min);
    let high = curves.iter().flat_map(finite).fold(DVec2::NEG_INFINITY, DVec2::max);
    let low = low.with_y((low.y + 1e-6).floor());
    let high = high.with_y((high.y - 1e-6).ceil().max(low.y + 1.0));
    if !(high - low).is_finite() || high.x <= low.x {
        return;
    }
    let place = |point: DVec2| {
        let fraction = ((point - low) / (high - low)).as_vec2();
        area.lerp_inside(vec2(fraction.x, 1.0 - fraction.y))
    };

    let (painter, font, grid) =
        (ui.painter(), FontId::proportional(12.0), Stroke::new(1.0, theme::CONTROL));
    for x in round_marks(low.x, high.x, 0.0) {
        let at = place(low.with_x(x));
        painter.vline(at.x, area.y_range(), grid);
        painter.text(
            at + vec2(0.0, 3.0),
            Align2::CENTER_TOP,
            label[0](x),
            font.clone(),
            theme::MUTED,
        );
    }
    for y in round_marks(low.y, high.y, least_y_step) {
        let at = place(low.with_y(y));
        painter.hline(area.x_range(), at.y, grid);
        painter.text(
            pos2(at.x - 6.0, at.y),
            Align2::RIGHT_CENTER,
            label[1](y),
            font.clone(),
            theme::MUTED,
        );
    }
    for curve in curves {
        painter.line(finite(curve).map(place).collect(), Stroke::new(2.0, curve.color));
    }
}

fn finite(curve: &Curve) -> impl Iterator<Item = DVec2> {
    curve.points.iter().copied().filter(|point| point.is_finite())
}

/// At most six marks, at multiples of 1, 2 or 5 times a power of ten.
fn round_marks(low: f64, high: f64, least_step: f64) -> impl Iterator<Item = f64> {
    let power = 10_f64.powf(((high - low) / 5.0).log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|digit| digit * power);
    let step = steps
        .into_iter()
        .find(|step| (high - low) / step <= 5.0)
        .unwrap_or(10.0 * power)
        .max(least_step);
    let marks = (0..6).map(move |index| ((low / step).ceil() + f64::from(index)) * step);
    marks.filter(move |mark| *mark <= high + 1e-6 * step)
}
