//! Formulas, copied code and saved files.

use super::*;

#[test]
fn a_hovered_cell_gives_its_formula_with_the_values_put_in() {
    let mut harness = open(Pipeline);
    click(&mut harness, "M_orth");
    let matrix = harness.get_by_label_contains("M_orth = [1.0000 0 0 0; 0 1.3333").rect();
    harness.hover_at(matrix.lerp_inside(egui::vec2(0.62, 0.62)));
    harness.run_steps(8);
    harness.get_by_label("2/(n - f)\n= 2/((-2) - (-20))\n= 0.1111");
}

#[test]
fn every_tab_that_shows_m_view_calls_it_the_viewport_matrix() {
    for tab in [Outside, Pipeline, AllMatrices, Trace] {
        let texts = super::layout::painted(&open(tab));
        let shows = |part| texts.iter().any(|(shape, _)| shape.galley.text().contains(part));
        assert!(shows("Mview") && shows("viewport"), "{tab:?}");
    }
}

/// Evaluates what [`formulas::explain`] writes: numbers, `+ - · /` and brackets.
fn evaluate(text: &str) -> f64 {
    let mut depth = 0;
    let outside_brackets: Vec<_> = (text.char_indices().rev())
        .filter(|(_, character)| {
            depth += i32::from(*character == ')') - i32::from(*character == '(');
            depth == 0
        })
        .collect();
    let last = |operators: &str| {
        let is_binary = |at: usize, operator: char| {
            operators.contains(operator) && at > 0 && !text[..at].ends_with('e')
        };
        outside_brackets.iter().copied().find(|(at, operator)| is_binary(*at, *operator))
    };
    if let Some((at, operator)) = last("+-").or(last("·/")) {
        let (left, right) =
            (evaluate(text[..at].trim()), evaluate(text[at + operator.len_utf8()..].trim()));
        return match operator {
            '+' => left + right,
            '-' => left - right,
            '·' => left * right,
            _ => left / right,
        };
    }
    match text.strip_prefix('-') {
        Some(negated) => -evaluate(negated),
        None => text.parse().unwrap_or_else(|_| evaluate(&text[1..text.len() - 1])),
    }
}

#[test]
fn every_formula_works_out_to_its_cell() {
    use MatrixId::*;
    let window = ViewWindow::new(-1.0, 2.0, -0.5, 1.5);
    let mut checked = 0;
    for volume in [
        ViewVolume::frustum(window, 2.0, 20.0),
        ViewVolume::frustum(window, 2.0, f64::INFINITY),
        ViewVolume::oblique(window, 1.0, 9.0, [0.3, -0.4, 1.0].into()),
    ] {
        let frame = Frame3::look_at(
            [6.0, 7.5, 8.0].into(),
            [1.0, 0.0, -2.0].into(),
            [0.2, 1.0, 0.0].into(),
        )
        .unwrap();
        let pipeline = math::Pipeline::new(
            frame,
            volume.unwrap(),
            PixelGrid::new(UVec2::new(64, 48)).unwrap(),
        );
        let matrices = Matrices {
            pipeline: &pipeline,
            world_from_model: DMat4::from_rotation_x(0.4),
            convention: Convention::Direct3d,
        };
        for id in [
            Rotation,
            Translation,
            Camera,
            Projection,
            Normalization,
            Viewport,
            ModelView,
            Perspective,
            Whole,
            Rendered,
            ConventionStep,
            InConvention,
            Pseudodepth,
            Pinhole,
            FlatOrthographic,
        ] {
            for (row, column) in (0..16).map(|index| (index / 4, index % 4)) {
                let text = formulas::explain(id, row, column, &matrices);
                let with_values =
                    text.split("\n= ").nth(1).or(text.strip_prefix("always ")).unwrap();
                let cell = matrices.value(id).row(row)[column];
                assert!(
                    (evaluate(with_values) - cell).abs() < 5e-3 * cell.abs().max(1.0),
                    "{id:?}: {text}"
                );
                checked += usize::from(with_values.contains(['·', '/']));
            }
        }
    }
    assert!(checked > 150);
}

#[test]
fn each_language_gets_its_own_order_of_cells() {
    let moved = DMat4::from_translation([2.5, -0.0, 1e-5].into());
    for (language, part) in [
        (Language::Rust, "Vec4::new(2.5, 0.0, 1e-5, 1.0),\n);"),
        (Language::Wgsl, "vec4(2.5, 0.0, 1e-5, 1.0),\n);"),
        (Language::NumPy, "m = np.array([\n    [1.0, 0.0, 0.0, 2.5],\n"),
        (Language::Latex, "0 & 0 & 1 & 1 \\times 10^{-5} \\\\\n"),
    ] {
        let code = code::matrix(moved, "m", language);
        assert!(code.contains(part), "{code}");
    }
}

#[test]
fn the_copied_camera_is_rust_that_makes_the_same_camera() {
    macro_rules! as_code_and_value {
        ($($code:tt)*) => { (stringify!($($code)*), $($code)*) };
    }
    let (expected, (name, _, pose, frustum)) = as_code_and_value!((
        Name::new("a\"); evil(\"\n"),
        Camera3d::default(),
        LookAtCamera::new(Vec3::new(6.0, 7.5, 8.0), Vec3::new(0.0, 0.1, 0.0))
            .with_up(Vec3::new(0.0, 0.0, 1.0)),
        FrustumProjection::new(-1.0, 1.0, -0.75, 0.75, 2.0, f32::INFINITY).with_fit(Fit::Cover),
    ));
    let inputs = Inputs {
        pose: PoseInput::LookAt(pose),
        projection: ProjectionInput::Frustum(frustum),
        ..worked_inputs()
    };
    let squeezed = |code: &str| code.split_whitespace().collect::<String>().replace(",)", ")");
    assert_eq!(
        squeezed(&code::camera(&inputs, &name, false)),
        squeezed(&format!("commands.spawn({expected});"))
    );

    let mut harness = open(Export);
    harness.get_by_label("Copy the camera").click();
    harness.step();
    let copied = egui::OutputCommand::CopyText(code::camera(&worked_inputs(), "Main", false));
    assert!(harness.output().platform_output.commands.contains(&copied));
}

#[test]
fn saving_never_overwrites_and_explains_a_failure() {
    let folder = std::env::temp_dir().join(format!("bevy_viewing-{}", std::process::id()));
    std::fs::create_dir_all(&folder).unwrap();
    let path = folder.join("view.svg");
    std::fs::write(&path, "precious").unwrap();
    let capture = Capture {
        drawing: Wireframe::new().draw(&default(), WireframeMode::AllEdges),
        skipped: Vec::new(),
    };
    let save = |path: &std::path::Path| saving::save_svg(&capture, "Main", path.to_str().unwrap());

    assert!(save(&path).unwrap().contains("view-2.svg"));
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "precious");
    assert!(std::fs::read_to_string(folder.join("view-2.svg")).unwrap().starts_with("<svg"));
    assert!(save(&folder.join("missing/view.svg")).unwrap_err().starts_with("Cannot write"));
    std::fs::remove_dir_all(folder).unwrap();
}

#[test]
fn a_matrix_is_found_in_what_each_tool_prints() {
    let cells: [f32; 16] = core::array::from_fn(|index| (index as f32 - 3.0) * 0.25);
    let matrix = Mat4::from_cols_array(&cells);
    let each = |cell: &dyn Fn(usize, f32) -> String| {
        (0..16).map(|index| cell(index, cells[index])).collect::<String>()
    };
    let rows = format!("{:?}", matrix.to_cols_array_2d());
    for text in [
        format!("{matrix}"),
        format!("{matrix:?}"),
        format!("{matrix:#?}"),
        format!("array({rows}, shape=(4, 4), dtype=float32)").replace(".0,", ". "),
        format!("{{\"matrix4\": {rows}}}").replace('-', "\u{2212}"),
        format!("$1 = {}", rows.replace('[', "{").replace(']', "}")),
        format!(
            "m\t0x00007ff6 float[16]\n{}",
            each(&|at, value| format!("\t[{at}]\t{value:.8}\tfloat\n"))
        ),
        each(&|at, value| format!("M{}{}={value:e}f, ", at / 4 + 1, at % 4 + 1)),
        each(&|at, value| format!("\"{at}\": {value},")),
    ] {
        assert_eq!(pasted::matrix_in(&text), Ok(matrix.transpose().as_dmat4()), "{text}");
    }
    assert!(pasted::matrix_in("1 2 3").unwrap_err().contains("3 numbers"));
    assert!(pasted::matrix_in(&rows.replace("0.25", "NaN")).unwrap_err().contains("NaN"));
}

#[test]
fn the_copied_camera_has_its_lens() {
    let lens = crate::CalibratedLens(crate::math::Distortion::fisheye([0.5, 0.0, -0.25, 0.0]));
    let written = {
        let mut lens = crate::CalibratedLens::default();
        (lens.is_fisheye, lens.skew) = (true, 0.0);
        lens.radial = [0.5, 0.0, -0.25, 0.0];
        lens
    };
    let code = code::camera(&Inputs { lens: Some(lens), ..worked_inputs() }, "Main", false);
    assert!(
        written == lens
            && code.contains(
                "(true, 0.0);\n        lens.radial = [0.5, 0.0, -0.25, 0.0];\n        lens\n"
            ),
        "{code}"
    );
}
