//! A plot of functions of the distance from the eye, which can be zoomed and read off.

use super::theme;
use bevy_egui::egui::{Color32, FontId, Ui, WidgetInfo, WidgetType, vec2};
use egui_plot::{
    AxisHints, GridInput, GridMark, Line, Plot, PlotPoint, PlotPoints, VLine, uniform_grid_spacer,
};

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

/// The x axis that several plots share.
pub(in crate::inspector) struct DistanceAxis<'a> {
    /// The near and the far distance.
    pub(in crate::inspector) whole: [f64; 2],
    /// The part that the user has zoomed to.
    pub(in crate::inspector) zoomed: &'a mut Option<[f64; 2]>,
    /// Where to draw a vertical line.
    pub(in crate::inspector) marked: f64,
}

impl DistanceAxis<'_> {
    /// The zoomed part, kept inside the whole range.
    fn visible(&self) -> [f64; 2] {
        let ([near, far], Some([start, end])) = (self.whole, *self.zoomed) else {
            return self.whole;
        };
        let width = (end - start).max(MIN_ZOOMED_FRACTION * (far - near)).min(far - near);
        let start = start.min(far - width).max(near);
        [start, start + width]
    }
}

/// Plots `curves` with a y axis that fits what is in view. Returns the distance under the pointer.
pub(in crate::inspector) fn plot(
    ui: &mut Ui,
    name: &str,
    curves: &[Curve],
    scale: Scale,
    axis: &mut DistanceAxis,
) -> Option<f64> {
    let ([near, far], [start, end]) = (axis.whole, axis.visible());
    let marked = axis.marked;
    let shown = styled_plot(name, scale).width(ui.available_width() - 20.0).show(ui, |plot| {
        plot.set_plot_bounds_x(start..=end);
        for curve in curves {
            let points = PlotPoints::Owned(sample(curve, scale, [start, end], far));
            plot.line(Line::new("", points).color(curve.color).width(2.0_f32));
        }
        plot.vline(VLine::new("", marked).color(theme::MUTED));
        let pointer = plot.pointer_coordinate().filter(|_| plot.response().hovered());
        pointer.map(|pointer| pointer.x.clamp(near, far))
    });
    shown.response.widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, name));
    let bounds = shown.transform.bounds();
    let is_zoomed = bounds.width() < far - near && !shown.response.double_clicked();
    *axis.zoomed = is_zoomed.then(|| [bounds.min()[0], bounds.max()[0]]);
    shown.inner
}

fn styled_plot(name: &str, scale: Scale) -> Plot<'static> {
    let [x_axis, mut y_axis] = [AxisHints::new_x(), AxisHints::new_y()].map(|axis| {
        let font = FontId::proportional(12.0);
        let axis = axis.formatter(|mark, _| tick_label(mark)).label_spacing(0.0..=1.0);
        axis.tick_label_font(font).tick_label_color(theme::MUTED)
    });
    if scale == Scale::Logarithmic {
        let power_of_ten = |power: f64| format!("{:.1e}", 10_f64.powf(power)).replace(".0e", "e");
        y_axis = y_axis.formatter(move |mark, _| power_of_ten(mark.value));
    }
    Plot::new(name)
        .height(HEIGHT)
        .custom_x_axes(vec![x_axis])
        .custom_y_axes(vec![y_axis.min_thickness(48.0)])
        .x_grid_spacer(uniform_grid_spacer(round_steps))
        .y_grid_spacer(uniform_grid_spacer(round_steps))
        .grid_color(theme::FAINT)
        .set_margin_fraction(vec2(0.0, 0.08))
        .allow_zoom([true, false])
        .allow_drag([true, false])
        .allow_axis_zoom_drag([true, false])
        .allow_boxed_zoom(false)
        // The wheel scrolls the panel, and the caller writes out the values under the pointer.
        .allow_scroll(false)
        .show_x(false)
        .show_y(false)
}

/// Spaces about five ticks at 1, 2 or 5 times a power of ten. egui_plot's own powers of ten often
/// leave a small plot with a single label.
fn round_steps(GridInput { bounds: (min, max), .. }: GridInput) -> [f64; 3] {
    let least = (max - min) / 6.0;
    let power = 10_f64.powf(least.log10().floor());
    let digit = [1.0, 2.0, 5.0].into_iter().find(|digit| digit * power >= least);
    [digit.unwrap_or(10.0) * power; 3]
}

/// egui_plot's own labels round steps of 0.5 to whole numbers.
fn tick_label(GridMark { value, step_size }: GridMark) -> String {
    let decimals = (-step_size.log10() - 0.01).ceil().max(0.0) as usize;
    if step_size >= 1e5 { format!("{value:.1e}") } else { format!("{value:.decimals$}") }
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
