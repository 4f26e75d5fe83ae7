//! The panel driven through `egui_kittest`, on plain data.

mod depth;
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

struct Fixture {
    inputs: Inputs,
    pipeline: math::Pipeline,
    settings: ViewingInspector,
    state: PanelState,
    requests: Vec<Request>,
}

/// Stands in for the systems.
fn derive(inputs: &Inputs) -> Result<math::Pipeline, ViewingError> {
    let volume = match inputs.projection {
        ProjectionInput::Frustum(frustum) => {
            frustum.volume()?.fitted(frustum.fit, 640.0 / 480.0)?
        }
        ProjectionInput::Orthographic(ortho) => ortho.volume()?.fitted(ortho.fit, 640.0 / 480.0)?,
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
        oblique_plane: None,
        lens: None,
        letterbox: None,
        blend: None,
        #[cfg(feature = "effects")]
        focus: None,
        gizmos: None,
    }
}

fn open_in(tab: InspectorTab, size: [f32; 2], scale: f32) -> Harness<'static, Fixture> {
    let settings = ViewingInspector { tab, point: vec3(1.0, 2.0, 3.0), ..default() };
    let fixture = Fixture {
        inputs: worked_inputs(),
        pipeline: default(),
        settings,
        state: default(),
        requests: Vec::new(),
    };
    let fit = fixture.settings.placement.scale(size[0]);
    let draw = move |ui: &mut egui::Ui, fixture: &mut Fixture| {
        let derived = derive(&fixture.inputs);
        fixture.pipeline = derived.unwrap_or(fixture.pipeline);
        let errors: Vec<_> = derived.err().into_iter().collect();
        let snapshot = Snapshot {
            camera_name: "Main".into(),
            pipeline: fixture.pipeline,
            errors: &errors,
            entity: None,
            surface_view: None,
            world_from_parent: DMat4::IDENTITY,
            scene_meshes: &default(),
            gizmo_lines: &[],
            unseen: (&[], true),
            name_of: &|entity| entity.to_string(),
            is_on_window: true,
            is_2d: false,
            is_tiled: false,
            cameras: &|_| Vec::new(),
            entities: &|_| Vec::new(),
        };
        let mut view = View {
            snapshot: &snapshot,
            settings: &mut fixture.settings,
            state: &mut fixture.state,
            requests: &mut fixture.requests,
        };
        panel::show(ui.ctx(), fit, &mut view, &mut fixture.inputs);
    };
    let mut harness = Harness::builder()
        .with_size(size.map(|side| side / fit))
        .with_pixels_per_point(scale * fit)
        .build_ui_state(draw, fixture);
    harness.run_steps(3);
    harness
}

fn open(tab: InspectorTab) -> Harness<'static, Fixture> {
    open_in(tab, [1280.0, 720.0], 1.0)
}

fn click(harness: &mut Harness<Fixture>, label: &str) {
    harness.get_by_label(label).click();
    harness.run_steps(3);
}

fn type_into(harness: &mut Harness<Fixture>, field: &str, text: &str) {
    harness.get_all_by_role_and_label(Role::SpinButton, field).next().unwrap().focus();
    harness.run_steps(2);
    harness.event(egui::Event::Text(text.into()));
    harness.key_press(egui::Key::Enter);
    harness.run_steps(3);
}
