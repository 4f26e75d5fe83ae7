//! Checks each reason by name. `tests/rendered/sight.rs` compares the answers with rendered images.

mod changes;

use super::*;
use bevy::{
    asset::RenderAssetUsages,
    camera::{Viewport, primitives::Aabb, visibility::*},
    ecs::system::SystemId,
    mesh::PrimitiveTopology,
    pbr::{ExtendedMaterial, MaterialExtension},
    render::render_resource::{AsBindGroup, Face, TextureDimension, TextureFormat},
};
use common::deformation;

fn explain(app: &mut App, camera: Entity, entity: Entity) -> Sight {
    app.update();
    app.world_mut()
        .run_system_once(move |check: SightCheck| check.explain(camera, entity))
        .unwrap()
        .unwrap()
}

#[test]
fn a_message_gives_the_distance_or_the_size() {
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
fn visibility_settings_are_reported_before_geometry() {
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

/// A unit cube 5 units in front of a camera at the origin.
struct Stage {
    app: App,
    camera: Entity,
    cube: Entity,
    /// A system that is kept between questions, and so relies on the incremental snapshot.
    ask: SystemId<In<[Entity; 2]>, Option<Sight>>,
}

impl Stage {
    fn new() -> Self {
        let mut app = engine_app_with(default(), |app| {
            _ = app.add_plugins(MaterialPlugin::<Striped>::default())
        });
        let camera = app.start((Camera3d::default(), FrustumProjection::default()));
        let cube = app.cube(1.0, Vec3::Z * -5.0);
        let ask = app.world_mut().register_system(
            |In([camera, entity]): In<[Entity; 2]>, check: SightCheck| {
                check.explain(camera, entity)
            },
        );
        // Bevy initialises a registered system when it first runs.
        app.world_mut().run_system_with(ask, [camera, cube]).unwrap();
        Self { app, camera, cube, ask }
    }

    fn reset(&mut self) {
        let world = self.app.world_mut();
        let mut roots = world.query_filtered::<Entity, (With<Transform>, Without<ChildOf>)>();
        roots.iter(world).collect::<Vec<_>>().into_iter().for_each(|root| _ = world.despawn(root));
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

    fn light_only_by(&mut self, light: impl Bundle, from: Vec3, towards: Vec3) {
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
        self.app.update();
        self.app.world_mut().run_system_with(self.ask, [self.camera, self.cube]).unwrap().unwrap()
    }

    /// Asks both the system that is kept and a new one, which reads the whole world.
    fn check(cases: &[(&str, fn(&mut Self))]) {
        let (mut stage, mut failures) = (Self::new(), Vec::new());
        for (index, (expected, change)) in cases.iter().enumerate() {
            stage.reset();
            change(&mut stage);
            let answers = [stage.answer(), explain(&mut stage.app, stage.camera, stage.cube)];
            if !answers.iter().all(|answer| format!("{answer:?}").starts_with(expected)) {
                failures.push(format!("case {index}, {expected}: {answers:?}"));
            }
        }
        assert!(failures.is_empty(), "{failures:#?}");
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
fn reasons_from_the_mesh_and_its_transform() {
    Stage::check(&[
        ("CameraInside", |stage| stage.insert(AT.with_scale(Vec3::splat(30.0)))),
        ("InView", |stage| {
            stage.insert(AT.with_scale(Vec3::splat(30.0)));
            stage.material(
                stage.cube,
                StandardMaterial { cull_mode: Some(Face::Front), ..default() },
            );
        }),
        ("FacesAway", |stage| stage.mesh(Plane3d::new(Vec3::NEG_Z, Vec2::ONE))),
        ("FacesAway", |stage| {
            stage.mesh(Rectangle::default());
            stage.insert(AT.with_scale(vec3(-1.0, 1.0, 1.0)));
        }),
        ("EdgeOn", |stage| stage.mesh(Plane3d::default())),
        ("ZeroScale", |stage| stage.insert(AT.with_scale(Vec3::ZERO))),
        ("InView", |stage| stage.insert(AT.with_scale(vec3(1.0, 1.0, 0.0)))),
        ("SmallerThanPixel", |stage| stage.insert(AT.with_scale(vec3(1.0, 1e-4, 1e-4)))),
        ("NotFinite", |stage| stage.insert(AT.with_scale(Vec3::NAN))),
        ("AroundView", |stage| stage.mesh(Annulus::new(9.0, 10.0))),
        ("NoMesh", |stage| {
            stage.mesh(Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::all()))
        }),
        ("NoMesh", |stage| stage.cube = stage.app.start(AT)),
        ("InView", |stage| stage.mesh(Segment3d::new(Vec3::ZERO, Vec3::X))),
        ("InView", |stage| {
            stage.insert((NoFrustumCulling, AT.with_translation(vec3(50.0, 0.0, -5.0))));
            stage.app.world_mut().entity_mut(stage.cube).remove::<Aabb>();
            stage.mesh(Mesh::from(Cuboid::default()).translated_by(Vec3::X * -50.0));
        }),
        ("StaleBounds", |stage| {
            stage.insert((NoAutoAabb, Aabb::from_min_max(Vec3::splat(50.0), Vec3::splat(51.0))))
        }),
        ("Outside", |stage| {
            let joint = deformation::skin(stage.app.world_mut(), stage.cube, Mat4::IDENTITY);
            stage.app.set(joint, Transform::from_xyz(50.0, 0.0, -5.0));
        }),
        ("Outside", |stage| {
            deformation::morph(stage.app.world_mut(), stage.cube, |_| Vec3::X * 50.0, 1.0)
        }),
        ("OutOfRange", |stage| stage.insert(VisibilityRange::abrupt(0.0, 4.9))),
        ("InView", |stage| stage.insert(VisibilityRange::abrupt(4.9, 5.1))),
        ("Unknown", |stage| stage.mesh(on_gpu(Cuboid::default()))),
    ]);
}

#[test]
fn reasons_from_the_material_and_the_lights() {
    Stage::check(&[
        ("NoMaterial", |stage| {
            _ = stage
                .app
                .world_mut()
                .entity_mut(stage.cube)
                .remove::<MeshMaterial3d<StandardMaterial>>()
        }),
        ("LoadFailed", |stage| stage.insert(Mesh3d::default())),
        ("Transparent", |stage| stage.material(stage.cube, with_alpha(0.0, AlphaMode::Blend))),
        ("Transparent", |stage| stage.material(stage.cube, with_alpha(0.4, AlphaMode::Mask(0.5)))),
        ("InView", |stage| stage.material(stage.cube, with_alpha(0.0, AlphaMode::Opaque))),
        ("Transparent", |stage| {
            let clear = stage.textured([0, 0], AlphaMode::Blend);
            stage.material(stage.cube, clear);
        }),
        ("InView", |stage| {
            let leaves = stage.textured([0, 255], AlphaMode::Mask(0.5));
            stage.material(stage.cube, leaves);
        }),
        ("Unknown", |stage| {
            let leaves = stage.textured([0, 255], AlphaMode::Mask(0.5));
            stage.material(stage.cube, leaves);
            stage.insert(AT.with_translation(vec3(3.5, 0.0, -5.0)));
        }),
        ("Transparent", |stage| {
            stage.material(stage.cube, with_alpha(0.3, AlphaMode::AlphaToCoverage));
            stage.app.set(stage.camera, Msaa::Off);
        }),
        ("Unknown", |stage| stage.material(stage.cube, Striped::default())),
        ("InView", |stage| stage.insert(PointLight::default())),
        ("NoLight", |stage| stage.light_only_by((), Vec3::ZERO, Vec3::X)),
        ("InView", |stage| {
            stage.light_only_by(DirectionalLight::default(), Vec3::ZERO, AT.translation)
        }),
        ("NoLight", |stage| {
            stage.light_only_by(DirectionalLight::default(), AT.translation, Vec3::ZERO)
        }),
        ("NoLight", |stage| {
            stage.light_only_by(PointLight { range: 2.0, ..default() }, Vec3::ZERO, Vec3::X)
        }),
        ("NoLight", |stage| stage.light_only_by(SpotLight::default(), Vec3::ZERO, Vec3::X)),
        ("InView", |stage| stage.light_only_by(SpotLight::default(), Vec3::ZERO, AT.translation)),
        ("NoLight", |stage| {
            stage.light_only_by(
                (PointLight::default(), RenderLayers::layer(1)),
                Vec3::ZERO,
                Vec3::X,
            )
        }),
        ("WrongCamera", |stage| {
            let mesh = Mesh2d(stage.app.world_mut().add_asset(Circle::default()));
            let material =
                MeshMaterial2d(stage.app.world_mut().add_asset::<ColorMaterial>(Color::WHITE));
            stage.cube = stage.app.start((mesh, material, AT));
        }),
        ("WrongCamera", |stage| stage.cube = stage.app.start((Sprite::sized(Vec2::ONE), AT))),
        ("InView", |stage| {
            stage.camera = stage.app.start((
                Camera2d,
                ViewingPipeline::default(),
                Camera { order: 1, ..default() },
            ));
            stage.cube = stage.app.start((Sprite::sized(Vec2::splat(9.0)), AT));
        }),
    ]);
}

#[test]
fn reasons_from_occluders_and_later_cameras() {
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
        ("Covered", |stage| _ = stage.wall(default())),
        ("InView", |stage| _ = stage.wall(with_alpha(0.5, AlphaMode::Blend))),
        ("InView", |stage| {
            _ = stage.wall(StandardMaterial { cull_mode: Some(Face::Front), ..default() })
        }),
        ("Covered", |stage| {
            let solid = stage.textured([255, 255], AlphaMode::Mask(0.5));
            stage.wall(solid);
        }),
        ("Unknown", |stage| {
            let leaves = stage.textured([0, 255], AlphaMode::Mask(0.5));
            stage.wall(leaves);
        }),
        ("Unknown", |stage| {
            let wall = stage.wall(default());
            stage.material(wall, Striped::default());
        }),
        // A slit of one pixel, in front of a cube that fills the image.
        ("InView", |stage| {
            stage.insert(AT.with_scale(vec3(20.0, 20.0, 1.0)));
            for x in [-4.9, 5.1035] {
                stage.app.place(
                    Rectangle::new(10.0, 10.0),
                    default(),
                    Transform::from_xyz(x, 0.0, -3.0),
                );
            }
        }),
        ("PaintedOver", |stage| later_camera(stage, ClearColorConfig::Default, 300)),
        ("InView", |stage| later_camera(stage, ClearColorConfig::Default, 0)),
        ("InView", |stage| later_camera(stage, ClearColorConfig::None, 300)),
    ]);
}

#[test]
fn the_answer_for_a_root_names_its_child_and_the_largest_occluder() {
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
fn a_large_model_is_occluded_until_its_smallest_part_is_visible() {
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

/// Bevy panics if a system borrows the same data both mutably and immutably.
#[test]
fn a_system_that_asks_may_edit_meshes_materials_and_lights() {
    #[derive(Resource, Default)]
    struct Answers(Vec<(Sight, usize)>);

    let Stage { mut app, camera, cube, .. } = Stage::new();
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
