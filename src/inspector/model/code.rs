//! Matrices and cameras as source text.

use super::{Inputs, PoseInput, ProjectionInput, numbers};
use crate::math::Fit;
use bevy::{math::DMat4, prelude::*};

/// In characters.
const LONGEST_CALL: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::inspector) enum Language {
    Rust,
    Wgsl,
    NumPy,
    Latex,
}

impl Language {
    pub(in crate::inspector) const ALL: [(Self, &str); 4] = [
        (Self::Rust, "Rust"),
        (Self::Wgsl, "WGSL"),
        (Self::NumPy, "NumPy"),
        (Self::Latex, "LaTeX"),
    ];
}

/// Rust and WGSL take columns of `f32`; NumPy and LaTeX take rows.
pub(in crate::inspector) fn matrix(matrix: DMat4, name: &str, language: Language) -> String {
    let (columns, rows) = (matrix.to_cols_array_2d(), matrix.transpose().to_cols_array_2d());
    let lines = |lines: [[f64; 4]; 4],
                 number: &dyn Fn(f64) -> String,
                 [open, between, close]: [&str; 3]| {
        let line = |cells: [f64; 4]| {
            let [a, b, c, d] = cells.map(number);
            match format!("{open}{a}{between}{b}{between}{c}{between}{d}{close}") {
                long if long.len() > LONGEST_CALL && language != Language::Latex => {
                    format!("    {open}\n        {a}, {b},\n        {c}, {d},\n    {close}\n")
                }
                line => format!("    {line}\n"),
            }
        };
        lines.map(line).concat()
    };
    let single = |value: f64| float(value as f32);
    match language {
        Language::Rust => format!(
            "let {name} = Mat4::from_cols(\n{});",
            lines(columns, &single, ["Vec4::new(", ", ", "),"])
        ),
        Language::Wgsl => format!(
            "let {name} = mat4x4<f32>(\n{});",
            lines(columns, &single, ["vec4(", ", ", "),"])
        ),
        Language::NumPy => {
            let double = |value: f64| {
                if value.is_finite() {
                    format!("{:?}", value + 0.0)
                } else {
                    format!("float(\"{value}\")")
                }
            };
            format!("{name} = np.array([\n{}])", lines(rows, &double, ["[", ", ", "],"]))
        }
        Language::Latex => {
            let typeset = |value| match numbers::short(value).split_once('e') {
                Some((mantissa, exponent)) => format!("{mantissa} \\times 10^{{{exponent}}}"),
                None => numbers::short(value),
            };
            let body = lines(rows, &typeset, ["", " & ", " \\\\"]);
            format!("\\begin{{bmatrix}}\n{body}\\end{{bmatrix}}")
        }
    }
}

fn float(value: f32) -> String {
    match value {
        f32::INFINITY => "f32::INFINITY".into(),
        f32::NEG_INFINITY => "f32::NEG_INFINITY".into(),
        _ if value.is_nan() => "f32::NAN".into(),
        _ => format!("{:?}", value + 0.0),
    }
}

fn floats<const N: usize>(values: [f32; N]) -> String {
    values.map(float).join(", ")
}

fn vector(vector: Vec3) -> String {
    format!("Vec3::new({})", floats(vector.to_array()))
}

/// A call in the bundle. If it is too long for the panel, it has a line for each of its `arguments`.
fn call(name: &str, arguments: &[String]) -> String {
    let in_one_line = format!("{name}({})", arguments.join(", "));
    if in_one_line.len() <= LONGEST_CALL {
        return in_one_line;
    }
    format!("{name}(\n        {},\n    )", arguments.join(",\n        "))
}

/// The statement that spawns this camera.
pub(in crate::inspector) fn camera(inputs: &Inputs, name: &str, is_2d: bool) -> String {
    let kind = if is_2d { "Camera2d" } else { "Camera3d::default()" };
    let mut parts = vec![format!("Name::new({name:?})"), kind.into()];
    parts.push(match inputs.pose {
        PoseInput::LookAt(pose) => {
            let up = if pose.up == Vec3::Y {
                String::new()
            } else {
                format!("\n    .with_up({})", vector(pose.up))
            };
            call("LookAtCamera::new", &[pose.eye, pose.target].map(vector)) + &up
        }
        PoseInput::Transform(transform) => format!(
            "Transform::from_xyz({})\n    .with_rotation({})",
            floats(transform.translation.to_array()),
            call("Quat::from_xyzw", &[floats(transform.rotation.to_array())])
        ),
    });
    parts.extend(projection(inputs.projection));
    parts.extend(inputs.screen.map(|screen| {
        let corners = [screen.bottom_left, screen.bottom_right, screen.top_left].map(vector);
        let corners = format!("[{}]", corners.join(",\n         "));
        call("ScreenWindow::new", &[corners, vector(screen.eye), floats([screen.near, screen.far])])
    }));
    parts.extend(
        inputs
            .oblique_plane
            .map(|plane| call("SlantedNearPlane::new", &[plane.point, plane.normal].map(vector))),
    );
    parts.extend(inputs.lens.filter(|lens| **lens != default()).map(|lens| {
        let lists = [
            ("radial", &lens.radial[..]),
            ("divisor", &lens.divisor),
            ("tangential", &lens.tangential),
            ("prism", &lens.prism),
            ("tilt", &lens.tilt),
        ];
        let used = lists.into_iter().filter(|(_, list)| list.iter().any(|value| *value != 0.0));
        let field = |(name, list): (&str, &[f64])| match format!("\n        lens.{name} = {list:?};") {
            line if line.len() <= LONGEST_CALL => line,
            _ => format!("\nlens.{name} = {list:#?};").replace('\n', "\n        "),
        };
        let fields: String = used.map(field).collect();
        format!(
            "{{\n        let mut lens = bevy_viewing::CalibratedLens::default();\n        (lens.is_fisheye, lens.skew) = ({}, {:?});{fields}\n        lens\n    }}",
            lens.is_fisheye, lens.skew
        )
    }));
    parts.extend(inputs.letterbox.map(|letterbox| match letterbox.aspect {
        Some(aspect) => format!("bevy_viewing::Letterbox::new({})", float(aspect)),
        None => "bevy_viewing::Letterbox::default()".into(),
    }));
    parts.extend(inputs.blend.map(|blend| format!("ParallelBlend::new({})", float(blend.amount))));
    #[cfg(feature = "effects")]
    parts.extend(inputs.focus.map(|focus| {
        format!(
            "LensFocus::new({})",
            floats([focus.focal_length, focus.f_number, focus.focus_distance])
        )
    }));
    format!("commands.spawn((\n    {},\n));", parts.join(",\n    "))
}

fn projection(input: ProjectionInput) -> Option<String> {
    let with_fit = |fit| {
        if fit == Fit::Stretch { String::new() } else { format!("\n    .with_fit(Fit::{fit:?})") }
    };
    Some(match input {
        ProjectionInput::Frustum(frustum) => {
            let pairs = [
                [frustum.left, frustum.right],
                [frustum.bottom, frustum.top],
                [frustum.near, frustum.far],
            ]
            .map(floats);
            call("FrustumProjection::new", &pairs) + &with_fit(frustum.fit)
        }
        ProjectionInput::Orthographic(ortho) => {
            let pairs =
                [[ortho.left, ortho.right], [ortho.bottom, ortho.top], [ortho.near, ortho.far]]
                    .map(floats);
            let mut code = call("OrthoVolume::new", &pairs) + &with_fit(ortho.fit);
            if ortho.picture_normal != Vec3::Z {
                code += &format!(
                    "\n    {}",
                    call(".with_picture_normal", &[vector(ortho.picture_normal)])
                );
            }
            code
        }
        ProjectionInput::BevyPerspective { fov, near, far } => {
            let [fov, near, far] = [fov, near, far].map(float);
            format!(
                "Projection::from(PerspectiveProjection {{\n        fov: {fov}, near: {near}, far: {far}, ..default()\n    }})"
            )
        }
        ProjectionInput::BevyOrthographic { .. } | ProjectionInput::Other => return None,
    })
}
