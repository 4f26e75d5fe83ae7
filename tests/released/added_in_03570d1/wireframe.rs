use super::*;
use bevy_viewing::{
    Capture,
    wireframe::{Drawing, Paper, PaperError, WireMeshError, WireframeMode},
};

fn signatures(capture: WireframeCapture, paper: Paper, error: PaperError) {
    let (camera, mode) = (Entity::PLACEHOLDER, WireframeMode::AllEdges);
    is::<Option<Capture>>(capture.draw_with_crease_angle(camera, mode, 1_f32));
    let _: fn(Sight) -> WireMeshError = WireMeshError::Undrawn;

    let _: fn(&Drawing) -> [Vec<Vec<DVec2>>; 2] = Drawing::strokes;
    let _: fn(&Drawing, &str, Paper) -> Result<String, PaperError> = Drawing::to_svg_on;

    is::<(Vec2, Option<f32>)>((paper.size, paper.scale));
    const _: [Paper; 2] = [Paper::A4, Paper::new(1_f32, 1_f32).with_scale(1_f32)];
    implements!(Paper: Copy, Debug, PartialEq, Send, Sync);

    match error {
        PaperError::Invalid(paper) => is::<Paper>(paper),
        PaperError::Perspective => {}
        PaperError::DoesNotFit { largest_scale, .. } => is::<f32>(largest_scale),
        _ => {}
    }
    implements!(PaperError: Copy, Debug, Display, Error, PartialEq, Send, Sync);
}

/// Draws a cube, with its hidden lines dashed, and a second cube that has no material.
fn draw_cube(eye: Vec3, projection: impl Bundle, crease_angle: f32) -> Capture {
    let mut app = app();
    spawn_cube(&mut app, Vec3::ZERO);
    let bare = spawn_cube(&mut app, Vec3::X);
    app.world_mut().entity_mut(bare).remove::<MeshMaterial3d<StandardMaterial>>();
    let camera = spawn_camera(&mut app, (LookAtCamera::new(eye, Vec3::ZERO), projection));
    run_frames(&mut app, 3);
    let draw = move |capture: WireframeCapture| {
        capture.draw_with_crease_angle(camera, WireframeMode::HiddenLinesDashed, crease_angle)
    };
    app.world_mut().run_system_once(draw).unwrap().unwrap()
}

#[test]
fn a_capture_draws_creases_and_lists_what_it_skipped() {
    let eye = vec3(4.0, 5.0, 6.0);
    let segments = |capture: &Capture| {
        let count = |strokes: Vec<Vec<DVec2>>| strokes.iter().map(|points| points.len() - 1).sum();
        capture.drawing.strokes().map::<_, usize>(count)
    };
    let capture = draw_cube(eye, FrustumProjection::default(), 0.5);
    assert_eq!(segments(&capture), [9, 3]);
    assert!(matches!(capture.skipped[..], [(_, WireMeshError::Undrawn(Sight::NoMaterial { .. }))]));
    // A crease angle over 90° leaves only the silhouette.
    assert_eq!(segments(&draw_cube(eye, FrustumProjection::default(), 2.0)), [6, 0]);
}

#[test]
fn only_a_parallel_view_is_put_on_paper_to_scale() {
    let eye = Vec3::Z * 9.0;
    let drawing = draw_cube(eye, OrthoVolume::from_height(4.0, 0.0, 20.0), 0.5).drawing;
    let svg = drawing.to_svg_on("Cube", Paper::A4.with_scale(0.05)).unwrap();
    assert!(svg.contains(r#"width="297mm""#) && svg.contains(r#"height="210mm""#), "{svg}");
    // The margins leave 190 mm for a side of 2 m.
    let error = drawing.to_svg_on("Cube", Paper::A4.with_scale(0.1)).unwrap_err();
    let PaperError::DoesNotFit { largest_scale, .. } = error else { panic!("{error:?}") };
    assert_abs_diff_eq!(largest_scale, 0.095, epsilon = 1e-4);

    let drawing = draw_cube(eye, FrustumProjection::default(), 0.5).drawing;
    assert_eq!(drawing.to_svg_on("Cube", Paper::A4.with_scale(0.05)), Err(PaperError::Perspective));
}
