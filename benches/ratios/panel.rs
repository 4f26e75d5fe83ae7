//! The cost of the inspector: its egui pass against a window of plain labels, and its tabs in a large scene.

use crate::{
    apps::{Engine, app},
    paired::{Aim, compare},
    screen::Screen,
};
use bevy::{ecs::schedule::SingleThreadedExecutor, prelude::*};
use bevy_viewing::{
    inspector::{
        InspectorContext,
        InspectorTab::{self, *},
        bevy_egui::egui,
    },
    prelude::*,
};

fn pass(context: &egui::Context, mut contents: impl FnMut()) -> Vec<egui::epaint::ClippedShape> {
    let screen_rect = Some(egui::Rect::from_min_size(default(), [1920.0, 1080.0].into()));
    context.run_ui(egui::RawInput { screen_rect, ..default() }, |_| contents()).shapes
}

fn inspected(tab: InspectorTab) -> App {
    let mut app =
        app(Engine::WithoutGpu, |app| _ = app.add_plugins(ViewingInspectorPlugin::default()));
    let world = app.world_mut();
    let pose = LookAtCamera::new(vec3(6.0, 7.5, 8.0), Vec3::ZERO);
    world.spawn((Camera3d::default(), pose, FrustumProjection::default()));
    world.query::<&mut Window>().single_mut(world).unwrap().resolution.set(1920.0, 1080.0);
    world.resource_mut::<ViewingInspector>().tab = tab;
    (0..3).for_each(|_| app.update());
    app
}

pub fn open_panel() {
    for tab in [Pipeline, AllMatrices, Gpu, Trace, Why, Depth, Export] {
        let mut app = inspected(tab);
        let labels = &app.world().resource::<bevy::app::MainScheduleOrder>().labels;
        let draw = *labels.iter().find(|label| format!("{label:?}") == "Draw").unwrap();
        // The texts are read in a second app, because reading them slows every later pass.
        let texts = {
            let mut twin = inspected(tab);
            let screen = Screen::of(twin.world().resource::<InspectorContext>());
            twin.update();
            screen.texts()
        };
        let panel = || app.world_mut().run_schedule(draw);

        let plain = egui::Context::default();
        // The baseline runs as a system in a schedule, as the panel does.
        let (mut world, mut labels, count, context) =
            (World::new(), Schedule::default(), texts.len(), plain.clone());
        labels.set_executor(SingleThreadedExecutor::new()).add_systems(move || {
            // The labels wrap, so that all of them are on screen and are drawn.
            let window = egui::Window::new("Labels").fixed_size([1800.0, 1000.0]);
            window.show(&context, |ui| {
                ui.horizontal_wrapped(|ui| {
                    texts.iter().for_each(|text| _ = ui.add(egui::Label::new(text).extend()))
                })
            });
        });
        compare(panel, || _ = plain.tessellate(pass(&plain, || labels.run(&mut world)), 1.0))
            .report(
                &format!("the panel, {tab:?} / a window of its {count} texts as labels"),
                Aim::AtMost(1.5),
            );
    }
}

/// Makes a field of 10,000 balls of 720 triangles each, and selects the entity that `question` names.
fn field(question: &str, tab: InspectorTab) -> App {
    let mut app = inspected(tab);
    let world = app.world_mut();
    let material = MeshMaterial3d(world.add_asset::<StandardMaterial>(Color::WHITE));
    let [ball, wall] = [Sphere::new(0.045).into(), Mesh::from(Cuboid::new(30.0, 0.1, 30.0))]
        .map(|mesh| Mesh3d(world.add_asset(mesh)));
    let root = world.spawn((Transform::IDENTITY, Visibility::default())).id();
    let place = |index: u32| {
        Transform::from_xyz(
            (index % 100) as f32 / 10.0 - 5.0,
            0.0,
            (index / 100) as f32 / 10.0 - 5.0,
        )
    };
    let balls: Vec<_> = world
        .spawn_batch(
            (0..10_000)
                .map(|index| (ball.clone(), material.clone(), place(index), ChildOf(root)))
                .collect::<Vec<_>>(),
        )
        .collect();
    let mut slab =
        |y| world.spawn((wall.clone(), material.clone(), Transform::from_xyz(0.0, y, 0.0))).id();
    let entity = match question {
        "one ball" => balls[5050],
        "the root of all" => root,
        "the ground under them" => slab(-0.1),
        "the ground, under a roof" => [slab(-0.1), slab(1.0)][0],
        _ => [root, slab(1.0)][0],
    };
    world.resource_mut::<ViewingInspector>().entity = Some(entity);
    (0..3).for_each(|_| app.update());
    app
}

pub fn why_unseen() {
    for question in [
        "one ball",
        "the root of all",
        "the ground under them",
        "the ground, under a roof",
        "the root, under a roof",
    ] {
        let [mut asking, mut plain] = [Why, Pipeline].map(|tab| field(question, tab));
        // The panel answers in one of every eleven frames here.
        let frames = |app: &mut App| (0..11).for_each(|_| app.update());
        compare(|| frames(&mut asking), || frames(&mut plain)).report(
            &format!("11 frames of 10,000 meshes, why: {question} / another tab"),
            Aim::None,
        );
    }
}

/// The camera moves, so nothing can be kept from one frame to the next.
pub fn outside() {
    let turn = |mut pose: Single<&mut LookAtCamera>| pose.orbit(0.01, 0.0);
    let [mut outside, mut other, mut closed] = [Outside, Pipeline, Outside].map(|tab| {
        let mut app = field("one ball", tab);
        app.add_systems(Update, turn).world_mut().resource_mut::<ViewingInspector>().entity = None;
        app
    });
    // It counts the meshes in one of every eleven frames here.
    let frames = |app: &mut App| (0..11).for_each(|_| app.update());
    compare(|| frames(&mut outside), || frames(&mut other))
        .report("11 frames of 10,000 meshes, outside view / another tab", Aim::AtMost(1.1));
    closed.world_mut().resource_mut::<ViewingInspector>().tab = Pipeline;
    compare(|| frames(&mut closed), || frames(&mut other))
        .report("the same after it is closed / never opened", Aim::AtMost(1.03));
}
