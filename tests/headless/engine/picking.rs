use super::*;
use bevy::{
    camera::RenderTarget,
    picking::{
        hover::HoverMap,
        pointer::{Location, PointerId, PointerLocation},
    },
    window::WindowRef,
};

pub fn hovered(app: &mut App, position: Vec2) -> Vec<Entity> {
    let window = app.window();
    let target = RenderTarget::Window(WindowRef::Entity(window)).normalize(None).unwrap();
    for mut pointer in app.world_mut().query::<&mut PointerLocation>().iter_mut(app.world_mut()) {
        pointer.location = Some(Location { target: target.clone(), position });
    }
    app.frames(2);
    app.world().resource::<HoverMap>()[&PointerId::Mouse]
        .keys()
        .copied()
        .filter(|entity| *entity != window)
        .collect()
}

#[test]
fn mesh_picking_hits_what_is_under_the_pointer() {
    let mut app = engine_app_with(default(), |app| _ = app.add_plugins(MeshPickingPlugin));
    let cube = app.cube(0.2, vec3(0.01, 0.02, 0.04));
    for specimen in all() {
        let camera = specimen.spawn(app.world_mut(), ());
        app.update();
        let position = app.projected(camera, Vec3::ZERO).xy();
        assert_eq!(hovered(&mut app, position), [cube], "{}", specimen.name);
        assert_eq!(hovered(&mut app, position + vec2(60.0, 0.0)), [], "{}", specimen.name);
        app.world_mut().despawn(camera);
    }
}

#[test]
fn mesh_picking_ignores_the_part_beyond_far() {
    let add_picking = |app: &mut App| _ = app.add_plugins(MeshPickingPlugin);
    for (mut app, is_mended) in [
        (engine_app_with(default(), add_picking), true),
        (engine_app_without("picking", add_picking), false),
    ] {
        let ground = app.cube(100.0, Vec3::NEG_Y * 51.0);
        let camera =
            app.start((Camera3d::default(), FrustumProjection::from_fov_y(1.0, 0.1, 10.0)));
        let [before, beyond] =
            [-9.0, -11.0].map(|z| app.projected(camera, vec3(0.0, -1.0, z)).xy());
        assert_eq!(hovered(&mut app, before), [ground]);
        assert_eq!(hovered(&mut app, beyond).is_empty(), is_mended);
    }
}
