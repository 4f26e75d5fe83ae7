//! Editing inputs, and reading the cells that result.

use super::*;

#[test]
fn all_matrices_show_the_worked_values() {
    let harness = open(AllMatrices);
    for matrix in [
        "M_cam = [0.800 0 -0.600 0; -0.360 0.800 -0.480 0; 0.480 0.600 0.640 -12.500; 0 0 0 1.000]",
        "P = [-2.000 0 0 0; 0 -2.000 0 0; 0 0 -22.000 -40.000; 0 0 1.000 0]",
        "M_orth = [1.000 0 0 0; 0 1.333 0 0; 0 0 0.111 1.222; 0 0 0 1.000]",
        "M_view = [320.00 0 0 319.50; 0 240.00 0 239.50; 0 0 1.000 0; 0 0 0 1.00]",
        "Bevy renders with = [2.000 0 0 0; 0 2.667 0 0; 0 0 0.111 2.222; 0 0 -1.000 0]",
        "v, upward = (-0.3600 0.8000 -0.4800)",
    ] {
        harness.get_by_label(matrix);
    }
}

#[test]
fn an_edited_value_changes_the_shown_cells_and_none_of_them_moves() {
    let mut harness = open(Pipeline);
    click(&mut harness, "P");
    let place = harness.get_by_label_contains("P = [-2.0000 0 0 0; 0 -2").rect();
    type_into(&mut harness, "far", "1234");
    assert_eq!(
        harness
            .get_by_label(
                "P = [-2.0000 0 0 0; 0 -2.0000 0 0; 0 0 -1236.0000 -2468.0000; 0 0 1.0000 0]"
            )
            .rect(),
        place
    );
    type_into(&mut harness, "fov", "90");
    click(&mut harness, "M_orth");
    harness.get_by_label_contains("M_orth = [0.3750 0 0 0; 0 0.5000 0 0;");
}

#[test]
fn entering_and_leaving_a_field_keeps_the_digits_that_it_does_not_show() {
    let mut harness = open(Pipeline);
    type_into(&mut harness, "left", "-1.2345678");
    let inputs = harness.state().inputs;
    assert!(
        matches!(inputs.projection, ProjectionInput::Frustum(frustum) if frustum.left == -1.2345678)
    );
    type_into(&mut harness, "left", "");
    assert_eq!(harness.state().inputs, inputs);
}

#[test]
fn an_invalid_value_is_explained_under_its_field_and_the_matrices_stay() {
    let mut harness = open(AllMatrices);
    type_into(&mut harness, "near", "-3");
    let field = harness.get_by_role_and_label(Role::SpinButton, "near").rect();
    let message = harness.get_by_label_contains("near is -3; use a value above 0").rect();
    assert!((0.0..12.0).contains(&(message.top() - field.bottom())));
    harness.get_by_label_contains("P = [-2.000 0 0 0;");
}

#[test]
fn a_trace_shows_each_stage() {
    let harness = open(Trace);
    for stage in [
        "view, by M_cam = (-1.0000 -0.2000 -8.9000 1.0000)",
        "orthographic, by P = (2.0000 0.4000 155.8000 -8.9000)",
        "pixel, by viewport M_view = (-2203.5500 -2003.5500 6.4333 -8.9000)",
        "pixel, divided by w = (247.5899 225.1180 -0.7228)",
        "The point is visible.",
    ] {
        harness.get_by_label(stage);
    }
}

#[test]
fn the_convention_switch_shows_the_step_and_the_result() {
    let mut harness = open(Gpu);
    click(&mut harness, "OpenGL");
    harness.get_by_label("C = [-1.000 0 0 0; 0 -1.000 0 0; 0 0 1.000 0; 0 0 0 -1.000]");
    harness.get_by_label(
        "C · M_per = [2.0000 0 0 0; 0 2.6667 0 0; 0 0 -1.2222 -4.4444; 0 0 -1.0000 0]",
    );
}

#[test]
fn every_preset_gives_a_valid_camera_of_its_kind() {
    for (group, members) in presets::GROUPS {
        for (index, (label, _)) in members.iter().enumerate() {
            let mut harness = open(Pipeline);
            harness.get_by_label("Presets").click();
            harness.run_steps(3);
            click(&mut harness, label);
            let pipeline = derive(&harness.state().inputs).unwrap();
            assert_eq!(
                pipeline.vanishing_axes(),
                if group == "Perspective" { index + 1 } else { 0 },
                "{label}"
            );
            assert_eq!(
                pipeline.volume().unwrap().picture_normal().z < 1.0,
                group == "Oblique",
                "{label}"
            );
        }
    }
}
