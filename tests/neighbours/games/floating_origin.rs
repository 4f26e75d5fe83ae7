//! big_space replaces Bevy's transform propagation, and keeps each entity in a cell of a grid.

use super::*;
use bevy::math::DVec3;
use big_space::prelude::*;

/// So far out that an `f32` position is off by thousands of units.
const HOME: CellCoord = CellCoord { x: 100_000_000, y: 0, z: 0 };
const NEXT_DOOR: CellCoord = CellCoord { x: HOME.x + 1, y: 0, z: -1 };

/// Returns the game and its root, whose cells are 100 units wide.
fn space() -> (App, Entity) {
    let engine = engine_without_gpu().disable::<TransformPlugin>();
    let mut app = game(engine, |app| _ = app.add_plugins(BigSpaceDefaultPlugins));
    let root = BigSpaceRootBundle { grid: Grid::new(100.0, 0.0), ..default() };
    let root = app.world_mut().spawn((root, Visibility::default())).id();
    (app, root)
}

fn spawn_camera(app: &mut App, root: Entity, rest: impl Bundle) -> Entity {
    let projection = FrustumProjection::from_fov_y(1.0, 0.1, 1000.0);
    let camera = (Camera3d::default(), projection, FloatingOrigin, HOME, ChildOf(root), rest);
    app.world_mut().spawn(camera).id()
}

fn place_from_home(app: &App, entity: Entity) -> DVec3 {
    let cell = read::<CellCoord>(app, entity);
    let cells = DVec3::new((cell.x - HOME.x) as f64, cell.y as f64, cell.z as f64);
    100.0 * cells + read::<Transform>(app, entity).translation.as_dvec3()
}

#[test]
fn a_camera_follows_a_subject_in_another_cell_while_both_cross_cells() {
    let (mut app, root) = space();
    let subject = app.world_mut().spawn((Transform::default(), NEXT_DOOR, ChildOf(root))).id();
    let camera = spawn_camera(&mut app, root, LookAtEntity::new(subject));
    app.update();
    for _ in 0..30 {
        app.world_mut().get_mut::<Transform>(subject).unwrap().translation.y += 9.0;
        app.world_mut().get_mut::<Transform>(camera).unwrap().translation.x += 11.0;
        app.update();
        assert_abs_diff_eq!(
            pixel_of(&app, camera, subject, Vec3::ZERO),
            WINDOW_CENTRE,
            epsilon = 0.01
        );
    }
    assert_abs_diff_eq!(place_from_home(&app, camera), DVec3::X * 330.0, epsilon = 1e-3);

    app.update();
    app.update();
    let last_write =
        |app: &App| app.world().entity(camera).get_ref::<Transform>().unwrap().last_changed();
    let settled = last_write(&app);
    app.update();
    assert_eq!(last_write(&app), settled, "an idle frame has moved the camera");
}

#[test]
fn a_look_at_camera_flies_steadily_across_cells() {
    let (mut app, root) = space();
    let camera = spawn_camera(&mut app, root, LookAtCamera::new(Vec3::ZERO, vec3(3.0, 0.0, -4.0)));
    app.update();
    for frame in 1..=30 {
        let mut pose = app.world_mut().get_mut::<LookAtCamera>(camera).unwrap();
        pose.eye.x += 11.0;
        pose.target.x += 11.0;
        app.update();
        let wanted = DVec3::X * 11.0 * f64::from(frame);
        assert_abs_diff_eq!(place_from_home(&app, camera), wanted, epsilon = 1e-3);
        let forward = read::<GlobalTransform>(&app, camera).forward();
        assert_abs_diff_eq!(*forward, vec3(0.6, 0.0, -0.8), epsilon = 1e-4);
    }
    assert_eq!(read::<CellCoord>(&app, camera).x, HOME.x + 3);
}

#[test]
fn a_model_in_another_cell_is_framed() {
    let (mut app, root) = space();
    let mesh = cube(&mut app);
    let model = app.world_mut().spawn((mesh, Transform::default(), NEXT_DOOR, ChildOf(root))).id();
    let camera = spawn_camera(&mut app, root, (LookAtCamera::default(), FrameEntity::new(model)));
    (0..6).for_each(|_| app.update());
    assert!(app.world().get::<FrameEntity>(camera).is_none());
    // The cube's front face spans the image's height.
    let top = pixel_of(&app, camera, model, vec3(0.0, 0.5, 0.5));
    assert_abs_diff_eq!(top, vec2(640.0, 0.0), epsilon = 0.1);
}
