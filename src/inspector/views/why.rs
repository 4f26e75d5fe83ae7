//! Why an entity is not in the picture.

use super::View;
use crate::{
    Sight,
    gizmos::palette,
    inspector::{
        model::Request,
        widgets::{controls, theme},
    },
};
use bevy_egui::egui::{RichText, Ui};

pub(in crate::inspector) fn show(ui: &mut Ui, view: &mut View) {
    theme::heading(ui, "Why can't I see it?");
    if view.snapshot.passage.is_some() {
        theme::note(ui, "Ask this of one of the game's own cameras. Trace works here too.");
        return;
    }
    view.entity_chooser(ui);
    let Some((entity, (sight, [finding, remedy]))) =
        view.snapshot.entity.as_ref().and_then(|entity| Some((entity, entity.answer.as_ref()?)))
    else {
        theme::note(ui, "Choose the entity that you are looking for.");
        return;
    };
    theme::card(ui, |ui| {
        let color = match sight {
            Sight::InView => theme::GOOD,
            Sight::Unknown { .. } | Sight::Loading { .. } => theme::color(palette::PROJECTION),
            _ => theme::BAD,
        };
        ui.label(RichText::new(finding).color(color).size(15.0));
        ui.label(remedy);
    });
    if entity.has_bounds {
        ui.horizontal(|ui| {
            if controls::button(ui, "Frame it").clicked() {
                view.requests.push(Request::FrameEntity);
            }
            theme::note(ui, "moves the camera until it fills the picture. Reset goes back.");
        });
    }
}
