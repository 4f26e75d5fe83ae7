//! The panel in a real window, under a real pointer. A process can open windows only once, so one
//! test goes through all of it. Waits are for a condition, and their limits are in frames.

use super::*;
use bevy::{
    camera::{RenderTarget, Viewport},
    input::{
        ButtonState,
        keyboard::{Key, KeyboardInput},
        mouse::AccumulatedMouseMotion,
    },
    log::LogPlugin,
    render::{
        RenderPlugin,
        render_resource::TextureFormat,
        view::screenshot::{Screenshot, ScreenshotCaptured},
    },
    time::TimeUpdateStrategy,
    window::{CursorGrabMode, CursorOptions, PrimaryWindow, WindowResolution},
    winit::{WinitPlugin, WinitSettings},
};
use bevy_viewing::inspector::{InspectorContext, bevy_egui::*};
use common::screen::Screen;
use std::{process::Command, sync::mpsc};

/// Long, so that the glow of a changed cell is over in the frames before a screenshot.
const FRAME: core::time::Duration = core::time::Duration::from_millis(200);

type Task = Box<dyn FnOnce(&mut World) + Send>;

/// An app on a thread of its own, which runs one task in each frame.
struct Game(mpsc::Sender<Task>);

impl Game {
    fn open() -> Self {
        let (tasks, inbox) = mpsc::channel::<Task>();
        std::thread::spawn(move || {
            let window = Window {
                resolution: WindowResolution::new(1000, 600).with_scale_factor_override(1.0),
                position: WindowPosition::At(IVec2::ZERO),
                ..default()
            };
            let plugins = DefaultPlugins
                .set(WinitPlugin { run_on_any_thread: true })
                .set(WindowPlugin { primary_window: Some(window), ..default() })
                .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
                .disable::<LogPlugin>();
            let mut app = App::new();
            app.add_plugins((plugins, ViewingInspectorPlugin::default()));
            let screen = Screen::of(app.world().resource::<InspectorContext>());
            app.insert_resource(screen)
                .insert_resource(WinitSettings::continuous())
                .insert_resource(ClearColor(Color::linear_rgb(0.0, 0.0, 1.0)))
                .insert_resource(TimeUpdateStrategy::ManualDuration(FRAME))
                .add_systems(Update, move |world: &mut World| match inbox_of(world).recv() {
                    Ok(task) => task(world),
                    Err(_) => _ = world.write_message(AppExit::Success),
                })
                .insert_non_send(inbox)
                .run();
        });
        Self(tasks)
    }

    fn ask<T: Send + 'static>(&self, task: impl FnOnce(&mut World) -> T + Send + 'static) -> T {
        let (answer, answered) = mpsc::channel();
        self.0.send(Box::new(move |world| _ = answer.send(task(world)))).unwrap();
        answered.recv().expect("the game has stopped")
    }

    #[track_caller]
    fn wait_for<T>(&self, what: &str, mut found: impl FnMut() -> Option<T>) -> T {
        let mut look = || {
            self.ask(|_| {});
            found()
        };
        (0..40).find_map(|_| look()).unwrap_or_else(|| panic!("never saw {what}"))
    }

    fn screenshot(&self) -> Picture {
        (0..5).for_each(|_| self.ask(|_| {}));
        let (sender, receiver) = mpsc::channel();
        let deliver =
            move |shot: On<ScreenshotCaptured>| _ = sender.send(Picture::from(&shot.image));
        self.ask(|world| _ = world.spawn(Screenshot::primary_window()).observe(deliver));
        self.wait_for("a screenshot", || receiver.try_recv().ok())
    }

    fn panel(&self) -> Rect {
        let area = |world: &mut World| world.resource::<ViewingInspector>().covered_area();
        self.wait_for("the panel", || self.ask(area))
    }

    /// The game's part of a screenshot, and the panel's.
    fn halves(&self) -> [Picture; 2] {
        let (edge, picture) = (self.panel().min.x.round() as u32, self.screenshot());
        [(0, edge), (edge, picture.size.x - edge)]
            .map(|(left, width)| picture.crop(uvec2(left, 0), uvec2(width, picture.size.y)))
    }

    fn place_of(&self, text: &'static str) -> Vec2 {
        self.wait_for(text, || self.ask(|world| world.resource::<Screen>().find(text)))
    }

    fn xdotool(&self, arguments: &str) {
        let status = Command::new("xdotool").args(arguments.split(' ')).status();
        assert!(status.expect("xdotool is installed").success());
        (0..3).for_each(|_| self.ask(|_| {}));
    }

    fn point_at(&self, position: Vec2) {
        self.xdotool(&format!("mousemove {:.0} {:.0}", position.x, position.y));
    }

    fn replace_cameras(&self, spawn: fn(&mut World)) {
        self.ask(move |world| {
            let mut old = world.query_filtered::<Entity, Or<(With<Camera>, With<Node>)>>();
            old.iter(world)
                .collect::<Vec<_>>()
                .into_iter()
                .for_each(|entity| _ = world.despawn(entity));
            spawn(world);
        });
    }
}

fn inbox_of(world: &World) -> &mpsc::Receiver<Task> {
    world.non_send()
}

fn camera(settings: Camera) -> impl Bundle {
    (Name::new("Main"), Camera3d::default(), Msaa::Off, settings, POSE, SYMMETRIC)
}

fn quarter(order: u32) -> Camera {
    let physical_size = uvec2(500, 300);
    let physical_position = physical_size * uvec2(order % 2, order / 2);
    let viewport = Some(Viewport { physical_position, physical_size, ..default() });
    Camera { order: order as isize, viewport, ..default() }
}

fn share_of_red(picture: &Picture) -> f32 {
    picture.share(|pixel| picture.at(pixel).abs_diff_eq(Vec3::X, 0.05))
}

#[test]
#[ignore = "needs an X display and xdotool"]
fn the_panel_is_on_top_and_takes_a_real_pointer() {
    let game = Game::open();
    game.ask(|world| {
        let mesh = world.add_asset(Cuboid::from_length(4.0));
        let material = world.add_asset(StandardMaterial { unlit: true, ..default() });
        world.spawn((Mesh3d(mesh), MeshMaterial3d::<StandardMaterial>(material)));
    });
    stays_on_top_whatever_the_cameras_do(&game);
    game.replace_cameras(|world| _ = world.spawn(camera(default())));
    a_drag_changes_the_image_and_the_matrices(&game);
    a_grabbed_cursor_keeps_looking_around(&game);
    the_primary_context_is_painted(&game);
    the_panel_draws_any_texture_in_its_true_colour(&game);
    copy_and_paste_work_on_a_cyrillic_layout(&game);
}

fn stays_on_top_whatever_the_cameras_do(game: &Game) {
    game.replace_cameras(|world| _ = world.spawn(camera(default())));
    let plain = game.wait_for("the panel's text", || {
        let [_, panel] = game.halves();
        (panel.share(|pixel| panel.at(pixel).min_element() > 0.3) > 0.005).then_some(panel)
    });
    let games: [(&str, fn(&mut World)); 4] = [
        ("a texture first", |world| {
            let image = Image::new_target_texture(64, 64, TextureFormat::Rgba8UnormSrgb, None);
            let target = RenderTarget::from(world.add_asset(image));
            world.spawn((camera(Camera { order: -1, ..default() }), target));
            world.spawn(camera(default()));
        }),
        ("a split screen", |world| {
            (0..4).for_each(|player| _ = world.spawn(camera(quarter(player))))
        }),
        ("a second camera and UI on top", |world| {
            world.spawn(camera(default()));
            world.spawn((Camera2d, Msaa::Off, Camera { order: 1, ..default() }));
            let whole = Node { width: percent(100), height: percent(100), ..default() };
            world.spawn((whole, BackgroundColor(Color::WHITE)));
        }),
        ("no active camera", |world| {
            _ = world.spawn(camera(Camera { is_active: false, ..default() }))
        }),
    ];
    for (what, spawn) in games {
        game.replace_cameras(spawn);
        game.halves()[1].assert_matches(&plain, 0.001, what);
    }
}

fn a_drag_changes_the_image_and_the_matrices(game: &Game) {
    let (field, reset) = (game.place_of("7.500"), game.place_of("Reset"));
    game.point_at(game.panel().center().with_x(0.0));
    let before = game.halves();
    let differences = || {
        let now = game.halves();
        [0, 1].map(|half| now[half].difference(&before[half]))
    };
    game.point_at(field);
    game.xdotool("mousedown 1");
    (1..=3).for_each(|step| game.point_at(field - vec2(60.0 * step as f32, 0.0)));
    game.xdotool("mouseup 1");
    game.wait_for("both change", || {
        differences().iter().all(|change| *change > 0.01).then_some(())
    });
    game.point_at(reset);
    game.xdotool("click 1");
    game.point_at(game.panel().center().with_x(0.0));
    game.wait_for("both come back", || {
        differences().iter().all(|change| *change < 0.001).then_some(())
    });
}

fn a_grabbed_cursor_keeps_looking_around(game: &Game) {
    let grab = |grab_mode| {
        move |world: &mut World| {
            let mut cursor = world.query::<&mut CursorOptions>().single_mut(world).unwrap();
            (cursor.grab_mode, cursor.visible) = (grab_mode, grab_mode == CursorGrabMode::None);
        }
    };
    game.ask(grab(CursorGrabMode::Locked));
    game.point_at(game.panel().center());
    game.wait_for("mouse look over the panel", || {
        Command::new("xdotool").args(["mousemove_relative", "0", "1"]).status().unwrap();
        game.ask(|world| (world.resource::<AccumulatedMouseMotion>().delta.y > 0.0).then_some(()))
    });
    game.ask(grab(CursorGrabMode::None));
    let has_pointer = |world: &mut World| world.resource::<ViewingInspector>().has_pointer();
    game.wait_for("the panel take the freed cursor", || game.ask(has_pointer).then_some(()));
}

/// A red square of 100 in the bottom left corner, plain or from one of Bevy's images.
fn the_primary_context_is_painted(game: &Game) {
    #[derive(Resource)]
    struct Texture(egui::TextureId, egui::Color32);
    let square = |mut contexts: EguiContexts, texture: Res<Texture>| -> Result {
        let context = contexts.ctx_mut()?;
        let corner = context.content_rect().left_bottom();
        let place = egui::Rect::from_two_pos(corner, corner + egui::vec2(100.0, -100.0));
        context.debug_painter().image(texture.0, place, egui::Rect::ZERO, texture.1);
        Ok(())
    };
    let assert_square = || {
        let [beside_panel, _] = game.halves();
        assert_eq!(share_of_red(&beside_panel.crop(UVec2::ZERO, uvec2(200, 100))), 0.5);
    };
    game.replace_cameras(|world| {
        (0..4).for_each(|player| _ = world.spawn(camera(quarter(player))))
    });
    game.ask(move |world| {
        world.insert_resource(Texture(default(), egui::Color32::RED));
        world.resource_mut::<Schedules>().add_systems(EguiPrimaryContextPass, square);
    });
    assert_square();
    game.replace_cameras(|world| _ = world.spawn(camera(default())));
    game.ask(|world| {
        let mut image = Image::default();
        image.set_color_at(0, 0, LinearRgba::RED.into()).unwrap();
        let image = EguiTextureHandle::Strong(world.add_asset(image));
        let texture = world.resource_mut::<EguiUserTextures>().add_image(image);
        world.insert_resource(Texture(texture, egui::Color32::WHITE));
    });
    assert_square();
}

/// Two squares in the top left corner: one from a texture of egui's, and one from an `Image`.
fn the_panel_draws_any_texture_in_its_true_colour(game: &Game) {
    const SRGB: [u8; 3] = [200, 120, 40];
    let [red, green, blue] = SRGB;
    let color = Color::srgb_u8(red, green, blue);
    game.ask(move |world| {
        let mut image = Image::default();
        image.set_color_at(0, 0, color).unwrap();
        let image = EguiTextureHandle::Strong(world.add_asset(image));
        let from_bevy = world.resource_mut::<EguiUserTextures>().add_image(image);
        let context = world.resource::<InspectorContext>();
        let from_egui =
            context.load_texture("square", egui::ColorImage::from_rgb([1, 1], &SRGB), default());
        let draw = move |ui: &mut egui::Ui| {
            for (left, texture) in [(0.0, from_egui.id()), (100.0, from_bevy)] {
                let place = egui::Rect::from_x_y_ranges(left..=left + 100.0, 0.0..=100.0);
                let place = place / ui.pixels_per_point();
                ui.ctx().debug_painter().image(
                    texture,
                    place,
                    egui::Rect::ZERO,
                    egui::Color32::WHITE,
                );
            }
        };
        context.on_end_pass("squares", std::sync::Arc::new(draw));
    });
    let screen = game.screenshot();
    for left in [0, 100] {
        let square = screen.crop(uvec2(left, screen.size.y - 100), UVec2::splat(100));
        let is_true = |pixel| square.at(pixel).abs_diff_eq(color.to_linear().to_vec3(), 0.01);
        assert_eq!(square.share(is_true), 1.0, "{} at {left}", square.at(UVec2::splat(50)));
    }
}

/// Copies the eye's y into its z, through the display's clipboard.
fn copy_and_paste_work_on_a_cyrillic_layout(game: &Game) {
    let send = |key_code, logical_key, state| {
        game.ask(move |world| {
            let window =
                world.query_filtered::<Entity, With<PrimaryWindow>>().single(world).unwrap();
            let (text, repeat) = (None, false);
            world.write_message(KeyboardInput {
                key_code,
                logical_key,
                state,
                text,
                repeat,
                window,
            });
        });
    };
    for (field, key_code, letter) in [("7.500", KeyCode::KeyC, "с"), ("8.000", KeyCode::KeyV, "м")]
    {
        game.point_at(game.place_of(field));
        game.xdotool("click 1");
        for state in [ButtonState::Pressed, ButtonState::Released] {
            send(KeyCode::ControlLeft, Key::Control, state);
            send(key_code, Key::Character(letter.into()), state);
        }
    }
    let eye = |world: &mut World| world.query::<&LookAtCamera>().single(world).unwrap().eye;
    game.wait_for("the pasted value", || (game.ask(eye).z == 7.5).then_some(()));
}
