use super::*;
use bevy_viewing::math::{Distortion, MatrixReading};

fn signatures(reading: MatrixReading, error: ViewingError) {
    is::<(Convention, bool)>((reading.convention, reading.is_transposed));
    is::<(ViewVolume, DQuat)>((reading.volume, reading.turn));
    let _: fn(DMat4, Convention) -> Result<MatrixReading, ViewingError> = MatrixReading::new;
    let _: fn(DMat4, Convention, f64, f64) -> Result<MatrixReading, ViewingError> =
        MatrixReading::without_depth;
    let _: fn(DMat4) -> Vec<MatrixReading> = MatrixReading::all;
    is::<Box<dyn FnOnce(EntityWorldMut) + Send>>(Box::new(reading.at(LookAtCamera::default())));
    implements!(MatrixReading: Copy, Debug, PartialEq, Send, Sync);

    type Parts = (Intrinsics, Distortion, DMat3, DVec3);
    let _: fn([[f64; 4]; 3], UVec2) -> Result<Parts, ViewingError> = Intrinsics::split_projection;

    use Convention::{Direct3dLeftHanded, OpenCv, Unity, Unreal, Vulkan};
    let _ = [Vulkan, Direct3dLeftHanded, Unity, Unreal, OpenCv];

    match error {
        ViewingError::NotAViewVolume { would_fit, is_transposed, .. } => {
            is::<(Option<Convention>, bool)>((would_fit, is_transposed))
        }
        ViewingError::NotAPose { last_row, .. } => is::<DVec4>(last_row),
        ViewingError::CoefficientCount { count, .. } => is::<usize>(count),
        ViewingError::NotFlat { deviation, .. } => is::<f64>(deviation),
        ViewingError::NoSurface { reason, .. } => is::<&'static str>(reason),
        ViewingError::NoExit { .. } => {}
        _ => {}
    }
}

/// The matrix of `glFrustum(-1, 3, -1, 1, 1, 9)`.
const GL_FRUSTUM: DMat4 = DMat4::from_cols_array_2d(&[
    [0.5, 0.0, 0.0, 0.0],
    [0.0, 1.0, 0.0, 0.0],
    [0.5, 0.0, -1.25, -1.0],
    [0.0, 0.0, -2.25, 0.0],
]);

#[test]
fn a_projection_matrix_is_read_and_put_on_a_camera() {
    let reading = MatrixReading::new(GL_FRUSTUM, Convention::OpenGl).unwrap();
    assert_eq!((reading.is_transposed, reading.turn), (false, DQuat::IDENTITY));
    let mut world = World::new();
    let camera = world.spawn_empty().id();
    world.commands().entity(camera).queue(reading.at(LookAtCamera::default()));
    world.flush();
    let expected = FrustumProjection::new(-1.0, 3.0, -1.0, 1.0, 1.0, 9.0);
    assert_abs_diff_eq!(*world.get::<FrustumProjection>(camera).unwrap(), expected, epsilon = 1e-5);
    assert_eq!(world.get(camera), Some(&LookAtCamera::default()));

    let reading = MatrixReading::without_depth(GL_FRUSTUM, Convention::OpenGl, 2.0, 50.0).unwrap();
    assert_abs_diff_eq!(reading.volume.window().size(), dvec2(8.0, 4.0), epsilon = 1e-9);
    assert_abs_diff_eq!(reading.volume.far(), 50.0, epsilon = 1e-9);
}

#[test]
fn a_transposed_matrix_is_recognised() {
    let readings = MatrixReading::all(GL_FRUSTUM.transpose());
    let reading = readings.iter().find(|reading| reading.convention == Convention::OpenGl);
    assert!(reading.unwrap().is_transposed);
    let error = MatrixReading::new(GL_FRUSTUM.transpose(), Convention::OpenGl).unwrap_err();
    let ViewingError::NotAViewVolume { would_fit, is_transposed, .. } = error else {
        panic!("{error:?}")
    };
    assert_eq!((would_fit, is_transposed), (Some(Convention::OpenGl), true));
}

#[test]
fn opencv_s_projection_matrix_splits_into_intrinsics_and_extrinsics() {
    let rows = [[500.0, 0.0, 320.0, 1460.0], [0.0, 400.0, 240.0, 1520.0], [0.0, 0.0, 1.0, 3.0]];
    let (intrinsics, lens, rotation, translation) =
        Intrinsics::split_projection(rows, VGA).unwrap();
    assert_eq!(intrinsics, Intrinsics::opencv(500.0, 400.0, 320.0, 240.0, VGA));
    assert_eq!(lens, Distortion::default());
    assert_abs_diff_eq!(rotation, DMat3::IDENTITY, epsilon = 1e-9);
    assert_abs_diff_eq!(translation, dvec3(1.0, 2.0, 3.0), epsilon = 1e-9);
}
