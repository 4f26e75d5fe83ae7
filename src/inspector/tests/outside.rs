//! The outside view's stages and handles.

use super::*;
use crate::inspector::model::BoundingSphere;
use approx::assert_abs_diff_eq;
use bevy::math::{DVec3, dvec3};

/// Where the worked point is among the volume's corners, as shares from 0 to 1 along each axis.
fn worked_point_at(step: f64) -> DVec3 {
    let pipeline = derive(&worked_inputs()).unwrap();
    let drawn = DrawnVolume::of(&pipeline, 18.0);
    let morph = Morph::new(&pipeline, &drawn, BoundingSphere::around(&pipeline, &drawn), step);
    let [low, high] =
        bounds_of(drawn.near.into_iter().chain(drawn.end).map(|corner| morph.place(corner)));
    (morph.place(dvec3(1.0, 2.0, 3.0)) - low) / (high - low)
}

#[test]
fn each_stage_puts_the_worked_point_where_the_lecture_does() {
    // The far plane is 20 by 15, and depth runs from 20 to 2.
    assert_abs_diff_eq!(
        worked_point_at(1.0),
        dvec3(9.0 / 20.0, 7.3 / 15.0, 11.1 / 18.0),
        epsilon = 1e-6
    );
    // P's z is 155.8 there, and from 400 at far to 4 at near.
    assert_abs_diff_eq!(
        worked_point_at(2.0),
        dvec3(9.0 / 20.0, 7.3 / 15.0, 244.2 / 396.0),
        epsilon = 1e-6
    );
    let in_cube = dvec3(248.089888 / 640.0, 225.617978 / 480.0, (1.0 - 0.722846) / 2.0);
    for step in [3.0, 4.0] {
        assert_abs_diff_eq!(worked_point_at(step), in_cube, epsilon = 1e-6);
    }
    assert_abs_diff_eq!(worked_point_at(5.0).truncate(), in_cube.truncate(), epsilon = 1e-6);
    for step in [1.0, 2.0, 3.0, 4.0] {
        assert_abs_diff_eq!(
            worked_point_at(step - 1e-4),
            worked_point_at(step + 1e-4),
            epsilon = 1e-3
        );
    }
}

fn handle(harness: &Harness<Fixture>, name: &str) -> egui::Pos2 {
    harness.get_by_label(&format!("Handle of {name}")).rect().center()
}

fn drag(harness: &mut Harness<Fixture>, from: egui::Pos2, to: egui::Pos2) {
    harness.hover_at(from);
    harness.drag_at(from);
    for step in 0..=8 {
        harness.hover_at(from.lerp(to, step as f32 / 8.0));
        harness.run_steps(2);
    }
    harness.drop_at(to);
    harness.run_steps(3);
}

#[test]
fn each_handle_follows_the_pointer_and_changes_only_its_own_numbers() {
    let numbers = |inputs: Inputs| {
        let (pose, volume) = (inputs.pose.look_at(), derive(&inputs).unwrap().volume().unwrap());
        let [l, r, b, t] = volume.window_at(1.0).edges();
        let points = [pose.eye, pose.target].map(|point| f64::from(point.length()));
        [points[0], points[1], volume.near(), volume.far(), l, r, b, t]
    };
    let names = ["eye", "target", "near", "far", "left", "right", "bottom", "top"];
    let ways = ["top", "top", "far", "eye", "right", "left", "top", "bottom"];
    let oblique =
        OrthoVolume::new(4.0, -4.0, -3.0, 3.0, 2.0, 20.0).with_picture_normal(vec3(0.0, 0.6, 0.8));
    for projection in [worked_inputs().projection, ProjectionInput::Orthographic(oblique)] {
        for (index, (name, way)) in names.into_iter().zip(ways).enumerate() {
            let mut harness = open(Outside);
            harness.state_mut().inputs.projection = projection;
            harness.run_steps(4);
            let (before, from) = (numbers(harness.state().inputs), handle(&harness, name));
            let to = from + 20.0 * (handle(&harness, way) - from).normalized();
            drag(&mut harness, from, to);
            let after = numbers(harness.state().inputs);
            let changed: Vec<_> =
                (0..8).filter(|index| (after[*index] - before[*index]).abs() > 1e-4).collect();
            assert_eq!(changed, [index], "{name}");
            assert!(
                handle(&harness, name).distance(to) < 1.5,
                "{name}: {:?} for {to:?}",
                handle(&harness, name)
            );
        }
    }
}

#[test]
fn no_drag_makes_the_camera_invalid() {
    let mut harness = open(Outside);
    for (name, past) in [("near", "far"), ("far", "eye"), ("left", "right")] {
        click(&mut harness, "Fit");
        harness.run_steps(4);
        let from = handle(&harness, name);
        let to = from + 3.0 * (handle(&harness, past) - from);
        drag(&mut harness, from, to);
        assert!(
            derive(&harness.state().inputs)
                .is_ok_and(|pipeline| !pipeline.volume().unwrap().is_mirrored()),
            "{name}"
        );
        harness.state_mut().inputs = worked_inputs();
    }
}

#[test]
fn a_matrix_of_the_pipeline_and_the_slider_lead_to_each_other() {
    let mut harness = open(Pipeline);
    click(&mut harness, "M_orth");
    assert_eq!(harness.state().settings.outside_step, 4.0);
    click(&mut harness, "Outside");
    assert!(harness.query_by_label_contains("M_orth = [").is_some());
    let track = harness.get_by_label("Step of the pipeline").rect();
    drag(&mut harness, track.center(), track.right_center());
    let settings = &harness.state().settings;
    assert_eq!(
        (settings.outside_step, settings.factor),
        (5.0, crate::inspector::Factor::PixelFromCanonical)
    );
}

#[test]
fn looking_at_an_invalid_camera_edits_nothing_and_far_can_be_dragged_far_away() {
    let mut harness = open(Outside);
    harness.run_steps(4);
    let (from, eye) = (handle(&harness, "far"), handle(&harness, "eye"));
    drag(&mut harness, from, from + 1.5 * (from - eye));
    let far = derive(&harness.state().inputs).unwrap().volume().unwrap().far();
    assert_abs_diff_eq!(far, 50.0, epsilon = 0.5);

    harness.state_mut().inputs.projection =
        ProjectionInput::Frustum(FrustumProjection::from_fov_y(45.0, 1.0, 9.0));
    harness.state_mut().requests.clear();
    harness.run_steps(4);
    assert_eq!(harness.state().requests, []);
}
