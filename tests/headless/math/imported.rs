//! Reading matrices and poses as other tools write them. The matrices that are given as literal
//! numbers come from public bug reports.

use crate::*;
use Convention::*;
use bevy::math::{DMat3, DMat4, DQuat, DVec4};

fn frustum(diagonal: [f64; 2], third: [f64; 2], w: f64) -> DMat4 {
    rows([
        [diagonal[0], 0.0, 0.0, 0.0],
        [0.0, diagonal[1], 0.0, 0.0],
        [0.0, 0.0, third[0], third[1]],
        [0.0, 0.0, w, 0.0],
    ])
}

#[test]
fn each_convention_matches_the_matrix_of_its_tool() {
    let volume = |far| {
        ViewVolume::frustum(ViewWindow::from_fov_y(0.8, 1.5, 0.5).unwrap(), 0.5, far).unwrap()
    };
    let flip = |y, z| DMat4::from_scale(dvec3(1.0, y, z));
    for (convention, matrix, far) in [
        (Vulkan, flip(-1.0, 1.0) * DMat4::perspective_rh(0.8, 1.5, 0.5, 90.0), 90.0),
        (Direct3dLeftHanded, DMat4::perspective_lh(0.8, 1.5, 0.5, 90.0), 90.0),
        (Unity, DMat4::perspective_rh_gl(0.8, 1.5, 0.5, 90.0) * flip(1.0, -1.0), 90.0),
        (Unreal, DMat4::perspective_infinite_reverse_lh(0.8, 1.5, 0.5), f64::INFINITY),
    ] {
        assert_abs_diff_eq!(volume(far).clip_from_view_in(convention), matrix, epsilon = 1e-9);
        assert_relative_eq!(
            ViewVolume::from_matrix(matrix, convention).unwrap(),
            volume(far),
            max_relative = 1e-9
        );
        let pipeline = Pipeline::new(default(), volume(far), default());
        assert_abs_diff_eq!(
            pipeline.depth_from_distance(0.5, convention),
            convention.depth_range()[0],
            epsilon = 1e-9
        );
    }
    // K in clip space: the principal point is left of the middle, and below it.
    let vision = rows([
        [1.25, 0.0, -0.25, 0.0],
        [0.0, 2.5, 0.25, 0.0],
        [0.0, 0.0, 1.25, -1.25],
        [0.0, 0.0, 1.0, 0.0],
    ]);
    let calibrated = Intrinsics::colmap(500.0, 500.0, 300.0, 250.0, uvec2(800, 400));
    assert_abs_diff_eq!(
        ViewVolume::from_matrix(vision, OpenCv).unwrap().window(),
        calibrated.window(1.0).unwrap(),
        epsilon = 1e-9
    );
}

#[test]
fn matrices_from_bug_reports_are_read_as_their_authors_intended() {
    let read = |matrix, convention| ViewVolume::from_matrix(matrix, convention).unwrap();
    let mut noisy = DMat4::orthographic_rh_gl(-8.0, 8.0, -4.5, 4.5, 0.1, 100.0);
    (noisy.y_axis.x, noisy.x_axis.y) = (1e-8, 1e-8);
    let plain = ViewVolume::orthographic(ViewWindow::new(-8.0, 8.0, -4.5, 4.5), 0.1, 100.0);
    assert_abs_diff_eq!(read(noisy, OpenGl), plain.unwrap(), epsilon = 1e-9);
    assert!(!read(frustum([1.81066, -2.41421], [-1.001001, -0.1001], -1.0), Vulkan).is_mirrored());

    let forward = frustum([1.0, 1.0], [1.001001, -0.1001], 1.0);
    let volume = read(forward, Direct3dLeftHanded);
    assert_relative_eq!(dvec2(volume.near(), volume.far()), dvec2(0.1, 100.0), max_relative = 1e-5);
    let volume = read(frustum([1.0, 1.0], [-0.99999976, -0.001], -1.0), Direct3d);
    assert!((volume.near() - 0.001).abs() < 1e-9 && volume.far().is_infinite());

    let error =
        |matrix, convention| ViewVolume::from_matrix(matrix, convention).unwrap_err().to_string();
    let message = error(forward, Direct3d);
    assert!(
        message.starts_with("row 4, column 3")
            && message.ends_with("; it would fit Convention::Direct3dLeftHanded"),
        "{message}"
    );
    let message = error(DMat4::frustum_rh_gl(-1.0, 2.0, -3.0, 4.0, 5.0, 60.0).transpose(), OpenGl);
    assert!(message.ends_with("transposed, it would fit Convention::OpenGl"), "{message}");
    let message = error(DMat4::perspective_rh(0.8, 1.5, 0.1, 100.0).transpose(), Direct3d);
    assert!(message.ends_with("transposed, it would fit Convention::Direct3d"), "{message}");
}

#[test]
fn a_volume_is_recovered_from_a_matrix_with_rounding_errors() {
    let mut random = fastrand::Rng::with_seed(15);
    let mut between = |low: f64, high: f64| low + (high - low) * random.f64();
    for case in 0..1000 {
        let window = ViewWindow::new(
            between(-9.0, -1.0),
            between(1.0, 9.0),
            between(-5.0, -1.0),
            between(1.0, 5.0),
        );
        let (near, far) = (between(1.0, 5.0), between(20.0, 100.0));
        let plane = DVec4::new(between(-0.05, 0.05), between(0.02, 0.05), -1.0, -near - 1.0);
        let volume = match case % 6 {
            0 => ViewVolume::frustum(window, near, far),
            1 => ViewVolume::frustum(window, near, f64::INFINITY),
            2 => ViewVolume::frustum(window, near, far)
                .and_then(|volume| volume.with_slanted_near_plane(plane)),
            3 => ViewVolume::oblique(
                window,
                near,
                far,
                dvec3(between(0.2, 0.7), between(-0.7, -0.2), 1.0),
            ),
            4 => ViewVolume::orthographic(window, near, far)
                .and_then(|volume| volume.with_slanted_near_plane(plane)),
            _ => ViewVolume::orthographic(window, -near, far),
        };
        let (volume, convention) =
            (volume.unwrap(), Convention::ALL[case / 6 % Convention::ALL.len()]);
        let matrix = volume.clip_from_view_in(convention);
        let view = Mat4::look_at_rh(
            dvec3(between(-30.0, 30.0), between(1.0, 9.0), between(-30.0, 30.0)).as_vec3(),
            Vec3::ZERO,
            Vec3::Y,
        );
        let printed = DMat4::from_cols_array(
            &matrix.to_cols_array().map(|value| format!("{value:.4e}").parse().unwrap()),
        );
        for given in [printed, (matrix.as_mat4() * view * view.inverse()).as_dmat4()] {
            let found = ViewVolume::from_matrix(given, convention)
                .unwrap_or_else(|error| panic!("{case}: {error}"));
            assert_eq!(
                found.slanted_near_plane().is_some(),
                volume.slanted_near_plane().is_some(),
                "{case}"
            );
            assert!(
                found.clip_from_view_in(convention).abs_diff_eq(matrix, 3e-3),
                "{case}: {found:?}"
            );
            assert!(
                found.picture_normal().abs_diff_eq(volume.picture_normal(), 1e-3),
                "{case}: {found:?}"
            );
        }
    }
}

#[test]
fn sheared_oblique_clipped_and_depthless_matrices_are_reproduced_on_a_camera() {
    let k = 0.5_f64.sqrt();
    let shear = rows([
        [1.0, 0.0, -k, 0.0],
        [0.0, 1.0, -k, 0.0],
        [0.0, 0.0, 1.0, 0.0],
        [0.0, 0.0, 0.0, 1.0],
    ]);
    let cavalier = DMat4::orthographic_rh_gl(2.0, 18.0, 3.0, 15.0, 1.0, 30.0) * shear;
    let flat = |matrix: DMat4| DMat4::from_scale(dvec3(1.0, 1.0, 0.0)) * matrix;
    let with_clip_plane =
        PerspectiveProjection { near_clip_plane: vec4(0.0, 0.6, -0.8, -9.0), ..default() };
    let oblique_clipped = Projection::from(with_clip_plane).get_clip_from_view().as_dmat4();
    let pinhole = flat(DMat4::perspective_rh_gl(0.8, 1.5, 1.0, 2.0));
    let mut app = minimal_app();
    for (matrix, reading, has_depth) in [
        (cavalier, MatrixReading::new(cavalier, OpenGl), false),
        (flat(cavalier), MatrixReading::without_depth(flat(cavalier), OpenGl, 1.0, 30.0), false),
        (pinhole, MatrixReading::without_depth(pinhole, OpenGl, 1.0, 30.0), false),
        (oblique_clipped, MatrixReading::new(oblique_clipped, Bevy), true),
    ] {
        let camera = app.start(VGA);
        reading.unwrap().at(POSE)(app.world_mut().entity_mut(camera));
        app.update();
        for point in [Vec3::ZERO, vec3(1.0, 0.5, -2.0), vec3(-2.0, 1.0, 1.0)] {
            let expected = (matrix * POSE.frame().unwrap().frame_from_world())
                .project_point3(point.as_dvec3());
            let found = app
                .read::<Camera>(camera)
                .world_to_ndc(app.read(camera), point)
                .unwrap()
                .as_dvec3();
            assert_abs_diff_eq!(
                found,
                if has_depth { expected } else { expected.with_z(found.z) },
                epsilon = 1e-4
            );
            assert!((0.0..1.0).contains(&found.z));
        }
    }
    let error = FrustumProjection::from_matrix(oblique_clipped.as_mat4(), Bevy).unwrap_err();
    assert!(error.to_string().contains("MatrixReading"), "{error}");
}

#[test]
fn a_pose_is_recovered_from_a_scaled_or_rounded_matrix_in_any_convention() {
    let (eye, frame) = (POSE.eye, POSE.frame().unwrap().world_from_frame());
    let in_opengl = Mat4::look_at_rh(eye, Vec3::ZERO, Vec3::Y);
    let check = |pose: LookAtCamera, epsilon| {
        assert_abs_diff_eq!(pose.frame().unwrap().world_from_frame(), frame, epsilon = epsilon)
    };
    for (view, axes) in [
        (in_opengl, OpenGl),
        (in_opengl * Mat4::from_scale(vec3(1.0, 1.0, -1.0)), Unity),
        (Mat4::from_scale(vec3(1.0, -1.0, -1.0)) * in_opengl, OpenCv),
        (Mat4::look_at_lh(eye.with_z(-eye.z), Vec3::ZERO, Vec3::Y), Unity),
    ] {
        check(LookAtCamera::from_view_matrix(view, axes), 1e-5);
        check(
            LookAtCamera::from_view_matrix(Mat4::from_scale(Vec3::splat(1.057)) * view, axes),
            1e-5,
        );
        check(
            LookAtCamera::from_camera_to_world(
                view.inverse() * Mat4::from_scale(Vec3::splat(0.2)),
                axes,
            ),
            1e-5,
        );
    }
    let error = LookAtCamera::from_view_matrix(in_opengl.transpose(), OpenGl).frame().unwrap_err();
    assert!(error.to_string().contains("transpose"));

    let mut random = fastrand::Rng::with_seed(15);
    for _ in 0..200 {
        let rotation = DMat3::from_quat(DQuat::from_scaled_axis(DVec3::from(
            [(); 3].map(|()| 4.0 * random.f64()),
        )));
        let rounded = DMat3::from_cols_array(
            &rotation.to_cols_array().map(|value| (value * 100.0).round() / 100.0),
        );
        let found = Frame3::from_extrinsics(rounded, -(rounded * eye.as_dvec3())).unwrap();
        assert_abs_diff_eq!(found.origin(), eye.as_dvec3(), epsilon = 1e-9);
        // The nearest rotation leaves a symmetric remainder.
        let (nearest, _) = found.extrinsics();
        let remainder = nearest.transpose() * rounded;
        assert_abs_diff_eq!(remainder, remainder.transpose(), epsilon = 1e-9);
        assert_abs_diff_eq!(nearest, rotation, epsilon = 0.01);
    }
}

#[test]
fn a_camera_matrix_decomposes_into_its_intrinsics_and_extrinsics() {
    let (rotation, translation) =
        (DMat3::from_euler(EulerRot::XYZ, 0.3, -0.5, 2.0), dvec3(0.4, -0.2, 6.0));
    let k = DMat3::from_cols_array(&[610.0, 0.0, 0.0, 6.1, 590.0, 0.0, 301.0, 255.0, 1.0]);
    for scale in [1.0, -0.003] {
        let rows = [0, 1, 2]
            .map(|row| ((k * rotation).row(row).extend((k * translation)[row]) * scale).to_array());
        let (intrinsics, lens, r, t) = Intrinsics::split_projection(rows, uvec2(640, 480)).unwrap();
        assert_abs_diff_eq!(
            intrinsics,
            Intrinsics::opencv(610.0, 590.0, 301.0, 255.0, uvec2(640, 480)),
            epsilon = 1e-3
        );
        assert!(
            (lens.skew - 0.01).abs() < 1e-9
                && r.abs_diff_eq(rotation, 1e-9)
                && t.abs_diff_eq(translation, 1e-9)
        );
    }
    assert!(Intrinsics::split_projection([[1.0; 4]; 3], UVec2::ONE).is_err());
}

#[test]
fn mirrored_blender_and_openxr_cameras_have_the_expected_frustums() {
    let mut app = minimal_app();
    let mut intrinsics_of = |frustum, width, height| {
        let camera = app.start((frustum, target(width, height)));
        app.pipeline(camera).intrinsics().unwrap()
    };
    let mirrored = Intrinsics::opencv(481.2, -480.0, 319.5, 200.0, uvec2(640, 480));
    assert_abs_diff_eq!(
        intrinsics_of(FrustumProjection::from_intrinsics(mirrored, 0.1, 9.0), 640, 480),
        mirrored,
        epsilon = 1e-3
    );
    let blender = FrustumProjection::from_blender(50.0, 36.0, vec2(0.1, 0.05), 0.1, 9.0);
    for (size, center) in
        [(uvec2(1080, 1920), vec2(348.0, 1056.0)), (uvec2(1920, 1080), vec2(768.0, 636.0))]
    {
        assert_abs_diff_eq!(
            intrinsics_of(blender, size.x, size.y),
            Intrinsics::colmap(2666.667, 2666.667, center.x, center.y, size),
            epsilon = 1e-2
        );
    }
    let eye = FrustumProjection::from_angles([-1.0, 0.5, 0.75, -0.25].map(f32::atan), 2.0, 9.0);
    assert_abs_diff_eq!(
        eye,
        FrustumProjection::new(-2.0, 1.0, -0.5, 1.5, 2.0, 9.0),
        epsilon = 1e-6
    );
    let in_degrees = FrustumProjection::from_angles([-45.0, 45.0, 45.0, -45.0], 0.1, 9.0);
    assert!(in_degrees.volume().unwrap_err().to_string().contains("left angle is -45"));
}
