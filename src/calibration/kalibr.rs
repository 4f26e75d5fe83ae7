//! Kalibr's camchain. The world is the IMU's frame, or with no IMU the first camera's.

use super::{
    CalibratedCamera,
    CalibrationErrorKind::*,
    camera::{Optics, from_opencv},
    error::{Fault, quoted},
    fields::Field,
    opencv::lens_of,
};
use crate::math::{Convention, Frame3};
use bevy::math::{DMat4, UVec2, dvec2};

pub(super) fn camchain(root: &Field, size: Option<UVec2>) -> Result<Vec<CalibratedCamera>, Fault> {
    let numbered =
        root.entries().filter_map(|(name, it)| Some((name.strip_prefix("cam")?.parse().ok()?, it)));
    let mut chain: Vec<(usize, Field)> = numbered.collect();
    chain.sort_by_key(|it| it.0);

    let (mut cameras, mut camera_from_world) = (Vec::new(), DMat4::IDENTITY);
    let mut starts_at_imu = None;
    for (index, (number, camera)) in chain.iter().enumerate() {
        if *number < index {
            return Err(Ambiguous.at(&camera.key, "this is given twice; keep one"));
        }
        let remedy = "export the camchain again";
        let model = camera.get(&["camera_model"], remedy)?;
        if !model.text().eq_ignore_ascii_case("pinhole") {
            let message = format!(
                "the camera model {} is unknown; calibrate with pinhole-radtan or pinhole-equi",
                quoted(&model.text())
            );
            return Err(UnknownModel.at(model.key, message));
        }
        camera.get(&["distortion_model"], "name it: radtan, equidistant or none")?;
        let intrinsics = camera.get(&["intrinsics"], remedy)?;
        let [fx, fy, cx, cy] = intrinsics.array()?;
        let optics = Optics {
            focal_length: dvec2(fx, fy),
            center: from_opencv(cx, cy),
            size: camera.size_or(size, "resolution")?,
            lens: lens_of(camera, &camera.get(&["distortion_coeffs"], remedy)?)?,
        };

        let mut pose = camera.clone();
        let has_imu = camera.find(&["T_cam_imu"])?.or(camera.find(&["T_imu_cam"])?).is_some();
        if !*starts_at_imu.get_or_insert(has_imu) && has_imu {
            return Err(chain[0]
                .1
                .missing("T_cam_imu", "a later camera has it, so give it here too"));
        }
        if let Some(from_imu) = camera.find(&["T_cam_imu"])? {
            (camera_from_world, pose) = (from_imu.pose()?, from_imu);
        } else if let Some(to_imu) = camera.find(&["T_imu_cam"])? {
            (camera_from_world, pose) = (to_imu.pose()?.inverse(), to_imu);
        } else if index > 0 {
            let step = camera.find(&["T_cn_cnm1"])?.filter(|_| *number == chain[index - 1].0 + 1);
            pose = step.ok_or_else(|| {
                camera.missing("T_cn_cnm1", "give it and the camera before, or T_cam_imu")
            })?;
            camera_from_world = pose.pose()? * camera_from_world;
        }
        let frame = pose.valid(Frame3::from_view_matrix(camera_from_world, Convention::OpenCv))?;
        cameras.push(CalibratedCamera::new(
            &camera.key,
            intrinsics.valid(optics.checked())?,
            Some(frame),
        ));
    }
    Ok(cameras)
}
