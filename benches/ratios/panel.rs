//! One egui pass and its tessellation: the open panel beside a window of plain labels.

use crate::{
    apps::{Engine, app},
    paired::{Aim, compare},
};
use bevy::{ecs::schedule::SingleThreadedExecutor, prelude::*};
use bevy_viewing::{
    inspector::{
        InspectorTab::*,
        bevy_egui::{EguiContext, EguiPrimaryContextPass, egui},
    },
    prelude::*,
};

fn pass(context: &egui::Context, mut contents: impl FnMut()) -> Vec<egui::epaint::ClippedShape> {
    let screen_rect = Some(egui::Rect::from_min_size(default(), [1920.0, 1080.0].into()));
    context.run_ui(egui::RawInput { screen_rect, ..default() }, |_| contents()).shapes
}

fn texts_in(shape: &egui::Shape) -> Vec<String> {
    match shape {
        egui::Shape::Text(text) => vec![text.galley.text().into()],
        egui::Shape::Vec(shapes) => shapes.iter().flat_map(texts_in).collect(),
        _ => Vec::new(),
    }
}

pub fn open_panel() {
    let mut app =
        app(Engine::WithoutGpu, |app| _ = app.add_plugins(ViewingInspectorPlugin::default()));
    let pose = LookAtCamera::new(vec3(6.0, 7.5, 8.0), Vec3::ZERO);
    let camera =
        app.world_mut().spawn((Camera3d::default(), pose, FrustumProjection::default())).id();
    (0..3).for_each(|_| app.update());
    let ours = app.world_mut().get_mut::<EguiContext>(camera).unwrap().get_mut().clone();

    // Waking threads would add the same large constant to both sides, and flatter the ratio.
    app.edit_schedule(EguiPrimaryContextPass, |schedule| {
        _ = schedule.set_executor(SingleThreadedExecutor::new())
    });

    for tab in [Pipeline, AllMatrices, Gpu, Trace, Why, Depth, Export] {
        app.world_mut().resource_mut::<ViewingInspector>().tab = tab;
        let mut panel = || pass(&ours, || app.world_mut().run_schedule(EguiPrimaryContextPass));
        panel();
        let texts: Vec<_> = panel().iter().flat_map(|clipped| texts_in(&clipped.shape)).collect();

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
        compare(
            || _ = ours.tessellate(panel(), 1.0),
            || _ = plain.tessellate(pass(&plain, || labels.run(&mut world)), 1.0),
        )
        .report(
            &format!("the panel, {tab:?} / a window of its {count} texts as labels"),
            Aim::AtMost(1.5),
        );
    }
}
