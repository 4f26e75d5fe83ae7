//! How the time and memory for reading a calibration grow when the file is ten times as large.

use crate::paired::{Aim, compare, report};
use bevy_viewing::calibration::Calibration;
use std::{fs, hint::black_box, path::PathBuf};

fn write(name: &str, text: String) -> PathBuf {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, text).unwrap();
    path
}

fn repeated(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

const POSE: &str = "[[1, 0, 0, 0.25], [0, 1, 0, 0.5], [0, 0, 1, 0.75], [0, 0, 0, 1]]";

/// Each function writes a file with the given number of photographs, and returns its path.
const FORMATS: [(&str, fn(usize) -> PathBuf); 4] = [
    ("COLMAP", |count| {
        let observations = |image| {
            repeated(200, |point| {
                format!("355.968 4.50115 {} ", (image * 50 + point) % (50 * count))
            })
        };
        write(
            &format!("{count}/images.txt"),
            repeated(count, |id| format!("{id} 1 0 0 0 1 2 3 1 {id}.jpg\n{}\n", observations(id))),
        );
        write(
            &format!("{count}/points3D.txt"),
            repeated(50 * count, |id| format!("{id} -2.39 4.62 13.27 57 57 49 0.3 2 45 3 33\n")),
        );
        write(&format!("{count}/cameras.txt"), "1 SIMPLE_PINHOLE 640 480 500 320 240".into())
    }),
    ("JSON", |count| {
        let frames = repeated(count, |id| {
            format!(r#",{{"file_path": "{id}", "transform_matrix": {POSE}}}"#)
        });
        write(
            &format!("{count}.json"),
            format!(r#"{{"w": 9, "h": 9, "fl_x": 9, "frames": [{}]}}"#, &frames[1..]),
        )
    }),
    ("YAML", |count| {
        let camera = "camera_model: pinhole, distortion_model: none, distortion_coeffs: [], intrinsics: [9, 9, 4, 4]";
        write(
            &format!("{count}.yaml"),
            repeated(count, |id| {
                format!("cam{id}: {{{camera}, resolution: [9, 9], T_cam_imu: {POSE}}}\n")
            }),
        )
    }),
    ("XML", |count| {
        let views = repeated(count, |_| format!("<_>{}</_>", "244.4 94.1 ".repeat(54)));
        let camera = "<K>9 0 4 0 9 4 0 0 1</K><D>0 0 0 0</D><image_size>9 9</image_size>";
        write(
            &format!("{count}.xml"),
            format!("<opencv_storage>{camera}<points>{views}</points></opencv_storage>"),
        )
    }),
];

pub fn reading() {
    let read = |path: &PathBuf| _ = black_box(Calibration::read(path).unwrap());
    for (name, make) in FORMATS {
        let [small, large] = [1_000, 10_000].map(make);
        compare(|| read(&large), || read(&small)).report(
            &format!("reading {name}: 10,000 photographs / 1,000, time"),
            Aim::AtMost(15.0),
        );
        let [large, small] = [&large, &small]
            .map(|path| allocation_counter::measure(|| read(path)).bytes_max as f64 / 1e6);
        let what = format!("reading {name}: the same, peak memory");
        report(&what, large / small, Aim::AtMost(12.0), &format!("{large:.1} MB / {small:.1} MB"));
    }
}
