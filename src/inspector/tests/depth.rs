//! Reading off and zooming the depth plots.

use super::*;

/// Hovers a fraction of the way across a plot, and returns the distance and the depth that are shown.
fn read_off(harness: &mut Harness<Fixture>, plot: &str, fraction: f32) -> [f64; 2] {
    let rect = harness.get_by_label(plot).rect();
    harness.hover_at(rect.lerp_inside(egui::vec2(fraction, 0.5)));
    harness.run_steps(3);
    let texts = layout::painted(harness);
    let mut texts = texts.iter().map(|(shape, _)| shape.galley.text());
    let reading = texts.find_map(|text| text.strip_prefix("Under the pointer, at distance "));
    let numbers = reading.unwrap().trim_end_matches('.').split_once(", the depth is ").unwrap();
    <[&str; 2]>::from(numbers).map(|number| number.parse().unwrap())
}

#[test]
fn hovering_reads_off_the_depth_and_both_plots_zoom_together() {
    let mut harness = open(Depth);
    // Halfway from 2 to 20, reversed-Z depth is (2/11)·(20 − 11)/(20 − 2).
    let [distance, depth] = read_off(&mut harness, "Depth plot", 0.5);
    assert!(
        (distance - 11.0).abs() < 0.05 && (depth - 1.0 / 11.0).abs() < 1e-3,
        "{distance} {depth}"
    );

    for zoom in [1.5, 2.0] {
        harness.event(egui::Event::Zoom(zoom));
        harness.run_steps(3);
    }
    for plot in ["Depth plot", "Precision plot"] {
        let [distance, _] = read_off(&mut harness, plot, 0.25);
        assert!((distance - 9.5).abs() < 0.05, "{plot}: {distance}");
    }
}

#[test]
fn no_zoom_leaves_the_depth_range() {
    let mut harness = open(Depth);
    read_off(&mut harness, "Depth plot", 0.5);
    for (zoom, expected) in [(1e6, 11.0), (1e-6, 6.5)] {
        for _ in 0..8 {
            harness.event(egui::Event::Zoom(zoom));
            harness.run_steps(2);
        }
        let [distance, _] = read_off(&mut harness, "Depth plot", 0.25);
        assert!((distance - expected).abs() < 0.05, "{distance}");
    }
}

#[test]
fn ticks_are_labeled_exactly_and_a_double_click_resets_the_zoom() {
    let mut harness = open(Depth);
    harness.state_mut().state.zoomed_distances = Some([8.2, 10.7]);
    read_off(&mut harness, "Depth plot", 0.5);
    let texts = layout::painted(&harness);
    assert!(texts.iter().any(|(shape, _)| shape.galley.text() == "9.5"));

    // In one frame, because the harness's frames are too long for a double click.
    let pos = harness.get_by_label("Depth plot").rect().center();
    let (button, modifiers) = (egui::PointerButton::Primary, default());
    let presses = [true, false, true, false].map(|pressed| egui::Event::PointerButton {
        pos,
        button,
        pressed,
        modifiers,
    });
    harness.input_mut().events.extend(presses);
    harness.run_steps(3);
    let [distance, _] = read_off(&mut harness, "Depth plot", 0.25);
    assert!((distance - 6.5).abs() < 0.05, "{distance}");
}
