//! Why an entity is not in the image.

use super::View;
use crate::{
    Sight,
    gizmos::palette,
    inspector::{
        model::Request,
        widgets::{controls, theme},
    },
};
use bevy_egui::egui::{Color32, RichText, TextWrapMode, Ui};

pub(in crate::inspector) fn show(ui: &mut Ui, view: &mut View) {
    theme::heading(ui, "Why can't I see it?");
    if view.snapshot.surface_view.is_some() {
        theme::note(
            ui,
            "This tab needs one of the game's own cameras. The Trace tab also works for a helper camera.",
        );
        return;
    }
    view.entity_chooser(ui);
    if let Some((entity, (sight, [finding, advice]))) =
        view.snapshot.entity.as_ref().and_then(|entity| Some((entity, entity.answer.as_ref()?)))
    {
        theme::card(ui, |ui| {
            ui.label(RichText::new(finding).color(color_of(sight)).size(15.0));
            ui.label(advice);
        });
        if entity.has_bounds {
            ui.horizontal(|ui| {
                if controls::button(ui, "Frame it").clicked() {
                    view.requests.push(Request::FrameEntity);
                }
                theme::note(ui, "Fits the camera and its depth range to it. Reset undoes that.");
            });
        }
    }
    theme::heading(ui, "Unseen meshes near the view volume");
    let (unseen, is_complete) = view.snapshot.unseen;
    for line in unseen {
        ui.horizontal(|ui| {
            ui.style_mut().wrap_mode = Some(TextWrapMode::Truncate);
            if controls::name(ui, &line.name, 150.0, view.settings.entity == Some(line.entity))
                .clicked()
            {
                (view.settings.entity, view.settings.point) =
                    (Some(line.entity), Default::default());
            }
            ui.label(theme::muted(&line.finding).size(12.5));
        });
    }
    if unseen.is_empty() {
        theme::note(
            ui,
            if is_complete { "Every mesh near the view volume is visible." } else { "Searching." },
        );
    }
}

pub(super) fn color_of(sight: &Sight) -> Color32 {
    match sight {
        Sight::InView => theme::GOOD,
        Sight::Unknown { .. } | Sight::Loading { .. } => theme::color(palette::PROJECTION),
        _ => theme::BAD,
    }
}
