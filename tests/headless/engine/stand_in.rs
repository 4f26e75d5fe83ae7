//! The real controller crates, each beside the same moves on Bevy's own projection.

use super::*;
use bevy::{
    input::{
        ButtonState,
        mouse::{MouseButtonInput, MouseMotion, MouseScrollUnit, MouseWheel},
        touch::TouchPhase,
    },
    math::DVec3,
};
use bevy_editor_cam::prelude::*;
use bevy_panorbit_camera::{PanOrbitCamera, PanOrbitCameraPlugin};

fn start() -> Transform {
    Transform::from_xyz(0.0, 0.0, 10.0)
}

fn bevy_s_box(height: f32, scale: f32) -> Projection {
    let scaling_mode = bevy::camera::ScalingMode::FixedVertical { viewport_height: height / scale };
    OrthographicProjection {
        scaling_mode,
        scale,
        far: 20.0,
        ..OrthographicProjection::default_3d()
    }
    .into()
}

/// Where some points are drawn after each move.
fn watch(mut app: App, camera: impl Bundle, moves: &[&dyn Fn(&mut App, Entity)]) -> Vec<Vec2> {
    let camera = app.start((Camera3d::default(), start(), ViewingPipeline::default(), camera));
    app.frames(2);
    let mut seen = Vec::new();
    for (index, step) in moves.iter().enumerate() {
        let before = app.projected(camera, Vec3::ONE).xy();
        step(&mut app, camera);
        app.frames(3);
        assert!(
            app.projected(camera, Vec3::ONE).xy().distance(before) > 3.0,
            "move {index} did nothing"
        );
        seen.extend([Vec3::ONE, Vec3::NEG_X].map(|point| app.projected(camera, point).xy()));
    }
    seen
}

fn with_panorbit(projection: impl Bundle) -> Vec<Vec2> {
    let mut app = engine_app_with(default(), |app| _ = app.add_plugins(PanOrbitCameraPlugin));
    let window = app.window();
    app.world_mut()
        .get_mut::<Window>(window)
        .unwrap()
        .set_cursor_position(Some(vec2(600.0, 300.0)));
    let drag = |button| {
        move |app: &mut App, _| {
            app.world_mut().write_message(MouseButtonInput {
                button,
                state: ButtonState::Pressed,
                window,
            });
            app.update();
            app.world_mut().write_message(MouseMotion { delta: vec2(90.0, 40.0) });
            app.update();
            app.world_mut().write_message(MouseButtonInput {
                button,
                state: ButtonState::Released,
                window,
            });
        }
    };
    let scroll = |app: &mut App, _| {
        // The controller may spend the first message on choosing its camera.
        for y in [0.0, 1.0] {
            app.world_mut().write_message(MouseWheel {
                unit: MouseScrollUnit::Line,
                x: 0.0,
                y,
                window,
                phase: TouchPhase::Moved,
            });
            app.update();
        }
    };
    let controller = PanOrbitCamera {
        orbit_smoothness: 0.0,
        pan_smoothness: 0.0,
        zoom_smoothness: 0.0,
        ..default()
    };
    watch(
        app,
        (controller, projection),
        &[&drag(MouseButton::Left), &scroll, &drag(MouseButton::Right), &scroll],
    )
}

#[test]
fn panorbit_orbits_pans_and_zooms_a_frustum() {
    assert_abs_diff_eq!(
        with_panorbit(FrustumProjection::default())[..],
        with_panorbit(Projection::default())[..],
        epsilon = 0.05
    );
}

#[test]
fn panorbit_orbits_pans_and_zooms_a_box() {
    assert_abs_diff_eq!(
        with_panorbit(OrthoVolume::from_height(8.0, 0.0, 20.0))[..],
        with_panorbit(bevy_s_box(8.0, 10.0))[..],
        epsilon = 0.05
    );
}

fn with_editor_cam(projection: impl Bundle) -> Vec<Vec2> {
    let app = engine_app_with(default(), |app| _ = app.add_plugins(MinimalEditorCamPlugin));
    let gesture = |begin: fn(&mut EditorCam, Option<DVec3>), drag: Vec2, zoom: f32| {
        move |app: &mut App, camera| {
            let anchor = app.pipeline(camera).trace(DVec3::ZERO).in_view.truncate();
            let mut controller = app.world_mut().get_mut::<EditorCam>(camera).unwrap();
            begin(&mut controller, Some(anchor));
            controller.send_screenspace_input(drag);
            controller.send_zoom_input(zoom);
            app.update();
            app.world_mut().get_mut::<EditorCam>(camera).unwrap().current_motion = default();
        }
    };
    let moves = [
        gesture(EditorCam::start_pan, vec2(40.0, 20.0), 0.0),
        gesture(EditorCam::start_zoom, Vec2::ZERO, 100.0),
        gesture(EditorCam::start_orbit, vec2(40.0, 20.0), 0.0),
    ];
    // It smooths by the wall clock.
    let none = core::time::Duration::ZERO;
    let smoothing =
        bevy_editor_cam::controller::smoothing::Smoothing { pan: none, orbit: none, zoom: none };
    watch(
        app,
        (EditorCam { smoothing, ..default() }, projection),
        &[&moves[0], &moves[1], &moves[2]],
    )
}

#[test]
fn editor_cam_moves_a_frustum() {
    assert_abs_diff_eq!(
        with_editor_cam(FrustumProjection::default())[..],
        with_editor_cam(Projection::default())[..],
        epsilon = 0.5
    );
}

#[test]
fn editor_cam_moves_a_box() {
    assert_abs_diff_eq!(
        with_editor_cam(OrthoVolume::from_height(7.2, 0.0, 20.0))[..],
        with_editor_cam(bevy_s_box(7.2, 0.01))[..],
        epsilon = 0.5
    );
}

#[test]
fn a_stand_in_is_seen_between_frames_and_never_rendered() {
    let mut app = engine_app();
    let camera = app.start((Camera3d::default(), POSE, OFF_AXIS, BuiltinStandIn));
    let exact = app.pipeline(camera).clip_from_view();
    for _ in 0..3 {
        let mut projection = app.world_mut().get_mut::<Projection>(camera).unwrap();
        let Projection::Perspective(stand_in) = &mut *projection else { panic!("no stand-in") };
        stand_in.aspect_ratio = 9.0;
        app.update();
        assert_eq!(
            (app.read::<Camera>(camera).clip_from_view(), *app.read(camera)),
            (exact, OFF_AXIS)
        );
    }
    app.world_mut().entity_mut(camera).remove::<BuiltinStandIn>();
    app.update();
    assert_eq!(app.read::<Projection>(camera).get_clip_from_view(), exact);
}
