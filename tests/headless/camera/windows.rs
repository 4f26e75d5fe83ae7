//! Windows that close, are minimised, change their scale, or redraw only on request.

use super::*;
use bevy::{
    camera::{RenderTarget, Viewport},
    window::{RequestRedraw, WindowRef, WindowResized, WindowScaleFactorChanged},
};
use bevy_viewing::{Letterbox, TightDepth};

/// Does what bevy_winit does when the system changes the window.
fn change_window(app: &mut App, size: UVec2, scale_factor: f32) {
    let window = app.window();
    let resolution =
        &mut app.world_mut().get_mut::<Window>(window).unwrap().into_inner().resolution;
    let is_rescaled = resolution.scale_factor() != scale_factor;
    resolution.set_scale_factor(scale_factor);
    resolution.set_physical_resolution(size.x, size.y);
    let (width, height) = (resolution.width(), resolution.height());
    app.world_mut().write_message(WindowResized { window, width, height });
    if is_rescaled {
        let scale_factor = scale_factor.into();
        app.world_mut().write_message(WindowScaleFactorChanged { window, scale_factor });
    }
    app.update();
}

fn viewport_of(app: &App, camera: Entity) -> [u32; 4] {
    let viewport = app.read::<Camera>(camera).viewport.clone().unwrap();
    UVec4::from((viewport.physical_position, viewport.physical_size)).to_array()
}

fn in_room(physical_position: UVec2, physical_size: UVec2) -> Camera {
    Camera {
        viewport: Some(Viewport { physical_position, physical_size, ..default() }),
        ..default()
    }
}

#[test]
fn a_camera_may_go_on_changing_after_its_window_has_closed_or_its_image_is_gone() {
    let mut app = engine_app();
    app.cube(1.0, Vec3::ZERO);
    let window = app.world_mut().spawn(Window::default()).id();
    let image = app.world_mut().add_asset::<Image>(Image::default());
    let mut cameras = Vec::new();
    for target in [RenderTarget::Window(WindowRef::Entity(window)), image.clone().into()] {
        let camera = (Camera3d::default(), target, POSE, SYMMETRIC);
        cameras.extend([
            app.start((camera.clone(), TightDepth)),
            app.start((camera.clone(), SlantedNearPlane::new(Vec3::Y, Vec3::NEG_Y))),
            app.start((camera.clone(), ScreenWindow::default())),
            app.start((camera, Letterbox::new(1.0))),
        ]);
    }
    for frame in 0..6 {
        if frame == 2 {
            app.world_mut().despawn(window);
            app.world_mut().resource_mut::<Assets<Image>>().remove(&image);
        }
        for camera in &cameras {
            let mut camera = app.world_mut().entity_mut(*camera);
            camera.get_mut::<LookAtCamera>().unwrap().eye.y += 0.5;
            camera.get_mut::<ScreenWindow>().into_iter().for_each(|mut screen| screen.eye.x += 0.1);
            if let Some(mut letterbox) = camera.get_mut::<Letterbox>() {
                letterbox.aspect = Some(1.0 + frame as f32);
            }
        }
        app.update();
    }
    assert_eq!(app.pipeline(cameras[0]).frame().origin().y, 10.5);
}

#[test]
fn minimising_is_no_error_and_a_letterbox_comes_back() {
    let mut app = engine_app();
    let camera = (Camera3d::default(), POSE, SYMMETRIC);
    let plain = app.start(camera.clone());
    let boxed = app.start((camera.clone(), Letterbox::new(1.0)));
    let in_half = app.start((camera, Letterbox::new(1.0), in_room(uvec2(640, 0), uvec2(640, 720))));
    let before = [plain, boxed, in_half].map(|camera| app.pipeline(camera));
    let warned = warnings(|| {
        change_window(&mut app, UVec2::ZERO, 1.0);
        app.frames(2);
    });
    assert_eq!(warned, [""; 0]);
    assert_eq!([plain, boxed, in_half].map(|camera| app.pipeline(camera)), before);
    assert!(app.world_mut().query::<&InvalidCamera>().iter(app.world()).next().is_none());

    change_window(&mut app, uvec2(1280, 720), 1.0);
    assert_eq!(viewport_of(&app, boxed), [280, 0, 720, 720]);
    assert_eq!(viewport_of(&app, in_half), [640, 40, 640, 640]);
    assert_eq!([plain, boxed, in_half].map(|camera| app.pipeline(camera)), before);
}

#[test]
fn a_letterbox_follows_the_scale_factor_as_a_plain_viewport_does() {
    let mut app = engine_app();
    app.update();
    change_window(&mut app, uvec2(1280, 720), 2.0);
    let room = in_room(uvec2(400, 100), uvec2(600, 400));
    let plain = app.start((Camera3d::default(), room.clone()));
    let boxed = app.start((Camera3d::default(), Letterbox::new(1.0)));
    let in_part = app.start((Camera3d::default(), Letterbox::new(1.0), room));
    change_window(&mut app, uvec2(1280, 720), 1.0);
    for _ in 0..2 {
        assert_eq!(viewport_of(&app, boxed), [280, 0, 720, 720]);
        assert_eq!(viewport_of(&app, plain), [200, 50, 300, 200]);
        assert_eq!(viewport_of(&app, in_part), [250, 50, 200, 200]);
        app.update();
    }
    app.world_mut().entity_mut(in_part).remove::<Letterbox>();
    assert_eq!(viewport_of(&app, in_part), viewport_of(&app, plain));
}

#[test]
fn ui_is_laid_out_inside_the_bars_in_the_frame_of_a_resize() {
    let mut app = engine_app();
    app.start((Camera3d::default(), Letterbox::new(1.0)));
    let panel = app.start(Node { width: percent(100), height: percent(100), ..default() });
    change_window(&mut app, uvec2(900, 500), 1.0);
    assert_eq!(app.read::<ComputedNode>(panel).size(), vec2(500.0, 500.0));
}

#[test]
fn framing_requests_redraws_until_it_is_done() {
    let mut app = engine_app();
    let mut cursor = app.world().resource::<Messages<RequestRedraw>>().get_cursor();
    let mut frames_until_idle = |app: &mut App| {
        (1..1000).find(|_| {
            app.update();
            cursor.read(app.world().resource()).count() == 0
        })
    };
    let cube = app.cube(1.0, Vec3::X);
    let camera = (Camera3d::default(), POSE, SYMMETRIC, FrameEntity::new(cube));
    let camera = app.world_mut().spawn(camera).id();
    assert_eq!(frames_until_idle(&mut app), Some(2));
    assert!(app.world().get::<FrameEntity>(camera).is_none());

    // An entity that stays empty must not keep a tool awake.
    let empty = app.world_mut().spawn(Transform::default()).id();
    app.world_mut().entity_mut(camera).insert(FrameEntity::new(empty));
    assert_eq!(frames_until_idle(&mut app), Some(300));
}
