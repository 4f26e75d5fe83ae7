use super::*;
use bevy::{camera::Viewport, window::WindowResized};
use bevy_viewing::Letterbox;

fn area(app: &App, camera: Entity) -> [u32; 4] {
    let URect { min, max } = app.read::<Camera>(camera).physical_viewport_rect().unwrap();
    [min.x, min.y, max.x - min.x, max.y - min.y]
}

#[test]
fn the_shape_is_kept_through_resizes_in_their_own_frame() {
    let mut app = engine_app();
    let cameras = [
        app.start((Camera3d::default(), SYMMETRIC, Letterbox::default())),
        app.start((Camera3d::default(), Letterbox::new(4.0 / 3.0))),
    ];
    let window = app.window();
    for (width, height, expected) in [
        (1280, 720, [160, 0, 960, 720]),
        (400, 900, [0, 300, 400, 300]),
        (2000, 1200, [200, 0, 1600, 1200]),
    ] {
        app.world_mut()
            .get_mut::<Window>(window)
            .unwrap()
            .resolution
            .set_physical_resolution(width, height);
        app.world_mut().write_message(WindowResized {
            window,
            width: width as f32,
            height: height as f32,
        });
        app.update();
        for camera in cameras {
            let matrix = app.read::<Camera>(camera).clip_from_view();
            assert_eq!(
                (area(&app, camera), app.pipeline(camera).grid().size().x),
                (expected, expected[2])
            );
            assert_abs_diff_eq!(matrix.y_axis.y / matrix.x_axis.x, 4.0 / 3.0, epsilon = 1e-5);
        }
    }
    app.world_mut().entity_mut(cameras[0]).remove::<Letterbox>();
    assert!(app.read::<Camera>(cameras[0]).viewport.is_none());
}

#[test]
fn a_viewport_of_the_user_s_is_its_room_and_a_bad_shape_is_held() {
    let mut app = minimal_app();
    let camera = app.start((SYMMETRIC, Letterbox::new(2.0), VGA));
    assert_eq!(area(&app, camera), [0, 80, 640, 320]);
    let right_half =
        Viewport { physical_position: uvec2(320, 0), physical_size: uvec2(320, 480), ..default() };
    app.world_mut().get_mut::<Camera>(camera).unwrap().viewport = Some(right_half);
    app.frames(3);
    assert_eq!(area(&app, camera), [320, 160, 320, 160]);
    app.set(camera, Letterbox::new(f32::NAN));
    assert_eq!(
        (area(&app, camera), app.read::<InvalidCamera>(camera).errors()[0].input()),
        ([320, 160, 320, 160], "aspect")
    );
    app.world_mut().entity_mut(camera).remove::<Letterbox>();
    app.update();
    assert_eq!(area(&app, camera), [320, 0, 320, 480]);
    assert!(app.world().get::<InvalidCamera>(camera).is_none());
}
