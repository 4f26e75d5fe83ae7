//! What the panel writes to the world.

use super::*;

#[test]
fn a_drag_reaches_bevy_in_its_own_frame_and_reset_undoes_it() {
    let (mut app, camera) = worked_app();
    let field = app.place_of("7.500");
    app.point_at(field);
    app.update();
    app.button(MouseButton::Left, true);
    app.update();
    app.point_at(field + vec2(40.0, 0.0));
    app.update();
    let height = app.read::<LookAtCamera>(camera).eye.y;
    assert!(height > 8.0);
    assert_eq!(app.pipeline(camera).frame().origin().y, f64::from(height));
    app.button(MouseButton::Left, false);

    app.click("Orthographic");
    assert_eq!(app.pipeline(camera).kind(), ProjectionKind::Parallel);
    app.click("Reset");
    assert_eq!(
        (*app.read::<LookAtCamera>(camera), *app.read::<FrustumProjection>(camera)),
        (POSE, SYMMETRIC)
    );
}

#[test]
fn a_plain_camera_is_inspected_and_a_preset_gives_it_no_look_at() {
    let mut app = inspected_app();
    let camera = app.start(Camera3d::default());
    app.click("Presets");
    app.click("Isometric");
    assert_abs_diff_eq!(
        app.pipeline(camera).frame().w().as_vec3(),
        Vec3::ONE.normalize(),
        epsilon = 1e-5
    );
    assert!(app.world().get::<LookAtCamera>(camera).is_none());
    app.click("Reset");
    assert!(matches!(app.read(camera), Projection::Perspective(_)));
    assert_eq!(*app.read::<Transform>(camera), Transform::IDENTITY);
    assert!(app.world().get::<ViewingPipeline>(camera).is_none());
}

#[test]
fn a_click_in_the_image_traces_the_point_under_it() {
    let mut app = inspected_app();
    let cube = app.cube(2.0, vec3(-1.0, 0.0, 0.0));
    let camera = app.start((Camera3d::default(), POSE, SYMMETRIC));
    app.click("Trace");
    app.click("Pick in");
    app.frames(2);
    let position = app.in_viewport(camera, vec3(-0.5, 1.0, 0.25));
    app.click_at(position);
    assert_eq!(inspector(&mut app).entity, Some(cube));
    assert_abs_diff_eq!(inspector(&mut app).point, vec3(0.5, 1.0, 0.25), epsilon = 1e-3);
}

#[test]
fn frame_it_brings_an_unseen_entity_into_view() {
    let mut app = inspected_app();
    let cube = app.cube(1.0, POSE.eye * 3.0);
    app.start((Camera3d::default(), POSE, SYMMETRIC));
    (inspector(&mut app).tab, inspector(&mut app).entity) = (InspectorTab::Why, Some(cube));
    app.frames(3);
    assert!(app.shows("It is 24.140 behind the eye."));
    app.click("Frame it");
    app.frames(2);
    assert!(app.shows("It is in view."));
}

/// The pose has been through `Transform`, which leaves 3e-7 where the worked M_cam has 0.
#[test]
fn rounding_noise_is_shown_as_zero_but_a_small_cell_is_not() {
    let mut app = inspected_app();
    app.start((Camera3d::default(), POSE, SYMMETRIC.with_depth_range(1.0, 1e8)));
    inspector(&mut app).tab = InspectorTab::AllMatrices;
    app.frames(4);
    let texts = app.world().resource::<Screen>().texts().into_iter();
    let tiny: Vec<_> =
        texts.filter(|text| text.parse::<f64>().is_ok() && text.contains("e-")).collect();
    // M_orth's 2/(n - f), and the rendered near/(far - near).
    assert_eq!(tiny, ["2.0e-8", "1.0e-8"]);
}

#[test]
fn hiding_the_panel_removes_the_traced_point_from_the_gizmos() {
    let mut app = inspected_app();
    let camera = app.start((Camera3d::default(), ViewingGizmos::default()));
    (inspector(&mut app).tab, inspector(&mut app).point) = (InspectorTab::Trace, Vec3::ONE);
    app.frames(3);
    assert_eq!(app.read::<ViewingGizmos>(camera).traced_point, Some(Vec3::ONE));
    inspector(&mut app).visible = false;
    app.update();
    assert_eq!(app.read::<ViewingGizmos>(camera).traced_point, None);
}

#[test]
fn switching_to_orthographic_keeps_the_size_of_objects_at_the_target_even_in_a_blend() {
    let mut app = inspected_app();
    let camera = app.start((Camera3d::default(), POSE, SYMMETRIC, ParallelBlend::new(0.5)));
    app.click("Orthographic");
    assert_abs_diff_eq!(
        *app.read::<OrthoVolume>(camera),
        OrthoVolume::new(-5.0, 5.0, -3.75, 3.75, 1.0, 40.0),
        epsilon = 1e-5
    );
}

#[test]
fn the_save_menu_writes_the_view() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    let path = folder.join(format!("saved-{}.svg", std::process::id()));
    let mut app = inspected_app();
    app.cube(1.0, Vec3::ZERO);
    app.start((Camera3d::default(), POSE, SYMMETRIC));
    for text in ["Export", "Save the view", "All edges", "view.svg"] {
        app.click(text);
    }
    let command = if cfg!(target_os = "macos") { Key::Super } else { Key::Control };
    app.key((KeyCode::ControlLeft, command.clone()), true);
    app.type_text("a");
    app.key((KeyCode::ControlLeft, command), false);
    app.type_text(&path.display().to_string());
    app.click("Write the file");
    app.frames(2);
    assert!(app.shows("Saved 12 lines"));
    assert_eq!(std::fs::read_to_string(&path).unwrap().matches(" L").count(), 12);
    std::fs::remove_file(path).unwrap();
}

#[test]
fn a_pasted_matrix_is_read_applied_and_reset() {
    let mut app = inspected_app();
    let camera = app.start((Camera3d::default(), POSE, SYMMETRIC));
    app.frames(2);
    app.click("Paste");
    app.click("Paste a projection matrix");
    app.type_text("[[1,0,0,0],[0,-2,0,0],[0,0,-1.25,-2.5],[0,0,-1,0]]");
    app.frames(2);
    assert!(app.shows("Vulkan, by rows") && app.shows("90.0° by 53.1°, near 2, far 10"));
    app.click("Apply");
    app.frames(2);
    assert_abs_diff_eq!(
        *app.read::<FrustumProjection>(camera),
        FrustumProjection::new(-2.0, 2.0, -1.0, 1.0, 2.0, 10.0)
    );
    app.click("Reset");
    assert_eq!(*app.read::<FrustumProjection>(camera), SYMMETRIC);
}

#[test]
fn helper_cameras_are_listed_under_their_surface_and_show_the_reflection() {
    use bevy_viewing::portals::*;
    let mut app = engine_app_with(default(), |app| add_inspector(app.add_plugins(PortalsPlugin)));
    let mesh = Mesh3d(app.world_mut().add_asset(Plane3d::default()));
    app.start((Name::new("Pool"), mesh, Transform::from_xyz(0.0, 0.375, 0.0), Mirror::default()));
    app.start((Name::new("Player"), Camera3d::default(), POSE));
    app.click("Player");
    assert!(app.place_of("Pool").y < app.place_of("for Player").y);
    app.click("for Player");
    app.frames(2);
    let shown = inspector(&mut app).camera.unwrap();
    assert!(app.world().get::<HelperCamera>(shown).is_some());
    // y goes to 0.75 − y.
    let texts = app.world().resource::<Screen>().texts();
    assert!(
        ["0.75", "Mreflect"].iter().all(|part| texts.iter().any(|text| text.contains(part))),
        "{texts:?}"
    );
    assert!(!app.shows("Presets"));
}
