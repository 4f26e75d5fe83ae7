//! Numbers laid out as in a textbook. They are painted in fixed cells, so nothing moves as they change.

use super::theme;
use crate::inspector::model::{Matrices, MatrixId, formulas, numbers};
use bevy::math::DMat4;
use bevy_egui::egui::{
    Align2, Color32, FontId, Rect, RichText, Sense, Stroke, Ui, Vec2, WidgetInfo, WidgetType, pos2,
    vec2,
};

/// How many seconds a cell stays highlighted after it changes.
const GLOW: f64 = 0.6;
const BRACKET: f32 = 5.0;

#[derive(Clone, Copy)]
pub(in crate::inspector) struct NumberSize {
    font: f32,
    characters: usize,
    decimals: usize,
    cell: Vec2,
}

impl NumberSize {
    /// Two matrices to a row.
    pub(in crate::inspector) const SMALL: Self =
        Self { font: 10.5, characters: 7, decimals: 3, cell: vec2(53.0, 13.0) };
    /// A row of numbers after its label.
    pub(in crate::inspector) const MEDIUM: Self =
        Self { font: 11.5, characters: 10, decimals: 4, cell: vec2(76.0, 19.0) };
    /// One matrix to a row.
    pub(in crate::inspector) const LARGE: Self =
        Self { font: 13.5, characters: 11, decimals: 4, cell: vec2(102.0, 20.0) };
}

#[derive(Clone, Copy)]
struct Changes {
    cells: [[f64; 4]; 4],
    changed_at: [[f64; 4]; 4],
    pass: u64,
}

/// A matrix under its name, whose cells explain themselves when hovered.
pub(in crate::inspector) fn named_matrix(
    ui: &mut Ui,
    id: MatrixId,
    caption: &str,
    matrices: &Matrices,
    size: NumberSize,
) {
    let (name, color) = (id.symbol(), theme::color(id.color()));
    ui.vertical(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        let mut title = theme::with_subscripts(name, 13.0, color);
        let common_name = id.common_name().map(|name| format!("  {name} matrix"));
        let caption = format!("{}  {caption}", common_name.unwrap_or_default());
        theme::append_with_subscripts(&mut title, &caption, 12.0, theme::MUTED);
        ui.label(title);
        explained_matrix(ui, id, matrices, size);
    });
}

pub(in crate::inspector) fn explained_matrix(
    ui: &mut Ui,
    id: MatrixId,
    matrices: &Matrices,
    size: NumberSize,
) {
    let explain = |row, column| formulas::explain(id, row, column, matrices);
    matrix(ui, id.symbol(), matrices.shown(id), theme::color(id.color()), size, explain);
}

pub(in crate::inspector) fn matrix(
    ui: &mut Ui,
    name: &str,
    value: DMat4,
    color: Color32,
    size: NumberSize,
    explain: impl Fn(usize, usize) -> String,
) {
    let (rect, response) =
        ui.allocate_exact_size(4.0 * size.cell + vec2(2.0 * BRACKET, 4.0), Sense::hover());
    let cells = value.transpose().to_cols_array_2d();
    let decimals: [usize; 4] = core::array::from_fn(|column| {
        numbers::decimals_for(cells.iter().map(|row| row[column]), size.characters, size.decimals)
    });
    let text = |row: usize, column: usize| {
        numbers::aligned(cells[row][column], size.characters, decimals[column])
    };
    response.widget_info(|| {
        let rows = [0, 1, 2, 3]
            .map(|row| [0, 1, 2, 3].map(|column| text(row, column).trim().to_owned()).join(" "));
        WidgetInfo::labeled(WidgetType::Label, true, format!("{name} = [{}]", rows.join("; ")))
    });
    if !ui.is_rect_visible(rect) {
        return;
    }

    let glow = glow_of(ui, name, cells);
    let mut hovered = None;
    for (row, column) in (0..16).map(|index| (index / 4, index % 4)) {
        let corner = rect.min + vec2(BRACKET, 2.0) + size.cell * vec2(column as f32, row as f32);
        let cell = Rect::from_min_size(corner, size.cell);
        if response.hover_pos().is_some_and(|pointer| cell.contains(pointer)) {
            hovered = Some((row, column));
            ui.painter().rect_filled(cell, 3.0, theme::CONTROL);
        }
        if glow[row][column] > 0.0 {
            ui.painter().rect_filled(
                cell.shrink(0.5),
                3.0,
                color.gamma_multiply(0.3 * glow[row][column]),
            );
            ui.ctx().request_repaint();
        }
        paint_number(ui, cell, text(row, column), cells[row][column], size, theme::TEXT);
    }
    for (x, tip) in [(rect.left() + 0.5, BRACKET), (rect.right() - 0.5, -BRACKET)] {
        let (top, bottom) = (rect.top() + 1.0, rect.bottom() - 1.0);
        let bracket =
            vec![pos2(x + tip, top), pos2(x, top), pos2(x, bottom), pos2(x + tip, bottom)];
        ui.painter().line(bracket, Stroke::new(1.3, color));
    }
    if let Some((row, column)) = hovered {
        response.on_hover_ui_at_pointer(|ui| {
            ui.style_mut().wrap_mode = Some(bevy_egui::egui::TextWrapMode::Extend);
            ui.label(RichText::new(explain(row, column)).monospace().strong());
        });
    }
}

/// From 1 for a cell that has just changed, down to 0.
fn glow_of(ui: &Ui, name: &str, cells: [[f64; 4]; 4]) -> [[f32; 4]; 4] {
    let (now, pass) = (ui.input(|input| input.time), ui.ctx().cumulative_pass_nr());
    let fresh = Changes { cells, changed_at: [[f64::NEG_INFINITY; 4]; 4], pass };
    ui.data_mut(|data| {
        let changes =
            data.get_temp_mut_or(bevy_egui::egui::Id::new(("bevy_viewing changes", name)), fresh);
        // Changes that were made while the matrix was not shown are not highlighted.
        if pass > changes.pass + 1 {
            *changes = fresh;
        }
        for (row, column) in (0..16).map(|index| (index / 4, index % 4)) {
            let (old, new) = (changes.cells[row][column], cells[row][column]);
            if (old - new).abs() > 1e-5 * old.abs().max(new.abs()) {
                changes.changed_at[row][column] = now;
            }
        }
        (changes.cells, changes.pass) = (cells, pass);
        changes.changed_at.map(|row| row.map(|time| (1.0 - (now - time) / GLOW).max(0.0) as f32))
    })
}

fn paint_number(ui: &Ui, cell: Rect, text: String, value: f64, size: NumberSize, color: Color32) {
    let color = if value == 0.0 { theme::FAINT } else { color };
    ui.painter().text(
        cell.right_center() - vec2(2.0, 0.0),
        Align2::RIGHT_CENTER,
        text,
        FontId::monospace(size.font),
        color,
    );
}

/// Coordinates in a row, after a label.
pub(in crate::inspector) fn number_row<const N: usize>(
    ui: &mut Ui,
    label: &str,
    color: Color32,
    values: [f64; N],
) {
    let size = NumberSize::MEDIUM;
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), size.cell.y), Sense::hover());
    let values = numbers::denoised(values);
    let texts = values.map(|value| {
        let decimals = numbers::decimals_for([value].into_iter(), size.characters, size.decimals);
        numbers::aligned(value, size.characters, decimals)
    });
    response.widget_info(|| {
        let numbers = texts.each_ref().map(|text| text.trim()).join(" ");
        WidgetInfo::labeled(WidgetType::Label, true, format!("{label} = ({numbers})"))
    });
    let title = ui.painter().layout_job(theme::with_subscripts(label, 12.5, color));
    ui.painter().galley(rect.left_center() - vec2(0.0, title.size().y / 2.0), title, color);
    for (index, (text, value)) in texts.into_iter().zip(values).enumerate() {
        let corner = rect.right_top() - vec2((4 - index) as f32 * size.cell.x, 0.0);
        paint_number(ui, Rect::from_min_size(corner, size.cell), text, value, size, theme::TEXT);
    }
}

/// Headings for the columns of the [`number_row`]s below it.
pub(in crate::inspector) fn coordinate_headings(ui: &mut Ui) {
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), 14.0));
    for (columns_after, letter) in (0_u8..).zip(["w", "z", "y", "x"]) {
        let middle = rect.right_center()
            - vec2((f32::from(columns_after) + 0.4) * NumberSize::MEDIUM.cell.x, 0.0);
        ui.painter().text(
            middle,
            Align2::CENTER_CENTER,
            letter,
            FontId::proportional(12.5),
            theme::MUTED,
        );
    }
}
