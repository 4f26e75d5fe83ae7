//! Why an entity is not in the picture.

use super::View;
use crate::{
    camera::Sight,
    inspector::{model::Request, widgets::theme},
};
use bevy_egui::egui::{Button, RichText, Ui};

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
    let button = ui.add_enabled(entity.has_bounds, Button::new("Frame it"));
    let button = button
        .on_hover_text("Moves the camera until the entity fills the picture. Reset goes back.")
        .on_disabled_hover_text("It has no mesh to frame.");
    if button.clicked() {
        view.requests.push(Request::FrameEntity);
    }
}
