//! What is in the panel: the title row, the inputs and the tabs, or the one matrix that it folds to.

use super::{
    InspectorTab, ViewingInspector,
    model::{Inputs, MatrixId},
    placement::{Dock, Placement, show_beside},
    views::{self, View},
    widgets::{NumberSize, controls, entity_menu, explained_matrix, theme},
};
use bevy_egui::egui::{Align, Context, Layout, Rect, ScrollArea, Ui};

const TABS: [(InspectorTab, &str); 8] = [
    (InspectorTab::Outside, "Outside"),
    (InspectorTab::Pipeline, "Pipeline"),
    (InspectorTab::AllMatrices, "All matrices"),
    (InspectorTab::Gpu, "GPU"),
    (InspectorTab::Trace, "Trace"),
    (InspectorTab::Why, "Why unseen?"),
    (InspectorTab::Depth, "Depth"),
    (InspectorTab::Export, "Export"),
];

/// In a window lower than this, the inputs scroll away with the rest.
const MIN_HEIGHT_FOR_FIXED_INPUTS: f32 = 560.0;

/// Returns the area that the panel covers, in the context's points. The panel is drawn at `scale`.
pub(super) fn show(context: &Context, scale: f32, view: &mut View, inputs: &mut Inputs) -> Rect {
    let mut placement = view.settings.placement;
    let mut area =
        placement.show(context, scale, |ui, placement| contents(ui, view, inputs, placement));
    view.settings.placement = placement;
    if view.settings.shows_outside() && view.settings.tab != InspectorTab::Outside {
        area |= show_beside(context, area, |ui| views::outside::show(ui, view, inputs));
    }
    area
}

fn contents(ui: &mut Ui, view: &mut View, inputs: &mut Inputs, placement: &mut Placement) {
    if placement.is_folded {
        return folded(ui, view, placement);
    }
    ui.horizontal(|ui| {
        theme::field_label(ui, "camera");
        let search = (view.snapshot.cameras, &mut view.state.search);
        entity_menu(ui, &mut view.settings.camera, &view.snapshot.camera_name, None, search);
        panel_controls(ui, view.settings, placement);
    });
    if placement.is_folded {
        view.state.folded_to = view.settings.factor.into();
    }
    ui.add_space(2.0);
    let are_inputs_fixed = ui.available_height() >= MIN_HEIGHT_FOR_FIXED_INPUTS;
    let top_half = |ui: &mut Ui, view: &mut View, inputs: &mut Inputs| {
        match &view.snapshot.surface_view {
            Some(surface_view) => views::surface_view::show(ui, surface_view),
            None => views::inputs::show(ui, view, inputs),
        }
        tabs(ui, &mut view.settings.tab);
    };
    if are_inputs_fixed {
        top_half(ui, view, inputs);
    }
    let tab = are_inputs_fixed.then_some(view.settings.tab);
    // A scroll bar that is always faintly visible shows that there is more below.
    ui.spacing_mut().scroll.dormant_handle_opacity = 0.5;
    ScrollArea::vertical().id_salt(tab).auto_shrink(false).show(ui, |ui| {
        if !are_inputs_fixed {
            top_half(ui, view, inputs);
        }
        ui.set_max_width(ui.available_width() - 6.0);
        // Widgets at the same position on different pages need different ids.
        let factor = (view.settings.tab == InspectorTab::Pipeline).then_some(view.settings.factor);
        ui.push_id((view.settings.tab, factor), |ui| match view.settings.tab {
            InspectorTab::Outside => views::outside::show(ui, view, inputs),
            InspectorTab::Pipeline => views::pipeline::show(ui, view),
            InspectorTab::AllMatrices => views::all_matrices::show(ui, view),
            InspectorTab::Gpu => views::gpu::show(ui, view),
            InspectorTab::Trace => views::trace::show(ui, view),
            InspectorTab::Why => views::why::show(ui, view),
            InspectorTab::Depth => {
                #[cfg(feature = "effects")]
                inputs.focus.into_iter().for_each(|focus| views::lens::show(ui, view, focus));
                views::depth::show(ui, view);
            }
            InspectorTab::Paste => views::paste::show(ui, view, *inputs),
            InspectorTab::Export => views::export::show(ui, view, inputs),
        });
    });
}

pub(super) fn show_empty(ui: &mut Ui, settings: &mut ViewingInspector, placement: &mut Placement) {
    ui.horizontal(|ui| {
        theme::note(ui, "Waiting for a camera.");
        panel_controls(ui, settings, placement);
    });
}

fn folded(ui: &mut Ui, view: &mut View, placement: &mut Placement) {
    let options = MatrixId::MAIN.map(|id| (id, id.title()));
    ui.horizontal(|ui| {
        controls::choice(ui, &mut view.state.folded_to, &options, 184.0);
        panel_controls(ui, view.settings, placement);
    });
    explained_matrix(ui, view.state.folded_to, &view.matrices(), NumberSize::MEDIUM);
}

/// The controls at the right end of the title row.
fn panel_controls(ui: &mut Ui, settings: &mut ViewingInspector, placement: &mut Placement) {
    const DOCKS: [(Dock, &str); 3] =
        [(Dock::Left, "At left"), (Dock::Right, "At right"), (Dock::Floating, "Float")];
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        // Without a key, the user could not show the panel again.
        if let Some(key) = settings.toggle_key {
            let label = format!("Hide ({key:?})").replace("Key", "");
            settings.visible &= !controls::button(ui, &label).clicked();
        }
        let label = if placement.is_folded { "Unfold" } else { "Fold" };
        placement.is_folded ^= controls::button(ui, label).clicked();
        let mut dock = placement.dock;
        if !placement.is_folded && controls::choice(ui, &mut dock, &DOCKS, 74.0) {
            placement.move_to(dock);
        }
    });
}

fn tabs(ui: &mut Ui, open: &mut InspectorTab) {
    ui.add_space(4.0);
    let line = ui.cursor().top() + theme::ROW_HEIGHT + 3.5;
    ui.painter().hline(ui.max_rect().x_range(), line, (1.0, theme::CONTROL));
    let shown = *open;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.5;
        for (tab, label) in TABS {
            if controls::tab(ui, label, tab == shown).clicked() {
                *open = tab;
            }
        }
    });
    ui.add_space(8.0);
}
