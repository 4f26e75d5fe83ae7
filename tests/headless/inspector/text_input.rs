//! Keyboard layouts and input methods.

use super::*;
use std::sync::{Arc, Mutex};

/// Returns an app whose Paste field has the keyboard, and its window.
fn app_with_focused_field() -> (App, Entity) {
    let (mut app, _) = worked_app();
    app.click("Paste");
    app.click("Paste a projection matrix");
    app.frames(2);
    let window = app.main_window();
    (app, window)
}

#[test]
fn select_all_and_copy_work_on_a_cyrillic_layout() {
    let (mut app, _) = app_with_focused_field();
    let commands = Arc::new(Mutex::new(Vec::new()));
    let recorded = commands.clone();
    let record = move |ui: &mut egui::Ui| {
        recorded.lock().unwrap().extend(ui.output(|output| output.commands.clone()));
    };
    app.world().resource::<InspectorContext>().on_end_pass("commands", Arc::new(record));

    app.type_text("да");
    let command = if cfg!(target_os = "macos") { Key::Super } else { Key::Control };
    app.key((KeyCode::ControlLeft, command), true);
    app.tap((KeyCode::KeyA, Key::Character("ф".into())));
    app.tap((KeyCode::KeyC, Key::Character("с".into())));
    assert_eq!(*commands.lock().unwrap(), [egui::OutputCommand::CopyText("да".into())]);
}

#[test]
fn an_input_method_composes_commits_and_cancels() {
    let (mut app, window) = app_with_focused_field();
    let preedit = |value: &str| {
        let cursor = (!value.is_empty()).then_some((0, value.len()));
        Ime::Preedit { window, value: value.into(), cursor }
    };
    let commit = |value: &str| Ime::Commit { window, value: value.into() };
    app.type_text("#");
    // As winit sends them: an empty preedit comes before every commit.
    for (events, expected) in [
        (vec![Ime::Enabled { window }, preedit("n")], "#n"),
        (vec![preedit("")], "#"),
        (vec![preedit("ni")], "#ni"),
        (vec![preedit(""), commit("你")], "#你"),
        (vec![preedit("hao")], "#你hao"),
        (vec![preedit(""), commit("好")], "#你好"),
        (vec![preedit(""), commit("é")], "#你好é"),
    ] {
        let mut game = app.world().resource::<Messages<Ime>>().get_cursor_current();
        events.into_iter().for_each(|event| app.send(event));
        app.update();
        assert_eq!(game.read(app.world().resource()).count(), 0);
        app.update();
        let screen = app.world().resource::<Screen>();
        assert!(screen.find_last(expected).is_some(), "no {expected} in {:?}", screen.texts());
    }
    app.tap((KeyCode::Backspace, Key::Backspace));
    assert!(app.world().resource::<Screen>().find_last("#你好").is_some());
}

#[test]
fn the_input_method_is_on_at_the_field_and_the_game_gets_its_own_settings_back() {
    let (mut app, _) = worked_app();
    let window = app.main_window();
    for original in [(false, Vec2::ZERO), (true, vec2(30.0, 40.0))] {
        let mut settings = app.world_mut().get_mut::<Window>(window).unwrap();
        (settings.ime_enabled, settings.ime_position) = original;
        let field = app.place_of("7.500");
        app.click_at(field);
        app.frames(2);
        let settings = app.read::<Window>(window);
        assert!(settings.ime_enabled && settings.ime_position.distance(field) < 40.0);

        app.click_at(on_game(&app));
        let settings = app.read::<Window>(window);
        assert_eq!((settings.ime_enabled, settings.ime_position), original);
    }
}
