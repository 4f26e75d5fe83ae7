//! The outside view and the list of unseen meshes, in a game with Bevy's own camera.

use super::*;
use bevy::camera::visibility::{RenderLayers, VisibleEntities};

fn game(tab: InspectorTab) -> (App, Entity) {
    let mut app = inspected_app();
    inspector(&mut app).tab = tab;
    let camera = app.start(Camera3d::default());
    (app, camera)
}

fn named(app: &mut App, name: &'static str, size: f32, at: Vec3) -> Entity {
    let cube = app.cube(size, at);
    app.world_mut().entity_mut(cube).insert(Name::new(name)).id()
}

fn counts(app: &mut App) -> [usize; 3] {
    app.frames(4);
    let texts = app.world().resource::<Screen>().texts();
    let count = |word| texts.iter().find_map(|text| text.strip_suffix(word)?.parse().ok()).unwrap();
    [" drawn", " clipped", " culled"].map(count)
}

#[test]
fn the_counts_agree_with_frustum_culling_under_every_camera() {
    let (mut app, mut random) = (inspected_app(), fastrand::Rng::with_seed(3));
    inspector(&mut app).tab = InspectorTab::Outside;
    for _ in 0..400 {
        app.cube(0.5, Vec3::from([(); 3].map(|()| random.f32() - 0.5)) * vec3(24.0, 2.0, 24.0));
    }
    let hidden = app.cube(1.0, Vec3::ZERO);
    app.set(hidden, RenderLayers::layer(4));
    // Before near, Bevy clips what it could cull.
    for specimen in
        all().into_iter().filter(|specimen| !["far twice near", "slanted"].contains(&specimen.name))
    {
        let camera = specimen.spawn(app.world_mut(), ());
        let [drawn, clipped, culled] = counts(&mut app);
        let kept = app.read::<VisibleEntities>(camera).len(core::any::TypeId::of::<Mesh3d>());
        assert_eq!((drawn + clipped, culled), (kept, 400 - kept), "{}", specimen.name);
        assert!(drawn > clipped && clipped > 0 && culled > 0, "{}", specimen.name);
        app.world_mut().despawn(camera);
    }
}

#[test]
fn looking_spawns_and_changes_nothing_and_a_frozen_frame_stays() {
    let (mut app, camera) = game(InspectorTab::Pipeline);
    let cube = named(&mut app, "Crate", 1.0, Vec3::NEG_Z * 10.0);
    app.frames(3);
    let mut placed = app.world_mut().query::<&Transform>();
    let mut state = |app: &App| {
        let components = [camera, cube].map(|entity| app.world().entity(entity).archetype().id());
        (components, placed.iter(app.world()).copied().collect::<Vec<_>>())
    };
    let before = state(&app);
    app.click("Outside");
    assert_eq!(counts(&mut app), [1, 0, 0]);
    let empty = app.place_of("1 drawn") + vec2(0.0, 40.0);
    app.drag(empty, empty + vec2(60.0, 20.0));
    app.click("Freeze");
    assert_eq!(state(&app), before);

    app.set(cube, Transform::from_xyz(0.0, 0.0, 10.0));
    assert_eq!(counts(&mut app), [1, 0, 0]);
    app.click("Freeze");
    assert_eq!(counts(&mut app), [0, 0, 1]);
}

#[test]
fn a_click_on_a_mesh_asks_about_it_and_a_drag_moves_the_camera() {
    let (mut app, camera) = game(InspectorTab::Outside);
    named(&mut app, "Wall", 1.0, Vec3::NEG_Z * 2.0);
    let cube = named(&mut app, "Crate", 3.0, Vec3::NEG_Z * 10.0);
    app.frames(4);
    // A camera with no target is taken to look 10 ahead, and the label is over that handle.
    let target = app.place_of("target") + vec2(0.0, 14.0);
    app.click_at(target + vec2(0.0, 14.0));
    assert_eq!(inspector(&mut app).entity, Some(cube));
    app.place_of("Crate: It is behind Wall");

    app.drag(target, target - vec2(0.0, 30.0));
    let pose = app.read::<Transform>(camera);
    assert!(
        pose.forward().y > 0.05 && pose.right().y.abs() < 1e-5 && pose.translation == Vec3::ZERO
    );
    assert!(app.world().get::<LookAtCamera>(camera).is_none());

    let narrow = area(&app).width();
    app.click("Pin");
    app.frames(2);
    assert!(app.shows("Its inverse") && app.shows("Freeze") && area(&app).width() > 1.5 * narrow);
}

#[test]
fn why_unseen_lists_what_is_near_the_view_and_not_in_it() {
    let (mut app, _) = game(InspectorTab::Why);
    named(&mut app, "Wall", 1.0, Vec3::NEG_Z * 3.0);
    named(&mut app, "Distant", 1.0, vec3(900.0, 0.0, -5.0));
    let aside = named(&mut app, "Aside", 1.0, vec3(6.0, 0.0, -5.0));
    named(&mut app, "Covered", 0.2, Vec3::NEG_Z * 5.0);
    let ghost = named(&mut app, "Ghost", 0.2, vec3(1.0, 0.0, -2.0));
    app.set(ghost, Visibility::Hidden);
    app.frames(8);
    let rows = ["Ghost", "Covered", "Aside", "Distant"].map(|name| app.place_of(name).y);
    assert!(rows.is_sorted() && !app.shows("Wall") && app.shows("It is behind Wall"), "{rows:?}");
    app.click("Aside");
    app.place_of("Aim the camera that way");
    assert_eq!(inspector(&mut app).entity, Some(aside));
}

#[test]
fn a_2d_camera_stays_in_its_plane_and_any_gizmo_can_be_drawn() {
    let mut app = inspected_app();
    inspector(&mut app).tab = InspectorTab::Outside;
    app.add_systems(Update, |mut pen: Gizmos| {
        [-1.0, f32::NAN]
            .iter()
            .for_each(|alpha| pen.line(Vec3::ZERO, Vec3::ONE, Color::WHITE.with_alpha(*alpha)));
    });
    let camera = app.start(Camera2d);
    app.frames(5);
    let texts = app.world().resource::<Screen>().clone();
    let eye = texts.find_last("eye").unwrap() + vec2(0.0, 14.0);
    app.drag(eye, eye - vec2(0.0, 20.0));
    let pose = app.read::<Transform>(camera);
    assert!(pose.translation.y > 1.0 && pose.rotation.is_near_identity(), "{pose:?}");
}

#[test]
fn an_unseen_model_is_listed_under_the_name_that_the_game_gave_it() {
    let file_path = format!("{}/assets", crate::common::version::ROOT);
    let mut app = engine_app_with(AssetPlugin { file_path, ..default() }, add_inspector);
    inspector(&mut app).tab = InspectorTab::Why;
    let house = WorldAssetRoot(app.world().resource::<AssetServer>().load("house.gltf#Scene0"));
    app.start((Name::new("Home"), house, Transform::from_xyz(0.0, 0.0, 30.0)));
    app.start(Camera3d::default());
    app.wait_for("the house's line", |app| app.shows("Home: "));
}
