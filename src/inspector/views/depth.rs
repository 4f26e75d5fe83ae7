//! Depth against distance, and the precision of two kinds of depth buffer.

use super::View;
use crate::{
    gizmos::palette,
    inspector::{
        model::numbers::short,
        widgets::{Curve, DistanceAxis, Scale, plot, theme},
    },
    math::{Convention, DepthFormat},
};
use bevy::color::Srgba;
use bevy_egui::egui::Ui;

/// With an infinite far plane, the plots end at this many times the near distance.
const OPEN_END: f64 = 1000.0;

const BUFFERS: [(&str, Convention, DepthFormat, Srgba); 2] = [
    ("Reversed-Z float, as in Bevy", Convention::Bevy, DepthFormat::Float32, palette::CAMERA),
    ("Conventional 24-bit", Convention::OpenGl, DepthFormat::Unorm24, palette::VIEWPORT),
];

pub(in crate::inspector) fn show(ui: &mut Ui, view: &mut View) {
    view.convention_switch(ui);
    let pipeline = &view.snapshot.pipeline;
    let [near, far] = [1.0, 0.0].map(|depth| pipeline.distance_from_depth(depth, Convention::Bevy));
    let far = if far.is_finite() && far > near { far } else { near * OPEN_END };
    if !(far - near).is_normal() || far < near {
        theme::note(ui, "This camera has no depth range to plot along its view direction.");
        return;
    }
    let traced = -view.trace().in_view.z;
    let (place, distance) = match view.state.hovered_distance {
        Some(hovered) => ("Under the pointer", hovered),
        None if (near..far).contains(&traced) => ("At the traced point", traced),
        None => ("Halfway", (near + far) / 2.0),
    };

    let zoomed = &mut view.state.zoomed_distances;
    let mut axis = DistanceAxis { whole: [near, far], zoomed, marked: distance };
    let depths = pipeline.depth_curve(view.settings.convention);
    let color = theme::color(palette::PROJECTION);
    let curve = Curve { function: &|distance| depths.depth_at(distance), color };
    ui.label("Depth against distance");
    let in_first = plot(ui, "Depth plot", &[curve], Scale::Linear, &mut axis);
    let median = short(pipeline.distance_from_depth(0.5, Convention::Bevy));
    theme::note(ui, &format!("Half of the depth range is used up by distance {median}."));

    let gaps = BUFFERS.map(|(_, convention, format, _)| {
        let depths = pipeline.depth_curve(convention);
        move |distance| depths.resolution_at(distance, format)
    });
    let colors = BUFFERS.map(|(.., color)| theme::color(color));
    let curves = [0, 1].map(|index| Curve { function: &gaps[index], color: colors[index] });
    ui.label("Depth precision: the smallest gap that avoids z-fighting");
    let in_second = plot(ui, "Precision plot", &curves, Scale::Logarithmic, &mut axis);

    let depth = short(depths.depth_at(distance));
    theme::note(ui, &format!("{place}, at distance {}, the depth is {depth}.", short(distance)));
    ui.horizontal_wrapped(|ui| {
        for (((name, ..), gap), color) in BUFFERS.into_iter().zip(&gaps).zip(colors) {
            ui.colored_label(color, format!("{name}: {}", short_gap(gap(distance))));
        }
    });
    theme::note(ui, "Pinch or Ctrl+scroll to zoom, drag to pan, and double-click to reset.");
    view.state.hovered_distance = in_first.or(in_second);
}

fn short_gap(gap: f64) -> String {
    if gap < 1e-3 { format!("{gap:.1e}") } else { short(gap) }
}
