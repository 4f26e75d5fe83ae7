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
use bevy_panorbit_camera::{PanOrbitCamera, PanOrbitCameraPlugin};
use common::version::editor_cam::*;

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
fn panorbit_orbits_pans_and_zooms_an_orthographic_camera() {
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
    let smoothing = Smoothing { pan: none, orbit: none, zoom: none };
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
fn editor_cam_moves_an_orthographic_camera() {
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

fn edit_perspective(app: &mut App, camera: Entity, edit: impl FnOnce(&mut PerspectiveProjection)) {
    if let Projection::Perspective(stand_in) =
        &mut *app.world_mut().get_mut::<Projection>(camera).unwrap()
    {
        edit(stand_in);
    }
    app.update();
}

#[test]
fn edits_of_fov_near_and_far_reach_the_frustum_and_nothing_else_moves_it() {
    for fit in [Fit::KeepHeight, Fit::KeepWidth, Fit::Stretch] {
        let mut app = engine_app();
        let start = OFF_AXIS.with_fit(fit).with_depth_range(1.0, f32::INFINITY);
        let camera = app.start((Camera3d::default(), POSE, start, BuiltinStandIn));
        let said = warnings(|| (0..5).for_each(|_| edit_perspective(&mut app, camera, |_| {})));
        assert_eq!((*app.read(camera), said.len()), (start, 0));

        let centre = app.pipeline(camera).clip_from_view().z_axis.xy();
        edit_perspective(&mut app, camera, |stand_in| (stand_in.fov, stand_in.near) = (0.8, 0.25));
        let bevy_s = Mat4::perspective_infinite_reverse_rh(0.8, 1.0, 0.25);
        let ours = app.pipeline(camera).clip_from_view();
        assert_abs_diff_eq!(
            [ours.y_axis, ours.w_axis][..],
            [bevy_s.y_axis, bevy_s.w_axis][..],
            epsilon = 1e-5
        );
        assert_abs_diff_eq!(ours.z_axis.xy(), centre, epsilon = 1e-5);

        let settled = *app.read::<FrustumProjection>(camera);
        (0..50).for_each(|_| edit_perspective(&mut app, camera, |stand_in| stand_in.fov = 0.8));
        edit_perspective(&mut app, camera, |stand_in| stand_in.far = 30.0);
        assert_eq!(*app.read::<FrustumProjection>(camera), settled.with_depth_range(0.25, 30.0));
        let said = warnings(|| {
            (0..3).for_each(|_| edit_perspective(&mut app, camera, |stand_in| stand_in.fov = 60.0))
        });
        assert!(said.len() == 1 && said[0].contains("dropped"), "{said:?}");
    }
}

#[test]
fn zoom_code_edits_the_frustum_that_a_blend_starts_from() {
    let mut app = engine_app();
    let camera =
        app.start((Camera3d::default(), POSE, FrustumProjection::default(), BuiltinStandIn));
    app.add_systems(Update, |mut projection: Single<&mut Projection>| {
        let Projection::Perspective(perspective) = &mut **projection else { panic!() };
        perspective.fov = 0.5;
    });
    for amount in [0.5, 0.9, 1.0, 0.0] {
        app.set(camera, ParallelBlend::new(amount));
        let expected = FrustumProjection::from_fov_y(0.5, 0.1, 1000.0);
        assert_abs_diff_eq!(*app.read::<FrustumProjection>(camera), expected, epsilon = 1e-6);
    }
}

#[test]
fn a_stand_in_is_there_from_the_moment_that_it_is_asked_for() {
    let is_box = |camera: &EntityWorldMut| match camera.get().unwrap() {
        Projection::Custom(_) => None,
        built_in => Some(matches!(built_in, Projection::Orthographic(_))),
    };
    let add_controller = |app: &mut App| _ = app.add_plugins(PanOrbitCameraPlugin);
    let askers: [fn(&mut EntityWorldMut); 2] = [
        |camera| _ = camera.insert(BuiltinStandIn),
        |camera| _ = camera.insert(PanOrbitCamera::default()),
    ];
    for ask in askers {
        let mut app = engine_app_with(default(), add_controller);
        let camera = app.start((Camera3d::default(), SYMMETRIC));
        let mut camera = app.world_mut().entity_mut(camera);
        assert_eq!(is_box(&camera), None);
        ask(&mut camera);
        assert_eq!(is_box(&camera), Some(false));
        assert_eq!(is_box(camera.insert(OFF_CENTRE_BOX)), Some(true));
    }
    let mut app = engine_app_with(default(), add_controller);
    let first_of_all =
        app.world_mut().spawn((Camera3d::default(), OFF_CENTRE_BOX, PanOrbitCamera::default()));
    assert_eq!(is_box(&first_of_all), Some(true));

    let mut app = engine_app_without("stand_in", add_controller);
    let camera = app.start((Camera3d::default(), SYMMETRIC, BuiltinStandIn));
    assert_eq!(is_box(&app.world_mut().entity_mut(camera)), None);
}

#[test]
fn panorbit_may_be_inserted_again_in_the_middle_of_a_pan() {
    let mut app = engine_app_with(default(), |app| _ = app.add_plugins(PanOrbitCameraPlugin));
    let window = app.window();
    app.world_mut()
        .get_mut::<Window>(window)
        .unwrap()
        .set_cursor_position(Some(Vec2::splat(300.0)));
    let camera = app.start((Camera3d::default(), start(), SYMMETRIC, PanOrbitCamera::default()));
    let (button, state) = (MouseButton::Right, ButtonState::Pressed);
    app.world_mut().write_message(MouseButtonInput { button, state, window });
    app.update();
    app.world_mut().entity_mut(camera).remove::<PanOrbitCamera>();
    app.frames(2);
    app.world_mut().write_message(MouseMotion { delta: vec2(90.0, 0.0) });
    app.set(camera, PanOrbitCamera::default());
    assert!(app.read::<PanOrbitCamera>(camera).target_focus.x < -0.1);
}

#[test]
fn without_a_stand_in_a_write_to_the_projection_gives_one_warning() {
    let writes: [fn(&mut App, Entity); 2] = [
        |app, camera| edit_perspective(app, camera, |stand_in| stand_in.fov = 0.5),
        |app, camera| app.set(camera, Projection::default()),
    ];
    for write in writes {
        let mut app = engine_app();
        let camera = app.start((Camera3d::default(), POSE, FrustumProjection::default()));
        let window = app.window();
        let of_our_own = warnings(|| {
            app.set(camera, OFF_AXIS);
            app.world_mut().write_message(bevy::window::WindowResized {
                window,
                width: 9.0,
                height: 9.0,
            });
            app.frames(3);
        });
        assert_eq!(of_our_own, [""; 0]);
        let said = warnings(|| (0..3).for_each(|_| write(&mut app, camera)));
        assert!(said.len() == 1 && said[0].contains("BuiltinStandIn"), "{said:?}");
    }
}

#[test]
fn sprite_picking_works_with_a_stand_in_and_warns_without() {
    let mut app = engine_app();
    let camera = app.start((Camera2d, OrthoVolume::new(0.0, 128.0, 0.0, 72.0, -9.0, 9.0)));
    let square =
        (Sprite::from_color(Color::WHITE, Vec2::splat(10.0)), Transform::from_xyz(20.0, 20.0, 0.0));
    let mut sprite = Entity::PLACEHOLDER;
    assert_eq!(warnings(|| sprite = app.start(square)), [""; 0]);
    let said = warnings(|| (0..3).for_each(|_| app.set(sprite, Pickable::default())));
    assert!(said.len() == 1 && said[0].contains("sprite picking"), "{said:?}");
    let on_sprite = vec2(200.0, 520.0);
    assert!(!super::picking::hovered(&mut app, on_sprite).contains(&sprite));
    app.set(camera, BuiltinStandIn);
    assert!(super::picking::hovered(&mut app, on_sprite).contains(&sprite));
}

#[test]
fn controllers_move_an_oblique_a_mirrored_and_a_clipped_camera() {
    let mirrored = FrustumProjection::new(0.1, -0.1, -0.05, 0.05, 0.1, 100.0);
    let oblique = OrthoVolume::from_height(8.0, 0.0, 20.0).with_picture_normal(vec3(0.0, 0.6, 0.8));
    let slanted = (FrustumProjection::default(), SlantedNearPlane::new(Vec3::Z * 3.0, Vec3::NEG_Z));
    let same_but_for_x = |ours: Vec<Vec2>, plain: Vec<Vec2>| {
        ours.iter().zip(plain).all(|(a, b)| a.abs_diff_eq(b.with_x(1280.0 - b.x), 0.05))
    };
    let plain = FrustumProjection::new(-0.1, 0.1, -0.05, 0.05, 0.1, 100.0);
    assert!(same_but_for_x(with_panorbit(mirrored), with_panorbit(plain)));
    assert_abs_diff_eq!(with_panorbit(slanted)[..], with_panorbit(slanted.0)[..], epsilon = 0.05);
    assert_abs_diff_eq!(
        with_editor_cam(slanted)[..],
        with_editor_cam(slanted.0)[..],
        epsilon = 0.05
    );
    // `watch` checks that each move does something.
    for seen in [with_panorbit(oblique), with_editor_cam(oblique), with_editor_cam(mirrored)] {
        assert!(seen.iter().all(|point| point.is_finite()));
    }
}
