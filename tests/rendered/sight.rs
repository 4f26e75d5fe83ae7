//! Compares `SightCheck` with rendered images of random scenes. `SIGHT_SCENES` sets their number.
//!
//! The entity in question is the only thing with any red in it.

use super::{sets::*, *};
use bevy::{
    camera::{
        RenderTarget, Viewport,
        primitives::Aabb,
        visibility::{NoAutoAabb, NoFrustumCulling, RenderLayers, VisibilityRange},
    },
    ecs::system::RunSystemOnce,
    render::render_resource::Face,
};
use common::deformation;
use fastrand::Rng;
use std::collections::BTreeMap;

const SMALL: UVec2 = UVec2::new(96, 72);

struct SceneGenerator(Rng);

impl SceneGenerator {
    fn one_in(&mut self, count: u32) -> bool {
        self.0.u32(..count) == 0
    }

    fn pick<T, const N: usize>(&mut self, options: [T; N]) -> T {
        self.0.choice(options).unwrap()
    }

    fn point(&mut self, reach: f32) -> Vec3 {
        Vec3::from([(); 3].map(|()| 2.0 * self.0.f32() - 1.0)) * reach
    }

    fn mesh(&mut self) -> Mesh {
        match self.0.u32(..8) {
            0 | 1 => Cuboid::default().into(),
            2 => Sphere::default().mesh().uv(8, 6),
            3 | 4 => Rectangle::default().into(),
            5 => Torus::new(0.9, 1.0).mesh().major_resolution(12).minor_resolution(4).build(),
            6 => Cylinder::new(0.01, 2.0).mesh().resolution(4).build(),
            _ => Annulus::new(0.9, 1.0).mesh().resolution(12).build(),
        }
    }

    fn transform(&mut self) -> Transform {
        let (reach, turn) = (self.pick([1.0, 2.0, 3.0, 12.0]), self.pick([0.0, 3.0, 3.0]));
        let size = self.pick([1.0, 1.0, 1.0, 2.0, 2.0, 2.0, 3.0, 9.0, 40.0, 0.2, 0.02]);
        let odd = self.pick([
            Vec3::ZERO,
            vec3(-1.0, 1.0, 1.0),
            vec3(1.0, 1.0, 0.01),
            vec3(4.0, 0.1, 1.0),
        ]);
        Transform {
            translation: self.point(reach),
            rotation: Quat::from_scaled_axis(self.point(turn)),
            scale: if self.one_in(5) { odd * size } else { Vec3::splat(size) },
        }
    }

    fn material(&mut self, color: Srgba) -> StandardMaterial {
        let mut material = unlit(color);
        if self.one_in(4) {
            let modes = [AlphaMode::Opaque, AlphaMode::Blend, AlphaMode::Mask(0.5), AlphaMode::Add];
            material.alpha_mode = self.pick(modes);
            material.base_color.set_alpha(self.pick([0.0, 0.3, 1.0]));
        }
        if self.one_in(4) {
            (material.cull_mode, material.double_sided) =
                (self.pick([None, Some(Face::Front)]), true);
        }
        material
    }

    fn object(&mut self, studio: &mut Studio, material: StandardMaterial, at: Transform) -> Entity {
        let (mut mesh, mut at, special_case) = (self.mesh(), at, self.0.u32(..24));
        if special_case == 0 {
            let offset = self.point(40.0);
            mesh.translate_by(offset);
            at.translation = at.transform_point(-offset);
        }
        let id = studio.place(mesh, material, at);
        let (world, offset) = (studio.world_mut(), self.point(8.0));
        let mut object = world.entity_mut(id);
        match special_case {
            0 => _ = object.insert(NoFrustumCulling),
            1 => _ = object.insert(Visibility::Hidden),
            2 => _ = object.insert(RenderLayers::layer(1)),
            3 => _ = object.remove::<MeshMaterial3d<StandardMaterial>>(),
            4 | 5 => _ = object.insert(VisibilityRange::abrupt(0.0, 5.0 + 15.0 * self.0.f32())),
            6 => {
                _ = object
                    .insert((NoAutoAabb, Aabb::from_min_max(offset * 3.0, offset * 3.0 + 1.0)))
            }
            7 | 8 => deformation::morph(world, id, |position| position + offset, self.0.f32()),
            9 | 10 => {
                object.insert(self.transform());
                let joint = deformation::skin(world, id, Mat4::IDENTITY);
                world.entity_mut(joint).insert(at);
            }
            _ => {}
        }
        id
    }
}

/// Returns the camera and the entity in question.
fn build(studio: &mut Studio, seed: u64, film: &(impl Bundle + Clone)) -> (Entity, Entity) {
    let mut random = SceneGenerator(Rng::with_seed(seed));
    let world = studio.world_mut();
    let mut roots = world.query_filtered::<Entity, (With<Transform>, Without<ChildOf>)>();
    roots.iter(world).collect::<Vec<_>>().into_iter().for_each(|root| _ = world.try_despawn(root));

    let msaa = random.pick([Msaa::Off, Msaa::Sample4]);
    let camera = match random.one_in(5) {
        true => world.spawn((Camera3d::default(), POSE, film.clone(), msaa)).id(),
        false => random.0.choice(all()).unwrap().spawn(world, (film.clone(), msaa)),
    };
    if random.one_in(10) {
        let physical_size = random.pick([SMALL, SMALL / uvec2(2, 1), SMALL / uvec2(1, 2)]);
        let clear_color = random.pick([ClearColorConfig::Default, ClearColorConfig::None]);
        let viewport = Some(Viewport { physical_size, ..default() });
        let later = Camera { order: 1, clear_color, viewport, ..default() };
        world.spawn((Camera3d::default(), later, RenderLayers::layer(5), film.clone(), msaa));
    }
    let is_lit = random.one_in(5);
    let light =
        Transform::from_translation(random.point(9.0)).looking_at(random.point(3.0), Vec3::Y);
    match random.0.u32(..4) {
        0 => _ = world.spawn((light, DirectionalLight::default())),
        1 => {
            _ = world.spawn((
                light,
                PointLight { intensity: 1e8, range: random.pick([3.0, 30.0]), ..default() },
            ))
        }
        2 => {
            _ = world.spawn((
                light,
                SpotLight { intensity: 1e8, range: 90.0, outer_angle: 0.3, ..default() },
            ))
        }
        _ => {}
    }

    let root = world.spawn((Transform::IDENTITY, Visibility::default())).id();
    let mut middle = Vec3::ZERO;
    for _ in 0..random.pick([1, 1, 1, 2]) {
        let (material, at) = (random.material(Srgba::RED), random.transform());
        let part = random.object(studio, StandardMaterial { unlit: !is_lit, ..material }, at);
        studio.world_mut().entity_mut(root).add_child(part);
        middle = at.translation;
    }
    for _ in 0..random.0.u32(..5) {
        let mut at = random.transform();
        if random.one_in(2) {
            let toward_eye = middle.lerp(POSE.eye, 0.3) + random.point(0.7);
            at = Transform::from_translation(toward_eye)
                .looking_at(middle, Vec3::Y)
                .with_scale(Vec3::splat(3.0));
        }
        let material = random.material(Srgba::BLUE);
        random.object(studio, material, at);
    }
    (camera, root)
}

fn answer_and_pixels(studio: &mut Studio, camera: Entity, entity: Entity) -> (Sight, usize) {
    studio.frames(3);
    let exposure = studio.expose(camera);
    let picture = studio.develop(&exposure);
    let ask = move |check: SightCheck| check.explain(camera, entity);
    let sight = studio.world_mut().run_system_once(ask).unwrap().unwrap();
    (sight, picture.pixels().filter(|pixel| picture.at(*pixel).x > 0.0).count())
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_later_camera_is_blamed_exactly_when_it_leaves_nothing() {
    let (mut studio, mut failures, mut blamed) = (Studio::new(), Vec::new(), 0);
    let cube = studio.place(Cuboid::default(), unlit(Srgba::RED), Transform::IDENTITY);
    // Shaders load during the first picture.
    studio.snap(SMALL, POSE);
    for case in 0..16 {
        let [has_msaa, is_hdr, clears, has_viewport] = [1, 2, 4, 8].map(|bit| case & bit != 0);
        let film = studio.film(SMALL);
        let camera = studio.world_mut().spawn((Camera3d::default(), POSE, film.clone())).id();
        let settings = Camera {
            order: 1,
            clear_color: if clears { ClearColorConfig::Default } else { ClearColorConfig::None },
            viewport: has_viewport.then(|| Viewport { physical_size: SMALL - 10, ..default() }),
            ..default()
        };
        let msaa = if has_msaa { Msaa::Sample4 } else { Msaa::Off };
        let mut later = studio.world_mut().spawn((Camera2d, settings, film, msaa));
        let later = if is_hdr { later.insert(bevy::camera::Hdr).id() } else { later.id() };
        let (sight, red) = answer_and_pixels(&mut studio, camera, cube);
        let is_blamed = matches!(sight, Sight::PaintedOver { by, .. } if by == later);
        blamed += usize::from(is_blamed);
        failures.extend(
            (is_blamed != (red == 0)).then(|| format!("{case:04b}: {red} pixels, {sight:?}")),
        );
        [camera, later].into_iter().for_each(|entity| _ = studio.world_mut().despawn(entity));
    }
    assert!(failures.is_empty() && blamed > 3, "{failures:#?}");
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn the_answer_agrees_with_the_pixels_in_random_scenes() {
    let scenes = std::env::var("SIGHT_SCENES").map_or(200, |count| count.parse().unwrap());
    let mut studio = Studio::new();
    let film: (RenderTarget, _, _) = studio.film(SMALL);
    let (mut reasons, mut failures) = (BTreeMap::<String, u32>::new(), Vec::new());
    for seed in 0..scenes {
        let (camera, root) = build(&mut studio, seed, &film);
        let (sight, red) = answer_and_pixels(&mut studio, camera, root);
        let agrees = match sight {
            Sight::InView => red > 0,
            // A speck may happen to hit a sample.
            Sight::SmallerThanPixel { .. } => red <= 2,
            _ => red == 0,
        };
        failures.extend((!agrees).then(|| format!("seed {seed}: {red} pixels, {sight:?}")));
        *reasons.entry(format!("{sight:?}").split(' ').take(1).collect()).or_default() += 1;
    }
    println!("{} of {scenes} disagree: {failures:#?}\n{reasons:?}", failures.len());
    assert!(failures.len() as u64 <= scenes / 50);
    assert!(reasons.len() >= 14 && u64::from(reasons["InView"]) < scenes * 2 / 3);
}
