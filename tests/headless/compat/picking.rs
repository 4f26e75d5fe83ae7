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

#[test]
fn mesh_picking_follows_a_lens() {
    let mut app = engine_app_with(default(), |app| _ = app.add_plugins(MeshPickingPlugin));
    let intrinsics = Intrinsics::colmap(400.0, 400.0, 640.0, 360.0, uvec2(1280, 720));
    let lens = bevy_viewing::CalibratedLens(Distortion::fisheye([0.0; 4]));
    app.start((
        Camera3d::default(),
        FrustumProjection::from_intrinsics(intrinsics, 0.1, 99.0),
        lens,
    ));
    // An ideal fisheye puts a ray 400 pixels from the middle for each radian.
    let [seen, _] =
        [1.0_f32, 1.5].map(|angle| app.cube(0.2, vec3(angle.sin(), 0.001, -angle.cos()) * 9.0));
    assert_eq!(hovered(&mut app, vec2(1040.0, 360.0)), [seen]);
    assert_eq!(hovered(&mut app, vec2(1020.0, 360.0)), []);
    assert_eq!(hovered(&mut app, vec2(1240.0, 360.0)), [], "that is in the black");
}
