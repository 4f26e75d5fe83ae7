//! The order of inserts does not matter, and components work in `bsn!`.

use super::*;

type Insert = Box<dyn Fn(&mut EntityWorldMut)>;

fn insert(bundle: impl Bundle + Clone) -> Insert {
    Box::new(move |camera| _ = camera.insert(bundle.clone()))
}

/// In every order, the camera is the one that a single bundle gives, before and after `Removed` goes.
#[track_caller]
fn assert_any_order<Removed: Bundle>(app: &mut App, whole: impl Bundle, parts: &[Insert]) {
    let life_of = |app: &mut App, camera: Entity| {
        let look = |app: &mut App| {
            app.frames(3);
            let kind = core::mem::discriminant(app.read::<Projection>(camera));
            (
                app.read::<Camera>(camera).clip_from_view(),
                *app.read::<GlobalTransform>(camera),
                kind,
            )
        };
        let before = look(app);
        app.world_mut().entity_mut(camera).remove::<Removed>();
        let after = look(app);
        app.world_mut().despawn(camera);
        [before, after]
    };
    let camera = app.world_mut().spawn((whole, VGA)).id();
    let expected = life_of(app, camera);
    for order in permutations(parts.len()) {
        let mut camera = app.world_mut().spawn(VGA);
        order.iter().for_each(|part| parts[*part](&mut camera));
        let camera = camera.id();
        let warned = warnings(|| assert_eq!(life_of(app, camera), expected, "{order:?}"));
        assert_eq!(warned, [""; 0], "{order:?}");
    }
}

macro_rules! any_order {
    ($app:ident, $removed:ty, $($part:expr),*) => {
        assert_any_order::<$removed>(&mut $app, ($($part,)*), &[$(insert($part)),*])
    };
}

#[test]
fn every_order_of_inserts_makes_the_same_camera() {
    let mut app = minimal_app();
    let subject = app.start(Transform::from_xyz(1.0, 0.0, 0.0));
    let (follow, stand) = (LookAtEntity::new(subject), Transform::from_xyz(0.0, 2.0, 9.0));
    let narrow = || Projection::from(PerspectiveProjection { fov: 0.3, ..default() });
    let camera = Camera3d::default;
    any_order!(app, LookAtEntity, camera(), follow, stand, SYMMETRIC);
    any_order!(app, LookAtEntity, camera(), follow, stand, POSE);
    any_order!(app, LookAtEntity, camera(), follow, ScreenWindow::default());
    any_order!(app, OrthoVolume, Camera2d, OFF_CENTRE_BOX, BuiltinStandIn, stand);
    any_order!(app, FrustumProjection, camera(), narrow(), OFF_AXIS, BuiltinStandIn);
    any_order!(app, ParallelBlend, camera(), POSE, OFF_AXIS, ParallelBlend::new(0.5), UnscaledView);
    any_order!(
        app,
        SlantedNearPlane,
        camera(),
        POSE,
        OFF_AXIS,
        SlantedNearPlane::new(Vec3::Y, Vec3::NEG_Y)
    );
}

#[test]
#[allow(clippy::let_unit_value, reason = "how Bevy 0.20 marks the syntax that both engines share")]
fn every_component_is_written_in_bsn() {
    let mut app = engine_app();
    let scene = bsn! {
        #Hero
        Transform::from_xyz(1.0, 2.0, 3.0)
        Children [
            (LookAtEntity::new(#Hero) FrameEntity { entity: #Hero, tight_depth: true }),
            (LookAtEntity { entity: #Hero, offset: {Vec3::Y} } FrameEntity::new(#Hero)),
            (ScreenWindow { far: 9.0 } LensFocus { f_number: 8.0 } SlantedNearPlane { normal: {Vec3::NEG_Z} }),
            (LookAtCamera { eye: {Vec3::X} } FrustumProjection::from_fov_y(1.0, 0.5, 9.0) ParallelBlend { amount: 0.5 }),
            (OrthoVolume { far: 7.0 } UnscaledView BuiltinStandIn ViewingGizmos ViewingPipeline),
        ]
    };
    let hero = app.world_mut().spawn_scene(scene).unwrap().id();
    let [first, second, screen, blended, boxed] = app.read::<Children>(hero)[..] else { panic!() };
    assert_eq!(*app.read::<LookAtEntity>(first), LookAtEntity::new(hero));
    assert_eq!(*app.read::<FrameEntity>(first), FrameEntity::new(hero).with_tight_depth(true));
    assert_eq!(*app.read::<LookAtEntity>(second), LookAtEntity::new(hero).with_offset(Vec3::Y));
    assert_eq!(app.read::<FrameEntity>(second).entity, hero);
    assert_eq!(*app.read::<LensFocus>(screen), LensFocus::new(0.05, 8.0, 10.0));
    app.update();
    let far = |camera| app.pipeline(camera).volume().unwrap().far();
    assert_eq!([blended, boxed].map(far), [10.0, 7.0]);
    assert_eq!(app.world().get::<InvalidCamera>(screen), None);
    assert_abs_diff_eq!(far(screen), 9.0);
}
