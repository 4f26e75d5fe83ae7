//! The panel driven through `egui_kittest`, on plain data.

mod editing;
mod layout;
mod outside;
mod text;

use super::{
    InspectorTab::{self, *},
    ViewingInspector,
    model::{code::Language, *},
    panel, saving,
    views::View,
};
use crate::{
    Capture,
    camera::*,
    math::{self, *},
    rigs::*,
    wireframe::*,
};
use bevy::{math::DMat4, prelude::*};
use bevy_egui::egui::{self, accesskit::Role};
use egui_kittest::{Harness, kittest::Queryable};

struct Bench {
    inputs: Inputs,
    pipeline: math::Pipeline,
    settings: ViewingInspector,
    scratch: Scratch,
    requests: Vec<Request>,
}

/// Stands in for the systems.
fn derive(inputs: &Inputs) -> Result<math::Pipeline, ViewingError> {
    let volume = match inputs.projection {
        ProjectionInput::Frustum(frustum) => {
            frustum.volume()?.fitted(frustum.fit, 640.0 / 480.0)?
        }
        ProjectionInput::Box(ortho) => ortho.volume()?.fitted(ortho.fit, 640.0 / 480.0)?,
        _ => ViewVolume::default(),
    };
    Ok(math::Pipeline::new(
        inputs.pose.look_at().frame()?,
        volume,
        PixelGrid::new(UVec2::new(640, 480))?,
    ))
}

fn worked_inputs() -> Inputs {
    Inputs {
        pose: PoseInput::LookAt(LookAtCamera::new(vec3(6.0, 7.5, 8.0), Vec3::ZERO)),
        projection: ProjectionInput::Frustum(FrustumProjection::new(
            -1.0, 1.0, -0.75, 0.75, 2.0, 20.0,
        )),
        screen: None,
        slant: None,
        lens: None,
        letterbox: None,
        blend: None,
        #[cfg(feature = "effects")]
        focus: None,
        gizmos: None,
    }
}

fn open_in(tab: InspectorTab, size: [f32; 2], scale: f32) -> Harness<'static, Bench> {
    let settings = ViewingInspector { tab, point: vec3(1.0, 2.0, 3.0), ..default() };
    let bench = Bench {
        inputs: worked_inputs(),
        pipeline: default(),
        settings,
        scratch: default(),
        requests: Vec::new(),
    };
    let fit = bench.settings.placement.scale(size[0]);
    let draw = move |ui: &mut egui::Ui, bench: &mut Bench| {
        let derived = derive(&bench.inputs);
        bench.pipeline = derived.unwrap_or(bench.pipeline);
        let errors: Vec<_> = derived.err().into_iter().collect();
        let snapshot = Snapshot {
            camera_name: "Main".into(),
            pipeline: bench.pipeline,
            errors: &errors,
            entity: None,
            passage: None,
            world_from_parent: DMat4::IDENTITY,
            scenery: &default(),
            gizmo_lines: &[],
            unseen: (&[], true),
            name_of: &|it| it.to_string(),
            is_on_window: true,
            is_2d: false,
            is_tiled: false,
            cameras: &|_| Vec::new(),
            entities: &|_| Vec::new(),
        };
        let mut view = View {
            snapshot: &snapshot,
            settings: &mut bench.settings,
            scratch: &mut bench.scratch,
            requests: &mut bench.requests,
        };
        panel::show(ui.ctx(), fit, &mut view, &mut bench.inputs);
    };
    let mut harness = Harness::builder()
        .with_size(size.map(|side| side / fit))
        .with_pixels_per_point(scale * fit)
        .build_ui_state(draw, bench);
    harness.run_steps(3);
    harness
}

fn open(tab: InspectorTab) -> Harness<'static, Bench> {
    open_in(tab, [1280.0, 720.0], 1.0)
}

fn click(harness: &mut Harness<Bench>, label: &str) {
    harness.get_by_label(label).click();
    harness.run_steps(3);
}

fn type_into(harness: &mut Harness<Bench>, field: &str, text: &str) {
    harness.get_all_by_role_and_label(Role::SpinButton, field).next().unwrap().focus();
    harness.run_steps(2);
    harness.event(egui::Event::Text(text.into()));
    harness.key_press(egui::Key::Enter);
    harness.run_steps(3);
}
