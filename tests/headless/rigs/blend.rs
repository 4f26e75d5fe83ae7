use super::*;

#[test]
fn a_blend_to_parallel_is_smooth_and_keeps_the_subject_s_size() {
    let mut app = minimal_app();
    let pose = LookAtCamera::new(Vec3::Z * 10.0, Vec3::ZERO);
    let camera = app.start((pose, OFF_AXIS, VGA));
    let (abreast, behind) = (vec3(2.0, 1.0, 0.0), vec3(2.0, 1.0, -2.0));
    let (fixed, mut last) = (app.in_viewport(camera, abreast), app.in_viewport(camera, behind));
    for step in 1..=200 {
        app.set(camera, ParallelBlend::new(step as f32 / 200.0));
        assert_abs_diff_eq!(app.in_viewport(camera, abreast), fixed, epsilon = 0.02);
        assert_abs_diff_eq!(app.in_viewport(camera, behind), last, epsilon = 0.2);
        last = app.in_viewport(camera, behind);
    }
    assert_eq!(app.pipeline(camera).clip_from_view().row(3), Vec4::W);
    assert_eq!(
        (*app.read::<LookAtCamera>(camera), *app.read::<FrustumProjection>(camera)),
        (pose, OFF_AXIS)
    );

    app.set(camera, ParallelBlend::new(0.5));
    app.world_mut().entity_mut(camera).remove::<ParallelBlend>();
    app.update();
    assert_eq!(app.read::<Transform>(camera).translation, pose.eye);
    assert_eq!(app.pipeline(camera).volume().unwrap().near(), 1.0);
}

#[test]
fn a_blend_keeps_the_subject_s_size_under_a_scaled_parent() {
    for is_unscaled in [false, true] {
        let mut app = minimal_app();
        let rig = app.start(Transform::IDENTITY);
        let pose = LookAtCamera::new(Vec3::Z * 4.0, Vec3::ZERO);
        let [plain, blended] = [(); 2].map(|()| app.start((ChildOf(rig), pose, OFF_AXIS, VGA)));
        if is_unscaled {
            [plain, blended].into_iter().for_each(|camera| app.set(camera, UnscaledView));
        }
        for amount in [0.5, 0.9, 1.0] {
            app.set(blended, ParallelBlend::new(amount));
            for scale in [Vec3::splat(3.0), vec3(1.0, 2.0, 0.5), Vec3::ONE] {
                app.set(rig, Transform::from_scale(scale));
                let abreast = vec3(1.0, 0.5, 0.0);
                assert_abs_diff_eq!(
                    app.in_viewport(blended, abreast),
                    app.in_viewport(plain, abreast),
                    epsilon = 0.02
                );
            }
        }
    }
}

#[test]
fn to_the_game_a_blended_camera_stays_where_it_is() {
    #[derive(Resource, Default)]
    struct Seen(Vec<(Vec3, Vec2)>);
    // As Bevy's audio does for a listener.
    let look = |camera: Single<(&Camera, &GlobalTransform)>, mut seen: ResMut<Seen>| {
        let at = camera.0.world_to_viewport(camera.1, vec3(2.0, 1.0, -2.0)).unwrap();
        seen.0.push((camera.1.translation(), at));
    };
    let mut app = engine_app();
    let pose = LookAtCamera::new(Vec3::Z * 7.0, Vec3::ZERO);
    let camera = app.start((Camera3d::default(), pose, OFF_AXIS, ParallelBlend::new(0.9)));
    let child = app.start((ChildOf(camera), Transform::from_xyz(0.0, 0.0, -2.0)));
    let [near, far] = [0.0..50.0, 50.0..100.0].map(|range| {
        let cube = app.cube(1.0, Vec3::ZERO);
        app.set(cube, bevy::camera::visibility::VisibilityRange::abrupt(range.start, range.end));
        cube
    });
    app.init_resource::<Seen>().add_systems(Update, look);
    app.add_systems(PostUpdate, look.after(ViewingSystems::Projection)).update();

    assert_abs_diff_eq!(app.pipeline(camera).frame().origin().z, 70.0, epsilon = 1e-3);
    let drawn_at = app.projected(camera, vec3(2.0, 1.0, -2.0)).xy();
    assert_eq!(app.world().resource::<Seen>().0.len(), 2);
    for (eye, at) in &app.world().resource::<Seen>().0 {
        assert_eq!(*eye, pose.eye);
        assert_abs_diff_eq!(*at, drawn_at, epsilon = 0.01);
    }
    assert_eq!(app.read::<GlobalTransform>(child).translation(), Vec3::Z * 5.0);
    assert_eq!([near, far].map(|cube| app.read::<ViewVisibility>(cube).get()), [true, false]);
}
