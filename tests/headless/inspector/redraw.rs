//! The panel in an app that runs a frame only on input or on `RequestRedraw`.

use super::*;
use bevy::window::RequestRedraw;

fn frame_requests_redraw(app: &mut App) -> bool {
    let mut requests = app.world().resource::<Messages<RequestRedraw>>().get_cursor_current();
    app.update();
    requests.read(app.world().resource()).count() > 0
}

/// Runs one frame, and then as many as are requested.
#[track_caller]
fn run_on_demand(app: &mut App) {
    assert!((0..300).any(|_| !frame_requests_redraw(app)), "the panel never comes to rest");
}

#[track_caller]
fn assert_idle(app: &mut App) {
    let texts = app.world().resource::<Screen>().texts();
    assert!((0..60).all(|_| !frame_requests_redraw(app)));
    assert_eq!(app.world().resource::<Screen>().texts(), texts, "it stopped too early");
}

/// The game writes every `Transform` in every frame, without changing it.
fn idle_game(tab: InspectorTab) -> (App, Entity) {
    let mut app = inspected_app();
    app.add_systems(Update, |mut transforms: Query<&mut Transform>| {
        transforms.iter_mut().for_each(|mut transform| transform.set_changed());
    });
    inspector(&mut app).tab = tab;
    let camera = app.world_mut().spawn(Camera3d::default()).id();
    (app, camera)
}

#[test]
fn the_matrices_catch_up_with_a_camera_that_the_game_has_moved() {
    let (mut app, camera) = idle_game(InspectorTab::Pipeline);
    run_on_demand(&mut app);
    app.world_mut().entity_mut(camera).insert(Transform::from_xyz(0.0, 0.0, 25.0));
    run_on_demand(&mut app);
    assert!(app.shows("-25.0000"));
    assert_idle(&mut app);
}

#[test]
fn why_unseen_finishes_its_search_and_starts_again_when_a_mesh_moves() {
    let (mut app, _) = idle_game(InspectorTab::Why);
    // The nearest meshes are examined first, one in each frame.
    for index in 0..30 {
        app.cube(0.02, vec3(0.5, -0.5 + 0.03 * index as f32, -2.0));
    }
    let [wall, covered] = [3.0, 9.0].map(|distance| app.cube(1.0, Vec3::NEG_Z * distance));
    app.world_mut().entity_mut(wall).insert(Name::new("Wall"));
    inspector(&mut app).entity = Some(covered);
    let answers = |app: &App| {
        let texts = app.world().resource::<Screen>().texts();
        texts.iter().filter(|text| text.starts_with("It is behind Wall")).count()
    };
    for (x, expected) in [(0.0, 2), (-1.2, 0), (0.0, 2)] {
        app.world_mut().entity_mut(wall).insert(Transform::from_xyz(x, 0.0, -3.0));
        run_on_demand(&mut app);
        assert_eq!(answers(&app), expected, "once as the answer, and once in the list");
        assert_idle(&mut app);
    }
}

#[test]
fn the_outside_view_of_many_meshes_catches_up() {
    let (mut app, _) = idle_game(InspectorTab::Outside);
    let cube = app.cube(1.0, Vec3::NEG_Z * 10.0);
    for _ in 0..5000 {
        app.world_mut().entity_mut(cube).clone_and_spawn();
    }
    run_on_demand(&mut app);
    for (z, expected) in [(10.0, "1 culled"), (-10.0, "0 culled")] {
        app.world_mut().entity_mut(cube).insert(Transform::from_xyz(0.0, 0.0, z));
        run_on_demand(&mut app);
        assert!(app.shows(expected));
    }
}

#[test]
fn every_tab_and_a_focused_field_come_to_rest() {
    let (mut app, _) = worked_app();
    app.cube(1.0, Vec3::ZERO);
    let controls = ["Outside", "All matrices", "GPU", "Trace", "Why unseen?", "Depth", "Export"];
    for control in controls.into_iter().chain(["Copy the matrix", "7.500"]) {
        app.click(control);
        run_on_demand(&mut app);
        assert_idle(&mut app);
    }
}

#[test]
fn a_hidden_or_minimized_panel_requests_nothing() {
    let hide: fn(&mut App) = |app| inspector(app).visible = false;
    let minimize: fn(&mut App) = |app| {
        let window = app.main_window();
        app.world_mut().get_mut::<Window>(window).unwrap().resolution.set(0.0, 0.0);
    };
    for put_away in [hide, minimize] {
        let (mut app, camera) = idle_game(InspectorTab::Why);
        app.frames(3);
        put_away(&mut app);
        app.world_mut().entity_mut(camera).insert(Transform::from_xyz(1.0, 2.0, 3.0));
        assert!((0..5).all(|_| !frame_requests_redraw(&mut app)));
    }
}
