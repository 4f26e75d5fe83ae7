//! The panel's frame: title, camera menu, inputs and tabs.

use super::{
    InspectorTab, ViewingInspector,
    model::Inputs,
    views::{self, View},
    widgets::{controls, entity_menu, theme},
};
use bevy_egui::egui::{self, Context, Id, Rect, ScrollArea, Ui, UiBuilder};

const TABS: [(InspectorTab, &str); 7] = [
    (InspectorTab::Pipeline, "Pipeline"),
    (InspectorTab::AllMatrices, "All matrices"),
    (InspectorTab::Gpu, "GPU"),
    (InspectorTab::Trace, "Trace"),
    (InspectorTab::Why, "Why unseen?"),
    (InspectorTab::Depth, "Depth"),
    (InspectorTab::Export, "Export"),
];

/// In a window lower than this, the inputs scroll away with the rest.
const LEAST_HEIGHT_FOR_FIXED_INPUTS: f32 = 560.0;

/// Docks `contents` at the right edge, and returns the area that it covers.
pub(super) fn dock(context: &Context, contents: impl FnOnce(&mut Ui)) -> Rect {
    let window = context.content_rect();
    let area = window.with_min_x((window.right() - ViewingInspector::WIDTH).max(window.left()));
    egui::Area::new(Id::new("bevy_viewing inspector")).fixed_pos(area.min).fade_in(false).show(
        context,
        |ui| {
            ui.set_clip_rect(area);
            ui.painter().rect_filled(area, 0.0, theme::BACKGROUND);
            ui.painter().vline(area.left() + 0.5, area.y_range(), (1.0, theme::CONTROL));
            let mut inner =
                ui.new_child(UiBuilder::new().max_rect(area.shrink2([12.0, 8.0].into())));
            theme::apply(&mut inner);
            contents(&mut inner);
            ui.set_min_size(area.size());
        },
    );
    area
}

pub(super) fn show(ui: &mut Ui, view: &mut View, inputs: &mut Inputs) {
    title(ui, view);
    ui.add_space(2.0);
    let are_inputs_fixed = ui.available_height() >= LEAST_HEIGHT_FOR_FIXED_INPUTS;
    let mut top_half = |ui: &mut Ui, view: &mut View| {
        views::inputs::show(ui, view, inputs);
        tabs(ui, &mut view.settings.tab);
        *inputs
    };
    let fixed = are_inputs_fixed.then(|| top_half(ui, view));
    let tab = are_inputs_fixed.then_some(view.settings.tab);
    // A bar that is always faintly there says that there is more below.
    ui.spacing_mut().scroll.dormant_handle_opacity = 0.5;
    ScrollArea::vertical().id_salt(tab).auto_shrink(false).show(ui, |ui| {
        let inputs = fixed.unwrap_or_else(|| top_half(ui, view));
        ui.set_max_width(ui.available_width() - 6.0);
        // Widgets of different pages that fall on one place must not pass for each other.
        ui.push_id((view.settings.tab, view.settings.factor), |ui| match view.settings.tab {
            InspectorTab::Pipeline => views::pipeline::show(ui, view),
            InspectorTab::AllMatrices => views::all_matrices::show(ui, view),
            InspectorTab::Gpu => views::gpu::show(ui, view),
            InspectorTab::Trace => views::trace::show(ui, view),
            InspectorTab::Why => views::why::show(ui, view),
            InspectorTab::Depth => views::depth::show(ui, view),
            InspectorTab::Export => views::export::show(ui, view, &inputs),
        });
    });
}

fn title(ui: &mut Ui, view: &mut View) {
    ui.horizontal(|ui| {
        theme::field_label(ui, "camera");
        let search = (view.snapshot.cameras, &mut view.scratch.search);
        entity_menu(ui, &mut view.settings.camera, &view.snapshot.camera_name, None, search);
        // Without a key there would be no way back.
        if let Some(key) = view.settings.toggle_key {
            let label = format!("Hide ({key:?})").replace("Key", "");
            view.settings.visible &= !controls::button(ui, &label).clicked();
        }
        let size = view.snapshot.pipeline.grid().size();
        ui.label(theme::muted(&format!("{} × {} pixels", size.x, size.y)));
    });
}

fn tabs(ui: &mut Ui, open: &mut InspectorTab) {
    ui.add_space(4.0);
    let line = ui.cursor().top() + theme::ROW_HEIGHT + 3.5;
    ui.painter().hline(ui.max_rect().x_range(), line, (1.0, theme::CONTROL));
    let shown = *open;
    ui.horizontal(|ui| {
        for (tab, label) in TABS {
            if controls::tab(ui, label, tab == shown).clicked() {
                *open = tab;
            }
        }
    });
    ui.add_space(8.0);
}
