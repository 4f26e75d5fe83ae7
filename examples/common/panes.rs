//! Lays cameras out in a grid, each with a caption.

use bevy::{camera::Viewport, prelude::*};
use bevy_viewing::{
    inspector::bevy_egui::{
        EguiContexts, EguiPrimaryContextPass, egui, helpers::rect_into_egui_rect,
    },
    prelude::*,
};

pub const BACKGROUND: egui::Color32 = egui::Color32::from_rgb(22, 25, 31);
pub const TEXT_COLOR: egui::Color32 = egui::Color32::from_rgb(226, 230, 238);
const FOOTER_HEIGHT: f32 = 28.0;

/// The index of a camera's cell in the grid, counted by rows.
#[derive(Component)]
pub struct Pane(pub usize);

/// The number of panes in a row, and the help text below the grid.
#[derive(Resource)]
pub struct PaneGrid {
    pub columns: usize,
    pub help: &'static str,
}

/// A 3D camera in the grid's cell `index`.
pub fn pane(index: usize, caption: &str) -> impl Bundle {
    let camera = Camera { order: index as isize, ..default() };
    (Pane(index), Name::new(caption.to_owned()), Camera3d::default(), camera)
}

impl PaneGrid {
    pub fn show(self, app: &mut App) -> &mut App {
        app.insert_resource(self).add_systems(EguiPrimaryContextPass, lay_out)
    }
}

/// Sets a camera's viewport to a rectangle of the window, given in egui's points.
pub fn set_viewport(camera: &mut Mut<Camera>, area: egui::Rect, pixels_per_point: f32) {
    let [min, max] = [area.min, area.max]
        .map(|corner| (vec2(corner.x, corner.y) * pixels_per_point).round().as_uvec2());
    let size = max.saturating_sub(min).max(UVec2::ONE);
    let is_current =
        |viewport: &Viewport| viewport.physical_position == min && viewport.physical_size == size;
    if !camera.viewport.as_ref().is_some_and(is_current) {
        camera.viewport =
            Some(Viewport { physical_position: min, physical_size: size, ..default() });
    }
}

pub fn caption(painter: &egui::Painter, area: egui::Rect, text: &str) {
    let painter = painter.with_clip_rect(area.expand(1.0));
    let text = painter.layout(
        text.into(),
        egui::FontId::proportional(15.0),
        TEXT_COLOR,
        area.width() - 32.0,
    );
    let label = egui::Rect::from_min_size(area.min + egui::vec2(14.0, 11.0), text.size());
    painter.rect_filled(label.expand2(egui::vec2(6.0, 3.0)), 4.0, BACKGROUND.gamma_multiply(0.85));
    painter.galley(label.min, text, TEXT_COLOR);
    painter.rect_stroke(area, 0.0, (2.0, BACKGROUND), egui::StrokeKind::Middle);
}

/// The part of the window that a docked inspector leaves free. A floating one takes no space.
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
    settings: Res<PaneGrid>,
    inspector: Res<ViewingInspector>,
    mut panes: Query<(&Pane, &Name, &mut Camera)>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let painter = context.layer_painter(egui::LayerId::background());
    let free = free_area(context, &inspector);
    let (grid, footer) = free.split_top_bottom_at_y(free.bottom() - FOOTER_HEIGHT);
    let rows = panes.count().div_ceil(settings.columns).max(1);
    let size = grid.size() / egui::vec2(settings.columns as f32, rows as f32);
    for (Pane(index), name, mut camera) in &mut panes {
        let cell = egui::vec2((index % settings.columns) as f32, (index / settings.columns) as f32);
        let area = egui::Rect::from_min_size(grid.min + size * cell, size);
        set_viewport(&mut camera, area, context.pixels_per_point());
        caption(&painter, area, name);
    }
    painter.rect_filled(footer, 0.0, BACKGROUND);
    let help = format!("{}  F2: inspector.", settings.help);
    let font = egui::FontId::proportional(14.0);
    painter.text(
        footer.left_center() + egui::vec2(14.0, 0.0),
        egui::Align2::LEFT_CENTER,
        help.trim(),
        font,
        TEXT_COLOR,
    );
    Ok(())
}
