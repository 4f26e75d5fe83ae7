use super::*;
use bevy_viewing::inspector::{InspectorContext, InspectorTab, bevy_egui::egui};

fn signatures(inspector: ViewingInspector) {
    is::<(bool, f32)>((inspector.is_outside_pinned, inspector.outside_step));
    let _ = [InspectorTab::Paste, InspectorTab::Outside];
    implements!(InspectorContext: Debug, Default, Deref<Target = egui::Context>, Resource);
}

#[test]
fn the_panel_draws_in_its_own_context_and_widens_for_a_pinned_outside_view() {
    let mut app = app_with(|app| _ = app.add_plugins(ViewingInspectorPlugin::default()));
    spawn_camera(&mut app, FrustumProjection::default());
    let width = |app: &mut App| {
        run_frames(app, 4);
        app.world().resource::<ViewingInspector>().covered_area().unwrap().width()
    };
    let plain = width(&mut app);
    app.world_mut().resource_mut::<ViewingInspector>().is_outside_pinned = true;
    assert!(width(&mut app) > plain + 100.0);
    assert!(app.world().resource::<InspectorContext>().cumulative_pass_nr() > 0);
}
