//! A camera circles a falling body, and must have it in the centre in every frame.

use super::*;

fn assert_camera_follows(mut app: App, body: impl Bundle) {
    let mesh = cube(&mut app);
    let body = app.world_mut().spawn((body, mesh, Transform::from_xyz(0.0, 5.0, 0.0))).id();
    let camera = (
        Camera3d::default(),
        LookAtCamera::new(vec3(0.0, 0.0, 10.0), Vec3::ZERO),
        FrustumProjection::from_fov_y(1.0, 0.1, 100.0),
        LookAtEntity::new(body),
    );
    let camera = app.world_mut().spawn(camera).id();
    for _ in 0..60 {
        app.world_mut().get_mut::<LookAtCamera>(camera).unwrap().orbit(0.02, 0.0);
        app.update();
        assert_abs_diff_eq!(
            pixel_of(&app, camera, body, Vec3::ZERO),
            WINDOW_CENTRE,
            epsilon = 0.01
        );
    }
    let height = read::<GlobalTransform>(&app, body).translation().y;
    assert!(height < 2.0, "the body has fallen only to {height}");
}

#[test]
fn bevy_rapier3d_in_its_default_set_up() {
    use bevy_rapier3d::prelude::*;
    let physics = RapierPhysicsPlugin::<NoUserData>::default();
    let app = game(engine_without_gpu(), |app| _ = app.add_plugins(physics));
    assert_camera_follows(app, (RigidBody::Dynamic, Collider::ball(0.5)));
}

#[test]
fn avian3d_in_its_default_schedule() {
    use avian3d::prelude::*;
    let app = game(engine_without_gpu(), |app| _ = app.add_plugins(PhysicsPlugins::default()));
    assert_camera_follows(app, (RigidBody::Dynamic, Collider::sphere(0.5)));
}

#[test]
fn avian3d_in_post_update() {
    use avian3d::prelude::*;
    let app =
        game(engine_without_gpu(), |app| _ = app.add_plugins(PhysicsPlugins::new(PostUpdate)));
    assert_camera_follows(app, (RigidBody::Dynamic, Collider::sphere(0.5)));
}
