use super::*;
use bevy_viewing::{
    CalibratedLens,
    calibration::{
        CalibratedCamera, Calibration, CalibrationError, CalibrationErrorKind, CalibrationPlugin,
    },
    math::{Distortion, Frame3},
};
use std::path::{Path, PathBuf};

fn signatures(error: CalibrationError) {
    implements!(CalibrationPlugin: Copy, Debug, Default, Plugin);

    is::<Result<Calibration, CalibrationError>>(Calibration::read("path"));
    is::<Result<Calibration, CalibrationError>>(Calibration::read_with_size(
        Path::new("path"),
        VGA,
    ));
    let _: fn(&Calibration) -> &[CalibratedCamera] = Calibration::cameras;
    let _: fn(&Calibration) -> &[(DVec3, Srgba)] = Calibration::points;
    implements!(Calibration: Asset, Clone, Debug, Default, PartialEq, TypePath);

    let _: fn(&CalibratedCamera) -> &str = CalibratedCamera::name;
    let _: fn(&CalibratedCamera) -> Intrinsics = CalibratedCamera::intrinsics;
    let _: fn(&CalibratedCamera) -> Distortion = CalibratedCamera::distortion;
    let _: fn(&CalibratedCamera) -> Frame3 = CalibratedCamera::frame;
    let _: fn(&CalibratedCamera) -> &[(u32, Vec2)] = CalibratedCamera::observations;
    let _: fn(&CalibratedCamera, DVec3) -> Option<DVec2> = CalibratedCamera::project;
    let _: fn(&CalibratedCamera, DVec2) -> Option<DVec3> = CalibratedCamera::unproject;
    type Components = (LookAtCamera, FrustumProjection, CalibratedLens);
    let _: fn(&CalibratedCamera, f32, f32) -> Result<Components, ViewingError> =
        CalibratedCamera::components;
    implements!(CalibratedCamera: Clone, Debug, PartialEq, Send, Sync);

    is::<(PathBuf, String, CalibrationErrorKind)>((error.file, error.key, error.kind));
    implements!(CalibrationError: Clone, Debug, Display, Error, PartialEq, Send, Sync);
    use CalibrationErrorKind::{Ambiguous, Malformed, Missing, TooLarge, UnknownModel, Unreadable};
    let _ = [Unreadable, TooLarge, Malformed, Missing, Ambiguous, UnknownModel];
    implements!(CalibrationErrorKind: Copy, Debug, Eq, Hash, PartialEq, Send, Sync);
}

/// Writes a file into the asset folder of [`app_with`].
fn write(name: &str, text: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("released").join(name);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(&path, text).unwrap();
    path
}

const ROS: &str = "\
image_width: 640
image_height: 480
camera_name: webcam
camera_matrix: {rows: 3, cols: 3, data: [500, 0, 319.5, 0, 500, 239.5, 0, 0, 1]}
distortion_model: plumb_bob
distortion_coefficients: {rows: 1, cols: 5, data: [-0.25, 0, 0, 0, 0]}
";

/// This file gives no image size.
const NERF: &str = r#"{"camera_angle_x": 1.5707963267948966, "frames": [{"file_path": "first",
    "transform_matrix": [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 4], [0, 0, 0, 1]]}]}"#;

#[test]
fn a_ros_file_gives_a_camera_that_projects_as_opencv_does() {
    let file = Calibration::read(write("ros.yaml", ROS)).unwrap();
    let [camera] = file.cameras() else { panic!("{file:?}") };
    assert_eq!(camera.name(), "webcam");
    assert_eq!(camera.intrinsics(), Intrinsics::opencv(500.0, 500.0, 319.5, 239.5, VGA));
    assert_eq!(camera.distortion().radial, [-0.25, 0.0, 0.0, 0.0]);

    // 320 + 500 · 0.4 · (1 − 0.25 · 0.4²) = 512.
    let (point, pixel) = (dvec3(0.8, 0.0, 2.0), dvec2(512.0, 240.0));
    assert_abs_diff_eq!(camera.project(point).unwrap(), pixel, epsilon = 1e-9);
    assert_abs_diff_eq!(camera.unproject(pixel).unwrap(), point.normalize(), epsilon = 1e-9);
    assert_eq!(camera.project(-point), None);

    let mut app = app();
    let components = camera.components(0.1, 100.0).unwrap();
    let entity = spawn_camera(&mut app, (components, RenderTarget::None { size: VGA }));
    app.update();
    let through_lens = pipeline(&app, entity).trace(point).through_lens.unwrap();
    assert_abs_diff_eq!(through_lens, pixel - 0.5, epsilon = 0.01);
}

#[test]
fn a_colmap_folder_gives_poses_points_and_observations() {
    write("colmap/images.txt", "1 1 0 0 0 0 0 4 1 first.jpg\n420 240 7\n");
    write("colmap/points3D.txt", "7 1 0 1 255 0 0 0.1 1 0\n");
    let cameras = write("colmap/cameras.txt", "1 SIMPLE_PINHOLE 640 480 500 320 240\n");
    let model = Calibration::read(cameras.parent().unwrap()).unwrap();
    let [camera] = model.cameras() else { panic!("{model:?}") };
    assert_eq!(model.points(), [(dvec3(1.0, 0.0, 1.0), Srgba::RED)]);
    assert_eq!(camera.observations(), [(0, vec2(420.0, 240.0))]);
    assert_abs_diff_eq!(camera.frame().origin(), dvec3(0.0, 0.0, -4.0), epsilon = 1e-9);
    let pixel = camera.project(dvec3(1.0, 0.0, 1.0)).unwrap();
    assert_abs_diff_eq!(pixel, dvec2(420.0, 240.0), epsilon = 1e-9);
}

#[test]
fn a_file_with_no_image_size_takes_it_from_the_caller() {
    let path = write("nerf.json", NERF);
    assert_eq!(Calibration::read(&path).unwrap_err().kind, CalibrationErrorKind::Missing);
    let file = Calibration::read_with_size(&path, uvec2(800, 800)).unwrap();
    let pixel = file.cameras()[0].project(dvec3(1.0, 2.0, 0.0)).unwrap();
    assert_abs_diff_eq!(pixel, dvec2(500.0, 200.0), epsilon = 1e-6);
}

#[test]
fn an_error_names_the_file_and_the_key() {
    let path = write("unknown.yaml", &ROS.replace("plumb_bob", "periscope"));
    let error = Calibration::read(&path).unwrap_err();
    assert_eq!(error.kind, CalibrationErrorKind::UnknownModel);
    assert_eq!((&error.file, error.key.as_str()), (&path, "distortion_model"));
    let error = Calibration::read(path.with_file_name("absent.yaml")).unwrap_err();
    assert_eq!(error.kind, CalibrationErrorKind::Unreadable);
}

#[test]
fn a_calibration_loads_as_an_asset_with_the_image_size_as_its_setting() {
    let path = write("asset.json", NERF);
    let mut app = app_with(|app| _ = app.add_plugins(CalibrationPlugin));
    let server = app.world().resource::<AssetServer>().clone();
    let handle: Handle<Calibration> = server
        .load_builder()
        .with_settings(|size: &mut Option<[u32; 2]>| *size = Some([800, 800]))
        .load("released/asset.json");
    while !(server.is_loaded(&handle) || server.load_state(&handle).is_failed()) {
        app.update();
    }
    let expected = Calibration::read_with_size(path, uvec2(800, 800)).unwrap();
    assert_eq!(app.world().resource::<Assets<Calibration>>().get(&handle), Some(&expected));
}
