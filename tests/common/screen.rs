//! What an egui context shows, so that tests find controls by their text.

use bevy::prelude::*;
use bevy_viewing::inspector::bevy_egui::egui;
use std::sync::{Arc, Mutex};

/// The texts of the last pass, each with its middle in physical pixels.
#[derive(Resource, Clone, Default)]
pub struct Screen(Arc<Mutex<Vec<(String, Vec2)>>>);

impl Screen {
    pub fn of(context: &egui::Context) -> Self {
        let screen = Self::default();
        let texts = screen.0.clone();
        let read = move |ui: &mut egui::Ui| {
            let layers: Vec<_> = ui.memory(|memory| memory.layer_ids().collect());
            let (mut texts, scale) = (texts.lock().unwrap(), ui.pixels_per_point());
            texts.clear();
            ui.graphics(|graphics| {
                let lists = layers.iter().filter_map(|layer| graphics.get(*layer));
                for entry in lists.flat_map(|list| list.all_entries()) {
                    if let egui::Shape::Text(text) = &entry.shape {
                        let middle = text.visual_bounding_rect().center() * scale;
                        texts.push((text.galley.text().trim().into(), vec2(middle.x, middle.y)));
                    }
                }
            });
        };
        context.on_end_pass("screen", Arc::new(read));
        screen
    }

    pub fn texts(&self) -> Vec<String> {
        self.0.lock().unwrap().iter().map(|(text, _)| text.clone()).collect()
    }

    /// The first text that starts so, a whole match first.
    pub fn find(&self, start: &str) -> Option<Vec2> {
        let texts = self.0.lock().unwrap();
        let matching = texts.iter().filter(|(text, _)| text.starts_with(start));
        matching.min_by_key(|(text, _)| text != start).map(|found| found.1)
    }

    pub fn find_last(&self, whole: &str) -> Option<Vec2> {
        self.0.lock().unwrap().iter().rfind(|(text, _)| text == whole).map(|found| found.1)
    }

    pub fn wipe(&self) {
        self.0.lock().unwrap().clear();
    }
}
