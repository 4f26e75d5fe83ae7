//! Pinching the outside view, on a trackpad and with two fingers.

use super::*;
use bevy::input::gestures::PinchGesture;

/// Returns the app, and a point of the canvas that has no handle on it.
fn outside_view() -> (App, Vec2) {
    let (mut app, _) = worked_app();
    app.click("Outside");
    app.frames(4);
    let empty = app.place_of("0 culled") + vec2(0.0, 30.0);
    (app, empty)
}

/// The way from the eye's handle to the target's, in pixels.
fn eye_to_target(app: &mut App) -> Vec2 {
    app.frames(2);
    let screen = app.world().resource::<Screen>();
    screen.find_last("target").unwrap() - screen.find_last("eye").unwrap()
}

#[test]
fn a_trackpad_pinch_zooms_what_is_under_the_pointer() {
    let (mut app, on_canvas) = outside_view();
    let before = eye_to_target(&mut app);
    for (pointer, zoom, count_in_game) in [(on_game(&app), 1.0, 1), (on_canvas, 0.5, 0)] {
        app.point_at(pointer);
        app.frames(2);
        let mut game = app.world().resource::<Messages<PinchGesture>>().get_cursor_current();
        app.send(PinchGesture(0.5_f32.ln()));
        app.update();
        assert_eq!(game.read(app.world().resource()).count(), count_in_game);
        assert_abs_diff_eq!(eye_to_target(&mut app), before * zoom, epsilon = 2.0);
    }
}

#[test]
fn two_fingers_zoom_without_orbiting() {
    let (mut app, on_canvas) = outside_view();
    let before = eye_to_target(&mut app);
    for (phase, reach) in [
        (TouchPhase::Started, 80.0),
        (TouchPhase::Moved, 80.0),
        (TouchPhase::Moved, 80.0),
        (TouchPhase::Moved, 60.0),
        (TouchPhase::Moved, 40.0),
        (TouchPhase::Ended, 40.0),
    ] {
        app.touch(1, phase, on_canvas - Vec2::X * reach);
        app.touch(2, phase, on_canvas + Vec2::X * reach);
        app.update();
    }
    assert_abs_diff_eq!(eye_to_target(&mut app), before / 2.0, epsilon = 2.0);
}
