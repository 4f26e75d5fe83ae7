//! With an ideal fisheye, which puts a ray `focal_length` pixels from the middle for each radian.

use super::*;
use bevy_viewing::{CalibratedLens, wireframe::WireframeMode};

fn fisheye(focal_length: f32) -> impl Bundle {
    let intrinsics = Intrinsics::colmap(focal_length, focal_length, 320.0, 240.0, uvec2(640, 480));
    let lens = CalibratedLens(Distortion::fisheye([0.0; 4]));
    (Camera3d::default(), FrustumProjection::from_intrinsics(intrinsics, 0.1, 99.0), lens, VGA)
}

fn off_axis(angle: f32, direction: Vec2) -> Vec3 {
    (direction * angle.sin()).extend(-angle.cos()) * 9.0
}

#[test]
fn points_rays_sight_and_lines_all_follow_the_lens() {
    let mut app = engine_app();
    let camera = app.start(fisheye(320.0));
    let (point, pipeline) = (off_axis(1.2, vec2(0.8, 0.6)), app.pipeline(camera));
    let pixel = pipeline.trace(point.as_dvec3()).through_lens.unwrap();
    assert_abs_diff_eq!(pixel, dvec2(319.5 + 307.2, 239.5 + 230.4), epsilon = 1e-3);
    assert_abs_diff_eq!(app.projected(camera, point).xy(), vec2(627.2, 9.6), epsilon = 1e-3);
    assert_abs_diff_eq!(
        *pipeline.ray_through_pixel(pixel).unwrap().direction,
        point / 9.0,
        epsilon = 1e-5
    );
    assert_abs_diff_eq!(
        pipeline.intrinsics().unwrap().to_colmap()[..],
        [320.0, 320.0, 320.0, 240.0][..],
        epsilon = 1e-3
    );

    // The second is in the pinhole picture, but above the bent one.
    let cubes = [point, off_axis(0.9, Vec2::Y)].map(|at| app.cube(0.1, at));
    app.update();
    let ask = move |check: SightCheck, capture: WireframeCapture| {
        (
            cubes.map(|cube| check.explain(camera, cube).unwrap()),
            capture.draw(camera, WireframeMode::AllEdges).unwrap().drawing,
        )
    };
    let (sights, drawing) = app.world_mut().run_system_once(ask).unwrap();
    assert!(matches!(sights, [Sight::InView, Sight::AroundView { .. }]), "{sights:?}");
    assert!(
        drawing.lines().len() >= 12
            && drawing.lines().iter().all(|line| line.start.distance(pixel) < 5.0)
    );
}

#[test]
fn what_a_lens_cannot_do_is_said_once_and_a_bad_one_is_held() {
    let mut app = minimal_app();
    let mut said = |add: &dyn Fn(&mut App) -> Entity| {
        warnings(|| {
            add(&mut app);
            app.frames(3);
        })
    };
    assert_eq!(said(&|app| app.start(fisheye(320.0))), [""; 0]);
    assert!(matches!(&said(&|app| app.start(fisheye(200.0)))[..], [only] if only.contains("75°")));
    let lens = CalibratedLens(Distortion::fisheye([0.0; 4]));
    assert!(
        matches!(&said(&|app| app.start((OFF_CENTRE_BOX, lens)))[..], [only] if only.contains("left out"))
    );

    let camera = app.start(fisheye(320.0));
    let before = app.pipeline(camera);
    app.set(camera, CalibratedLens(Distortion::fisheye([f64::NAN; 4])));
    assert_eq!(
        (app.pipeline(camera), app.read::<InvalidCamera>(camera).errors()[0].input()),
        (before, "distortion")
    );
    app.world_mut().entity_mut(camera).remove::<CalibratedLens>();
    app.update();
    assert_eq!(
        (app.pipeline(camera).lens(), app.world().get::<InvalidCamera>(camera)),
        (None, None)
    );
}
