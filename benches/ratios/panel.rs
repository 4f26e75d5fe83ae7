//! One egui pass and its tessellation: the open panel beside a window of plain labels.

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
        // In an app of its own, because reading the screen takes time.
        let texts = {
            let mut twin = inspected(tab);
            let screen = Screen::of(twin.world().resource::<InspectorContext>());
            twin.update();
            screen.texts()
        };
        let panel = || app.world_mut().run_schedule(draw);

        let plain = egui::Context::default();
        // A system in a schedule, like the panel.
        let (mut world, mut labels, count, context) =
            (World::new(), Schedule::default(), texts.len(), plain.clone());
        labels.set_executor(SingleThreadedExecutor::new()).add_systems(move || {
            // Wrapped, so that all of them are on screen and drawn.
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
