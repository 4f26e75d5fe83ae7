mod lifecycle;

use super::{compat::picking::hovered, *};
use crate::common::{load_scene, save_scene};
use bevy::{
    asset::RenderAssetUsages,
    camera::visibility::{RenderLayers, VisibleEntities},
    mesh::PrimitiveTopology,
};
use bevy_viewing::portals::*;
use proptest::prelude::*;

fn portals_app() -> App {
    engine_app_with(default(), |app| _ = app.add_plugins((PortalsPlugin, MeshPickingPlugin)))
}

/// Spawns a 2×2 square at the origin, facing +z.
fn spawn_square(app: &mut App, bundle: impl Bundle) -> Entity {
    let mesh = Mesh3d(app.world_mut().add_asset(Rectangle::new(2.0, 2.0)));
    app.world_mut().spawn(mesh).insert(bundle).id()
}

fn spawn_viewer(app: &mut App) -> Entity {
    app.start((Camera3d::default(), LookAtCamera::new(vec3(2.0, 0.0, 6.0), Vec3::ZERO)))
}

fn helpers(app: &mut App) -> Vec<Entity> {
    app.world_mut().query_filtered::<Entity, With<HelperCamera>>().iter(app.world()).collect()
}

fn errors(app: &App, surface: Entity) -> Vec<ViewingError> {
    app.world()
        .get::<InvalidCamera>(surface)
        .map_or(Vec::new(), |invalid| invalid.errors().to_vec())
}

#[test]
fn a_helper_projects_each_point_to_where_the_viewer_projects_its_reflection() {
    let mut app = portals_app();
    let place = Transform::from_xyz(0.5, 0.2, -0.3).looking_to(vec3(-0.2, -1.0, -0.4), Vec3::X);
    let mirror = spawn_square(&mut app, (place.with_scale(vec3(2.0, 1.5, 0.0)), Mirror::default()));
    let point = vec3(-0.7, 1.0, -0.9);
    let image = point - 2.0 * (point - place.translation).project_onto(*place.back());
    for specimen in all() {
        let camera = specimen.spawn(app.world_mut(), ());
        app.update();
        let [helper] = helpers(&mut app)[..] else { panic!("{}", specimen.name) };
        let marker = app.read::<HelperCamera>(helper);
        assert_eq!((marker.surface(), marker.viewer()), (mirror, camera));
        let tile = app.read::<Camera>(helper).sub_camera_view.unwrap();
        let found = app.projected(helper, point).xy() + tile.offset;
        assert_abs_diff_eq!(found, app.projected(camera, image).xy(), epsilon = 0.05);
        app.world_mut().despawn(camera);
    }
}

#[test]
fn only_what_the_surface_can_show_is_drawn_on_a_texture_of_its_size() {
    let mut app = portals_app();
    spawn_square(&mut app, Mirror::default());
    let [shown, ..] = [vec3(-1.0, 0.0, 3.0), vec3(2.0, 0.0, 3.0), vec3(0.3, 0.0, -1.0)]
        .map(|at| app.cube(0.2, at));
    let camera = spawn_viewer(&mut app);
    let helper = helpers(&mut app)[0];
    let drawn = app.read::<VisibleEntities>(helper).get(core::any::TypeId::of::<Mesh3d>());
    let cubes = drawn.iter().filter(|entity| app.world().get::<Mirror>(**entity).is_none());
    assert_eq!(cubes.collect::<Vec<_>>(), [&shown]);

    let corners = [vec3(-1.0, -1.0, 0.0), vec3(1.0, 1.0, 0.0), vec3(1.0, -1.0, 0.0)]
        .map(|point| app.in_viewport(camera, point));
    let on_screen = Rect::from_corners(corners[0], corners[1]).union_point(corners[2]).size();
    let spare = app.read::<Camera>(helper).physical_target_size().unwrap().as_vec2() - on_screen;
    assert!(spare.min_element() >= 0.0 && spare.max_element() < 36.0, "{spare}");
}

#[test]
fn a_surface_that_is_not_seen_or_is_gone_has_no_helper() {
    let mut app = portals_app();
    let (mirror, camera) = (spawn_square(&mut app, Mirror::default()), spawn_viewer(&mut app));
    let ways: [fn(&mut EntityWorldMut); 6] = [
        |entity| _ = entity.insert(Transform::from_xyz(30.0, 0.0, 0.0)),
        |entity| _ = entity.insert(Transform::default().looking_to(Vec3::Z, Vec3::Y)),
        |entity| _ = entity.insert(Visibility::Hidden),
        |entity| _ = entity.insert(RenderLayers::layer(3)),
        |entity| _ = entity.insert(Mirror::default().with_strength(0.0)),
        |entity| _ = entity.remove::<Mirror>(),
    ];
    for (index, hide) in ways.into_iter().enumerate() {
        assert_eq!(helpers(&mut app).len(), 1);
        hide(&mut app.world_mut().entity_mut(mirror));
        app.update();
        assert_eq!(helpers(&mut app), [], "{index}");
        app.set(
            mirror,
            (Transform::IDENTITY, Visibility::Visible, RenderLayers::default(), Mirror::default()),
        );
    }
    app.set(camera, Camera { is_active: false, ..default() });
    assert_eq!(helpers(&mut app), []);
    spawn_viewer(&mut app);
    let helper = helpers(&mut app)[0];
    app.world_mut().despawn(mirror);
    app.update();
    assert!(app.world().get_entity(helper).is_err());
}

#[test]
fn the_largest_surfaces_get_the_cameras_that_are_allowed() {
    let mut app = portals_app();
    let sizes = [0.2, 0.5, 0.3].into_iter().zip([-1.5, 0.0, 1.5]);
    let place = |(size, x)| Transform::from_xyz(x, 0.0, 0.0).with_scale(Vec3::splat(size));
    let mirrors: Vec<_> =
        sizes.map(|layout| spawn_square(&mut app, (place(layout), Mirror::default()))).collect();
    app.insert_resource(PortalLimits::new(2, 2));
    let warned = warnings(|| (spawn_viewer(&mut app), app.frames(2)).1);
    assert!(warned.len() == 1 && warned[0].contains("PortalLimits::cameras"), "{warned:?}");
    let served: Vec<_> = helpers(&mut app)
        .iter()
        .map(|helper| app.read::<HelperCamera>(*helper).surface())
        .collect();
    assert!(served.len() == 2 && !served.contains(&mirrors[0]));

    let behind = Transform::from_xyz(0.0, 0.0, 7.0).looking_to(Vec3::Z, Vec3::Y);
    spawn_square(&mut app, (behind.with_scale(Vec3::splat(1e3)), Mirror::default()));
    app.insert_resource(PortalLimits::new(usize::MAX, 9));
    app.set(mirrors[1], Transform::from_xyz(0.0, 0.0, 1.0).with_scale(Vec3::splat(1e3)));
    assert_eq!(helpers(&mut app).len(), 9);
}

#[test]
fn the_systems_of_a_game_find_only_its_own_camera() {
    #[derive(Resource, Default)]
    struct Runs(usize);
    let count = |_: Single<&Camera>, mut runs: ResMut<Runs>| runs.0 += 1;
    let mut app = engine_app_with(default(), |app| {
        app.add_plugins(PortalsPlugin).init_resource::<Runs>();
        app.add_systems(PreUpdate, count).add_systems(Update, count);
        app.add_systems(PostUpdate, count.before(TransformSystems::Propagate));
    });
    spawn_square(&mut app, Mirror::default());
    spawn_viewer(&mut app);
    let first = helpers(&mut app);
    app.frames(3);
    assert_eq!((app.world().resource::<Runs>().0, first.len()), (12, 1));
    assert_eq!(helpers(&mut app), first);
}

#[test]
fn a_helper_copies_the_settings_of_its_viewer() {
    let mut app = portals_app();
    spawn_square(&mut app, Mirror::default());
    let (camera, fog) = (spawn_viewer(&mut app), |color| DistanceFog { color, ..default() });
    let helper = helpers(&mut app)[0];
    for color in [Color::BLACK, Color::WHITE] {
        app.set(camera, fog(color));
        assert_eq!(app.read::<DistanceFog>(helper).color, color);
    }
    app.world_mut().entity_mut(camera).remove::<DistanceFog>();
    app.update();
    assert!(app.world().get::<DistanceFog>(helper).is_none());
}

#[test]
fn a_saved_world_comes_back_with_its_surfaces_and_without_its_helpers() {
    let (mut saver, mut loader) = (portals_app(), portals_app());
    let exit = saver.start(Transform::from_xyz(9.0, 0.0, 0.0));
    let (portal, camera) = (spawn_square(&mut saver, Portal::to(exit)), spawn_viewer(&mut saver));
    let helper = helpers(&mut saver)[0];
    // Bevy itself cannot write these.
    saver
        .world_mut()
        .entity_mut(portal)
        .remove::<(Mesh3d, bevy::camera::visibility::VisibilityClass)>();
    let loaded =
        load_scene(loader.world_mut(), &save_scene(saver.world(), &[exit, portal, camera, helper]));
    loader.update();
    let left: Vec<_> =
        loaded.into_iter().filter(|entity| loader.world().get_entity(*entity).is_ok()).collect();
    let portal = left.iter().find_map(|entity| loader.world().get::<Portal>(*entity)).unwrap();
    assert_eq!((left.len(), loader.read::<Transform>(portal.exit).translation.x), (3, 9.0));
}

#[test]
fn each_mistake_gives_a_typed_error_and_one_warning_until_it_is_corrected() {
    let mut app = portals_app();
    spawn_viewer(&mut app);
    let mut meshes =
        [Sphere::new(1.0).into(), Segment3d::default().into(), Mesh::from(Circle::new(1.0))];
    meshes[2].asset_usage = RenderAssetUsages::RENDER_WORLD;
    meshes[2].take_gpu_data().unwrap();
    let [ball, line, on_gpu] = meshes.map(|mesh| Mesh3d(app.world_mut().add_asset(mesh)));
    let (good, gone) = (Mesh3d(app.world_mut().add_asset(Circle::new(1.0))), app.start(()));
    let flat_exit = app.start(Transform::from_scale(Vec3::X));
    app.world_mut().despawn(gone);
    type Mistake<'a> = &'a dyn Fn(&mut EntityWorldMut);
    let cases: [(&str, Mistake); 8] = [
        ("not flat", &|entity| _ = entity.insert(ball.clone())),
        ("no area", &|entity| _ = entity.insert(line.clone())),
        ("MAIN_WORLD", &|entity| _ = entity.insert(on_gpu.clone())),
        ("no Mesh3d", &|entity| _ = entity.remove::<Mesh3d>()),
        ("exit is gone", &|entity| _ = entity.insert(Portal::to(gone))),
        ("scale", &|entity| _ = entity.insert(Portal::to(flat_exit))),
        ("scale", &|entity| _ = entity.insert(Transform::from_scale(Vec3::X))),
        ("tint", &|entity| _ = entity.insert(Mirror::default().with_tint(LinearRgba::NAN))),
    ];
    for (words, make_mistake) in cases {
        let surface = app.start((Name::new("Glass"), good.clone(), Mirror::default()));
        make_mistake(&mut app.world_mut().entity_mut(surface));
        let warned = warnings(|| app.frames(3));
        assert!(
            warned.len() == 1 && warned[0].contains("Surface Glass") && warned[0].contains(words),
            "{warned:?}"
        );
        assert_eq!((errors(&app, surface).len(), helpers(&mut app).len()), (1, 0), "{words}");
        app.world_mut().entity_mut(surface).remove::<Portal>();
        app.set(surface, (good.clone(), Transform::IDENTITY, Mirror::default()));
        assert_eq!((errors(&app, surface), helpers(&mut app).len()), (vec![], 1), "{words}");
        app.world_mut().despawn(surface);
    }
}

#[test]
fn the_flat_meshes_of_a_model_reflect_and_follow_edits() {
    let mut app = portals_app();
    spawn_viewer(&mut app);
    let model = app.world_mut().spawn(Mirror::default()).id();
    let (frame, glass) = (app.cube(0.5, Vec3::X), spawn_square(&mut app, ()));
    app.world_mut().entity_mut(model).add_children(&[frame, glass]);
    app.update();
    assert_eq!((errors(&app, model), helpers(&mut app).len()), (vec![], 1));

    // A strip that faces away, with no indices and no normals.
    let corners = vec![Vec3::ZERO, Vec3::Y, Vec3::X, vec3(1.0, 1.0, 0.0)];
    let away = Mesh::new(PrimitiveTopology::TriangleStrip, default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, corners);
    let handle = app.read::<Mesh3d>(glass).id();
    app.world_mut().resource_mut::<Assets<Mesh>>().insert(handle, away).unwrap();
    app.update();
    assert_eq!((errors(&app, model), helpers(&mut app)), (vec![], vec![]));
}

#[test]
fn picking_finds_what_is_seen_in_a_mirror_and_in_a_portal_in_it() {
    let mut app = portals_app();
    let mirror = spawn_square(&mut app, Mirror::default());
    let (cube, camera) = (app.cube(0.2, vec3(-1.01, 0.02, 3.0)), spawn_viewer(&mut app));
    app.cube(9.0, Vec3::Z * -4.5);
    let [image, empty] =
        [vec3(-1.0, 0.0, -3.0), vec3(0.5, 0.6, 0.0)].map(|point| app.in_viewport(camera, point));
    assert_eq!((hovered(&mut app, image), hovered(&mut app, empty)), (vec![cube], vec![mirror]));

    let in_front = app.cube(0.2, vec3(1.01, 0.02, 3.0));
    assert_eq!(hovered(&mut app, image), [in_front]);
    app.world_mut().despawn(in_front);

    // The exit lies beyond the camera's far plane.
    app.set(camera, FrustumProjection::from_fov_y(core::f32::consts::FRAC_PI_4, 0.1, 50.0));
    let entrance = Transform::from_xyz(-0.5, 0.0, 1.5)
        .looking_to(Vec3::Z, Vec3::Y)
        .with_scale(Vec3::splat(0.4));
    let exit = app.start(entrance.with_translation(vec3(-0.5, 0.0, -500.0)));
    let portal = spawn_square(&mut app, (entrance, Portal::to(exit)));
    let beyond = app.cube(0.2, vec3(-1.01, 0.02, -498.5));
    assert_eq!(hovered(&mut app, image), [beyond]);
    let hit = &app.world().resource::<bevy::picking::hover::HoverMap>()
        [&bevy::picking::pointer::PointerId::Mouse][&beyond];
    // From the near plane to the near face of the image.
    assert_abs_diff_eq!(hit.depth, 90_f32.sqrt() * 8.9 / 9.0 - 0.1, epsilon = 0.01);
    assert_eq!(hit.camera, camera);

    // With no camera left for it, the portal shows no image.
    app.insert_resource(PortalLimits::new(2, 1));
    assert_eq!(hovered(&mut app, image), [portal]);

    app.set(mirror, (Mirror::default().with_strength(0.3), Transform::from_xyz(0.0, 0.0, 0.001)));
    assert_eq!(hovered(&mut app, image), [mirror]);
}

#[test]
fn a_mirror_with_no_material_is_in_view_from_the_front() {
    let mut app = portals_app();
    let (mirror, camera) = (spawn_square(&mut app, Mirror::default()), spawn_viewer(&mut app));
    let ask = move |check: SightCheck| check.explain(camera, mirror);
    assert_eq!(app.world_mut().run_system_once(ask).unwrap(), Some(Sight::InView));
    app.set(camera, LookAtCamera::new(Vec3::NEG_Z * 5.0, Vec3::ZERO));
    assert!(matches!(app.world_mut().run_system_once(ask), Ok(Some(Sight::FacesAway { .. }))));
}

#[test]
fn helpers_come_and_go_with_no_gpu_and_with_no_renderer() {
    use bevy::render::{RenderPlugin, settings::WgpuSettings};
    let no_gpu = RenderPlugin {
        render_creation: WgpuSettings { backends: None, ..default() }.into(),
        ..default()
    };
    let [mut whole, mut least] = [App::new(), App::new()];
    whole.add_plugins(
        DefaultPlugins
            .set(no_gpu)
            .disable::<bevy::winit::WinitPlugin>()
            .disable::<bevy::log::LogPlugin>(),
    );
    least.add_plugins((MinimalPlugins, TransformPlugin)).init_resource::<Assets<Mesh>>();
    for mut app in [whole, least] {
        app.add_plugins(PortalsPlugin).finish();
        let mesh = Mesh3d(app.world_mut().resource_mut::<Assets<Mesh>>().add(Circle::new(1.0)));
        let mirror = app.start((mesh, Mirror::default()));
        app.start((Camera3d::default(), POSE, SYMMETRIC, VGA));
        assert_eq!(helpers(&mut app).len(), 1);
        app.set(mirror, Transform::from_xyz(0.0, 99.0, 0.0));
        assert_eq!(helpers(&mut app), []);
    }
}

#[test]
fn a_portal_names_its_exit_in_bsn() {
    let mut app = portals_app();
    let scene = bsn! { Portal::to(#Exit) Children [#Exit Transform] };
    let portal = app.world_mut().spawn_scene(scene).unwrap().id();
    assert_eq!(app.read::<Portal>(portal).exit, app.read::<Children>(portal)[0]);
}

fn any_transform() -> impl Strategy<Value = Transform> {
    ([-9.0_f32..9.0, -9.0..9.0, -9.0..9.0], [-3.0_f32..3.0, -3.0..3.0, -3.0..3.0], 0.3_f32..3.0)
        .prop_map(|(at, turn, size)| Transform {
            translation: at.into(),
            rotation: Quat::from_scaled_axis(turn.into()),
            scale: Vec3::splat(size),
        })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn carrying_keeps_the_pose_relative_to_the_portal(
        portal in any_transform(), exit in any_transform(), relative in any_transform(),
    ) {
        let (traveller, expected) = (portal * relative, exit * relative);
        let carried = carry_transform(traveller, &portal.into(), &exit.into()).unwrap();
        prop_assert!(carried.to_matrix().abs_diff_eq(expected.to_matrix(), 1e-3));
        let ray = carry_ray(Ray3d::new(traveller.translation, traveller.forward()), &portal.into(), &exit.into()).unwrap();
        prop_assert!(ray.get_point(1.0).abs_diff_eq(expected.translation + *expected.forward(), 1e-3));
        prop_assert!(carry_transform(traveller, &portal.with_scale(Vec3::X).into(), &exit.into()).is_err());
    }
}

#[test]
fn observers_can_recognise_and_change_helpers_and_despawn_any_camera() {
    use crate::common::version::OnAdd;
    use bevy::core_pipeline::tonemapping::Tonemapping;
    type Action = fn(Commands, Entity, &HelperCamera);
    let actions: [(Action, usize); 3] = [
        (
            |mut commands, helper, _| {
                _ = commands.entity(helper).insert((Tonemapping::AgX, Msaa::Off))
            },
            2,
        ),
        (|mut commands, helper, _| commands.entity(helper).despawn(), 0),
        (|mut commands, _, marker| commands.entity(marker.viewer()).try_despawn(), 0),
    ];
    let mut app = portals_app();
    [-1.0, 1.0].iter().for_each(|x| {
        _ = spawn_square(&mut app, (Transform::from_xyz(*x, 0.0, 0.0), Mirror::default()))
    });
    for (action, left) in actions {
        let camera = app.world_mut().spawn((Camera3d::default(), POSE)).id();
        let observer = app.world_mut().add_observer(
            move |added: OnAdd<Camera3d>, markers: Query<&HelperCamera>, commands: Commands| {
                action(commands, added.entity, markers.get(added.entity).unwrap());
            },
        );
        let observer = observer.id();
        app.frames(3);
        let helpers = helpers(&mut app);
        assert_eq!(helpers.len(), left);
        assert!(helpers.iter().all(
            |helper| (app.read(*helper), app.read(*helper)) == (&Tonemapping::AgX, &Msaa::Off)
        ));
        [observer, camera].into_iter().for_each(|entity| _ = app.world_mut().try_despawn(entity));
        app.update();
    }
}

#[test]
fn without_the_plugin_a_mirror_warns_and_is_not_said_to_be_in_view() {
    let mut app = engine_app();
    let (mirror, camera) = (spawn_square(&mut app, ()), spawn_viewer(&mut app));
    app.add_systems(Update, move |mut commands: Commands| {
        _ = commands.entity(mirror).insert(Mirror::default())
    });
    let mut app = on_this_thread(app);
    let warned = warnings(|| app.frames(3));
    assert!(warned.len() == 1 && warned[0].contains("PortalsPlugin"), "{warned:?}");
    let sight =
        app.world_mut().run_system_once(move |check: SightCheck| check.explain(camera, mirror));
    assert!(matches!(sight, Ok(Some(Sight::NoMaterial { .. }))));
}
