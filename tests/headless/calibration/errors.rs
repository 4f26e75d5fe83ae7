//! Files that must be rejected, and the errors that they give.

use super::*;
use CalibrationErrorKind::*;

#[test]
fn an_error_names_the_file_the_key_and_the_fix() {
    let aliases = (1..30).fold("a0: &a0 [x, x]\n".to_owned(), |text, level| {
        text + &format!("a{level}: &a{level} [*a{0}, *a{0}]\n", level - 1)
    });
    for (text, kind, key, words) in [
        (
            ROS.replace("image_width: 640\nimage_height: 480", ""),
            Missing,
            "image_width",
            "read_with_size",
        ),
        (
            ROS.replace("image_height: 480", ""),
            Missing,
            "image_height",
            "both the width and the height",
        ),
        (ROS.replace("640", "640.5"), Malformed, "image_width", "whole number"),
        (ROS.replace("plumb_bob", "fov"), UnknownModel, "distortion_model", "equidistant"),
        (
            ROS.replace("distortion_coefficients", "lens"),
            Missing,
            "distortion_coefficients",
            "zeros",
        ),
        (ROS.replace("-0.2,", "-0,2,"), Malformed, "distortion_coefficients", "4, 5, 8"),
        (ROS.replace("400", ".nan"), Malformed, "camera_matrix.data", "finite"),
        (ROS.replace("500", "0"), Malformed, "camera_matrix", "fx"),
        (ROS.replace("0, 0, 1]", "319.5, 239.5, 1]"), Malformed, "camera_matrix", "by rows"),
        (format!("{ROS}K: [1]"), Ambiguous, "camera_matrix", "keep one"),
        (format!("{ROS}resolution: [9, 9]"), Ambiguous, "resolution", "keep one"),
        (format!("{ROS}---\n{ROS}"), Ambiguous, "---", "keep one"),
        (KALIBR.replace("pinhole", "omni"), UnknownModel, "cam0.camera_model", "pinhole-equi"),
        (
            KALIBR.replace("cam1:", "cam2: *first\ncam2:").replace(
                "  resolution",
                "  T_cam_imu: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0]\n  resolution",
            ),
            Ambiguous,
            "cam2",
            "keep one",
        ),
        (KALIBR.replace("T_cn", "X"), Missing, "cam1.T_cn_cnm1", "T_cam_imu"),
        (NERF.replace("\"k1\"", "\"fl_x\""), Ambiguous, "fl_x", "keep one"),
        (
            NERF.replace("\"k1\": -0.2", "\"camera_model\": \"EQUIRECTANGULAR\""),
            UnknownModel,
            "camera_model",
            "OPENCV",
        ),
        (NERF.replace("[1, 0", "[2, 0"), Malformed, "frames[0].transform_matrix", "rotation"),
        (NERF.replace("]}]}", "]}]"), Malformed, "", "JSON"),
        (COLMAP.replace("OPENCV", "FOV"), UnknownModel, "line 2", "image_undistorter"),
        (COLMAP.replace("OPENCV", "RADIAL"), Malformed, "line 2", "5 parameters, not 8"),
        (COLMAP.replace("-0.2", "-0,2"), Malformed, "line 2", "1.5"),
        (COLMAP.repeat(2), Ambiguous, "line 4", "keep one"),
        ("1 1 0 0 0 0 0 0 7 a.jpg".into(), Missing, "cameras.txt", "beside"),
        ("name: no camera".into(), Missing, "camera_matrix", "Kalibr"),
        (String::new(), Missing, "", "empty"),
        (aliases, TooLarge, "line 14", "aliases"),
        (
            (1..40).fold("- &a0 x\n".into(), |text: String, level| {
                text + &format!("- &a{level} [*a{}]\n", level - 1)
            }),
            TooLarge,
            "",
            "32 deep",
        ),
        (format!("<a {}/>", "b='' ".repeat(99)), TooLarge, "", "64 attributes"),
        (KALIBR.replace("T_cn_cnm1", "T_cam_imu"), Missing, "cam0.T_cam_imu", "later camera"),
        (NERF.replace("\"k1\": -0.2", "\"latlong\": true"), UnknownModel, "latlong", "OPENCV"),
        ("[".repeat(100_000), TooLarge, "", "32 deep"),
        ("- ".repeat(100_000), TooLarge, "", "32 deep"),
        ("<a b='/>'><!-- </a> -->".repeat(100_000), TooLarge, "", "32 deep"),
    ] {
        let path = write("refused/file", &text);
        let error = Calibration::read(&path).unwrap_err();
        let message = error.to_string();
        assert_eq!((error.kind, &*error.key), (kind, key), "{message}");
        assert!(
            message.starts_with(&format!("{}: {key}", path.display())) && message.contains(words),
            "{message}"
        );
    }
}

#[test]
fn missing_binary_and_huge_files_are_rejected_without_being_read() {
    let binary = write("binary/cameras.bin", [1, 0, 0]);
    assert!(
        Calibration::read(binary.parent().unwrap())
            .unwrap_err()
            .to_string()
            .contains("model_converter")
    );
    assert_eq!(Calibration::read(binary.with_extension("none")).unwrap_err().kind, Unreadable);
    for (text, limit) in [(ROS, 64 << 20), (COLMAP, 2 << 30)] {
        let path = write("huge", text);
        // This makes a sparse file, which takes no room on the disk.
        std::fs::File::options().write(true).open(&path).unwrap().set_len(limit + 1).unwrap();
        let used = allocation_counter::measure(|| {
            assert_eq!(Calibration::read(&path).unwrap_err().kind, TooLarge)
        });
        assert!(used.bytes_max < 1 << 20);
        std::fs::remove_file(path).unwrap();
    }
}

/// The environment variable `FUZZ_FILES` sets how many corrupted files are tried.
#[test]
fn a_corrupted_file_never_causes_a_panic_or_an_invalid_camera() {
    const PIECES: [&str; 20] = [
        "0", "-", "1e999", "1e-320", ",", " ", "\n", "[", "]", "{", "\"", "'", "/*", "<", "<!--",
        "&a ", "*a ", "é", "\\", "#",
    ];
    let (images, points) = ("1 1 0 0 0 1 2 3 7 a.jpg\n5 6 -1 7 8 3\n", "3 1 2 3 255 0 0 0.5 1 1\n");
    let splats = r#"[{"width": 8, "height": 8, "position": [1, 2, 3], "rotation": [[1, 0, 0], [0, 1, 0], [0, 0, 1]], "fx": 9, "fy": 9}]"#;
    let seeds = [
        COLMAP,
        images,
        points,
        ROS,
        KALIBR,
        NERF,
        splats,
        &fixture("yml"),
        &fixture("xml"),
        &fixture("json"),
    ];
    let names = ["fuzz/cameras.txt", "fuzz/images.txt", "fuzz/points3D.txt", "fuzz/other"];
    let (mut random, mut read) = (fastrand::Rng::with_seed(15), 0);
    let count = std::env::var("FUZZ_FILES").map_or(2000, |count| count.parse().unwrap());
    (0..3).for_each(|index| _ = write(names[index], seeds[index]));
    for index in (0..seeds.len()).cycle().take(count) {
        let mut bytes = seeds[index].as_bytes().to_vec();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..=bytes.len());
            let (noise, piece) = ([random.u8(..)], random.choice(PIECES).unwrap().as_bytes());
            let with = random.choice([piece, piece, &noise, &[]]).unwrap();
            bytes.splice(
                at..bytes.len().min(at + random.choice([0, 1, 1, 9]).unwrap()),
                with.iter().copied(),
            );
        }
        let name = names[index.min(3)];
        for camera in Calibration::read(write(name, &bytes)).iter().flat_map(Calibration::cameras) {
            assert!(
                camera.frame().world_from_frame().is_finite()
                    && camera.intrinsics().window(1.0).is_ok()
            );
            assert!(camera.unproject(PIXEL).is_none_or(|ray| ray.is_finite()));
            read += 1;
        }
        write(name, seeds[index]);
    }
    assert!((count / 20..count).contains(&read), "{read}");
}
