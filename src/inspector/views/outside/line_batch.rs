//! Batches many lines into one mesh. As separate egui shapes they would cost ten times as much.

use crate::inspector::model::Morph;
use bevy::math::DVec3;
use bevy_egui::egui::{Color32, Mesh, Pos2, Rect, Shape, Vec2, epaint::Vertex, pos2};

pub(super) struct LineBatch<'a> {
    pub(super) canvas: Rect,
    pub(super) pointer: Option<Pos2>,
    /// Points per world unit, before P is applied.
    pub(super) scale: f32,
    morph: &'a Morph,
    mesh: Mesh,
}

impl<'a> LineBatch<'a> {
    pub(super) fn new(canvas: Rect, morph: &'a Morph, pointer: Option<Pos2>) -> Self {
        let mut mesh = Mesh::default();
        mesh.reserve_vertices(12_000);
        mesh.reserve_triangles(6000);
        Self { canvas, pointer, scale: morph.scale() as f32, morph, mesh }
    }

    pub(super) fn place(&self, point: DVec3) -> Pos2 {
        let placed = self.morph.place(point);
        pos2(placed.x as f32, placed.y as f32)
    }

    /// Draws a line between two points in world space.
    pub(super) fn line(&mut self, ends: [DVec3; 2], width: f32, color: Color32) {
        self.stroke(ends.map(|end| self.place(end)), width, [color; 2]);
    }

    /// Draws a line between two points of the canvas, and returns the pointer's distance from it.
    pub(super) fn stroke(
        &mut self,
        [from, to]: [Pos2; 2],
        width: f32,
        colors: [Color32; 2],
    ) -> f32 {
        let along = to - from;
        let length = along.length();
        if !(length.is_normal() && Rect::from_two_pos(from, to).intersects(self.canvas)) {
            return f32::INFINITY;
        }
        // For anti-aliasing, the line is opaque in the middle and fades to both sides.
        let (across, first) = (along.rot90() * (width / length), self.mesh.vertices.len() as u32);
        let vertex = |pos, color| Vertex { pos, color, ..Vertex::default() };
        for (end, color) in [from, to].into_iter().zip(colors) {
            let clear = Color32::TRANSPARENT;
            self.mesh.vertices.extend([
                vertex(end - across, clear),
                vertex(end, color),
                vertex(end + across, clear),
            ]);
        }
        self.mesh.indices.extend([0, 1, 3, 1, 4, 3, 1, 2, 4, 2, 5, 4].map(|index| first + index));
        self.pointer.map_or(f32::INFINITY, |pointer| {
            pointer.distance(
                from + along * ((pointer - from).dot(along) / (length * length)).clamp(0.0, 1.0),
            )
        })
    }

    pub(super) fn square(&mut self, middle: Pos2, side: f32, color: Color32) {
        self.mesh.add_colored_rect(Rect::from_center_size(middle, Vec2::splat(side)), color);
    }

    pub(super) fn finish(self) -> Shape {
        Shape::mesh(self.mesh)
    }
}
