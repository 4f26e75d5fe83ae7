use super::*;
use bevy::ecs::template::EntityTemplate;
use bevy_viewing::portals::{
    HelperCamera, Mirror, Portal, PortalLimits, PortalTemplate, PortalsPlugin, carry_ray,
    carry_transform,
};

fn signatures(mirror: Mirror, portal: Portal, limits: PortalLimits, template: PortalTemplate) {
    implements!(PortalsPlugin: Copy, Debug, Default, Plugin);

    is::<(Color, f32)>((mirror.tint, mirror.strength));
    is::<[Mirror; 2]>([mirror.with_tint(Color::WHITE), mirror.with_tint(Srgba::RED)]);
    const fn with_strength(mirror: Mirror, strength: f32) -> Mirror {
        mirror.with_strength(strength)
    }
    implements!(Mirror: Component, Copy, Debug, Default, FromReflect, PartialEq, Reflect, TypePath);

    is::<Entity>(portal.exit);
    const _: Portal = Portal::to(Entity::PLACEHOLDER);
    is::<PortalTemplate>(PortalTemplate::to(Entity::PLACEHOLDER));
    is::<EntityTemplate>(template.exit);
    implements!(Portal: Component, Copy, Debug, FromReflect, FromTemplate, PartialEq, Reflect, TypePath);

    is::<(usize, usize)>((limits.depth, limits.cameras));
    const _: PortalLimits = PortalLimits::new(1_usize, 1_usize);
    implements!(PortalLimits: Copy, Debug, Default, FromReflect, PartialEq, Reflect, Resource, TypePath);

    let _: [fn(&HelperCamera) -> Entity; 2] = [HelperCamera::surface, HelperCamera::viewer];
    implements!(HelperCamera: Component, Copy, Debug, FromReflect, Reflect, TypePath);

    let _: fn(Ray3d, &GlobalTransform, &GlobalTransform) -> Result<Ray3d, ViewingError> = carry_ray;
    let _: fn(Transform, &GlobalTransform, &GlobalTransform) -> Result<Transform, ViewingError> =
        carry_transform;
}

fn app_with_viewer() -> (App, Entity) {
    let mut app = app_with(|app| _ = app.add_plugins(PortalsPlugin));
    let viewer = spawn_camera(&mut app, LookAtCamera::new(vec3(2.0, 1.0, 6.0), Vec3::ZERO));
    (app, viewer)
}

/// Spawns a square in the plane z = 0 that faces +z.
fn spawn_surface(app: &mut App, size: f32, bundle: impl Bundle) -> Entity {
    let mesh = Mesh3d(app.world_mut().add_asset(Rectangle::from_length(size)));
    app.world_mut().spawn((mesh, bundle)).id()
}

#[track_caller]
fn only_helper(app: &mut App) -> (Entity, HelperCamera) {
    let mut helpers = app.world_mut().query::<(Entity, &HelperCamera)>();
    let (entity, helper) = helpers.single(app.world()).unwrap();
    (entity, *helper)
}

#[test]
fn a_mirror_is_rendered_from_the_reflected_eye() {
    let (mut app, viewer) = app_with_viewer();
    let mirror = spawn_surface(&mut app, 2.0, Mirror::default());
    app.update();
    let (camera, helper) = only_helper(&mut app);
    assert_eq!((helper.surface(), helper.viewer()), (mirror, viewer));
    let eye = pipeline(&app, camera).frame().origin();
    assert_abs_diff_eq!(eye, dvec3(2.0, 1.0, -6.0), epsilon = 1e-4);
}

#[test]
fn a_portal_is_rendered_from_its_exit() {
    let (mut app, _) = app_with_viewer();
    let exit = app.world_mut().spawn(Transform::from_xyz(40.0, 0.0, 0.0)).id();
    let portal = spawn_surface(&mut app, 2.0, Portal::to(exit));
    app.update();
    let (camera, _) = only_helper(&mut app);
    let eye = pipeline(&app, camera).frame().origin();
    assert_abs_diff_eq!(eye, dvec3(42.0, 1.0, 6.0), epsilon = 1e-4);

    app.world_mut().despawn(exit);
    app.update();
    assert!(matches!(errors(&app, portal), [ViewingError::NoExit { .. }]));
}

#[test]
fn the_largest_surface_gets_the_only_camera_that_is_allowed() {
    let (mut app, _) = app_with_viewer();
    assert_eq!(*app.world().resource::<PortalLimits>(), PortalLimits::new(2, 16));
    app.insert_resource(PortalLimits::new(2, 1));
    spawn_surface(&mut app, 0.5, (Mirror::default(), Transform::from_xyz(-2.0, 0.0, 0.0)));
    let large = spawn_surface(&mut app, 2.0, Mirror::default());
    app.update();
    assert_eq!(only_helper(&mut app).1.surface(), large);
}

#[test]
fn helper_cameras_are_hidden_from_queries_in_update() {
    #[derive(Resource, Default)]
    struct CameraCounts(Vec<usize>);
    let (mut app, _) = app_with_viewer();
    let count = |cameras: Query<&Camera>, mut counts: ResMut<CameraCounts>| {
        counts.0.push(cameras.iter().count());
    };
    app.init_resource::<CameraCounts>().add_systems(Update, count);
    spawn_surface(&mut app, 2.0, Mirror::default());
    run_frames(&mut app, 3);
    only_helper(&mut app);
    assert_eq!(app.world().resource::<CameraCounts>().0, [1, 1, 1]);
}

#[test]
fn a_mirror_that_is_not_flat_carries_an_error() {
    let (mut app, _) = app_with_viewer();
    let cube = spawn_cube(&mut app, Vec3::ZERO);
    app.world_mut().entity_mut(cube).insert(Mirror::default());
    app.update();
    let found = errors(&app, cube);
    assert!(matches!(found, [ViewingError::NotFlat { .. }]), "{found:?}");
}

#[test]
fn a_mirror_is_white_and_at_full_strength_by_default() {
    let mirror = Mirror::default();
    assert_eq!((mirror.tint, mirror.strength), (Color::WHITE, 1.0));
    let changed = mirror.with_tint(Srgba::RED).with_strength(0.25);
    assert_eq!((changed.tint, changed.strength), (Srgba::RED.into(), 0.25));
}

#[test]
fn rays_and_transforms_are_carried_to_a_turned_and_scaled_exit() {
    let portal = GlobalTransform::from_xyz(0.0, 0.0, -3.0);
    let quarter_turn = Quat::from_rotation_y(core::f32::consts::FRAC_PI_2);
    let exit = Transform::from_xyz(40.0, 0.0, 0.0).with_rotation(quarter_turn);
    let exit = exit.with_scale(Vec3::splat(2.0)).into();

    let ray = carry_ray(Ray3d::new(vec3(0.5, 0.0, -3.0), Dir3::NEG_Z), &portal, &exit).unwrap();
    assert_abs_diff_eq!(ray.origin, vec3(40.0, 0.0, -1.0), epsilon = 1e-5);
    assert_abs_diff_eq!(*ray.direction, Vec3::NEG_X, epsilon = 1e-5);

    let player = carry_transform(Transform::from_xyz(0.0, 1.0, -4.0), &portal, &exit).unwrap();
    assert_abs_diff_eq!(player.translation, vec3(38.0, 2.0, 0.0), epsilon = 1e-5);
    assert_abs_diff_eq!(player.scale, Vec3::splat(2.0), epsilon = 1e-5);
}

#[test]
fn a_portal_names_its_exit_in_bsn() {
    let (mut app, _) = app_with_viewer();
    let scene = bsn! { Portal::to(#Exit) Children [#Exit Transform] };
    let portal = app.world_mut().spawn_scene(scene).unwrap();
    assert_eq!(portal.get::<Portal>().unwrap().exit, portal.get::<Children>().unwrap()[0]);
}

#[test]
fn saved_scenes_find_the_types_under_their_released_paths() {
    let (app, _) = app_with_viewer();
    let registry = app.world().resource::<AppTypeRegistry>().read();
    for name in ["Mirror", "Portal", "PortalLimits", "HelperCamera"] {
        assert!(registry.get_with_type_path(&format!("bevy_viewing::{name}")).is_some(), "{name}");
    }
}
