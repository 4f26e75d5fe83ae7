//! The spaces in a row, and the chosen matrix between two of them.

use super::View;
use crate::{
    gizmos::palette,
    inspector::{
        Factor,
        model::{Matrices, MatrixId, Stage, numbers::short},
        widgets::{NumberSize, explained_matrix, matrix, named_matrix, number_row, theme},
    },
    math::Distortion,
};
use bevy_egui::egui::{
    Align2, FontId, Rect, RichText, Sense, Stroke, Ui, WidgetInfo, WidgetType, pos2, vec2,
};

const SPACES: [&str; 6] = ["model", "world", "view", "orthographic", "canonical", "pixel"];
const FACTORS: [Factor; 5] = [
    Factor::WorldFromModel,
    Factor::ViewFromWorld,
    Factor::BoxFromView,
    Factor::CanonicalFromBox,
    Factor::PixelFromCanonical,
];

pub(in crate::inspector) fn show(ui: &mut Ui, view: &mut View) {
    if row_of_spaces(ui, &mut view.settings.factor) {
        view.settings.outside_step = Stage::after(view.settings.factor);
    }
    if let Some(lens) = view.snapshot.pipeline.lens() {
        lens_step(ui, lens);
    }
    let (id, matrices) = (MatrixId::from(view.settings.factor), view.matrices());
    let name = id.symbol();
    let color = theme::color(id.color());
    theme::card(ui, |ui| {
        ui.horizontal(|ui| {
            ui.label(theme::with_subscripts(&id.title(), 17.0, color));
            ui.label(theme::muted(id.identifier()).monospace());
        });
        theme::note(
            ui,
            &format!("{} Hover over a cell for its formula.", matrices.description(id)),
        );
        explained_matrix(ui, id, &matrices, NumberSize::LARGE);
        theme::note(ui, "Its inverse");
        if let Some(inverse) = matrices.shown_inverse(id) {
            let explain = |row: usize, column: usize| {
                format!(
                    "row {}, column {}\n= {}",
                    row + 1,
                    column + 1,
                    short(inverse.row(row)[column])
                )
            };
            matrix(
                ui,
                &format!("Inverse of {name}"),
                inverse,
                theme::FAINT,
                NumberSize::LARGE,
                explain,
            );
        } else {
            theme::note(ui, "The matrix is singular, so it has no inverse.");
        }
    });
    ui.add_space(2.0);
    match id {
        MatrixId::Model => view.entity_chooser(ui),
        MatrixId::Camera => basis(ui, &matrices),
        MatrixId::Viewport => {
            let size = matrices.pipeline.grid().size();
            theme::note(
                ui,
                &format!("The viewport has n_x = {} by n_y = {} physical pixels.", size.x, size.y),
            );
        }
        _ => volume_numbers(ui, &matrices),
    }
    if id == MatrixId::Normalization && matrices.has_oblique_near_plane() {
        named_matrix(
            ui,
            MatrixId::ObliqueClip,
            "then moves the oblique near plane to z = +1",
            &matrices,
            NumberSize::LARGE,
        );
    }
}

fn lens_step(ui: &mut Ui, lens: Distortion) {
    theme::card(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        let kind = if lens.is_fisheye { "fisheye" } else { "lens" };
        ui.label(
            RichText::new(format!("The last step is {kind} distortion"))
                .color(theme::color(palette::TRACE)),
        );
        theme::note(
            ui,
            "It is not a matrix. The matrices render the wider image that it distorts.",
        );
        let ([p1, p2], [d1, d2, d3], [x, y]) = (lens.tangential, lens.divisor, lens.tilt);
        let rows = [
            ("radial", lens.radial),
            ("p1, p2, tilt x, y", [p1, p2, x, y]),
            ("k4, k5, k6, skew", [d1, d2, d3, lens.skew]),
            ("s1 to s4", lens.prism),
        ];
        for (label, values) in rows.into_iter().filter(|(_, values)| *values != [0.0; 4]) {
            number_row(ui, label, theme::MUTED, values);
        }
    });
}

pub(super) fn basis(ui: &mut Ui, matrices: &Matrices) {
    let frame = matrices.pipeline.frame();
    let axes =
        [("u, to the right", frame.u()), ("v, upward", frame.v()), ("w, backward", frame.w())];
    for ((name, axis), color) in axes.into_iter().zip(palette::AXES) {
        number_row(ui, name, theme::color(color), axis.to_array());
        ui.add_space(-ui.spacing().item_spacing.y);
    }
}

fn volume_numbers(ui: &mut Ui, matrices: &Matrices) {
    if let Some(volume) = matrices.pipeline.volume() {
        number_row(ui, "l, r, b, t as fitted", theme::MUTED, volume.window().edges());
        let label =
            if volume.far().is_finite() { "n, f = -near, -far" } else { "n, f = -near, 2n" };
        number_row(ui, label, theme::MUTED, [-volume.near(), volume.box_far()]);
    }
}

/// The spaces as stops on a line, and above each arrow the matrix that leads to the next. Returns
/// whether one was clicked.
fn row_of_spaces(ui: &mut Ui, chosen: &mut Factor) -> bool {
    let mut is_clicked = false;
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 68.0), Sense::hover());
    let spacing = (rect.width() - 44.0) / 5.0;
    let stop = |index: usize| pos2(rect.left() + 22.0 + spacing * index as f32, rect.top() + 44.0);
    let chosen_index = FACTORS.iter().position(|factor| factor == chosen).unwrap_or_default();
    for (index, space) in SPACES.into_iter().enumerate() {
        let color = if index == chosen_index || index == chosen_index + 1 {
            theme::TEXT
        } else {
            theme::MUTED
        };
        ui.painter().circle_filled(stop(index), 3.5, color);
        ui.painter().text(
            stop(index) + vec2(0.0, 6.0),
            Align2::CENTER_TOP,
            space,
            FontId::proportional(12.5),
            color,
        );
    }
    for (index, factor) in FACTORS.into_iter().enumerate() {
        let id = MatrixId::from(factor);
        let (color, is_chosen) = (theme::color(id.color()), index == chosen_index);
        let (tail, tip) = (stop(index) + vec2(8.0, 0.0), stop(index + 1) - vec2(8.0, 0.0));
        let stroke = Stroke::new(1.5, if is_chosen { color } else { color.gamma_multiply(0.45) });
        ui.painter().line_segment([tail, tip], stroke);
        ui.painter().line(vec![tip + vec2(-5.0, -3.5), tip, tip + vec2(-5.0, 3.5)], stroke);

        let place = Rect::from_center_size(tail.lerp(tip, 0.5) - vec2(0.0, 18.0), vec2(62.0, 23.0));
        let (ink, fill) =
            if is_chosen { (theme::BACKGROUND, color) } else { (color, theme::CONTROL) };
        let response = ui.interact(place, ui.id().with(factor), Sense::click());
        response
            .widget_info(|| WidgetInfo::selected(WidgetType::Button, true, is_chosen, id.symbol()));
        let is_lit = !is_chosen && (response.hovered() || response.has_focus());
        ui.painter().rect_filled(
            place,
            theme::ROUNDING,
            if is_lit { theme::HOVERED } else { fill },
        );
        let name = ui.painter().layout_job(theme::with_subscripts(id.symbol(), 14.0, ink));
        ui.painter().galley(place.center() - name.size() / 2.0, name, ink);
        theme::small_caption(ui, place.center_top(), id.common_name().unwrap_or_default(), color);
        if response.clicked() {
            (*chosen, is_clicked) = (factor, true);
        }
    }
    is_clicked
}
