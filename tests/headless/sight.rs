//! Each reason by name. `tests/rendered/sight.rs` holds the answers to pixels.

use super::*;
use bevy::{
    asset::RenderAssetUsages,
    camera::{Viewport, primitives::Aabb, visibility::*},
    mesh::PrimitiveTopology,
    pbr::{ExtendedMaterial, MaterialExtension},
    render::render_resource::{AsBindGroup, Face, TextureDimension, TextureFormat},
};
use common::bending;

fn explain(app: &mut App, camera: Entity, entity: Entity) -> Sight {
    app.update();
    app.world_mut()
        .run_system_once(move |check: SightCheck| check.explain(camera, entity))
        .unwrap()
        .unwrap()
}

#[test]
fn each_reason_comes_with_its_number() {
    let mut app = engine_app();
    let camera = app.start((
        Camera3d::default(),
        FrustumProjection::new(-3.0, 3.0, -3.0, 3.0, 4.0, 20.0),
        target(600, 600),
    ));
    // The sides slope 3 in 4, so a point is outside by 0.8 of its distance along x or y.
    for (size, at, start) in [
        (1.0, vec3(0.0, 0.0, -8.0), "It is in view. "),
        (1.0, vec3(0.0, 0.0, -20.4), "It is in view. "),
        (1.0, vec3(0.0, 0.0, 3.0), "It is 2.500 behind the eye."),
        (1.0, vec3(0.0, 0.0, -2.0), "It is 1.500 before the near plane."),
        (1.0, vec3(0.0, 0.0, -24.0), "It is 3.500 beyond the far plane."),
        (1.0, vec3(-11.5, 0.0, -7.5), "It is 4.000 off the left side"),
        (1.0, vec3(0.0, 11.5, -7.5), "It is 4.000 off the top side"),
        (0.01, vec3(0.0, 0.0, -10.005), "It is in view, but only 0.400 pixels"),
    ] {
        let cube = app.cube(size, at);
        let answer = explain(&mut app, camera, cube).to_string();
        assert!(answer.starts_with(start), "{answer}");
        app.world_mut().despawn(cube);
    }
}

#[test]
fn switches_are_named_before_geometry() {
    let mut app = engine_app();
    let camera = app.start((Camera3d::default(), ViewingPipeline::default()));
    let group = app.start((Transform::IDENTITY, Visibility::Hidden));
    let [ahead, behind] = [-5.0, 5.0].map(|z| app.cube(1.0, Vec3::Z * z));
    app.world_mut().entity_mut(group).add_children(&[behind, ahead]);
    assert!(matches!(explain(&mut app, camera, ahead), Sight::Hidden { by, .. } if by == group));
    app.set(group, Visibility::Inherited);
    assert_eq!(explain(&mut app, camera, group), Sight::InView);
    app.set(ahead, RenderLayers::layer(3));
    assert!(matches!(explain(&mut app, camera, ahead), Sight::OnOtherLayer { layer: Some(3), .. }));
    app.set(camera, Camera { is_active: false, ..default() });
    assert_eq!(explain(&mut app, camera, ahead), Sight::CameraInactive);
}

#[derive(Asset, AsBindGroup, Clone, Default, Reflect)]
struct Stripes {}

impl MaterialExtension for Stripes {}

type Striped = ExtendedMaterial<StandardMaterial, Stripes>;

/// A unit cube 5 before a camera at the origin.
struct Stage {
    app: App,
    camera: Entity,
    cube: Entity,
}

impl Stage {
    fn new() -> Self {
        let mut app = engine_app_with(default(), |app| {
            _ = app.add_plugins(MaterialPlugin::<Striped>::default())
        });
        let camera = app.start((Camera3d::default(), FrustumProjection::default()));
        let cube = app.cube(1.0, Vec3::Z * -5.0);
        Self { app, camera, cube }
    }

    fn reset(&mut self) {
        let world = self.app.world_mut();
        let mut roots = world.query_filtered::<Entity, (With<Transform>, Without<ChildOf>)>();
        roots.iter(world).collect::<Vec<_>>().into_iter().for_each(|it| _ = world.despawn(it));
        self.camera = world.spawn((Camera3d::default(), FrustumProjection::default())).id();
        self.cube = self.app.cube(1.0, Vec3::Z * -5.0);
    }

    fn insert(&mut self, bundle: impl Bundle) {
        self.app.set(self.cube, bundle);
    }

    fn mesh(&mut self, mesh: impl Into<Mesh>) {
        let mesh = self.app.world_mut().add_asset(mesh);
        self.insert(Mesh3d(mesh));
    }

    fn material<M: Material>(&mut self, entity: Entity, material: M) {
        let material = MeshMaterial3d(self.app.world_mut().add_asset::<M>(material));
        self.app
            .world_mut()
            .entity_mut(entity)
            .remove::<MeshMaterial3d<StandardMaterial>>()
            .insert(material);
    }

    fn wall(&mut self, material: StandardMaterial) -> Entity {
        self.app.place(Rectangle::new(3.0, 3.0), material, Transform::from_xyz(0.0, 0.0, -3.0))
    }

    fn dark(&mut self, light: impl Bundle, from: Vec3, towards: Vec3) {
        self.app.set(self.camera, AmbientLight { brightness: 0.0, ..default() });
        self.app.start((light, Transform::from_translation(from).looking_at(towards, Vec3::Y)));
    }

    fn textured(&mut self, alphas: [u8; 2], alpha_mode: AlphaMode) -> StandardMaterial {
        let size = bevy::render::render_resource::Extent3d { width: 2, ..default() };
        let pixels = alphas.map(|alpha| [255, 255, 255, alpha]).concat();
        let image = Image::new(
            size,
            TextureDimension::D2,
            pixels,
            TextureFormat::Rgba8UnormSrgb,
            default(),
        );
        StandardMaterial {
            alpha_mode,
            base_color_texture: Some(self.app.world_mut().add_asset(image)),
            ..default()
        }
    }

    fn answer(&mut self) -> Sight {
        explain(&mut self.app, self.camera, self.cube)
    }

    fn check(cases: &[(&str, fn(&mut Self))]) {
        let (mut stage, mut faults) = (Self::new(), Vec::new());
        for (index, (expected, change)) in cases.iter().enumerate() {
            stage.reset();
            change(&mut stage);
            let answer = stage.answer();
            if !format!("{answer:?}").starts_with(expected) {
                faults.push(format!("case {index}, {expected}: {answer:?}"));
            }
        }
        assert!(faults.is_empty(), "{faults:#?}");
    }
}

const AT: Transform = Transform::from_xyz(0.0, 0.0, -5.0);

fn with_alpha(alpha: f32, alpha_mode: AlphaMode) -> StandardMaterial {
    StandardMaterial { base_color: Color::WHITE.with_alpha(alpha), alpha_mode, ..default() }
}

fn on_gpu(shape: impl Into<Mesh>) -> Mesh {
    let mut mesh = shape.into();
    mesh.take_gpu_data().unwrap();
    mesh
}

#[test]
fn the_shape_and_its_pose_decide() {
    Stage::check(&[
        ("CameraInside", |it| it.insert(AT.with_scale(Vec3::splat(30.0)))),
        ("InView", |it| {
            it.insert(AT.with_scale(Vec3::splat(30.0)));
            it.material(it.cube, StandardMaterial { cull_mode: Some(Face::Front), ..default() });
        }),
        ("FacesAway", |it| it.mesh(Plane3d::new(Vec3::NEG_Z, Vec2::ONE))),
        ("FacesAway", |it| {
            it.mesh(Rectangle::default());
            it.insert(AT.with_scale(vec3(-1.0, 1.0, 1.0)));
        }),
        ("EdgeOn", |it| it.mesh(Plane3d::default())),
        ("ZeroScale", |it| it.insert(AT.with_scale(Vec3::ZERO))),
        ("InView", |it| it.insert(AT.with_scale(vec3(1.0, 1.0, 0.0)))),
        ("SmallerThanPixel", |it| it.insert(AT.with_scale(vec3(1.0, 1e-4, 1e-4)))),
        ("NotFinite", |it| it.insert(AT.with_scale(Vec3::NAN))),
        ("AroundView", |it| it.mesh(Annulus::new(9.0, 10.0))),
        ("NoMesh", |it| {
            it.mesh(Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::all()))
        }),
        ("NoMesh", |it| it.cube = it.app.start(AT)),
        ("InView", |it| it.mesh(Segment3d::new(Vec3::ZERO, Vec3::X))),
        ("InView", |it| {
            it.insert((NoFrustumCulling, AT.with_translation(vec3(50.0, 0.0, -5.0))));
            it.app.world_mut().entity_mut(it.cube).remove::<Aabb>();
            it.mesh(Mesh::from(Cuboid::default()).translated_by(Vec3::X * -50.0));
        }),
        ("StaleBounds", |it| {
            it.insert((NoAutoAabb, Aabb::from_min_max(Vec3::splat(50.0), Vec3::splat(51.0))))
        }),
        ("Outside", |it| {
            let joint = bending::skin(it.app.world_mut(), it.cube, Mat4::IDENTITY);
            it.app.set(joint, Transform::from_xyz(50.0, 0.0, -5.0));
        }),
        ("Outside", |it| bending::morph(it.app.world_mut(), it.cube, |_| Vec3::X * 50.0, 1.0)),
        ("OutOfRange", |it| it.insert(VisibilityRange::abrupt(0.0, 4.9))),
        ("InView", |it| it.insert(VisibilityRange::abrupt(4.9, 5.1))),
        ("Unknown", |it| it.mesh(on_gpu(Cuboid::default()))),
    ]);
}

#[test]
fn the_material_and_the_light_decide() {
    Stage::check(&[
        ("NoMaterial", |it| {
            _ = it.app.world_mut().entity_mut(it.cube).remove::<MeshMaterial3d<StandardMaterial>>()
        }),
        ("LoadFailed", |it| it.insert(Mesh3d::default())),
        ("Transparent", |it| it.material(it.cube, with_alpha(0.0, AlphaMode::Blend))),
        ("Transparent", |it| it.material(it.cube, with_alpha(0.4, AlphaMode::Mask(0.5)))),
        ("InView", |it| it.material(it.cube, with_alpha(0.0, AlphaMode::Opaque))),
        ("Transparent", |it| {
            let clear = it.textured([0, 0], AlphaMode::Blend);
            it.material(it.cube, clear);
        }),
        ("InView", |it| {
            let leaves = it.textured([0, 255], AlphaMode::Mask(0.5));
            it.material(it.cube, leaves);
        }),
        ("Unknown", |it| {
            let leaves = it.textured([0, 255], AlphaMode::Mask(0.5));
            it.material(it.cube, leaves);
            it.insert(AT.with_translation(vec3(3.5, 0.0, -5.0)));
        }),
        ("Transparent", |it| {
            it.material(it.cube, with_alpha(0.3, AlphaMode::AlphaToCoverage));
            it.app.set(it.camera, Msaa::Off);
        }),
        ("Unknown", |it| it.material(it.cube, Striped::default())),
        ("NoLight", |it| it.dark((), Vec3::ZERO, Vec3::X)),
        ("InView", |it| it.dark(DirectionalLight::default(), Vec3::ZERO, AT.translation)),
        ("NoLight", |it| it.dark(DirectionalLight::default(), AT.translation, Vec3::ZERO)),
        ("NoLight", |it| it.dark(PointLight { range: 2.0, ..default() }, Vec3::ZERO, Vec3::X)),
        ("NoLight", |it| it.dark(SpotLight::default(), Vec3::ZERO, Vec3::X)),
        ("InView", |it| it.dark(SpotLight::default(), Vec3::ZERO, AT.translation)),
        ("NoLight", |it| {
            it.dark((PointLight::default(), RenderLayers::layer(1)), Vec3::ZERO, Vec3::X)
        }),
        ("WrongCamera", |it| {
            let mesh = Mesh2d(it.app.world_mut().add_asset(Circle::default()));
            let material =
                MeshMaterial2d(it.app.world_mut().add_asset::<ColorMaterial>(Color::WHITE));
            it.cube = it.app.start((mesh, material, AT));
        }),
        ("WrongCamera", |it| it.cube = it.app.start((Sprite::sized(Vec2::ONE), AT))),
        ("InView", |it| {
            it.camera = it.app.start((
                Camera2d,
                ViewingPipeline::default(),
                Camera { order: 1, ..default() },
            ));
            it.cube = it.app.start((Sprite::sized(Vec2::splat(9.0)), AT));
        }),
    ]);
}

#[test]
fn what_stands_in_front_decides() {
    fn later_camera(stage: &mut Stage, clear_color: ClearColorConfig, left: u32) {
        let viewport = Some(Viewport {
            physical_position: uvec2(left, 0),
            physical_size: uvec2(700, 720),
            ..default()
        });
        stage.app.start((
            Camera2d,
            Msaa::Off,
            Camera { order: 1, clear_color, viewport, ..default() },
        ));
    }
    Stage::check(&[
        ("Covered", |it| _ = it.wall(default())),
        ("InView", |it| _ = it.wall(with_alpha(0.5, AlphaMode::Blend))),
        ("InView", |it| {
            _ = it.wall(StandardMaterial { cull_mode: Some(Face::Front), ..default() })
        }),
        ("Covered", |it| {
            let solid = it.textured([255, 255], AlphaMode::Mask(0.5));
            it.wall(solid);
        }),
        ("Unknown", |it| {
            let leaves = it.textured([0, 255], AlphaMode::Mask(0.5));
            it.wall(leaves);
        }),
        ("Unknown", |it| {
            let wall = it.wall(default());
            it.material(wall, Striped::default());
        }),
        // A slit of one pixel, before a cube that fills the picture.
        ("InView", |it| {
            it.insert(AT.with_scale(vec3(20.0, 20.0, 1.0)));
            for x in [-4.9, 5.1035] {
                it.app.place(
                    Rectangle::new(10.0, 10.0),
                    default(),
                    Transform::from_xyz(x, 0.0, -3.0),
                );
            }
        }),
        ("PaintedOver", |it| later_camera(it, ClearColorConfig::Default, 300)),
        ("InView", |it| later_camera(it, ClearColorConfig::Default, 0)),
        ("InView", |it| later_camera(it, ClearColorConfig::None, 300)),
    ]);
}

#[test]
fn a_root_speaks_of_the_child_at_fault_and_of_what_covers_most() {
    let mut stage = Stage::new();
    let (near_miss, behind) = (stage.cube, stage.app.cube(1.0, Vec3::Z * 5.0));
    stage.cube = stage.app.start((Transform::IDENTITY, Visibility::default()));
    stage.app.world_mut().entity_mut(stage.cube).add_children(&[behind, near_miss]);
    let [_, wide] = [(-1.8, -2.9), (1.1, -3.0)].map(|(x, z)| {
        stage.app.place(Rectangle::new(3.2, 3.0), default(), Transform::from_xyz(x, 0.0, z))
    });
    assert!(
        stage.answer().to_string().starts_with(&format!("Its part {near_miss} is behind {wide}."))
    );
}

#[test]
fn a_heavy_model_is_covered_until_its_smallest_part_peeps_out() {
    let mut stage = Stage::new();
    let (speck, wall) = (stage.cube, stage.wall(default()));
    stage.insert(AT.with_scale(Vec3::splat(0.05)));
    stage.cube = stage.app.start((Transform::IDENTITY, Visibility::default()));
    let ball = stage.app.place(Sphere::default().mesh().ico(16).unwrap(), default(), AT);
    let mut parts: Vec<_> =
        (0..19).map(|_| stage.app.world_mut().entity_mut(ball).clone_and_spawn()).collect();
    parts.extend([ball, speck]);
    stage.app.world_mut().entity_mut(stage.cube).add_children(&parts);
    assert!(matches!(stage.answer(), Sight::Covered { by, .. } if by == wall));
    stage.app.world_mut().get_mut::<Transform>(speck).unwrap().translation.x = 3.0;
    assert_eq!(stage.answer(), Sight::InView);
}

#[test]
fn a_file_that_is_loading_or_has_failed_is_named() {
    let mut app = app_with_house();
    let camera = app.start((Camera3d::default(), POSE, SYMMETRIC));
    let server = app.world().resource::<AssetServer>().clone();
    let scene = |path| (WorldAssetRoot(server.load(path)), Transform::IDENTITY);
    let textured =
        StandardMaterial { base_color_texture: Some(server.load("brick.png")), ..default() };
    let never = server.add_async(core::future::pending::<Result<Mesh, std::io::Error>>());
    let waiting = app.start(Mesh3d(never));
    assert_eq!(explain(&mut app, camera, waiting).to_string(), "It is still loading. Wait for it.");
    for (entity, start) in [
        (app.start(scene("house.gltf#Scene0")), "It is in view."),
        (
            app.start(scene("house.gltf")),
            "It asks for all of \"house.gltf\". End the path in #Scene0",
        ),
        (app.start(scene("house.gltf#Scene7")), "It failed to load \"house.gltf#Scene7\"."),
        (app.start(scene("shed.glb#Scene0")), "It failed to load \"shed.glb#Scene0\"."),
        (
            app.start(Mesh3d(server.load("shed.glb#Mesh0/Primitive0"))),
            "It failed to load \"shed.glb#Mesh0",
        ),
        (
            app.place(Cuboid::default(), textured, Transform::IDENTITY),
            "It failed to load \"brick.png\".",
        ),
    ] {
        app.wait_for(start, |app| !matches!(explain(app, camera, entity), Sight::Loading { .. }));
        let answer = explain(&mut app, camera, entity).to_string();
        assert!(answer.starts_with(start), "{answer}");
    }
}

/// Bevy would panic at a system that borrows one thing twice.
#[test]
fn a_system_that_asks_may_edit_meshes_materials_and_lights() {
    #[derive(Resource, Default)]
    struct Answers(Vec<(Sight, usize)>);

    let Stage { mut app, camera, cube } = Stage::new();
    let ask_and_edit =
        move |(check, capture): (SightCheck, WireframeCapture),
              (mut meshes, _): (ResMut<Assets<Mesh>>, ResMut<Assets<StandardMaterial>>),
              models: Query<(
            &mut Mesh3d,
            &mut MeshMaterial3d<StandardMaterial>,
            &mut Transform,
        )>,
              _: Query<(&mut PointLight, &mut VisibilityRange)>,
              mut answers: ResMut<Answers>| {
            let lines = capture.draw(camera, default()).unwrap().drawing.lines().len();
            answers.0.push((check.explain(camera, cube).unwrap(), lines));
            meshes.get_mut(models.get(cube).unwrap().0).unwrap().translate_by(Vec3::Z * 20.0);
        };
    app.update();
    app.init_resource::<Answers>().add_systems(Update, ask_and_edit).frames(2);
    let answers = &app.world().resource::<Answers>().0;
    assert!(
        matches!(answers[..], [(Sight::InView, 4), (Sight::BehindEye { .. }, 0)]),
        "{answers:?}"
    );
}
