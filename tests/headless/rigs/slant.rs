use super::*;

#[test]
fn an_oblique_near_plane_stays_in_the_world_as_the_camera_moves() {
    let mut app = minimal_app();
    let camera = app.start((POSE, SYMMETRIC, SlantedNearPlane::new(Vec3::ZERO, Vec3::NEG_Y), VGA));
    app.set(camera, LookAtCamera::new(vec3(-3.0, 4.0, 9.0), Vec3::ZERO));
    let depth = app.read::<Camera>(camera).world_to_ndc(app.read(camera), Vec3::X).unwrap().z;
    assert_abs_diff_eq!(depth, 1.0, epsilon = 1e-5);
    app.world_mut().entity_mut(camera).remove::<SlantedNearPlane>();
    app.update();
    assert_eq!(app.pipeline(camera).trace(DVec3::Y).verdict, Verdict::Visible);
}

/// The manual's recipe for water.
#[test]
fn a_reflected_camera_draws_a_point_where_the_real_one_draws_its_reflection() {
    let (mut app, flip, mut mirrored) = (minimal_app(), vec3(1.0, -1.0, 1.0), OFF_AXIS);
    (mirrored.left, mirrored.right) = (-mirrored.left, -mirrored.right);
    let below = LookAtCamera::new(POSE.eye * flip, POSE.target * flip).with_up(POSE.up * flip);
    let reflected = app.start((below, mirrored, SlantedNearPlane::new(Vec3::ZERO, Vec3::Y), VGA));
    let real = app.start((POSE, OFF_AXIS, VGA));
    let point = vec3(1.5, 1.0, -0.5);
    assert_abs_diff_eq!(
        app.in_viewport(reflected, point),
        app.in_viewport(real, point * flip),
        epsilon = 1e-3
    );
    assert_eq!(
        app.pipeline(reflected).trace((point * flip).as_dvec3()).verdict,
        Verdict::Outside(ClipPlane::Near)
    );
}
