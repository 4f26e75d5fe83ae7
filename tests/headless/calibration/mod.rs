mod errors;
mod samples;

use super::*;
use bevy::{
    asset::io::{AssetSourceBuilder, AssetSourceEvent, AssetSourceId, AssetWatcher},
    math::DVec2,
};
use bevy_viewing::calibration::*;
use std::path::{Path, PathBuf};

fn fixture(extension: &str) -> String {
    std::fs::read_to_string(format!(
        "{}/tests/fixtures/opencv/camera.{extension}",
        common::version::ROOT
    ))
    .unwrap()
}

fn write(name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join(format!("calibration-{}/{name}", std::process::id()));
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::write(&path, contents).unwrap();
    path
}

const ROS: &str = "# café\nimage_width: 640\nimage_height: 480\ncamera_matrix: {rows: 3, cols: 3, data: [500, 0, 319.5, 0, 400, 239.5, 0, 0, 1]}\ndistortion_model: plumb_bob\ndistortion_coefficients: [-0.2, 0, 0, 0, 0]\n";
const KALIBR: &str = "cam0: &first\n  camera_model: pinhole\n  intrinsics: [500, 400, 319.5, 239.5]\n  distortion_model: radtan\n  distortion_coeffs: [-0.2, 0, 0, 0]\n  resolution: [640, 480]\ncam1:\n  <<: *first\n  T_cn_cnm1: [[1, 0, 0, -0.4], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]\n";
const NERF: &str = r#"{"w": 640, "h": 480, "fl_x": 500, "fl_y": 400, "k1": -0.2, // shared
"frames": [{"file_path": "a//b", "transform_matrix": [[1, 0, 0, 0], [0, -1, 0, 0], [0, 0, -1, 0], [0, 0, 0, 1]]}]}"#;
const COLMAP: &str = "# café\n7 OPENCV 640 480 500 400 320 240 -0.2 0 0 0\n";

/// This point is at radius ½, where the barrel distortion of those four files scales it by 0.95.
const POINT: DVec3 = dvec3(0.4, -0.3, 1.0);
const PIXEL: DVec2 = dvec2(510.0, 126.0);

#[test]
fn files_written_by_opencv_project_to_the_pixel_that_opencv_computes() {
    let line = include_str!("../../fixtures/opencv/pixels.txt").lines().nth(40).unwrap();
    let numbers: Vec<f64> = line.split(' ').filter_map(|word| word.parse().ok()).collect();
    let [_skew, .., x, y, z, u, v] = numbers[..] else { panic!("{line}") };
    assert_eq!(numbers.len(), 20);
    for extension in ["yml", "xml", "json"] {
        let file =
            Calibration::read(write(&format!("opencv.{extension}"), fixture(extension))).unwrap();
        assert_abs_diff_eq!(
            file.cameras()[0].project(dvec3(x, y, z)).unwrap(),
            dvec2(u, v) + 0.5,
            epsilon = 1e-5
        );
    }
}

#[test]
fn every_format_reads_the_same_in_any_encoding_and_with_any_line_endings() {
    let listed = NERF.replace(r#""k1": -0.2"#, r#""distortion_params": [-0.2, 0, 0, 0, 0, 0]"#);
    let merged = format!("a: &a {{lens: 1}}\nb: &b\n  {}\n<<: [*a, *b]", ROS.replace('\n', "\n  "));
    for text in [ROS, KALIBR, NERF, COLMAP, &listed, &merged, &ROS.replace(' ', "\u{a0}")] {
        let camera = Calibration::read(write("saved/plain", text)).unwrap().cameras()[0].clone();
        assert_abs_diff_eq!(camera.project(POINT).unwrap(), PIXEL, epsilon = 1e-9);
        assert_abs_diff_eq!(camera.unproject(PIXEL).unwrap(), POINT.normalize(), epsilon = 1e-9);
    }
    for text in [ROS, KALIBR, NERF, COLMAP, &fixture("yml"), &fixture("xml"), &fixture("json")] {
        let (plain, with_bom) =
            (Calibration::read(write("saved/plain", text)), format!("\u{feff}{text}"));
        let utf_16 =
            |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        for bytes in [
            with_bom.clone().into_bytes(),
            utf_16(&with_bom, u16::to_le_bytes),
            utf_16(&with_bom, u16::to_be_bytes),
            utf_16(text, u16::to_le_bytes),
            text.chars().map(|character| character as u8).collect(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
        ] {
            assert_eq!(Calibration::read(write("saved/CAMERA.YAML", bytes)), plain, "{text}");
        }
    }
}

#[test]
fn the_pose_of_a_second_camera_is_relative_to_the_first() {
    let pair = "M1: &k [500, 0, 319.5, 0, 400, 239.5, 0, 0, 1]\nD1: []\nM2: *k\nD2: []\nR: [1, 0, 0, 0, 1, 0, 0, 0, 1]\nT: [-0.4, 0, 0]";
    for text in [KALIBR, pair] {
        let file = Calibration::read_with_size(write("pair", text), uvec2(640, 480)).unwrap();
        assert_abs_diff_eq!(
            file.cameras()[1].project(dvec3(0.4, 0.0, 3.0)).unwrap(),
            dvec2(320.0, 240.0),
            epsilon = 1e-9
        );
    }
}

#[test]
fn each_colmap_model_follows_its_formula() {
    let (angle, direction) = (0.5_f64.atan(), dvec2(0.8, -0.6));
    let fisheye = |k: f64| angle * (1.0 + k * angle * angle);
    for (model, radius) in [
        ("SIMPLE_PINHOLE 9 9 100 0 0", 0.5),
        ("PINHOLE 9 9 100 100 0 0", 0.5),
        ("SIMPLE_RADIAL 9 9 100 0 0 0.4", 0.55),
        ("RADIAL 9 9 100 0 0 0.4 1.6", 0.6),
        ("FULL_OPENCV 9 9 100 100 0 0 0 0 0 0 32 1 0 0", 0.6),
        ("FISHEYE 9 9 100 100 0 0", angle),
        ("SIMPLE_RADIAL_FISHEYE 9 9 100 0 0 0.3", fisheye(0.3)),
        ("OPENCV_FISHEYE 9 9 100 100 0 0 0 0 0 9", fisheye(9.0 * angle.powi(6))),
        ("THIN_PRISM_FISHEYE 9 9 100 100 0 0 0 0 0 0 0 0 0.8 -0.6", angle + angle * angle),
    ] {
        let file = Calibration::read(write("model", format!("1 {model}"))).unwrap();
        assert_abs_diff_eq!(
            file.cameras()[0].project(POINT).unwrap(),
            100.0 * radius * direction,
            epsilon = 1e-9
        );
    }
}

#[test]
fn a_model_is_an_asset_that_reloads_when_its_images_change() {
    let images = |x: f64| {
        write(
            "asset/images.txt",
            format!("2 1 0 0 0 0 0 0 7 b #2.jpg\n1 1 0 0 0 {x} 0 0 7 a.jpg\n5 6 -1 7 8 3\n"),
        )
    };
    let folder = images(0.0).parent().unwrap().to_owned();
    write("asset/cameras.txt", COLMAP);
    write("asset/points3D.TXT", "3 1 2 3 255 0 0 0.5 1 1");
    write("asset/UNSIZED.JSON", NERF.replace(r#""w": 640, "h": 480,"#, ""));
    let mut app = App::new();
    // The test stands in for the system's file watcher.
    struct Watcher;
    impl AssetWatcher for Watcher {}
    let (sender, changes) = std::sync::mpsc::channel();
    let source = AssetSourceBuilder::platform_default(folder.to_str().unwrap(), None)
        .with_watcher(move |changes| sender.send(changes).ok().map(|()| Box::new(Watcher) as _));
    app.register_asset_source(AssetSourceId::Default, source);
    let assets = AssetPlugin { watch_for_changes_override: Some(true), ..default() };
    app.add_plugins((MinimalPlugins, CalibrationPlugin, TransformPlugin, assets)).finish();
    let server = app.world().resource::<AssetServer>().clone();
    let sized =
        server.load_builder().with_settings(|size: &mut Option<[u32; 2]>| *size = Some([640, 480]));
    let handles: [Handle<Calibration>; 2] =
        [server.load("cameras.txt"), sized.load("UNSIZED.JSON")];
    let loaded = |app: &App, index: usize| {
        app.world().resource::<Assets<Calibration>>().get(&handles[index]).cloned()
    };
    app.wait_for("the files", |app| loaded(app, 0).and(loaded(app, 1)).is_some());
    let model = loaded(&app, 0).unwrap();
    assert_eq!(Ok(&model), Calibration::read(&folder).as_ref());
    assert_eq!(
        (model.cameras()[0].observations(), model.cameras()[1].name()),
        (&[(0, vec2(7.0, 8.0))][..], "b #2.jpg")
    );
    assert_eq!(model.points(), [(dvec3(1.0, 2.0, 3.0), Srgba::RED)]);
    assert_abs_diff_eq!(
        loaded(&app, 1).unwrap().cameras()[0].project(POINT).unwrap(),
        PIXEL,
        epsilon = 1e-9
    );

    images(2.0);
    changes.recv().unwrap().try_send(AssetSourceEvent::ModifiedAsset("images.txt".into())).unwrap();
    app.wait_for("the new pose", |app| {
        loaded(app, 0).unwrap().cameras()[0].frame().origin().x == -2.0
    });
    let camera = app.start((model.cameras()[0].components(0.1, 9.0).unwrap(), VGA));
    assert_abs_diff_eq!(
        app.projected(camera, POINT.as_vec3()).xy(),
        PIXEL.as_vec2(),
        epsilon = 1e-3
    );
}
