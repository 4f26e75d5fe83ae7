//! A hidden-line drawing, computed on the CPU, shown over the rendered image and saved as SVG.

mod common;

use bevy::{math::DVec2, prelude::*};
use bevy_viewing::{
    inspector::bevy_egui::{EguiContexts, EguiPrimaryContextPass, egui},
    prelude::*,
    wireframe::WireframeMode,
};
use common::{panes::*, stage::CENTER};

const MODES: [(WireframeMode, &str); 4] = [
    (WireframeMode::HiddenLinesDashed, "Hidden lines dashed"),
    (WireframeMode::HiddenLinesRemoved, "Hidden lines removed"),
    (WireframeMode::BackFacesRemoved, "Back faces removed"),
    (WireframeMode::AllEdges, "All edges"),
];

/// An index into [`MODES`].
#[derive(Component)]
struct Mode(usize);

fn main() {
    let mut app = common::app("wireframe");
    PaneGrid { columns: 1, help: "Space: next mode.  Arrows: orbit.  S: save wireframe.svg." }
        .show(&mut app)
        .add_systems(Startup, spawn_camera)
        .add_systems(Update, (steer, save))
        .add_systems(EguiPrimaryContextPass, draw_lines)
        .run();
}

fn spawn_camera(mut commands: Commands) {
    let (_, title) = MODES[0];
    commands.spawn((
        pane(0, title),
        Mode(0),
        LookAtCamera::new(vec3(8.0, 6.0, 10.5), CENTER - 0.8 * Vec3::Y),
        FrustumProjection::from_fov_y(0.65, 0.1, 100.0),
    ));
}

fn steer(
    keys: Res<ButtonInput<KeyCode>>,
    time: Res<Time>,
    camera: Single<(&mut LookAtCamera, &mut Mode, &mut Name)>,
) {
    let (mut pose, mut mode, mut name) = camera.into_inner();
    let axis = |plus, minus| {
        (f32::from(keys.pressed(plus)) - f32::from(keys.pressed(minus))) * time.delta_secs()
    };
    let turn = vec2(
        axis(KeyCode::ArrowRight, KeyCode::ArrowLeft),
        axis(KeyCode::ArrowUp, KeyCode::ArrowDown),
    );
    if turn != Vec2::ZERO {
        pose.orbit(turn.x, turn.y);
    }
    if keys.just_pressed(KeyCode::Space) {
        mode.0 = (mode.0 + 1) % MODES.len();
        let (_, title) = MODES[mode.0];
        name.set(title);
    }
}

fn save(
    keys: Res<ButtonInput<KeyCode>>,
    capture: WireframeCapture,
    camera: Single<(Entity, &Mode)>,
) {
    let (camera, &Mode(index)) = *camera;
    let (mode, title) = MODES[index];
    if keys.just_pressed(KeyCode::KeyS)
        && let Some(capture) = capture.draw(camera, mode)
    {
        match std::fs::write("wireframe.svg", capture.drawing.to_svg(title)) {
            Ok(()) => info!("Saved wireframe.svg"),
            Err(error) => error!("Cannot save wireframe.svg: {error}"),
        }
    }
}

fn draw_lines(
    mut contexts: EguiContexts,
    capture: WireframeCapture,
    camera: Single<(Entity, &Mode, &ViewingPipeline)>,
) -> Result {
    let (camera, &Mode(index), pipeline) = *camera;
    let (mode, _) = MODES[index];
    let painter = contexts.ctx_mut()?.layer_painter(egui::LayerId::background());
    let capture = capture.draw(camera, mode).ok_or("the camera has no pipeline")?;
    let on_screen = |stroke: Vec<DVec2>| -> Vec<egui::Pos2> {
        stroke
            .iter()
            .map(|pixel| pipeline.grid().viewport_from_pixel(*pixel).to_array().into())
            .collect()
    };
    let [visible, hidden] = capture.drawing.strokes();
    for stroke in hidden.into_iter().map(on_screen) {
        let pen = (1.0, egui::Color32::from_black_alpha(130));
        painter.extend(egui::Shape::dashed_line(&stroke, pen, 5.0, 4.0));
    }
    for stroke in visible.into_iter().map(on_screen) {
        for ends in stroke.array_windows() {
            painter.line_segment(*ends, (1.6, egui::Color32::BLACK));
        }
    }
    Ok(())
}
