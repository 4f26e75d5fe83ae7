use super::*;

#[test]
fn one_projection_at_a_time_and_the_former_one_comes_back() {
    let mut app = minimal_app();
    let camera = app.start((
        Camera3d::default(),
        Projection::from(PerspectiveProjection { fov: 0.123, ..default() }),
        VGA,
    ));
    app.set(camera, FrustumProjection::new(1.0, -1.0, -1.0, 1.0, 1.0, 9.0));
    assert!(app.read::<Camera>(camera).invert_culling);
    app.set(camera, OrthoVolume::new(1.0, -1.0, -1.0, 1.0, 1.0, 9.0));
    assert!(app.world().get::<FrustumProjection>(camera).is_none());
    assert_eq!(app.pipeline(camera).kind(), ProjectionKind::Parallel);

    app.world_mut().entity_mut(camera).remove::<OrthoVolume>();
    app.update();
    assert!(matches!(
        app.read(camera),
        Projection::Perspective(PerspectiveProjection { fov: 0.123, .. })
    ));
    assert_abs_diff_eq!(app.pipeline(camera).volume().unwrap().fov().y, 0.123, epsilon = 1e-6);
    assert!(!app.read::<Camera>(camera).invert_culling);

    let both = app.start((WORKED, OrthoVolume::default(), Camera2d));
    let both = app.world_mut().entity_mut(both).into_mutable();
    assert_ne!(both.contains::<FrustumProjection>(), both.contains::<OrthoVolume>());
    let both = both.id();
    app.world_mut().entity_mut(both).remove::<(FrustumProjection, OrthoVolume)>();
    assert!(matches!(
        app.read(both),
        Projection::Orthographic(OrthographicProjection { near: -1000.0, .. })
    ));
}

#[test]
fn an_overwritten_projection_or_pipeline_is_derived_again() {
    let mut app = minimal_app();
    let camera = app.start((POSE, WORKED, VGA));
    let pipeline = app.pipeline(camera);
    app.set(camera, Projection::default());
    assert_eq!(app.read::<Projection>(camera).get_clip_from_view(), pipeline.clip_from_view());
    app.set(camera, ViewingPipeline::default());
    assert_eq!(app.pipeline(camera), pipeline);
}

#[test]
fn the_last_projection_that_the_user_gave_comes_back() {
    let given = || {
        Projection::from(OrthographicProjection {
            scale: 3.0,
            ..OrthographicProjection::default_3d()
        })
    };
    for (has_stand_in, is_inserted, frames) in
        (0..8).map(|bits| (bits & 1 > 0, bits & 2 > 0, bits / 4))
    {
        let mut app = minimal_app();
        let camera = app.start((Camera3d::default(), WORKED, VGA));
        if has_stand_in {
            app.set(camera, BuiltinStandIn);
        }
        let mut entity = app.world_mut().entity_mut(camera);
        if is_inserted {
            entity.insert(given());
        } else {
            *entity.get_mut().unwrap() = given();
        }
        app.frames(frames);
        app.world_mut().entity_mut(camera).remove::<FrustumProjection>();
        app.update();
        let found = app.read(camera);
        assert!(
            matches!(found, Projection::Orthographic(OrthographicProjection { scale: 3.0, .. })),
            "{has_stand_in} {is_inserted} {frames}: {found:?}"
        );
    }
}
