//! The panel driven through `egui_kittest`, on plain data.

use super::{
    InspectorTab::{self, *},
    ViewingInspector,
    model::{code::Language, *},
    panel, saving,
    views::View,
};
use crate::{camera::*, math::*, wireframe::*};
use bevy::{math::DMat4, prelude::*};
use bevy_egui::egui::{self, accesskit::Role};
use egui_kittest::{Harness, kittest::Queryable};

struct Bench {
    inputs: Inputs,
    pipeline: crate::math::Pipeline,
    settings: ViewingInspector,
    scratch: Scratch,
}

/// Stands in for the systems.
fn derive(inputs: &Inputs) -> Result<crate::math::Pipeline, ViewingError> {
    let volume = match inputs.projection {
        ProjectionInput::Frustum(frustum) => {
            frustum.volume()?.fitted(frustum.fit, 640.0 / 480.0)?
        }
        ProjectionInput::Box(ortho) => ortho.volume()?.fitted(ortho.fit, 640.0 / 480.0)?,
        _ => ViewVolume::default(),
    };
    Ok(crate::math::Pipeline::new(
        inputs.pose.look_at().frame()?,
        volume,
        PixelGrid::new(UVec2::new(640, 480))?,
    ))
}

fn worked_inputs() -> Inputs {
    Inputs {
        pose: PoseInput::LookAt(LookAtCamera::new(vec3(6.0, 7.5, 8.0), Vec3::ZERO)),
        projection: ProjectionInput::Frustum(FrustumProjection::new(
            -1.0, 1.0, -0.75, 0.75, 2.0, 20.0,
        )),
        screen: None,
        slant: None,
        blend: None,
        #[cfg(feature = "effects")]
        focus: None,
        gizmos: None,
    }
}

fn open_in(tab: InspectorTab, size: [f32; 2], scale: f32) -> Harness<'static, Bench> {
    let settings = ViewingInspector { tab, point: vec3(1.0, 2.0, 3.0), ..default() };
    let bench =
        Bench { inputs: worked_inputs(), pipeline: default(), settings, scratch: default() };
    let draw = |ui: &mut egui::Ui, bench: &mut Bench| {
        let derived = derive(&bench.inputs);
        bench.pipeline = derived.unwrap_or(bench.pipeline);
        let errors: Vec<_> = derived.err().into_iter().collect();
        let snapshot = Snapshot {
            camera_name: "Main".into(),
            pipeline: bench.pipeline,
            errors: &errors,
            entity: None,
            is_on_window: true,
            is_2d: false,
            cameras: &|_| Vec::new(),
            entities: &|_| Vec::new(),
        };
        let mut view = View {
            snapshot: &snapshot,
            settings: &mut bench.settings,
            scratch: &mut bench.scratch,
            requests: &mut Vec::new(),
        };
        panel::dock(ui.ctx(), |ui| panel::show(ui, &mut view, &mut bench.inputs));
    };
    let mut harness =
        Harness::builder().with_size(size).with_pixels_per_point(scale).build_ui_state(draw, bench);
    harness.run_steps(3);
    harness
}

fn open(tab: InspectorTab) -> Harness<'static, Bench> {
    open_in(tab, [1280.0, 720.0], 1.0)
}

fn click(harness: &mut Harness<Bench>, label: &str) {
    harness.get_by_label(label).click();
    harness.run_steps(3);
}

fn type_into(harness: &mut Harness<Bench>, field: &str, text: &str) {
    harness.get_all_by_role_and_label(Role::SpinButton, field).next().unwrap().focus();
    harness.run_steps(2);
    harness.event(egui::Event::Text(text.into()));
    harness.key_press(egui::Key::Enter);
    harness.run_steps(3);
}

/// Every painted text, with where it is and where it may be seen.
fn painted(harness: &Harness<Bench>) -> Vec<(egui::epaint::TextShape, egui::Rect)> {
    let texts = harness.output().shapes.iter().filter_map(|clipped| match &clipped.shape {
        egui::Shape::Text(text) if !text.galley.text().is_empty() => {
            Some((text.clone(), clipped.clip_rect))
        }
        _ => None,
    });
    texts.collect()
}

/// Where a character is in the font's texture. All missing ones are in one place.
fn glyph_of(harness: &Harness<Bench>, character: char, font: &egui::FontId) -> [u16; 2] {
    let galley = harness
        .ctx
        .fonts_mut(|fonts| fonts.layout_no_wrap(character.into(), font.clone(), default()));
    galley.rows[0].glyphs[0].uv_rect.min
}

#[test]
fn a_missing_glyph_is_told_from_a_present_one() {
    let (harness, font) = (open(Why), egui::FontId::proportional(13.0));
    let [missing, parallel, degree] =
        ['\u{10ffff}', '∥', '°'].map(|character| glyph_of(&harness, character, &font));
    assert!(parallel == missing && degree != missing);
}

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
    assert!(matches!(inputs.projection, ProjectionInput::Frustum(it) if it.left == -1.2345678));
    type_into(&mut harness, "left", "");
    assert_eq!(harness.state().inputs, inputs);
}

#[test]
fn a_bad_value_is_explained_under_its_field_while_the_matrices_hold() {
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
        "box, by P = (2.0000 0.4000 155.8000 -8.9000)",
        "pixel, by M_view = (-2203.5500 -2003.5500 6.4333 -8.9000)",
        "divided by w = (247.5899 225.1180 -0.7228)",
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
fn a_hovered_cell_gives_its_formula_with_the_values_put_in() {
    let mut harness = open(Pipeline);
    click(&mut harness, "M_orth");
    let matrix = harness.get_by_label_contains("M_orth = [1.0000 0 0 0; 0 1.3333").rect();
    harness.hover_at(matrix.lerp_inside(egui::vec2(0.62, 0.62)));
    harness.run_steps(8);
    harness.get_by_label("2/(n - f)\n= 2/((-2) - (-20))\n= 0.1111");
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
        let pipeline = crate::math::Pipeline::new(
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

#[test]
fn no_text_overlaps_is_cut_off_lacks_a_glyph_or_reads_minus_zero() {
    let extreme = (
        LookAtCamera::new(vec3(-98_765.4, 1e-5, 3e9), vec3(-1e-9, 0.0, 0.0)),
        FrustumProjection::from_fov_y(3.1, 1e-4, f32::INFINITY),
    );
    let oblique = ParallelView::Cabinet { angle: 0.5 }.camera(Vec3::ZERO, 10.0, 5.0);
    let with =
        |pose, projection| Inputs { pose: PoseInput::LookAt(pose), projection, ..worked_inputs() };
    for (size, scale) in [
        ([1280.0, 720.0], 1.0),
        ([1920.0, 1080.0], 1.0),
        ([1280.0, 720.0], 2.0),
        ([640.0, 360.0], 2.0),
    ] {
        for tab in [Pipeline, AllMatrices, Gpu, Trace, Why, Depth, Export] {
            let mut harness = open_in(tab, size, scale);
            for inputs in [
                worked_inputs(),
                with(extreme.0, ProjectionInput::Frustum(extreme.1)),
                with(oblique.0, ProjectionInput::Box(oblique.1)),
            ] {
                harness.state_mut().inputs = inputs;
                harness.run_steps(3);
                let texts = painted(&harness);
                assert!(texts.len() > 40);
                for (index, (shape, clip)) in texts.iter().enumerate() {
                    let (text, rect) = (shape.galley.text(), shape.visual_bounding_rect());
                    let what = format!("{tab:?} at {size:?}: {text:?} at {rect:?}");
                    assert!(
                        !shape.galley.elided
                            && clip.x_range().expand(0.5).contains(rect.left())
                            && rect.right() <= clip.right().min(size[0] - 4.0) + 0.5,
                        "{what} is cut off"
                    );
                    let overlaps =
                        |(other, other_clip): &&(egui::epaint::TextShape, egui::Rect)| {
                            rect.intersect(*clip)
                                .shrink(1.0)
                                .intersect(other.visual_bounding_rect().intersect(*other_clip))
                                .is_positive()
                        };
                    assert_eq!(
                        texts[..index].iter().find(overlaps).map(|other| other.0.galley.text()),
                        None,
                        "{what}"
                    );
                    assert!(
                        !text
                            .split([' ', ',', '(', ')'])
                            .any(|word| word.starts_with("-0") && word.parse() == Ok(0.0)),
                        "{what}"
                    );
                    for section in &shape.galley.job.sections {
                        let unusual = text.chars().filter(|character| !character.is_ascii());
                        let missing = glyph_of(&harness, '\u{10ffff}', &section.format.font_id);
                        assert!(
                            unusual.into_iter().all(|it| glyph_of(
                                &harness,
                                it,
                                &section.format.font_id
                            ) != missing),
                            "{what}"
                        );
                    }
                }
            }
        }
    }
}

#[test]
fn a_number_always_fills_its_cell_exactly() {
    let mut random = fastrand::Rng::with_seed(4);
    for value in (0..5000)
        .map(|_| f64::from(f32::from_bits(random.u32(..))))
        .chain([-0.0, 9.9996, -999.9996, -1e-5])
    {
        for (width, most) in [(7, 3), (11, 4)] {
            let text = numbers::aligned(
                value,
                width,
                numbers::decimals_for([value].into_iter(), width, most),
            );
            assert_eq!(text.len(), width, "{text}");
            assert_eq!(text.trim().parse() == Ok(0.0), value == 0.0, "{text}");
        }
    }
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
