//! Cameras that are built from intrinsics, extrinsics and projection matrices.

use crate::*;

#[test]
fn opencv_and_colmap_differ_by_half_a_pixel() {
    let size = UVec2::new(640, 480);
    let symmetric = FrustumProjection::new(-0.64, 0.64, -0.48, 0.48, 1.0, 9.0);
    for intrinsics in [
        Intrinsics::opencv(500.0, 500.0, 319.5, 239.5, size),
        Intrinsics::colmap(500.0, 500.0, 320.0, 240.0, size),
    ] {
        assert_abs_diff_eq!(FrustumProjection::from_intrinsics(intrinsics, 1.0, 9.0), symmetric);
    }
}

#[test]
fn a_calibrated_camera_follows_the_pinhole_model_and_returns_its_parameters() {
    let (rotation, translation) =
        (Mat3::from_euler(EulerRot::XYZ, 0.3, -0.5, 2.0), vec3(0.4, -0.2, 6.0));
    let intrinsics = Intrinsics::opencv(610.0, 590.0, 301.0, 255.0, UVec2::new(640, 480));
    let (mut app, pose) = (minimal_app(), LookAtCamera::from_extrinsics(rotation, translation));
    let camera = app.start((pose, FrustumProjection::from_intrinsics(intrinsics, 0.1, 99.0), VGA));

    let in_camera = rotation * Vec3::ONE + translation;
    let in_opencv = vec2(610.0, 590.0) * in_camera.xy() / in_camera.z + vec2(301.0, 255.0);
    assert_abs_diff_eq!(app.in_viewport(camera, Vec3::ONE), in_opencv + 0.5, epsilon = 1e-3);
    assert_abs_diff_eq!(
        app.pipeline(camera).intrinsics().unwrap().to_opencv()[..],
        [610.0, 590.0, 301.0, 255.0][..],
        epsilon = 1e-3
    );
    let (found_rotation, found_translation) = pose.extrinsics().unwrap();
    assert_abs_diff_eq!(found_rotation, rotation, epsilon = 1e-6);
    assert_abs_diff_eq!(found_translation, translation, epsilon = 1e-5);
}

#[test]
fn a_projection_component_accepts_only_matrices_of_its_own_kind() {
    let (perspective, parallel) = (
        Mat4::frustum_rh_gl(-1.0, 2.0, -3.0, 4.0, 5.0, 60.0),
        Mat4::orthographic_rh(-1.0, 2.0, -3.0, 4.0, -5.0, 60.0),
    );
    assert_relative_eq!(
        FrustumProjection::from_matrix(perspective, Convention::OpenGl).unwrap(),
        FrustumProjection::new(-1.0, 2.0, -3.0, 4.0, 5.0, 60.0),
        max_relative = 1e-5
    );
    assert_relative_eq!(
        OrthoVolume::from_matrix(parallel, Convention::Direct3d).unwrap(),
        OrthoVolume::new(-1.0, 2.0, -3.0, 4.0, -5.0, 60.0),
        max_relative = 1e-5
    );
    assert!(matches!(
        OrthoVolume::from_matrix(perspective, Convention::OpenGl),
        Err(ViewingError::NotAViewVolume { row: 4, .. })
    ));
    assert!(matches!(
        FrustumProjection::from_matrix(parallel, Convention::Direct3d),
        Err(ViewingError::NotAViewVolume { row: 4, .. })
    ));
}
