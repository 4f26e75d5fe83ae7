//! The tabs and the other parts of the panel, one in each file.

pub(super) mod all_matrices;
pub(super) mod depth;
pub(super) mod export;
pub(super) mod gpu;
pub(super) mod inputs;
#[cfg(feature = "effects")]
pub(super) mod lens;
pub(super) mod outside;
pub(super) mod overlay;
pub(super) mod paste;
pub(super) mod pipeline;
pub(super) mod surface_view;
pub(super) mod trace;
pub(super) mod why;

use super::{
    ViewingInspector,
    model::{Matrices, PanelState, Request, Snapshot},
    widgets::{controls, entity_menu, theme},
};
use crate::math::Convention;
use bevy_egui::egui::Ui;

/// What a view may read and write.
pub(super) struct View<'a> {
    pub(super) snapshot: &'a Snapshot<'a>,
    pub(super) settings: &'a mut ViewingInspector,
    pub(super) state: &'a mut PanelState,
    pub(super) requests: &'a mut Vec<Request>,
}

impl<'a> View<'a> {
    pub(super) fn matrices(&self) -> Matrices<'a> {
        Matrices {
            pipeline: &self.snapshot.pipeline,
            world_from_model: self.snapshot.world_from_model(),
            convention: self.settings.convention,
        }
    }

    fn convention_switch(&mut self, ui: &mut Ui) {
        ui.horizontal_wrapped(|ui| {
            ui.label(theme::muted("Convention"));
            for convention in Convention::ALL {
                let is_on = self.settings.convention == *convention;
                if controls::toggle(ui, &convention.to_string(), is_on).clicked() {
                    self.settings.convention = *convention;
                }
            }
        });
    }

    fn entity_chooser(&mut self, ui: &mut Ui) {
        const NONE: &str = "None";
        ui.horizontal(|ui| {
            theme::field_label(ui, "entity");
            let shown = self.snapshot.entity.as_ref().map_or(NONE, |entity| &entity.name);
            let search = (self.snapshot.entities, &mut self.state.search);
            if entity_menu(ui, &mut self.settings.entity, shown, Some(NONE), search) {
                self.settings.point = bevy::math::Vec3::ZERO;
            }
            if self.snapshot.is_on_window {
                let label = if self.state.is_picking {
                    "Now click in the image"
                } else {
                    "Pick in the image"
                };
                self.state.is_picking ^=
                    controls::toggle(ui, label, self.state.is_picking).clicked();
            }
        });
    }
}
