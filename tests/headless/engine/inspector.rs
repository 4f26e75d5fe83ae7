//! The inspector in an app: what it writes to the world, and what it keeps from it.

use super::*;
use bevy::input::{
    ButtonState,
    keyboard::{Key, KeyboardInput},
    mouse::{AccumulatedMouseScroll, MouseButtonInput, MouseScrollUnit, MouseWheel},
    touch::TouchPhase,
};
use bevy_viewing::inspector::{
    InspectorTab,
    bevy_egui::{
        EguiContexts, EguiInput, EguiPlugin, EguiPreUpdateSet, EguiPrimaryContextPass, egui,
    },
};

/// The texts of the last frame, with their middles.
#[derive(Resource, Default)]
struct Screen(Vec<(String, egui::Pos2)>);

#[derive(Resource, Default)]
struct Typed(Vec<egui::Event>);

fn read_screen(mut contexts: EguiContexts, mut screen: ResMut<Screen>) -> Result {
    let context = contexts.ctx_mut()?;
    let layers: Vec<_> = context.memory(|memory| memory.layer_ids().collect());
    screen.0.clear();
    context.graphics(|graphics| {
        for entry in layers
            .iter()
            .filter_map(|layer| graphics.get(*layer))
            .flat_map(|list| list.all_entries())
        {
            if let egui::Shape::Text(text) = &entry.shape {
                screen
                    .0
                    .push((text.galley.text().trim().into(), text.visual_bounding_rect().center()));
            }
        }
    });
    Ok(())
}

fn inspected_app(has_own_egui: bool) -> App {
    engine_app_with(default(), |app| {
        if has_own_egui {
            app.add_plugins(EguiPlugin::default());
        }
        let type_in = |mut typed: ResMut<Typed>, mut input: Single<&mut EguiInput>| {
            input.events.append(&mut typed.0)
        };
        app.add_plugins((ViewingInspectorPlugin::default(), ViewingPlugin, ViewingGizmosPlugin))
            .init_resource::<Screen>()
            .init_resource::<Typed>()
            .add_systems(
                PreUpdate,
                type_in.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass),
            )
            .add_systems(
                EguiPrimaryContextPass,
                read_screen.after(bevy_viewing::inspector::InspectorSystems),
            );
    })
}

fn find(app: &App, start: &str) -> Option<egui::Pos2> {
    app.world()
        .resource::<Screen>()
        .0
        .iter()
        .find(|(text, _)| text.starts_with(start))
        .map(|found| found.1)
}

fn send(app: &mut App, event: egui::Event) {
    app.world_mut().resource_mut::<Typed>().0.push(event);
    app.update();
}

fn button(pos: egui::Pos2, pressed: bool) -> egui::Event {
    egui::Event::PointerButton {
        pos,
        button: egui::PointerButton::Primary,
        pressed,
        modifiers: default(),
    }
}

fn click_at(app: &mut App, pos: egui::Pos2) {
    for event in [egui::Event::PointerMoved(pos), button(pos, true), button(pos, false)] {
        send(app, event);
    }
}

#[track_caller]
fn click(app: &mut App, text: &str) {
    app.frames(3);
    let pos = find(app, text)
        .unwrap_or_else(|| panic!("no {text} in {:?}", app.world().resource::<Screen>().0));
    click_at(app, pos);
}

fn inspector(app: &mut App) -> Mut<'_, ViewingInspector> {
    app.world_mut().resource_mut()
}

#[test]
fn a_drag_reaches_bevy_in_its_own_frame_and_reset_undoes_it() {
    for has_own_egui in [false, true] {
        let mut app = inspected_app(has_own_egui);
        let camera = app.start((Camera3d::default(), POSE, SYMMETRIC));
        app.frames(3);
        let field = find(&app, "7.500").unwrap();
        for event in [
            egui::Event::PointerMoved(field),
            button(field, true),
            egui::Event::PointerMoved(field + egui::vec2(40.0, 0.0)),
        ] {
            send(&mut app, event);
        }
        let height = app.read::<LookAtCamera>(camera).eye.y;
        assert!(height > 8.0);
        assert_eq!(app.pipeline(camera).frame().origin().y, f64::from(height));
        send(&mut app, button(field, false));

        click(&mut app, "Box");
        assert_eq!(app.pipeline(camera).kind(), ProjectionKind::Parallel);
        click(&mut app, "Reset");
        assert_eq!(
            (*app.read::<LookAtCamera>(camera), *app.read::<FrustumProjection>(camera)),
            (POSE, SYMMETRIC)
        );
    }
}

#[test]
fn a_plain_camera_is_inspected_and_a_preset_gives_it_no_look_at() {
    let mut app = inspected_app(false);
    let camera = app.start(Camera3d::default());
    click(&mut app, "Presets");
    click(&mut app, "Isometric");
    assert_abs_diff_eq!(
        app.pipeline(camera).frame().w().as_vec3(),
        Vec3::ONE.normalize(),
        epsilon = 1e-5
    );
    assert!(app.world().get::<LookAtCamera>(camera).is_none());
    click(&mut app, "Reset");
    assert!(matches!(app.read(camera), Projection::Perspective(_)));
    assert_eq!(*app.read::<Transform>(camera), Transform::IDENTITY);
}

#[test]
fn a_click_in_the_picture_traces_the_point_under_it() {
    let mut app = inspected_app(false);
    let cube = app.cube(2.0, vec3(-1.0, 0.0, 0.0));
    let camera = app.start((Camera3d::default(), POSE, SYMMETRIC));
    click(&mut app, "Trace");
    click(&mut app, "Pick in");
    app.frames(2);
    let position = app.in_viewport(camera, vec3(-0.5, 1.0, 0.25));
    click_at(&mut app, position.to_array().into());
    assert_eq!(inspector(&mut app).entity, Some(cube));
    assert_abs_diff_eq!(inspector(&mut app).point, vec3(0.5, 1.0, 0.25), epsilon = 1e-3);
}

#[test]
fn frame_it_brings_an_unseen_entity_into_view() {
    let mut app = inspected_app(false);
    let cube = app.cube(1.0, POSE.eye * 3.0);
    app.start((Camera3d::default(), POSE, SYMMETRIC));
    (inspector(&mut app).tab, inspector(&mut app).entity) = (InspectorTab::Why, Some(cube));
    app.frames(3);
    assert!(find(&app, "It is 24.140 behind the eye.").is_some());
    click(&mut app, "Frame it");
    app.frames(2);
    assert!(find(&app, "It is in view.").is_some());
}

#[test]
fn it_survives_the_camera_that_it_shows_and_lives_on() {
    let mut app = inspected_app(false);
    app.update();
    let first = app.world_mut().spawn((Camera3d::default(), Name::new("First"))).id();
    let above = app.start((Camera3d::default(), Camera { order: 1, ..default() }));
    app.frames(3);
    assert!(find(&app, "First").is_some());
    [first, above].into_iter().for_each(|camera| _ = app.world_mut().despawn(camera));
    app.frames(3);
    assert_eq!(inspector(&mut app).covered_area(), None);
    app.start((Camera2d, Name::new("Second")));
    app.frames(5);
    assert!(find(&app, "Second").is_some());
}

#[test]
fn the_mouse_reaches_the_game_only_beside_the_panel_and_a_key_hides_it() {
    let mut app = inspected_app(false);
    app.start(Camera3d::default());
    app.frames(3);
    let window = app.window();
    let reaches_game = |app: &mut App, x: f32| {
        app.world_mut()
            .get_mut::<Window>(window)
            .unwrap()
            .set_cursor_position(Some(vec2(x, 700.0)));
        let world = app.world_mut();
        world.write_message(MouseButtonInput {
            button: MouseButton::Left,
            state: ButtonState::Pressed,
            window,
        });
        world.write_message(MouseWheel {
            unit: MouseScrollUnit::Line,
            x: 0.0,
            y: 1.0,
            window,
            phase: TouchPhase::Moved,
        });
        app.update();
        let world = app.world_mut();
        let reached = [
            world.resource::<ButtonInput<MouseButton>>().pressed(MouseButton::Left),
            world.resource::<AccumulatedMouseScroll>().delta.y != 0.0,
            !world.resource::<ViewingInspector>().has_pointer(),
        ];
        world.write_message(MouseButtonInput {
            button: MouseButton::Left,
            state: ButtonState::Released,
            window,
        });
        app.frames(2);
        reached
    };
    assert_eq!([300.0, 1000.0].map(|x| reaches_game(&mut app, x)), [[true; 3], [false; 3]]);

    let press = KeyboardInput {
        key_code: KeyCode::F2,
        logical_key: Key::F2,
        state: ButtonState::Pressed,
        text: None,
        repeat: false,
        window,
    };
    app.world_mut().write_message(press);
    app.update();
    assert!(app.world().resource::<Screen>().0.is_empty());
    assert_eq!(reaches_game(&mut app, 1000.0), [true; 3]);
}

#[test]
fn without_a_renderer_it_warns_and_the_cameras_still_work() {
    let mut app = minimal_app();
    assert_eq!(warnings(|| _ = app.add_plugins(ViewingInspectorPlugin::default())).len(), 1);
    let camera = app.start((POSE, SYMMETRIC, VGA));
    assert_abs_diff_eq!(app.in_viewport(camera, Vec3::ZERO), vec2(320.0, 240.0), epsilon = 1e-3);
}

/// The pose has been through `Transform`, which leaves 3e-7 where the worked M_cam has 0.
#[test]
fn rounding_noise_is_shown_as_zero_but_a_small_cell_is_not() {
    let mut app = inspected_app(false);
    app.start((Camera3d::default(), POSE, SYMMETRIC.with_depth_range(1.0, 1e8)));
    inspector(&mut app).tab = InspectorTab::AllMatrices;
    app.frames(4);
    let texts = app.world().resource::<Screen>().0.iter().map(|(text, _)| text.as_str());
    let tiny: Vec<_> =
        texts.filter(|text| text.parse::<f64>().is_ok() && text.contains("e-")).collect();
    // M_orth's 2/(n - f), and the rendered near/(far - near).
    assert_eq!(tiny, ["2.0e-8", "1.0e-8"]);
}

#[test]
fn the_projector_leaves_with_the_panel() {
    let mut app = inspected_app(false);
    let camera = app.start((Camera3d::default(), ViewingGizmos::default()));
    (inspector(&mut app).tab, inspector(&mut app).point) = (InspectorTab::Trace, Vec3::ONE);
    app.frames(3);
    assert_eq!(app.read::<ViewingGizmos>(camera).traced_point, Some(Vec3::ONE));
    inspector(&mut app).visible = false;
    app.update();
    assert_eq!(app.read::<ViewingGizmos>(camera).traced_point, None);
}

#[test]
fn box_keeps_the_size_of_things_at_the_target_even_in_a_blend() {
    let mut app = inspected_app(false);
    let camera = app.start((Camera3d::default(), POSE, SYMMETRIC, ParallelBlend::new(0.5)));
    click(&mut app, "Box");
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
    let mut app = inspected_app(false);
    app.cube(1.0, Vec3::ZERO);
    app.start((Camera3d::default(), POSE, SYMMETRIC));
    for text in ["Export", "Save the view", "All edges", "view.svg"] {
        click(&mut app, text);
    }
    let select_all = egui::Event::Key {
        key: egui::Key::A,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers: egui::Modifiers::COMMAND,
    };
    send(&mut app, select_all);
    send(&mut app, egui::Event::Text(path.display().to_string()));
    click(&mut app, "Write the file");
    app.frames(2);
    assert!(find(&app, "Saved 12 lines").is_some());
    assert_eq!(std::fs::read_to_string(&path).unwrap().matches(" L").count(), 12);
    std::fs::remove_file(path).unwrap();
}
