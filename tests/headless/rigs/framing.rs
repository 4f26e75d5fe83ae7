use super::*;
use bevy::{camera::visibility::NoFrustumCulling, light::LightProbe};
use bevy_panorbit_camera::{PanOrbitCamera, PanOrbitCameraPlugin};
use common::{deformation, version::editor_cam::*};

#[test]
fn a_unit_sphere_is_framed_from_the_worked_distances() {
    let (ball, lens) = (
        Subject::Sphere { center: Vec3::ONE, radius: 1.0 },
        FrustumProjection::from_fov_y(60_f32.to_radians(), 0.1, 99.0),
    );
    for (aspect, distance) in [(1.5, 2.0), (0.5, 3.605551)] {
        let (pose, frustum) = lens.framing(POSE, ball, aspect).unwrap();
        assert_abs_diff_eq!(
            pose,
            LookAtCamera::new(Vec3::ONE + POSE.eye.normalize() * distance, Vec3::ONE),
            epsilon = 1e-5
        );
        assert_abs_diff_eq!(
            frustum,
            lens.with_depth_range(distance - 1.0, distance + 1.0),
            epsilon = 0.003
        );
    }
    let (_, volume) = OrthoVolume::default().framing(POSE, ball, 0.5).unwrap();
    assert_abs_diff_eq!(volume.top, 2.0, epsilon = 1e-6);
    assert!(lens.framing(POSE, Subject::Box { min: Vec3::ONE, max: Vec3::ONE }, 1.0).is_err());
}

#[test]
fn a_framed_box_is_inside_and_touches_a_side_near_and_far() {
    let (mut app, min, max) = (minimal_app(), vec3(3.0, -1.0, -9.0), vec3(7.0, 0.5, -2.0));
    let (subject, aspect) = (Subject::Box { min, max }, 640.0 / 480.0);
    let cabinet = ParallelView::Cabinet { angle: 0.5 }.camera(Vec3::ZERO, 9.0, 1.0);
    for camera in [
        app.start((OFF_AXIS.framing(POSE, subject, aspect).unwrap(), VGA)),
        app.start((ONE_SIDED.1.framing(POSE, subject, aspect).unwrap(), VGA)),
        app.start((OFF_CENTRE_BOX.framing(POSE, subject, aspect).unwrap(), VGA)),
        app.start((cabinet.1.framing(cabinet.0, subject, aspect).unwrap(), VGA)),
    ] {
        let corners = (0..8).map(|index| {
            Vec3::select(BVec3::new(index & 1 > 0, index & 2 > 0, index & 4 > 0), min, max)
        });
        let in_ndc = corners.map(|corner| {
            app.read::<Camera>(camera).world_to_ndc(app.read(camera), corner).unwrap()
        });
        let (low, high) = in_ndc
            .fold((Vec3::MAX, Vec3::MIN), |(low, high), point| (low.min(point), high.max(point)));
        assert_abs_diff_eq!((-low).max(high).xy().max_element(), 1.0, epsilon = 1e-4);
        assert!((0.0..0.01).contains(&low.z) && (0.99..1.0).contains(&high.z), "{low} {high}");
    }
}

#[test]
fn framing_an_entity_waits_for_its_meshes_and_fills_the_image() {
    let mut app = engine_app();
    let group = app.start((Transform::from_xyz(40.0, 0.0, 2000.0), Visibility::default()));
    let rig = app.start((
        Transform::from_xyz(1.0, 2.0, 3.0).with_scale(Vec3::splat(2.0)),
        Visibility::default(),
    ));
    let request = || (Camera3d::default(), FrameEntity::new(group));
    let cameras = [
        app.start((
            Camera3d::default(),
            FrameEntity::new(group).with_tight_depth(true),
            LookAtCamera::default(),
            FrustumProjection::default(),
        )),
        app.start((request(), ChildOf(rig), OrthoVolume::default())),
        app.start(request()),
        app.start((request(), ChildOf(rig), UnscaledView, FrustumProjection::default())),
        app.start((request(), Projection::from(OrthographicProjection::default_3d()))),
    ];
    for y in [-3.0, 3.0] {
        let cube = app.cube(2.0, Vec3::Y * y);
        app.world_mut().entity_mut(group).add_child(cube);
    }
    app.frames(2);
    for camera in cameras {
        assert!(app.world().get::<FrameEntity>(camera).is_none());
        assert_abs_diff_eq!(
            app.in_viewport(camera, vec3(40.0, 4.0, 2001.0)),
            vec2(640.0, 0.0),
            epsilon = 0.1
        );
    }
    let volume = app.pipeline(cameras[0]).volume().unwrap();
    assert_abs_diff_eq!(volume.far() - volume.near(), 2.0, epsilon = 0.02);

    app.world_mut().despawn(group);
    let warned = warnings(|| app.set(cameras[0], FrameEntity::new(group)));
    assert!(matches!(&warned[..], [only] if only.contains("despawned")), "{warned:?}");
    assert!(app.world().get::<FrameEntity>(cameras[0]).is_none());
}

fn vertices(mesh: &Mesh) -> Vec<Vec3> {
    let positions = mesh.attribute(Mesh::ATTRIBUTE_POSITION).unwrap().as_float3().unwrap();
    positions.iter().copied().map(Vec3::from).collect()
}

/// The low and high corners of the points, as Bevy projects them.
fn in_ndc(app: &App, camera: Entity, points: &[Vec3]) -> [Vec3; 2] {
    let to_ndc =
        |point: &Vec3| app.read::<Camera>(camera).world_to_ndc(app.read(camera), *point).unwrap();
    let widen = |[low, high]: [Vec3; 2], point: Vec3| [low.min(point), high.max(point)];
    points.iter().map(to_ndc).fold([Vec3::MAX, Vec3::MIN], widen)
}

fn frame(app: &mut App, camera: Entity, request: FrameEntity) {
    app.world_mut().entity_mut(camera).insert(request);
    app.wait_for("the framing", |app| app.world().get::<FrameEntity>(camera).is_none());
}

#[test]
fn the_mesh_itself_spans_the_image_less_the_margin_or_fills_it() {
    let mut app = engine_app();
    let mesh = Mesh::from(Cone::new(1.0, 4.0)).rotated_by(Quat::from_rotation_x(-0.9));
    let points = vertices(&mesh);
    let cone = app.place(mesh, default(), Transform::IDENTITY);
    let cabinet = ParallelView::Cabinet { angle: 0.5 }.camera(Vec3::ZERO, 9.0, 1.0);
    let mirrored = FrustumProjection::new(0.6, -0.2, -0.45, 0.15, 1.0, 40.0);
    for camera in [
        app.start((Camera3d::default(), POSE, OFF_AXIS, VGA)),
        app.start((Camera3d::default(), POSE, mirrored, VGA)),
        app.start((Camera3d::default(), POSE, OFF_CENTRE_BOX, VGA)),
        app.start((Camera3d::default(), cabinet, VGA)),
        app.start((Camera3d::default(), POSE)),
    ] {
        for (margin, fill) in [(0.0, false), (0.1, false), (0.05, true)] {
            frame(&mut app, camera, FrameEntity::new(cone).with_margin(margin).with_fill(fill));
            let [low, high] = in_ndc(&app, camera, &points).map(Vec3::truncate);
            let spans = (high - low) / 2.0;
            let span = if fill { spans.min_element() } else { spans.max_element() };
            assert_abs_diff_eq!(span, 1.0 - 2.0 * margin, epsilon = 1e-3);
            assert_abs_diff_eq!(low.midpoint(high), Vec2::ZERO, epsilon = 0.01);
        }
        let warned = warnings(|| frame(&mut app, camera, FrameEntity::new(cone).with_margin(0.6)));
        assert!(matches!(&warned[..], [only] if only.contains("margin is 0.6")), "{warned:?}");
    }
}

#[test]
fn near_and_far_leave_room_to_orbit_and_zoom_at_any_size() {
    let mut app = engine_app();
    for size in [1e-3, 1.0, 1e4] {
        let mesh = Mesh::from(Cuboid::new(6.0 * size, size, 0.2 * size));
        let points = vertices(&mesh);
        let plank = app.place(mesh, default(), Transform::IDENTITY);
        let subject = Subject::Box { min: -points[2].abs(), max: points[2].abs() };
        let (front, tight) =
            (LookAtCamera::default(), FrustumProjection::from_fov_y(0.8, 4.0, 6.0));
        let flat = OrthoVolume::from_height(1.0, 4.0, 6.0);
        let cameras = [
            app.start((front, tight, VGA, FrameEntity::new(plank))),
            app.start((front, flat, VGA, FrameEntity::new(plank))),
            app.start((Camera3d::default(), front, FrameEntity::new(plank))),
            app.start((tight.framing_with_room(front, subject, 4.0 / 3.0).unwrap(), VGA)),
            app.start((flat.framing_with_room(front, subject, 4.0 / 3.0).unwrap(), VGA)),
        ];
        for zoom in [0.8, 0.5, 2.5, 1.2] {
            for camera in cameras {
                let mut pose = app.world_mut().get_mut::<LookAtCamera>(camera).unwrap();
                pose.orbit(0.785, 0.1);
                pose.zoom(zoom);
            }
            app.update();
            for camera in cameras {
                let [low, high] = in_ndc(&app, camera, &points);
                assert!(low.z > 0.0 && high.z < 1.0, "{size} {zoom} {camera}: {low} {high}");
            }
        }
    }
}

#[test]
fn only_what_is_drawn_is_framed_as_it_is_posed() {
    let mut app = engine_app();
    let camera = app.start((Camera3d::default(), LookAtCamera::default(), OrthoVolume::default()));
    let root = app.start((Transform::IDENTITY, Visibility::default()));
    let far_off = || Vec3::splat(300.0);
    let [hidden, bare, elsewhere, shrunk] = [(); 4].map(|()| app.cube(1.0, far_off()));
    let unculled = app.cube(2.0, Vec3::ZERO);
    let world = app.world_mut();
    let probe = world.spawn((LightProbe::default(), Transform::from_scale(far_off()))).id();
    world.entity_mut(root).add_children(&[hidden, bare, elsewhere, shrunk, probe, unculled]);
    world.entity_mut(hidden).insert(Visibility::Hidden);
    world.entity_mut(bare).remove::<MeshMaterial3d<StandardMaterial>>();
    world.entity_mut(elsewhere).insert(bevy::camera::visibility::RenderLayers::layer(2));
    world.get_mut::<Transform>(shrunk).unwrap().scale = Vec3::ZERO;
    world.entity_mut(unculled).insert(NoFrustumCulling);
    let height_for = |app: &mut App, entity| {
        frame(app, camera, FrameEntity::new(entity).with_margin(0.0));
        (
            app.pipeline(camera).volume().unwrap().window().size().y,
            app.read::<LookAtCamera>(camera).target,
        )
    };
    let check = |app: &mut App, entity, height, target| {
        let found = height_for(app, entity);
        assert_relative_eq!(found.0, height, max_relative = 1e-4);
        assert_abs_diff_eq!(found.1, target, epsilon = 1e-3);
    };
    check(&mut app, root, 2.0, Vec3::ZERO);
    app.set(root, Visibility::Hidden);
    check(&mut app, root, 2.0, Vec3::ZERO);
    // With nothing drawn, what is there counts.
    check(&mut app, hidden, 1.0, far_off());

    // As exporters write it: the mesh is under an armature of scale 0.01 that its bind poses undo.
    let skinned = app.cube(3.0, Vec3::ZERO);
    let joint = deformation::skin(app.world_mut(), skinned, Mat4::from_scale(Vec3::splat(100.0)));
    let armature = app.start((Transform::from_scale(Vec3::splat(0.01)), Visibility::default()));
    app.world_mut().entity_mut(armature).add_children(&[skinned, joint]);
    app.set(joint, Transform::from_xyz(0.0, 500.0, 0.0));
    check(&mut app, armature, 3.0, Vec3::Y * 5.0);

    let morphed = app.cube(1.0, Vec3::ZERO);
    deformation::morph(app.world_mut(), morphed, |point| point * 4.0 + Vec3::X, 0.5);
    check(&mut app, morphed, 3.0, Vec3::X * 0.5);
}

#[test]
fn framing_waits_for_every_file_and_warns_of_one_that_never_comes() {
    let mut app = app_with_house();
    let camera = app.start((Camera3d::default(), LookAtCamera::default(), OrthoVolume::default()));
    let frame_beside_a_cube = |app: &mut App, path: &'static str, has_cube: bool| {
        let root = app.start((Transform::IDENTITY, Visibility::default()));
        if has_cube {
            let cube = app.cube(1.0, Vec3::ZERO);
            app.set(cube, ChildOf(root));
        }
        let scene = WorldAssetRoot(app.world().load_asset(path));
        app.world_mut().spawn((scene, Transform::from_xyz(100.0, 0.0, 0.0), ChildOf(root)));
        let warned = warnings(|| frame(app, camera, FrameEntity::new(root)));
        (app.read::<LookAtCamera>(camera).target.x.round(), warned.join("|"))
    };
    let (middle, warned) = frame_beside_a_cube(&mut app, "house.gltf#Scene0", true);
    assert!((50.0..53.0).contains(&middle) && warned.is_empty(), "{middle} {warned}");
    let (middle, warned) = frame_beside_a_cube(&mut app, "shed.gltf#Scene0", true);
    assert!(
        middle == 0.0 && warned.contains("only a part") && warned.contains("shed.gltf"),
        "{warned}"
    );
    let (_, warned) = frame_beside_a_cube(&mut app, "house.gltf", false);
    assert!(warned.contains("cannot frame") && warned.contains("#Scene0"), "{warned}");

    let mut app = minimal_app();
    let empty = app.start(Transform::IDENTITY);
    let camera = app.start((POSE, SYMMETRIC, FrameEntity::new(empty)));
    let warned = warnings(|| app.frames(700));
    assert!(matches!(&warned[..], [only] if only.contains("no mesh")), "{warned:?}");
    assert!(app.world().get::<FrameEntity>(camera).is_some());
}

#[test]
fn a_controller_keeps_the_framed_view() {
    let mut app = engine_app_with(default(), |app| {
        _ = app.add_plugins((PanOrbitCameraPlugin, MinimalEditorCamPlugin))
    });
    let (size, at) = (0.1, vec3(40.0, 3.0, -20.0));
    let (cube, points) =
        (app.cube(size, at), vertices(&Mesh::from(Cuboid::from_length(size)).translated_by(at)));
    let projections: [fn(&mut EntityWorldMut); 3] = [
        |_| {},
        |camera| _ = camera.insert(FrustumProjection::default()),
        |camera| _ = camera.insert(OrthoVolume::from_height(8.0, 0.0, 20.0)),
    ];
    let controllers: [fn(&mut EntityWorldMut); 2] = [
        |camera| _ = camera.insert(PanOrbitCamera::default()),
        |camera| _ = camera.insert(EditorCam::default()),
    ];
    for (index, (projection, controller)) in projections
        .iter()
        .flat_map(|projection| controllers.map(|controller| (projection, controller)))
        .enumerate()
    {
        let pose = Transform::from_xyz(3.0, 4.0, 10.0).looking_at(Vec3::ZERO, Vec3::Y);
        let mut camera = app.world_mut().spawn((Camera3d::default(), pose));
        projection(&mut camera);
        controller(&mut camera);
        let camera = camera.id();
        app.frames(3);
        let warned = warnings(|| frame(&mut app, camera, FrameEntity::new(cube)));
        let framed = in_ndc(&app, camera, &points);
        assert_eq!([warned, warnings(|| app.update())].concat(), [""; 0], "a field is gone");
        for _ in 0..5 {
            if let Some(mut orbit) = app.world_mut().get_mut::<PanOrbitCamera>(camera) {
                orbit.force_update = true;
            }
            app.update();
        }
        let [low, high] = in_ndc(&app, camera, &points);
        let is_kept = low.xy().abs_diff_eq(framed[0].xy(), 0.01)
            && high.xy().abs_diff_eq(framed[1].xy(), 0.01);
        assert!(is_kept && low.z > 0.0 && high.z < 1.0, "{index}: {framed:?} became {low} {high}");
        app.world_mut().despawn(camera);
    }
}
