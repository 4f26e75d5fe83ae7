//! Adding the inspector breaks no game, and looking changes nothing.

use super::*;
use bevy_viewing::inspector::InspectorSystems;

/// How often the app's own egui system has run.
#[derive(Resource, Default)]
struct Passes(usize);

fn add_own_egui_window(app: &mut App) {
    let draw = |mut contexts: EguiContexts, mut passes: ResMut<Passes>| -> Result {
        let context = contexts.ctx_mut()?;
        egui::Window::new("Own").show(context, |ui| ui.label("of the game"));
        passes.0 += 1;
        Ok(())
    };
    app.init_resource::<Passes>().add_systems(EguiPrimaryContextPass, draw);
}

fn app_with_own_window(configure: impl FnOnce(&mut App)) -> App {
    engine_app_with(default(), |app| {
        add_inspector(app);
        add_own_egui_window(app);
        configure(app);
    })
}

#[track_caller]
fn assert_both_are_drawn(app: &mut App) {
    app.frames(3);
    app.insert_resource(Passes(0)).update();
    assert!(app.shows("Pipeline") && app.world().resource::<Passes>().0 > 0);
    assert_eq!(area(app), Rect::new(796.0, 0.0, 1280.0, 720.0));
}

fn primary_context(app: &mut App) -> (Entity, egui::Context) {
    let world = app.world_mut();
    let mut contexts =
        world.query_filtered::<(Entity, &mut EguiContext), With<PrimaryEguiContext>>();
    let (entity, mut context) = contexts.single_mut(world).unwrap();
    (entity, context.get_mut().clone())
}

#[test]
fn any_two_cameras_may_be_spawned_on_entering_the_first_state() {
    #[derive(States, Clone, Debug, Default, PartialEq, Eq, Hash)]
    struct Playing;
    let kinds: [fn(&mut World); 3] = [
        |world| _ = world.spawn(Camera3d::default()),
        |world| _ = world.spawn(Camera2d),
        |world| _ = world.spawn((Camera3d::default(), POSE, SYMMETRIC)),
    ];
    for (first, second) in kinds.into_iter().flat_map(|first| kinds.map(|second| (first, second))) {
        assert_both_are_drawn(&mut app_with_own_window(|app| {
            app.init_state::<Playing>().add_systems(OnEnter(Playing), (first, second).chain());
        }));
    }
}

#[test]
fn cameras_may_be_cloned_disabled_and_despawned() {
    let mut app = app_with_own_window(|_| {});
    let first = app.start(Camera3d::default());
    assert_both_are_drawn(&mut app);
    let clone = app.world_mut().entity_mut(first).clone_and_spawn();
    assert_both_are_drawn(&mut app);
    app.world_mut().despawn(clone);
    app.set(first, Disabled);
    app.start(Camera2d);
    assert_both_are_drawn(&mut app);
    app.world_mut().entity_mut(first).remove::<Disabled>();
    assert_both_are_drawn(&mut app);
}

#[test]
fn the_game_may_make_its_own_primary_context_at_any_time() {
    for has_own_plugin in [false, true] {
        let mut app = app_with_own_window(|app| {
            if has_own_plugin {
                app.add_plugins(EguiPlugin::default());
            }
        });
        let mut camera = app.start(Camera3d::default());
        for _ in 0..2 {
            app.world_mut().despawn(camera);
            app.start(Camera3d::default());
            assert_both_are_drawn(&mut app);
            camera = app.start((Camera2d, PrimaryEguiContext));
            assert_both_are_drawn(&mut app);
            assert_eq!(primary_context(&mut app).0, camera);
        }
    }
}

#[test]
fn a_game_that_wants_no_automatic_context_gets_none() {
    let mut app = app_with_own_window(|app| {
        app.add_systems(Startup, |mut settings: ResMut<EguiGlobalSettings>| {
            settings.auto_create_primary_context = false;
        });
    });
    app.update();
    app.start(Camera3d::default());
    app.frames(3);
    assert!(app.shows("Pipeline"));
    assert_eq!(app.world().resource::<Passes>().0, 0);
}

#[test]
fn the_egui_pass_comes_before_the_pose_unless_the_game_orders_it_later() {
    #[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
    struct Labels;
    let orders: [(fn(&mut App), bool); 3] = [
        (|_| {}, true),
        (
            |app| {
                _ = app.configure_sets(
                    PostUpdate,
                    EguiPostUpdateSet::EndPass.after(TransformSystems::Propagate),
                )
            },
            false,
        ),
        (
            |app| {
                app.configure_sets(PostUpdate, EguiPostUpdateSet::EndPass.in_set(Labels))
                    .add_systems(PostUpdate, (|| {}).after(ViewingSystems::Report).before(Labels));
            },
            false,
        ),
    ];
    for (order, is_in_same_frame) in orders {
        let mut app = app_with_own_window(order);
        app.add_systems(EguiPrimaryContextPass, |mut pose: Single<&mut LookAtCamera>| {
            pose.eye.x += 1.0
        });
        let camera = app.start((Camera3d::default(), POSE));
        assert_both_are_drawn(&mut app);
        let shown = app.read::<GlobalTransform>(camera).translation();
        assert_eq!(shown == app.read::<LookAtCamera>(camera).eye, is_in_same_frame);
    }
}

#[test]
fn it_may_be_added_before_the_default_plugins() {
    let mut app = App::new();
    add_inspector(&mut app);
    add_own_egui_window(&mut app);
    let mut app = with_engine(app, default(), |_| {});
    app.start(Camera3d::default());
    assert_both_are_drawn(&mut app);
}

/// To Bevy, another version's plugin is one of the same name with none of its resources.
#[test]
fn it_works_beside_another_version_of_bevy_egui() {
    struct OtherVersion;
    impl Plugin for OtherVersion {
        fn build(&self, _: &mut App) {}
        fn name(&self) -> &str {
            core::any::type_name::<EguiPlugin>()
        }
    }
    let mut app = engine_app_with(default(), |app| {
        add_inspector(app);
        app.add_plugins(OtherVersion);
    });
    let camera = app.start((Camera3d::default(), POSE, SYMMETRIC));
    app.click("Orthographic");
    assert_eq!(app.pipeline(camera).kind(), ProjectionKind::Parallel);
    assert!(!app.world().contains_resource::<EguiUserTextures>());
}

#[test]
fn the_primary_context_fills_the_window_over_a_split_screen_and_takes_input() {
    #[derive(Resource, Default)]
    struct Clicks(usize);
    let mut app = app_with_own_window(|app| _ = app.init_resource::<Clicks>());
    app.add_systems(
        EguiPrimaryContextPass,
        |mut contexts: EguiContexts, mut clicks: ResMut<Clicks>| {
            let context = contexts.ctx_mut().unwrap();
            let corner =
                egui::Area::new("corner".into()).anchor(egui::Align2::LEFT_BOTTOM, [0.0; 2]);
            clicks.0 += usize::from(corner.show(context, |ui| ui.button("Quit").clicked()).inner);
        },
    );
    (0..2).for_each(|player| _ = app.start((Camera3d::default(), quarter_viewport(player))));
    let own = Screen::of(&primary_context(&mut app).1);
    assert_both_are_drawn(&mut app);
    let button = own.find("Quit").unwrap();
    assert!(button.y > 700.0);
    app.click_at(button);
    assert_eq!(app.world().resource::<Clicks>().0, 1);
}

#[test]
fn a_run_condition_on_its_set_hides_the_panel() {
    #[derive(Resource)]
    struct Developing;
    let mut app = engine_app_with(default(), |app| {
        add_inspector(app);
        app.configure_sets(
            EguiPrimaryContextPass,
            InspectorSystems.run_if(resource_exists::<Developing>),
        );
    });
    app.start(Camera3d::default());
    app.frames(3);
    assert!(!app.shows("Pipeline") && inspector(&mut app).covered_area().is_none());
    app.insert_resource(Developing).frames(3);
    assert!(app.shows("Pipeline"));
}

#[test]
fn it_shows_the_main_camera_and_adds_nothing_to_any() {
    let mut app = inspected_app();
    let hud = app.start((Camera2d, Camera { order: 1, ..default() }));
    assert_eq!(inspector(&mut app).camera, Some(hud));
    let image = app.world_mut().add_asset(Image::default());
    let others = [
        hud,
        app.start((
            Camera3d::default(),
            Camera { order: -1, ..default() },
            RenderTarget::from(image),
        )),
        app.start((Camera3d::default(), quarter_viewport(2))),
        app.start((Camera3d::default(), Camera { is_active: false, ..default() })),
    ];
    let main = app.start((
        Camera3d::default(),
        Transform::from_translation(POSE.eye).looking_at(Vec3::ZERO, Vec3::Y),
    ));
    let components = |app: &App| {
        [main]
            .iter()
            .chain(&others)
            .map(|camera| app.world().entity(*camera).archetype().id())
            .collect::<Vec<_>>()
    };
    app.frames(2);
    assert_eq!(inspector(&mut app).camera, Some(main));
    // The worked M_cam, of a camera that has no `ViewingPipeline`.
    assert!(app.shows("-12.5000"));
    let before = components(&app);

    let names = [
        "2D camera, order 1",
        "3D camera, to a texture",
        "3D camera, order 2",
        "3D camera, inactive",
    ];
    let mut shown = "3D camera (";
    for (camera, name) in others.into_iter().zip(names) {
        app.click(shown);
        app.click(name);
        for tab in ["Trace", "Why unseen?", "Export"] {
            app.click(tab);
        }
        assert_eq!(inspector(&mut app).camera, Some(camera));
        shown = name;
    }
    assert_eq!(components(&app), before);
    assert_eq!(app.world_mut().query::<&ViewingPipeline>().iter(app.world()).count(), 0);
}

#[test]
fn it_outlives_every_camera_and_the_primary_window() {
    let mut app = engine_app_with(default(), add_inspector);
    let first = app.start((Camera3d::default(), Name::new("First")));
    app.place_of("First");
    app.world_mut().despawn(first);
    app.place_of("Waiting for a camera");

    let second = app.start(Window { resolution: (1600, 900).into(), ..default() });
    app.start((Camera2d, RenderTarget::Window(WindowRef::Entity(second))));
    app.place_of("2D camera, other window");
    assert_eq!(area(&app).max, vec2(1280.0, 720.0));
    let primary = app.main_window();
    app.world_mut().despawn(primary);
    app.frames(2);
    assert_eq!(area(&app).max, vec2(1600.0, 900.0));
}

#[test]
fn without_a_renderer_it_warns_and_the_cameras_still_work() {
    let mut app = minimal_app();
    assert_eq!(warnings(|| app.add_plugins(ViewingInspectorPlugin::default()).finish()).len(), 1);
    let camera = app.start((POSE, SYMMETRIC, VGA));
    assert_abs_diff_eq!(app.in_viewport(camera, Vec3::ZERO), vec2(320.0, 240.0), epsilon = 1e-3);
}
