//! Each input goes to the panel or to the game: never both, never neither.

use super::*;
use bevy::{
    ecs::message::MessageCursor,
    input::{
        keyboard::KeyboardInput,
        mouse::{AccumulatedMouseMotion, AccumulatedMouseScroll, MouseButtonInput},
    },
    picking::hover::HoverMap,
    window::{CursorIcon, SystemCursorIcon},
};

const F2: (KeyCode, Key) = (KeyCode::F2, Key::F2);
const ENTER: (KeyCode, Key) = (KeyCode::Enter, Key::Enter);

fn w() -> (KeyCode, Key) {
    (KeyCode::KeyW, Key::Character("w".into()))
}

/// The routes by which the game has noticed input.
#[derive(Resource, Default)]
struct Noticed(std::collections::BTreeSet<&'static str>);

fn notice(
    mut noticed: ResMut<Noticed>,
    (codes, keys): (Res<ButtonInput<KeyCode>>, Res<ButtonInput<Key>>),
    (buttons, touches): (Res<ButtonInput<MouseButton>>, Res<Touches>),
    (motion, scroll): (Res<AccumulatedMouseMotion>, Res<AccumulatedMouseScroll>),
    (window, interactions): (Single<&Window>, Query<&Interaction>),
    hovered: Res<HoverMap>,
    mut stream: MessageReader<WindowEvent>,
) {
    let is_input = |event: &WindowEvent| !matches!(event, WindowEvent::CursorLeft(_));
    let routes = [
        ("key code", codes.get_pressed().len() > 0),
        ("key", keys.get_pressed().len() > 0),
        ("button", buttons.get_pressed().len() > 0),
        ("touch", touches.any_just_pressed()),
        ("motion", motion.delta != Vec2::ZERO),
        ("scroll", scroll.delta != Vec2::ZERO),
        ("cursor", window.cursor_position().is_some()),
        ("pressed", interactions.iter().any(|state| *state == Interaction::Pressed)),
        ("hovered", interactions.iter().any(|state| *state == Interaction::Hovered)),
        ("hover map", hovered.values().any(|hits| !hits.is_empty())),
        ("stream", stream.read().filter(|event| is_input(event)).count() > 0),
    ];
    noticed.0.extend(routes.into_iter().filter(|(_, is_used)| *is_used).map(|(name, _)| name));
}

/// A wall and a button that each fill the window, behind the panel too.
fn watchful_game() -> (App, Entity) {
    let mut app = engine_app_with(default(), |app| {
        add_inspector(app);
        app.add_plugins(MeshPickingPlugin).init_resource::<Noticed>().add_systems(Update, notice);
    });
    let on_click = |name| {
        move |_: On<crate::common::version::PointerClick>, mut noticed: ResMut<Noticed>| {
            _ = noticed.0.insert(name)
        }
    };
    let wall = app.cube(10.0, Vec3::ZERO);
    app.world_mut().entity_mut(wall).observe(on_click("mesh click"));
    let whole = Node { width: percent(100), height: percent(100), ..default() };
    let lets_through = Pickable { should_block_lower: false, ..default() };
    app.world_mut().spawn((whole, Interaction::None, lets_through)).observe(on_click("ui click"));
    let camera = app.start((Camera3d::default(), POSE, SYMMETRIC));
    app.frames(3);
    (app, camera)
}

fn noticed(app: &mut App, act: impl FnOnce(&mut App)) -> Vec<&'static str> {
    app.insert_resource(Noticed::default());
    act(app);
    app.frames(2);
    app.world().resource::<Noticed>().0.iter().copied().collect()
}

fn use_mouse(app: &mut App, at: Vec2) {
    app.click_at(at);
    app.point_at(at - 1.0);
    app.scroll(1.0);
}

const MOUSE_ROUTES: [&str; 10] = [
    "button",
    "cursor",
    "hover map",
    "hovered",
    "mesh click",
    "motion",
    "pressed",
    "scroll",
    "stream",
    "ui click",
];

#[test]
fn the_mouse_reaches_the_game_by_every_route_beside_the_panel_and_by_none_on_it() {
    let (mut app, _) = watchful_game();
    let (game, panel) = (on_game(&app), vec2(area(&app).min.x + 9.0, 360.0));
    assert_eq!(noticed(&mut app, |app| use_mouse(app, game)), MOUSE_ROUTES);
    assert!(noticed(&mut app, |app| use_mouse(app, panel)).is_empty());
    assert!(inspector(&mut app).has_pointer());

    // The pointer stands still while the panel goes from under it.
    app.tap(F2);
    assert!(!app.shows("Pipeline") && !inspector(&mut app).has_pointer());
    let press = |app: &mut App| {
        for is_down in [true, false] {
            app.button(MouseButton::Left, is_down);
            app.update();
        }
    };
    assert!(noticed(&mut app, press).contains(&"mesh click"));
    assert_eq!(noticed(&mut app, |app| use_mouse(app, panel)), MOUSE_ROUTES);
}

#[test]
fn a_finger_belongs_to_where_it_went_down() {
    let (mut app, camera) = watchful_game();
    let tap = |app: &mut App, at| {
        for phase in [TouchPhase::Started, TouchPhase::Ended] {
            app.touch(7, phase, at);
            app.frames(2);
        }
    };
    let (game, button) = (on_game(&app), app.place_of("Orthographic"));
    let by_touch = ["hover map", "mesh click", "pressed", "stream", "touch", "ui click"];
    assert_eq!(noticed(&mut app, |app| tap(app, game)), by_touch);
    assert!(noticed(&mut app, |app| tap(app, button)).is_empty());
    assert_eq!(app.pipeline(camera).kind(), ProjectionKind::Parallel);

    // A thumb on a joystick strays over the panel while a finger drags a field.
    let field = app.place_of("7.500");
    app.touch(1, TouchPhase::Started, game);
    app.touch(2, TouchPhase::Started, field);
    for step in [20.0, 40.0] {
        app.update();
        app.touch(1, TouchPhase::Moved, button);
        app.touch(2, TouchPhase::Moved, field + Vec2::X * step);
    }
    app.update();
    let touches =
        app.world().resource::<Touches>().iter().map(|touch| (touch.id(), touch.position()));
    assert_eq!(touches.collect::<Vec<_>>(), [(1, button)]);
    assert!(app.read::<LookAtCamera>(camera).eye.y > POSE.eye.y);
}

#[test]
fn typing_goes_to_a_field_until_enter_or_a_click_in_the_game() {
    let (mut app, camera) = watchful_game();
    app.click("7.500");
    assert!(noticed(&mut app, |app| app.type_text("3.25")).is_empty());
    assert!(noticed(&mut app, |app| app.tap(ENTER)).is_empty());
    assert_eq!(app.read::<LookAtCamera>(camera).eye.y, 3.25);
    assert_eq!(noticed(&mut app, |app| app.tap(w())), ["key", "key code", "stream"]);

    app.click("3.250");
    app.frames(2);
    app.type_text("4");
    let game = on_game(&app);
    assert!(noticed(&mut app, |app| app.click_at(game)).contains(&"mesh click"));
    assert!(noticed(&mut app, |app| app.type_text("5")).contains(&"key"));
    assert_eq!(app.read::<LookAtCamera>(camera).eye.y, 4.0);
}

#[test]
fn a_grabbed_cursor_always_goes_to_the_game() {
    for (grab_mode, visible, reaches_game) in [
        (CursorGrabMode::Locked, false, true),
        (CursorGrabMode::Locked, true, true),
        (CursorGrabMode::Confined, false, true),
        (CursorGrabMode::Confined, true, false),
    ] {
        let (mut app, camera) = watchful_game();
        let (window, button) = (app.main_window(), app.place_of("Orthographic"));
        app.set(window, CursorOptions { grab_mode, visible, ..default() });
        let routes = noticed(&mut app, |app| use_mouse(app, button));
        assert_eq!(routes.contains(&"motion") && routes.contains(&"button"), reaches_game);
        assert_eq!(app.pipeline(camera).kind() == ProjectionKind::Perspective, reaches_game);
    }
}

#[test]
fn tab_and_space_do_not_reach_a_panel_that_was_never_touched() {
    let (mut app, camera) = watchful_game();
    for _ in 0..12 {
        for key in [(KeyCode::Tab, Key::Tab), (KeyCode::Space, Key::Space)] {
            assert!(noticed(&mut app, |app| app.tap(key)).contains(&"key code"));
        }
    }
    assert_eq!((*app.read(camera), *app.read(camera)), (POSE, SYMMETRIC));
}

#[test]
fn the_game_gets_the_release_of_every_press_that_it_got() {
    let (mut app, _) = worked_app();
    app.key(w(), true);
    app.click("7.500");
    app.frames(2);
    assert!(app.world().resource::<ButtonInput<KeyCode>>().pressed(KeyCode::KeyW));
    app.key(w(), false);
    app.update();
    assert!(app.world().resource::<ButtonInput<KeyCode>>().just_released(KeyCode::KeyW));

    app.point_at(on_game(&app));
    app.button(MouseButton::Right, true);
    app.click_at(on_game(&app));
    app.click("Orthographic");
    assert!(app.shows("fov") && !inspector(&mut app).has_pointer());
    app.button(MouseButton::Right, false);
    app.update();
    assert!(app.world().resource::<ButtonInput<MouseButton>>().just_released(MouseButton::Right));
    assert!(inspector(&mut app).has_pointer());
}

#[test]
fn a_drag_that_leaves_the_panel_and_the_click_that_closes_a_menu_go_to_the_panel() {
    let (mut app, camera) = watchful_game();
    let (field, game) = (app.place_of("7.500"), on_game(&app));
    let routes = noticed(&mut app, |app| app.drag(field, game));
    assert_eq!(routes, ["cursor", "hover map", "hovered", "stream"], "only after the release");
    assert!(app.read::<LookAtCamera>(camera).eye.y < POSE.eye.y);

    app.click("Presets");
    app.frames(2);
    assert!(!noticed(&mut app, |app| app.click_at(game)).contains(&"button"));
    assert!(!app.shows("Isometric"));
    assert!(noticed(&mut app, |app| app.click_at(game)).contains(&"button"));
}

/// A reader in `FixedUpdate` can be a frame late.
#[test]
fn a_reader_that_is_a_frame_late_misses_nothing_and_none_reads_twice() {
    let (mut app, _) = worked_app();
    app.key(w(), true);
    app.click("7.500");
    app.frames(2);
    let cursor = app.world().resource::<Messages<KeyboardInput>>().get_cursor_current();
    let [mut prompt, mut late] = [cursor.clone(), cursor];
    let read = |app: &App, cursor: &mut MessageCursor<KeyboardInput>| {
        cursor.read(app.world().resource()).map(|key| key.key_code).collect::<Vec<_>>()
    };
    // Bevy keeps messages until the next fixed step.
    app.world_mut().resource_mut::<Time<Virtual>>().pause();
    app.key(w(), false);
    app.update();
    assert_eq!(read(&app, &mut prompt), [KeyCode::KeyW]);
    app.type_text("1");
    assert!(read(&app, &mut prompt).is_empty());
    assert_eq!(read(&app, &mut late), [KeyCode::KeyW]);
}

#[test]
fn input_that_a_test_writes_to_one_queue_only_is_routed_too() {
    let (mut app, _) = worked_app();
    let window = app.main_window();
    let reaches_game = [on_game(&app), on_panel(&app)].map(|at| {
        app.world_mut().get_mut::<Window>(window).unwrap().set_cursor_position(Some(at));
        [bevy::input::ButtonState::Pressed, bevy::input::ButtonState::Released].map(|state| {
            app.world_mut().write_message(MouseButtonInput {
                button: MouseButton::Left,
                state,
                window,
            });
            app.update();
            app.world().resource::<ButtonInput<MouseButton>>().pressed(MouseButton::Left)
        })[0]
    });
    assert_eq!(reaches_game, [true, false]);
}

#[test]
fn the_game_gets_its_cursor_icon_back_even_one_that_it_set_meanwhile() {
    let (mut app, _) = worked_app();
    let (window, field) = (app.main_window(), app.place_of("7.500"));
    let [crosshair, wait] =
        [SystemCursorIcon::Crosshair, SystemCursorIcon::Wait].map(CursorIcon::from);
    for (before, meanwhile) in
        [(None, None), (Some(crosshair.clone()), None), (Some(crosshair), Some(wait))]
    {
        if let Some(icon) = before.clone() {
            app.set(window, icon);
        }
        app.point_at(field);
        app.frames(3);
        if let Some(icon) = meanwhile.clone() {
            app.set(window, icon);
        }
        assert_eq!(*app.read::<CursorIcon>(window), SystemCursorIcon::EwResize.into());
        app.point_at(on_game(&app));
        app.update();
        assert_eq!(app.world().get(window), meanwhile.or(before).as_ref());
    }
}
