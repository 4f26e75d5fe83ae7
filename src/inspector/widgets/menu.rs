use super::theme;
use crate::inspector::model::Search;
use bevy::prelude::Entity;
use bevy_egui::egui::{ComboBox, PopupCloseBehavior, TextEdit, TextWrapMode, Ui};

/// Chooses an entity by name. `none` is the label for choosing no entity, if that is allowed.
pub(in crate::inspector) fn entity_menu(
    ui: &mut Ui,
    chosen: &mut Option<Entity>,
    shown: &str,
    none: Option<&str>,
    (search, filter): (Search, &mut String),
) -> bool {
    const WIDTH: f32 = 190.0;
    let before = *chosen;
    let menu = |ui: &mut Ui| {
        ui.style_mut().wrap_mode = Some(TextWrapMode::Truncate);
        ui.add(TextEdit::singleline(filter).hint_text("Search by name"));
        let found = search(filter);
        if found.is_empty() {
            theme::note(ui, "Nothing has such a name.");
        }
        let entries = found.iter().map(|(entity, name)| (Some(*entity), name.as_str()));
        for (entity, name) in none.map(|none| (None, none)).into_iter().chain(entries) {
            if ui.selectable_value(chosen, entity, name).clicked() {
                filter.clear();
                ui.close();
            }
        }
    };
    ui.allocate_ui([WIDTH, ui.spacing().interact_size.y].into(), |ui| {
        ComboBox::from_id_salt(("entity menu", none))
            .width(WIDTH)
            .height(320.0)
            .truncate()
            .selected_text(shown)
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
            .show_ui(ui, menu);
    });
    *chosen != before
}
