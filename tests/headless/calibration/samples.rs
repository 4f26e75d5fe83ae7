//! Calibration files from public projects. The expected pixels are OpenCV's results plus ½.

use super::*;

#[test]
#[ignore = "needs the samples in BEVY_VIEWING_SAMPLES"]
fn samples_of_each_format_project_to_the_pixel_that_opencv_computes() {
    let mut app = minimal_app();
    for (name, index, size, pixel) in [
        ("opencv-left_intrinsics.yml", 0, None, dvec2(542.840, 86.239)),
        ("opencv-stereo-intrinsics.yml", 1, Some(uvec2(640, 480)), dvec2(538.432, 90.022)),
        ("opencv-interactive-tek5030.xml", 0, None, dvec2(584.401, 41.109)),
        ("ros-plumb_bob-usb_cam.yaml", 0, None, dvec2(466.956, 124.151)),
        ("ros-rational-argus-left.yaml", 0, None, dvec2(1310.940, 323.891)),
        ("ros-equidistant-rovio.yaml", 0, None, dvec2(544.099, 113.910)),
        ("kalibr-voxblox-euroc_camchain.yaml", 1, None, dvec2(226.458, 86.088)),
        ("t265", 0, None, dvec2(578.037, 456.725)),
        ("transforms-brush.json", 0, None, dvec2(20.081, 12.004)),
        ("transforms-nerf-synthetic-lego.json", 0, Some(uvec2(800, 800)), dvec2(290.693, 111.210)),
        ("3dgs-sfg-cameras.json", 0, None, dvec2(560.619, 54.807)),
    ] {
        let path = sample("calibration").join(name);
        let plain = Calibration::read(&path);
        assert_eq!(plain.is_err(), size.is_some(), "{plain:?}");
        let file = size.map_or(plain, |size| Calibration::read_with_size(&path, size)).unwrap();
        let (camera, point) =
            (&file.cameras()[index], if name == "t265" { dvec3(2.0, 0.0, 5.0) } else { POINT });
        assert!(
            camera.project(point).unwrap().distance(pixel) < 2e-3,
            "{name}: {:?}",
            camera.project(point)
        );

        let size = camera.intrinsics().size();
        let entity = app.start((camera.components(0.1, 99.0).unwrap(), target(size.x, size.y)));
        assert!(
            app.projected(entity, point.as_vec3()).xy().distance(pixel.as_vec2()) < 0.01,
            "{name}"
        );
        let pixels = (0..=400)
            .map(|step| dvec2(f64::from(step % 21), f64::from(step / 21)) / 20.0 * size.as_dvec2());
        let rays: Vec<_> =
            pixels.filter_map(|pixel| Some((pixel, camera.unproject(pixel)?))).collect();
        assert!(rays.iter().all(|(pixel, ray)| {
            camera.project(camera.frame().origin() + ray).unwrap().distance(*pixel) < 1e-6
        }));
        // The stereo camera's polynomial folds back before it reaches the image's corners.
        assert!(
            rays.len() == 401 || name.contains("stereo") && rays.len() > 380,
            "{name}: {}",
            rays.len()
        );
    }
}

#[test]
#[ignore = "needs the samples in BEVY_VIEWING_SAMPLES"]
fn samples_maupertuis_reprojects_through_a_bevy_camera() {
    let model = Calibration::read(sample("maupertuis")).unwrap();
    let (mut app, mut errors) = (engine_app(), Vec::new());
    for photograph in model.cameras() {
        let size = photograph.intrinsics().size();
        let camera = app.start((
            Camera3d::default(),
            photograph.components(0.1, 1000.0).unwrap(),
            target(size.x, size.y),
        ));
        let seen_at =
            |point: u32| app.in_viewport(camera, model.points()[point as usize].0.as_vec3());
        errors
            .extend(photograph.observations().iter().map(|(point, pixel)| seen_at(*point) - pixel));
        if photograph.name() == "00.jpg" {
            assert_abs_diff_eq!(seen_at(3), vec2(849.159, 61.319), epsilon = 2e-3);
        }
    }
    assert_eq!(
        (model.cameras()[0].name(), model.points().len(), errors.len()),
        ("00.jpg", 1039, 3355)
    );
    assert_abs_diff_eq!(
        errors.iter().map(|error| error.length()).sum::<f32>() / 3355.0,
        0.3465,
        epsilon = 1e-4
    );
    assert_abs_diff_eq!(errors.iter().sum::<Vec2>() / 3355.0, Vec2::ZERO, epsilon = 1e-3);
}
