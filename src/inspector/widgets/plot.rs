//! A plot of functions of the distance from the eye, which can be zoomed and read off.

use super::theme;
use bevy_egui::egui::{Color32, FontId, Id, Ui, WidgetInfo, WidgetType, vec2};
use egui_plot::{AxisHints, Line, Plot, PlotPoint, PlotPoints, PlotUi, VLine};

const HEIGHT: f32 = 132.0;
const SAMPLES: u32 = 48;
/// The narrowest part of the range that can be zoomed to.
const MIN_ZOOMED_FRACTION: f64 = 1e-9;

pub(in crate::inspector) struct Curve<'a> {
    pub(in crate::inspector) function: &'a dyn Fn(f64) -> f64,
    pub(in crate::inspector) color: Color32,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::inspector) enum Scale {
    Linear,
    Logarithmic,
}

/// Plots `curves` over `range`, with a vertical line at `marked`. Returns the distance under the
/// pointer. All such plots zoom and pan together, and their y axes fit what is in view.
pub(in crate::inspector) fn plot(
    ui: &mut Ui,
    name: &str,
    curves: &[Curve],
    scale: Scale,
    range: [f64; 2],
    marked: f64,
) -> Option<f64> {
    let styled = |axis: AxisHints<'static>| {
        axis.tick_label_font(FontId::proportional(12.0)).tick_label_color(theme::TEXT)
    };
    let mut y_axis = styled(AxisHints::new_y()).min_thickness(48.0).label_spacing(12.0..=20.0);
    if scale == Scale::Logarithmic {
        let power_of_ten = |power: f64| format!("{:.1e}", 10_f64.powf(power)).replace(".0e", "e");
        y_axis = y_axis.formatter(move |mark, _| power_of_ten(mark.value));
    }
    let plot = Plot::new(name)
        .height(HEIGHT)
        .width(ui.available_width() - 20.0)
        .custom_x_axes(vec![styled(AxisHints::new_x()).label_spacing(28.0..=40.0)])
        .custom_y_axes(vec![y_axis])
        .set_margin_fraction(vec2(0.0, 0.08))
        .link_axis(Id::new("bevy_viewing distance"), [true, false])
        .allow_zoom([true, false])
        .allow_drag([true, false])
        .allow_axis_zoom_drag([true, false])
        .allow_boxed_zoom(false)
        // The wheel scrolls the panel, and the caller writes out the values under the pointer.
        .allow_scroll(false)
        .show_x(false)
        .show_y(false);
    let shown = plot.show(ui, |plot| {
        let [start, end] = visible_range(plot, range);
        for curve in curves {
            let points = PlotPoints::Owned(sample(curve, scale, [start, end], range[1]));
            plot.line(Line::new("", points).color(curve.color).width(2.0_f32));
        }
        if (start..=end).contains(&marked) {
            plot.vline(VLine::new("", marked).color(theme::MUTED));
        }
        let pointer = plot.pointer_coordinate().filter(|_| plot.response().hovered());
        pointer.map(|pointer| pointer.x.clamp(range[0], range[1]))
    });
    shown.response.widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, name));
    shown.inner
}

/// Keeps the part that the user has zoomed to inside the whole range, and returns it.
fn visible_range(plot: &mut PlotUi, [near, far]: [f64; 2]) -> [f64; 2] {
    if plot.auto_bounds().x {
        return [near, far];
    }
    let (bounds, whole) = (plot.plot_bounds(), far - near);
    let width = bounds.width().max(MIN_ZOOMED_FRACTION * whole).min(whole);
    let start = bounds.min()[0].min(far - width).max(near);
    plot.set_plot_bounds_x(start..=start + width);
    [start, start + width]
}

fn sample(curve: &Curve, scale: Scale, [start, end]: [f64; 2], far: f64) -> Vec<PlotPoint> {
    // The samples are densest at the start, where perspective depth changes fastest.
    let fractions = (0..=SAMPLES).map(|index| (f64::from(index) / f64::from(SAMPLES)).powi(3));
    let points = fractions.map(|fraction| start + (end - start) * fraction).map(|x| match scale {
        Scale::Linear => PlotPoint::new(x, (curve.function)(x)),
        // Floats are arbitrarily dense at depth 0, which would flatten the rest of the plot.
        Scale::Logarithmic => {
            let short_of_far = x.min(far - 1e-3 * (end - start));
            PlotPoint::new(x, (curve.function)(short_of_far).log10())
        }
    });
    points.filter(|point| point.y.is_finite()).collect()
}
