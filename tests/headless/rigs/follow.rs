use super::*;

#[test]
fn a_followed_entity_is_centred_in_the_frame_that_it_moves_and_may_despawn() {
    let mut app = minimal_app();
    let [rig, vehicle] =
        [Transform::from_xyz(0.0, 5.0, 0.0).with_scale(Vec3::splat(2.0)), Transform::IDENTITY]
            .map(|transform| app.start(transform));
    let driver = app.start((ChildOf(vehicle), LookAtCamera::new(Vec3::X, Vec3::ZERO)));
    let camera = app.start((
        ChildOf(rig),
        POSE,
        SYMMETRIC,
        VGA,
        LookAtEntity::new(driver).with_offset(Vec3::Y),
    ));

    app.world_mut().entity_mut(driver).insert(LookAtCamera::new(Vec3::X * 2.0, Vec3::ZERO));
    app.set(vehicle, Transform::from_xyz(0.0, 0.0, -7.0));
    assert_abs_diff_eq!(
        app.in_viewport(camera, vec3(2.0, 1.0, -7.0)),
        vec2(320.0, 240.0),
        epsilon = 1e-2
    );

    let before = app.pipeline(camera);
    app.world_mut().despawn(vehicle);
    app.frames(2);
    assert_eq!(app.pipeline(camera), before);
}

#[test]
fn a_plain_camera_follows_from_where_it_stands() {
    let mut app = minimal_app();
    let subject = app.start(Transform::from_xyz(1.0, 0.0, 0.0));
    let camera = app.start((Transform::from_xyz(7.0, 8.0, 9.0), LookAtEntity::new(subject)));
    assert_eq!(*app.read::<LookAtCamera>(camera), LookAtCamera::new(vec3(7.0, 8.0, 9.0), Vec3::X));
}

#[test]
fn a_plain_camera_is_moved_by_its_transform_while_it_follows_and_afterwards() {
    let mut app = minimal_app();
    let subject = app.start(Transform::from_xyz(1.0, 0.0, 0.0));
    let camera = app.start((Camera3d::default(), VGA, LookAtEntity::new(subject)));
    for eye in [vec3(0.0, 2.0, 9.0), vec3(-4.0, 1.0, 3.0)] {
        app.set(camera, Transform::from_translation(eye));
        assert_eq!(app.read::<Transform>(camera).translation, eye);
        assert_abs_diff_eq!(app.in_viewport(camera, Vec3::X), vec2(320.0, 240.0), epsilon = 1e-2);
    }
    app.world_mut().get_mut::<LookAtCamera>(camera).unwrap().eye = Vec3::Z;
    app.frames(2);
    assert_eq!(app.read::<Transform>(camera).translation, Vec3::Z);

    app.world_mut().entity_mut(camera).remove::<LookAtEntity>();
    app.set(camera, Transform::from_xyz(5.0, 5.0, 5.0));
    assert_eq!(*app.read::<Transform>(camera), Transform::from_xyz(5.0, 5.0, 5.0));
}
