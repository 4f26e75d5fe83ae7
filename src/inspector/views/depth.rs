//! Depth against distance, and the smallest gap that a depth buffer can separate.

use super::View;
use crate::{
    gizmos::palette,
    inspector::{model::numbers::short, widgets::theme},
    math::{Convention, DepthFormat},
};
use bevy_egui::egui::{RichText, Ui};
use egui_plot::{GridInput, GridMark, Line, Plot, PlotPoints};

const SAMPLES: u32 = 48;

/// With no far plane, the plots end at this many times near.
const OPEN_END: f64 = 1000.0;

const BUFFERS: [(&str, Convention, DepthFormat, bevy::color::Srgba); 2] = [
    ("Reversed float, as in Bevy", Convention::Bevy, DepthFormat::Float32, palette::CAMERA),
    ("Classic 24-bit", Convention::OpenGl, DepthFormat::Unorm24, palette::VIEWPORT),
];

pub(in crate::inspector) fn show(ui: &mut Ui, view: &mut View) {
    view.convention_switch(ui);
    let (pipeline, convention) = (&view.snapshot.pipeline, view.settings.convention);
    let [near, far] = [1.0, 0.0].map(|depth| pipeline.distance_from_depth(depth, Convention::Bevy));
    let far = if far.is_finite() && far > near { far } else { near * OPEN_END };
    if !(far - near).is_normal() || far < near {
        theme::note(ui, "Depth along this camera's gaze has no range to plot.");
        return;
    }
    // Crowded toward near, where perspective depth changes fastest.
    let distances = || {
        (0..=SAMPLES)
            .map(|index| near + (far - near) * (f64::from(index) / f64::from(SAMPLES)).powi(3))
    };

    ui.label("Depth against distance");
    let depths: PlotPoints = distances()
        .map(|distance| [distance, pipeline.depth_from_distance(distance, convention)])
        .collect();
    still_plot("depth").show(ui, |plot| {
        plot.line(Line::new("", depths).color(theme::color(palette::PROJECTION)).width(2.0))
    });
    let halfway = pipeline.distance_from_depth(0.5, Convention::Bevy);
    theme::note(
        ui,
        &format!("Half of all depth values are used up by distance {}.", short(halfway)),
    );

    ui.add_space(4.0);
    ui.label("The smallest gap that the depth buffer can separate");
    still_plot("resolution")
        .y_grid_spacer(whole_powers)
        .y_axis_formatter(|mark, _| format!("1e{}", short(mark.value)))
        .show(ui, |plot| {
            for (_, convention, format, color) in BUFFERS {
                // Floats crowd without end at zero, which would flatten the rest of the plot.
                let points = distances().take(SAMPLES as usize);
                let gaps = points.map(|distance| {
                    [distance, pipeline.depth_resolution(distance, convention, format).log10()]
                });
                plot.line(
                    Line::new("", gaps.collect::<PlotPoints>())
                        .color(theme::color(color))
                        .width(2.0),
                );
            }
        });
    let traced = -view.trace().in_view.z;
    let (place, distance) = if (near..far).contains(&traced) {
        ("At the traced point", traced)
    } else {
        ("Halfway", (near + far) / 2.0)
    };
    theme::note(ui, &format!("{place}, at distance {}:", short(distance)));
    for (name, convention, format, color) in BUFFERS {
        let gap = pipeline.depth_resolution(distance, convention, format);
        ui.label(
            RichText::new(format!(
                "{name}: {}",
                if gap < 1e-3 { format!("{gap:.1e}") } else { short(gap) }
            ))
            .color(theme::color(color)),
        );
    }
}

fn still_plot(name: &str) -> Plot<'_> {
    Plot::new(name)
        .height(132.0)
        .y_axis_min_width(40.0)
        .set_margin_fraction([0.07, 0.08].into())
        .grid_spacing(4.0..=260.0)
        .x_grid_spacer(round_marks)
        .y_grid_spacer(round_marks)
        .x_axis_formatter(|mark, _| short(mark.value))
        .y_axis_formatter(|mark, _| short(mark.value))
        .show_x(false)
        .show_y(false)
        .allow_drag(false)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
}

/// Three to six marks, at multiples of 1, 2 or 5 times a power of ten.
fn round_marks(input: GridInput) -> Vec<GridMark> {
    let (low, high) = input.bounds;
    let power = 10_f64.powf(((high - low) / 6.0).log10().floor());
    let step_size = [1.0, 2.0, 5.0]
        .map(|digit| digit * power)
        .into_iter()
        .find(|step| (high - low) / step <= 6.0)
        .unwrap_or(10.0 * power);
    let values = (0..7).map(|index| ((low / step_size).ceil() + f64::from(index)) * step_size);
    values.filter(|value| *value <= high).map(|value| GridMark { value, step_size }).collect()
}

fn whole_powers(input: GridInput) -> Vec<GridMark> {
    let (low, high) = (input.bounds.0.max(-60.0), input.bounds.1.min(60.0));
    let step = ((high - low) / 4.0).ceil().max(1.0);
    let powers = (low.ceil() as i32..=high.floor() as i32).step_by(step as usize);
    powers.map(|power| GridMark { value: power.into(), step_size: step }).collect()
}
