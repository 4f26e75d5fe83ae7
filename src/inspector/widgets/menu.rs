use super::{controls, theme};
use crate::inspector::model::Search;
use bevy::prelude::Entity;
use bevy_egui::egui::{TextEdit, TextWrapMode, Ui};

/// Chooses an entity by name. `none` is the label for choosing no entity, if that is allowed.
pub(in crate::inspector) fn entity_menu(
    ui: &mut Ui,
    chosen: &mut Option<Entity>,
    shown: &str,
    none: Option<&str>,
    (search, filter): (Search, &mut String),
) -> bool {
    let before = *chosen;
    controls::menu(ui, shown, 180.0, |ui| {
        ui.set_max_width(260.0);
        ui.style_mut().wrap_mode = Some(TextWrapMode::Truncate);
        ui.add(
            TextEdit::singleline(filter)
                .hint_text("Search by name")
                .background_color(theme::BACKGROUND),
        );
        let found = search(filter);
        if found.is_empty() {
            theme::note(ui, "Nothing has such a name.");
        }
        let entries = found.iter().map(|(entity, name)| (entity.map(Some), name.as_str()));
        for (choice, name) in none.map(|none| (Some(None), none)).into_iter().chain(entries) {
            let Some(entity) = choice else {
                ui.label(theme::muted(name));
                continue;
            };
            if controls::menu_item(ui, name, entity == before) {
                *chosen = entity;
                filter.clear();
            }
        }
    });
    *chosen != before
}
