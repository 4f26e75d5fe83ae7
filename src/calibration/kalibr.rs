//! Kalibr's camchain. World space is the IMU's frame, or the first camera's if there is no IMU.

use super::{
    camera::{CalibratedCamera, CameraModel, principal_point_from_opencv},
    error::{CalibrationErrorKind::*, ReadError, quoted},
    fields::Field,
    opencv::read_distortion,
};
use crate::math::{Convention, Frame3};
use bevy::math::{DMat4, UVec2, dvec2};

pub(super) fn read_camchain(
    root: &Field,
    size: Option<UVec2>,
) -> Result<Vec<CalibratedCamera>, ReadError> {
    let numbered = root
        .entries()
        .filter_map(|(name, camera)| Some((name.strip_prefix("cam")?.parse().ok()?, camera)));
    let mut chain: Vec<(usize, Field)> = numbered.collect();
    chain.sort_by_key(|(number, _)| *number);

    let (mut cameras, mut camera_from_world) = (Vec::new(), DMat4::IDENTITY);
    let (mut first_camera, mut previous_number) = (None, None);
    for (number, camera) in &chain {
        if previous_number == Some(*number) {
            return Err(Ambiguous.at(&camera.key, "this camera is given twice; keep one"));
        }
        let model = read_camera_model(camera, size)?;

        let (cam_from_imu, imu_from_cam) =
            (camera.find(&["T_cam_imu"])?, camera.find(&["T_imu_cam"])?);
        let has_imu = cam_from_imu.is_some() || imu_from_cam.is_some();
        let (first, first_has_imu) = *first_camera.get_or_insert((camera, has_imu));
        if has_imu && !first_has_imu {
            return Err(first.missing("T_cam_imu", "a later camera has it, so give it here too"));
        }
        // The field to name if the pose turns out to be invalid.
        let mut source = camera.clone();
        if let Some(matrix) = cam_from_imu {
            (camera_from_world, source) = (matrix.matrix4()?, matrix);
        } else if let Some(matrix) = imu_from_cam {
            (camera_from_world, source) = (matrix.matrix4()?.inverse(), matrix);
        } else if let Some(previous_number) = previous_number {
            let from_previous =
                camera.find(&["T_cn_cnm1"])?.filter(|_| *number == previous_number + 1);
            source = from_previous.ok_or_else(|| {
                camera.missing("T_cn_cnm1", "give it and the previous camera, or give T_cam_imu")
            })?;
            camera_from_world = source.matrix4()? * camera_from_world;
        }
        let frame =
            source.attach_key(Frame3::from_view_matrix(camera_from_world, Convention::OpenCv))?;
        cameras.push(CalibratedCamera::new(&camera.key, model, Some(frame)));
        previous_number = Some(*number);
    }
    Ok(cameras)
}

fn read_camera_model(camera: &Field, size: Option<UVec2>) -> Result<CameraModel, ReadError> {
    let fix = "export the camchain again";
    let projection = camera.get(&["camera_model"], fix)?;
    if !projection.text().eq_ignore_ascii_case("pinhole") {
        let message = format!(
            "the camera model {} is not supported; calibrate with pinhole-radtan or pinhole-equi",
            quoted(&projection.text())
        );
        return Err(UnknownModel.at(projection.key, message));
    }
    camera.get(&["distortion_model"], "set it to radtan, equidistant or none")?;
    let intrinsics = camera.get(&["intrinsics"], fix)?;
    let [fx, fy, cx, cy] = intrinsics.array()?;
    let model = CameraModel {
        focal_length: dvec2(fx, fy),
        principal_point: principal_point_from_opencv(cx, cy),
        size: camera.image_size_or(size, "resolution")?,
        distortion: read_distortion(camera, &camera.get(&["distortion_coeffs"], fix)?)?,
    };
    intrinsics.attach_key(model.checked())
}
