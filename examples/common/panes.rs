//! Lays cameras out in a grid, each under its caption.

use bevy::{camera::Viewport, prelude::*};
use bevy_viewing::{
    inspector::bevy_egui::{
        EguiContexts, EguiPrimaryContextPass, egui, helpers::rect_into_egui_rect,
    },
    prelude::*,
};

pub const PAPER: egui::Color32 = egui::Color32::from_rgb(22, 25, 31);
pub const INK: egui::Color32 = egui::Color32::from_rgb(226, 230, 238);
const FOOTER: f32 = 28.0;

#[derive(Component)]
pub struct Pane(pub usize);

/// How many panes stand in a row, and the line of help under them.
#[derive(Resource)]
pub struct Sheet {
    pub columns: usize,
    pub help: &'static str,
}

/// A 3D camera in the grid's cell `index`.
pub fn pane(index: usize, caption: &str) -> impl Bundle {
    let camera = Camera { order: index as isize, ..default() };
    (Pane(index), Name::new(caption.to_owned()), Camera3d::default(), camera)
}

impl Sheet {
    pub fn show(self, app: &mut App) -> &mut App {
        app.insert_resource(self).add_systems(EguiPrimaryContextPass, lay_out)
    }
}

/// Gives a camera a rectangle of the window, in egui's points.
pub fn place(camera: &mut Mut<Camera>, area: egui::Rect, pixels_per_point: f32) {
    let [min, max] = [area.min, area.max]
        .map(|corner| (vec2(corner.x, corner.y) * pixels_per_point).round().as_uvec2());
    let wanted = (min, max.saturating_sub(min).max(UVec2::ONE));
    if camera.viewport.as_ref().map(|viewport| (viewport.physical_position, viewport.physical_size))
        != Some(wanted)
    {
        camera.viewport =
            Some(Viewport { physical_position: wanted.0, physical_size: wanted.1, ..default() });
    }
}

pub fn caption(painter: &egui::Painter, area: egui::Rect, text: &str) {
    let painter = painter.with_clip_rect(area.expand(1.0));
    let text =
        painter.layout(text.into(), egui::FontId::proportional(15.0), INK, area.width() - 32.0);
    let label = egui::Rect::from_min_size(area.min + egui::vec2(14.0, 11.0), text.size());
    painter.rect_filled(label.expand2(egui::vec2(6.0, 3.0)), 4.0, PAPER.gamma_multiply(0.85));
    painter.galley(label.min, text, INK);
    painter.rect_stroke(area, 0.0, (2.0, PAPER), egui::StrokeKind::Middle);
}

/// The part of the window that the inspector leaves. A floating or folded one just lies on top.
pub fn free_area(context: &egui::Context, inspector: &ViewingInspector) -> egui::Rect {
    let window = context.content_rect();
    let covered =
        inspector.covered_area().map(|area| rect_into_egui_rect(area) / context.zoom_factor());
    match covered.filter(|area| area.height() > window.height() - 1.0) {
        Some(area) if area.center().x < window.center().x => window.with_min_x(area.right()),
        Some(area) => window.with_max_x(area.left()),
        None => window,
    }
}

fn lay_out(
    mut contexts: EguiContexts,
    sheet: Res<Sheet>,
    inspector: Res<ViewingInspector>,
    mut panes: Query<(&Pane, &Name, &mut Camera)>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let painter = context.layer_painter(egui::LayerId::background());
    let free = free_area(context, &inspector);
    let (grid, footer) = free.split_top_bottom_at_y(free.bottom() - FOOTER);
    let rows = panes.count().div_ceil(sheet.columns).max(1);
    let size = grid.size() / egui::vec2(sheet.columns as f32, rows as f32);
    for (Pane(index), name, mut camera) in &mut panes {
        let cell = egui::vec2((index % sheet.columns) as f32, (index / sheet.columns) as f32);
        let area = egui::Rect::from_min_size(grid.min + size * cell, size);
        place(&mut camera, area, context.pixels_per_point());
        caption(&painter, area, name);
    }
    painter.rect_filled(footer, 0.0, PAPER);
    let help = format!("{}  F2: inspector.", sheet.help);
    let font = egui::FontId::proportional(14.0);
    painter.text(
        footer.left_center() + egui::vec2(14.0, 0.0),
        egui::Align2::LEFT_CENTER,
        help.trim(),
        font,
        INK,
    );
    Ok(())
}
