use super::*;
use bevy::camera::visibility::{RenderLayers, VisibilityRange};
use common::deformation;

#[test]
fn a_capture_draws_what_the_camera_would_and_lists_what_it_cannot_read() {
    let mut app = engine_app();
    let [_, hidden, elsewhere] = [0.0, 2.0, -2.0].map(|x| app.cube(1.0, Vec3::X * x));
    app.set(hidden, Visibility::Hidden);
    app.set(elsewhere, RenderLayers::layer(1));
    let empty = app
        .world_mut()
        .add_asset(Mesh::new(bevy::mesh::PrimitiveTopology::TriangleList, default()));
    let unreadable = app.start(Mesh3d(empty));
    let camera = app.start((Camera3d::default(), POSE, SYMMETRIC));
    let draw = move |capture: WireframeCapture| capture.draw(camera, WireframeMode::AllEdges);
    let capture = app.world_mut().run_system_once(draw).unwrap().unwrap();
    assert_eq!(
        (capture.drawing.lines().len(), capture.skipped),
        (12, vec![(unreadable, WireMeshError::NoPositions)])
    );
}

#[test]
fn a_capture_shows_poses_one_level_of_detail_and_what_is_behind_glass() {
    let mut app = engine_app();
    let camera = app.start((
        Camera3d::default(),
        LookAtCamera::default(),
        OrthoVolume::new(-1.0, 1.0, -1.0, 1.0, 0.0, 10.0),
        target(200, 200),
    ));
    // The total length of the visible lines, at 100 pixels to a unit.
    let capture = |app: &mut App| {
        app.update();
        let draw = move |capture: WireframeCapture| capture.draw(camera, HiddenLinesRemoved);
        let bevy_viewing::Capture { drawing, skipped, .. } =
            app.world_mut().run_system_once(draw).unwrap().unwrap();
        let strokes = drawing.strokes();
        let length: f64 = strokes[0]
            .iter()
            .flat_map(|stroke| stroke.array_windows())
            .map(|[a, b]| a.distance(*b))
            .sum();
        (length.round(), skipped.iter().map(|(_, error)| error.to_string()).collect::<String>())
    };
    let cube = app.cube(0.25, Vec3::ZERO);
    assert_eq!(capture(&mut app), (100.0, String::new()));
    deformation::morph(app.world_mut(), cube, |position| position, 1.0);
    assert_eq!(capture(&mut app).0, 200.0);
    let joint = deformation::skin(app.world_mut(), cube, Mat4::IDENTITY);
    app.set(joint, Transform::from_scale(Vec3::splat(2.0)));
    assert_eq!(capture(&mut app).0, 400.0);

    let glass = StandardMaterial::from(Color::WHITE.with_alpha(0.3));
    let before = Transform::from_xyz(0.0, 0.0, 2.0);
    let turned = before.with_rotation(Quat::from_rotation_y(3.1));
    for (material, at, length) in
        [(default(), before, 600.0), (glass, before, 1000.0), (default(), turned, 400.0)]
    {
        let pane = app.place(Rectangle::new(1.5, 1.5), material, at);
        assert_eq!(capture(&mut app), (length, String::new()));
        app.world_mut().entity_mut(pane).remove::<MeshMaterial3d<StandardMaterial>>();
        let (length, skipped) = capture(&mut app);
        assert!(length == 400.0 && skipped.contains("no material"), "{length} {skipped}");
        app.world_mut().despawn(pane);
    }

    // The eye is 5 away, where the second level of detail has the greater share.
    let coarse = app.cube(0.1, Vec3::ZERO);
    app.set(
        cube,
        VisibilityRange { start_margin: 0.0..0.0, end_margin: 3.0..6.0, use_aabb: false },
    );
    app.set(
        coarse,
        VisibilityRange { start_margin: 3.0..6.0, end_margin: 9.0..9.0, use_aabb: false },
    );
    assert_eq!(capture(&mut app), (40.0, String::new()));
}

#[test]
fn smooth_normals_hide_creases_until_an_angle_is_given() {
    let mut app = engine_app();
    let camera = app.start((Camera3d::default(), POSE, SYMMETRIC));
    let smooth = Cylinder::default().mesh().resolution(6).build();
    let faceted = smooth.clone().with_duplicated_vertices().with_computed_flat_normals();
    // Two hexagons, and the two silhouettes or all six edges between them.
    for (mesh, counts) in [(smooth, [14, 18, 14]), (faceted, [18, 18, 14])] {
        let prism = app.place(mesh, default(), Transform::IDENTITY);
        app.update();
        let draw = move |capture: WireframeCapture| {
            let at = |degrees: f32| {
                capture.draw_with_crease_angle(camera, AllEdges, degrees.to_radians())
            };
            [capture.draw(camera, AllEdges), at(50.0), at(70.0)]
                .map(|result| result.unwrap().drawing.lines().len())
        };
        assert_eq!(app.world_mut().run_system_once(draw).unwrap(), counts);
        app.world_mut().despawn(prism);
    }
}

#[test]
fn a_mesh_without_a_material_is_drawn_and_hides_lines_only_if_the_system_opts_in() {
    let mut app = engine_app();
    let mesh = Mesh3d(app.world_mut().add_asset(Cuboid::default()));
    let cube = app.start(mesh);
    let camera = app.start((Camera3d::default(), POSE, SYMMETRIC));
    let mut draw = |is_required: Option<bool>| {
        let system = move |mut capture: WireframeCapture| {
            if let Some(is_required) = is_required {
                capture.set_material_required(is_required);
            }
            capture.draw(camera, HiddenLinesDashed).unwrap()
        };
        let capture = app.world_mut().run_system_once(system).unwrap();
        let hidden = capture.drawing.lines().iter().filter(|line| line.hidden).count();
        let skipped: Vec<_> = capture.skipped.iter().map(|(entity, _)| *entity).collect();
        (capture.drawing.lines().len(), hidden, skipped)
    };
    assert_eq!(draw(Some(false)), (12, 3, vec![]));
    assert_eq!(draw(None), (0, 0, vec![cube]));
    assert_eq!(draw(Some(true)), (0, 0, vec![cube]));
}
