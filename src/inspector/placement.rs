//! Where the panel is in the window, and the handles that move and resize it.

use super::widgets::theme;
use bevy_egui::egui::{
    self, Context, CursorIcon, Id, Pos2, Rect, Sense, StrokeKind, Ui, UiBuilder, Vec2, vec2,
};

/// The width that the views are laid out for. A narrower panel shows them smaller.
const FULL_WIDTH: f32 = 484.0;
const MIN_WIDTH: f32 = 300.0;
const MIN_WIDTH_BESIDE: f32 = 410.0;
/// Until the user resizes it, the panel leaves the middle of the window free.
const MAX_WINDOW_FRACTION: f32 = 0.4;
const MIN_HEIGHT: f32 = 160.0;
const FOLDED: Vec2 = vec2(338.0, 121.0);
const MARGIN: f32 = 12.0;
const GRIP: f32 = 7.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Dock {
    Left,
    #[default]
    Right,
    Floating,
}

/// Lengths are in points as they would be at a [`scale`](Self::scale) of 1.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Placement {
    pub(super) dock: Dock,
    pub(super) is_folded: bool,
    width: Option<f32>,
    /// The height while it floats.
    height: Option<f32>,
    /// The top-left corner while it floats or is folded.
    corner: Option<Pos2>,
}

impl Placement {
    pub(super) fn move_to(&mut self, dock: Dock) {
        (self.dock, self.corner) = (dock, None);
    }

    fn width(&self, window: f32) -> f32 {
        let usual = FULL_WIDTH.min(MAX_WINDOW_FRACTION * window);
        self.width.unwrap_or(usual).max(MIN_WIDTH).min(window)
    }

    /// The factor by which everything is scaled down. It changes in steps, because each value needs
    /// its own glyphs.
    pub(super) fn scale(&self, window_width: f32) -> f32 {
        let fitting = (32.0 * self.width(window_width) / FULL_WIDTH).floor() / 32.0;
        if self.is_folded { 1.0 } else { fitting.clamp(0.5, 1.0) }
    }

    fn area(&self, window: Vec2) -> Rect {
        let width = self.width(window.x);
        let size = match self.dock {
            _ if self.is_folded => FOLDED,
            Dock::Floating => vec2(width, self.height.unwrap_or(0.8 * window.y).max(MIN_HEIGHT)),
            Dock::Left => return Rect::from_min_size(Pos2::ZERO, vec2(width, window.y)),
            Dock::Right => {
                return Rect::from_x_y_ranges(window.x - width..=window.x, 0.0..=window.y);
            }
        };
        let slack = (window - size).max(Vec2::ZERO);
        let usual =
            egui::pos2(if self.dock == Dock::Left { MARGIN } else { slack.x - MARGIN }, MARGIN);
        let corner = self.corner.unwrap_or(usual).clamp(Pos2::ZERO, slack.to_pos2());
        Rect::from_min_size(corner, size.min(window))
    }

    /// Draws the panel around `contents`, and returns the area that it covers in the context's
    /// points. One of those is `scale` of the points that `Placement` stores.
    pub(super) fn show(
        &mut self,
        context: &Context,
        scale: f32,
        contents: impl FnOnce(&mut Ui, &mut Self),
    ) -> Rect {
        let window = context.content_rect().size() * scale;
        let area = self.area(window) / scale;
        show_area(context, "bevy_viewing inspector", area, |ui| {
            if self.is_folded || self.dock == Dock::Floating {
                let background = ui.interact(area, ui.id().with("move"), Sense::DRAG);
                if background.dragged() {
                    self.corner = Some((area.min + background.drag_delta()) * scale);
                }
            }
            contents(&mut within_margins(ui, area), self);
            if !self.is_folded {
                self.resize(ui, area, scale);
            }
        });
        area
    }

    fn resize(&mut self, ui: &Ui, area: Rect, scale: f32) {
        let (grip, icon) = match self.dock {
            Dock::Left => (area.with_min_x(area.right() - GRIP), CursorIcon::ResizeHorizontal),
            Dock::Right => (area.with_max_x(area.left() + GRIP), CursorIcon::ResizeHorizontal),
            Dock::Floating => {
                let corner = Rect::from_min_max(area.max - Vec2::splat(2.0 * GRIP), area.max);
                (corner, CursorIcon::ResizeNwSe)
            }
        };
        let response = ui.interact(grip, ui.id().with("resize"), Sense::DRAG);
        let response = response.on_hover_and_drag_cursor(icon);
        let color =
            if response.hovered() || response.dragged() { theme::TEXT } else { theme::FAINT };
        let mark = match self.dock {
            Dock::Floating => {
                [grip.left_bottom(), grip.right_top()].map(|end| end - vec2(2.0, 2.0))
            }
            _ => [-14.0, 14.0].map(|down| grip.center() + vec2(0.0, down)),
        };
        ui.painter().line_segment(mark, (2.0, color));

        // A position that egui remembers is in the points of an earlier scale.
        let moved_to = ui.input(|input| {
            input.events.iter().rev().find_map(|event| match event {
                egui::Event::PointerMoved(pointer) => Some(*pointer),
                _ => None,
            })
        });
        if let Some(pointer) = moved_to.filter(|_| response.dragged()) {
            let reach = match self.dock {
                Dock::Right => area.max - pointer,
                _ => pointer - area.min,
            };
            let size = (reach + grip.size() / 2.0) * scale;
            self.width = Some(size.x);
            if self.dock == Dock::Floating {
                (self.corner, self.height) = (Some(area.min * scale), Some(size.y));
            }
        }
    }
}

/// Shows a second panel on the wider side of `panel`, in half of the room there. Returns its area.
pub(super) fn show_beside(context: &Context, panel: Rect, contents: impl FnOnce(&mut Ui)) -> Rect {
    let [left, right] = [panel.left(), context.content_rect().right() - panel.right()];
    let width = (left.max(right) / 2.0).max(MIN_WIDTH_BESIDE);
    let start = if left > right { (panel.left() - width).max(0.0) } else { panel.right() };
    let area = Rect::from_x_y_ranges(start..=start + width, panel.y_range());
    show_area(context, "bevy_viewing outside", area, |ui| {
        egui::ScrollArea::vertical()
            .auto_shrink(false)
            .show(&mut within_margins(ui, area), contents);
    });
    area
}

fn show_area(context: &Context, name: &str, area: Rect, contents: impl FnOnce(&mut Ui)) {
    let frame = egui::Area::new(Id::new(name));
    frame.fixed_pos(area.min).constrain(false).fade_in(false).show(context, |ui| {
        ui.set_clip_rect(area);
        ui.painter().rect_filled(area, 0.0, theme::BACKGROUND);
        ui.painter().rect_stroke(area, 0.0, (1.0, theme::CONTROL), StrokeKind::Inside);
        contents(ui);
        ui.set_min_size(area.size());
    });
}

fn within_margins(ui: &mut Ui, area: Rect) -> Ui {
    let mut inner = ui.new_child(UiBuilder::new().max_rect(area.shrink2(vec2(12.0, 8.0))));
    theme::apply(&mut inner);
    inner
}
