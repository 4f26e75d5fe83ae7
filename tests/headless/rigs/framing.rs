//! Lenses, screens, stereo and framing.

use super::*;

#[test]
fn a_unit_sphere_is_framed_from_the_worked_distances() {
    let (ball, lens) = (
        Subject::Sphere { center: Vec3::ONE, radius: 1.0 },
        FrustumProjection::from_fov_y(60_f32.to_radians(), 0.1, 99.0),
    );
    for (aspect, distance) in [(1.5, 2.0), (0.5, 3.605551)] {
        let (pose, frustum) = lens.framing(POSE, ball, aspect).unwrap();
        assert_abs_diff_eq!(
            pose,
            LookAtCamera::new(Vec3::ONE + POSE.eye.normalize() * distance, Vec3::ONE),
            epsilon = 1e-5
        );
        assert_abs_diff_eq!(
            frustum,
            lens.with_depth_range(distance - 1.0, distance + 1.0),
            epsilon = 0.003
        );
    }
    let (_, volume) = OrthoVolume::default().framing(POSE, ball, 0.5).unwrap();
    assert_abs_diff_eq!(volume.top, 2.0, epsilon = 1e-6);
    assert!(lens.framing(POSE, Subject::Box { min: Vec3::ONE, max: Vec3::ONE }, 1.0).is_err());
}

#[test]
fn a_framed_box_is_inside_and_touches_a_side_near_and_far() {
    let (mut app, min, max) = (minimal_app(), vec3(3.0, -1.0, -9.0), vec3(7.0, 0.5, -2.0));
    let (subject, aspect) = (Subject::Box { min, max }, 640.0 / 480.0);
    let cabinet = ParallelView::Cabinet { angle: 0.5 }.camera(Vec3::ZERO, 9.0, 1.0);
    for camera in [
        app.start((OFF_AXIS.framing(POSE, subject, aspect).unwrap(), VGA)),
        app.start((ONE_SIDED.1.framing(POSE, subject, aspect).unwrap(), VGA)),
        app.start((OFF_CENTRE_BOX.framing(POSE, subject, aspect).unwrap(), VGA)),
        app.start((cabinet.1.framing(cabinet.0, subject, aspect).unwrap(), VGA)),
    ] {
        let corners = (0..8).map(|index| {
            Vec3::select(BVec3::new(index & 1 > 0, index & 2 > 0, index & 4 > 0), min, max)
        });
        let in_ndc = corners.map(|corner| {
            app.read::<Camera>(camera).world_to_ndc(app.read(camera), corner).unwrap()
        });
        let (low, high) = in_ndc
            .fold((Vec3::MAX, Vec3::MIN), |(low, high), point| (low.min(point), high.max(point)));
        assert_abs_diff_eq!((-low).max(high).xy().max_element(), 1.0, epsilon = 1e-4);
        assert!((0.0..0.01).contains(&low.z) && (0.99..1.0).contains(&high.z), "{low} {high}");
    }
}

#[test]
fn framing_an_entity_waits_for_its_meshes_and_fills_the_picture() {
    let mut app = engine_app();
    let group = app.start((Transform::from_xyz(40.0, 0.0, 2000.0), Visibility::default()));
    let rig = app.start((
        Transform::from_xyz(1.0, 2.0, 3.0).with_scale(Vec3::splat(2.0)),
        Visibility::default(),
    ));
    let request = || (Camera3d::default(), FrameEntity::new(group));
    let cameras = [
        app.start((request(), LookAtCamera::default(), FrustumProjection::default())),
        app.start((request(), ChildOf(rig), OrthoVolume::default())),
        app.start(request()),
        app.start((request(), ChildOf(rig), UnscaledView, FrustumProjection::default())),
        app.start((request(), Projection::from(OrthographicProjection::default_3d()))),
    ];
    for y in [-3.0, 3.0] {
        let cube = app.cube(2.0, Vec3::Y * y);
        app.world_mut().entity_mut(group).add_child(cube);
    }
    app.frames(2);
    for camera in cameras {
        assert!(app.world().get::<FrameEntity>(camera).is_none());
        assert_abs_diff_eq!(
            app.in_viewport(camera, vec3(40.0, 4.0, 2001.0)),
            vec2(640.0, 0.0),
            epsilon = 0.1
        );
    }
    let volume = app.pipeline(cameras[0]).volume().unwrap();
    assert_abs_diff_eq!(volume.far() - volume.near(), 2.0, epsilon = 0.02);

    app.world_mut().despawn(group);
    app.set(cameras[0], FrameEntity::new(group));
    assert!(app.world().get::<FrameEntity>(cameras[0]).is_none());
}
