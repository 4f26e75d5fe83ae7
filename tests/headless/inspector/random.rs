//! Random games, each run with and without the inspector.

use super::*;
use bevy::{
    input::mouse::{AccumulatedMouseMotion, AccumulatedMouseScroll},
    ui::DefaultUiCamera,
};
use fastrand::Rng;

/// All that the game knew in its last `Update`, with entities by their number in the game.
#[derive(Resource, Clone, Debug, Default, PartialEq)]
struct Knowledge {
    input: String,
    cameras: Vec<String>,
}

#[derive(Component, Clone)]
struct Number(usize);

fn learn_input(
    mut knowledge: ResMut<Knowledge>,
    (codes, keys): (Res<ButtonInput<KeyCode>>, Res<ButtonInput<Key>>),
    (buttons, touches): (Res<ButtonInput<MouseButton>>, Res<Touches>),
    (motion, scroll): (Res<AccumulatedMouseMotion>, Res<AccumulatedMouseScroll>),
    windows: Query<&Window>,
    mut stream: MessageReader<WindowEvent>,
) {
    fn sorted<T: core::fmt::Debug>(items: impl Iterator<Item = T>) -> Vec<String> {
        let mut items: Vec<_> = items.map(|item| format!("{item:?}")).collect();
        items.sort();
        items
    }
    let known = [
        sorted(codes.get_pressed()),
        sorted(codes.get_just_released()),
        sorted(keys.get_pressed()),
        sorted(buttons.get_pressed()),
        sorted(buttons.get_just_released()),
        sorted(touches.iter().map(|touch| touch.position())),
        sorted([motion.delta, scroll.delta].into_iter()),
        sorted(windows.iter().map(Window::cursor_position)),
        stream.read().map(|event| format!("{:?}", core::mem::discriminant(event))).collect(),
    ];
    knowledge.input = format!("{known:?}");
}

fn learn_cameras(
    mut knowledge: ResMut<Knowledge>,
    cameras: Query<(Entity, Option<&Number>, &Camera, &bevy::ecs::archetype::Archetype)>,
    ui: DefaultUiCamera,
) {
    let uppermost = cameras
        .iter()
        .find(|(entity, ..)| Some(*entity) == ui.get())
        .map(|(_, _, camera, _)| camera.order);
    let describe = |(_, number, camera, archetype): (
        _,
        Option<&Number>,
        &Camera,
        &bevy::ecs::archetype::Archetype,
    )| {
        let number = number.map(|number| number.0);
        let (components, matrix) = (archetype.component_count(), camera.clip_from_view());
        format!("{number:?}: {components} components, {matrix}, UI on order {uppermost:?}")
    };
    knowledge.cameras = cameras.iter().map(describe).collect();
    knowledge.cameras.sort();
}

struct Game {
    app: App,
    random: Rng,
    cameras: Vec<Entity>,
    windows: Vec<Entity>,
    is_down: [bool; 7],
}

impl Game {
    /// The same seed makes the same game.
    fn new(seed: u64, has_inspector: bool) -> Self {
        let mut random = Rng::with_seed(seed);
        let (egui_place, is_hidden) = (random.u8(..3), random.u8(..4) == 0);
        let mut app = engine_app_with(default(), |app| {
            for place in [1, 2] {
                if egui_place == place {
                    app.add_plugins(EguiPlugin::default());
                    // Else bevy_egui itself panics on a clone of its camera.
                    app.insert_resource(EguiGlobalSettings {
                        auto_create_primary_context: false,
                        ..default()
                    });
                }
                if has_inspector && place == 1 {
                    add_inspector(app);
                    inspector(app).visible = !is_hidden;
                }
            }
            app.init_resource::<Knowledge>().add_systems(Update, (learn_input, learn_cameras));
        });
        let mut windows = vec![app.main_window()];
        windows.extend(random.bool().then(|| app.world_mut().spawn(Window::default()).id()));
        Self { app, random, cameras: Vec::new(), windows, is_down: [false; 7] }
    }

    fn change_cameras(&mut self) {
        let (random, world) = (&mut self.random, self.app.world_mut());
        let (number, count) = (Number(random.usize(..)), self.cameras.len());
        let Some(index) = (random.u8(..4) > 0 && count > 0).then(|| random.usize(..count)) else {
            let camera = match random.u8(..3) {
                0 => world.spawn((number, Camera2d)),
                1 => world.spawn((number, Camera3d::default())),
                _ => world.spawn((number, Camera3d::default(), POSE, OFF_AXIS)),
            };
            return self.cameras.push(camera.id());
        };
        let image = world.add_asset(Image::default());
        let mut camera = world.entity_mut(self.cameras[index]);
        match random.u8(..8) {
            0 => self.cameras.push(camera.clone_and_spawn()),
            1 => _ = camera.insert(Disabled),
            2 => _ = camera.remove::<Disabled>(),
            3 => camera.get_mut::<Camera>().unwrap().is_active ^= true,
            4 => _ = camera.insert(quarter_viewport(random.isize(0..9))),
            5 => _ = camera.insert(RenderTarget::from(image)),
            6 => {
                let window = self.windows[random.usize(..self.windows.len())];
                camera.insert(RenderTarget::Window(WindowRef::Entity(window)));
            }
            _ => {
                camera.despawn();
                self.cameras.remove(index);
            }
        }
    }

    /// Points no farther right than `reach`, except in a drag or in the second window.
    fn give_input(&mut self, reach: f32) {
        let is_dragging = self.is_down[..2].contains(&true);
        let at = |random: &mut Rng, reach| vec2(random.f32() * reach, random.f32() * 719.0);
        match self.random.usize(..11) {
            7 | 8 => {
                self.app.point_at(at(&mut self.random, if is_dragging { 1279.0 } else { reach }))
            }
            9 => self.app.scroll(1.0),
            10 if !is_dragging => {
                if let Some(second) = self.windows.get(1) {
                    self.app.point_in(*second, at(&mut self.random, 1279.0));
                    self.app.point_at(at(&mut self.random, reach));
                }
            }
            10 => {}
            which => {
                let at = at(&mut self.random, reach);
                self.toggle(which, at);
            }
        }
    }

    fn toggle(&mut self, which: usize, at: Vec2) {
        self.is_down[which] ^= true;
        let is_down = self.is_down[which];
        match which {
            0 | 1 => {
                self.app.point_at(at);
                self.app.button([MouseButton::Left, MouseButton::Right][which], is_down);
            }
            2 => {
                self.app.touch(0, if is_down { TouchPhase::Started } else { TouchPhase::Ended }, at)
            }
            3 => self.app.key((KeyCode::Tab, Key::Tab), is_down),
            4 => self.app.key((KeyCode::Space, Key::Space), is_down),
            5 => self.app.key((KeyCode::ShiftLeft, Key::Shift), is_down),
            _ => self.app.key((KeyCode::Digit1, Key::Character("1".into())), is_down),
        }
    }

    fn step(&mut self, reach: f32) -> Knowledge {
        (0..self.random.u8(..3)).for_each(|_| self.change_cameras());
        (0..self.random.u8(..4)).for_each(|_| self.give_input(reach));
        self.app.update();
        self.app.world().resource::<Knowledge>().clone()
    }
}

fn seeds() -> core::ops::Range<u64> {
    0..std::env::var("INSPECTOR_GAMES").map_or(4, |count| count.parse().unwrap())
}

#[test]
fn while_the_panel_is_not_in_use_a_game_cannot_tell_that_it_is_there() {
    for seed in seeds() {
        let [mut plain, mut inspected] = [false, true].map(|has| Game::new(seed, has));
        for frame in 0..60 {
            assert_eq!(inspected.step(790.0), plain.step(790.0), "seed {seed}, frame {frame}");
            let app = &mut inspected.app;
            if frame > 0 && inspector(app).visible {
                assert_eq!(area(app), Rect::new(796.0, 0.0, 1280.0, 720.0), "seed {seed}");
                assert!(app.shows("Hide"), "seed {seed}, frame {frame}");
            }
        }
    }
}

#[test]
fn whatever_is_done_to_the_panel_nothing_stays_down_in_the_game() {
    for seed in seeds() {
        let mut game = Game::new(seed, true);
        for frame in 0..100 {
            game.step(1279.0);
            if frame % 30 == 20 {
                game.app.tap((KeyCode::F2, Key::F2));
            }
        }
        for which in 0..game.is_down.len() {
            if game.is_down[which] {
                game.toggle(which, Vec2::ONE);
            }
        }
        game.app.frames(2);
        let world = game.app.world();
        let down = [
            world.resource::<ButtonInput<KeyCode>>().get_pressed().len(),
            world.resource::<ButtonInput<Key>>().get_pressed().len(),
            world.resource::<ButtonInput<MouseButton>>().get_pressed().len(),
            world.resource::<Touches>().iter().count(),
        ];
        assert_eq!(down, [0; 4], "seed {seed}");
    }
}
