//! The panel leaves room for the game.

use super::*;

fn resize_window(app: &mut App, width: f32, height: f32, scale_factor: f32) {
    let window = app.main_window();
    let resolution =
        &mut app.world_mut().get_mut::<Window>(window).unwrap().into_inner().resolution;
    resolution.set_scale_factor(scale_factor);
    resolution.set(width, height);
    app.frames(3);
}

#[track_caller]
fn assert_area(app: &App, expected: Rect) {
    let corners = |area: Rect| [area.min, area.max];
    assert_abs_diff_eq!(corners(area(app))[..], corners(expected)[..], epsilon = 1.0);
}

#[test]
fn at_first_it_leaves_the_middle_of_any_window_free_and_still_works() {
    for (width, height, scale) in [(1000.0, 600.0, 1.0), (640.0, 360.0, 2.0), (1920.0, 1080.0, 1.5)]
    {
        let (mut app, camera) = worked_app();
        resize_window(&mut app, width, height, scale);
        assert!(area(&app).min.x > 0.52 * width);
        assert_area(&app, Rect::new(area(&app).min.x, 0.0, width, height));
        app.click("Orthographic");
        assert_eq!(app.pipeline(camera).kind(), ProjectionKind::Parallel);
    }
}

#[test]
fn it_is_resized_by_its_inner_edge_at_either_side() {
    let (mut app, _) = worked_app();
    for edge in [600.0, 900.0] {
        app.drag(vec2(area(&app).min.x + 3.0, 500.0), vec2(edge + 3.0, 500.0));
        assert_area(&app, Rect::new(edge, 0.0, 1280.0, 720.0));
    }
    app.click("At right");
    app.click("At left");
    app.update();
    assert_area(&app, Rect::new(0.0, 0.0, 380.0, 720.0));
    app.drag(vec2(area(&app).max.x - 3.0, 500.0), vec2(-50.0, 500.0));
    assert_area(&app, Rect::new(0.0, 0.0, 300.0, 720.0));
}

#[test]
fn it_floats_where_it_is_dragged_and_stays_in_the_window() {
    let (mut app, _) = worked_app();
    app.click("At right");
    app.click("Float");
    let (title, before, way) = (app.place_of("camera"), area(&app), vec2(-400.0, 60.0));
    app.drag(title, title + way);
    let moved = Rect::from_corners(before.min + way, before.max + way);
    assert_area(&app, moved);
    let corner = moved.max + vec2(50.0, -200.0);
    app.drag(moved.max - 7.0, corner - 7.0);
    assert_area(&app, Rect::from_corners(moved.min, corner));

    resize_window(&mut app, 600.0, 300.0, 1.0);
    assert_area(&app, area(&app).intersect(Rect::new(0.0, 0.0, 600.0, 300.0)));
    resize_window(&mut app, 0.0, 0.0, 1.0);
    resize_window(&mut app, 1280.0, 720.0, 1.0);
    assert_area(&app, Rect::from_corners(moved.min, corner));
}

#[test]
fn a_minimized_window_keeps_the_scroll_position_and_is_no_error() {
    let (mut app, _) = worked_app();
    app.click("GPU");
    let unscrolled = app.place_of("For comparison");
    app.point_at(unscrolled.with_y(600.0));
    app.scroll(-2.0);
    app.frames(30);
    let (scrolled, covered) = (app.place_of("For comparison"), area(&app));
    assert!(scrolled.y < unscrolled.y - 20.0);

    assert_eq!(warnings(|| resize_window(&mut app, 0.0, 0.0, 1.0)), [""; 0]);
    assert!(!app.shows("Pipeline") && area(&app) == covered);
    resize_window(&mut app, 1280.0, 720.0, 1.0);
    assert_eq!(app.place_of("For comparison"), scrolled);
}

#[test]
fn it_survives_losing_its_last_window_in_the_middle_of_an_edit() {
    let (mut app, camera) = worked_app();
    app.click("7.500");
    app.button(MouseButton::Left, true);
    app.frames(2);
    let window = app.main_window();
    app.world_mut().despawn(window);
    app.frames(3);
    assert_eq!(inspector(&mut app).covered_area(), None);
    assert!(!inspector(&mut app).has_pointer());

    app.start((Window::default(), bevy::window::PrimaryWindow));
    app.click("Orthographic");
    assert_eq!(app.pipeline(camera).kind(), ProjectionKind::Parallel);
}

#[test]
fn it_folds_to_one_matrix_that_stays_live() {
    let (mut app, camera) = worked_app();
    let unfolded = area(&app);
    app.click("Fold");
    app.place_of("-12.5000");
    assert!(area(&app).size().element_product() < 0.05 * 1280.0 * 720.0 && !app.shows("Pipeline"));
    app.set(camera, LookAtCamera::new(POSE.eye * 2.0, Vec3::ZERO));
    app.place_of("-25.0000");
    app.click("M_cam (view");
    app.click("M_view");
    app.place_of("639.5000");
    app.click("Unfold");
    app.update();
    assert_eq!(area(&app), unfolded);
}
