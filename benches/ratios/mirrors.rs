//! The cost of a planar reflection, relative to a second full camera with an oblique near plane.

use crate::{
    apps::{Engine, app, frame},
    paired::{Aim, compare, report},
};
use bevy::{camera::RenderTarget, prelude::*, render::render_resource::TextureFormat};
use bevy_viewing::{portals::*, prelude::*};

const EYE: Vec3 = vec3(0.0, 6.0, 0.0);
const MIRROR_CENTER: Vec3 = vec3(0.0, 5.0, -10.0);

/// The camera stands in the middle of 10,000 cubes, so that as many are behind it as in front.
fn field(has_shadows: bool, add: impl FnOnce(&mut World)) -> App {
    let mut app = app(Engine::Rendering, |app| _ = app.add_plugins(PortalsPlugin));
    let world = app.world_mut();
    let (mesh, material) =
        (world.add_asset(Cuboid::default()), world.add_asset::<StandardMaterial>(Color::WHITE));
    world.spawn_batch((0..10_000).map(move |index| {
        let [x, z] = [index % 100, index / 100].map(|cell| cell as f32 * 2.0 - 99.0);
        (Mesh3d(mesh.clone()), MeshMaterial3d(material.clone()), Transform::from_xyz(x, 0.0, z))
    }));
    let sun = DirectionalLight { shadow_maps_enabled: has_shadows, ..default() };
    world.spawn((sun, Transform::default().looking_to(vec3(-1.0, -2.0, -0.5), Vec3::Y)));
    camera(world, LookAtCamera::new(EYE, MIRROR_CENTER));
    add(world);
    app
}

fn camera(world: &mut World, bundle: impl Bundle) {
    let image = Image::new_target_texture(1280, 720, TextureFormat::Rgba8UnormSrgb, None);
    let target = RenderTarget::from(world.add_asset(image));
    world.spawn((Camera3d::default(), target, bundle));
}

/// Spawns a mirror that covers a tenth of the image.
fn mirror(world: &mut World, at: Vec3) {
    let height = 2.0 * EYE.distance(MIRROR_CENTER) * core::f32::consts::FRAC_PI_8.tan();
    let tenth = vec2(height * 16.0 / 9.0, height) * 0.1_f32.sqrt();
    let mesh = Mesh3d(world.add_asset(Rectangle::from_size(tenth)));
    world.spawn((mesh, Transform::from_translation(at), Mirror::default()));
}

pub fn mirrors() {
    for (has_shadows, light) in [(false, "no shadows"), (true, "sun shadows")] {
        let mut bare = field(has_shadows, |_| {});
        let mut over_bare = |mut app: App| compare(|| frame(&mut app), || frame(&mut bare));
        let ours = over_bare(field(has_shadows, |world| mirror(world, MIRROR_CENTER)));
        let second_camera = over_bare(field(has_shadows, |world| {
            let pose = LookAtCamera::new(EYE.with_z(2.0 * MIRROR_CENTER.z), MIRROR_CENTER);
            let frustum = FrustumProjection::default().with_depth_range(0.1, f32::INFINITY);
            camera(world, (pose, frustum, SlantedNearPlane::new(MIRROR_CENTER, Vec3::Z)));
        }));
        let (what, raw) = (
            format!("the cost of a mirror / of a second camera, {light}"),
            format!("frames of {:.2}x and {:.2}x", ours.ratio, second_camera.ratio),
        );
        report(&what, (ours.ratio - 1.0) / (second_camera.ratio - 1.0), Aim::AtMost(0.25), &raw);
        over_bare(field(has_shadows, |world| mirror(world, MIRROR_CENTER.with_x(99.0)))).report(
            &format!("a frame with a mirror off screen / with none, {light}"),
            Aim::AtMost(1.03),
        );
    }
}
