//! Depth against distance, and the smallest gap that a depth buffer can separate.

use super::View;
use crate::{
    gizmos::palette,
    inspector::{
        model::numbers::short,
        widgets::{Curve, plot, theme},
    },
    math::{Convention, DepthFormat},
};
use bevy::math::dvec2;
use bevy_egui::egui::{RichText, Ui};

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
    let curve = pipeline.depth_curve(convention);
    let points = distances().map(|distance| dvec2(distance, curve.depth_at(distance))).collect();
    plot(ui, &[Curve { points, color: theme::color(palette::PROJECTION) }], 0.0, [short, short]);
    let halfway = pipeline.distance_from_depth(0.5, Convention::Bevy);
    theme::note(
        ui,
        &format!("Half of all depth values are used up by distance {}.", short(halfway)),
    );

    ui.add_space(4.0);
    ui.label("The smallest gap that the depth buffer can separate");
    let gaps = BUFFERS.map(|(_, convention, format, color)| {
        let curve = pipeline.depth_curve(convention);
        // Floats crowd without end at zero, which would flatten the rest of the plot.
        let points = distances()
            .take(SAMPLES as usize)
            .map(|distance| dvec2(distance, curve.resolution_at(distance, format).log10()));
        Curve { points: points.collect(), color: theme::color(color) }
    });
    plot(ui, &gaps, 1.0, [short, |power| format!("1e{}", short(power))]);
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
