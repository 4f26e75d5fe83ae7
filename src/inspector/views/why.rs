//! Why an entity is not in the picture.

use super::View;
use crate::{
    inspector::{
        model::Request,
        widgets::{controls, theme},
    },
    sight::Sight,
};
use bevy_egui::egui::{RichText, Ui};

pub(in crate::inspector) fn show(ui: &mut Ui, view: &mut View) {
    theme::heading(ui, "Why can't I see it?");
    view.entity_chooser(ui);
    let Some((entity, sight)) =
        view.snapshot.entity.as_ref().and_then(|entity| Some((entity, entity.sight?)))
    else {
        theme::note(ui, "Choose the entity that you are looking for.");
        return;
    };
    theme::card(ui, |ui| {
        let color = if sight == Sight::InView { theme::GOOD } else { theme::BAD };
        let answer = sight.to_string();
        let (finding, remedy) = answer.split_once(". ").unwrap_or((&answer, ""));
        ui.label(RichText::new(format!("{finding}.")).color(color).size(15.0));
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
