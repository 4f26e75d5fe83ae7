use super::*;
use bevy::camera::{Viewport, primitives::Frustum};

fn window_of(app: &App, camera: Entity) -> ViewWindow {
    app.pipeline(camera).volume().unwrap().window()
}

#[test]
fn the_first_frame_has_the_worked_values_everywhere() {
    let mut app = minimal_app();
    let camera = app.start((POSE, WORKED, VGA));
    let pipeline = app.pipeline(camera);
    let product = pipeline.pixel_from_canonical()
        * pipeline.canonical_from_box()
        * pipeline.box_from_view()
        * pipeline.view_from_world();
    assert_relative_eq!(pipeline.pixel_from_world(), product, epsilon = 1e-9);
    assert_abs_diff_eq!(
        product.project_point3(POINT.as_dvec3()),
        dvec3(247.589888, 225.117978, -0.722846),
        epsilon = 1e-4
    );
    assert_abs_diff_eq!(
        app.projected(camera, POINT),
        vec3(248.08989, 254.38202, 8.9),
        epsilon = 1e-3
    );
    assert_abs_diff_eq!(app.in_viewport(camera, POINT), vec2(248.08989, 254.38202), epsilon = 1e-3);

    let expected = Transform::from_translation(POSE.eye).looking_at(Vec3::ZERO, Vec3::Y);
    assert_abs_diff_eq!(
        app.read::<Transform>(camera).to_matrix(),
        expected.to_matrix(),
        epsilon = 1e-6
    );
    assert_eq!(app.read::<Projection>(camera).get_clip_from_view(), pipeline.clip_from_view());
    let holds = |center: Vec3| {
        app.read::<Frustum>(camera).intersects_sphere(
            &bevy::camera::primitives::Sphere { center: center.into(), radius: 0.01 },
            true,
        )
    };
    assert_eq!([POINT, POSE.eye * 0.9, POSE.eye * -0.7].map(holds), [true, false, false]);
}

#[test]
fn an_edit_in_update_shows_in_that_frame() {
    let mut app = minimal_app();
    let camera = app.start((POSE, WORKED, VGA));
    app.add_systems(Update, |camera: Single<(&mut LookAtCamera, &mut FrustumProjection)>| {
        let (mut pose, mut frustum) = camera.into_inner();
        (pose.eye, frustum.left) = (Vec3::Z * 4.0, 0.0);
    });
    app.update();
    assert_abs_diff_eq!(app.projected(camera, Vec3::X), vec3(320.0, 240.0, 4.0), epsilon = 1e-3);
    assert_abs_diff_eq!(app.in_viewport(camera, Vec3::X), vec2(320.0, 240.0), epsilon = 1e-3);
}

#[test]
fn each_fit_keeps_the_centre_of_the_bounds_and_leaves_the_input_alone() {
    let mut app = minimal_app();
    let (wide, tall) = (ViewWindow::new(0.0, 4.0, 1.0, 3.0), ViewWindow::new(1.0, 3.0, 1.5, 2.5));
    let (narrow, high) = (ViewWindow::new(1.5, 2.5, 1.0, 3.0), ViewWindow::new(1.0, 3.0, 0.0, 4.0));
    let square = ViewWindow::new(1.0, 3.0, 1.0, 3.0);
    for (fit, in_landscape, in_portrait) in [
        (Fit::Stretch, square, square),
        (Fit::KeepHeight, wide, narrow),
        (Fit::KeepWidth, tall, high),
        (Fit::Contain, wide, high),
        (Fit::Cover, tall, narrow),
    ] {
        let input = FrustumProjection::new(1.0, 3.0, 1.0, 3.0, 1.0, 9.0).with_fit(fit);
        let frustum = app.start((input, target(200, 100)));
        let mirrored_box = app.start((
            OrthoVolume::new(3.0, 1.0, 1.0, 3.0, 1.0, 9.0).with_fit(fit),
            target(200, 100),
        ));
        assert_abs_diff_eq!(window_of(&app, frustum), in_landscape);
        assert_abs_diff_eq!(
            window_of(&app, mirrored_box),
            ViewWindow { left: in_landscape.right, right: in_landscape.left, ..in_landscape }
        );
        app.set(frustum, target(100, 200));
        assert_abs_diff_eq!(window_of(&app, frustum), in_portrait);
        assert_eq!(*app.read::<FrustumProjection>(frustum), input);
    }
}

#[test]
fn the_size_comes_from_a_viewport_or_a_window() {
    let mut app = minimal_app();
    // As `DefaultPlugins` has them even when it is built with no renderer.
    app.add_plugins((AssetPlugin::default(), ImagePlugin::default()));
    let viewport = Viewport {
        physical_position: UVec2::new(100, 50),
        physical_size: UVec2::new(300, 100),
        ..default()
    };
    let in_viewport = app.start((
        Camera { viewport: Some(viewport), ..default() },
        POSE,
        OrthoVolume::from_height(2.0, 0.0, 99.0),
    ));
    assert_abs_diff_eq!(window_of(&app, in_viewport), ViewWindow::new(-3.0, 3.0, -1.0, 1.0));
    assert_abs_diff_eq!(
        app.projected(in_viewport, Vec3::ZERO).xy(),
        vec2(250.0, 100.0),
        epsilon = 1e-3
    );
    assert_abs_diff_eq!(
        app.in_viewport(in_viewport, Vec3::ZERO),
        vec2(250.0, 100.0),
        epsilon = 1e-3
    );

    let resolution = bevy::window::WindowResolution::new(800, 400).with_scale_factor_override(2.0);
    app.start((Window { resolution, ..default() }, bevy::window::PrimaryWindow));
    let on_window = app.start((POSE, WORKED));
    assert_eq!(app.pipeline(on_window).grid().size(), UVec2::new(800, 400));
    assert_abs_diff_eq!(
        app.projected(on_window, Vec3::ZERO).xy(),
        vec2(200.0, 100.0),
        epsilon = 1e-3
    );
}

#[test]
fn a_pose_works_alone_and_in_its_parent_s_space() {
    let mut app = minimal_app();
    let parent = app.start(
        Transform::from_xyz(10.0, 0.0, 0.0)
            .with_rotation(Quat::from_rotation_y(core::f32::consts::FRAC_PI_2)),
    );
    let child = app.start((
        ChildOf(parent),
        LookAtCamera::from_gaze(Vec3::Z, Vec3::NEG_Z, Vec3::Y),
        Transform::from_scale(Vec3::splat(2.0)),
    ));
    let frame = app.pipeline(child).frame();
    assert_abs_diff_eq!(frame.origin(), dvec3(11.0, 0.0, 0.0), epsilon = 1e-6);
    assert_abs_diff_eq!(frame.w(), dvec3(2.0, 0.0, 0.0), epsilon = 1e-6);
    assert!(app.world().get::<Projection>(child).is_none());

    app.set(child, Transform::from_xyz(9.0, 9.0, 9.0));
    assert_eq!(app.read::<Transform>(child).translation, Vec3::Z);
}

#[test]
fn a_projection_works_alone_under_a_plain_transform() {
    let mut app = minimal_app();
    let transform = Transform::from_translation(POSE.eye).looking_at(Vec3::ZERO, Vec3::Y);
    let camera = app.start((transform, WORKED, VGA));
    assert_eq!(*app.read::<Transform>(camera), transform);
    assert_abs_diff_eq!(
        app.projected(camera, POINT).xy(),
        vec2(248.08989, 254.38202),
        epsilon = 1e-3
    );
}

#[test]
fn idle_frames_write_nothing() {
    for (mut app, target) in [(minimal_app(), VGA), (engine_app(), default())] {
        let mut cameras: Vec<_> =
            all().iter().map(|specimen| specimen.spawn(app.world_mut(), target.clone())).collect();
        cameras.push(app.start((Camera3d::default(), ViewingPipeline::default(), target.clone())));
        cameras.push(app.start((
            Camera3d::default(),
            OFF_CENTRE_BOX,
            BuiltinStandIn,
            target.clone(),
        )));
        cameras.push(app.start((
            Camera3d::default(),
            SYMMETRIC,
            POSE,
            LookAtEntity::new(cameras[2]),
            LensFocus::new(0.05, 2.0, 3.0),
            target.clone(),
        )));
        cameras.push(app.start((
            Camera3d::default(),
            FrustumProjection::from_fov_y(f32::NAN, 1.0, 2.0),
            target.clone(),
        )));
        app.frames(2);
        let ticks = |app: &App| -> Vec<_> {
            let of = |camera: EntityRef| {
                [
                    camera.get_change_ticks::<Transform>(),
                    camera.get_change_ticks::<GlobalTransform>(),
                    camera.get_change_ticks::<Projection>(),
                    camera.get_change_ticks::<Camera>(),
                    camera.get_change_ticks::<Frustum>(),
                    camera.get_change_ticks::<ViewingPipeline>(),
                    camera.get_change_ticks::<LookAtCamera>(),
                    camera.get_change_ticks::<FrustumProjection>(),
                    camera.get_change_ticks::<OrthoVolume>(),
                    camera.get_change_ticks::<InvalidCamera>(),
                ]
                .map(|ticks| ticks.map(|ticks| ticks.changed))
            };
            cameras.iter().map(|camera| of(app.world().entity(*camera))).collect()
        };
        let before = ticks(&app);
        app.frames(3);
        assert_eq!(ticks(&app), before);
    }
}

#[test]
fn idle_frames_allocate_no_more_than_without_the_plugin() {
    let allocations = |has_plugin: bool| {
        let mut app = App::new();
        app.add_plugins((MinimalPlugins, TransformPlugin));
        // Propagation hands work to other threads, so its own count varies from frame to frame.
        let is_warming_up = |frames: Res<bevy::diagnostic::FrameCount>| frames.0 < 3;
        app.configure_sets(PostUpdate, TransformSystems::Propagate.run_if(is_warming_up));
        if has_plugin {
            app.add_plugins(ViewingPlugin);
        }
        for specimen in all() {
            specimen.spawn(app.world_mut(), (VGA, BuiltinStandIn));
        }
        let mut app = on_this_thread(app);
        app.frames(5);
        (0..20).map(|_| allocation_counter::measure(|| app.update()).count_total).min()
    };
    assert_eq!(allocations(true), allocations(false));
}

/// Naming something that both preludes export would not compile.
#[test]
fn the_prelude_does_not_clash_with_bevy_s() {
    macro_rules! names {
        ($($name:ty),*) => { [$(core::any::type_name::<$name>()),*] };
    }
    let names = names![
        BuiltinStandIn,
        Convention,
        Fit,
        FrameEntity,
        FrustumProjection,
        Intrinsics,
        InvalidCamera,
        LensFocus,
        LookAtCamera,
        LookAtEntity,
        OrthoVolume,
        ParallelBlend,
        ParallelView,
        PerspectiveView,
        ScreenWindow,
        Sight,
        SightCheck,
        SlantedNearPlane,
        StereoPair,
        Subject,
        UnscaledView,
        Verdict,
        ViewingError,
        ViewingGizmos,
        ViewingGizmosPlugin,
        ViewingGltfPlugin,
        ViewingInspector,
        ViewingInspectorPlugin,
        ViewingPipeline,
        ViewingPlugin,
        ViewingSystems,
        WireframeCapture
    ];
    assert!(names.iter().all(|name| name.starts_with("bevy_viewing::")));
}
