//! What the main world hands to the renderer: the triangles and textures of each egui context.

use crate::version::texture_updates;
use bevy::{platform::collections::HashMap, prelude::*};
use bevy_egui::egui::{
    ClippedPrimitive, ColorImage, ImageData, TextureId, TextureOptions, TexturesDelta,
};
use std::sync::Arc;

/// The layers to paint in this frame. The panel is painted over the app's own egui.
#[derive(Resource, Default)]
pub(super) struct Layers {
    pub(super) window: Option<Entity>,
    pub(super) app: Option<Layer>,
    pub(super) panel: Option<Layer>,
}

/// The output of one pass of one context.
pub(super) struct Layer {
    pub(super) primitives: Vec<ClippedPrimitive>,
    pub(super) pixels_per_point: f32,
    pub(super) textures: Textures,
}

/// The textures that a context manages, such as its font atlas.
///
/// egui only reports changes. Whole copies let the renderer skip a frame, or start again on another
/// window or device.
#[derive(Clone, Default, Deref)]
pub(super) struct Textures(HashMap<TextureId, (Arc<ColorImage>, TextureOptions)>);

impl Textures {
    /// Applies the changes of one pass, and returns the textures to paint that pass with.
    pub(super) fn update(&mut self, changes: &TexturesDelta) -> Self {
        for (id, change) in texture_updates(changes) {
            let ImageData::Color(image) = &change.image;
            match (change.pos, self.0.get_mut(&id)) {
                (None, _) => _ = self.0.insert(id, (image.clone(), change.options)),
                (Some(corner), Some((whole, options))) => {
                    copy_into(Arc::make_mut(whole), corner, image);
                    *options = change.options;
                }
                (Some(_), None) => {}
            }
        }
        let for_this_pass = self.clone();
        self.0.retain(|id, _| !changes.free.contains(id));
        for_this_pass
    }
}

fn copy_into(whole: &mut ColorImage, [left, top]: [usize; 2], patch: &ColorImage) {
    let rows = whole.pixels.chunks_mut(whole.size[0].max(1)).skip(top);
    for (row, patch_row) in rows.zip(patch.pixels.chunks(patch.width().max(1))) {
        for (pixel, patch_pixel) in row.iter_mut().skip(left).zip(patch_row) {
            *pixel = *patch_pixel;
        }
    }
}
