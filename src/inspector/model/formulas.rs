//! Each cell's formula, with the current values substituted.

use super::{Matrices, MatrixId, MatrixId::*, numbers::short};
use crate::math::{Convention, ProjectionKind};

type Table = [[&'static str; 4]; 4];

/// `{name}` stands for a value; an empty cell is a constant.
fn table(id: MatrixId, matrices: &Matrices) -> Option<Table> {
    const NONE: [&str; 4] = [""; 4];
    let volume = matrices.pipeline.volume();
    let frame = matrices.pipeline.frame();
    let is_rigid =
        [frame.u(), frame.v(), frame.w()].iter().all(|axis| (axis.length() - 1.0).abs() < 1e-4);
    Some(match id {
        Rotation if is_rigid => [
            ["{u.x}", "{u.y}", "{u.z}", ""],
            ["{v.x}", "{v.y}", "{v.z}", ""],
            ["{w.x}", "{w.y}", "{w.z}", ""],
            NONE,
        ],
        Camera if is_rigid => [
            ["{u.x}", "{u.y}", "{u.z}", "-({u.x}·{eye.x} + {u.y}·{eye.y} + {u.z}·{eye.z})"],
            ["{v.x}", "{v.y}", "{v.z}", "-({v.x}·{eye.x} + {v.y}·{eye.y} + {v.z}·{eye.z})"],
            ["{w.x}", "{w.y}", "{w.z}", "-({w.x}·{eye.x} + {w.y}·{eye.y} + {w.z}·{eye.z})"],
            NONE,
        ],
        Translation => {
            [["", "", "", "-{eye.x}"], ["", "", "", "-{eye.y}"], ["", "", "", "-{eye.z}"], NONE]
        }
        Projection if volume?.kind() == ProjectionKind::Parallel => [
            ["1 + (1/{m.z} - 1)·{h.x}·{h.x}", "(1/{m.z} - 1)·{h.x}·{h.y}", "", ""],
            ["(1/{m.z} - 1)·{h.x}·{h.y}", "1 + (1/{m.z} - 1)·{h.y}·{h.y}", "", ""],
            NONE,
            NONE,
        ],
        Projection => {
            let depth = if volume?.far().is_finite() {
                ["", "", "{n} + {f}", "-{f}·{n}"]
            } else {
                ["", "", "2·{n}", "-{n}·{n}"]
            };
            [["{n}", "", "", ""], ["", "{n}", "", ""], depth, NONE]
        }
        Normalization if volume.is_some() => [
            ["2/({r} - {l})", "", "", "-({r} + {l})/({r} - {l})"],
            ["", "2/({t} - {b})", "", "-({t} + {b})/({t} - {b})"],
            ["", "", "2/({n} - {f})", "-({n} + {f})/({n} - {f})"],
            NONE,
        ],
        Viewport => {
            [["{nx}/2", "", "", "({nx} - 1)/2"], ["", "{ny}/2", "", "({ny} - 1)/2"], NONE, NONE]
        }
        ConventionStep => [
            ["{sign}", "", "", ""],
            ["", "{sign}·{up}", "", ""],
            [
                "",
                "",
                "{sign}·({near depth} - {far depth})/2",
                "{sign}·({near depth} + {far depth})/2",
            ],
            ["", "", "", "{sign}"],
        ],
        Pseudodepth => [
            NONE,
            NONE,
            ["", "", "(1 + {d}/{F})/({d}·(1 - {d}/{F}))", "2/({d}/{F} - 1)"],
            ["", "", "1/{d}", ""],
        ],
        Pinhole => [NONE, NONE, NONE, ["", "", "-1/{d}", ""]],
        FlatOrthographic => [NONE, NONE, ["", "", "", "-{d}"], NONE],
        _ => return None,
    })
}

fn variable(name: &str, matrices: &Matrices) -> f64 {
    let pipeline = matrices.pipeline;
    let (frame, volume) = (pipeline.frame(), pipeline.volume().unwrap_or_default());
    if let Some((vector, axis)) = name.split_once('.') {
        let vector = match vector {
            "u" => frame.u(),
            "v" => frame.v(),
            "w" => frame.w(),
            "eye" => frame.origin(),
            "m" => volume.picture_normal(),
            _ => volume.picture_normal().with_z(0.0).normalize_or_zero(),
        };
        return "xyz".find(axis).map_or(f64::NAN, |axis| vector[axis]);
    }
    match name {
        "l" => volume.window().left,
        "r" => volume.window().right,
        "b" => volume.window().bottom,
        "t" => volume.window().top,
        "n" => -volume.near(),
        "f" => volume.box_far(),
        "nx" => pipeline.grid().size().x.into(),
        "ny" => pipeline.grid().size().y.into(),
        "d" => matrices.example_planes().0,
        "F" => matrices.example_planes().1,
        "sign" => matrices.value(ConventionStep).w_axis.w,
        "up" => matrices.convention.top(),
        "near depth" => matrices.convention.depth_range()[0],
        "far depth" => matrices.convention.depth_range()[1],
        _ => f64::NAN,
    }
}

fn operand(value: f64) -> String {
    let text = short(value);
    if text.starts_with('-') { format!("({text})") } else { text }
}

/// The lines to show for a cell: the formula, the same with numbers, and the result.
pub(in crate::inspector) fn explain(
    id: MatrixId,
    row: usize,
    column: usize,
    matrices: &Matrices,
) -> String {
    let result = short(matrices.shown(id).row(row)[column]);
    if let Some(table) = table(id, matrices) {
        let template = table[row][column];
        if template.is_empty() {
            return format!("always {result}");
        }
        let filled: String = (template.split(['{', '}']).enumerate())
            .map(
                |(index, part)| {
                    if index % 2 == 1 { operand(variable(part, matrices)) } else { part.into() }
                },
            )
            .collect();
        let formula = template.replace(['{', '}'], "");
        let is_one_variable = filled == operand(matrices.value(id).row(row)[column]);
        return if is_one_variable {
            format!("{formula}\n= {result}")
        } else {
            format!("{formula}\n= {filled}\n= {result}")
        };
    }

    let value = |id| matrices.value(id);
    let slanted = || value(ObliqueClip) * value(Perspective);
    let (formula, left, right) = match id {
        Camera => ("R · T", value(Rotation), value(Translation)),
        ModelView => ("M_cam · M_model", value(Camera), value(Model)),
        Perspective => ("M_orth · P", value(Normalization), value(Projection)),
        Whole => {
            ("(viewport matrix M_view · M_per) · M_cam", value(Viewport) * slanted(), value(Camera))
        }
        InConvention => (
            "C · M_per",
            value(ConventionStep),
            slanted() * bevy::math::DMat4::from_scale(matrices.convention.view_signs()),
        ),
        Rendered => {
            let step = Matrices { convention: Convention::Bevy, ..*matrices }.value(ConventionStep);
            ("C · M_per", step, slanted())
        }
        _ => return format!("row {}, column {}\n= {result}", row + 1, column + 1),
    };
    let pairs = left.row(row).to_array().into_iter().zip(right.col(column).to_array());
    let terms: Vec<_> = (pairs.filter(|(a, b)| (a * b).abs() > 1e-12))
        .map(|(a, b)| format!("{}·{}", operand(a), operand(b)))
        .collect();
    let sum = if terms.is_empty() { String::new() } else { format!("\n= {}", terms.join(" + ")) };
    format!("{formula}: row {} times column {}{sum}\n= {result}", row + 1, column + 1)
}
